"""DOT, UCINET DL and Pajek projects; nesting, namespaces and growth in the graph formats."""

from fractions import Fraction as F

import pytest
from samples import FILES, WEB, clean, read, signs

from signherd import InputError


@pytest.mark.parametrize(
    ("body", "expected"),
    [
        ('a -> b -> c [label="-"]; c -> a [xlabel="+"]', {"a>b": "-", "b>c": "-", "c>a": "+"}),
        ('a -> b [label="+"]', {"a>b": "+"}),
        ("{edge [arrowhead=tee] a -> {b; c}} c -> a", {"a>b": "-", "a>c": "-", "c>a": "+"}),
        ("a -> b [dir=both, arrowtail=dot]", {"a>b": "+", "b>a": "-"}),
        ("a -> b [dir=back, arrowtail=tee]", {"b>a": "-"}),
        ("a:p:n -> b [sign=-1]; b -> c [style=invis]", {"a>b": "-"}),
        ("a -> b [weight=0, arrowhead=tee, color=red]; b -> c", {"a>b": "-", "b>c": "+"}),
        ('a -> b [label=inhibits]; b -> c [label="activates"]', {"a>b": "-", "b>c": "+"}),
        ('rankdir=LR /* x -> y */ "a" + " b" -> <<i>c</i>> [sign="-"] // z\n', {"a b>c": "-"}),
        ('n1 [label="big\\nfish"] n2 [label=eel] n1 -> n2 [label="-"]', {"big fish>eel": "-"}),
        ("subgraph s {a} subgraph s {b} -> c [sign=-1]", {"a>c": "-", "b>c": "-"}),
    ],
)
def test_dot(body, expected):
    assert clean(f"// a remark\ndigraph G {{ {body} }}") == expected


def test_dot_weights_direction_and_strictness():
    assert read("graph { a -- b [weight=-0.1] }").edges == (("a", "b", F(-1, 10)),)
    assert not read("graph { a -- b [weight=-0.1] }").directed
    labelled = 'digraph { a -> b [weight=2, label="-2"]; b -> c [weight=3, label=3] }'
    assert [w for *_, w in read(labelled).edges] == [-2, 3]
    assert clean("strict digraph { a -> b [sign=1]; a -> b [sign=-1] }") == {"a>b": "-"}


def test_dot_doubts_and_what_settles_them():
    coloured = "digraph { a -> b [color=red]; b -> c [color=green] }"
    with pytest.raises(InputError, match="no sign"):
        read(coloured)
    assert clean(coloured, signs="red=-,green=+") == {"a>b": "-", "b>c": "+"}
    assert "color" in read(coloured.replace("[", "[weight=2,")).warnings[0]
    dashed = "digraph { a -> b [arrowhead=dot, style=dashed]; b -> c }"
    assert "dashed=?" in read(dashed).warnings[0]
    assert clean(dashed, signs="dashed=?,dotted=?") == {"a>b": "-?", "b>c": "+"}
    torn = 'digraph { a -> b [arrowhead=tee, label="+"] }'
    assert "--sign-column" in read(torn).warnings[0]
    assert clean(torn, sign_column="arrowhead") == {"a>b": "-"}
    assert clean(torn, sign_column="label") == {"a>b": "+"}
    boxed = "digraph { a -> b [arrowhead=box]; b -> c }"
    with pytest.raises(InputError, match="'box'"):
        read(boxed)
    assert "dot=+" in read("digraph { a -> b [arrowhead=dot]; b -> c [arrowhead=tee] }").warnings[0]
    broken = "digraph { a -> b [weight=2, style=dashed]; b -> c [weight=3] }"
    assert "style" in read(broken).warnings[0]
    assert clean(broken, signs="dashed=-,solid=+") == {"a>b": "-", "b>c": "+"}
    assert clean(boxed, signs="box=-") == {"a>b": "-", "b>c": "+"}
    assert "dir=both" in read("digraph { a -> b [arrowhead=dot, arrowtail=normal] }").warnings[0]


TRIANGLE = {"a-b": "+", "a-c": "-", "b-c": "+"}


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("labels: a b c data: 0 1 0 0 0 -1 1 0 0", WEB),
        ("diagonal = absent\nlabels: a b c\ndata:\n1 0\n0 -1\n1 0", WEB),
        ("labels embedded\ndata:\na b c\nc 1 0 0\nb 0 0 -1\na 0 1 0", WEB),
        ("row labels: a b c\ncolumn labels: c b a\ndata:\n0 1 0\n-1 0 0\n0 0 1", WEB),
        ("format=lowerhalf\nlabels: a,b,c\ndata:\n0\n1 0\n-1 1 0", TRIANGLE),
        ("format=uh diagonal absent\nlabels: a,b,c\ndata:\n1 -1\n1", TRIANGLE),
        ("format=edgelist1\nlabels: a b c\ndata:\n1 2\n2 3 -1.5\n3 1", WEB),
        ('format=el1\nlabels embedded:\ndata:\n"a" b 2\nb,c,-1\nc a', WEB),
        (
            "nm=2 format=nodelist1\nlabels: a b c\nlevel labels: pos neg\ndata:\n1 2\n3 1\n!\n2 3",
            WEB,
        ),
        ("format=nodelist1b\nlabels: a b c\ndata:\n2 2 3\n0\n0", {"a>b": "+", "a>c": "+"}),
        (
            "nm=2 format=edgearray1 labels embedded matrix labels: trust distrust data:\n"
            "a b 1 0\nb c 0 1\nc a 1 0",
            WEB,
        ),
        (
            "format=blockmatrix\nlabels: a b c\ndata:\nrows all\ncols 1 to 3\nvalue = 1\n"
            "rows 1 3\ncols 1 3\nvalue -1\ndiagonal 0",
            TRIANGLE,
        ),
    ],
)
def test_dl_layouts(text, expected):
    assert clean("DL N = 3\n" + text) == expected


def test_dl_layers_that_their_names_do_not_settle():
    text = FILES["web.dl"].replace("allies enemies", "help hinder")
    with pytest.raises(InputError, match=r"'help', 'hinder'.*--sheet.*--signs"):
        read(text)
    assert clean(text, signs="help=+,hinder=-") == WEB
    assert clean(text, sheet="HINDER") == clean(text, sheet=2) == {"b>c": "+"}
    assert "enemies=-" in read(FILES["web.dl"], sheet="enemies").warnings[0]
    assert clean(FILES["web.dl"], signs="enemies=-") == {"b>c": "-"}


@pytest.mark.parametrize(
    "text",
    [
        "dl n=2 data:\n0 1\n2 0",
        "*Vertices 2\n*Matrix\n0 1\n2 0",
        "*Vertices 2\n*Arcs\n1 2 1\n2 1 2",
    ],
)
def test_the_users_words_for_the_values_of_one_layer(text):
    assert clean(text, signs="1=+,2=-") == {"1>2": "+", "2>1": "-"}


def test_dl_doubts():
    assert "two kinds" in read("dl nr=1 nc=2 data:\n1 -1").warnings[0]
    assert "N is 3" in read("dl n=3 format=edgelist1 labels embedded data:\na b -1").warnings[0]


def test_pajek_projects_and_relations():
    network = '*Network {}\n*Vertices 3\n1 "a"\n2 "b"\n3 "c"\n*Arcs\n{}\n'.format
    project = (
        network("one", "1 2 1\n3 1 1")
        + "*Vector v\n*Vertices 3\n1\n2\n3\n"
        + network("two", "2 3 1")
    )
    with pytest.raises(InputError, match=r"'one', 'two'.*--sheet"):
        read(project)
    assert clean(project, sheet="two") == {"b>c": "+"}
    assert clean(project, signs="one=+,two=-") == WEB
    assert clean(project.replace(" one", " x : GAMAPOS").replace(" two", " x : GAMANEG")) == WEB
    numbered = network("web", "1: 1 2 1\n2: 2 3 1\n1: 3 1 1")
    assert "read together" in read(numbered).warnings[0]
    assert clean(numbered, signs="1=+,2=-") == WEB


def test_a_pajek_matrix_follows_vertices_that_are_numbered_from_zero():
    text = '*Vertices 3\n0 "a"\n1 "b"\n2 "c"\n*Matrix\n0 1 0\n0 0 0\n0 0 0\n'
    assert clean(text) == {"a>b": "+"}
    assert clean(text + "*Arcs\n1 2 -1\n2 0 1") == WEB


def test_time_intervals_that_differ_are_a_warning():
    timed = '*Vertices 3\n1 "a [1]"\n*Arcs\n1 2 [1-2, 4]\n2 3 -1 [5-*]\n'
    assert signs(read(timed)) == {"a [1]>2": "+", "2>3": "-"}
    assert "line 4" in read(timed).warnings[0]
    assert clean(timed.replace("5-*", "1-2,4"))
    edges = '<edge source="a" target="b" start="1"/><edge source="b" target="b" start="2"/>'
    assert "merged" in read(gexf(edges)).warnings[0]


def gexf(edges, head="", nodes=""):
    nodes = f'<nodes><node id="a"/><node id="b"/>{nodes}</nodes>'
    return f'<gexf xmlns="g"><graph>{head}{nodes}<edges>{edges}</edges></graph></gexf>'


def graphml(body, keys=""):
    keys += '<key id="w" for="edge" attr.name="weight"><default>-1</default></key>'
    nodes = '<node id="a"/><node id="b"/>'
    return (
        f'<graphml xmlns="g">{keys}<graph edgedefault="undirected">{nodes}{body}</graph></graphml>'
    )


def test_a_nested_graph_has_its_own_direction():
    inner = '<graph edgedefault="directed"><node id="c"/><edge source="c" target="a"/></graph>'
    text = graphml(f'<node id="g">{inner}</node><edge source="g" target="b"/>')
    assert clean(text) == {"c>a": "-", "g>b": "-", "b>g": "-"}
    assert "'g'" in read(graphml(f'<node id="g">{inner}</node>')).warnings[0]
    assert "'7'" in read("graph [ node [ id 7 isGroup 1 ] node [ id 8 gid 7 ] ]").warnings[0]


@pytest.mark.parametrize(
    "stranger",
    ['<x:node xmlns:x="x" id="z"/>', '<node xmlns="x" id="z"/>', '<x:edge xmlns:x="x"/>'],
)
def test_an_element_of_another_namespace_is_no_node(stranger):
    edge = '<edge source="a" target="b"/>'
    assert read(graphml(f'{stranger}<data key="k"><node id="y"/></data>{edge}')).nodes == ("a", "b")
    assert read(gexf(edge, nodes=stranger)).nodes == ("a", "b")


@pytest.mark.parametrize(
    "data", [{"is_inhibition": ("false", "true")}, {"kind": ("same", "opposite")}, {"r": (2, -2)}]
)
def test_signs_beside_a_weight_are_found(data):
    ((name, values),) = data.items()
    edges = (
        f'edge [ source {k} target {k + 1} weight 2 {name} "{value}" ]'
        for k, value in enumerate(values)
    )
    nodes = "node [ id 0 ] node [ id 1 ] node [ id 2 ]"
    assert clean(f"graph [ directed 1 {nodes} {' '.join(edges)} ]") == {"0>1": "+", "1>2": "-"}


def test_of_very_many_attributes_those_that_matter_are_kept():
    keys = "".join(f'<key id="k{k}" for="edge"><default>7</default></key>' for k in range(300))
    edge = (
        '<edge source="a" target="b"><data key="w">2</data><data key="odd">inhibits</data></edge>'
    )
    assert read(graphml(edge, keys)).edges == (("a", "b", -2),)
    with pytest.raises(InputError, match="limit of 100 edge attributes"):
        read(graphml(edge, keys.replace(">7<", ">-7<")))
    assert read(graphml(edge, keys.replace(">7<", ">-7<")), weight_column="k5").edges[0][2] == -7


MANY = " ".join(f"n{k}" for k in range(2000))


@pytest.mark.parametrize(
    ("text", "complaint"),
    [
        (f"digraph {{ {{{MANY}}} -> {{{MANY}}} }}", "limit of 1,000,000"),
        ("digraph " + "{" * 200 + "}" * 200, "nested"),
        ("digraph { a -- b }", "cannot hold"),
        ("digraph { a } digraph { b }", "second graph"),
        ("dl n=2000 format=blockmatrix data:\nrows all\ncols all\nvalue 1", "limit of 1,000,000"),
        ("dl n=4000000 data:\n1", "1 entries"),
        ("dl n=2 format=edgelist1 data:\n1 3", "line 2"),
        ("dl n=2 data:\n0 NA 1 0", "--unsigned"),
        ("dl n=2 datafile=other.txt", "another file"),
        (graphml('<edge source="a" target="b"/>' * 2000).replace("-1", "x" * 10**5), "defaults"),
    ],
    ids=range(10),
)
def test_refusals(text, complaint):
    with pytest.raises(InputError, match=complaint):
        read(text)
