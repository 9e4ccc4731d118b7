"""Trials by solver and instance, and their report in JSON."""

from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import Any

from exactwolfe.crosscheck.audit.report import Audit
from exactwolfe.crosscheck.files.documents import heading
from exactwolfe.crosscheck.judging.number_types import number_type
from exactwolfe.crosscheck.judging.tolerance import Tolerance
from exactwolfe.crosscheck.running.summary import Summary
from exactwolfe.crosscheck.running.trials import OUTCOMES, Trial


@dataclass(frozen=True)
class Score:
    """One solver's trials, by the instance's name."""

    name: str
    version: str
    asked: Tolerance
    trials: dict[str, Trial]

    @cached_property
    def summary(self) -> Summary:
        return Summary(self.trials.values())

    @property
    def counts(self) -> dict[str, int]:
        """For every outcome."""
        return {outcome: self.summary.counts[outcome] for outcome in OUTCOMES}

    @property
    def dtype(self) -> str:
        """The coarsest type whose rounding was allowed for."""
        applied = [number_type(trial.verdict.dtype) for trial in self.trials.values() if trial.verdict is not None]
        return max(applied, key=lambda dtype: dtype.unit, default=self.asked.dtype).name

    @property
    def rtol(self) -> Fraction:
        """The largest that was applied."""
        applied = [trial.verdict.rtol for trial in self.trials.values() if trial.verdict is not None]
        return max(applied, default=self.asked.dtype.rtol if self.asked.rtol is None else self.asked.rtol)


def report(scores: list[Score]) -> dict[str, Any]:
    """Version 3 adds the outcome "undecided", and `unjudged`. A report with neither keeps version 2."""
    trials = [trial for score in scores for trial in score.trials.values()]
    version = 3 if any(trial.outcome == "undecided" or trial.unjudged for trial in trials) else 2
    return heading("scoreboard", version) | {"solvers": [_solver(score, version) for score in scores]}


def _solver(score: Score, version: int) -> dict[str, Any]:
    counts = score.counts
    if version == 2:
        del counts["undecided"]
    return {
        "name": score.name,
        "version": score.version,
        "dtype": score.dtype,
        "rtol": score.rtol,
        "atol": score.asked.atol,
        "counts": counts,
        "trials": [_trial(name, trial, version) for name, trial in score.trials.items()],
    }


def _trial(name: str, trial: Trial, version: int) -> dict[str, Any]:
    record = {
        "instance": name,
        "problem": trial.instance.name,
        "outcome": trial.outcome,
        "message": trial.message,
        "check": None if trial.verdict is None else trial.verdict.measures(),
        "audit": None if trial.audit is None else _audit(trial.audit),
    }
    return record if version == 2 else record | {"unjudged": trial.unjudged}


def _audit(audit: Audit) -> dict[str, Any]:
    return {
        "step": audit.failures[0].step if audit.failures else None,
        "invariants": list(dict.fromkeys(failure.rule for failure in audit.failures)),
        "divergence": None if audit.divergence is None else audit.divergence._asdict(),
        "counts": audit.counts,
    }
