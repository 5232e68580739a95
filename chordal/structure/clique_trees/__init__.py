"""All the clique trees of a graph: counted, listed, drawn at random, and with fewest leaves."""
