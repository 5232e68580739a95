"""Verifying answers, with nothing taken from the solvers."""
