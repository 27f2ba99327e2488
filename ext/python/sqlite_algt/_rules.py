"""Rewrites an ORM's expressions into the extension's functions, or refuses them.

An expression is rational if its value in SQL is one of our BLOBs, and otherwise plain. Each ORM
describes its nodes as Operations, and passes every node that it compiles through `rewrite`.
Nothing changes in an expression that has no rational in it. Plain arithmetic that meets a rational
becomes exact as well, so that price * (percent / 100) loses nothing.
"""

from __future__ import annotations

import re
from abc import ABC, abstractmethod
from dataclasses import dataclass
from enum import IntEnum
from functools import reduce
from string import ascii_lowercase
from typing import Callable, Generic, Sequence, TypeVar

Node = TypeVar("Node")

# An operation is named as its SQL operator or function, in lower case, or else as one of these.
GROUP = "()"  # its operand, under another name or in parentheses
MODIFIED = "modified"  # its operand, with DISTINCT, FILTER, OVER or the like
CASE = "case"  # one of its operands
COMPARISON = "comparison"
IN_QUERY = "in"
TO_RATIONAL, TO_REAL, TO_INTEGER, TO_TEXT = "to rational", "to real", "to integer", "to text"

FORMULAS = {
    (GROUP, 1): "{}", ("+", 2): "({} + {})", ("-", 2): "({} - {})", ("-", 1): "(-{})",
    ("*", 2): "({} * {})", ("/", 2): "({} / {})", ("//", 2): "floor({} / {})",
    ("mod", 2): "mod({}, {})", ("pow", 2): "({}^{})", ("power", 2): "({}^{})",
    ("sqrt", 1): "({}^0.5)", ("abs", 1): "abs({})", ("floor", 1): "floor({})",
    ("ceil", 1): "ceil({})", ("ceiling", 1): "ceil({})", ("trunc", 1): "trunc({})",
    ("round", 1): "round({})", ("round", 2): "round({}, {})"}
FORMULA_AGGREGATES = {"sum", "avg"}
AGGREGATES = {*FORMULA_AGGREGATES, "var_pop", "var_samp", "median"}

# These give one of their operands, and are right once all are BLOBs, but for the positions listed.
CHOICES: dict[str, tuple[int, ...]] = {
    MODIFIED: (), CASE: (), "coalesce": (), "ifnull": (), "nullif": (), "min": (), "max": (),
    "least": (), "greatest": (), "first_value": (), "last_value": (), "any_value": (),
    "nth_value": (1,), "lag": (1,), "lead": (1,), "iif": (0,)}

CONVERSIONS = {TO_REAL: "rat_real(", TO_INTEGER: "rat_int(rat_trunc(", TO_TEXT: "rat_text("}
HARMLESS = {"count", "typeof", "hex", "quote"}
INTEGRAL = {"floor", "ceil", "ceiling", "trunc"}
FLOATING = {"avg", "total", "round", "sqrt", "pow", "power", "exp", "ln", "log", "log2", "log10",
            "pi", "sin", "cos", "tan", "asin", "acos", "atan", "atan2", "julianday"}

EXTENSION_FUNCTION = re.compile(r"(rat|algt|cw)(_\w+)?")
PLAIN_RESULT = re.compile(r".*_(text|decimal|mixed|format|int|cmp|sign|mark|error|bit|jacobi|dot"
                          r"|is_prime|to_bytes|pack|version)|rat_real|algt_term")


class Kind(IntEnum):
    """What a value is. An expression has the greatest kind among its operands."""

    PLAIN = 0
    LITERAL = 1  # a rational that no column gave
    DECIMAL = 2
    FRACTION = 3


@dataclass
class Operation(Generic[Node]):
    name: str
    operands: Sequence[Node]
    # A copy of the node with another name and operands. Formulas and conversions need none.
    rebuild: Callable[[str, Sequence[Node]], Node] | None = None
    distinct: bool = False

    @property
    def template(self) -> str | None:
        """A sum or a product may have any number of operands."""
        return FORMULAS.get((self.name, 2 if self.name in ("+", "*") else len(self.operands)))

    @property
    def has_exact_form(self) -> bool:
        return bool(self.template) or self.name in AGGREGATES or self.name in CHOICES


@dataclass
class Formula(Generic[Node]):
    template: str  # with {} for each operand
    operands: list[Node]

    @property
    def quoted(self) -> str:
        return "'" + self.template.format(*ascii_lowercase) + "'"


class Rules(ABC, Generic[Node]):
    # ---- What each ORM says about its nodes ----

    @abstractmethod
    def kind(self, node: Node) -> Kind:
        """As the node declares it, or else by `inferred_kind`."""

    @abstractmethod
    def operation(self, node: Node) -> Operation[Node] | None:
        """None for a node that computes nothing, such as a column, a literal or an ordering."""

    @abstractmethod
    def sources(self, node: Node) -> Sequence[Node]:
        """What a subquery, or a reference to one of its columns, stands for."""

    @abstractmethod
    def literal(self, node: Node) -> Node | None:
        """A literal, now bound as a BLOB, or NULL as it is. None for any other node."""

    @abstractmethod
    def is_fractional(self, node: Node) -> bool:
        """Whether the node has the ORM's float or decimal type."""

    @abstractmethod
    def is_named_integer(self, node: Node) -> bool:
        """Such a node keeps the value that it has alone, with its division truncated."""

    @abstractmethod
    def decimal_places(self, node: Node) -> int | None:
        """Of a column that has the ORM's decimal type."""

    @abstractmethod
    def sql(self, before: str, operands: Sequence[Node], after: str, kind: Kind) -> Node:
        """A node for this text around the operands, which commas separate."""

    @abstractmethod
    def refusal(self, message: str) -> Exception:
        """The ORM's exception."""

    # ---- What each ORM calls ----

    def inferred_kind(self, node: Node) -> Kind:
        operation = self.operation(node)
        if operation is None:
            return max(map(self.kind, self.sources(node)), default=Kind.PLAIN)
        name = operation.name
        gives_rational = name == TO_RATIONAL
        if EXTENSION_FUNCTION.fullmatch(name):
            if PLAIN_RESULT.fullmatch(name):
                return Kind.PLAIN
            gives_rational = True
        elif name in (COMPARISON, IN_QUERY) or name in HARMLESS or name in CONVERSIONS:
            return Kind.PLAIN
        return max([Kind(gives_rational), *map(self.kind, operation.operands)])

    def rewrite(self, node: Node) -> Node:
        """The node itself, if it is right as it stands. Its operands get their own turn."""
        operation = self.operation(node)
        if operation is None or operation.name in HARMLESS:
            return node
        name, operands = operation.name, operation.operands
        if name == TO_RATIONAL:
            return self.exact(operands[0], cast=True)
        if EXTENSION_FUNCTION.fullmatch(name):
            return self._with_exact_decimals(node, operation)
        if not any(map(self.kind, operands)):
            return node
        if name in CONVERSIONS:
            calls = CONVERSIONS[name]
            return self.sql(calls, operands, ")" * calls.count("("), Kind.PLAIN)
        if name == COMPARISON:
            return self._rebuilt(node, operation, [self.exact(operand) for operand in operands])
        if name == IN_QUERY:
            left, query = operands
            return self._rebuilt(node, operation, [self.exact(left), self.exact_rows(query)])
        if name == "sign":
            return self.sql("rat(rat_sign(", operands, "))", self.kind(node))
        if operation.has_exact_form:
            return self._computed(node, operation)
        raise self.refusal(f"{name} is not exact on a rational (cast it to a float or to text "
                           "first, or call one of the extension's functions)")

    def exact(self, node: Node, cast: bool = False) -> Node:
        """Any node as a rational. Only a cast takes a result of floating point."""
        if self.kind(node):
            return node
        operation = self._to_make_exact(node)
        if operation:
            return self._computed(node, operation)
        literal = self.literal(node)
        if literal is not None:
            return literal
        before, after = self._reader(node, cast)
        return self.sql(before, [node], after, Kind.LITERAL)

    def exact_rows(self, query: Node) -> Node:
        if self.kind(query):
            return query
        before, after = self._reader(query, cast=False)
        return self.sql("(WITH algt_rows(n) AS ", [query],
                        f" SELECT {before}n{after} FROM algt_rows)", Kind.LITERAL)

    def assigned(self, node: Node, column: Kind) -> Node:
        """The node as a column of that kind may store it."""
        if not column:
            if self.kind(node):
                raise self.refusal("a rational cannot be stored in a plain column (cast it first)")
            return node
        node = self.exact(node)
        if column is not Kind.DECIMAL:
            return node
        # One repeating decimal would make the row unreadable, so spoil its text and let rat fail.
        return self.sql("rat(replace(rat_decimal(", [node], "), '(', '... round it: ('))", column)

    # ---- The rest ----

    def _to_make_exact(self, node: Node) -> Operation[Node] | None:
        operation = self.operation(node)
        if operation and operation.has_exact_form:
            if self.kind(node) or not self.is_named_integer(node):
                return operation
        return None

    def _computed(self, node: Node, operation: Operation[Node]) -> Node:
        name, operands = operation.name, operation.operands
        if name in CHOICES:
            if any(self.kind(operand) for i, operand in enumerate(operands) if i in CHOICES[name]):
                raise self.refusal(f"{name} takes no rational as a condition or a row count")
            return self._rebuilt(node, operation, [
                operand if i in CHOICES[name] else self.exact(operand)
                for i, operand in enumerate(operands)])
        if name not in AGGREGATES:
            return self._evaluated(self._formula_of(operation))
        if len(operands) != 1:
            raise self.refusal(f"{name} takes one argument")
        formula = self._formula(operands[0])
        if name in FORMULA_AGGREGATES and formula.template != "{}" and not operation.distinct:
            operands = [self.sql(formula.quoted, [], "", Kind.PLAIN), *formula.operands]
        else:
            operands = [self._evaluated(formula)]
        assert operation.rebuild
        return operation.rebuild(f"rat_{name}", operands)

    def _rebuilt(self, node: Node, operation: Operation[Node], operands: Sequence[Node]) -> Node:
        if all(new is old for new, old in zip(operands, operation.operands)):
            return node
        assert operation.rebuild
        return operation.rebuild(operation.name, operands)

    def _with_exact_decimals(self, node: Node, call: Operation[Node]) -> Node:
        """Both ORMs would pass a Decimal literal as a float."""
        if call.name == "rat_from_real":
            return node
        return self._rebuilt(node, call, [
            self.exact(operand) if self.is_fractional(operand) and self.literal(operand) is not None
            else operand for operand in call.operands])

    def _formula(self, node: Node) -> Formula[Node]:
        operation = self._to_make_exact(node)
        if operation and operation.template:
            return self._formula_of(operation)
        if not (operation or self.kind(node)) and self.literal(node) is None:
            if self._reader(node, cast=False) == ("rat(", ")"):  # rat_eval reads it the same way
                return Formula("{}", [node])
        return Formula("{}", [self.exact(node)])

    def _formula_of(self, operation: Operation[Node]) -> Formula[Node]:
        template = operation.template
        assert template
        parts = [self._formula(operand) for operand in operation.operands]
        if len(parts) == 1:
            return Formula(template.format(parts[0].template), parts[0].operands)
        return reduce(lambda left, right: self._joined(template, [left, right]), parts)

    def _joined(self, template: str, parts: list[Formula[Node]]) -> Formula[Node]:
        """When the letters run out, the longer part becomes a call of its own."""
        while sum(len(part.operands) for part in parts) > len(ascii_lowercase):
            longer = len(parts[1].operands) > len(parts[0].operands)
            parts[longer] = Formula("{}", [self._evaluated(parts[longer])])
        return Formula(template.format(*(part.template for part in parts)),
                       parts[0].operands + parts[1].operands)

    def _evaluated(self, formula: Formula[Node]) -> Node:
        if formula.template == "{}":
            return self.exact(formula.operands[0])
        return self.sql(f"rat_eval({formula.quoted}, ", formula.operands, ")", Kind.LITERAL)

    def _reader(self, node: Node, cast: bool) -> tuple[str, str]:
        """The SQL around a plain value that makes it a rational."""
        if not cast and self._is_rounded(node):
            raise self.refusal("a result of floating point cannot meet a rational (cast its inputs "
                               "to the rational type, or cast the result to accept its rounding)")
        while len(sources := self.sources(node)) == 1:
            node = sources[0]
        return reader(self.decimal_places(node))

    def _is_rounded(self, node: Node, is_operand: bool = False) -> bool:
        """An ORM may not know the type of sum(ifnull(weight, 0)), so the operands count too."""
        operation = self.operation(node)
        computes = bool(operation and operation.name != GROUP and operation.name not in CHOICES)
        if (computes or is_operand) and self.is_fractional(node):
            return True
        if operation is None:
            return any(self._is_rounded(source, is_operand) for source in self.sources(node))
        if computes:
            is_operand = operation.name not in INTEGRAL
        return operation.name in FLOATING or operation.has_exact_form and any(
            self._is_rounded(operand, is_operand) for operand in operation.operands)


def reader(decimal_places: int | None) -> tuple[str, str]:
    """SQLite keeps an ORM's decimal as a REAL, not always the nearest, and the ORM rounds it."""
    if decimal_places is None:
        return "rat(", ")"
    return "rat_round(", f", {decimal_places:d}, 'half_even')"
