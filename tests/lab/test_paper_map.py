import ast
import re
from pathlib import Path

from chordal.lab.claims import paper_claims

ROOT = Path(__file__).parents[2]
ENTRIES = set(re.findall(r"`([\w/]+\.py)::(\w+)`", (ROOT / "docs" / "paper.md").read_text("utf-8")))


def defined_in(file):
    nodes = ast.walk(ast.parse((ROOT / file).read_text("utf-8")))
    return {node.name for node in nodes if isinstance(node, ast.FunctionDef | ast.ClassDef)}


def test_every_entry_exists():
    assert [(file, name) for file, name in ENTRIES if name not in defined_in(file)] == []


def test_every_claim_has_an_entry():
    for claim in paper_claims():
        check = getattr(claim.check, "func", claim.check)
        assert (check.__module__.replace(".", "/") + ".py", check.__name__) in ENTRIES
