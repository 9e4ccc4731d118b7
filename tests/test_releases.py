"""A program written against an earlier release's names, arguments, flags and fields still finds them."""

import json
from math import inf
from pathlib import Path

import pytest

from exactwolfe.formats.functions import parse_function
from tests import documented
from tests.interface import interface

FOLDER = Path(__file__).parent / "releases"
RELEASES = {path.stem: json.loads(path.read_bytes()) for path in FOLDER.glob("*.json")}
each_release = pytest.mark.parametrize("release", sorted(RELEASES))


@each_release
def test_every_name_and_argument_is_still_there(release):
    """A default may become None, where it must be told from the same value given."""
    today = interface()["names"]
    for name, old in RELEASES[release]["names"].items():
        assert set(old.get("members", ())) <= set(today[name].get("members", ())), name
        now = {
            parameter[0]: (place, *parameter[1:]) for place, parameter in enumerate(today[name].get("parameters", ()))
        }
        for place, (argument, kind, default) in enumerate(old.get("parameters", ())):
            new_place, new_kind, new_default = now.pop(argument)
            assert kind in ("KEYWORD_ONLY", "VAR_KEYWORD") or (new_place, new_kind) == (place, kind), (name, argument)
            assert default is None or new_default in (default, "None"), (name, argument)
        assert "members" in old or all(d is not None or kind.startswith("VAR") for _, kind, d in now.values()), name


@each_release
def test_every_command_flag_and_choice_is_still_there(release):
    today = interface()["commands"]
    for command, flags in RELEASES[release]["commands"].items():
        for flag, choices in flags.items():
            assert not today[command][flag] or set(choices) <= set(today[command][flag]), (command, flag)


@pytest.mark.parametrize("release", sorted(path.parent.name for path in FOLDER.glob("*/documented.json")))
def test_every_documented_field_has_the_value_that_it_had(release):
    then = json.loads((FOLDER / release / "documented.json").read_bytes())
    now = json.loads(json.dumps(documented.seen()))
    for part in ("fields", "methods"):
        assert {name: now[part][name] for name in then[part]} == then[part]
    for line, keys in then["commands"].items():
        assert set(keys) <= set(now["commands"][line]), line


@pytest.mark.parametrize(
    ("name", "values"),
    [
        ("function-v1", {"": 5, "a": 4, "b": 11, "c": 7.5, "ab": 8, "ac": 5.5, "bc": 12.5, "abc": 8.5}),
        ("function-v2", {"": inf, "a": 5, "b": inf, "ab": 3}),
    ],
)
def test_a_stored_function_has_the_values_that_its_terms_give(name, values):
    f = parse_function((FOLDER / f"0.2/{name}.json").read_text(encoding="utf-8"), name)
    assert {subset: f(set(subset)) for subset in values} == values
