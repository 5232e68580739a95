"""A witness in words."""

from chordal.cli.solving import listed
from chordal.core.errors import Witness


def described(witness: Witness) -> str:
    """Its name and vertices, and its asteroidal triple if it has one."""
    text = f"{witness.name or 'minimal obstruction'} on {listed(witness, 20)}"
    if witness.asteroidal_triple:
        text += f" (asteroidal triple {listed(witness.asteroidal_triple)})"
    return text
