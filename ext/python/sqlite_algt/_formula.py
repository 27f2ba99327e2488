"""Builds the formulas of rat_eval, whose operands are an ORM's nodes."""

from __future__ import annotations

import re
from dataclasses import dataclass
from string import ascii_lowercase
from typing import Generic, TypeVar

Node = TypeVar("Node")

MAX_OPERANDS = len(ascii_lowercase)

# By the name of a SQL operator or function, and its number of operands.
TEMPLATES = {
    ("+", 2): "({0} + {1})", ("-", 2): "({0} - {1})", ("-", 1): "(-{0})",
    ("*", 2): "({0} * {1})", ("/", 2): "({0} / {1})", ("//", 2): "floor({0} / {1})",
    ("mod", 2): "mod({0}, {1})", ("pow", 2): "({0}^{1})", ("power", 2): "({0}^{1})",
    ("abs", 1): "abs({0})", ("floor", 1): "floor({0})", ("ceil", 1): "ceil({0})",
    ("ceiling", 1): "ceil({0})", ("trunc", 1): "trunc({0})", ("trunc", 2): "round({0}, {1}, down)",
    ("round", 1): "round({0})", ("round", 2): "round({0}, {1})", ("sqrt", 1): "({0}^0.5)",
    ("exp", 1): "exp({0})", ("ln", 1): "ln({0})", ("log", 1): "log10({0})",
    ("log10", 1): "log10({0})", ("log2", 1): "log(2, {0})", ("log", 2): "log({0}, {1})"}

# PostgreSQL's quotient of integers, and its remainder.
TRUNCATED_QUOTIENT = "trunc({0} / {1})"
TRUNCATED_REMAINDER = "({0} - {1} * trunc({0} / {1}))"

# Keeps 28 significant digits or a few more, down to 1e-1000. The factor is near log10(e) but not
# equal to it, so that no likely value puts the inner rounding on a tie that cannot be decided.
SIGNIFICANT = "round({0}, max(28, 29 - round(0.4343 * ln(max(abs({0}), 1e-1000)))))"


@dataclass
class Formula(Generic[Node]):
    pieces: list[str | Node]  # text and operands, in order
    may_be_irrational: bool = False

    @classmethod
    def filled(cls, template: str, *parts: Formula[Node]) -> Formula[Node]:
        pieces: list[str | Node] = []
        for i, piece in enumerate(re.split(r"{(\d)}", template)):
            pieces += parts[int(piece)].pieces if i % 2 else filter(None, [piece])
        return cls(pieces, any(part.may_be_irrational for part in parts))

    def rounded(self, template: str) -> Formula[Node]:
        return Formula(self.filled(template, self).pieces)

    @property
    def operands(self) -> list[Node]:
        """Each once, though the formula may repeat it."""
        return list({id(node): node for node in self.pieces if not isinstance(node, str)}.values())

    @property
    def is_bare(self) -> bool:
        """Whether it is one operand and nothing else."""
        return len(self.pieces) == 1

    @property
    def quoted(self) -> str:
        letters = dict(zip(map(id, self.operands), ascii_lowercase))
        return "'{}'".format("".join(
            piece if isinstance(piece, str) else letters[id(piece)] for piece in self.pieces))
