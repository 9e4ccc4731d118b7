"""One solver on one instance, and what came of it."""

from dataclasses import dataclass, replace
from fractions import Fraction
from pkgutil import resolve_name
from typing import Any, Literal, NamedTuple, get_args

from exactwolfe.core.errors import InputError, one_line
from exactwolfe.crosscheck.audit.report import Audit
from exactwolfe.crosscheck.files.answers import Answer
from exactwolfe.crosscheck.judging.answers import NotUnderstood
from exactwolfe.crosscheck.judging.tolerance import Tolerance
from exactwolfe.crosscheck.judging.verdict import Verdict
from exactwolfe.crosscheck.problems import Instance
from exactwolfe.crosscheck.problems.solvers import NotInstalled
from exactwolfe.crosscheck.running.backends import Backend, TimedOut
from exactwolfe.crosscheck.running.backends.child import Crashed

Outcome = Literal[
    "right", "wrong", "undecided", "not understood", "gave up", "crashed", "timed out", "not installed", "skipped"
]
OUTCOMES: tuple[Outcome, ...] = get_args(Outcome)
FAILURES: tuple[Outcome, ...] = ("wrong", "not understood", "crashed")

_LEEWAY = Fraction(1, 2**20)  # 1e-3 is within 1e-3:1, however it was rounded


class Scope(NamedTuple):
    """The instances that a solver is meant for: their dimension, the least and largest of their sizes, and the most
    points, columns or nodes. None sets no limit."""

    dimension: int | None = None
    magnitudes: tuple[Fraction, Fraction] | None = None
    max_points: int | None = None

    def misfit(self, instance: Instance) -> str | None:
        """Why the instance is out of scope, or None if it is within."""
        if self.dimension is not None and instance.dimension not in (None, self.dimension):
            return f"its dimension is not {self.dimension}"
        if self.max_points is not None and instance.count > self.max_points:
            return "it is larger than --max-points"
        if self.magnitudes:
            low, high = self.magnitudes[0] * (1 - _LEEWAY), self.magnitudes[1] * (1 + _LEEWAY)
            if not all(low <= size <= high for size in instance.sizes() if size):
                return "it has a size outside --magnitude"
        return None


@dataclass(frozen=True)
class Trial:
    """`wrong` means wrong while claiming success, or under `--audit` a run that broke an invariant.

    `instance` is what the solver was given. `verdict` is on its answer, and `audit` on its log. Two failures with the
    same `cause` are taken for one fault: it is a verdict's, an exception's type, an exit status or an invariant.
    """

    outcome: Outcome
    message: str
    instance: Instance
    answer: Answer | None = None
    verdict: Verdict | None = None
    audit: Audit | None = None
    cause: str = ""

    def __post_init__(self) -> None:
        object.__setattr__(self, "message", one_line(self.message))

    @property
    def error(self) -> Fraction | None:
        """The answer's error over the instance's scale. None if it has no size, or is not what decided the outcome."""
        if self.verdict is None or self.verdict.error is None or self.verdict.outcome != self.outcome:
            return None
        return self.verdict.error / (self.verdict.scale or 1)

    @property
    def unjudged(self) -> tuple[str, ...]:
        """What the outcome does not cover, each with the reason."""
        unjudged = () if self.verdict is None else self.verdict.unjudged
        is_held_to_audit = self.answer is None or "audit" in self.instance.flags
        if self.audit is not None and self.audit.untested and is_held_to_audit:
            unjudged += ("the invariants that need full steps, since the log has only iterates",)
        return unjudged

    def __str__(self) -> str:
        if self.audit is not None and self.answer is None:
            return str(self.audit)
        if self.verdict is None:
            lines = [f"{self.outcome}: {self.message}"]
        elif self.verdict.outcome == self.outcome:
            lines = [str(self.verdict)]
        else:
            lines = [f"{self.outcome}: {self.message}", f"its answer is {self.verdict}"]
        if self.audit is not None:
            lines.append(f"its steps are {self.audit}")
        return "\n".join(lines)


def run_backend(backend: Backend, instance: Instance, asked: Tolerance, scope: Scope) -> Trial:
    """The backend is judged on just what it gets: the instance, rounded to its type."""
    if misfit := scope.misfit(instance):
        return Trial("skipped", misfit, instance)
    try:
        posed = instance.posed(backend.dtype)
    except OverflowError:
        what = "range or the precision" if backend.dtype.integral else "range"
        return Trial("skipped", f"it is beyond the {what} of {backend.dtype.name}", instance)
    try:
        answer = backend.solve(posed)
    except NotInstalled as error:
        return Trial("not installed", str(error), posed)
    except Crashed as error:
        return Trial("crashed", str(error), posed, cause=error.cause)
    except TimedOut as error:
        return Trial("timed out", str(error), posed)
    except NotUnderstood as error:
        return Trial("not understood", str(error), posed)
    return judge_answer(posed, answer, asked._replace(dtype=backend.dtype))


def judge_answer(instance: Instance, answer: Answer, asked: Tolerance) -> Trial:
    """Without `--audit`, an answer's log is audited only to explain a failure."""
    asked = asked.for_answer(answer.dtype)
    if answer.success:
        verdict = instance.judge(answer.parts, asked)
        trial = Trial(verdict.outcome, "; ".join(verdict.faults), instance, answer, verdict, cause=verdict.cause or "")
    else:
        trial = Trial("gave up", answer.message or "it gave no reason", instance, answer)

    must_pass_audit = "audit" in instance.flags
    logs = {key: log for key, log in answer.logs.items() if log}
    if must_pass_audit and not logs and trial.outcome == "right":
        keys = " or ".join(f'"{key}"' for key in instance.log_keys)
        return Trial("not understood", f"--audit needs a log, but the answer has no {keys}", instance, answer)
    if not logs or (trial.outcome == "right" and not must_pass_audit):
        return trial
    try:
        trial = replace(trial, audit=_audit(instance, logs, asked, finished=answer.success))
    except InputError as error:
        return Trial("not understood", f"its steps: {error}", instance, answer)
    return _held_to_its_audit(trial) if must_pass_audit else trial


def _held_to_its_audit(trial: Trial) -> Trial:
    if trial.audit is None or trial.audit.ok or trial.outcome in FAILURES:
        return trial
    if trial.audit.failures:
        return replace(trial, outcome="wrong", message=_broken(trial.audit), cause=trial.audit.failures[0].rule)
    if trial.outcome == "right" and trial.audit.outcome == "undecided":
        return replace(trial, outcome="undecided", message=trial.audit.summary)
    if trial.outcome == "right":
        return replace(trial, outcome="not understood", message="the answer claims success, but its log never stops")
    return trial


def judge_log(instance: Instance, path: str, asked: Tolerance) -> Trial:
    """Audit a saved run. Raises `InputError` if the problem has no audit, or the file is no log."""
    if instance.auditor is None:
        raise InputError(f"--log is for runs of Wolfe's algorithm, so it does not apply to --problem {instance.name}")
    audit = _audit(instance, {instance.log_keys[0]: path}, asked, finished=True)
    if audit.ok:
        return Trial("right", "", instance, audit=audit)
    if audit.failures:
        return Trial("wrong", _broken(audit), instance, audit=audit)
    return Trial("undecided" if audit.outcome == "undecided" else "gave up", audit.summary, instance, audit=audit)


def _audit(instance: Instance, logs: dict[str, Any], asked: Tolerance, finished: bool) -> Audit:
    assert instance.auditor is not None, "a problem with log_keys must name its auditor"
    audit: Audit = resolve_name(instance.auditor)(instance, logs, asked, finished=finished)
    return audit


def _broken(audit: Audit) -> str:
    return f"{audit.summary}: {audit.failures[0].rule}"
