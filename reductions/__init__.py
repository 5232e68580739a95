"""Hardness gadgets."""
