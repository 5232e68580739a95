"""The type of the user's names for vertices and requests, which results keep."""

from collections.abc import Hashable
from typing import TYPE_CHECKING, Any, TypeVar

if TYPE_CHECKING:
    import typing_extensions

    # Where the type cannot be known, as with a file, any use of a label passes.
    Label = typing_extensions.TypeVar("Label", bound=Hashable, default=Any)
else:  # typing has defaults only from Python 3.13
    Label = TypeVar("Label", bound=Hashable)
