import pytest

import latticenmf_exact as lx

ONE = r"\begin{pmatrix}1\end{pmatrix}"
WORDS = ["(a)", "(3)", "(3.1) ", "3) ", "2. ", "2.\n", r"\item (3) ", "(*) ", "* ", "*Example 2*\n"]
WORDS += ["Example 2.1 (pp. 3-4) ", "Exercise 3(2) ", "例1(2) ", "Equation (3-1) ", "(кто-то) "]
WORDS += ["Sales (2019/20)\n", "A = (", r"\label{eq:1} ", "A = P"]
FACTORS = ["2", "A=2*", "2×", "2 · ", r"2\cdot ", "A = 2.", "2(", r"2\times(", r"A\approx 2"]
FORMULAS = ["2 2^{1/3}", r"\frac{1}{2}\frac{1}{\sqrt{2}}", r"3\,\frac{\sqrt2}{2}", "2(1+2)"]
FORMULAS += ["(1/2)", "2(3)", "A=(2)", r"(2\cdot 3)", "(2^3)", "2π", r"(\pi/2)", "Title\n(1/2)"]


@pytest.mark.parametrize("lead", WORDS)
def test_words_and_item_numbers_are_no_factor(lead):
    assert lx.read_matrix(lead + ONE)[0] == 1


@pytest.mark.parametrize("lead", FACTORS)
def test_a_number_is_a_factor(lead):
    assert lx.read_matrix(lead + ONE)[0] == 2


@pytest.mark.parametrize("lead", ["A=−", "-("])
def test_a_sign_is_a_factor(lead):
    assert lx.check_factors("1", lead + ONE, "1").negative_entries


@pytest.mark.parametrize("lead", FORMULAS)
@pytest.mark.parametrize("read", [lx.read_matrix, lambda a: lx.check_factors(a, "1", "1")])
def test_an_expression_is_refused(lead, read):
    with pytest.raises(lx.InputError, match="stands before the matrix"):
        read(lead + ONE)


@pytest.mark.parametrize(
    ("lead", "root"),
    [(r"A=(1+\sqrt{2})", "1+√2"), (r"so (\sqrt2)", "√2"), (r"F\approx \frac1{\sqrt2}", "1/√2")],
)
def test_a_root_is_never_dropped(lead, root):
    with pytest.raises(lx.InputError, match="irrational|stands before"):
        lx.diagonal_factorization(lead + ONE)
    if not lead.startswith("so"):
        assert lx.check_factors(lead + ONE, root, "1").ok
