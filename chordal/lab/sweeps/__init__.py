"""Running many independent tasks: in parallel, and resumably."""
