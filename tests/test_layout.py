"""Imports follow the table in docs/design.md."""

import ast
import json
import re
import subprocess
import sys
from graphlib import TopologicalSorter
from pathlib import Path

import pytest

import signherd

ROOT = Path(__file__).resolve().parents[1]
ROOMS = re.findall(r"^\| `(\w+)/`", (ROOT / "docs/design.md").read_text("utf-8"), re.MULTILINE)
TREES = {
    ".".join(file.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__"): ast.parse(
        file.read_text("utf-8")
    )
    for file in (ROOT / "signherd").rglob("*.py")
}


def imports(tree):
    """Each module that is imported. A library that comes through `lazy` counts as itself."""
    for node in ast.walk(tree):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            assert not node.level
            for alias in node.names:
                inner = f"{node.module}.{alias.name}"
                if node.module == "signherd.lazy":
                    yield alias.name
                yield inner if inner in TREES else node.module


def used_by(room):
    trees = (tree for name, tree in TREES.items() if name.split(".")[1:2] == [room])
    return {name for tree in trees for name in imports(tree)}


def rooms_in(names):
    return {name.split(".")[1] for name in names if name.startswith("signherd.")} - {"lazy"}


def test_the_table_lists_every_room():
    assert sorted(ROOMS) == sorted(p.parent.name for p in ROOT.glob("signherd/*/__init__.py"))


@pytest.mark.parametrize("room", ROOMS)
def test_imports_point_down(room):
    used = used_by(room)
    assert rooms_in(used) <= set(ROOMS[ROOMS.index(room) :])
    assert room == "smt" or not used & {"z3"}
    if ROOMS.index("engine") < ROOMS.index(room) < ROOMS.index("checker"):
        assert "checker" not in rooms_in(used)


def test_no_imports_go_in_a_circle():
    graph = {name: set(imports(tree)) & TREES.keys() - {name} for name, tree in TREES.items()}
    graph["signherd"] = set()  # It imports its functions only for the type checker.
    assert len(list(TopologicalSorter(graph).static_order())) == len(TREES)


def test_only_one_module_loads_lazily():
    for name, tree in TREES.items():
        functions = (node for node in ast.walk(tree) if isinstance(node, ast.FunctionDef))
        assert not [found for function in functions for found in imports(function)], name
        assert name == "signherd.lazy" or "import_module" not in ast.dump(tree), name


def test_verifying_loads_no_solver_and_no_search():
    result = signherd.certify(signherd.read(ROOT / "examples/hare.csv"), ["H"])
    script = (
        "import json, sys; from signherd.checker.document import check_document;"
        "check_document(json.load(sys.stdin)); print(*sys.modules)"
    )
    text = json.dumps(result.to_dict())
    loaded = subprocess.check_output([sys.executable, "-c", script], input=text, text=True).split()
    assert not {"z3", "scipy"} & set(loaded)
    assert rooms_in(loaded) == {"checker", "algebra", "model"}


def test_the_encodings_folder_is_no_python_package():
    assert not list((ROOT / "encodings").rglob("*.py"))
