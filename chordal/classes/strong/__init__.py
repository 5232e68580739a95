"""Strongly chordal graphs: their order, their suns, and domination."""
