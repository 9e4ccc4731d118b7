"""Terms and formulas as text, so that what `prove` shows is what the kernel checked."""

from collections.abc import Hashable, Iterable, Iterator, Sequence
from typing import NamedTuple

from .formulas import Junction, Predicate, Quantified, both, conjuncts
from .records import Refused
from .terms import Definition, Fact, Formula, Sort, Symbol, Term, term

SUM, PRODUCT, POWER, ATOM = range(4)  # how tightly a text binds
RAISED = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")
RISING = {"≥": "≤", ">": "<"}
RANGES = {
    Sort.INTEGER: "{} ∈ ℤ",
    Sort.REAL: "{} ∈ ℝ",
    Sort.VECTOR: "{} ∈ ℝⁿ",
    Sort.SET: "finite {} ⊂ ℝⁿ",
    Sort.WEIGHTS: "{} (weights)",
    Sort.SUBSET: "{} ⊆ [n]",
}


def render(formula: Formula) -> str:
    """The formula as one line of text."""
    match formula:
        case Fact():
            return _fact(formula)
        case Junction(every=True, parts=parts):
            return _all_of(parts) or "true"
        case Junction(arrow=True, parts=(*denied, last)) if denied:
            conclusion = render(last) if isinstance(last, Junction) and last.every else _part(last)
            return f"{_all_of([~premise for premise in denied])} ⇒ {conclusion}"
        case Junction(parts=parts):
            return " ∨ ".join(map(_part, parts)) or "false"
        case Quantified(every, bound, body):
            return f"{'∀' if every else '∃'} {_ranges(bound)}: {render(body)}"
    raise TypeError(formula)


def _ranges(bound: tuple[Term, ...]) -> str:
    names: dict[Sort, list[str]] = {}
    for variable in bound:
        names.setdefault(variable.sort, []).append(text(variable))
    return ", ".join(RANGES[sort].format(", ".join(group)) for sort, group in names.items())


def _all_of(parts: Sequence[Formula]) -> str:
    """t ≥ 0 ∧ t < T is written 0 ≤ t < T."""
    pending, texts = list(conjuncts(both(*parts))), []
    while pending:
        first = pending.pop(0)
        second = pending[0] if pending else None
        if isinstance(first, Fact) and isinstance(second, Fact):
            (middle, above, low), (again, below, high) = first.sides, second.sides
            if middle == again and above in RISING and below in RISING.values():
                texts.append(f"{text(low)} {RISING[above]} {text(middle)} {below} {text(high)}")
                del pending[0]
                continue
        texts.append(_part(first))
    return " ∧ ".join(texts)


def _part(formula: Formula) -> str:
    return render(formula) if isinstance(formula, Fact) else f"({render(formula)})"


def _fact(fact: Fact) -> str:
    left, relation, right = fact.sides
    if left.shape and isinstance(left.shape[0], Predicate) and right == term(0):
        statement = text(left)
        if relation == ">":
            return statement
        if relation == "≤" and statement.count("∈") == 1:
            return statement.replace("∈", "∉")
        if relation == "≤":
            return f"not {statement}"
    return f"{text(left)} {relation} {text(right)}"


def text(value: Term, tightness: int = SUM) -> str:
    """The term as text, in brackets if it binds less tightly than the `tightness` that its place asks."""
    written, binds = _written(value)
    return written if binds >= tightness else f"({written})"


def _written(value: Term) -> tuple[str, int]:
    """The text of a term, and how tightly it binds."""
    match value.shape:
        case None:
            return _expanded(value)
        case "+", (left, right):
            return f"{text(left)} + {text(right)}", SUM
        case "−", (left, right):
            return f"{text(left)} − {text(right, PRODUCT)}", SUM
        case "−", (only,):
            return f"−{text(only, PRODUCT)}", SUM
        case "·", (left, right):
            first, second = text(left, PRODUCT), text(right, PRODUCT)
            if first.isdigit() and not second[0].isdigit():
                return f"{first}{second}", PRODUCT
            return f"{first}·{second}", PRODUCT
        case "/", (left, right):
            return f"{text(left, PRODUCT)}/{text(right, ATOM)}", SUM
        case "^", (left, right):
            return text(left, ATOM) + text(right).translate(RAISED), POWER
        case "ᵀ", (left, right) if left == right:
            return f"‖{text(left)}‖²", POWER
        case "ᵀ", (left, right):
            return f"{text(left, ATOM)}ᵀ{text(right, ATOM)}", POWER
        case function, arguments if not isinstance(function, str):
            return _applied(function, arguments), POWER if function.name.endswith("²") else ATOM
    raise TypeError(value.shape)


def _applied(function: Symbol | Definition, arguments: tuple[Term, ...]) -> str:
    """An argument at either end of the name is bracketed, so that (a + b)! does not read as a + b!."""
    texts = [text(argument) for argument in arguments]
    if not isinstance(function, Predicate):
        if function.name.startswith("{}"):
            texts[0] = text(arguments[0], ATOM)
        if function.name.endswith("{}"):
            texts[-1] = text(arguments[-1], ATOM)
    return function.name.format(*texts)


def _expanded(value: Term) -> tuple[str, int]:
    """A constant, or a term that came from a replacement and so was never written."""
    summands = []
    for monomial, coefficient in value.summands:
        factors = [text(atom.symbol(*atom.arguments)) for atom in monomial]
        if coefficient != 1 or not factors:
            factors.insert(0, str(coefficient).replace("-", "−"))
        summands.append("·".join(factors))
    written = " + ".join(summands) or "0"
    if not written.isalnum():
        return written, SUM
    return written, POWER if written.endswith("²") else ATOM


def _printed_terms(item: Formula | Term) -> Iterator[Term]:
    """Every term that a reader meets in the item, or in the meaning of an abbreviation in it."""
    inside: Sequence[Formula | Term] = ()
    match item:
        case Fact(sides=(left, _, right)):
            inside = (left, right)
        case Junction(parts=parts):
            inside = parts
        case Quantified(bound=bound, body=body):
            inside = (*bound, body)
        case Term(shape=(Definition() as definition, operands)):
            inside = (*operands, *definition.parameters, definition.body)
        case Term(shape=(_, operands)):
            inside = operands
        case Term(summands=summands):
            inside = [atom.symbol(*atom.arguments) for monomial, _ in summands for atom in monomial]
    if isinstance(item, Term):
        yield item
    for part in inside:
        yield from _printed_terms(part)


def abbreviations(item: Formula | Term) -> Iterator[Definition]:
    """The definitions that a reader needs in order to read the item. One may come more than once."""
    for value in _printed_terms(item):
        if value.shape and isinstance(value.shape[0], Definition):
            yield value.shape[0]


def meaning(definition: Definition) -> str:
    """The definition as an equation, such as "double(a) = 2a"."""
    return f"{text(definition(*definition.parameters))} = {text(definition.body)}"


def integer_letters(formula: Formula) -> set[str]:
    """The free variables and the functions that take only integer values. No quantifier shows their sort."""
    letters = {text(variable) for variable in formula.variables if variable.sort is Sort.INTEGER}
    for value in _printed_terms(formula):
        match value.shape:
            case (Symbol(name=name, sort=Sort.INTEGER), arguments) if arguments:
                letters.add(name.format(*["…"] * len(arguments)))
    return letters


class Reading(NamedTuple):
    """What a text stands for. A function's name is a text too, and the sorts of its arguments help to tell it."""

    text: str
    argument_sorts: tuple[Sort, ...]
    stands_for: Hashable


def readings(formula: Formula) -> set[Reading]:
    """What each term and each function's name stands for in the printed formula."""
    found = set()
    for value in _printed_terms(formula):
        found.add(Reading(text(value), (), value))
        match value.shape:
            case (Symbol() | Definition() as function, arguments) if arguments:
                # An integer may stand for a real, so that difference tells no two functions apart.
                sorts = tuple(Sort.REAL if a.sort is Sort.INTEGER else a.sort for a in arguments)
                found.add(Reading(function.name, sorts, function))
    return found


def require_one_meaning(all_readings: Iterable[Reading]) -> None:
    """Raise `Refused` if one text stands for two things in the `readings` of formulas that are printed together."""
    meanings: dict[tuple[str, tuple[Sort, ...]], Hashable] = {}
    for printed, argument_sorts, stands_for in all_readings:
        if meanings.setdefault((printed, argument_sorts), stands_for) != stands_for:
            raise Refused(f"{printed!r} is printed for two different things")
