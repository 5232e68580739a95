"""Other programs' graph formats."""
