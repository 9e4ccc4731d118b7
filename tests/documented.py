"""A program that uses what the manual documents: fields, methods, and the keys of `--json`. A release only adds to it.

`python tests/documented.py` prints what it sees. What it saw under each release is frozen in tests/releases.
"""

import contextlib
import io
import json
import tempfile
from fractions import Fraction
from pathlib import Path

import exactwolfe as ew
import proofs_check
from exactwolfe import cli, families
from exactwolfe.crosscheck.textbook import float_wolfe

WOLFE = [(0, 2), (3, 0), (-2, 1)]
NETWORK = [("s", "a", 3), ("a", "b", 1), ("b", "t", 2), ("s", "b", 0.5)]

RESULT = "lower_bound outcome optimal status "
SOLUTION = RESULT + "x squared_distance weights assumptions ray_weights witnesses"
MINIMUM = RESULT + "value minimizer method which assumptions iteration_bound"
VERDICT = "ok outcome faults notes error passing_rtol passing_atol dtype rtol atol scale rounding tolerance rounded "
POINT = "x squared_error relative_error excess gap squared_infeasibility false_claim "
COMPARISON = "rule statement left relation right step holds"


def raised(call):
    try:
        call()
    except (ew.InputError, proofs_check.InvariantViolation) as error:
        return error
    raise AssertionError("nothing was raised")


def objects():
    """Each documented kind of object: its name, one of them, and its documented fields."""
    run = ew.wolfe(WOLFE, rule="linopt", epsilon=0, start=0, arithmetic="gmp", check=True, as_printed=False)
    yield "Solution", ew.min_norm_point(points=WOLFE, target=(1, 0), rays=[(1, 1)]), SOLUTION
    yield "Solution of two hulls", ew.hull_distance(a=WOLFE, b=[(4, 4)]), SOLUTION
    yield "Solution cut short", ew.min_norm_point(WOLFE, max_iterations=1), SOLUTION
    yield "Weights", ew.min_norm_weights(gram=[(1, 0), (0, 4)], linear=(1, 0)), RESULT + "weights value"
    yield "Fit", ew.nnls(A=[(1, 0), (1, 0), (0, 1)], b=[2, 1, -1]), RESULT + "x squared_residual"
    yield "Run", run, "major_cycles minor_cycles rule epsilon"
    yield "Step", run.steps[4], "kind corral weights x squared_norm alpha theta"
    yield "Check", run.report.checks["good_cycle_drop"], "count status ratio"
    yield "Comparison", run.report.checks["good_cycle_drop"].tightest, COMPARISON
    yield "Verdict", proofs_check.verify(run.certificate()), "status ok shown assumptions failures rules"
    as_printed = raised(lambda: ew.wolfe([(-2, 0), (-1, 1), (-1, 0)], start=0, as_printed=True))
    yield "InvariantViolation", as_printed, "invariant step"

    f = families.cut(arcs=NETWORK, source="s", sink="t") + 2 * families.modular(weights={"a": -1, "c": -1}, constant=1)
    yield "Minimum", ew.minimize_submodular(f, which="smallest"), MINIMUM
    yield "Minimum by the paper", ew.minimize_submodular(families.iwata(4), method="paper"), MINIMUM + " iterations"
    yield "Partition", ew.principal_partition(f), "base levels blocks status assumptions"
    yield "BasePolytope", ew.BasePolytope(f=f, ground=None, integer_valued=False), "ground dimension largest_gain"
    tested = ew.check_submodular(lambda s: len(s) ** 2, ground="ab", samples=10, seed=0)
    yield "check_submodular", tested, "ok exhaustive"
    yield "violation", tested.violation, "smaller larger element smaller_gain larger_gain"
    refused = raised(lambda: ew.minimize_submodular(lambda s: len(s) ** 2, "ab"))
    yield "NotSubmodular", refused.violation, "smaller_gain larger_gain"

    point = ew.cross_check(WOLFE, x=[0.125, 0.5], weights=[0, 0.5, 0.5])
    yield "a point's verdict", point, VERDICT + POINT + "squared_weights_error negative_weight weight_sum"
    yield "its exact result", point.exact, "squared_distance"
    shapes = ew.cross_check_distance(WOLFE, [(4, 4)], distance=3.5, witnesses=[(1.5, 1.0), (4.0, 4.0)])
    yield "a distance's verdict", shapes, VERDICT + "distance true_distance witnesses outside false_claim"
    yield "a Gram verdict", ew.cross_check_gram([(1, 0), (0, 4)], [0.75, 0.25]), VERDICT + "weights value excess"
    yield "an NNLS verdict", ew.cross_check_nnls([(1,), (1,)], [2, 1], [1.25]), VERDICT + "x squared_residual"
    cut = ew.cross_check_minimizer(families.cut(NETWORK, "s", "t"), minimizer={"a", "b"}, value=2.0)
    yield "a minimum's verdict", cut, VERDICT + "minimizer excess value value_error"

    import numpy

    log = float_wolfe(numpy.array(WOLFE, float))["steps"]
    yield "Audit", ew.audit_run(points=WOLFE, log=log, rtol=1e-9), "ok failures divergence stopped"
    broken = ew.audit_run([(0, 2), (3, 0), (-2, -1)], log)
    yield "an audit's failure", broken.failures[0], "step rule"
    yield "an audit's divergence", broken.divergence, "step"


def objects_since_0_3():
    triangles = [(0, 0), (4, 0), (0, 4)], [(1, 2), (5, 2), (5, 5)]
    yield "Penetration", ew.penetration(*triangles), RESULT + "squared_depth direction witnesses weights"
    overlap = ew.cross_check_distance(*triangles, -0.5, normal=(1.0, 1.0), intersects=True, signed=True)
    yield "a depth's verdict", overlap, "ok outcome faults unjudged distance normal intersects"
    yield "its penetration", overlap.penetration, "squared_depth"

    f = families.modular([-1, 1]) + families.cut([(0, 1, 3)], "s", "t", nodes=[0, 1, "s", "t"])
    claims = ew.cross_check_minimizer(f, {1}, base=[0.0, 0.0], lower_bound=0.0)
    yield "a base's verdict", claims, "outcome faults unjudged excess cause bounds"

    audit = ew.audit_iterates(WOLFE, [[0.0, 2.0], [12 / 13, 18 / 13], [3 / 26, 15 / 26]])
    yield "Audit of iterates", audit, "outcome ok failures later_failures stopped counts untested dtype rtol epsilon"


def methods():
    base = ew.BasePolytope(families.iwata(3))
    yield "greedy_vertex", base.greedy_vertex(ordering=[3, 1, 2])
    yield "lovasz_extension", base.lovasz_extension(point=[1, 2, 0.5])
    yield "minimize", base.minimize(direction=[1, 2, 0])
    yield "a family's value", (families.concave([0, 2, 3], ground="ab") + families.coverage({"a": [1]}, {1: 5}))({"a"})
    yield "a table's value", families.table([0, 2, 3, 4], ground="ab")({"b"})
    yield "certificate", ew.min_norm_point(WOLFE).certificate()


def commands():
    """The keys that each command's JSON has, at its top."""
    files = {"p": "0,2\n3,0\n-2,1\n", "g": "1,0\n0,4\n", "b": "1\n2\n", "a": '{"x": [0.1, 0.5]}'}
    files |= {"n": "p max 3 2\nn 1 s\nn 3 t\na 1 2 3\na 2 3 1\n"}
    lines = ["solve p --certificate c", "solve p --to g", "weights g", "nnls g b", "trace p", "verify c", "minimize n"]
    lines += ["minimize n --method paper", "minimize n --partition", "cross-check p --answer a"]
    lines += ["solve p --to p --depth"]
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        for name, text in files.items():
            Path(name).write_text(text)
        for line in lines:
            with contextlib.redirect_stdout(io.StringIO()) as out, contextlib.suppress(SystemExit):
                cli.main([*line.split(), "--json"])
            yield line, sorted(json.loads(out.getvalue()))


def plain(value):
    """The same as JSON data."""
    if isinstance(value, Fraction):
        return str(value)
    if isinstance(value, dict):
        return {str(key): plain(entry) for key, entry in value.items()}
    if isinstance(value, set | frozenset):
        return sorted(map(plain, value))
    if value is None or isinstance(value, int | str):
        return value
    return list(map(plain, value))


def seen():
    every = [*objects(), *objects_since_0_3()]
    fields = {name: {field: plain(getattr(it, field)) for field in names.split()} for name, it, names in every}
    return {"fields": fields, "methods": plain(dict(methods())), "commands": dict(commands())}


if __name__ == "__main__":
    print(json.dumps(seen(), ensure_ascii=False, indent=1))
