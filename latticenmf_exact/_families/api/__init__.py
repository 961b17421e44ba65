"""`Family`, the cases that it answers with, and its check of claimed factors."""

from .cases import Cases, Piece
from .check import FamilyCheck
from .family import Family

__all__ = ["Cases", "Family", "FamilyCheck", "Piece"]
