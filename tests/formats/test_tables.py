import re
from fractions import Fraction as F

import pandas as pd
import pytest

from exactwolfe.core.errors import InputError
from exactwolfe.core.numbers.tables import Decimals
from exactwolfe.formats.tables import columns as table_reader

POINTS = [(F(3, 2), -2), (3, F(1, 4))]


@pytest.mark.parametrize(
    "content",
    [
        "1.5,-2\n3,0.25\n",
        "x,y\r\n1.5,-2\r\n3,.25",
        "x,y\r1.5,−2\r\r   \r3.,25e-2\r,\r",
        "3/2\t-2\n+3\t1/4\n",
        "  1.5   -2 \t\n3 0.25 # last\n",
        "1.5,\t-2\n3,\t0.25",
        "1.5;-2\n3;0.25",
        " 0.15D+01 -2.d0\n 3D+0 .25D0",
        '"x", "y"\n"1.5", "-2"\n"3", "0.25"',
        "x,y\n1.5,-2,\n3,0.25,\n",
        "x,y,\n1.5,-2\n3,0.25,\n",
        "sep=|\nx|y\n1.5|-2\n3|0.25",
        "```csv\n1.5,-2\n3,0.25\n```\n",
        *("x,é\n1.5,−2\n3,0.25".encode(code) for code in ("utf-8-sig", "utf-16", "utf-32", "utf-16-le", "utf-16-be")),
        "x,表\n1.5,-2\n3,0.25".encode("cp932"),
        b"x,\xe9\n" + "1.5,−2\n3,0.25".encode(),
    ],
)
def test_a_table_however_saved_needs_no_notice(read, content):
    result = read(content)
    assert (result.points, result.notices, result.target) == (POINTS, (), None)


@pytest.mark.parametrize(
    ("content", "notice"),
    [
        ("x;y\n1,5;-2\n3;0,25", "decimal commas"),
        ("1,500\t-2\n3\t0,25", "decimal commas"),
        ('"1,5",-2\n3,"0,25"', "decimal commas"),
        ("Survey,\n\nx,y\n1.5,-2\n3,0.25", "title: line 1"),
        ("Survey\n1.5,-2\n3,0.25", "title: line 1"),
        ("Run 3 of 7\n1.5 -2\n3 0.25", "title: line 1"),
        ("My points\nx y\n1.5 -2\n3 0.25", "title: line 1"),
        ("Rows,2\n\nname,x,y\na,1.5,-2\nb,3,0.25", "title: line 1"),
        ("2\n1.5 -2\n3 0.25", "line 1, which counts the rows"),
        ("Cloud\n2\nx,y\n1.5,-2\n3,0.25", "line 2, which counts the rows"),
        ("2\nwater\nH 1.5 -2\nO 3 0.25", "line 1, which counts the rows"),
        ("1.5\t-2\n3 0.25", "^$"),
        ("n x\ty\na 1.5\t-2\nb\t3\t0.25", "both tabs and spaces"),
        ("New York\t1.5\t-2\nSan Juan\t3\t0.25", "^[^\n]*column 1 as labels\n"),
        *(
            (f"{label},1.5,-2\n{label},3,0.25", "column 1 as labels")
            for label in ("1974Q1", "1974 q1", "1974M05", "1974-W05", "1Q74", "1974-1975", "3 May 1974", "1970s", "1st")
        ),
        ("x,y\nm,kg\n1.5,-2\n3,0.25", "title: line 2"),
        ("1.5,-2\n#7,7\n3,0.25", "comment: line 2"),
        ('x,name,y\n1.5,"a,\nb",-2\n3,,0.25', r"column 2 \('name'\) as labels"),
        ("2024-01-02,1.5,-2\n2024-01-03,3,0.25", "column 1 as labels"),
        ('"New York" 1.5 -2\nRome 3 0.25', "column 1 as labels"),
        (",1.5,-2\n,3,0.25", "column 1 as empty"),
        (",x,y\n7,1.5,-2\n4,3,0.25", "unnamed index"),
        (",Unnamed: 0,x,y\n0,0,1.5,-2\n1,1,3,0.25", "column 2 .* unnamed index"),
        (",0,1\n0,1.5,-2\n1,3,0.25", "dataframe's header"),
        ("#,x,y\n1,1.5,-2\n2,3,0.25", "unnamed index"),
        ("x\ty\n1\t1.5\t-2\n2\t3\t0.25", "unnamed index"),
        ('"x" "y"\n"1" 1.5 -2\n"2" 3 0.25', "unnamed index"),
        ('"x" "y"\n"7" 1.5 -2\n"4" 3 0.25', "unnamed index"),
        ('"x"\t"y"\n"7"\t1.5\t-2\n"4"\t3\t0.25', "unnamed index"),
        ("rownames,x,y\n7,1.5,-2\n4,3,0.25", r"column 1 \('rownames'\) as row names"),
        ("...1,x,y\n1,1.5,-2\n2,3,0.25", "column 1 .* unnamed index"),
        ("x,y,...1\n1.5,-2,1\n3,0.25,2", "column 3 .* unnamed index"),
        ("x,Unnamed: 0,y\n1.5,0,-2\n3,1,0.25", "column 2 .* unnamed index"),
        (" Data\n1.5 -2\n3 0.25", "title: line 1"),
        ("% fat,1.5,-2\n% salt,3,0.25", "column 1 as labels"),
        ("name,,y\na,1.5,-2\nb,3,0.25", "as labels$"),
        ("% run 3\n1.5 -2\n3 0.25", "comment: line 1"),
        ("site,x,y\n,-,-\na,1.5,-2\nb,3,0.25", "title: line 2"),
        ("x,y\n[m],[-]\n1.5,-2\n3,0.25", "title: line 2"),
        ("x    y\n--- ---\n1.5 -2\n3 0.25", "title: line 2"),
    ],
)
def test_what_is_left_out_gets_a_notice(read, content, notice):
    result = read(content)
    assert result.points == POINTS
    assert re.search(notice, "\n".join(result.notices))


@pytest.mark.parametrize(
    ("content", "points", "notice"),
    [
        ("0,1,2\n4,5,6", [(0, 1, 2), (4, 5, 6)], "line 1 is read as a point"),
        ("town,2019\nRome,5", [(2019,), (5,)], "line 1 is read as a point"),
        ("l\n2\n3", [(2,), (3,)], "read as the header"),
        ("Report\n\nheight\n2\n7", [(2,), (7,)], "line 3 ('height') is read as the header"),
        ("2,3\n1,2,3\n4,5,6", [(1, 2, 3), (4, 5, 6)], "counts the rows"),
        (",0\n0,7\n1,4", [(7,), (4,)], "dataframe's header"),
        (",0,1,2\n-0.5,7,8,9\n0.5,4,5,6", [(7, 8, 9), (4, 5, 6)], "dataframe's header"),
        ("1\n2\n3\n4", [(1,), (2,), (3,), (4,)], "qhull"),
        ("2 1\n3 4", [(2, 1), (3, 4)], "qhull"),
        ("1,234\n5,678", [(1, 234), (5, 678)], "two coordinates"),
        ("1.500;2", [(F(3, 2), 2)], "not as thousands"),
        ("id,x\n1,5\n2,6", [(1, 5), (2, 6)], "read as a coordinate"),
        (" Two words\n0.5 1 2\n3 4 5", [(F(1, 2), 1, 2), (3, 4, 5)], "title"),
        ("2,2\n5,5\n6,5", [(2, 2), (5, 5), (6, 5)], "equals the table's size"),
        ("1 0 0\n5 6 7", [(1, 0, 0), (5, 6, 7)], "--format off"),
        ("2\n2\n5\n6\n7\n8", [(2,), (2,), (5,), (6,), (7,), (8,)], "--format qhull"),
        ("4 4 2\n1 1 5\n4 2 6", [(4, 4, 2), (1, 1, 5), (4, 2, 6)], "MatrixMarket"),
    ],
)
def test_a_doubtful_reading_gets_a_notice(read, content, points, notice):
    result = read(content)
    assert result.points == points
    assert notice in "\n".join(result.notices)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("l,2\n3,4", "line 1, column 1: 'l' is not a number"),
        ("a,1O\nb,2", "line 1, column 2: '1O'"),
        ("name x\na abc\nb 2", "line 2, column 2 .*'abc'"),
        ("x,y\n1,2\n3,four\n5,six", r"line 3, column 2 \('y'\): 'four'"),
        ("1,5%\n2,6%", "line 1, column 2: '5%'"),
        ("1,O.5\n2,l.5", "line 1, column 2"),
        ("1,#DIV/0!\n2,#DIV/0!", "line 1, column 2"),
        ("1,2\n3,1_0", "line 2, column 2"),
        ('"1\n2",3', "line 1, column 1"),
        ("1,2\n3,\x1b[0m", r"'\\x1b\[0m'"),
        ("1,2,3\n4,5", "line 2, column 3: the row has 2 values, but line 1 has 3"),
        ("a,1\nb,2,3\nc,4,5", "line 1, column 3"),
        ("1,2\n3;4\n5,6", "line 2, column 2.*separator"),
        ("x,y,z\n1,2\n3,4", "line 1: 3 names above 2 columns"),
        ("Moment curve\n1 1 1\n2 4 8", "line 1: 2 names above 3 columns"),
        ("1,nan\n2,nan", "line 1, column 2.*not a finite number"),
        ("1,2\n-inf,4", "line 2, column 1.*not a finite number"),
        (", 0.5\n1, 2", "line 1, column 1.*--skip-incomplete"),
        ("1,,3", "line 1, column 2.*--skip-incomplete"),
        ("#N/A,1\n1,2", "line 1, column 1.*--skip-incomplete"),
        ("n,x,y\na,-,-\nb,1,2", "line 2, column 2.*--skip-incomplete"),
        ("1,3d6\n2,2d8", "line 1, column 2: '3d6'"),
        ("3\n1,2,3\n4,5,6", "line 1.*does not fit the 2 rows below"),
        ("x,y,z\n2,3\n1,2,3\n4,5,6", "line 2, column 3.*has 2 values.*if it only counts the rows"),
        ("x,y\n2\n1,2\n4,5", "line 2, column 2.*has 1 value.*if it only counts the rows"),
        ("x,y\n,0\n3,4\n5,1", "line 2, column 1.*missing"),
        ("x,y,z\n,0,1\n0,4,4\n1,1,1", "line 2, column 1.*missing"),
        (",0\n3,4\n5,1", "line 1, column 1.*missing.*If the row is a header.*--columns 2$"),
        (",0,1\n3.5,4,4\n5,1,1", "line 1, column 1.*missing"),
        ("1 234\t5\n6 789\t1", "line 1, column 1.*ambiguous"),
        ("1 1/2\t5\n6 1/4\t1", "line 1, column 1"),
        ("1\t2 3\n4\t5", "line 1, column 2"),
        pytest.param("1,2\n3," + "4" * 140_000, "line 2: a cell is longer", id="long cell"),
        ("rownames\n1\n2", "but an index"),
        ("a,NA,NA\nb,1,2", "line 1, column 2.*--skip-incomplete"),
        ("x\n1,5\n2,5", "line 2, column 1.*ambiguous"),
        ("1,234\t5", "line 1, column 1.*ambiguous"),
        ("1,5;2.5", "line 1, column 1.*ambiguous"),
        ("1,5 2,5", "line 1, column 2.*ambiguous"),
        ("1.234,5;2", "line 1, column 1.*ambiguous"),
        ("1\u00a0234\n5\u00a0678", "line 1, column 1.*ambiguous"),
        ("a,1\nb,2\nTotal,3", "line 3, column 1.*summary"),
        ('x,y\n"1,2\n3,4', "line 2: a quotation mark"),
        ("", "no points"),
        ("x,y\n", "no points"),
        ("c graph\np max 2 0\n", "minimize"),
    ],
)
def test_refusals(refusal, content, message):
    assert re.search(message, refusal(content))


@pytest.mark.parametrize("header", ["x y z", "# x y z"])
@pytest.mark.parametrize("columns", [["z", "x"], ["3", "1"], ["Z", " 1"], ["3-3", "x"]])
def test_columns(read, header, columns):
    assert read(f"{header}\n1 oops 3\n4 5 6", columns=columns).points == [(3, 1), (6, 4)]


@pytest.mark.parametrize(
    ("columns", "message"), [(["w"], "one of 'x'"), (["0"], "1 to 3"), (["y"], "several"), (["x", "1"], "twice")]
)
def test_bad_columns(refusal, columns, message):
    assert message in refusal("x,y,y\n1,2,3", columns=columns)


def test_skip_incomplete(read, refusal):
    result = read('n,x,y\n"a\nb",1,2\nc,NA,3\n\nd,4,5\ne,6,', skip_incomplete=True)
    assert (result.points, result.lines) == ([(1, 2), (4, 5)], [2, 6])
    assert "2 incomplete rows: line 4, line 7" in result.notices[-1]
    assert "line 2, column 2" in refusal("1,2\nNA,2x", skip_incomplete=True)
    assert "every row" in refusal("1,NA\nNA,2", skip_incomplete=True)


def test_a_first_row_that_misses_a_value_is_skipped_on_request(read):
    assert read("x,y\n,0\n6,7\n8,9", skip_incomplete=True).points == [(6, 7), (8, 9)]


def test_tabs_stand_where_the_header_agrees_with_them(read):
    assert read("phone\tx\n12 34\t5\n56 78\t6", columns=["2"]).points == [(5,), (6,)]


@pytest.mark.parametrize("count", [599, 700])
def test_a_count_above_a_long_table_is_held_against_all_of_it(read, refusal, count):
    content = f"{count}\n" + "5 6\n" * 700
    if count == 700:
        assert list(read(content, lazy=True).points) == [(5, 6)] * 700
    else:
        assert "700 rows below" in refusal(content, lazy=True)


def test_as_float64(read, refusal):
    assert read("0.1,9007199254740993,1e-400", as_float64=True).points == [(0.1, 2.0**53, 0.0)]
    assert "line 1, column 2: the value is too large" in refusal("1,1e400", as_float64=True)


def test_a_wide_table(read):
    row = tuple(range(5, 50_005))
    assert read((",".join(map(str, row)) + "\n") * 2).points == [row, row]


@pytest.mark.parametrize("names", [["x", "y"], [0, 1]])
@pytest.mark.parametrize(
    "index", [[0, 1], [17, 4], pd.MultiIndex.from_tuples([(1, 1), (2, 1)])], ids=["plain", "subset", "two"]
)
@pytest.mark.parametrize("separator", [",", "\t", " ", None])
def test_an_unnamed_index_however_pandas_writes_it(read, names, index, separator):
    frame = pd.DataFrame([[1.5, -2], [3, 0.25]], index, names)
    result = read(frame.to_csv(sep=separator) if separator else frame.to_string())
    assert result.points == POINTS and "unnamed index" in result.notices[-1]


@pytest.mark.parametrize(
    ("header", "rows", "kept"),
    [
        ("X,x,y", "1,5,5 2,6,5", [1, 2]),
        ("x,y,", "5,5,7 6,5,2", [0, 1]),
        ("x,index,y", "5,7,5 6,2,5", [0, 2]),
        ("", "0,5,5 1,6,5 2,5,6", [1, 2]),
        ("t,a,b,c,d", "1.0,5,5,5,5 2.0,6,5,5,5 3.0,5,6,5,5", [1, 2, 3, 4]),
        (",0,1,2", "0,1,5,5 1,2,6,5 2,3,5,6", [1, 2]),
        ("", "5,6,7,0,0.6,-0.8 8,9,5,1,0,0", [0, 1, 2]),
        ("", "5.5,6,7,0,200,30 8,9,5,90,0,0", [0, 1, 2]),
        ("", "5.5,6,7,-1200,0,200,30 8,9,5,-800,90,0,0", [0, 1, 2]),
        ("x,y,z,nx,ny,nz", "5,6,7,8,9,9", [0, 1, 2]),
    ],
)
def test_a_likely_extra_column_stays_and_the_notice_says_how_to_drop_it(read, header, rows, kept):
    content = "\n".join([header, *rows.split()])
    points = [tuple(map(F, row.split(",")))[header.startswith(",") :] for row in rows.split()]
    result = read(content)
    assert result.points == points
    narrowed = read(content, columns=re.search(r"--columns (\S+)", " ".join(result.notices))[1].split(","))
    assert narrowed.points == [tuple(point[j] for j in kept) for point in points]
    assert "--columns" not in " ".join(narrowed.notices)


@pytest.mark.parametrize("content", ["x,y\n1,1\n2,4\n3,9", "X,Y\n5,1\n7,4", "1,2,3,4,5,6\n7,8,9,1,2,3"])
def test_ordinary_columns_raise_no_doubt(read, content):
    assert read(content).notices == ()


@pytest.mark.parametrize(
    ("top", "row", "bottom", "quick"),
    [
        ("", "{i},-{i}.50,1e-{i:.2}", "", True),
        ("Title\n\n,x,y\n,m,kg\n", "{i}, 7.{i} ,3", "", False),
        ("Title\n\n,x,y\n,m,kg\n", "{i}, 7.{i},3", "\n\n", True),
        ("# x y\n", "  {i}\t0.{i} ", "", True),
        ("x;y\n", "1.{i:0>3};2", "", True),
        ("700 2\n", "{i} 1", "", True),
        *(("x,y\n", "{i},1", bottom, False) for bottom in ("1,", "1,2,3", "1,1e999", "# 1,2", "1 2", "\n1,2", "Sum,1")),
    ],
)
def test_the_fast_path_reads_as_the_general_one_does(read, monkeypatch, top, row, bottom, quick):
    content = top + "".join(row.format(i=str(i)) + "\n" for i in range(700)) + bottom

    def outcome():
        try:
            result = read(content, lazy=True)
        except InputError as error:
            return False, str(error)
        return type(result.points) is Decimals, (list(result.points), list(result.lines), result.notices)

    was_quick, found = outcome()
    monkeypatch.setattr(table_reader, "plain_table", lambda text, name, vector: None)
    assert (was_quick, found) == (quick, outcome()[1])


@pytest.mark.parametrize("place", [0, 1])
def test_a_value_that_pandas_left_out_of_a_single_column_is_noticed(read, place):
    heights = [2, 3]
    heights.insert(place, None)
    result = read(pd.DataFrame({"height": heights}).to_csv(index=False))
    assert result.points == [(2,), (3,)]
    assert f"left out 1 empty row: line {place + 2}" in " ".join(result.notices)
