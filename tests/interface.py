"""What a release lets programs rely on. `python tests/interface.py` prints it, to be frozen in tests/releases."""

import dataclasses
import importlib
import inspect
import json
import pkgutil

MODULES = ["exactwolfe", "proofs_check"]
# Other modules of ours use these members, so they have no underscore. The manual does not offer them.
INTERNAL = {"at", "column_names", "cycle", "on_trust", "refuse_infinite_arcs"}


def parameters(function):
    """Each one's kind and default, in order."""
    try:
        listed = inspect.signature(function).parameters.values()
    except (TypeError, ValueError):
        return []
    return [[p.name, p.kind.name, None if p.default is p.empty else repr(p.default)] for p in listed]


def members(cls):
    fields = [field.name for field in dataclasses.fields(cls)] if dataclasses.is_dataclass(cls) else []
    own = [name for base in cls.__mro__ if base.__module__.partition(".")[0] in MODULES for name in vars(base)]
    return sorted({name for name in fields + own if not name.startswith("_")} - INTERNAL)


def public(module):
    for name in getattr(module, "__all__", ()):
        value = getattr(module, name)
        if inspect.isclass(value):
            yield f"{module.__name__}.{name}", {"members": members(value)}
        else:
            yield f"{module.__name__}.{name}", {"parameters": parameters(value)}


def flags(command, path):
    yield (
        path,
        {flag: list(getattr(p.type, "choices", ())) for p in command.params for flag in p.opts if flag[0] == "-"},
    )
    for name, below in getattr(command, "commands", {}).items():
        yield from flags(below, f"{path} {name}")


def interface():
    from exactwolfe.cli import commands

    packages = list(map(importlib.import_module, MODULES))
    inner = [found.name for p in packages for found in pkgutil.walk_packages(p.__path__, f"{p.__name__}.")]
    modules = packages + list(map(importlib.import_module, inner))
    return {"names": dict(pair for m in modules for pair in public(m)), "commands": dict(flags(commands, "exactwolfe"))}


if __name__ == "__main__":
    print(json.dumps(interface(), ensure_ascii=False))
