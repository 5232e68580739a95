"""Maximum flow and least-cost circulation, and the instances that they solve."""
