"""The general route to a proven optimum: reductions, prices, rounding steps and branches."""
