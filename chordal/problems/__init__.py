"""Users' problems, put as MaxSubtreesBL instances."""
