"""The commands with --where."""

import json
import shlex
import subprocess
import sys
from pathlib import Path

import pytest

import latticenmf_exact as lx
from latticenmf_exact._cli.main import commands

ROOT_3 = ("1 a; a 3", "--where", "a >= 0")
CLAIM = ("1 a; 1 2*a-1", "1 0; 1 a-1", "1 a; 0 1")


def flat(text):
    return " ".join(text.split())


@pytest.mark.parametrize("command", ["factor", "rank", "unique", "verify", "plot"])
def test_the_example_in_the_help_runs(cli, command):
    (group,) = (x for x in commands()[command]._action_groups if x.title == "a family")
    words = shlex.split(group.description.partition("latticenmf ")[2])
    status, output, errors = cli(*words)
    assert (status, errors) == (0, "")
    assert "values" in output or Path("steps.png").stat().st_size


@pytest.mark.parametrize(
    ("words", "method"),
    [
        (["factor"], "factorize"),
        (["rank"], "nonnegative_rank"),
        (["rank", "--question", "rank"], "rank"),
        (["rank", "--question", "inner-dimension"], "inner_dimension"),
        (["unique"], "uniqueness"),
    ],
)
def test_a_command_writes_what_the_call_exports(cli, words, method):
    cases = getattr(lx.Family("1 a; a 3", "a >= 0"), method)()
    for format in cases._FORMATS:
        assert cli(*words, *ROOT_3, "-f", format) == (0, cases.export(format), "")


def test_the_expansion_and_the_reading_flags_count(cli):
    Path("a.csv").write_text("title\n,x,y\np,1,a\nq,2,2*a\nr,0,0\n")
    words = ["a.csv", "--where", "a > 0", "--skip-rows", 1, "--transpose"]
    assert cli("factor", *words, "--expansion", "lexicographic", "-o", "out.json")[0] == 0
    stored = json.loads(Path("out.json").read_text())
    assert (stored["row_labels"], stored["A"][1]) == (["x", "y"], ["a", "2*a", "0"])
    assert "p q r" in flat(cli("factor", *words)[1])
    square = "1 1 0 0 1+a; 0 1 1 0 2; 0 0 1 1 2; 1 0 0 1 1+a"
    found = cli("factor", square, "--where", "0 < a < 1", "--expansion", "least-norm")[1]
    family = lx.Family(square, "0 < a < 1")
    assert found == family.factorize("least-norm").export() != family.factorize().export()


def test_an_interval_may_begin_with_a_minus_sign(cli):
    assert "−1 < a < 1 1" in flat(cli("rank", "1+a 1-a", "--where", "-1<a<1")[1])


@pytest.mark.parametrize(("command", "status"), [("factor", 1), ("rank", 0), ("unique", 0)])
def test_a_small_budget(cli, command, status):
    found, output, _ = cli(command, *ROOT_3, "--budget", 0)
    assert found == status
    assert "not decided" in output
    assert "--budget N" in output


def test_without_the_flag_a_family_has_its_own_budget(cli, monkeypatch):
    given, rank = [], lx.Family.rank

    def noted(self, **settings):
        given.append(settings.get("budget"))
        return rank(self, **settings)

    monkeypatch.setattr(lx.Family, "rank", noted)
    default = commands()["rank"].get_default("budget")
    for flags in ([], ["--budget", default]):
        cli("rank", *ROOT_3, "--question", "rank", *flags)
    assert given == [None, default]


@pytest.mark.parametrize(
    ("command", "flags"),
    [
        ("factor", "--size 2"),
        ("factor", "--route diagonal"),
        ("factor", "--normalize"),
        ("factor", "--engine auto"),
        ("factor", "--only F"),
        ("factor", "--basic-rows 1"),
        ("rank", "--seed 0"),
        ("rank", "--tolerance 0.01"),
        ("rank", "--max-denominator 10"),
        ("rank", "--over reals"),
        ("unique", "--factors 1 1"),
        ("unique", "--jobs 1"),
        ("verify", "--decimals 2"),
        ("plot", "--outer -o x.png"),
        ("plot", "--no-cells -o x.png"),
    ],
)
def test_flags_for_one_matrix_are_refused_by_name(cli, command, flags):
    status, output, errors = cli(command, *ROOT_3, *flags.split())
    assert (status, output) == (2, "")
    assert f"{flags.split()[0]} cannot go with --where" in errors


@pytest.mark.parametrize(
    ("words", "said"),
    [
        (["rank", *ROOT_3, "-j2"], "--jobs cannot go"),
        (["rank", "1", "--question", "rank"], "--question needs --where"),
        (["plot", "1", "--budget", 5, "-o", "x.png"], "--budget needs --where"),
        (["rank", *ROOT_3, "-f", "certificate"], "leave out --where"),
        (["factor", *ROOT_3, "-o", "x.xlsx"], "xlsx holds numbers"),
        (["rank", "1 1-a", "--where", "a > 0"], "nonnegative just for a ≤ 1"),
        (["rank", "--where", "a > 0"], "give one matrix"),
    ],
)
def test_other_refusals(cli, words, said):
    status, _, errors = cli(*words)
    assert status == 2
    assert said in errors
    assert not list(Path().iterdir())


def test_verify_fails_with_a_counterexample(cli):
    status, output, _ = cli("verify", *CLAIM, "--where", "a >= 1/2")
    assert status == 1
    assert "negative at a = 1/2" in output
    assert "just for a ≥ 1" in output
    assert cli("verify", *CLAIM, "--where", "a >= 1/2", "-o", "check.json")[0] == 1
    assert cli("verify", "check.json", "--where", "a >= 1")[0] == 0


def test_plot_draws_the_question_that_is_asked(cli):
    assert cli("plot", *ROOT_3, "--question", "inner-dimension", "-o", "x.svg") == (0, "", "")
    assert "Inner dimension, for each a" in Path("x.svg").read_text(encoding="utf-8")


def test_one_matrix_loads_nothing_of_families():
    script = (
        "import sys; from latticenmf_exact._cli.main import main; main(['rank', '1 2; 3 4']);"
        "parts = ('f_exact._families', 'parametric', '.ordered', '_exact.algebraic');"
        "sys.exit(str([x for x in sys.modules if any(part in x for part in parts)]))"
    )
    run = subprocess.run([sys.executable, "-c", script], capture_output=True, check=False)
    assert run.stderr.strip() == b"[]"
