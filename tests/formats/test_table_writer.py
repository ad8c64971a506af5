"""No name breaks a row of a table that we write, or starts a formula."""

import csv

import pytest

import signherd

CARRIAGE_RETURN = b'source,target,weight\na,"b\r=1+1",1\n"b\r=1+1",c;=2+2,1\n'
NAMES = ["b\r=1+1", "c;=2+2", "=A1", "-x", "@y", "'=z", "\t+t", 'q"\n=r', " pad ", "#tag", "α,β"]


def rows_of(path, delimiter=","):
    with open(path, encoding="utf-8", newline="") as file:
        return list(csv.reader(file, delimiter=delimiter))


def test_a_trajectory_keeps_each_name_in_its_cell(tmp_path):
    (tmp_path / "cr.csv").write_bytes(CARRIAGE_RETURN)
    network = signherd.read(tmp_path / "cr.csv")
    signherd.steer(network, ["a"], discrete=True, output=tmp_path / "t.csv")
    head, *rows = rows_of(tmp_path / "t.csv")
    assert head == ["time", "u:a", "x:a", "x:b\r=1+1", "x:c;=2+2"]
    assert {len(row) for row in rows} == {5}
    assert b'"x:c;=2+2"' in (tmp_path / "t.csv").read_bytes()


@pytest.mark.parametrize(("name", "delimiter"), [("net.csv", ","), ("net.tsv", "\t")])
def test_a_network_comes_back_and_holds_no_formula(name, delimiter, tmp_path):
    network = signherd.Network.from_edges([(v, "hub", 2) for v in NAMES], nodes=["=alone"])
    signherd.write(network, tmp_path / name, comment="one\r=1+1,=2")
    assert signherd.read(tmp_path / name) == network
    cells = [cell for row in rows_of(tmp_path / name, delimiter) for cell in row]
    assert not [cell for cell in cells if cell.lstrip().startswith(tuple("=+-@"))]
