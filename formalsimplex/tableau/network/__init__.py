"""The tableau of a network, whose bases are spanning trees."""
