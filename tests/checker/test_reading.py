"""Data that is not a certificate, or that is past a limit, is malformed: never verified, and never a crash."""

import io
import json
import runpy
import sys
from contextlib import nullcontext
from fractions import Fraction as F

import gmpy2
import pytest

from proofs_check import __main__, verify
from proofs_check.answers import exact
from proofs_check.answers.exact import TooLarge, Vector, combination
from proofs_check.answers.reading import nodes as reading
from proofs_check.answers.reading.functions import read_function
from proofs_check.answers.reading.nodes import Malformed, Node
from tests.checker.forge import function, minimum, modular, nearest, points, term
from tests.checker.test_answers import CONDITIONAL, FORGED, TRUE
from tests.checker.test_invariants import TRUE as RUNS
from tests.tampering import GONE, changed, places

POINT, RUN, SET, CALLABLE = (
    TRUE["Wolfe's example"],
    RUNS["Wolfe's example"],
    TRUE["the largest"],
    CONDITIONAL["a callable"],
)
CUT, ORACLE = TRUE["the capacity 0"], CONDITIONAL["an oracle"]
COVERAGE = minimum(function(1, term("coverage", [0], [1], covers=[[0]])), {(0,): 1}, [], 0)
SHAPES = [
    POINT,
    RUN,
    SET,
    CALLABLE,
    CUT,
    ORACLE,
    COVERAGE,
    *map(TRUE.get, ["two hulls", "the best bound", "a min-norm base"]),
]


@pytest.mark.parametrize("valid", SHAPES)
def test_every_key_is_needed_typed_and_alone(valid):
    for path, value in places(valid):
        for wrong in [0.5, {}, True if value is not False else 0, *[GONE] * isinstance(path[-1], str)]:
            if wrong is not value:
                assert verify(changed(valid, path, wrong)).status == "malformed", (path, wrong)
        if isinstance(value, dict):
            assert verify(changed(valid, (*path, "note"), "")).status == "malformed", path
    assert verify(valid | {"note": ""}).status == "malformed"


@pytest.mark.parametrize(
    ("valid", "path", "value"),
    [
        *[(POINT, ["version"], version) for version in (0, 4, "1", 1.0)],
        *[(POINT, ["x", 0], text) for text in ("1e999999999", "0.5", " 1", "1/0", "1/-2", "+1", "", "٣", "1\n", "1_0")],
        (POINT, ["x", 0], "9" * 250_001),
        (POINT, ["x", 0], "1/" + "9" * 250_001),
        (POINT, ["x"], ["0"]),
        (POINT, ["x"], "12"),
        (POINT, ["lower_bound"], "0"),
        (POINT, ["witnesses"], []),
        (POINT, ["weights"], ["1"]),
        (POINT, ["vertices"], []),
        (POINT | {"weights": []}, ["vertices"], []),
        (POINT, ["vertices", 0], -1),
        (POINT, ["vertices", 0], 2**63),
        (POINT, ["problem", "dimension"], 10**12),
        (POINT, ["problem", "points"], []),
        (POINT, ["problem", "points", 1], ["3"]),
        (POINT, ["problem", "target"], ["0"]),
        (TRUE["two hulls"], ["witnesses"], [["4"]]),
        (TRUE["two hulls"], ["witnesses", 0], ["4", "4"]),
        (TRUE["a min-norm base"], ["x"], ["0"]),
        (RUN, ["steps"], []),
        (RUN, ["steps", 0], RUN["steps"][2]),
        (RUN, ["steps", 2], RUN["steps"][0]),
        (RUN, ["epsilon"], "-1/2"),
        (SET, ["minimizer"], [0, 0]),
        (SET, ["minimizer"], [3]),
        (SET, ["minimizer"], [0, -1]),
        (SET, ["problem", "ground"], [0, 1, 1]),
        (SET, ["problem", "terms", 0, "elements"], [0, 1, 1]),
        (SET, ["problem", "terms", 0, "elements"], [0, 1, 3]),
        (SET, ["problem", "terms", 0, "family"], "table"),
        (SET, ["problem", "terms", 0, "numbers"], ["0"]),
        (SET, ["problem", "terms", 0, "covers"], []),
        (CUT, ["problem", "terms", 0, "heads"], [4]),
        (CUT, ["problem", "terms", 0, "tails"], []),
        (COVERAGE, ["problem", "terms", 0, "covers"], [[1]]),
        (COVERAGE, ["problem", "terms", 0, "covers"], []),
        *[(CALLABLE, ["problem", "sets", 2], mask) for mask in ("4", "-1", "0x2", "", "01")],
        (CALLABLE, ["problem", "values"], []),
        (ORACLE, ["problem", "directions", 0], ["6/2"]),
        (ORACLE, ["problem", "answers"], [["2"]]),
    ],
    ids=lambda value: str(value)[:12],
)
def test_a_malformed_field(valid, path, value):
    verdict = verify(changed(valid, path, value))
    assert (verdict.status, verdict.ok, verdict.exit_status) == ("malformed", False, 2)
    assert verdict.message.startswith("certificate")


def test_a_message_names_the_place():
    assert verify(changed(RUN, ["steps", 4, "alpha"], 1)).message == "certificate.steps[4].alpha must be a list"
    assert verify(changed(POINT, ["x"], [])).message == "certificate.x must be a list of length 2"
    assert verify(changed(SET, ["minimizer"], [7])).message.endswith("integers from 0 to 2")
    assert {verify(data).status for data in (None, [], "x", {}, 3)} == {"malformed"}


def test_long_numbers_are_read_under_the_strictest_limit_on_int():
    limit = sys.get_int_max_str_digits()
    sys.set_int_max_str_digits(640)
    try:
        assert Node("-1" + "0" * 4999 + "7/0003", "n").fraction() == F(-(10**5000) - 7, 3)
        assert Node("9" * 641, "n").fraction() == 10**641 - 1
    finally:
        sys.set_int_max_str_digits(limit)


def test_the_limits_on_digits_and_denominators(monkeypatch):
    primes = [f"1/{n}" for n in range(10**6, 10**6 + 3000)]
    assert Node(primes, "n").vector()[-1] == F(1, 10**6 + 2999)
    monkeypatch.setattr(reading, "SPARE_BITS", 0)
    assert Node(primes[:50] + ["0"] * 10**4, "n").vector()[49] == F(1, 10**6 + 49)
    assert len(Node(["1/" + "7" * 3000] + ["0"] * 10**4, "n").vector()) == 10**4 + 1
    for texts in (primes, ["1/" + "7" * 3000] + ["1"] * 10**4):
        with pytest.raises(Malformed, match="common denominator"):
            Node(texts, "n").vector()
    monkeypatch.setattr(reading, "MAX_DIGITS", 5)
    assert Node(["-99999/99998"], "n").vector() == (F(-99999, 99998),)
    with pytest.raises(Malformed, match="common denominator"):
        Node(["1/99999", "1/99998"], "n").vector()


def test_all_lists_share_the_spare_room():
    """Each list is 3 + 999 + 1002 characters, and 1001 numbers of 3319 bits: 1,318,319 bits beyond its own room."""
    row = ["111", *["1"] * 999, "1/1" + "0" * 999]
    for spare, last in ((2 * 1_318_319, None), (2 * 1_318_319 - 1, Malformed)):
        first, short, second = Node({"rows": [row, ["1"], row]}, "n", spare_bits=[spare])["rows"].items()
        assert first.vector() and short.vector() and Node(row, "n").vector()
        with pytest.raises(last) if last else nullcontext():
            second.vector()


def test_the_stated_limits():
    assert (reading.MAX_BYTES, reading.SPARE_BITS) == (1024**3, 8 * 1024**3)
    assert Node("1" + "0" * 249_999, "n").fraction() == 10**249_999
    assert [Node(name, "n").name() for name in (2**63 - 1, [2**63 - 1])] == [2**63 - 1, (2**63 - 1,)]
    assert verify(changed(SET, ["vertices", 0, 0], 2**63)).status == "malformed"
    assert Node([1, "1"], "n").labels() == 2


HUGE = 10**200


@pytest.mark.parametrize(
    "large",
    [
        nearest(points(*[[F(1, 10**9 + i)] for i in range(40)]), dict.fromkeys(range(40), "1/40"), [0], 0),
        nearest(points([1] * 40, target=[F(1, HUGE)] + [0] * 39), {0: 1}, [1] * 40, 0),
        nearest(points(*[[1]] * 40, target=[HUGE]), dict.fromkeys(range(40), "1/40"), [0], 0),
        nearest(points([1] * 40), {0: HUGE}, [1] * 40, 0),
        minimum(modular(*[1] * 40), {tuple(range(40)): HUGE}, [], 0),
        minimum(function(40, term("modular", range(40), [1] * 41, HUGE)), {tuple(range(40)): 1}, [], 0),
        minimum(function(40, term("modular", range(40), [1] * 41, F(1, HUGE))), {tuple(range(40)): 1}, [], 0),
        minimum(function(40, term("concave", [0], [0, -HUGE])), {tuple(range(40)): 1}, [], 0),
        nearest(points([1] * 40), {0: -HUGE}, [1] * 40, 0) | {"vertices": [0, 0], "weights": [str(-HUGE), "1"]},
    ],
)
def test_a_short_file_cannot_ask_for_much_memory(monkeypatch, large):
    assert verify(large).status == "refuted"
    monkeypatch.setattr(exact, "MAX_BITS", 20_000)
    assert verify(large).status == "malformed"


@pytest.mark.parametrize(
    "terms",
    [
        [term("modular", [0], [0, 1]), term("modular", [0], [0, HUGE])],
        [term("modular", [0], [0, 1]), term("modular", [0], [0, 1], -HUGE)],
        [term("modular", [0], [0, 10**100], 10**100)],
        [term("modular", [], [0], F(1, 10**100))] * 40,
    ],
)
def test_a_sum_is_refused_before_it_is_evaluated(monkeypatch, terms):
    monkeypatch.setattr(exact, "MAX_BITS", 20_000)
    with pytest.raises(TooLarge):
        read_function(Node(function(40, *terms), "f"))


def test_the_limit_on_memory():
    exact.make_room(2**32)
    with pytest.raises(TooLarge, match="512 MiB"):
        exact.make_room(2**32 + 1)


def test_vectors():
    assert {type(n) for n in Vector((1, 2)).using(gmpy2.mpz).numerators} == {gmpy2.mpz}
    v = Vector.of([0.5, F(1, 3), 2])
    assert (v.numerators, v.denominator, v[1:], repr(v)) == ((3, 2, 12), 6, (F(1, 3), 2), "(1/2, 1/3, 2)")
    assert v == Vector((6, 4, 24), 12) != Vector((6, 4), 12) != Vector((3, 2, 12), 6) != Vector((3, 2, 13), 6)
    assert hash(v) == hash(tuple(v)) and v != Vector((6, 4, 25), 12)
    assert Vector.of(F(1, n) for n in range(1, 21)).denominator == 232792560
    for mismatch in (
        lambda: v - v[1:],
        lambda: combination(Vector((1,)), [v, v]),
        lambda: combination(Vector((1,)), [v, Vector((1, 1, 1))]),
        lambda: combination(Vector((1, 1)), [v, v[1:]]),
    ):
        with pytest.raises(ValueError, match="zip"):
            mismatch()


@pytest.mark.parametrize(
    ("content", "status", "words"),
    [
        (json.dumps(POINT), 0, "verified: x is"),
        (json.dumps(FORGED["a nearer point"][0]), 1, "refuted: optimality"),
        (json.dumps(POINT)[:-1], 2, "not valid JSON"),
        (json.dumps(POINT)[:-1] + ', "version": 1}', 2, "repeats a key"),
        ("[" * 100_000, 2, "not valid JSON"),
        ("9" * 100_000, 2, "not valid JSON"),
        (None, 2, "cannot read"),
    ],
    ids=lambda value: str(value)[:12],
)
def test_the_standalone_command(tmp_path, capsys, content, status, words):
    if content:
        (tmp_path / "c.json").write_text(content)
    assert __main__.main([str(tmp_path / "c.json")]) == status
    assert words in capsys.readouterr()[status == 2]


def test_standard_input_json_output_and_the_limit_on_size(monkeypatch, capsys):
    data = json.dumps(POINT).encode()
    for limit, status in ((len(data), "verified"), (len(data) - 1, "malformed")):
        for module in (reading, __main__):
            monkeypatch.setattr(module, "MAX_BYTES", limit)
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(data)))
        __main__.main(["-", "--json"])
        verdict = json.loads(capsys.readouterr().out)
        assert verdict["status"] == status and ("larger than the limit" in verdict["message"]) == (
            status == "malformed"
        )


def test_the_command_exits_with_the_verdict_on_any_terminal(monkeypatch):
    monkeypatch.setattr(sys, "argv", ["proofs_check", "-"])
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(json.dumps(FORGED["a nearer point"][0]).encode())))
    monkeypatch.setattr(sys, "stdout", io.TextIOWrapper(io.BytesIO(), "ascii"))
    monkeypatch.delitem(sys.modules, "proofs_check.__main__")
    with pytest.raises(SystemExit, match="1"):
        runpy.run_module("proofs_check", run_name="__main__")
