"""Errors, graphs and trees as arrays, representations, and the kernel decorator."""
