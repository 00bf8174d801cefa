"""A good first basis for a multicommodity flow: small networks that are coupled by the capacities that they share."""
