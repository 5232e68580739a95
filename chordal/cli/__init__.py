"""The ``chordal`` command."""
