"""Graph files, arrays and workbooks; writing; and the real networks."""

import csv
import datetime
import io
import os
import random
from fractions import Fraction as F

import networkx as nx
import numpy as np
import openpyxl
import pytest
import scipy.io
from oracle import SHARED, needs_shared
from scipy import sparse

import signherd
from signherd import InputError, Network
from signherd.formats import read_system, source
from signherd.formats.atomic import replacing
from signherd.formats.graphs.graphml import graphml_text

A = np.array([[0, 0, 0], [0.1, -1, 0], [0, -2.5, 0]])
B = np.array([[1, 0], [0, 0.1], [0, 0]])
LINKS = ((0, 1, F(1, 10)), (1, 1, -1), (1, 2, F(-5, 2)))
LONG = "0.12345678901234567890123"


def read(text, **options):
    return signherd.read(io.BytesIO(text.encode()), **options)


def graphml(body, keys='<key id="w" for="edge" attr.name="weight"/>', default="directed"):
    nodes = '<node id="a"/><node id="b"/>'
    return f'<graphml>{keys}\n<graph edgedefault="{default}">{nodes}\n{body}</graph></graphml>'


def edge(weight, more=""):
    return f'<edge source="a" target="b" {more}><data key="w">{weight}</data></edge>\n'


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph, nx.MultiDiGraph])
@pytest.mark.parametrize("write", [nx.write_graphml, nx.write_gml, nx.write_gexf, nx.write_pajek])
@pytest.mark.parametrize(
    ("name", "values", "weights"),
    [
        ("weight", (0.1, -2.5), (F(1, 10), F(-5, 2))),
        ("sign", ("+", "-"), (1, -1)),
        ("Interaction", ("activates", "inhibits"), (1, -1)),
    ],
)
def test_what_networkx_writes(tmp_path, kind, write, name, values, weights):
    if write is nx.write_pajek and name != "weight":
        name = "sign"
    graph = kind()
    graph.add_edge("sea otter", "007", **{name: values[0]})
    graph.add_edge("007", "é<&", **{name: values[1]})
    graph.add_node("alone")
    write(graph, tmp_path / "misleading.csv")
    network = signherd.read(tmp_path / "misleading.csv")
    assert network.nodes == ("sea otter", "007", "é<&", "alone")
    assert network.links == ((0, 1, weights[0]), (1, 2, weights[1]))
    assert network.directed == graph.is_directed()


@pytest.mark.parametrize(
    "text",
    [
        graphml(edge(LONG)),
        f"graph [ node [ id 1 ] node [ id 2 ] edge [ source 1 target 2 value {LONG} ] ]",
        f'<gexf><graph><node id="a"/><edge source="a" target="a" weight="{LONG}"/></graph></gexf>',
        f"*Vertices 2\n*Arcs\n1 2 {LONG} w 3 c Red",
        f"%%MatrixMarket matrix coordinate real general\n2 2 1\n2 1 {LONG}",
    ],
)
def test_decimals_are_exact_in_every_format(text):
    assert read(text).edges[0][2] == F(LONG)
    assert read(text.replace(LONG, "-7/2")).edges[0][2] == F(-7, 2)


def test_attributes_defaults_and_labels():
    keys = '<key id="w" for="edge" attr.name="kd"><default>-2</default></key>'
    text = graphml('<edge source="a" target="b"/>', keys)
    with pytest.raises(InputError, match=r"--weight-column \('kd'\)"):
        read(text)
    assert read(text, weight_column="kd").edges == (("a", "b", -2),)
    twins = 'graph [ node [ id 1 label "x" ] node [ id 2 label "x" ] ]'
    assert read(twins).nodes == ("1", "2") and "share a label" in read(twins).notes[0]
    named = '<graphml><key id="k" attr.name="name"/><graph><node id="n0"><data key="k">p53'
    assert read(named + "</data></node></graph></graphml>").nodes == ("p53",)


def test_edges_among_arcs_go_both_ways():
    network = read('% c\n*Vertices 3\n1 "a b"\n*Arcs\n1 2 2\n*Edges\n2 3 -1\n*Arcslist\n3 1')
    assert network.edges == (("a b", "2", 2), ("2", "3", -1), ("3", "2", -1), ("3", "a b", 1))


def test_pajek_matrix_has_sources_in_rows():
    assert read("*Vertices 3\n*Matrix\n0 0.1 0\n0 -1 -2.5\n0 0 0").links == LINKS


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (graphml(edge(1) + edge(-1)), "both signs.*line 3 and line 4"),
        (graphml(edge("NaN")), "line 3.*not a finite number"),
        (graphml('<edge source="a" target="z"/>'), "'z', which is no node"),
        (graphml('<node id="a"/>'), "two nodes"),
        (graphml("<hyperedge/>"), "hyperedge"),
        (graphml(edge(1))[:-12], "malformed XML"),
        (graphml("<a>" * 500), "nested"),
        ('<!DOCTYPE g [<!ENTITY e "1">]>' + graphml(edge("&e;")), "entities"),
        ("<graphml><graph/><graph/></graphml>", "2 graphs"),
        ("<html></html>", "HTML"),
        ("graph [ node [ id 1 ]", "ends inside"),
        ("*Vertices 2\n*Arcs\n1 3 1", "line 3"),
        ("*Vertices 2\n*Matrix\n0 1\n1", "3 entries"),
        ("*Vertices 99999999999", "limit"),
        ("%%MatrixMarket matrix coordinate real general\n9999999999 9999999999 0", "limit"),
        ("%%MatrixMarket matrix coordinate real general\n2 2 2\n1 2 1", "announces 2"),
        ("%%MatrixMarket matrix coordinate real general\n2 2 2\n1 2 1\n1 2 -1", "twice"),
        ("%%MatrixMarket matrix coordinate real general\n2 2 1\n0 2 1", "outside"),
        ("%%MatrixMarket matrix coordinate pattern general\n2 2 1\n1 2", "--unsigned"),
        ("%%MatrixMarket matrix coordinate real general\n2 3 0", "not square"),
    ],
    ids=range(20),
)
def test_refusals_name_the_cause(text, cause):
    with pytest.raises(InputError, match=cause):
        read(text)


@pytest.mark.parametrize("store", [np.array, sparse.coo_array])
@pytest.mark.parametrize("matrix", [A, A + A.T, A - A.T], ids=["general", "symmetric", "skew"])
def test_matrix_market_agrees_with_scipy(store, matrix):
    scipy.io.mmwrite(file := io.BytesIO(), store(matrix))
    assert read(file.getvalue().decode()).links == Network.from_matrix(matrix).links


SAVERS = {
    "npy": lambda f: np.save(f, A.astype(np.float32)),
    "sparse npz": lambda f: sparse.save_npz(f, sparse.csr_array(A)),
    "npz with B": lambda f: np.savez_compressed(f, B=B, A=A, notes=np.array([{}])),
    "mat with B": lambda f: scipy.io.savemat(f, {"A": A, "B": B, "name": "x"}),
    "sparse mat with B": lambda f: scipy.io.savemat(
        f, {"A": sparse.csc_array(A), "B": sparse.csc_array(B)}, do_compression=True
    ),
    "old mat with B": lambda f: scipy.io.savemat(f, {"A": A, "B": B}, format="4"),
    "struct with B": lambda f: scipy.io.savemat(f, {"sys": {"A": A, "B": B, "name": "x"}}),
    "mat": lambda f: scipy.io.savemat(f, {"J": A, "n": 3}),
}


def saved(save):
    save(file := io.BytesIO())
    return io.BytesIO(file.getvalue())


@pytest.mark.parametrize("kind", SAVERS)
def test_arrays(kind):
    network, inputs = read_system(saved(SAVERS[kind]))
    assert network.links == LINKS
    assert network.nodes[0] == ("0" if "np" in kind else "1")
    assert inputs == ([[1, 0], [0, F(1, 10)], [0, 0]] if "with B" in kind else None)


@pytest.mark.parametrize(
    ("save", "cause"),
    [
        (lambda f: np.save(f, np.array([[print]])), "pickled"),
        (lambda f: np.savez(f, A=np.array([[print]])), "pickled"),
        (lambda f: np.save(f, A * np.nan), "not a finite number"),
        (lambda f: np.save(f, A * 1j), "complex"),
        (lambda f: np.save(f, B), "not square"),
        (lambda f: np.savez(f, P=A, Q=A), "--variable"),
        (lambda f: np.savez(f, A=A, B=B[:2]), "B has 2 rows, but the network has 3 nodes"),
        (lambda f: scipy.io.savemat(f, {"A": A, "E": 2 * np.eye(3)}), "descriptor"),
        (lambda f: f.write(saved(SAVERS["mat"]).read(200)), "damaged|not a readable"),
        (lambda f: np.savez_compressed(f, A=np.zeros((99, 99))), "limit"),
        (lambda f: scipy.io.savemat(f, {"A": np.zeros((99, 99))}, do_compression=True), "limit"),
    ],
)
def test_arrays_that_are_refused(save, cause, monkeypatch):
    monkeypatch.setattr(source, "MAX_BYTES", 10_000)
    with pytest.raises(InputError, match=cause):
        read_system(saved(save))


def test_input_matrix_files():
    def inputs(text):
        return read_system(io.BytesIO(b"a,b,1\nb,c,1"), io.BytesIO(text.encode()))[1]

    expected = [[1, 0], [0, F(1, 10)], [0, 0]]
    assert inputs("1 0\n0 0.1\n0 0") == inputs("u;v\n1;0\n0;0,1\n0;0") == expected
    assert inputs(",u,v\nc,,\nb,,0.1\na,1,") == expected
    assert inputs("1\n-2\n0") == [[1], [-2], [0]]
    for text, cause in [("1\n0", "2 rows"), ("1,0,0", "transpose"), ("a,1\nb,0\nz,0", "'z'")]:
        with pytest.raises(InputError, match=cause):
            inputs(text)


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    return saved(book.save)


def test_workbooks():
    sheets = {
        "about": [["Made in 2019"]],
        "map": [["Title"], [], [None, "a", 7], ["a", None, "−0,5"], [7, 1.234, None]],
        "list": [["to", "from", "weight", "date"], ["#b", "a", 0.1, datetime.date(2020, 1, 2)]],
    }
    network = signherd.read(workbook(**sheets))
    assert network.edges == (("a", "7", F(-1, 2)), ("7", "a", F(1234, 1000)))
    assert "--sheet" in network.notes[0]
    assert signherd.read(workbook(**sheets), sheet="list").edges == (("a", "#b", F(1, 10)),)
    with pytest.raises(InputError, match="date"):
        signherd.read(workbook(s=[["a", "b", 1], ["a", datetime.date(2020, 3, 1), 1]]))
    with pytest.raises(InputError, match="formula in C2"):
        signherd.read(workbook(s=[[None, "a", "b"], ["a", 0, "=1+1"], ["b", 1, 0]]))


NAMES = [
    *("a/b", "007", "None", "nan", " padded ", "a,b", "c;d", 'q"r', "two\nlines", "cr\r", "t\tab"),
    *("#tag", "%x", "#node", "# directed", "=1+1", "-x", "@a", "+", "'=x", "'", "é", "<&>", "{}"),
    *("source", "target", "weight", "1", "2", "-1", "n0", "x|y", "*Vertices 2", "graph ["),
]
WEIGHTS = [
    *[(w,) for w in (1, -2, "0.1", "-7/2", "1/3", LONG, "1.234", "1e-400", "+", "?", "-?", "2?")],
    *[(2, 1, 3), (None, -1, 2), ("+", None, 5), (3, "-inf", "inf"), ("1/3", "1/3", "1/3")],
]


@pytest.mark.parametrize("name", ["n.csv", "n.tsv", "n.graphml", "n.csv.gz"])
def test_round_trip(tmp_path, name, monkeypatch):
    monkeypatch.setattr(os, "fsync", lambda _: None)
    for seed in range(150):
        rng = random.Random(seed)
        nodes = rng.sample(NAMES, rng.randint(1, 5))
        pairs = [(u, v) for k, u in enumerate(nodes) for v in nodes[k:]]
        pairs = rng.sample(pairs, rng.randint(0, len(pairs)))
        pool = rng.choice([WEIGHTS, [("+",), ("-",)], [(1,), (2,)]])
        edges = [(*rng.sample(pair, 2), *rng.choice(pool)) for pair in pairs]
        network = Network.from_edges(edges, rng.random() < 0.5, nodes=nodes)
        network = network.with_self_loops(rng.choice([None, None, "negative"]))
        signherd.write(network, tmp_path / name, comment=rng.choice([None, 'undirected\na,"b,1']))
        assert signherd.read(tmp_path / name) == network, seed


def test_other_tools_read_what_is_written(tmp_path):
    network = Network.from_edges([("=cmd", "b", "-7/2"), ("b", "@x", "1/3")])
    signherd.write(network, tmp_path / "n.csv")
    with open(tmp_path / "n.csv", newline="") as file:
        rows = [row for row in csv.reader(file) if not row[0].startswith("#")]
    assert rows[1:] == [["'=cmd", "b", "-3.5"], ["b", "'@x", "1/3"]]
    data = {"leader": [True, False, None]}, {"fails": [0.5, 2]}, {"verdict": "depends"}
    (tmp_path / "n.graphml").write_text(graphml_text(network, *data))
    graph = nx.read_graphml(tmp_path / "n.graphml")
    assert graph.edges["=cmd", "b"] == {"weight": -3.5, "sign": -1, "fails": 0.5}
    assert graph.nodes["=cmd"]["leader"] is True and graph.graph["verdict"] == "depends"
    assert signherd.read(tmp_path / "n.graphml") == network


def test_a_file_is_never_left_half_written(tmp_path):
    path, link = tmp_path / "out.csv", tmp_path / "link.csv"
    path.write_text("old")
    path.chmod(0o640)
    with pytest.raises(KeyboardInterrupt), replacing(path) as file:
        file.write("new")
        raise KeyboardInterrupt
    assert path.read_text() == "old" and os.listdir(tmp_path) == ["out.csv"]
    link.symlink_to(path)
    with replacing(link) as file:
        file.write("new")
    assert path.read_text() == "new" and link.is_symlink() and path.stat().st_mode & 0o777 == 0o640
    for bad in (tmp_path / "absent" / "n.csv", tmp_path, tmp_path / "n.xlsx"):
        with pytest.raises(InputError, match="cannot write"):
            signherd.write(Network.from_edges([("a", "b", 1)]), bad)


@needs_shared
@pytest.mark.parametrize(
    ("name", "nodes", "edges", "negative", "directed"),
    [
        ("tribes.csv", 16, 58, 29, False),
        ("out.moreno_sampson_sampson", 18, 171, 75, True),
        ("Stranke94.net", 10, 45, 27, False),
        ("Stranke94.mtx", 10, 45, 27, False),
        ("congress.csv", 219, 521, 107, True),
        ("soc-sign-bitcoinalpha.csv", 3783, 24186, 1536, True),
        ("soc-sign-epinions.txt.gz", 131828, 841372, 123705, True),
        ("LiverPKNDREAM.sif", 40, 58, 2, True),
        ("network.sif", 22, 47, 8, True),
        ("cascade_2.0.sif", 144, 367, 121, True),
        ("montagud_graph.gml", 133, 433, 151, False),
        ("sclcnetwork.topo", 33, 357, 162, True),
        ("Kattegat_WKKEMSSP_2019_final.csv", 63, 289, 115, True),
        ("SouthNS_dutch.xlsx", 26, 97, 50, True),
        ("iss.mat", 270, 405, 270, True),
    ],
)
def test_real_networks(name, nodes, edges, negative, directed):
    found = signherd.info(SHARED / "data" / name)
    counts = [found[key] for key in ("nodes", "edges", "negative", "directed")]
    assert counts == [nodes, edges, negative, directed]


@needs_shared
@pytest.mark.parametrize(
    ("name", "message", "options", "nodes"),
    [
        ("out.ucidata-gama", "2 lines.*line 1.*--skip-bad-lines", {"skip_bad_lines": True}, 16),
        (
            "trrust_rawdata.human.tsv",
            "4,325 rows.*line 3.*--unsigned.*207 pairs.*--both-signs",
            {"unsigned": "unknown", "both_signs": "unknown"},
            2862,
        ),
        ("sampson.graphml", "10 pairs.*--both-signs", {"both_signs": "unknown"}, 18),
    ],
)
def test_real_ambiguities_say_what_to_do(name, message, options, nodes):
    with pytest.raises(InputError, match=message):
        signherd.read(SHARED / "data" / name)
    assert len(signherd.read(SHARED / "data" / name, **options).nodes) == nodes


@needs_shared
def test_two_formats_of_one_real_network_agree():
    pajek, mtx = (signherd.read(SHARED / "data" / f"Stranke94.{end}") for end in ("net", "mtx"))
    assert pajek.links == mtx.links
