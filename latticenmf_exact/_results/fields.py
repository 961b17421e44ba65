"""Declares an attribute of a result once, for Python, for JSON and for the reference manual.

A result keeps what the mathematics returned, its *plain data*, as `_plain`: fractions, lists and
the package's own `Matrix`. A `Field` converts one piece of it on demand, so that sympy is imported
only if a caller reads a matrix or a fraction.
"""

from __future__ import annotations

from collections.abc import Callable
from fractions import Fraction
from typing import Any, Generic, TypeVar, overload

from .._exact.matrix import Matrix
from .._exact.numbers import text
from .._exact.symbolic import number, to_sympy

Value = TypeVar("Value")


def for_python(value: Any) -> Any:
    """Plain data in sympy's types, and immutable."""
    match value:
        case Matrix():
            return to_sympy(value)
        case list() | tuple():
            return tuple(map(for_python, value))
    return number(value) if isinstance(value, Fraction) or hasattr(value, "field") else value


def for_json(value: Any) -> Any:
    """Plain data with every number that may be long or not whole as exact text."""
    match value:
        case Matrix():
            return value.strings()
        case Fraction():
            return text(value)
        case list() | tuple():
            return list(map(for_json, value))
    return value.field.stored(value) if hasattr(value, "field") else value


class Field(Generic[Value]):
    """A read-only attribute, which is taken from the result's plain data when first read.

    Args:
        doc: Its entry in the reference manual.
        path: Where it is in the plain data, if not under the same name. "a.b" is `_plain.a.b`, or
            None if `_plain.a` is. "f:x" is the call `_plain.f("x")`.
        json: Converts it for JSON. None leaves it out.
        python: Converts it for the attribute.
    """

    def __init__(
        self,
        doc: str,
        path: str = "",
        *,
        json: Callable[[Any], Any] | None = for_json,
        python: Callable[[Any], Any] = for_python,
    ) -> None:
        self.__doc__ = doc
        self._path = path
        self.json = json
        self._python = python

    def __set_name__(self, owner: type, name: str) -> None:
        self._name = name
        self._path = self._path or name

    def plain(self, result: Any) -> Any:
        """The value at this field's path in the result's plain data, not yet converted."""
        path, _, argument = self._path.partition(":")
        value = result._plain
        for step in path.split("."):
            value = None if value is None else getattr(value, step)
        return value(argument) if argument else value

    @overload
    def __get__(self, result: None, owner: type) -> Field[Value]: ...

    @overload
    def __get__(self, result: object, owner: type) -> Value: ...

    def __get__(self, result: object, owner: type) -> Any:
        """The converted value, which is kept for the next time; on the class, the field itself."""
        if result is None:
            return self
        if self._name not in vars(result):
            vars(result)[self._name] = self._python(self.plain(result))
        return vars(result)[self._name]

    def __set__(self, result: object, value: object) -> None:
        raise AttributeError(f"{self._name} cannot be changed")


def declared(result: object) -> dict[str, Any]:
    """The JSON value of each field that has one, as declared, with base classes first."""
    fields = {
        name: member
        for owner in reversed(type(result).__mro__)
        for name, member in vars(owner).items()
        if isinstance(member, Field)
    }
    return {name: field.json(field.plain(result)) for name, field in fields.items() if field.json}
