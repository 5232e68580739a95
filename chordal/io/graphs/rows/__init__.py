"""Formats that are bare rows of fields, with no mark to say which one a file is."""
