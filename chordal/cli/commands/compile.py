"""``chordal compile``."""

from __future__ import annotations

from chordal.cli.terminal import AsJson, print_json, progress, say
from chordal.core.errors import ChordalError, counted
from chordal.core.kernel import compiled_kernels, stored_kernels


def compile(as_json: AsJson = False) -> None:
    """Compile every hot loop now, so that no later run waits. For images and clusters."""
    from chordal.cli.rehearsal import JOBS

    with compiled_kernels(), progress("compiling", len(JOBS)) as advance:
        for job in JOBS.values():
            job()
            advance(1)
    if not (stored := stored_kernels()):
        raise ChordalError(
            "no machine code could be stored; set NUMBA_CACHE_DIR to a folder with room, "
            "and unset NUMBA_DISABLE_JIT"
        )
    if as_json:
        print_json({"kernels": stored.total(), "folders": list(map(str, stored))})
    else:
        say(f"{counted(stored.total(), 'kernel')} are compiled, in {', '.join(map(str, stored))}.")
