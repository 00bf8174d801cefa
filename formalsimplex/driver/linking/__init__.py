"""A good first basis for a model that a few long columns tie together, such as capacities that serve every hour."""
