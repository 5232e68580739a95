"""Bytes to text, and text to numbers, names and moments."""
