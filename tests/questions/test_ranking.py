"""`leaders(rank="energy")`, against closed forms and against `steer`."""

import json
from fractions import Fraction

import pytest

import signherd
from signherd import InputError, Network
from signherd.render.text import render

ARCS = [("V", "V", -1), ("P", "P", -2), ("V", "H", 1), ("H", "V", -1), ("H", "P", 1)]
HARE = Network.from_edges([*ARCS, ("P", "H", -1)])
STAR = Network.from_edges([("a", "b", 1), ("a", "c", -2)], directed=False)


def ranked(network, **options):
    result = signherd.leaders(network, **{"weightings": "given", "rank": "energy"} | options)
    assert signherd.verify(json.loads(json.dumps(result.to_dict()))).verdict == "valid"
    return result


def test_double_integrator():
    """Lifting b alone takes 3/T³. At T = 1 that leaves a at 3/2, and at T = 3 both must be held."""
    path = Network.from_edges([("a", "b", 1)])
    assert ranked(path, horizon=1).energies == {"a": pytest.approx(3, rel=1e-5), "b": None}
    assert ranked(path, horizon=3).energies["a"] == pytest.approx(1 / 3, rel=1e-5)
    assert ranked(path, horizon=3, targets=["b"]).energies["a"] == pytest.approx(1 / 9, rel=1e-5)


def test_steer_comes_close_from_above():
    result = ranked(HARE)
    assert list(result.energies) == ["V", "P", "H"]
    for leader, least in result.energies.items():
        spent = Fraction(signherd.steer(HARE, [leader], horizon=result.horizon).energy)
        assert least < spent < least * 1.01


def test_required_and_forbidden_nodes():
    result = ranked(HARE, require=["V"], forbid=["P"], horizon=2)
    both = Fraction(signherd.steer(HARE, ["V", "H"], horizon=2).energy)
    assert result.energies == {"H": pytest.approx(float(both), rel=2e-3)}


def test_the_figures_are_for_the_given_weights_in_every_mode():
    every = ranked(HARE, weightings="every")
    assert every.candidates["H"] is False
    assert every.energies == ranked(HARE).energies
    assert "Cannot herd at the given weights: a" in render(ranked(STAR, weightings="every"))


def test_extreme_weights():
    faint = ranked(Network.from_edges([(k, k + 1, "1e-50") for k in range(4)]), horizon=1)
    assert faint.energies["0"] > 10**400
    assert "too large and too finely tuned" in "\n".join(render(faint))
    stiff = Network.from_edges([(0, 1, 1), (1, 2, -1), (2, 2, -(10**9))])
    assert ranked(stiff).energies["0"] > 0


def test_limits_leave_no_figure():
    late = signherd.leaders(HARE, weightings="given", rank="energy", timeout=1e-6)
    assert set(late.energies.values()) == {None}
    assert "while ranking by energy" in late.reason
    path = Network.from_edges([(k, k + 1, 1) for k in range(300)])
    assert "up to 300 nodes" in ranked(path).reason


def test_forgeries():
    saved = ranked(HARE).to_dict()
    energies, proofs = saved["energies"], saved["energy_certificates"]
    costate, digits = proofs["V"]["costate"], proofs["V"]["digits"]

    def proof(**changes):
        return {"energy_certificates": proofs | {"V": proofs["V"] | changes}}

    changes = [
        {"energies": energies | {"V": energies["V"] * 0.9999}},
        {"energies": energies | {"V": energies["V"] * 1.001}},
        {"energies": energies | {"V": None}},
        {"energies": energies | {"nobody": None}},
        {"energies": None},
        {"energy_certificates": {}},
        {"horizon": "3"},
        {"horizon": "-2"},
        {"horizon": None},
        {"rank": None},
        proof(costate={v: str(Fraction(x) * Fraction(99999, 100000)) for v, x in costate.items()}),
        proof(costate=costate | {"nobody": "1"}),
        proof(costate=costate | {"H": "-1"}),
        proof(costate={}),
        proof(digits=digits - 1),
        proof(digits=digits + 2),
    ]
    assert [c for c in changes if signherd.verify(saved | c).verdict != "invalid"] == []


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"rank": "cost"}, "must be 'energy'"),
        ({"horizon": 1}, "only when ranking"),
        ({"rank": "energy", "horizon": 0}, "must be positive"),
        ({"rank": "energy", "minimum": True}, "single leaders"),
        ({"rank": "energy", "self_loops": "negative"}, "size of each self-loop"),
    ],
)
def test_bad_input(options, message):
    with pytest.raises(InputError, match=message):
        signherd.leaders(HARE, **options)
