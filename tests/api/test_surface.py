"""surface.txt records what programs rely on. Add lines, but never change or remove one."""

import dataclasses
import inspect
import json
import runpy
from pathlib import Path

import sympy

import latticenmf_exact as lx
from latticenmf_exact._cli.main import commands
from latticenmf_exact.gallery._reproduction.api import Reproduction
from tests.helpers import ROOT

members = runpy.run_path(str(ROOT / "docs" / "generate.py"))["members"]
RECORD = Path(__file__).with_name("surface.txt")
PUBLIC = {
    f"{module.__name__}.{name}".removeprefix("latticenmf_exact."): getattr(module, name)
    for module in (lx, lx.oracle, lx.gallery)
    for name in module.__all__
}


def arguments(name, function):
    for position, p in enumerate(
        p for p in inspect.signature(function).parameters.values() if p.name != "self"
    ):
        place = "keyword" if p.kind is p.KEYWORD_ONLY else position
        yield f"{name}({place}: {p.replace(annotation=p.empty)})"


def python_surface():
    for name, value in PUBLIC.items():
        yield name
        if inspect.isfunction(value) or name in ("Subspace", "Limits", "Family"):
            yield from arguments(name, value)
        if not inspect.isclass(value):
            continue
        if issubclass(value, Exception):
            yield from (f"{name} is a {base.__name__}" for base in value.__mro__[1:-3])
        yield from (
            f"{name}.{field.name}"
            for field in (dataclasses.fields(value) if dataclasses.is_dataclass(value) else ())
        )
        yield from (f"{name} exports {format}" for format in getattr(value, "_FORMATS", ()))
        yield from (
            f"{name}.{special}"
            for special in ("__iter__", "__bool__", "__contains__")
            if getattr(value, special, None)
        )
        for key, member in members(value).items():
            yield f"{name}.{key}"
            if inspect.isfunction(member):
                yield from arguments(f"{name}.{key}", member)


def command_surface():
    for name, parser in commands().items():
        for action in parser._actions:
            for flag in action.option_strings or [f"<{action.dest}>"]:
                yield f"latticenmf {name} {flag}" + f" = {action.default}" * (
                    action.default not in (None, False, [], "==SUPPRESS==")
                )
            yield from (
                f"latticenmf {name} {action.option_strings[0]} {choice}"
                for choice in action.choices or ()
            )


def keys(prefix, value):
    for item in value if isinstance(value, list) else [value]:
        for key, inner in item.items() if isinstance(item, dict) else ():
            yield f"{prefix}.{key}"
            yield from keys(f"{prefix}.{key}", inner)


def family_reports():
    a = sympy.Symbol("a")
    family = lx.Family(sympy.Matrix([[1, a], [a, 3]]))
    check = family.check_factors(sympy.Matrix([[1], [a]]), sympy.Matrix([[1, a]]))
    return family.factorize(), family.nonnegative_rank(), check


def json_surface():
    factors, bounds = (
        lx.factorize("1"),
        lx.nonnegative_rank(lx.gallery.example("distance:9")),
    )
    (normalized := lx.factorize("1"))._normalize("rows")
    stored = Path(__file__).with_name("stored").glob("rank-certificate-*.json")
    reports = [
        factors,
        bounds,
        lx.exactify("1", "1", "1"),
        lx.uniqueness("2 1; 1 2"),
        lx.diagonal_factorization("1"),
        lx.symmetric_factorization("1"),
        lx.Subspace("1"),
        normalized,
        lx.check_factors("1", "1", "1"),
        lx.check_certificate(factors.certificate()),
        lx.oracle.compare("1", "1", "1"),
        lx.oracle.assess("1", "1", "1"),
        lx.oracle.run_suite(lambda A, d: None),
        Reproduction(["5"]),
        *family_reports(),
    ]
    for document in [
        *(report.to_dict() for report in reports),
        factors.certificate(),
        bounds.certificate(),
        *(json.loads(path.read_text()) for path in stored),
    ]:
        yield from keys(f"json {document['format']}", document)


def test_the_surface_is_as_recorded():
    now, recorded = (
        {*python_surface(), *command_surface(), *json_surface()},
        set(RECORD.read_text().splitlines()),
    )
    assert sorted(recorded - now) == [], "these were released, and must keep working"
    assert sorted(now - recorded) == [], (
        "these are new: add them to surface.txt, or make them private"
    )


def test_every_public_function_has_an_example_and_every_member_a_docstring():
    for name, value in PUBLIC.items():
        if inspect.isfunction(value):
            assert ">>>" in value.__doc__, name
        elif inspect.isclass(value):
            assert all(map(inspect.getdoc, members(value).values())), name
