"""Ways to find an elimination order, or to improve one."""
