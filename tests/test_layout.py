"""Verifying stands apart from searching."""

import json
import subprocess
import sys
from pathlib import Path

import signherd

ROOT = Path(__file__).resolve().parents[1]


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
    assert ours == {"checker", "algebra", "model", "lazy"}


def test_the_encodings_folder_is_no_python_package():
    assert not list((ROOT / "encodings").rglob("*.py"))
