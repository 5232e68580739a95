"""Recognition: one file a class, and one table of them all."""
