"""Assertions and Hypothesis strategies for testing a solver against exact answers. See docs/testing.md."""

from collections.abc import Callable
from functools import wraps
from importlib import import_module
from inspect import getdoc
from typing import TYPE_CHECKING, Any, ParamSpec

from exactwolfe.crosscheck.audit import audit_iterates, audit_run
from exactwolfe.crosscheck.audit.report import Audit
from exactwolfe.crosscheck.judging.verdict import Verdict
from exactwolfe.crosscheck.problems.distance.judge import cross_check_distance
from exactwolfe.crosscheck.problems.gram.judge import cross_check_gram
from exactwolfe.crosscheck.problems.nnls.judge import cross_check_nnls
from exactwolfe.crosscheck.problems.point.judge import cross_check
from exactwolfe.crosscheck.problems.submodular.judge import cross_check_minimizer

__all__ = [
    "assert_distance",
    "assert_gram_weights",
    "assert_minimizer",
    "assert_nearest_point",
    "assert_nnls",
    "assert_valid_iterates",
    "assert_valid_run",
    "gram_matrices",
    "networks",
    "nnls_problems",
    "point_sets",
    "shape_pairs",
    "submodular_functions",
]

if TYPE_CHECKING:
    from exactwolfe.crosscheck.strategies import (
        gram_matrices,
        networks,
        nnls_problems,
        point_sets,
        shape_pairs,
        submodular_functions,
    )
else:

    def __getattr__(name: str) -> object:
        """Only the strategies need Hypothesis."""
        if name in __all__:
            return getattr(import_module("exactwolfe.crosscheck.strategies"), name)
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


_Arguments = ParamSpec("_Arguments")


def _documentation(judge: Callable[..., Any]) -> str:
    """An assertion's docstring. It explains the arguments in the words of its judge."""
    paragraphs = (getdoc(judge) or "").split("\n\n")
    return "\n\n".join(
        [
            f"Assert that `exactwolfe.{judge.__name__}`, given these arguments, finds all well. Returns None.",
            *(paragraph for paragraph in paragraphs if paragraph.startswith("Args:")),
            "Raises:\n"
            "    AssertionError: The outcome is anything but right, undecided included. The message is the report.\n"
            "    InputError: The problem or a setting cannot be used.",
        ]
    )


def _assertion(judge: Callable[_Arguments, Verdict | Audit], subject: str = "The answer") -> Callable[_Arguments, None]:
    @wraps(judge, assigned=())  # for its signature
    def assertion(*arguments: _Arguments.args, **options: _Arguments.kwargs) -> None:
        __tracebackhide__ = True
        if not (verdict := judge(*arguments, **options)).ok:
            raise AssertionError(f"{subject} is {verdict}")

    assertion.__doc__ = _documentation(judge)
    return assertion


assert_nearest_point = _assertion(cross_check)
assert_distance = _assertion(cross_check_distance)
assert_gram_weights = _assertion(cross_check_gram)
assert_nnls = _assertion(cross_check_nnls)
assert_minimizer = _assertion(cross_check_minimizer)
assert_valid_iterates = _assertion(audit_iterates, "The run")
assert_valid_run = _assertion(audit_run, "The run")
