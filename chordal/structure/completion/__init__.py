"""Making a graph chordal by adding edges."""
