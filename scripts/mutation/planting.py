"""Plant one fault at a time in any line that a solve runs, in either package, and count wrong results that pass.

Each fault goes into a forked child, which solves problems that reach its line. A crash, a stall or a refusal is fine.
"""

import ast
import gc
import os
import resource
import signal
import sys
import time
import warnings
from collections import Counter, defaultdict
from collections.abc import Iterator
from multiprocessing import get_context
from pathlib import Path
from random import Random
from typing import Any, NamedTuple

import exactwolfe
from proofs_check import InvariantViolation
from scripts.mutation.changes import Vocabulary, brief, changes, sites
from scripts.mutation.loaded import LoadedCode, statements
from scripts.mutation.problems import Problem, all_problems

ROOT = Path(exactwolfe.__file__).parent.parent
PACKAGES = (str(ROOT / "exactwolfe") + os.sep, str(ROOT / "proofs_check") + os.sep)
SECONDS = 0.1  # of problems for each fault; where more reach its line, a seeded choice is made

# The code that turns a file, a dataframe or a graph into plain numbers, or builds a family. The checker sees only what
# comes out of it. So faults here are tried only on problems that are plain from the start.
TRUSTED = {
    "formats/": [],  # [] stands for all of it
    "core/plain.py": [],
    "core/numbers/containers.py": [],
    "core/numbers/tables.py": [],
    "core/numbers/scalars.py": ["exact", "parse", "rational", "_binary", "_integer"],
    "families.py": [],
    "submodular/base.py": ["_made_submodular", "_with_concave_term"],
    "submodular/functions/graphs.py": [],
    "submodular/functions/labels.py": [],
    "submodular/functions/function.py": ["plain_number", "is_plain", "of", "total", "__add__", "__radd__", "__mul__"],
}

OUTCOMES = ["changed no answer", "crashed or stalled", "stopped by the checker", "wrong, and passed"]
HARMLESS, CRASHED, STOPPED, WRONG = range(4)
_BROKEN = 99  # a child's exit status when this script, and not the fault, has failed


class Fault(NamedTuple):
    """`new` goes to `container[key]`, inside `statement`: a function, perhaps of a class, or a module's constant."""

    description: str
    file: str
    class_name: str | None
    statement: ast.stmt
    container: Any
    key: Any
    new: ast.AST
    problems: list[Problem]


class Stalled(BaseException):
    pass


class Bench:
    """The problems, each solved once without a fault: its fields, its time, and the lines that it runs."""

    def __init__(self, problems: list[Problem]) -> None:
        self.fields: dict[str, Any] = {}
        self.seconds: dict[str, float] = {}
        self.reach: dict[str, dict[int, list[Problem]]] = defaultdict(lambda: defaultdict(list))
        for problem in problems:
            self.fields[problem.name] = problem.checked_fields()  # this also loads all that it needs
            began = time.process_time()
            problem.fields_or_refusal()
            self.seconds[problem.name] = time.process_time() - began
            for file, line in lines_run_by(problem):
                self.reach[file][line].append(problem)
        self.code = LoadedCode()

    def faults(self) -> Iterator[Fault]:
        for file in sorted(self.reach):
            for class_name, statement in statements(ast.parse(Path(file).read_text(encoding="utf-8"))):
                yield from self._faults_in(file, class_name, statement)

    def _faults_in(self, file: str, class_name: str | None, statement: ast.stmt) -> Iterator[Fault]:
        path, reach = Path(file).relative_to(ROOT).as_posix(), self.reach[file]
        vocabulary, is_function = Vocabulary(statement), isinstance(statement, ast.FunctionDef)
        # A public default is the caller's own argument, and the tests of each release hold it.
        defaults = set(ast.walk(statement.args)) if is_function and statement.name in exactwolfe.__all__ else set()
        conversions = {node for line in converting_lines(statement) for node in ast.walk(line)}
        for parent, container, key, _ in sites(statement, path):
            old = container[key]
            if not hasattr(old, "lineno") or old in defaults:
                continue
            if not is_function:
                lines = list(reach)
            elif old.lineno < statement.body[0].lineno:
                lines = range(statement.lineno, statement.end_lineno + 1)
            else:
                lines = range(old.lineno, old.end_lineno + 1)
            problems = list(dict.fromkeys(problem for line in lines for problem in reach.get(line, ())))
            if is_trusted(path, statement) or old in conversions:
                problems = [problem for problem in problems if problem.plain]
            for words, new in [*changes(parent, old), *vocabulary.slips(parent, old)] if problems else []:
                description = f"{path}:{old.lineno}: {brief(old)} → {words}"
                yield Fault(description, file, class_name, statement, container, key, new, problems)

    def attempt(self, fault: Fault) -> tuple[int, str]:
        """The worst outcome of a fault, and the problem that had it."""
        reader, writer = os.pipe()
        if (child := os.fork()) == 0:
            try:
                self._try_in_child(fault, writer)
                os._exit(0)
            finally:
                os._exit(_BROKEN)
        os.close(writer)
        with open(reader, encoding="utf-8") as pipe:
            outcomes = {line[1:].strip(): int(line[0]) for line in pipe}  # a problem's later line replaces its earlier
        status = os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
        if status == _BROKEN:
            raise RuntimeError(f"this fault could not be tried: {fault.description}")
        if status != 0:
            outcomes[""] = CRASHED
        return max((outcome, name) for name, outcome in outcomes.items())

    def _try_in_child(self, fault: Fault, writer: int) -> None:
        os.dup2(os.open(os.devnull, os.O_WRONLY), 2)
        warnings.simplefilter("ignore")
        resource.setrlimit(resource.RLIMIT_AS, (4 << 30, 4 << 30))
        resource.setrlimit(resource.RLIMIT_CPU, (5, 5))
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        signal.signal(signal.SIGPROF, stall)
        fault.container[fault.key] = fault.new
        if not self.code.replace(fault.file, fault.class_name, fault.statement):
            os.write(writer, f"{CRASHED}\n".encode())
            return
        problems, began = fault.problems[:], time.process_time()
        Random(fault.description).shuffle(problems)
        planned = 0.0
        for problem in problems:
            for outcome in self._outcomes(problem):
                os.write(writer, f"{outcome} {problem.name}\n".encode())
            planned += self.seconds[problem.name]
            if planned > SECONDS or time.process_time() - began > 3 * SECONDS:
                return

    def _outcomes(self, problem: Problem) -> Iterator[int]:
        """The last one counts. A new answer that has passed is wrong until it is shown to be true."""
        try:
            signal.setitimer(signal.ITIMER_PROF, 0.03 + 4 * self.seconds[problem.name])
            try:
                fields = problem.fields_or_refusal()
                same = fields == self.fields[problem.name]
            finally:
                signal.setitimer(signal.ITIMER_PROF, 0)
        except BaseException as error:
            yield STOPPED if isinstance(error, InvariantViolation) else CRASHED
            return
        if same:
            yield HARMLESS
        elif fields is None or fields.get("status") not in ("verified", "conditional"):
            yield CRASHED
        else:
            yield WRONG
            if problem.accepts(fields) and says_what_it_assumes(fields, self.fields[problem.name]):
                yield HARMLESS


def says_what_it_assumes(fields: dict[str, Any], without_fault: dict[str, Any] | None) -> bool:
    """A result that rests on a user's oracle or callable is wrong to say "verified", even if its numbers are right."""
    if without_fault is None or without_fault["status"] != "conditional":
        return True
    return fields["status"] == "conditional" and bool(fields["assumptions"])


def stall(*_: Any) -> None:
    raise Stalled


def is_trusted(path: str, statement: ast.stmt) -> bool:
    for part, functions in TRUSTED.items():
        if path.startswith(f"exactwolfe/{part}"):
            return not functions or getattr(statement, "name", None) in functions
    return False


def converting_lines(statement: ast.stmt) -> Iterator[ast.stmt]:
    """The lines under `if not are_plain(…)`, which call the trusted code."""
    for node in ast.walk(statement):
        if isinstance(node, ast.If) and ast.unparse(node.test).startswith("not are_plain("):
            yield from node.body


def lines_run_by(problem: Problem) -> set[tuple[str, int]]:
    lines = set()

    def note(frame: Any, event: str, _: Any) -> Any:
        if not frame.f_code.co_filename.startswith(PACKAGES):
            return None
        if event == "line":
            lines.add((frame.f_code.co_filename, frame.f_lineno))
        return note

    sys.settrace(note)
    try:
        problem.fields_or_refusal()
    finally:
        sys.settrace(None)
    return lines


_WORK: list[Any] = []  # the bench and the faults, which forked workers inherit


def _attempt(index: int) -> tuple[int, str]:
    bench, faults = _WORK
    return bench.attempt(faults[index])


def main(wanted: list[str]) -> int:
    """1 if any fault gives a wrong result that passes. Its description must hold one of `wanted`."""
    problems = all_problems()
    bench = Bench(problems)
    faults = [fault for fault in bench.faults() if any(word in fault.description for word in wanted)]
    lines = sum(map(len, bench.reach.values()))
    print(f"{len(problems)} problems run {lines:,} lines. Planting {len(faults):,} faults, one at a time.", flush=True)
    _WORK[:] = bench, faults
    gc.freeze()
    counts = Counter[int]()
    with get_context("fork").Pool(len(os.sched_getaffinity(0))) as pool:
        for fault, (outcome, problem) in zip(faults, pool.imap(_attempt, range(len(faults)), 8), strict=True):
            counts[outcome] += 1
            if outcome == WRONG:
                print(f"wrong on {problem!r}: {fault.description}", flush=True)
    for outcome, words in enumerate(OUTCOMES):
        print(f"{counts[outcome]:7,} {words}")
    return int(counts[WRONG] > 0)
