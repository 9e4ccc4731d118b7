"""Make each small change to the checker in turn, and see that a test fails.

This does mutmut's job because mutmut leaves out decorated classes, which much of the checker is.

Each mutant is tried in a forked child, on the tests that run its line. Mostly the child inherits the collected tests,
and changes the loaded function. If the line runs while the checker or a test file is imported, it imports all anew.
"""

import ast
import gc
import os
import pkgutil
import resource
import signal
import sys
from collections import defaultdict
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor
from importlib import import_module
from importlib.machinery import SourceFileLoader
from multiprocessing import get_context
from statistics import mean
from typing import Any

import pytest
from hypothesis import Phase, settings

from scripts.mutation.loaded import LoadedCode
from scripts.mutation.mutants import ROOT, SOURCES, Mutant, mutants

TOO_SLOW = ("test_tampering", "test_planted_faults", "test_coq", "test_proved_checker")
TESTS = [f"tests/checker/{p.name}" for p in sorted(ROOT.glob("tests/checker/test_*.py")) if p.stem not in TOO_SLOW]
# These go through the solvers and the judges, and count only for the door to which those go, proofs_check/live.
DOOR_TESTS = [
    "tests/core/test_doors.py",
    "tests/core/test_flush_to_zero.py",
    "tests/core/test_roots.py",
    "tests/submodular/test_border.py",
    "tests/submodular/test_trust.py",
]
QUIET = ["-qqx", "--assert=plain", "--tb=line", "-p", "no:cacheprovider"]
IMPORT = "import"  # stands for a test, in `Reach`


def import_the_checker() -> None:
    for module in pkgutil.walk_packages([str(ROOT / "proofs_check")], "proofs_check."):
        import_module(module.name)


class Reach:
    """A pytest plugin that notes how long each test takes, and which lines of some files it runs."""

    def __init__(self, files: set[str]) -> None:
        self.files = files
        self.tests: dict[tuple[str, int], set[str]] = defaultdict(set)  # by file and line
        self.seconds: dict[str, float] = defaultdict(float)
        self._test = IMPORT

    def measured(self) -> "Reach":
        sys.settrace(self._note)
        import_the_checker()
        status = pytest.main([*QUIET, *TESTS, *DOOR_TESTS], [self])
        sys.settrace(None)
        if status:
            raise SystemExit("the tests fail without any mutation")
        return self

    def _note(self, frame: Any, event: str, _: Any) -> Any:
        if frame.f_code.co_filename not in self.files:
            return None
        if event == "line":
            self.tests[frame.f_code.co_filename, frame.f_lineno].add(self._test)
        return self._note

    def pytest_runtest_logstart(self, nodeid: str) -> None:
        self._test = nodeid
        sys.settrace(self._note)

    def pytest_runtest_logreport(self, report: Any) -> None:
        self.seconds[report.nodeid] += report.duration

    def needs_import(self, mutant: Mutant) -> bool:
        if mutant.method is None or mutant.drops_super:
            return True
        return any(IMPORT in self.tests[str(mutant.path), line] for line in mutant.lines)

    def plan(self, mutant: Mutant) -> dict[str, list[str]]:
        """The tests that can see a mutant, by file. The likeliest file comes first, and in each the quickest test."""
        lines = range(mutant.tree.body[-1].end_lineno + 1) if self.needs_import(mutant) else mutant.lines
        reached = {test for line in lines for test in self.tests[str(mutant.path), line]}
        allowed = TESTS + DOOR_TESTS if mutant.path.parent.name == "live" else TESTS
        files = defaultdict(list)
        for test in sorted(reached - {IMPORT}, key=self.seconds.get):
            if (file := test.partition("::")[0]) in allowed:
                files[file].append(test)
        order = sorted(files, key=lambda file: (mutant.path.stem not in file, mean(map(self.seconds.get, files[file]))))
        return {file: files[file] for file in order}


class Trial:
    """A pytest plugin that keeps to some tests, and ends the process at the first that fails or stalls."""

    def __init__(self, tests: list[str], reach: Reach) -> None:
        self.tests, self.reach = tests, reach

    def pytest_collection_modifyitems(self, items: list[pytest.Item]) -> None:
        by_name = {item.nodeid: item for item in items}
        items[:] = [by_name[test] for test in self.tests if test in by_name]

    def pytest_runtest_logstart(self, nodeid: str) -> None:
        signal.setitimer(signal.ITIMER_PROF, 3 + 3 * self.reach.seconds[nodeid])

    def pytest_runtest_makereport(self, call: pytest.CallInfo) -> None:
        if call.excinfo and not call.excinfo.errisinstance(pytest.skip.Exception):
            os._exit(1)


def passes_in_child(run: Callable[[], bool]) -> bool:
    """Running out of time or memory is a failure too."""
    if child := os.fork():
        return os.waitpid(child, 0)[1] == 0
    try:
        for stream in (1, 2):
            os.dup2(os.open(os.devnull, os.O_WRONLY), stream)
        resource.setrlimit(resource.RLIMIT_AS, (4 << 30, 4 << 30))
        os._exit(0 if run() else 1)
    finally:
        os._exit(1)


def survives_import(mutant: Mutant, reach: Reach) -> bool:
    mutant.make()
    source, get_code = ast.unparse(mutant.tree), SourceFileLoader.get_code
    SourceFileLoader.get_code = lambda self, name: (
        compile(source, self.path, "exec") if self.path == str(mutant.path) else get_code(self, name)
    )
    for file, tests in reach.plan(mutant).items():
        signal.setitimer(signal.ITIMER_PROF, 10)
        if pytest.main([*QUIET, file], [Trial(tests, reach)]) not in (0, pytest.ExitCode.NO_TESTS_COLLECTED):
            return False
    return True


class Collected:
    """A pytest plugin that collects the tests, runs none, and then calls `use` with a function that tries a mutant."""

    def __init__(self, reach: Reach, use: Callable[[Callable[[Mutant], bool]], None]) -> None:
        self.reach, self.use = reach, use

    def pytest_runtestloop(self, session: pytest.Session) -> bool:
        import_the_checker()
        self.session, self.code = session, LoadedCode()
        self.use(self.survives)
        return True

    def survives(self, mutant: Mutant) -> bool:
        mutant.make()
        if not self.code.replace(str(mutant.path), *mutant.method):
            return True  # it was not tried, so it has not died
        trial = Trial([test for tests in self.reach.plan(mutant).values() for test in tests], self.reach)
        self.session.config.pluginmanager.register(trial)
        items = self.session.items
        trial.pytest_collection_modifyitems(items)
        for item, following in zip(items, [*items[1:], None], strict=False):
            item.ihook.pytest_runtest_protocol(item=item, nextitem=following)
        return not self.session.testsfailed


_WORK: list[Any] = []  # a function that tries a mutant, and the mutants, which forked workers inherit


def _attempt(index: int) -> bool:
    survives, chosen = _WORK
    return passes_in_child(lambda: survives(chosen[index]))


def outcomes(survives: Callable[[Mutant], bool], chosen: list[Mutant]) -> Iterator[tuple[str, bool]]:
    """Each mutant's description, and whether it survived."""
    _WORK[:] = survives, chosen
    gc.freeze()
    with get_context("fork").Pool(len(os.sched_getaffinity(0))) as pool:
        for mutant, alive in zip(chosen, pool.imap(_attempt, range(len(chosen))), strict=True):
            yield mutant.description, alive


def listed_survivors() -> set[str]:
    """In each file of scripts/survivors, the mutants are indented under the reason why they do no harm."""
    texts = [path.read_text(encoding="utf-8") for path in ROOT.glob("scripts/survivors/*.txt")]
    return {line.strip() for text in texts for line in text.splitlines() if line.startswith("  ")}


def main(wanted: list[str]) -> int:
    """1 if a mutant survives that scripts/survivors does not explain. Its description must hold one of `wanted`."""
    os.chdir(ROOT)
    os.environ["PYTEST_DISABLE_PLUGIN_AUTOLOAD"] = "1"
    sys.dont_write_bytecode = False
    for library in ("hypothesis.strategies", "numpy", "scipy.optimize", "sympy", "gmpy2", "flint"):
        import_module(library)
    settings.register_profile("default", phases=[Phase.explicit, Phase.generate])  # a death needs no shrinking
    chosen = [m for path in SOURCES for m in mutants(path) if any(part in m.description for part in wanted)]
    with ProcessPoolExecutor(1, get_context("fork")) as apart:  # this process must not load the checker yet
        reach = apart.submit(Reach({str(mutant.path) for mutant in chosen}).measured).result()
    listed, survivors = listed_survivors(), set()

    def report(survives: Callable[[Mutant], bool], some: list[Mutant]) -> None:
        for description, alive in outcomes(survives, some):
            if alive:
                survivors.add(description)
            if alive != (description in listed):
                print("survived:" if alive else "listed, but died:", description, flush=True)

    report(lambda mutant: survives_import(mutant, reach), [m for m in chosen if reach.needs_import(m)])
    others = [m for m in chosen if not reach.needs_import(m)]
    if pytest.main([*QUIET, "--capture=no", *TESTS, *DOOR_TESTS], [Collected(reach, lambda f: report(f, others))]):
        raise SystemExit("the mutants could not all be tried")
    unexplained = survivors - listed
    print(f"{len(chosen) - len(survivors):,} of {len(chosen):,} mutants died; {len(unexplained)} survivors unexplained")
    return bool(unexplained)
