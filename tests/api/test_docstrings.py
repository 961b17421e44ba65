"""Every public function and class documents its arguments and its result, with an example."""

import inspect
import re
import runpy

import pytest

import latticenmf_exact as lx
from tests.helpers import ROOT

members = runpy.run_path(str(ROOT / "docs" / "generate.py"))["members"]

PUBLIC = {
    f"{module.__name__}.{name}": getattr(module, name)
    for module in (lx, lx.oracle, lx.gallery)
    for name in module.__all__
}
FUNCTIONS = {name: value for name, value in PUBLIC.items() if inspect.isfunction(value)}
CLASSES = {name: value for name, value in PUBLIC.items() if inspect.isclass(value)}
METHODS = {
    f"{member.__module__}.{member.__qualname__}": member
    for cls in CLASSES.values()
    for member in members(cls).values()
    if inspect.isfunction(member)
}
# Results are made by the package. Users make these themselves.
CONSTRUCTED = {
    name: cls for name, cls in CLASSES.items() if cls in (lx.Subspace, lx.Limits, lx.Family)
}


def each(named):
    return pytest.mark.parametrize("value", named.values(), ids=named)


def section(value, title):
    found = re.search(rf"(?m)^{title}:\n((?:    .*\n?|\n)+)", inspect.getdoc(value))
    return found[1] if found else ""


@each(FUNCTIONS | METHODS | CONSTRUCTED)
def test_each_argument_is_described_in_its_order(value):
    parameters = [name for name in inspect.signature(value).parameters if name != "self"]
    assert re.findall(r"(?m)^    \**(\w+):", section(value, "Args")) == parameters


@each(FUNCTIONS | METHODS)
def test_a_result_is_described(value):
    returns_something = inspect.signature(value).return_annotation != "None"
    assert bool(section(value, "Returns")) == returns_something


@each(FUNCTIONS)
def test_the_errors_are_named(value):
    takes_input = bool(inspect.signature(value).parameters)
    assert not takes_input or "Error:" in section(value, "Raises")


@each(FUNCTIONS | METHODS | {k: c for k, c in CLASSES.items() if not issubclass(c, Exception)})
def test_there_is_an_example(value):
    assert ">>>" in section(value, "Example")
