"""What every room stands on: array types, work arrays, basis statuses, and numbers as users give them."""
