"""Change code that is already imported. In a forked child, that is far quicker than importing it all again."""

import __future__

import ast
import gc
import sys
from collections.abc import Iterator
from types import FunctionType
from typing import Any


class LoadedCode:
    """The functions and modules that this process holds now."""

    def __init__(self) -> None:
        functions = (f for f in gc.get_objects() if type(f) is FunctionType)
        self.functions = {(f.__code__.co_filename, f.__code__.co_firstlineno, f.__code__.co_name): f for f in functions}
        self.modules = {getattr(module, "__file__", None): module for module in list(sys.modules.values())}

    def replace(self, file: str, class_name: str | None, statement: ast.stmt) -> bool:
        """Put a changed function, method or constant in the place of the loaded one. False if that cannot be done."""
        names = vars(self.modules[file])
        if not isinstance(statement, ast.FunctionDef):
            try:
                exec(compiled(statement, file), names)
            except Exception:
                return False
            return True
        first_line = min(node.lineno for node in [statement, *statement.decorator_list])
        function = self.functions[file, first_line, statement.name]
        statement.decorator_list, made = [], {}
        if class_name is None:
            exec(compiled(statement, file), names, made)
        else:  # a method is compiled in a class, or it could not call super()
            holder = ast.parse(f"class {class_name}: pass").body[0]
            holder.body = [statement]
            exec(compiled(holder, file), names, made)
            made = vars(made[class_name])
        faulty = getattr(made[statement.name], "__func__", made[statement.name])
        if faulty.__code__.co_freevars != function.__code__.co_freevars:  # its call of super() is gone
            return False
        function.__code__, function.__defaults__ = faulty.__code__, faulty.__defaults__
        function.__kwdefaults__ = faulty.__kwdefaults__
        return True


def compiled(statement: ast.stmt, file: str) -> Any:
    module = ast.fix_missing_locations(ast.Module([statement], []))
    return compile(module, file, "exec", __future__.annotations.compiler_flag)


def statements(tree: ast.Module) -> Iterator[tuple[str | None, ast.stmt]]:
    """A module's functions, methods and constants, each with the name of its class."""
    for statement in tree.body:
        if isinstance(statement, ast.FunctionDef | ast.Assign):
            yield None, statement
        elif isinstance(statement, ast.ClassDef):
            yield from ((statement.name, method) for method in statement.body if isinstance(method, ast.FunctionDef))
