"""Recognition of interval, directed-path and VPT graphs."""
