"""Random members, for classes that share a way to build them."""
