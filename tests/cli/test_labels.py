"""Files whose rows or columns have labels, and advice that must work when it is followed."""

import json
import re
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from exactwolfe import hull_distance, min_norm_weights, nnls

# A·(2, 3) = b, if the rows are paired by label.
A = ",u,v\noak,1,0\nelm,0,1\nash,1,2\n"
B = ",b\nash,8\noak,2\nelm,3\n"
# With G = diag(1, 4) and c = (1, 0), the value w² + 4(1 − w)² + w is least at w = 7/10.
G = ",left,right\nleft,1,0\nright,0,4\n"
WEIGHTS = {"0": "7/10", "1": "3/10"}


@pytest.fixture
def run(cli):
    def run(command, **files):
        for name, content in files.items():
            Path(name).write_text(content)
        return cli(*command.split())

    return run


@pytest.mark.parametrize(
    ("a", "b", "flags"),
    [
        (A, B, ""),
        (A, "ash,oak,elm\n8,2,3\n", ""),
        ("oak 1 0\nelm 0 1\nash 1 2\n", "8;ash\n2;oak\n3;elm\n", ""),
        (",tree,u,v\n0,oak,1,0\n1,elm,0,1\n2,ash,1,2\n", ",tree,b\n0,ash,8\n1,oak,2\n2,elm,3\n", ""),
        (",u,v\n0,1,0\n1,0,1\n2,1,2\n", ",0\n2,8\n0,2\n1,3\n", ""),
        (",,u,v\n1,1,1,0\n1,2,0,1\n2,1,1,2\n", ",,b\n2,1,8\n1,1,2\n1,2,3\n", ""),
        ("id,u,v\n7,1,0\n8,0,1\n9,1,2\n", "id,b\n9,8\n7,2\n8,3\n", "--columns u,v --vector-columns b"),
        ("age,u,v\n7,1,0\n8,0,1\n9,1,2\n", "age,b\n9,8\n7,2\n8,3\n", "--columns u,v --vector-columns b"),
        ("Age,u,v\n7,1,0\n8,0,1\n9,1,2\n", "age,b\n9,8\n7,2\n8,3\n", "--columns u,v --vector-columns b"),
        ("7,1,0\n8,0,1\n9,1,2\n", "9,8\n7,2\n8,3\n", "--columns 2,3 --vector-columns 2"),
        ("#,0,1\n0.5,1,0\n1.5,0,1\n2.5,1,2\n", ",0\n2.5,8\n0.5,2\n1.5,3\n", "--columns 2,3"),
        (A, "# ash oak elm\n8 2 3\n", ""),
        (A + "fir,,5\nyew,5,5\n", B + "yew,NA\nfir,1\n", "--skip-incomplete"),
    ],
)
def test_rows_are_paired_by_label(run, a, b, flags):
    result = run(f"nnls a b --json --certificate c {flags}", a=a, b=b)
    assert (result.json["x"], result.json["squared_residual"]) == (["2", "3"], "0")
    assert "by their labels" in result.err
    assert run(f"verify c --input a --rhs b {flags}").status == 0


def test_the_files_of_dataframes_give_what_the_dataframes_give(run):
    random = np.random.default_rng(0)
    a = pd.DataFrame(random.integers(-9, 9, (700, 3)), index=random.permutation(700))
    b = pd.Series(random.integers(-9, 9, 700), index=random.permutation(700))
    result = run("nnls a b --json", a=a.to_csv(), b=b.to_csv())
    assert result.json["squared_residual"] == str(nnls(a, b).squared_residual)


@pytest.mark.parametrize(
    ("a", "b", "cause"),
    [
        (A, B.replace("ash", "fir"), "a has 'ash' without a partner, and b has 'fir' without"),
        (A, "x,8\ny,2\nz,3\n", "do not match"),
        (",u,v\n0,1,0\n1,0,1\n2,1,2\n", ",b\n5,8\n7,2\n9,3\n", "do not match"),
        ("oak,1,0\noak,0,1\nash,1,2\n", "ash,8\noak,2\noak,3\n", "some repeat"),
        ("wet,oak,1,0\nwet,elm,0,1\nwet,ash,1,2\n", "wet,x,8\nwet,y,2\nwet,z,3\n", "a has 'oak', 'elm', 'ash' without"),
    ],
)
def test_labels_that_do_not_match_are_refused_unless_ignored(run, a, b, cause):
    result = run("nnls a b", a=a, b=b)
    assert result.status == 2 and cause in result.err and "--by-position" in result.err
    expected = nnls([[1, 0], [0, 1], [1, 2]], [8, 2, 3]).squared_residual
    assert run("nnls a b --by-position --json").json["squared_residual"] == str(expected)


@pytest.mark.parametrize("b", ["2\n3\n8\n", ",b\n0,2\n1,3\n2,8\n"])
def test_a_vector_without_labels_of_its_own_is_paired_by_position(run, b):
    assert run("nnls a b --json", a=A, b=b).json["x"] == ["2", "3"]


@pytest.mark.parametrize(
    "gram", [G, ",right,left\nleft,0,1\nright,4,0\n", "left,right\n1,0\n0,4\n", ",V1,V2\nleft,1,0\nright,0,4\n"]
)
def test_a_gram_matrix_and_its_linear_term_are_paired_by_label(run, gram):
    result = run("weights g --linear c --json --certificate w", g=gram, c=",c\nright,0\nleft,1\n")
    assert result.json["weights"] == WEIGHTS
    assert run("verify w --input g --linear c").status == 0


def test_cross_check_pairs_a_gram_matrix_by_label(run):
    """By position this is [[1, 2], [2, 1]], for which the weights (1/2, 1/2) are the worst."""
    files = {"g": ",q,p\np,1,2\nq,2,1\n", "w": '{"weights": [0.5, 0.5]}'}
    assert run("cross-check g --problem gram --answer w", **files).status == 0
    assert run("cross-check g --problem gram --answer w --by-position").status != 0
    assert "'q' without a partner" in run("cross-check g --problem gram --answer w", g=",r,p\np,1,2\nq,2,1\n").err


@pytest.mark.parametrize("copies", [1, 700])
def test_the_columns_of_two_hulls_are_paired_by_name(run, copies):
    assert run("solve a --to b --json", a="x,y\n1,5\n", b="Y,X\n" + "5,3\n" * copies).json["squared_distance"] == "4"
    assert run("solve a --to b --json", b="x2,y2\n3,5\n").json["squared_distance"] == "4"
    assert "do not match" in run("solve a --to b", b="y,z\n5,3\n").err


@pytest.mark.parametrize(
    ("result", "flags", "files"),
    [
        (nnls([[1, 0], [0, 1], [1, 2]], [8, 2, 3]), "--rhs", {"a": A, "b": B}),
        (nnls([[1, 0], [0, 1], [1, 2]], [8, 2, 3]), "--rhs", {"a": A, "b": B.replace("ash", "fir")}),
        (min_norm_weights([[1, 0], [0, 4]], [0, 1]), "--linear", {"a": G, "b": ",c\nright,0\nleft,1\n"}),
        (hull_distance([(1, 5)], [(5, 3)]), "--to", {"a": "x,y\n1,5\n", "b": "y,x\n5,3\n"}),
    ],
)
def test_a_certificate_from_the_release_that_ignored_labels_is_explained(run, result, flags, files):
    refused = run(f"verify c --input a {flags} b", c=json.dumps(result.certificate()), **files)
    assert refused.status and re.search("release 0.2 .* add --by-position", refused.out + refused.err)
    assert run(f"verify c --input a {flags} b --by-position").status == 0


@pytest.mark.parametrize(
    ("a", "b"),
    [
        ("u,v\n1,0\n9,\n0,1\n", "2\n9\n3\n"),
        ("1,0\n9,9\n0,1\n", "2\nNA\n3\n"),
        ("1,0\n9,9\n0,1\n", "2,,3\n"),
        ("9,9\n1,0\n0,1\n", 'b\n""\n2\n3\n'),
        ("1,0\n9,9\n0,1\n", "[2, null, 3]"),
        ("1,0\n,\n0,1\n", "2\n9\n3\n"),
        ("u\tv\n\t\n1\t0\n0\t1\n", "b\n9\n2\n3\n"),
        ("u,v\n1,0\n,\n0,1\n", 'b\n2\n""\n3\n'),
        ("1,0\n9,9\n0,1\n", "2\n\n3\n"),
        ("1,0\n9,9\n0,1\n", "Survey 2020\nb\n2\n\n3\n"),
        ("1,0\n,\n9,9\n0,1\n", "2\n9\n\n3\n"),
        ("1,0\n,\n9,\n9,9\n0,1\n", "2\n9\n9\n\n3\n"),
        ("1,0\n9,9\n0,1\n,\n", "2\n\n3\n9\n"),
        ("1,0\n,\n0,1\n9,9\n", "2\n9\n3\n\n"),
        pytest.param("1,0\n,\n" + "0,1\n" * 500 + "9,9\n", "2\n9\n" + "3\n" * 500 + "\n", id="long"),
    ],
)
def test_an_incomplete_row_is_left_out_of_both_a_and_b(run, a, b):
    assert "--skip-incomplete" in run("nnls a b", a=a, b=b).err
    result = run("nnls a b --skip-incomplete --json")
    assert (result.json["x"], result.json["squared_residual"]) == (["2", "3"], "0")


@pytest.mark.parametrize(
    ("a", "b", "notice"),
    [
        ("1,0\n,\n0,1\n", "2\n3\n", "a: left out 1 empty row: line 2\n"),
        ("1,0\n,\n0,1\n", "2\n\n3\n", "a: left out 1 empty row: line 2\n"),
        ("1,0\n\n0,1\n,\n", "2\n\n3\n\n", "b: left out 1 empty row: line 2\n"),
        ("oak,1,0\n,,\nelm,0,1\nash,1,2\n", "oak,2\nelm,3\n,\nash,8\n", "b: left out 1 empty row: line 3\n"),
    ],
)
def test_an_empty_row_may_be_a_spacer(run, a, b, notice):
    result = run("nnls a b --json", a=a, b=b)
    assert (result.json["x"], result.json["squared_residual"]) == (["2", "3"], "0")
    assert notice in result.err


def test_empty_rows_of_sheets_keep_their_places(run):
    with pd.ExcelWriter("d.xlsx") as book:
        pd.DataFrame({"u": [1, None, 9, 0], "v": [0, None, 9, 1]}).to_excel(book, sheet_name="A", index=False)
        pd.DataFrame({"b": [2, 9, None, 3]}).to_excel(book, sheet_name="b", index=False)
    assert "--skip-incomplete" in run("nnls d.xlsx:A d.xlsx:b").err
    result = run("nnls d.xlsx:A d.xlsx:b --skip-incomplete --json")
    assert (result.json["x"], result.json["squared_residual"]) == (["2", "3"], "0")


def test_a_remark_with_a_word_for_each_column_is_no_labels(run):
    result = run("weights g --linear c --json", g="# Gram matrix\n1 0\n0 4\n", c="# linear term\n1 0\n")
    assert result.json["weights"] == WEIGHTS
    assert "do not match" in run("weights g --linear c", g=G, c="# right lefft\n0 1\n").err


def test_labels_that_only_one_file_has_are_said_to_be_unused(run):
    assert "paired with the rows of a by position" in run("nnls a b", a="1,0\n0,1\n1,2\n", b=B).err


def test_incomplete_rows_of_arrays(run):
    np.savez("d.npz", A=[[1, 0], [np.nan, 9], [9, 9], [0, 1]], b=[2, 9, np.nan, 3])
    assert "--vector-array NAME" in run("nnls d.npz d.npz --array A --skip-incomplete").err
    assert run("nnls d.npz d.npz --array A --vector-array b --skip-incomplete --json").json["x"] == ["2", "3"]


def test_other_numbers_that_are_not_read_are_no_labels(run):
    files = {"a": "age,u,v\n7,1,0\n8,0,1\n", "b": "age,b\n5,2\n7,3\n"}
    assert run("nnls a b --columns u,v --vector-columns b --json", **files).json["x"] == ["2", "3"]


def test_skipping_does_not_hide_that_the_lengths_differ(run):
    assert "A has 3 rows, but b has 2" in run("nnls a b --skip-incomplete", a="1,0\n9,\n0,1\n", b="2\n3\n").err


def test_advice_names_the_flag_that_works(run):
    assert "--vector-columns" in run("nnls d d --columns u,v", d="u,v,y\n1,0,2\n0,1,3\n").err
    assert run("nnls d d --columns u,v --vector-columns y --json").json["x"] == ["2", "3"]
    for command in ("weights gap", "weights g --linear c"):
        refusal = run(command, gap="1,0\n0,\n", g=G, c="1\nNA\n").err
        assert "missing" in refusal and "--skip-incomplete" not in refusal
    assert "which is missing" in run("weights g --vector-columns 1").err


def test_the_start_of_a_search_takes_the_flags_that_its_refusal_advises(run):
    search = "explore search 2x3 --evaluations 1 --chains 1 --workers 1 --start s"
    assert "--skip-incomplete" in run(search, s="0,2\n3,0\n-2,1\n5,\n").err
    assert run(f"{search} --skip-incomplete").status == 0


def test_help_offers_no_flag_that_is_refused(run):
    weights, nnls = run("weights --help").out, run("nnls --help").out
    assert "--target" not in weights + nnls
    assert "--skip-incomplete" not in weights
    assert "--skip-incomplete" in nnls
    assert "--target" in run("solve --help").out
