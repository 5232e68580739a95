"""Listing, drawing, editing and shrinking examples, and writing them out."""
