"""The exact algorithm for paths that are directed or cross the root, and b-matching itself."""
