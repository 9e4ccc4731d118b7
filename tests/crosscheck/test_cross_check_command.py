import json
import shlex
import sys
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest

from exactwolfe import cross_check
from exactwolfe.crosscheck.problems import PROBLEMS
from exactwolfe.crosscheck.problems.point import backends
from exactwolfe.crosscheck.problems.solvers import NotInstalled


def trials(result, solver=0):
    return result.json["solvers"][solver]["trials"]


def holds(new, old):
    """Whether all that the old data says is still there."""
    if isinstance(old, dict):
        return all(key in new and holds(new[key], value) for key, value in old.items())
    return len(new) == len(old) and all(map(holds, new, old)) if isinstance(old, list) else new == old


def python(code):
    return shlex.join([sys.executable, "-c", code])


def test_every_built_in_backend_is_right_on_wolfes_example(cli):
    result = cli("cross-check", "wolfe.csv", "--json")
    solvers = {solver["name"]: solver for solver in result.json["solvers"]}
    for name in ("wolfe64", "wolfe32", "nnls", "clarabel", "daqp", "osqp"):
        assert solvers[name]["counts"]["right"] == 1 and solvers[name]["version"]


@pytest.mark.parametrize("name", ["wolfe64", "nnls", "clarabel", "daqp", "osqp"])
def test_the_formulations_do_not_depend_on_units(name):
    solver, _ = PROBLEMS["point"].load_backend(name)
    for points in ([(0, 2), (3, 0), (-2, 1)], [(1, 0), (-1, 1), (-1, -1)], [(0, 0), (1, 1)], [(0, 0)]):
        for unit in (1e-300, 1, 1e300):
            scaled = np.multiply(points, unit, dtype=float)
            assert cross_check(scaled, weights=solver(scaled)["weights"], rtol=1e-5)


def test_the_suite_shows_float32_failing_and_draws_it(cli):
    result = cli("cross-check", "--backend", "wolfe32", "--backend", "planted:exact", "--plot", "errors.svg", "--json")
    textbook, exact = (solver["counts"] for solver in result.json["solvers"])
    assert result.status == 1 and textbook["wrong"] > 0 and textbook["right"] > 32
    assert exact["right"] == len(trials(result)) == 76
    assert any(trial["audit"] and trial["audit"]["invariants"] for trial in trials(result))
    assert "<svg" in Path("errors.svg").read_text()


@pytest.mark.parametrize(
    ("function", "status", "text"),
    [
        ("exact_in_float32", 0, "(1.2)\nright"),
        ("exact_weights", 0, "right"),
        ("chatty", 0, "right"),
        ("not_a_number", 1, "wrong: x[0]: nan is not a finite number"),
        ("a_matrix", 1, "not understood: x[0]"),
        ("misspelt", 1, "not understood: its reply: unknown key 'weight'"),
        ("gives_up", 3, r"gave up: \x1b[31mstalled"),
        ("returns_none", 3, "gave up: it returned None"),
    ],
)
def test_a_users_function(cli, function, status, text):
    result = cli("cross-check", "wolfe.csv", "--backend", f"planted.py:{function}")
    assert result.status == status and text in result.out


@pytest.mark.parametrize(
    ("function", "outcome", "message", "status"),
    [
        ("raises_on_repeats", "crashed", "LinAlgError: singular (planted.py, line", 1),
        ("dies_on_three", "crashed", "signal 9", 1),
        ("hangs_on_three", "timed out", "no answer in 3 s", 3),
    ],
)
def test_the_run_outlives_its_backend(cli, function, outcome, message, status):
    Path("three.csv").write_text("1,1\n1,1\n2,0\n")
    Path("two.csv").write_text("1,1\n2,0\n")
    result = cli(
        "cross-check", "three.csv", "two.csv", "--backend", f"planted:{function}", "--timeout", "0.5", "--json"
    )
    first, second = trials(result)
    assert (first["outcome"], second["outcome"], result.status) == (outcome, "right", status)
    assert message in first["message"]


@pytest.mark.parametrize(
    ("code", "outcome", "message"),
    [
        ("import json, sys; print(json.dumps({'x': json.load(sys.stdin)['points'][0]}, indent=1))", "wrong", "nearest"),
        ("""print('{"weights": [0, "11/26", 0.5769230769230769]}')""", "right", ""),
        ("""print('{"success": false}')""", "gave up", "no reason"),
        ("""print('{"x": ["3/26", "15/26"]}'); raise SystemExit('oops')""", "crashed", "status 1 and no answer: oops"),
        ("print('hello')", "crashed", "'hello': not valid JSON"),
        ("pass", "crashed", "status 0 and no answer"),
        ("while True: print('y' * 99999)", "crashed", "more than the limit"),
    ],
)
def test_an_external_command(cli, code, outcome, message):
    [trial] = trials(cli("cross-check", "wolfe.csv", "--command", python(code), "--json"))
    assert trial["outcome"] == outcome and message in trial["message"]


def test_a_command_that_hangs_without_reading(cli):
    Path("wide.csv").write_text(",".join(["0.1"] * 30_000))  # more than a pipe holds
    result = cli("cross-check", "wide.csv", "--command", python("import time; time.sleep(99)"), "--timeout", "0.2")
    assert result.status == 3 and "timed out" in result.out


def test_a_command_gets_the_rounded_points_minus_the_target_and_no_shell(cli):
    Path("point.csv").write_text("1.1,2\n")
    code = "import sys; open(sys.argv[1], 'w').write(sys.stdin.read())"
    cli("cross-check", "point.csv", "--target=1,0", "--dtype", "float32", "--command", python(code) + " $HOME;")
    assert Path("$HOME;").read_text() == Path("problem-v1.json").read_text()


def test_what_is_not_installed_says_how_to_install_it(cli, monkeypatch):
    Path("needy.py").write_text("import a_missing_package")
    for option, name, advice in [
        ("--backend", "mosek", 'pip install "qpsolvers[mosek]"'),
        ("--backend", "needy:solve", "imports a_missing_package"),
        ("--command", "./no-such-program", "install it"),
    ]:
        result = cli("cross-check", "wolfe.csv", option, name)
        assert result.status == 2 and "not installed" in result.out and advice in result.out
    monkeypatch.setattr(backends, "find_spec", lambda _: None)
    for name in ("daqp", "osqp"):
        with pytest.raises(NotInstalled, match=r'pip install ".\[backends\]"'):
            PROBLEMS["point"].load_backend(name)


def test_points_beyond_the_float_type_are_not_passed(cli):
    Path("huge.csv").write_text("1e60,1\n")
    result = cli("cross-check", "huge.csv", "--backend", "wolfe32")
    assert result.status == 3 and "beyond the range of float32" in result.out


def test_saved_answers_and_logs(cli):
    assert cli("cross-check", "wolfe.csv", "--answer", "answer-v1.json", "--log", "log-v1.jsonl").status == 0
    for saved in (["--answer", "answer-v1.json"], ["--log", "log-v1.jsonl"]):
        assert cli("cross-check", "wolfe.csv", "--target=0.1,0", *saved).status == 1
    Path("nan.json").write_text('{"x": [NaN, 1e999]}')
    assert cli("cross-check", "wolfe.csv", "--answer", "nan.json").status == 1
    Path("cut.jsonl").write_text("\n".join(Path("log-v1.jsonl").read_text().splitlines()[:4]))
    assert cli("cross-check", "wolfe.csv", "--log", "cut.jsonl").status == 3


def test_the_report_keeps_its_format(cli):
    Path("vertex.json").write_text('{"x": [0, 2], "weights": {"0": 1}}')
    report = cli("cross-check", "wolfe.csv", "--answer", "vertex.json", "--log", "log-v1.jsonl", "--json").json
    assert holds(report | {"version": 1}, json.loads(Path("scoreboard-v1.json").read_text()))
    assert report == json.loads(Path("scoreboard-v2.json").read_text())
    assert Fraction(report["solvers"][0]["trials"][0]["check"]["excess"]) == 4 - Fraction(9, 26)


def test_a_name_in_a_plot_is_not_mathematics(cli):
    Path(r"$\frac$.json").write_text('{"x": [NaN, 0]}')
    assert cli("cross-check", "wolfe.csv", "--answer", r"$\frac$.json", "--plot", "errors.png").status == 1
    assert Path("errors.png").read_bytes().startswith(b"\x89PNG")


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("--answer answer-v1.json", "need the one FILE"),
        ("- --log -", "only one input"),
        ("--target=1,2", "not to the suite"),
        ("wolfe.csv --rtol 2", "--rtol must be"),
        ("wolfe.csv --timeout nan", "--timeout must be"),
        ("wolfe.csv --plot out.txt", "must end in"),
        ("wolfe.csv --backend nlls", "no such backend"),
        ("wolfe.csv --backend absent:f", "no module 'absent'"),
        ("wolfe.csv --backend planted:f", "no function 'f'"),
        ("wolfe.csv --command '", "No closing quotation"),
        ("wolfe.csv --command=", "is empty"),
        ("wolfe.csv --answer wolfe.csv", "not valid JSON"),
        ("wolfe.csv --answer problem-v1.json", '"format" is'),
        ("wolfe.csv --log answer-v1.json", "line 1"),
        ("wolfe.csv --atol -1", "--atol must not"),
        ("wolfe.csv --keep-alive", "is for --command"),
        ("--magnitude 5", "LOW:HIGH"),
        ("--magnitude 2:1", "LOW:HIGH"),
        ("--dtype int32", "takes the dtype"),
        ("--problem cut --dimension 3", "has no --dimension"),
        ("--problem gram", "no built-in solver"),
        ("--problem gram --backend wolfe64", "no backend for --problem gram"),
        ("--instance thin/9", "in the families plain, scales"),
        ("--instance thin --answer answer-v1.json", "not a family"),
        ("wolfe.csv --problem distance", "the keys a, b"),
        ("wolfe.csv --problem gram", "must be square"),
        ("problem-v2.json --problem cut", "holds the problem distance"),
    ],
)
def test_bad_input(cli, arguments, message):
    result = cli("cross-check", *arguments.split())
    assert result.status == 2 and message in result.err


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("{\n", "// by hand\n{\n", "line 1, column 1: JSON allows no comments"),
        ("1.0]\n}", "1.0],\n}", "JSON allows no trailing comma"),
        ("1.0]\n}", "1.0]", "is the file cut short?"),
        ('"version": 3', '"version": "3"', '"version" must be a whole number, without quotes'),
        ('"version": 3', '"version": 4', '"version" is 4, but the latest is 3'),
    ],
)
def test_a_slip_in_a_problem_file_is_named(cli, old, new, message):
    Path("slip.json").write_text(Path("problem-submodular-v3.json").read_text().replace(old, new))
    result = cli("cross-check", "slip.json")
    assert result.status == 2 and message in result.err


@pytest.mark.parametrize("problem", ["distance", "gram", "nnls", "cut"])
def test_an_exact_solver_passes_every_suite(cli, problem):
    """Where rounding has left a Gram matrix indefinite, our own weights are only nearly the best."""
    sizes = [] if problem == "cut" else ["--dimension", "3"]
    rtol = "--rtol=1e-13" if problem == "gram" else "--rtol=0"
    result = cli("cross-check", "--problem", problem, "--backend", f"planted:exact_{problem}", rtol, *sizes, "--json")
    counts = result.json["solvers"][0]["counts"]
    assert result.status == 0 and counts["right"] >= 40 and counts["right"] + counts["skipped"] == len(trials(result))


def test_optimal_weights_pass_the_gram_suite_with_no_tolerance(cli):
    flags = "--problem gram --backend planted:exact_gram_or_nothing --rtol=0 --dimension 3 --json"
    outcomes = [trial["outcome"] for trial in trials(cli("cross-check", *flags.split()))]
    assert set(outcomes) <= {"right", "skipped", "gave up"} and outcomes.count("right") >= 20


def test_what_does_not_apply_is_skipped(cli):
    flags = "--dimension 3 --magnitude 1e-3:1e3 --instance scales --instance P(d) --json"
    result = cli("cross-check", "--backend", "planted:exact", *flags.split())
    assert result.status == 0
    assert {t["instance"] for t in trials(result) if t["outcome"] != "skipped"} == {"P(d)/1"}
    result = cli("cross-check", "--problem=cut", "--dtype=int32", "--backend=planted:overflowing_flow", "--json")
    outcomes = {trial["instance"]: trial["outcome"] for trial in trials(result)}
    assert [outcomes[name] for name in ("decimals/1", "infinite/5", "plain/1")] == ["skipped", "skipped", "right"]
    assert outcomes["known/overflow"] == "wrong"


@pytest.mark.parametrize("problem", PROBLEMS)
def test_an_instance_is_named_exported_and_replayed(cli, problem):
    name, _ = next(PROBLEMS[problem].suite(None))
    assert cli("cross-check", "--problem", problem, "--instance", name, "--export", "out").status == 0
    [file] = Path("out").iterdir()
    code = "import json, sys; json.dump(json.load(sys.stdin), open('seen', 'w')); print('{\"success\": false}')"
    for source in (["--problem", problem, "--instance", name], [str(file)]):
        assert cli("cross-check", *source, "--command", python(code)).status == 3
        assert json.loads(Path("seen").read_text()) == json.loads(file.read_text())


@pytest.mark.parametrize(
    ("problem", "text", "right", "wrong"),
    [
        ("distance", '{"a": [[0, 0]], "b": [[3, 4]], "radii": [1, 2]}', {"distance": 2}, {"distance": 5}),
        ("gram", "1,0\n0,4\n", {"weights": [0.8, 0.2]}, {"weights": {"0": 1}}),
        ("nnls", '{"A": [[1], [1]], "b": [2, 1]}', {"x": 1.5}, {"x": 1}),
        ("cut", "p max 3 2\nn 2 s\nn 1 t\na 2 3 5\na 3 1 4\n", {"value": 4, "side": [0, 1]}, {"side": 0}),
    ],
)
def test_a_saved_answer_to_each_problem(cli, problem, text, right, wrong):
    Path("problem.txt").write_text(text)
    for answer, status in [(right, 0), (wrong, 1)]:
        Path("answer.json").write_text(json.dumps(answer))
        result = cli("cross-check", "problem.txt", "--problem", problem, "--answer", "answer.json", "--plot", "a.svg")
        assert result.status == status and "passes with" in result.out


def test_a_frozen_problem(cli):
    assert "true distance 2" in " ".join(
        cli("cross-check", "problem-v2.json", "--backend=planted:exact_distance").out.split()
    )


@pytest.mark.parametrize(
    ("file", "right", "wrong"),
    [
        ("problem-shapes-v3.json", {"distance": -0.75}, {"distance": -0.5}),  # 1/2 apart, less radii of 1 and 1/4
        ("problem-submodular-v3.json", {"minimizer": [0], "value": -1}, {"minimizer": []}),
    ],
)
def test_a_frozen_problem_of_version_3(cli, file, right, wrong):
    for answer, status in [(right, 0), (wrong, 1)]:
        Path("answer.json").write_text(json.dumps(answer))
        assert cli("cross-check", file, "--answer", "answer.json").status == status
    cli("cross-check", file, "--export", "again")
    assert Path("again", file).read_text() == Path(file).read_text()


def test_the_scoreboard_gives_the_size_of_an_error(cli):
    result = cli("cross-check", "--problem=distance", "--instance=simplices", "--backend=planted:vertices_only")
    assert result.status == 1 and ": wrong by " in result.out and "passes with atol" in result.out


@pytest.mark.parametrize("files", [["wolfe.csv"], ["--instance", "known"]])
@pytest.mark.parametrize("function", ["raises_two_lines", "gives_up_in_two_lines"])
def test_a_solvers_words_cannot_start_a_line(cli, files, function):
    result = cli("cross-check", *files, "--backend", f"planted:{function}")
    assert "verified:" in result.out and not any(
        line.strip().startswith("verified") for line in result.out.splitlines()
    )


@pytest.mark.parametrize("points", ["-2\n-1\n", "-33\n-32\n"])
def test_the_nnls_backend_is_right_where_scipy_1_15_is_not(cli, points):
    Path("line.csv").write_text(points)
    assert cli("cross-check", "line.csv", "--backend", "nnls").status == 0
