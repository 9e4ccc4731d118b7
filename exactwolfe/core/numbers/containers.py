"""Other libraries' arrays, tensors and dataframes, opened without rounding and without importing those libraries."""

import math
import sys
import warnings
from collections.abc import Hashable, Sequence
from typing import TYPE_CHECKING, Any

from exactwolfe.core.errors import InputError, quoted
from exactwolfe.core.numbers.flushing import is_flushing, refuse_if_flushed

if TYPE_CHECKING:
    from numpy.typing import NDArray

Labels = Sequence[Hashable] | None


def is_array(values: object) -> bool:
    return hasattr(values, "__array__") or hasattr(values, "toarray")


def as_array(values: Any, name: str) -> "NDArray[Any]":
    """The same numbers in a NumPy array, which may share their memory. It holds objects if no one dtype would do.

    A library's own conversion is used only where it keeps the dtype: pandas, Polars and Arrow all turn integers into
    floats to make room for another column or for a missing value.
    """
    import numpy

    if type(values) is numpy.ndarray:
        array = values
    elif isinstance(values, numpy.ma.MaskedArray) and values.mask.any():
        raise InputError(f"{name} has masked entries")
    elif hasattr(values, "detach"):
        array = _tensor(values, name)
    elif hasattr(values, "toarray"):
        if is_flushing() and hasattr(values, "tocoo"):  # `toarray` adds up the entries
            refuse_if_flushed(values.tocoo().data, name)
        array = values.toarray()
    elif hasattr(values, "columns") and len(values.shape) == 2:
        array = _frame(values, name)
    elif hasattr(values, "to_pylist"):
        refuse_if_flushed(values, name)
        array = _objects(values.to_pylist())
    elif not is_array(values):
        array = _objects(list(values))
    elif hasattr(values, "to_numpy") and not isinstance(values.dtype, numpy.dtype):
        refuse_if_flushed(values, name)
        array = _objects(list(values))
    else:
        array = numpy.asarray(values)
    if array.dtype.itemsize <= 2 and array.dtype.name.startswith(("bfloat", "float8")):  # JAX's and TensorFlow's
        array = array.astype(numpy.float32)
    if array.dtype.kind not in "biufOU":
        raise InputError(f"{name} must hold real numbers, not {array.dtype}")
    refuse_if_flushed(array, name)
    return array


def _tensor(tensor: Any, name: str) -> "NDArray[Any]":
    try:
        tensor = tensor.detach().cpu().to_dense()
        short = tensor.is_floating_point() and tensor.element_size() < 4  # float32 holds every shorter float
        array: NDArray[Any] = (tensor.float() if short else tensor).numpy(force=True)
    except (AttributeError, RuntimeError, TypeError) as error:
        raise InputError(f"{name} is a tensor whose values cannot be read: {quoted(str(error), 100)}") from None
    return array


def _frame(frame: Any, name: str) -> "NDArray[Any]":
    import numpy

    if not hasattr(frame, "iloc"):
        columns = frame.get_columns() if hasattr(frame, "get_columns") else frame.columns
    elif len(dtypes := set(frame.dtypes)) == 1 and isinstance(dtypes.pop(), numpy.dtype):
        return numpy.asarray(frame)
    else:
        columns = [column for _, column in frame.items()]
    arrays = [as_array(column, name) for column in columns]
    mixed = len({array.dtype for array in arrays}) > 1
    return numpy.array([_objects(array.tolist()) for array in arrays] if mixed else arrays).T


def _objects(values: list[Any]) -> "NDArray[Any]":
    import numpy

    return numpy.array(values, dtype=object)


def labels(table: object) -> tuple[Labels, Labels]:
    """The labels of a pandas dataframe's rows and columns."""
    frame: Any = table
    return (frame.index, frame.columns) if hasattr(frame, "iloc") and frame.ndim == 2 else (None, None)


def aligned(values: Any, wanted: Labels, name: str, axis: int | None = None) -> Any:
    """Pandas values that carry the wanted labels, in their order. Anything else is left to be read by position.

    `axis` says which labels of a dataframe are meant. One of a single row or column is taken for a series.
    """
    if wanted is None or not hasattr(values, "iloc"):
        return values
    if axis is None:
        axis = int(values.ndim == 2 and values.shape[0] == 1)
    own, wanted = _comparable(values.axes[axis]), _comparable(wanted)
    if own == wanted:
        return values
    if set(own) != set(wanted):
        _warn_if_misplaced(own, wanted, name)
        return values
    if not len(own) == len(set(own)) == len(wanted):
        raise InputError(f"{name} has the points' labels in another order, and they repeat; pass {name}.to_numpy()")
    position = {label: i for i, label in enumerate(own)}
    return values.take([position[label] for label in wanted], axis=axis)


def _comparable(index: Sequence[Hashable]) -> list[Hashable]:
    """The labels, with None for NaN and `pandas.NA`, which do not equal themselves. A MultiIndex has tuples."""
    na = getattr(sys.modules.get("pandas"), "NA", None)

    def plain(label: Hashable) -> Hashable:
        if isinstance(label, tuple):
            return tuple(map(plain, label))
        if label is na or (isinstance(label, float) and math.isnan(label)):
            return None
        return label

    return [plain(label) for label in index]


def _warn_if_misplaced(own: list[Hashable], wanted: list[Hashable], name: str) -> None:
    """Pairing by position is in doubt if it parts a label from its partner. An index 0, 1, 2, … says nothing."""
    if len(own) != len(wanted) or list(range(len(own))) in (own, wanted):
        return
    shared = set(own) & set(wanted)
    for label, other in zip(own, wanted, strict=True):
        if label in shared and label != other:
            warnings.warn(
                f"{name} is paired by position, because only some of its labels match: its {quoted(label)} is taken "
                f"for {quoted(other)}. Correct the labels, or pass {name}.to_numpy() if that is meant.",
                stacklevel=2,
            )
            return
