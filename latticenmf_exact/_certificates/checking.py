"""Hands a certificate to its checker, and raises the package's own errors.

A checker is one of the two stand-alone modules here. Each has `FORMAT`, `check`, and its own
`RejectedError` and `MalformedError`, since it may import nothing from the package.
"""

from __future__ import annotations

import os
from pathlib import Path
from types import ModuleType
from typing import Any

from .._errors import CertificateError, MalformedCertificateError, VerificationError
from .._formats.options import Limits
from . import check_factorization, check_rank

_CHECKERS = {checker.FORMAT: checker for checker in (check_factorization, check_rank)}

# More characters than any entry that fits in memory has, and a higher degree than any field.
_NO_LIMIT = 10**12


def load_certificate(source: Any, limits: Limits) -> Any:
    """The parsed JSON at a path, or in text or bytes. Anything else is taken as already parsed.

    A string is JSON text if it begins with a brace, and otherwise a path.
    """
    if isinstance(source, str) and source.lstrip().startswith("{"):
        source = source.encode(errors="replace")
    elif isinstance(source, str | os.PathLike):
        source = Path(source)
    if not isinstance(source, bytes | Path):
        return source
    # Unlike `Path.exists`, this raises nothing for a name that is too long.
    if isinstance(source, Path) and not os.path.exists(source):  # noqa: PTH110
        raise MalformedCertificateError(f"{source}: there is no such file")
    try:
        return check_factorization.load(source, limits.file_bytes)
    except check_factorization.MalformedError as error:
        raise MalformedCertificateError(str(error)) from None


def checker_of(certificate: Any) -> ModuleType:
    """The checker for the format that a parsed certificate names."""
    name = certificate.get("format") if isinstance(certificate, dict) else None
    if not isinstance(name, str) or name not in _CHECKERS:
        raise MalformedCertificateError(
            f"this is not a certificate: its format must be {' or '.join(_CHECKERS)}; "
            "get one from result.certificate(), or save a result in the format certificate"
        )
    return _CHECKERS[name]


def proved_statements(certificate: Any, limits: Limits) -> list[str]:
    """The statements that a parsed certificate proves. Raises CertificateError if it fails."""
    checker = checker_of(certificate)
    try:
        return list(checker.check(certificate, limits.digits, limits.degree))
    except checker.MalformedError as error:
        raise MalformedCertificateError(f"malformed certificate: {error}") from None
    except checker.RejectedError as error:
        raise CertificateError(str(error)) from None


def self_checked(certificate: dict[str, Any]) -> dict[str, Any]:
    """A new certificate, once every claim is checked. The limits on size are left to its reader."""
    try:
        proved_statements(certificate, Limits(digits=_NO_LIMIT, degree=_NO_LIMIT))
    except CertificateError as error:
        raise VerificationError(
            f"a new certificate was rejected, which is a bug: {error}"
        ) from error
    return certificate
