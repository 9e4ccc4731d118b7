"""Least squares with coefficients that are not negative: the point of a cone that is nearest b."""

from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

from exactwolfe.core.algorithm.budget import IterationBudget, Outcome, Watcher
from exactwolfe.core.certificates import Json
from exactwolfe.core.errors import InputError
from exactwolfe.core.nearest.results import Solution, Status, deliver
from exactwolfe.core.nearest.solve import unchecked_solution
from exactwolfe.core.numbers.tables import Point, Table
from exactwolfe.core.plain import plain_system
from exactwolfe.core.polytopes.polyhedra import Polyhedron
from proofs_check.live import points as door
from proofs_check.live.inputs import are_plain
from proofs_check.live.roots import confirm_root
from proofs_check.text import Readable


@dataclass(frozen=True, repr=False)
class Fit(Readable):
    """Coefficients x ≥ 0, one a column. The least ‖Ax − b‖² is in [lower_bound, squared_residual]."""

    x: tuple[Fraction, ...]
    squared_residual: Fraction
    lower_bound: Fraction
    outcome: Outcome
    status: Status
    _solution: Solution = field(repr=False, compare=False)

    @property
    def optimal(self) -> bool:
        return self.outcome == "optimal"

    @property
    def residual(self) -> Any:
        """The root of `squared_residual`, as an exact sympy number."""
        from exactwolfe.core.numbers.roots import exact_root

        root = exact_root(self.squared_residual)
        confirm_root(root, self.squared_residual)
        return root

    def certificate(self) -> Json:
        """Self-contained JSON data for `proofs_check.verify`. The columns are its rays, and b is its target."""
        return self._solution.certificate()


def nnls(
    A: Any, b: Any, *, max_iterations: int | None = None, max_bits: int | None = None, watch: Watcher | None = None
) -> Fit:
    """The least ‖Ax − b‖² over x ≥ 0, as in `scipy.optimize.nnls`, exactly, and checked before it is returned.

    Args:
        A: A matrix, as a sequence of rows, an array, a dataframe or a tensor.
        b: An entry for each row of A. A series that has A's row labels is aligned by them.
        max_iterations, max_bits, watch: As for `min_norm_point`.

    Returns:
        A `Fit`. If a budget ran out it is not `optimal`, and holds the best x so far and a lower bound.

    Raises:
        InputError, Interrupted, InvariantViolation: As for `min_norm_point`.

    >>> nnls([(1, 0), (1, 0), (0, 1)], [2, 1, -1]).x
    (Fraction(3, 2), Fraction(0, 1))
    """
    budget = IterationBudget(max_iterations, max_bits)
    if not are_plain(tables=[A], rows=[b]):
        A, b = plain_system(A, b)
    table, target = as_system(A, b)
    columns = table.T if hasattr(table, "T") else list(zip(*table, strict=True))
    origin, zero = (0,) * len(target), Fraction(0)
    nearest = unchecked_solution(Polyhedron([origin], target, rays=columns), budget, watch)
    fit = Fit(
        x=tuple([nearest.ray_weights.get(j, zero) for j in range(len(columns))]),
        squared_residual=nearest.squared_distance,
        lower_bound=nearest.lower_bound,
        outcome=nearest.outcome,
        status="unchecked",
        _solution=nearest,
    )
    return deliver(fit, door.least_squares(A, b, fit))


def as_system(A: Any, b: Any) -> tuple[Table, Point]:
    """Private copies of A and b, which must fit each other."""
    table, target = plain_system(A, b)
    if len(target) != len(table):
        rows = "1 row" if len(table) == 1 else f"{len(table):,} rows"
        raise InputError(f"A has {rows}, but b has {len(target):,}")
    return table, target
