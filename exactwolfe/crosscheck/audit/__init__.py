"""Judge a logged run of Wolfe's algorithm by the paper's invariants. See docs/auditing.md."""

import os
from collections.abc import Iterable, Mapping
from dataclasses import replace
from fractions import Fraction
from typing import Any, Protocol

from exactwolfe.core.errors import InputError
from exactwolfe.core.numbers.containers import as_array, is_array
from exactwolfe.core.numbers.tables import as_row, row_of
from exactwolfe.core.plain import plain_hull
from exactwolfe.crosscheck.audit.iterates import follow_iterates
from exactwolfe.crosscheck.audit.log import Log, read_log
from exactwolfe.crosscheck.audit.polytopes import AuditedPolytope, Bases, ListedPoints, UsersOracle
from exactwolfe.crosscheck.audit.report import Audit, Ledger
from exactwolfe.crosscheck.audit.steps import StepAuditor
from exactwolfe.crosscheck.audit.stopping import AtAMinimizer, AtTheNearestPoint, StoppingRule
from exactwolfe.crosscheck.judging.number_types import FLOAT64, RTOL, NumberType, number_type, type_of
from exactwolfe.crosscheck.judging.tolerance import Tolerance, as_rtol
from exactwolfe.submodular.base import BasePolytope
from exactwolfe.submodular.functions.function import SetFunction
from proofs_check.live import logs
from proofs_check.live import points as door

_NEED_STEPS = ("new_vertex_survives", "good_cycle_window", "good_cycle_drop", "segment_drop")
_NEED_STEPS_ON_BASES = ("robust_fujishige", "level_set_gap", "vertex_bound")


def audit_run(points: Any, log: Any, rtol: Any = None, *, target: Any = None, dtype: Any = None) -> Audit:
    """Test the paper's invariants on another implementation's steps, and its decisions against exact ones.

    Args:
        points: What it ran on: one point a row, a `BasePolytope`, a built-in set function, or your own `Polytope`.
        log: A file of JSON Lines, or a list of their objects: an optional header, and then the steps.
        rtol: How far a step may misplace x beyond rounding, for the length of the vertices in play. The default is
            1e-9, or 1e-4 for a float32 run on anything but listed points.
        target: The point that it measured from. The default is the origin.
        dtype: The type that it computed in. The default is that in the log's header, or float64. A header cannot
            loosen a type that you state.

    Returns:
        An `Audit`, which is true if the run stopped and broke no invariant.

    Raises:
        InputError: An argument cannot be used, or the log is not one of this polytope. `NotSubmodular` is a kind of it.

    >>> start = {"kind": "start", "corral": [0], "weights": [1.0]}
    >>> print(audit_run([(2, 0), (0, 2)], [start, {"kind": "stop"}]).divergence)
    at step 1 the run stops, but exact arithmetic adds row 1, whose Δ is 4
    """
    if rtol is None and not callable(points) and not hasattr(points, "dimension"):
        rtol = RTOL  # for listed points in any type, as in `cross_check`
    read = _within(read_log(log, FLOAT64 if dtype is None else number_type(dtype)), dtype)
    return _audit(points, target, read, None if rtol is None else as_rtol(rtol))


def audit_iterates(
    points_or_polytope: Any, iterates: Any, rtol: Any = None, *, target: Any = None, dtype: Any = None, epsilon: Any = 0
) -> Audit:
    """Test those of the paper's invariants that show in x alone, on another implementation's run.

    Args:
        points_or_polytope: What it ran on, as for `audit_run`.
        iterates: x less the target at each call of the oracle, from the first vertex to the x at which the run stopped.
            A sequence of vectors, or a file with one JSON list a line. The oracle must minimize xᵀq.
        rtol: As for `audit_run`. The default is 1e-9, or 1e-4 for float32.
        target: As for `audit_run`.
        dtype: The type that it computed in. The default is that of the iterates, or float64 for a file.
        epsilon: The run may stop once Δ(x) ≤ ε². With 0 it must end at the nearest point, or, on a base polytope,
            once it has found a minimizer.

    Returns:
        An `Audit`. Its steps are the places of the iterates, and `untested` names the invariants that need full steps.

    Raises:
        InputError: An argument cannot be used.

    >>> audit_iterates([(2, 0), (0, 2)], [(2, 0), (1.9, 0.1), (1, 1)]).failures[0].rule
    'every_cycle_drop'
    """
    own_type = FLOAT64
    if isinstance(iterates, Iterable) and not isinstance(iterates, str | os.PathLike | Mapping):
        iterates = list(as_array(iterates, "iterates") if is_array(iterates) else iterates)
        own_type = max(FLOAT64, type_of(*iterates), key=lambda candidate: candidate.unit)
        if len(iterates) > 1 and not isinstance(iterates[0], tuple) and all(x is iterates[0] for x in iterates):
            raise InputError("all the iterates are one object, which holds only the last x; log a copy each time")
    asked = Tolerance.of_arguments(rtol, atol=0, dtype=dtype, own=own_type)
    log = read_log(iterates, asked.dtype, epsilon, name="iterates")
    if log.has_steps:
        raise InputError(f"{log.entries[0].place}: this is a step, not an iterate; pass full steps to audit_run")
    return _audit(points_or_polytope, target, _within(log, dtype), asked.rtol)


def _within(log: Log, dtype: Any) -> Log:
    """The log, held to the type that the user stated if its header names a coarser one."""
    if dtype is None or log.dtype.unit <= number_type(dtype).unit:
        return log
    return replace(log, dtype=number_type(dtype))


class Auditable(Protocol):
    def audited(self) -> tuple[Any, Any]:
        """The polytope that a solver of this instance runs on, and its target, as `audit_run` takes them."""


def audit_logs(instance: Auditable, given: Mapping[str, Any], asked: Tolerance, finished: bool = True) -> Audit:
    """The `auditor` of a problem: of the audits of the logs `given` by name, the one with the worst outcome.

    `finished` says whether the solver claims success, which a list of iterates does not show.
    """
    polytope, target = instance.audited()
    asked = asked._replace(dtype=FLOAT64) if asked.dtype.integral else asked  # weights are floats even then
    audits = []
    for name, source in given.items():
        log = read_log(source, asked.dtype, name=name)
        log = replace(log, dtype=asked.for_answer(log.dtype).dtype)
        audits.append(_audit(polytope, target, log, asked.rtol, finished))
    return next((audit for audit in audits if audit.failures), min(audits, key=bool))


def _audit(given: Any, target: Any, log: Log, rtol: Fraction | None, finished: bool = True) -> Audit:
    rtol = log.dtype.rtol if rtol is None else rtol
    polytope, stopping = _as_the_solver_saw_it(given, target, log, rtol)
    if log.rule == "minnorm" and not isinstance(polytope, ListedPoints):
        raise InputError("the minnorm rule needs the points listed")
    for entry in log.entries:
        for name in entry.names:
            polytope.check_name(name, entry.place)

    ledger, divergence = Ledger(), None
    untested: tuple[str, ...] = ()
    if log.has_steps:
        auditor = StepAuditor(polytope, log, stopping, ledger)
        auditor.follow()
        stopped, divergence = log.entries[-1].kind == "stop", auditor.exact_run.divergence
    else:
        follow_iterates(polytope, log, stopping, ledger, finished)
        stopped, untested = finished, _NEED_STEPS + (_NEED_STEPS_ON_BASES if isinstance(polytope, Bases) else ())

    if ledger.failures and isinstance(polytope, Bases):
        polytope.raise_if_not_submodular()  # the invariants hold only if it is, so the fault may be f's

    notes = ledger.notes + ([] if stopping.remark is None else [stopping.remark])
    notes += [f"assuming that {assumption}" for assumption in polytope.exact.assumptions]
    return Audit(
        failures=tuple(ledger.failures),
        divergence=divergence,
        stopped=stopped,
        counts=ledger.counts(),
        dtype=log.dtype.name,
        rtol=rtol,
        epsilon=log.epsilon,
        later_failures=tuple(ledger.later_failures),
        untested=untested,
        notes=tuple(notes),
        tau=ledger.largest_tau,
        _doubt=stopping.doubt or ledger.doubt,
    )


def _as_the_solver_saw_it(given: Any, target: Any, log: Log, rtol: Fraction) -> tuple[AuditedPolytope, StoppingRule]:
    """Listed points are rounded to the solver's type. Other polytopes allow for the rounding of each vertex."""
    if isinstance(given, SetFunction):
        given = BasePolytope(given)
    elif callable(given) and not hasattr(given, "dimension"):
        raise InputError("a callable needs its ground set: pass BasePolytope(f, ground)")
    given, target, _ = plain_hull(given, target)
    if target is not None:
        target = as_row(target, "target", given.dimension if hasattr(given, "dimension") else len(given[0]))
    if not hasattr(given, "dimension"):
        given, target = _rounded(given, target, log.dtype)

    exact = door.polytope(given, target)
    if isinstance(exact, logs.Base):
        bases = Bases(exact, log.dtype, rtol, given)
        return bases, AtAMinimizer(log.epsilon, bases)
    polytope: AuditedPolytope
    if isinstance(exact, logs.Listed):
        polytope = ListedPoints(exact, log.dtype, rtol)
    else:
        assert isinstance(exact, logs.Oracle)
        polytope = UsersOracle(exact, log.dtype, rtol)
    return polytope, AtTheNearestPoint(log.epsilon, polytope, given, target, rtol)


def _rounded(points: Any, target: Any, dtype: NumberType) -> tuple[Any, Any]:
    try:
        return dtype.rounded(points), None if target is None else dtype.rounded([row_of([target], 0)])[0]
    except OverflowError:
        raise InputError(f"the points are beyond the range of {dtype.name}, so this cannot be their log") from None
