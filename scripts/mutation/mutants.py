"""Every small change that can be made to the checker, each with a description that outlasts changes of line numbers."""

import ast
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

from scripts.mutation.changes import brief, changes, sites
from scripts.mutation.loaded import statements

ROOT = Path(__file__).resolve().parents[2]
# The other files of proofs_check/algebra state claims and find proofs, which the kernel checks.
SOURCES = [path for path in sorted((ROOT / "proofs_check").rglob("*.py")) if "algebra" not in path.parts]
SOURCES += sorted((ROOT / "proofs_check/algebra/kernel").glob("[!_]*.py"))


class Mutant(NamedTuple):
    """`new` goes to `container[key]`, which is in `tree`."""

    description: str
    path: Path
    tree: ast.Module
    container: Any
    key: Any
    new: ast.AST
    lines: range  # of the smallest statement that holds the change
    method: tuple[str | None, ast.FunctionDef] | None  # the class and function that hold it, if a function's body does
    drops_super: bool  # a loaded method cannot be given code that no longer calls super()

    def make(self) -> None:
        self.container[self.key] = self.new


def mutants(path: Path) -> Iterator[Mutant]:
    tree, seen = ast.parse(path.read_text(encoding="utf-8")), Counter[str]()
    module = ".".join(path.relative_to(ROOT / "proofs_check").with_suffix("").parts[-2:])
    lines, methods = statement_lines(tree), enclosing_methods(tree)
    for parent, container, key, scope in sites(tree, module):
        old = container[key]
        for words, new in changes(parent, old):
            description = f"{scope}: {brief(old)} → {words}"
            seen[description] += 1
            if seen[description] > 1:
                description += f" ({seen[description]})"
            drops_super = calls_super(old) and not calls_super(new)
            yield Mutant(description, path, tree, container, key, new, lines[old], methods.get(old), drops_super)


def calls_super(node: ast.AST) -> bool:
    return any(isinstance(part, ast.Name) and part.id == "super" for part in ast.walk(node))


def statement_lines(tree: ast.Module) -> dict[ast.AST, range]:
    lines = {}
    for statement in ast.walk(tree):  # the outer ones come first
        if isinstance(statement, ast.stmt):
            lines.update(dict.fromkeys(ast.walk(statement), range(statement.lineno, statement.end_lineno + 1)))
    return lines


def enclosing_methods(tree: ast.Module) -> dict[ast.AST, tuple[str | None, ast.FunctionDef]]:
    methods = {}
    for class_name, function in statements(tree):
        if isinstance(function, ast.FunctionDef):
            for line in function.body:
                methods.update(dict.fromkeys(ast.walk(line), (class_name, function)))
    return methods
