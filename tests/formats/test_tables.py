import gzip
import io
from fractions import Fraction as Q

import pytest

import latticenmf_exact as lx
from tests.helpers import fractions

pytestmark = pytest.mark.filterwarnings("ignore::latticenmf_exact.ReadingWarning")
WANTED = [[1, Q(1, 2), 0], [4, 5, 60]]
ABC, XY = ("a", "b", "c"), ("x", "y")


def read(text, **options):
    return lx.read_matrix(text.encode(), **options)


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
@pytest.mark.parametrize("end", ["\n", "\r\n", "\r", "\r\r\n"])
@pytest.mark.parametrize(
    ("delimiter", "half"),
    [(",", "0.5"), (",", '"0,5"'), (";", "0,5"), ("\t", "0,5"), ("|", "½"), (" ", "0,5")],
)
@pytest.mark.parametrize("title", [[], ["Données, 2024", ""]])
def test_however_it_was_saved(encoding, end, delimiter, half, title):
    rows = [["nom", "é", "b", "c"], ["x", "1", half, "0"], [], ["y", "4", "5", "60"], []]
    matrix = lx.read_matrix(end.join(title + [delimiter.join(r) for r in rows]).encode(encoding))
    assert fractions(matrix) == WANTED
    assert (matrix.row_labels, matrix.column_labels) == (XY, ("é", "b", "c"))


@pytest.mark.parametrize(
    ("text", "row_labels", "column_labels"),
    [
        ("1,0.5,0\n4,5,60", None, None),
        ("1,0.5,0,\n,,,\n4,5,60,\n", None, None),
        (",,,\n,1,0.5,0\n,4,5,60\n", None, None),
        ('"1","0.5","0"\n"4", "5" ,"60"', None, None),
        ("sep=;\n1;0,5;0\n4;5;60", None, None),
        ("1;0,5;0;\n4;5;60;\n", None, None),
        ("Results,,\n1,0.5,0\n4,5,60", None, None),
        ("Table 1\n1 0.5 0\n4 5 60", None, None),
        ("Table 1: counts, by year, site, kind, day\n1,0.5,0\n4,5,60", None, None),
        ("Report\nExported on 2024-01-02\n\na,b,c\n1,0.5,0\n4,5,60", None, ABC),
        ("x,1,0.5,0\ny,4,5,60", XY, None),
        ("Title\nx,1,0.5,0\ny,4,5,60", XY, None),
        (",a,b,c\nx,1,0.5,0\ny,4,5,60", XY, ABC),
        ("Title,,,\n,a,b,c\nx,1,0.5,0\ny,4,5,60", XY, ABC),
        ("a,b,c\nx,1,0.5,0\ny,4,5,60", XY, ABC),
        (",0,1,2\n0,1,0.5,0\n1,4,5,60", ("0", "1"), ("0", "1", "2")),
        (",0,1,2\n3,1,0.5,0\n7,4,5,60", ("3", "7"), ("0", "1", "2")),
        ("0,1,2\n1.0,0.5,0.0\n4.0,5.0,60.0", None, ("0", "1", "2")),
        ("0,1,2\n1.00,0.50,0.00\n4.00,5.00,60.00", None, ("0", "1", "2")),
        ('"","a","b","c"\n"1",1,0.5,0\n"2",4,5,60', ("1", "2"), ABC),
        ('"a" "b" "c"\n"1" 1 0.5 0\n"2" 4 5 60', ("1", "2"), ABC),
        ('"a"\t"b"\t"c"\n"1"\t1\t0.5\t0\n"2"\t4\t5\t60', ("1", "2"), ABC),
        ("#,a,b,c\n1,1,0.5,0\n2,4,5,60", ("1", "2"), ABC),
        ("town,2019,2020,2021\nx,1,0.5,0\ny,4,5,60", XY, ("2019", "2020", "2021")),
        (",10,20,50\nx,1,0.5,0\ny,4,5,60", XY, ("10", "20", "50")),
        ("% fat,1,0.5,0\n#2,4,5,60\n".replace("#2", "salt"), ("% fat", "salt"), None),
        ("#1,1,0.5,0\n#2,4,5,60\n", ("#1", "#2"), None),
        ("Merc 230\t1\t0.5\t0\nFiat 128\t4\t5\t60", ("Merc 230", "Fiat 128"), None),
        ("New York 1 0.5 0\nRome 4 5 60", ("New York", "Rome"), None),
        ('"a, ""b""\nc",1,0.5,0\ny,4,5,60', ('a, "b"\nc', "y"), None),
        ("(a),(b),(c)\n1,0.5,0\n4,5,60", None, ("(a)", "(b)", "(c)")),
        ("a,b,c,kind\n1,0.5,0,x\n4,5,60,y", XY, ABC),
        (",a,note,b,c\nx,1,ok,0.5,0\ny,4,ok,5,60", ("x ok", "y ok"), ABC),
        ("a b c\n1 1 0.5 0\n2 4 5 60", ("1", "2"), ABC),
        ("         a   b  c\nMerc 230 1 0.5  0\nFiat     4 5.0 60", ("Merc 230", "Fiat"), ABC),
        ("Na,K,Cl\n1,0.5,0\n4,5,60", None, ("Na", "K", "Cl")),
        (",a,b,c\nNa,1,0.5,0\nK,4,5,60", ("Na", "K"), ABC),
        ("Na,1,0.5,0\nK,4,5,60", ("Na", "K"), None),
        ("a,b,c\n1,0.5,0\n4,5,60\nSource: our own count,,", None, ABC),
    ],
)
def test_labels(text, row_labels, column_labels):
    matrix = read(text)
    assert fractions(matrix) == WANTED
    assert (matrix.row_labels, matrix.column_labels) == (row_labels, column_labels)


@pytest.mark.parametrize(
    ("text", "rows"),
    [
        ("0,1,2\n1,0,1\n2,1,0", [[0, 1, 2], [1, 0, 1], [2, 1, 0]]),
        ("a,1,2,3\nb,4,5,6", [[1, 2, 3], [4, 5, 6]]),
        ("x\n1\n2", [[1], [2]]),
        ("1;2;3", [[1, 2, 3]]),
        ("1,234\n5,678", [[1, 234], [5, 678]]),
        ("1.234;2\n3;4", [[Q("1.234"), 2], [3, 4]]),
        ("1.234,5;2\n1.000;4", [[Q("1234.5"), 2], [1000, 4]]),
        ('"1,234.5",2\n"1,000",4', [[Q("1234.5"), 2], [1000, 4]]),
        ("1 234,5;2\n3;1\u00a0000", [[Q("1234.5"), 2], [3, 1000]]),
        ("1,5 200,5\n2,5 300,5", [[Q("1.5"), Q("200.5")], [Q("2.5"), Q("300.5")]]),
        ("1 2\t3\n4\t5 6", [[1, 2, 3], [4, 5, 6]]),
        ("1 000\t2\n3 500\t4", [[1000, 2], [3500, 4]]),
        ("1\u00a0000\n2\u202f500\n7", [[1000], [2500], [7]]),
        ("Sample ID,Day 1\nSample 1,5\nSample 2,7", [[5], [7]]),
        ("\tCol 1\nRow 1\t5\n", [[5]]),
        ("Sales 2020\n\ntea\t5\nrice\t6", [[5], [6]]),
        ("V1\tV2\n1\t4\t7", [[4, 7]]),
        ("V1\n1\t-1\n2\t-2", [[-1], [-2]]),
        ("2020,2021\n1,2\n3,4", [[1, 2], [3, 4]]),
        (",a,b\n#1,5,6\n#2,7,8", [[5, 6], [7, 8]]),
        ("f,x\nmilk 2 % fat,1\n> median,3\nshelf 1 #east,5 # a remark", [[1], [3], [5]]),
        ("> median,3,4\nlow,1,2", [[3, 4], [1, 2]]),
        ("id\tabout\ta\np1\tkeratin 18\t4\np2\tcaspase 3\t5", [[4], [5]]),
        ("5.1,3.5,setosa\n4.9,3,setosa", [[Q("5.1"), Q("3.5")], [Q("4.9"), 3]]),
        ("smoker,False,True\nFalse,1,2\nTrue,3,4", [[1, 2], [3, 4]]),
        ("n,flag\n2,True\n3,False", [[2, 1], [3, 0]]),
        ("age,n\n< 65,1\n> 65,2", [[1], [2]]),
    ],
)
def test_numbers_are_not_taken_for_something_else(text, rows):
    assert fractions(read(text)) == rows


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("1,,3\n4,5,6", "row 1, column 2: the cell is empty"),
        (",2,3\n4,5,6", "row 1, column 1: the cell is empty"),
        ("1,2,3\n,5,6", "row 2, column 1: the cell is empty"),
        ("1,2,\n4,5,6", "row 1, column 3: the cell is empty"),
        ("1\t\t3\n4\t5\t6", "row 1, column 2: the cell is empty"),
        ("a,b,c\n1,2,3\n\n4,5", r"row 2, column 3 \(line 4\) is missing"),
        ("a,b,c\n1,2,\n4,5,", "row 1, column 3"),
        ("1,2\n3,4,5\n6,7,8", "row 1, column 3 is missing"),
        ("x,1\ny,2,3\nz,4,5", "row 1, column 2 is missing"),
        ("x,,\ny,2,3\nz,4,5\nw,,", "row 3, column 1.*empty"),
        ("1,2,x\n4,5,6", "row 1, column 3.*'x'"),
        ("x,2,3\n4,5,6", "row 1, column 1.*'x'"),
        ("a,1,x\nb,4,5", "row 1, column 2.*'x'"),
        ("NaN,NaN\n1,2", "row 1, column 1.*finite"),
        ("NA,1\nNA,2", "row 1, column 1.*missing"),
        ("1,2\n#N/A,3\n4,5", "row 2, column 1.*missing"),
        ("1 2\n3 #DIV/0!", "row 2, column 2.*missing"),
        ("sqrt(2) pi\n1 2", "row 1, column 2: 'pi' is not algebraic"),
        ("1,234;5\n6;7", "ambiguous.*decimal_mark="),
        ("1,5;2.5\n6;7", "decimal point.*decimal comma"),
        ("1,2;3,4", "ambiguous"),
        ("100 200\t300\n400\t500 600", "ambiguous"),
        ("1,000\n2,500", "ambiguous"),
        ("0,5 1,5; 2,5 3,5", "ambiguous"),
        ("0,05\n1,25", "ambiguous"),
        ('"V1"\n0,5\n1,5', "ambiguous"),
        ('"x"\n3,5\n1,5', "ambiguous"),
        ("Item 1 5 6\nItem 2 7 8", "part of its label"),
        (",a,b\nx,,\ny,3,4", "row 1, column 1.*empty"),
        ('a\n1\n""\n3', "line 3: the cell is empty"),
        ("$1.50\t$2.00\n$3.00\t$4.25", "row 1, column 1: '\\$1.50'"),
        ("name,a,b\ntea,1,2\nrice,3,4\ncorn,n.a.,n.a.", "row 3, column 1"),
        ("a b c\n1 2 3\n4 5 6\nND ND 7", "row 3"),
        ("name,a,b,c\nsoil,BDL,0.4,BDL\nwater,1,2,3\nair,4,5,6", "row 1, column 1.*BDL"),
        ("Korea, South,51,2\nJapan,3,4\nChina,5,6", "ragged"),
        ("site,Pb,Cd\nA,<0.1,2\nB,<0.1,4\nC,0.7,6", "row 1, column 1.*<0.1"),
        ("1,O,O\n0,1,0\n2,3,1", "row 1, column 2.*'O'"),
        ("O O\n0 1", "row 1, column 1.*'O"),
        ('1,2\n3,"4"5', "line 2.*closing quote"),
        ('1,2\n3,"4', "line 2.*never closed"),
        ("x 1 2 3\n4 5 6", "ragged"),
        ("row1: 1,2,3\nrow2: 4,5,6", "line 1.*plain label"),
        ("a,b\n[[1,2\n[3,4", "bracket"),
        ("1,2\n3,4\nfoo,bar", "row 3, column 1"),
        ("a,b\n", "only a header, in line 1"),
        ("Sales of the year\n\n;tea;rice\n;;\n", "only a header, in line 3"),
        ('"weight"\r\n', "only a header"),
        ("| a | b |\n|---|---|", "only a header"),
        ("a,b\nc,d", "row 1, column 1"),
    ],
)
def test_faults_and_ambiguities_are_errors(text, cause):
    with pytest.raises(lx.InputError, match=cause):
        read(text)


@pytest.mark.parametrize(
    ("text", "options", "rows"),
    [
        ("7,8\n1,2", {"header": True}, [[1, 2]]),
        ("7,1\n8,2", {"label_column": True}, [[1], [2]]),
        ("0,1\n2.0,3.0", {"header": False}, [[0, 1], [2, 3]]),
        ("id,a\n1,5\n2,6", {"label_column": False}, [[1, 5], [2, 6]]),
        ("2 2\n1 2\n3 4", {"skip_rows": 1}, [[1, 2], [3, 4]]),
        ("My data\n1 5 6\n2 7 8", {"header": True}, [[5, 6], [7, 8]]),
        ("1:2\n3:4", {"delimiter": ":"}, [[1, 2], [3, 4]]),
        ("1,234;5", {"decimal_mark": ","}, [[Q("1.234"), 5]]),
        ("1,234;5", {"decimal_mark": "."}, [[1234, 5]]),
        ("1,5\n2,5", {"decimal_mark": ","}, [[Q("1.5")], [Q("2.5")]]),
        ("A = [1]\nB = [2]", {"select": "B"}, [[2]]),
    ],
)
def test_arguments_override_every_guess(text, options, rows):
    assert fractions(read(text, **options)) == rows


def test_an_encoding_can_be_named():
    assert lx.read_matrix("ж,1".encode("cp1251"), encoding="cp1251").row_labels == ("ж",)
    with pytest.raises(lx.InputError, match="no text encoding"):
        lx.read_matrix(b"1", encoding="klingon")


def test_guesses_are_said(caplog):
    read("Title\n,a,b\nx,1,2\ny,3,4")
    read("a,1,\nb,1,")
    for said in (
        "last column is empty",
        "title: 'Title'",
        "column labels: 'a', 'b'",
        "row labels: 'x', 'y'",
    ):
        assert said in caplog.text


def test_sources(tmp_path):
    path = tmp_path / "named wrongly; really.xlsx"
    path.write_bytes(gzip.compress(b"[1 2]"))
    for source in (path, str(path), "1 2", "1,2", io.StringIO("1 2"), io.BytesIO(b"1 2")):
        assert fractions(lx.read_matrix(source)) == [[1, 2]]
    assert lx.read_matrix("1;2").shape == (2, 1)
    assert lx.read_matrix("1,2;3,4").shape == (2, 2)
    assert lx.read_matrix("1 " * 5000).shape == (1, 5000)
    for missing in ("data.csv", "data", "2024.csv", "my data (1).csv", tmp_path / "1"):
        with pytest.raises(lx.InputError, match="no such file"):
            lx.read_matrix(missing)
    with pytest.raises(lx.InputError, match="cannot be read"):
        lx.read_matrix(tmp_path)


@pytest.mark.parametrize(
    ("data", "limit"),
    [
        (b"1e999999999", "exponent"),
        (b"1e-" + b"9" * 5000, "exponent"),
        (b"1" * 100_001, "digits"),
        (b"[" * 100_000, "nesting"),
        (b'{"a":' + b"[" * 100_000, "nesting"),
        (
            b"%%MatrixMarket matrix coordinate real general\n1000000000 1000000000 1\n1 1 1",
            "entries",
        ),
        (
            b"# name: a\n# type: sparse matrix\n# nnz: 0\n# rows: 1000000000\n# columns: 0\n",
            "entries",
        ),
        (b"V-representation\nbegin\n1000000000 1000000000 integer\nend", "entries"),
    ],
    ids=lambda value: value[:20],
)
def test_limits_refuse_at_once(data, limit):
    with pytest.raises(lx.InputError, match=f"limit {limit} = .*Limits.{limit}=N"):
        lx.read_matrix(data)


@pytest.mark.parametrize("data", [b"1 " * 600, gzip.compress(b"1 " * 600), b"1e600 2e600"], ids=len)
def test_the_size_limit_counts_what_the_input_expands_to(data):
    with pytest.raises(lx.InputError, match="limit file_bytes"):
        lx.read_matrix(data, limits=lx.Limits(file_bytes=1000))


@pytest.mark.parametrize(
    ("cell", "is_advised"),
    [
        ("x", True),
        ("", True),
        ("--1", True),
        ("1/0", False),
        ("NA", False),
        # The advice goes by the kind of fault, and not by words that the message quotes.
        ("empty sqrt", False),
        ("sqrt is not a number", False),
    ],
)
def test_only_a_cell_that_is_no_number_may_be_a_label(cell, is_advised):
    with pytest.raises(lx.InputError, match="row 1, column 2") as caught:
        lx.read_matrix(f"1,{cell},3\n4,5,6\n7,8,9")
    assert ("if its row is a header" in str(caught.value)) == is_advised
