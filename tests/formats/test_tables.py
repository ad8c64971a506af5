"""Edge lists, SIF and matrices as people and their tools write them."""

import bz2
import csv
import gzip
import io
import lzma
import random
import re
import subprocess
import sys
import zipfile
from fractions import Fraction as F
from pathlib import Path

import pytest

import signherd
from signherd import InputError
from signherd.formats import source
from signherd.model.ranges import ANY, Range

CLEAN = "source,target,weight\na,b,0.1\nb,é,-2.5\né,a,3\né,é,-1\n"
BARE = CLEAN.partition("\n")[2]
EDGES = (("a", "b", F(1, 10)), ("b", "é", F(-5, 2)), ("é", "a", 3), ("é", "é", -1))


def read(content, name="network.csv", **options):
    file = io.BytesIO(content.encode() if isinstance(content, str) else content)
    file.name = name
    return signherd.read(file, **options)


def refusal(content, name="network.csv", **options):
    with pytest.raises(InputError) as error:
        read(content, name, **options)
    message = str(error.value)
    assert message.startswith(name) and "\n" not in message
    return message


def zipped(*contents):
    with zipfile.ZipFile(file := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for k, content in enumerate(contents):
            archive.writestr(f"{k}.csv", content)
    return file.getvalue()


def each_line(text, change):
    return "".join(change(line) + "\n" for line in text.splitlines())


QUIRKS = {
    "clean": lambda t: t,
    "tabs": lambda t: t.replace(",", "\t"),
    "aligned tabs": lambda t: t.replace(",", "\t").replace("a\t", "a\t\t"),
    "spaces": lambda t: t.replace(",", "   "),
    "tabs and spaces": lambda t: t.replace(",", "\t").replace("b\té\t", "b é "),
    "bars": lambda t: t.replace(",", "|"),
    "padding": lambda t: t.replace(",", " , "),
    "decimal commas": lambda t: t.replace(",", ";").replace(".", ","),
    "quoted decimal commas": lambda t: t.replace("0.1", '"0,1"').replace("-2.5", '"-2,5"'),
    "sep line": lambda t: "sep=;\r\n" + t.replace(",", ";"),
    "all quoted": lambda t: each_line(t, lambda s: '"' + s.replace(",", '","') + '"'),
    "crlf": lambda t: t.replace("\n", "\r\n"),
    "cr": lambda t: t.replace("\n", "\r"),
    "bom": lambda t: t.encode("utf-8-sig"),
    "utf-16": lambda t: t.encode("utf-16"),
    "utf-16 unmarked": lambda t: t.encode("utf-16-be"),
    "cp1252": lambda t: t.replace("-", "–").encode("cp1252"),
    "minus sign": lambda t: t.replace("-", "−"),
    "numbers as text": lambda t: t.replace(",-", ",'-"),
    "fractions": lambda t: t.replace("-2.5", "-5/2").replace("0.1", "1e-1").replace("3", "+3.0"),
    "titles": lambda t: "Food web 2019,,\n,,\n" + t,
    "blank rows": lambda t: t.replace("\n", "\n\n,,\n"),
    "margin": lambda t: each_line(t, lambda s: f",,{s},"),
    "comments": lambda t: '# a "note\n' + t.replace("3\n", "3 # why\n% more\n"),
    "remark cell": lambda t: t.replace("3\n", "3,checked\n"),
    "gzip": lambda t: gzip.compress(t.encode()),
    "bzip2": lambda t: bz2.compress(t.encode()),
    "xz": lambda t: lzma.compress(t.encode()),
    "zip": zipped,
}


@pytest.mark.parametrize("text", [CLEAN, BARE], ids=["header", "none"])
@pytest.mark.parametrize("quirk", QUIRKS)
def test_quirks_give_the_clean_network(quirk, text):
    network = read(QUIRKS[quirk](text))
    assert (network.nodes, network.edges) == (("a", "b", "é"), EDGES)


@pytest.mark.parametrize(
    "text",
    [
        "Weight,To,From\n2,b,a\n-3,c,b",
        "Source,Target,Rating,Time\na,b,2,1407470400\nb,c,-3,1376539200",
        "source,target,time,cost\na,b,7,2\nb,c,8,-3",
        ",source,target,weight\n0,a,b,2\n1,b,c,-3",
        '"from" "to" "weight"\n"1" "a" "b" 2\n"2" "b" "c" -3',
        "regulator,target,weight,source\na,b,2,KEGG\nb,c,-3,KEGG",
        "Von;Nach;Gewicht\na;b;2\nb;c;-3",
        "# target source weight\nb a 2\nc b -3",
        "source,target,weight,sign\na,b,2,+\nb,c,3,-",
        "source,target,weight,sign\na,b,2,1\nb,c,-3,-1",
        "source,target,weight,what\na,b,2,activates\nb,c,3,inhibits",
        "source,target,interaction,weight\na,b,pp,2\nb,c,pd,-3",
        "source,target,weight\na,b,2\nsource,target,weight\nb,c,-3",
        "a b {'weight': 2, 'x': {'weight': 9}}\nb c {'k': 'a, b}', 'weight': np.float64(-3.0)}",
        "a,b,{'weight': Fraction(4, 2)}\nb,c,{'weight': 3, 'sign': -1}",
        "a 2 b\nb -3 c",
        "My network\na b 2\nb c -3",
        "a,b,2,0.5,2\nb,c,-3,-2,-0.5",
    ],
)
def test_columns_are_found(text):
    assert read(text).edges == (("a", "b", 2), ("b", "c", -3))


def test_columns_can_be_named():
    text = "x,y,p,q\nb,a,1,-2\nc,b,3,4\n"
    assert "--weight-column" in refusal(text)
    named = read(text, source_column="y", target_column=1, weight_column="Q")
    assert named.edges == (("a", "b", -2), ("b", "c", 4))
    assert "'x', 'y', 'p', 'q'" in refusal(text, weight_column="r")


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("n.sif", "a\t1\tb\tc\nc\t-1\ta"),
        ("n.txt", "a + b c\nc - a"),
        ("n.csv", "a -> b c\nc -| a"),
        ("n.sif", "A title\na\tactivates\tb\tc\nc\tdown-regulates\ta"),
        ("n.sif", "a,b,+\na,c,+\nc,a,-"),
        ("n.topo", "a b 1\na c 1\nc a 2"),
        ("n.txt", "Source Target Type\na b 1\na c 1.0\nc a 2E+00"),
        ("n.tsv", "TF\tgene\tmode\tpapers\na\tb\tActivation\t1;2\na\tc\t+\t3\nc\ta\tRepression\t4"),
    ],
)
def test_signs_without_magnitudes(name, text):
    network = read(text, name)
    assert network.edges == (("a", "b", 1), ("a", "c", 1), ("c", "a", -1))
    assert network.directed and not network.weighted


def test_sif_with_numbered_and_lone_nodes():
    network = read("1 1 2\n2 -1 3\n3 1 4\n5", "n.sif")
    assert network.edges == (("1", "2", 1), ("2", "3", -1), ("3", "4", 1))
    assert network.nodes[-1] == "5"
    assert "line 2" in refusal("a + b\n-----\nb - c", "n.sif")


@pytest.mark.parametrize(
    ("line", "directed"),
    [
        ("# undirected", False),
        ("#Undirected,,", False),
        ('"# undirected",,', False),
        ("# directed: false", False),
        ("# Undirected graph: ../x.txt", False),
        ("% sym signed", False),
        ("% asym weighted", True),
        ("# directed", True),
        ("# undirected edges were left out", None),
        ("", None),
    ],
)
def test_direction_is_declared(line, directed):
    network = read(f"{line}\na,b,1\nb,c,-1")
    assert network.directed == (directed is not False)
    assert any("--undirected" in note for note in network.notes) == (directed is None)
    assert not read(f"{line}\na,b,1\nb,c,-1", directed=False).directed


def test_gephi_type_column_gives_direction():
    assert not read("Source,Target,Type,Id,Weight\na,b,Undirected,0,-1").directed
    assert not read("source,target,weight,directed\na,b,1,false").directed


def test_names_stay_as_typed():
    names = ["NKX2-1", "a/b", "007", "7", "None", "nan", "NA", "sea otter", "AcrR", "acrR", "'=x"]
    text = "".join(f"{u},{v},1\n" for u, v in zip(names, names[1:] + names[:1], strict=True))
    assert list(read(text).nodes) == names
    assert read("source,target,1\ntarget,weight,-1").nodes == ("source", "target", "weight")
    assert read("activator,repressor,1\nrepressor,activator,-1").nodes == ("activator", "repressor")
    assert "look alike" in read("1,2,1\n1.0,a,1").warnings[0]


def test_names_that_start_like_comments():
    assert read("a,#b,1\n#b,c,-1").edges == (("a", "#b", 1), ("#b", "c", -1))
    assert read('"%a",b,1').edges == (("%a", "b", 1),)
    commented = read("a,b,1\n#b,c,-1")
    assert commented.edges == (("a", "b", 1),) and "line 2" in commented.notes[0]
    assert "line 2 could be an edge or a comment" in refusal("a,#b,1\n#c,a,1\n#b,a,1")


def test_long_decimals_are_exact():
    assert read("a,b,0.12345678901234567890123").edges[0][2] == F(12345678901234567890123, 10**23)


def test_thousands_and_decimals():
    def values(text, **options):
        return [w for *_, w in read(text, **options).edges]

    assert values("a;b;1,234\nb;c;1") == [F(1234, 1000), 1]
    assert values("a;b;1.234,5\nb;c;1 000") == [F(2469, 2), 1000]
    for text in ("a\tb\t1,234", "a;b;1.234", "a;b;1.234\nb;c;0,5", 'a,b,"1,234"\nb,c,0.5'):
        assert "--decimal" in refusal(text)
    assert values("a\tb\t1,234", decimal="point") == values("a;b;1.234", decimal="comma") == [1234]


def test_zeros_loops_and_equal_repeats():
    network = read("# undirected\na,b,1\nb,a,1\nb,b,-2\nb,c,0")
    assert network.nodes == ("a", "b", "c")
    assert network.edges == (("a", "b", 1), ("b", "b", -2))
    assert any("1 zero weight" in note and "line 5" in note for note in network.notes)


def test_unsigned_rows():
    text = "a,b,+\nb,c,Unknown\nc,d,\na,b,Unknown"
    assert "3 rows with no sign (first: line 2, 'Unknown'): use --unsigned" in refusal(text)
    assert read(text, unsigned="drop").edges == (("a", "b", 1),)
    assert [w for *_, w in read(text, unsigned="positive").edges] == [1, 1, 1]
    assert read(text, unsigned="unknown").ranges == ((1, ANY), (2, ANY))


def test_pairs_with_both_signs_never_cancel():
    text = "a,b,1\nb,c,2\na,b,-1"
    for options in ({}, {"repeats": "sum"}):
        message = refusal(text, **options)
        assert "1 pair with both signs (first: 'a', 'b', line 1 and line 3)" in message
        assert "--both-signs" in message
    assert read(text, both_signs="drop").edges == (("b", "c", 2),)
    assert read(text, both_signs="unknown").ranges == ((0, ANY),)
    assert "--directed" in refusal("# undirected\na,b,1\nb,a,-1")


@pytest.mark.parametrize(("repeats", "weight"), [("first", 1), ("last", 2), ("sum", 3)])
def test_repeats_with_different_weights(repeats, weight):
    assert "--repeats" in refusal("a,b,1\na,b,2")
    assert read("a,b,1\na,b,2", repeats=repeats).edges == (("a", "b", weight),)


def test_lines_that_are_no_edge():
    text = "3 2\n1\t2\t1\n2\t3\t-1\n3\t4\t1\n4\t1\t1\n2 3\n"
    assert "2 lines with no edge (first: line 1, '3 2'): use --skip-bad-lines" in refusal(text)
    assert read(text, skip_bad_lines=True).nodes == ("1", "2", "3", "4")


def test_uncertain_edges():
    rows = ["a,b,?", "a,c,-?", "a,d,2,1,3", "a,e,,1,2", "a,f,-,-2", "a,g,,-1,1", "a,h,2,2,2"]
    network = read("\n".join(["source,target,weight,min,max,optional", *rows, "a,i,4,,,yes"]))
    assert [w for *_, w in network.edges] == [0, -1, 2, F(3, 2), -1, 0, 2, 4]
    assert dict(network.ranges) == {
        0: ANY,
        2: Range(1, 3),
        3: Range(1, 2),
        4: Range(-2, 0),
        5: Range(-1, 1, zero=True),
        6: Range(2, 2),
    }
    assert network.optional == {1, 7}


@pytest.mark.parametrize(
    "text",
    [
        ",a,b,c\na,,2,\nb,,,-0.5\nc,,,",
        "\ufeff;a;b;c\r\nc;0;0;0\r\na;;2\r\nb;;;−0,5",
        "My map\n\nfrom/to,a,b,c\na,0,2,0\nb,0,0,-1/2\nc,0,0,0",
        '"a" "b" "c"\n"a" 0 2 0\n"b" 0 0 -0.5\n"c" 0 0 0',
        "a,b,c\n0,2,0\n0,0,-0.5\n0,-0,0",
        "# a b c\na 0 2 0\nb 0 0 -0.5\nc 0 0 0",
        "a,0,2,0\nb,0,0,-0.5\nc,0,0,0",
    ],
)
def test_labelled_matrices_have_sources_in_rows(text):
    network = read(text)
    assert network.edges == (("a", "b", 2), ("b", "c", F(-1, 2)))
    assert any("row = source" in note for note in network.notes)
    assert read(text, rows="target").edges == (("b", "a", 2), ("c", "b", F(-1, 2)))


@pytest.mark.parametrize("text", ["b,a,\n2,0,a\n0,-1,b\n", "a,name,b\n0,a,2\n-1,b,0\n"])
def test_row_labels_after_the_first_column(text):
    assert set(read(text).edges) == {("a", "b", 2), ("b", "a", -1)}


def test_a_column_under_a_bare_matrix_is_not_the_matrix():
    assert "line 4" in refusal("0.0 1.0 0.0\n-2.0 0.0 0.0\n0.0 0.1 0.0\n1.0\n0.0\n0.0\n")


def test_bare_matrices_have_targets_in_rows():
    network = read("0 0\n0.1 -1")
    assert network.edges == (("1", "2", F(1, 10)), ("2", "2", -1))
    assert any("row = target" in note for note in network.notes)
    assert read(",0,1\n0,0,5\n1,0,0").edges == (("0", "1", 5),)
    assert read("u,v,w,x\n0,1,0,0\n0,0,0,0\n0,0,0,0\n0,0,0,0").edges == (("u", "v", 1),)


def test_symmetric_matrices_are_undirected():
    assert read("0,-1\n-1,2").edges == (("1", "2", -1), ("2", "2", 2))
    assert len(read("0,-1\n-1,2", directed=True).edges) == 3
    assert read("# directed\n0,-1\n-1,2").directed
    assert "not symmetric" in refusal("0,1\n2,0", directed=False)


def test_three_by_three_needs_a_format():
    text = "1 2 1\n2 3 -1\n3 1 1"
    assert "--format edges or --format matrix" in refusal(text)
    assert len(read(text, format="edges").edges) == 3
    assert len(read(text, format="matrix").edges) == 9
    assert len(read("% asym signed\n" + text).edges) == 3


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "empty"),
        ("# nothing\n", "only comments"),
        ("source,target,weight\n", "no edges"),
        ("a,b,NaN\nb,c,1", "line 1: 'NaN' is not a finite number"),
        ("a,b,1\nb,c,-inf", "line 2"),
        ("a,b,1O\nc,d,1", "line 1"),
        ("a,b,1/0", "line 1"),
        ("a,b,1e999999999", "limit"),
        ("a,b," + "9" * 5000, "digits"),
        ("source,target,weight,sign\na,b,3,P\nb,c,4,N", "2 rows with no sign"),
        ("x,y,binds\na,b,activates", "1 row with no sign"),
        ("a pp b\nb pd c", "'pp'"),
        ("sea otter urchin -1\nurchin kelp -1\nkelp fish 1", "line 1"),
        ("source,target,sign\na,b,1\nb,c,2", "--format topo"),
        ("1 2 1 2001\n2 3 -1 2002\n3 4 1 2003\n4 1 1 2004", "--format edges"),
        ("a,b\nb,c", "2 rows with no sign"),
        ("source,target,weight\na,b,1,5", "line 2"),
        ("a,b,0,5\nb,c,1,5\nc,d,2", "decimal"),
        ("a,b,1\nTotal,,1", "line 2"),
        ('a,b,1\n"c,d,1\ne,f,1', "line 2: a quote is never closed"),
        ("source,target,weight,weight\na,b,1,2", "two columns"),
        ("x,y,sign,source\na,b,+,KEGG", "--source-column"),
        ("source,target,weight,sign\na,b,-2,+", "contradict"),
        ("source,target,weight,min,max\na,b,5,1,2", "outside"),
        ("source,target,weight,min,max\na,b,+,-1,2", "contradicts"),
        ("source,target,min,max\na,b,2,1", "above"),
        ("Source Target Type\na b 2\nb c 3", "RACIPE"),
        ("# directed\n# undirected\na,b,1", "line 1 says directed"),
        ("% bip signed\n1 1 1", "bipartite"),
        ("a + b 0.5\nb - c 2", "target or a weight"),
        ("0,1,0,1\n1,0,1,0\n0,1,0,1", "not square"),
        ("0,1.5,0\n-1,0,1", "not square"),
        ("0 1 0 0\n1 0 1\n0 1 0 1\n0 0 1 0", "line 2"),
        (",a,a\na,0,1\nb,1,0", "labelled 'a'"),
        (",a,b,c\na,0,1,0\nb,1,0,0\nd,1,0,0", "line 4: the row 'd' has no column"),
        (",a,b\na,0,NaN\nb,1,0", "line 2, entry 2"),
        (",a,b\na,-,0.5\nb,1,-", "a sign or a blank"),
        ("é,b,1\n".encode() + "é,c,1".encode("cp1252"), "line 2 is not UTF-8"),
        ('{"edges": []}', "JSON"),
        (b"\x80\x04\x95\x00\x00cos\nsystem\n.", "pickle"),
        (gzip.compress(CLEAN.encode())[:-9], "compressed"),
        (zipped(CLEAN, CLEAN), "2 files"),
        (zipped(zipped(zipped(CLEAN))), "no text, nor a known format"),
        ("column 2,,source,target\n5,-1,a,b\n", "two columns are named 'column 2'"),
    ],
    ids=lambda value: ascii(value)[:24] if isinstance(value, str) else "bytes",
)
def test_refusals_name_the_cause(text, cause):
    assert cause in refusal(text)


@pytest.mark.parametrize("pack", [bytes, gzip.compress, bz2.compress, lzma.compress, zipped])
def test_size_limit_holds_after_decompression(pack, monkeypatch):
    monkeypatch.setattr(source, "MAX_BYTES", 10_000)
    assert "limit" in refusal(pack(b"a,b,1\n" * 2000))


def test_sources(tmp_path, monkeypatch):
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(CLEAN.encode())))
    assert signherd.read("-").edges == EDGES
    assert read("ж,b,1".encode("cp1251"), encoding="cp1251").nodes[0] == "ж"
    for path in (tmp_path / "absent.csv", tmp_path):
        with pytest.raises(InputError, match="cannot be read"):
            signherd.read(path)


def test_a_column_does_not_name_its_data_frame():
    frame = pytest.importorskip("pandas").DataFrame(
        {"source": ["a"], "target": ["b"], "weight": ["1.2.3"], "name": ["x"]}
    )
    with pytest.raises(InputError, match=r"^the input: line 2"):
        signherd.read(frame)


def test_an_edge_list_loads_no_other_reader():
    script = "import sys, signherd; signherd.read('-'); print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", script], input=CLEAN.encode()).decode()
    assert "signherd.formats.tables.edges" in loaded
    assert not re.search(r"formats\.(arrays|graphs|objects|tools|tables\.(matrix|sheets))", loaded)


def test_random_tables_are_read_rightly_or_refused():
    pools = [
        "a b c d e f",
        "0 1 2 3 4 5",
        "a 1 2 b nan NA",
        "u v w to from type",
        "a,b c;d é 007 x",
    ]
    answered = 0
    for seed in range(600):
        rng = random.Random(seed)
        names = rng.sample(rng.choice(pools).split(), rng.randint(2, 5))
        pairs = rng.sample([(u, v) for u in names for v in names], rng.randint(1, 4))
        edges = {pair: rng.choice(["1", "-1", "0.5", "2"]) for pair in pairs}
        listed = [[*pair, weight] for pair, weight in edges.items()]
        matrix = [[u, *(edges.get((u, v), "") for v in names)] for u in names]
        rows = rng.choice([listed, [["source", "target", "w"], *listed], [["", *names], *matrix]])
        csv.writer(text := io.StringIO(), delimiter=rng.choice(",;\t")).writerows(rows)
        try:
            network = read(text.getvalue(), directed=True)
        except InputError:
            continue
        assert set(network.edges) == {(*pair, F(w)) for pair, w in edges.items()}, text.getvalue()
        answered += 1
    assert answered > 550


def test_the_manuals_examples():
    page = (Path(__file__).parents[2] / "docs/reference/tables.md").read_text(encoding="utf-8")
    listed, limited, matrix = map(read, re.findall(r"```csv\n(.*?)```", page, re.DOTALL))
    assert not listed.directed and listed.edges[1] == ("urchin", "sea otter", F(7, 2))
    assert [w for *_, w in limited.edges] == [2, -1, 2, F(1, 2)]
    assert [r for _, r in limited.ranges][2:] == [Range(0, 4, zero=True), Range(F(1, 2), None)]
    assert matrix.edges[0] == ("kelp", "urchin", F(1, 2))
