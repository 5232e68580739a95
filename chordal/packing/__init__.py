"""MaxSubtreesBL and its solvers."""
