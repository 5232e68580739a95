"""What networkx is told about the backend.

networkx reads this whenever it is imported. So the wheel holds a copy outside the package, as
``_chordal_backend_info``, and this file imports nothing.
"""


def backend_info() -> dict[str, object]:
    """The backend's names, and a note for the docstring of each function that it serves."""
    notes = {
        "is_chordal": "Linear time.",
        "chordal_graph_cliques": "Linear time. The cliques may come in another order.",
        "chordal_graph_treewidth": "Linear time.",
        "complete_to_chordal_graph": (
            "Another minimal completion, by least fill and pruning. It is usually smaller."
        ),
    }
    return {
        "backend_name": "chordal",
        "project": "chordal",
        "package": "chordal",
        "short_summary": "Chordal graphs, on arrays.",
        "functions": {name: {"additional_docs": note} for name, note in notes.items()},
    }
