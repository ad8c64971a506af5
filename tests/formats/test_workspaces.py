"""Octave's text files, MATLAB's 7.3 files, and .mat files that also hold objects."""

import io
import struct
import sys
import zlib
from fractions import Fraction as F

import numpy as np
import pytest
import scipy.io
from samples import OCTAVE, read
from scipy import sparse

import signherd
from signherd import InputError
from signherd.formats import read_system

A = np.array([[0, 0, 1], [0.1, 0, 0], [0, -2, 0]])
EDGES = (("1", "2", F(1, 10)), ("2", "3", -2), ("3", "1", 1))
COLUMNS = "0\n0.1\n0\n0\n0\n-2\n1\n0\n0"


def variable(name, kind, body):
    return f"# name: {name}\n# type: {kind}\n{body}\n\n\n"


B = variable("B", "matrix", "# rows: 3\n# columns: 1\n 1\n 0\n 0.5")


@pytest.mark.parametrize(
    "text",
    [
        OCTAVE,
        variable("A", "global float matrix", f"# ndims: 2\n 3 3\n{COLUMNS}"),
        variable("M", "sparse matrix", "# nnz: 3\n# rows: 3\n# columns: 3\n2 1 0.1\n3 2 -2\n1 3 1"),
        variable("s", "scalar struct", "# ndims: 2\n 1 1\n# length: 1") + OCTAVE,
        OCTAVE + variable("t", "string", "# elements: 1\n# length: 24\n# name: A\n# type: scalar"),
        OCTAVE + variable("c", "cell", "# rows: 1\n# columns: 1") + variable("A", "scalar", "1"),
        OCTAVE + variable("f", "function handle", "@<anonymous>\n@(x) system (x)"),
    ],
    ids=range(7),
)
def test_octave(text):
    assert read(text).edges == EDGES


def test_octaves_compact_matrices_and_inputs():
    diagonal = variable("A", "diagonal matrix", "# rows: 2\n# columns: 2\n-1\n2")
    assert read(diagonal).edges == (("1", "1", -1), ("2", "2", 2))
    permutation = variable("A", "permutation matrix", "# size: 3\n# orient: c\n2\n3\n1")
    assert read(permutation).edges == (("1", "2", 1), ("2", "3", 1), ("3", "1", 1))
    inputs = [[1], [0], [F(1, 2)]]
    assert read_system(io.BytesIO((OCTAVE + B).encode()))[1] == inputs
    assert read_system(io.BytesIO(OCTAVE.encode()), io.BytesIO(B.encode()))[1] == inputs
    with pytest.raises(InputError, match="8 numbers, not 9"):
        read(OCTAVE.replace(" -2", ""))


def test_octave_goes_to_a_checked_verdict():
    result = signherd.certify(read(OCTAVE), ["1"])
    assert (result.verdict, result.evidence) == ("always", "checked")


def with_object(class_name, **arrays):
    def element(kind, body):
        return struct.pack("<II", kind, len(body)) + body + bytes(-len(body) % 8)

    scipy.io.savemat(file := io.BytesIO(), arrays)
    names = b"".join(element(1, name) for name in (b"sys", b"MCOS", class_name))
    return file.getvalue() + element(14, element(6, struct.pack("<II", 17, 0)) + names)


def test_an_object_is_passed_over_unless_it_could_be_the_model():
    assert read(with_object(b"ss", A=A), strict=True).edges == EDGES
    assert read(with_object(b"string", K=A), strict=True).edges == EDGES
    assert "'sys'" in read(with_object(b"ss", K=A)).warnings[0]
    assert read(with_object(b"ss", K=A), variable="K", strict=True).edges == EDGES
    with pytest.raises(InputError, match=r"'sys'.*plain matrices"):
        read(with_object(b"ss"))


def version_73(fill):
    h5py = pytest.importorskip("h5py")
    with h5py.File(data := io.BytesIO(), "w", userblock_size=512) as file:
        fill(file, h5py)
    return b"MATLAB 7.3 MAT-file".ljust(124) + b"\x00\x02IM" + data.getvalue()[128:]


def dense(group, name, array, kind="double"):
    item = group.create_dataset(name, data=array.T, compression="gzip")
    item.attrs["MATLAB_class"] = np.bytes_(kind)


def test_version_73_is_transposed_and_brings_its_inputs():
    def fill(file, _):
        dense(file, "A", A)
        dense(file, "B", np.array([[1], [0], [0]]))
        dense(file, "title", np.ones((3, 3), np.uint16), "char")

    network, inputs = read_system(io.BytesIO(version_73(fill)))
    assert network.edges == EDGES and inputs == [[1], [0], [0]]
    assert signherd.check(network, ["1"]).evidence == "checked"


def test_version_73_sparse_inside_a_struct():
    def fill(file, _):
        file.create_group("Problem").attrs["MATLAB_class"] = np.bytes_("struct")
        group, stored = file.create_group("Problem/A"), sparse.csc_array(A)
        group.attrs["MATLAB_sparse"] = np.uint64(3)
        group.update(data=stored.data, ir=stored.indices, jc=stored.indptr.astype(np.uint64))

    assert read(version_73(fill)).edges == EDGES


def test_version_73_reads_no_other_file_and_nothing_huge(tmp_path):
    (other := tmp_path / "other").write_bytes(A.tobytes())
    cases = {
        "another file": lambda f, _: f.create_dataset("A", (3, 3), "f8", external=[(other, 0, 72)]),
        "no numeric matrix": lambda f, h5py: f.update(A=h5py.ExternalLink(str(other), "A")),
        "limit": lambda f, _: f.create_dataset("A", (10**5, 10**5), "f8", chunks=True),
    }
    for complaint, fill in cases.items():
        with pytest.raises(InputError, match=complaint):
            read(version_73(fill))


def test_a_missing_h5py_is_named(monkeypatch):
    monkeypatch.setitem(sys.modules, "h5py", None)
    with pytest.raises(InputError, match=r"h5py.*\[hdf5\]"):
        read(b"MATLAB 7.3".ljust(124) + b"\x00\x02IM")


def test_octave_overstates_the_size_of_a_compressed_char_matrix():
    scipy.io.savemat(plain := io.BytesIO(), {"A": A})
    scipy.io.savemat(other := io.BytesIO(), {"s": np.array(["ab", "cd"])})
    body = other.getvalue()[136:]
    packed = zlib.compress(struct.pack("<II", 14, len(body) + 4) + body)
    data = plain.getvalue() + struct.pack("<II", 15, len(packed)) + packed
    assert signherd.read(io.BytesIO(data)).edges == EDGES
