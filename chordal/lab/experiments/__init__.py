"""How far the greedy falls short of the optimum: the paper's simulations, and one more."""
