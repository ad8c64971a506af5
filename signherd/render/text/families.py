"""Answers about whole families: `refute` and `census`."""

from __future__ import annotations

from collections.abc import Iterator

from signherd.model.network import Network
from signherd.model.result import Json
from signherd.render.spelling import brief
from signherd.render.text import frame
from signherd.render.text.words import MOST_ROWS, count, labelled, left_out, listed, table

_VERDICTS = ("always", "depends", "never", "unknown")
_UNDECIDED_SHOWN = 5


def refute(document: Json, network: Network | None) -> Iterator[str]:
    premises = " and ".join(document["premises"])
    yield f"Claim: {f'if {premises}, then ' if premises else ''}{document['conclusion']}"
    yield _family(document)
    yield ""
    if network is None:
        yield frame.verdict(document, "No network that was examined breaks the claim.")
        yield from _coverage(document)
    else:
        yield from _breaker(document, network)
    yield from _undecided(document, sum(row["undecided"] for row in document["covered"].values()))
    if network is not None:
        yield from frame.evidence(document)
        if document.get("unchecked"):
            yield f"Not replayed by the verifier: {listed(document['unchecked'])}"
    else:
        rests = f"{count(document['on_solver'], 'case')} rested on Z3's unsat alone"
        yield from ["", f"Evidence: this summary holds no certificate; {rests}."]


def _family(document: Json) -> str:
    limit, led = count(document["max_nodes"], "node"), count(document["leader_count"], "leader")
    return f"Family: {document['family']} of up to {limit}, with {led}"


def _breaker(document: Json, network: Network) -> Iterator[str]:
    size = count(len(network.nodes), "node")
    least = "none with fewer does" if document["smallest"] else "a smaller one may exist"
    yield frame.verdict(document, f"A network of {size} breaks the claim, and {least}.")
    if document.get("shrunk_from"):
        yield f"It was shrunk from a sample of {count(document['shrunk_from'], 'node')}."
    yield from ["", frame.described(network), labelled("Leader", document["leaders"])]
    yield from _edges(network)
    yield ""
    yield from (f"{name}: {why}" for name, why in document["explanations"].items())
    if document.get("output"):
        yield f"Saved as {document['output']}"


def _edges(network: Network) -> Iterator[str]:
    rows = [[network.edge_name(k), brief(w)] for k, (_, _, w) in enumerate(network.links)]
    if rows:
        yield from table(["edge", "weight"], rows[:MOST_ROWS])
    yield from left_out(len(rows), "edge")


def _coverage(document: Json) -> Iterator[str]:
    keys = ("examined", "matched", "undecided")
    rows = [
        [size, *(f"{row[key]:,}" for key in keys), "all" if row["exhaustive"] else "some"]
        for size, row in document["covered"].items()
    ]
    if rows:
        yield ""
        yield from table(["nodes", "examined", "met the premises", "undecided", "covers"], rows, 0)
    if size := document.get("exhaustive_to"):
        yield from ["", f"The claim holds for the whole family up to {count(size, 'node')}."]


def _undecided(document: Json, total: int) -> Iterator[str]:
    if cases := document["undecided"][:_UNDECIDED_SHOWN]:
        yield from ["", f"Undecided: {count(total, 'network')}"]
    for case in cases:
        network = Network.from_dict(case["network"])
        signs = ("+" if w > 0 else "-" for _, _, w in network.links)
        edges = ", ".join(f"{network.edge_name(k)} ({s})" for k, s in enumerate(signs))
        yield f"  {labelled('leader', case['leaders'])}; {edges}; {case['reason']}"
    if total > len(cases) > 0:
        yield f"  ... and {total - len(cases):,} more"


def census(document: Json, _: None) -> Iterator[str]:
    counts = document["counts"]
    total = {verdict: sum(row[verdict] for row in counts.values()) for verdict in _VERDICTS}
    yield from [_family(document), ""]
    done = f"All {count(sum(total.values()), 'network')} are classified."
    yield frame.verdict(document, frame.as_sentence(document.get("reason", done)))
    rows = []
    for size, row in counts.items():
        numbers = [sum(row.values()), *(row[v] for v in _VERDICTS), document["checked"][size]]
        rows.append([size, *(f"{number:,}" for number in numbers)])
    if rows:
        yield ""
        yield from table(["nodes", "networks", *_VERDICTS, "checked"], rows, 0)
        yield from _failures(document.get("depends", {}))
        yield from _conditions(document)
    yield from _undecided(document, total["unknown"])
    yield ""
    if document.get("output"):
        resumed = f" ({document['resumed']:,} were already there)" if document["resumed"] else ""
        yield f"Records: {document['output']}{resumed}"
    yield "Evidence: 'checked' counts the certificates that the verifier accepted."
    if on_solver := sum(total.values()) - total["unknown"] - sum(document["checked"].values()):
        yield f"The other {count(on_solver, 'verdict')} rest on Z3's unsat alone."


def _failures(by_size: Json) -> Iterator[str]:
    rows = [
        [size, *(f"{row[kind]:,}" for kind in ("coincidence", "open-set", "unknown"))]
        for size, row in by_size.items()
        if any(row.values())
    ]
    if rows:
        yield from ["", "How the networks that depend on their weights fail:"]
        yield from table(["nodes", "only by coincidence", "on an open set", "unknown"], rows, 0)


def _conditions(document: Json) -> Iterator[str]:
    held: dict[str, list[int]] = {}
    for by_name in document["conditions"].values():
        for name, row in by_name.items():
            before = held.get(name, [0] * len(_VERDICTS))
            held[name] = [n + row.get(v, 0) for n, v in zip(before, _VERDICTS, strict=True)]
    if held:
        yield from ["", "Networks of all these sizes on which each condition of the paper holds:"]
        rows = [[name, *(f"{n:,}" for n in row)] for name, row in held.items()]
        yield from table(["condition", *_VERDICTS], rows)
