"""The files that this library writes: instances, solutions, representations, programs."""
