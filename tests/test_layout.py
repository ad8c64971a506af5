"""Imports follow the table in docs/design.md."""

import ast
import json
import re
import subprocess
import sys
from pathlib import Path

import pytest

import signherd

ROOT = Path(__file__).resolve().parents[1]
PACKAGES = re.findall(r"^\| `(\w+)/`", (ROOT / "docs/design.md").read_text("utf-8"), re.MULTILINE)


def imports(package):
    for file in (ROOT / "signherd" / package).rglob("*.py"):
        for node in ast.walk(ast.parse(file.read_text("utf-8"))):
            if isinstance(node, ast.Import):
                yield from (alias.name.split(".") for alias in node.names)
            elif isinstance(node, ast.ImportFrom):
                assert not node.level
                yield from ([*node.module.split("."), alias.name] for alias in node.names)


def test_the_table_lists_every_package():
    assert sorted(PACKAGES) == sorted(p.parent.name for p in ROOT.glob("signherd/*/__init__.py"))


@pytest.mark.parametrize("package", PACKAGES)
def test_imports_point_down(package):
    used = list(imports(package))
    ours = {name[1] for name in used if name[0] == "signherd" and len(name) > 2}
    assert ours <= set(PACKAGES[PACKAGES.index(package) :])
    assert package == "smt" or not {name[0] for name in used} & {"z3", "cvc5"}


def test_the_verifier_needs_only_arithmetic():
    outside = {name[0] for name in imports("checker")} - sys.stdlib_module_names
    assert outside == {"signherd", "flint", "numpy"}


def test_verifying_loads_no_solver_and_no_search():
    result = signherd.certify(signherd.read(ROOT / "examples/hare.csv"), ["H"])
    script = (
        "import json, sys; from signherd.checker.document import check_document;"
        "print(check_document(json.load(sys.stdin)), *sys.modules)"
    )
    text = json.dumps(result.to_dict())
    evidence, *loaded = subprocess.check_output(
        [sys.executable, "-c", script], input=text, text=True
    ).split()
    assert evidence == "checked" and not {"z3", "scipy"} & set(loaded)
    ours = {name.split(".")[1] for name in loaded if name.startswith("signherd.")}
    assert ours == {"checker", "model"}


def test_the_encodings_folder_is_no_python_package():
    assert not list((ROOT / "encodings").rglob("*.py"))
