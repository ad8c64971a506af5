"""Time and peak memory of reading one network, or with --growth how time grows with a file."""

import argparse
import io
import resource
import sys
import time
from collections.abc import Callable

import signherd

SMALL, FACTOR = 4000, 4
WORST_RATIO = 9
"""Linear reading gives a ratio near 4, and quadratic reading one near 16."""


def each(pattern: str, n: int) -> str:
    """The pattern n times, with @ as a counter and ` as the next number."""
    return "".join(pattern.replace("@", str(k)).replace("`", str(k + 1)) for k in range(1, n + 1))


def graphml(n: int, key: str, data: str) -> str:
    keys = '<key id="w" for="edge" attr.name="weight"><default>-1</default></key>' + each(key, n)
    edges = each(f'<edge source="@" target="`">{data}</edge>', n)
    nodes = each('<node id="@"/>', n + 1)
    return f"<graphml>{keys}<graph>{nodes}{edges}</graph></graphml>"


def gexf(n: int) -> str:
    keys = each('<attribute id="k@"><default>7</default></attribute>', n)
    nodes = each('<node id="@"/>', n + 1)
    edges = each('<edge source="@" target="`" weight="-1"><attvalue for="k@" value="1"/></edge>', n)
    return f'<gexf><graph><attributes class="edge">{keys}</attributes>{nodes}{edges}</graph></gexf>'


def sbml(n: int) -> str:
    species = each('<qualitativeSpecies id="s@"/>', n + 1)
    transitions = each(
        '<transition><listOfOutputs><output qualitativeSpecies="s`"/></listOfOutputs>'
        '<listOfFunctionTerms><functionTerm resultLevel="1"><math><apply><eq/><ci>s@</ci>'
        "<cn>0</cn></apply></math></functionTerm></listOfFunctionTerms></transition>",
        n,
    )
    return (
        f"<sbml><model><listOfQualitativeSpecies>{species}</listOfQualitativeSpecies>"
        f"<listOfTransitions>{transitions}</listOfTransitions></model></sbml>"
    )


def dia(n: int) -> str:
    line = (
        '<object type="Standard - Line" id="L@"><attribute name="end_arrow"><enum val="8"/>'
        '</attribute><connections><connection handle="0" to="@"/><connection handle="1" to="`"/>'
        "</connections></object>"
    )
    shapes = each('<object type="Flowchart - Box" id="@"/>', n + 1)
    return f"<diagram>{shapes}{each(line, n)}</diagram>"


FILES: dict[str, Callable[[int], str]] = {
    "GraphML, a key for each edge": lambda n: graphml(
        n, '<key id="k@"/>', '<data key="k@">1</data>'
    ),
    "GraphML, many defaults": lambda n: graphml(n, '<key id="k@"><default>7</default></key>', ""),
    "GraphML, many negative keys": lambda n: graphml(n, "", '<data key="k@">-1</data>'),
    "GraphML, a long default": lambda n: graphml(n, "", "").replace("-1", "x" * 50 * n),
    "GraphML, many namespaces": lambda n: graphml(n, "", '<p@:x xmlns:p@="u"/>'),
    "GEXF, keys and defaults": gexf,
    "GML, a key for each edge": lambda n: (
        f"graph [ {each('node [ id @ ] ', n + 1)}"
        f"{each('edge [ source @ target ` weight -1 k@ 1 ] ', n)}]"
    ),
    "Pajek, a key for each edge": lambda n: (
        f"*Vertices {n + 1}\n*Arcs\n" + each("@ ` -1 key@ 1\n", n)
    ),
    "Pajek, many relations": lambda n: f"*Vertices {n + 1}\n" + each('*Arcs :@ "r@"\n@ `\n', n),
    "Pajek, many networks": lambda n: each("*Network n@\n*Vertices 1000000\n", n),
    "DOT, a key for each edge": lambda n: "digraph {" + each("@ -> ` [sign=-1, k@=1] ", n) + "}",
    "DOT, many defaults": lambda n: "digraph {" + each("edge [k@=1] @ -> ` ", n) + "}",
    "DOT, a product of subgraphs": lambda n: (
        f"digraph {{ {{{each('a@ ', n)}}} -> {{{each('b@ ', n)}}} }}"
    ),
    "DOT, a subgraph opened again": lambda n: "digraph {" + each("subgraph s {a@} -> {} ", n) + "}",
    "DL, many layers": lambda n: f"dl n=2 nm={n} format=edgelist1 data:\n" + each("1 2\n!\n", n),
    "DL, many labels": lambda n: "dl format=edgelist1 labels embedded data:\n" + each("a@ a`\n", n),
    "Dia": dia,
    "QPress arrows": lambda n: each("a@ *-> a`\n", n),
    "Mental Modeler": lambda n: (
        '{"concepts": ['
        + each('{"id": @, "name": "a", "relationships": [{"id": `, "influence": -1}]},', n)
        + '{"id": 0}]}'
    ),
    "Loopy": lambda n: (
        "[[" + each('[@,0,0,0,"a@",0],', n) + "[0]],[" + each("[@,`,0,1],", n) + "[]]]"
    ),
    "Vensim, a chain": lambda n: each("a@ = 2 * a` ~~|\n", n),
    "Vensim, a long product": lambda n: each("a@ = 1 ~~|\n", n) + f"y = 1{each('*a@', n)} ~~|",
    "BoolNet": lambda n: each("a@, !a` & b\n", n),
    "AEON": lambda n: each("a` -| a@\n$a@: !a`\n", n),
    "SBML-qual": sbml,
    "Octave": lambda n: each("# name: a@\n# type: scalar\n1\n", n),
}


def seconds(text: str) -> tuple[float, str]:
    start = time.process_time()
    try:
        signherd.read(io.BytesIO(text.encode()))
    except signherd.InputError:
        return time.process_time() - start, "refused"
    return time.process_time() - start, "read"


def growth() -> bool:
    linear = True
    for name, make in FILES.items():
        seconds(make(3))
        text = make(SMALL * FACTOR)
        (small, _), (large, outcome) = seconds(make(SMALL)), seconds(text)
        # Very short times are mostly noise.
        linear &= large < WORST_RATIO * max(small, 0.02)
        print(
            f"{name:30} {len(text) / 1e6:4.1f} MB {large:5.2f} s  ×{large / small:<4.1f} {outcome}"
        )
    return linear


def peak_megabytes() -> float:
    # macOS counts in bytes, and Linux in kilobytes.
    unit = 1 if sys.platform == "darwin" else 1024
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * unit / 1e6


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    choice = parser.add_mutually_exclusive_group(required=True)
    choice.add_argument("file", nargs="?")
    choice.add_argument("--growth", action="store_true")
    path = parser.parse_args().file
    if path is None:
        linear = growth()
        print(f"{peak_megabytes():.0f} MB at peak")
        sys.exit(0 if linear else "some format's time grows faster than its file")
    wall, cpu = time.perf_counter(), time.process_time()
    network = signherd.read(path)
    wall, cpu = time.perf_counter() - wall, time.process_time() - cpu
    print(f"{network!r}: {wall:.1f} s, {cpu:.1f} s of CPU, {peak_megabytes():.0f} MB at peak")


if __name__ == "__main__":
    main()
