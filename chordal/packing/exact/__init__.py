"""The exact route for any instance: reductions, the linear relaxation, the integer program."""
