"""An ORM's expressions, described as operations, and what follows about their values.

An expression is rational if its value in SQL is a stored number, and otherwise plain.
"""

from __future__ import annotations

import re
from abc import ABC, abstractmethod
from dataclasses import dataclass
from decimal import Decimal
from typing import Callable, Generic, Sequence

from ._formula import TEMPLATES, Node
from ._values import Kind, ValueType

# An operation is named as its SQL operator or function, in lower case, or else as one of these.
GROUP = "()"  # its operand, under another name or in parentheses
MODIFIED = "modified"  # its operand, with DISTINCT, WHEN or the like
WINDOW = "window"  # an aggregate, with FILTER or OVER
CASE = "case"  # one of its operands
CAST = "cast"  # its operand, as the operation's target
COMPARISON = "comparison"
IN_QUERY = "in"
TEXTUAL = "textual"  # reads its operands as text, as LIKE does

AGGREGATES = {"sum": "rat_sum", "avg": "rat_avg", "median": "rat_median", "var_pop": "rat_var_pop",
              "var_samp": "rat_var_samp", "variance": "rat_var_samp"}
DEVIATIONS = {"stddev_pop": "var_pop", "stddev_samp": "var_samp", "stddev": "var_samp"}

# These give one of their operands, and are right once all are BLOBs, but for the positions listed.
CHOICES: dict[str, tuple[int, ...]] = {
    MODIFIED: (), WINDOW: (), CASE: (), "coalesce": (), "ifnull": (), "nullif": (), "min": (),
    "max": (), "least": (), "greatest": (), "first_value": (), "last_value": (), "any_value": (),
    "nth_value": (1,), "lag": (1,), "lead": (1,), "iif": (0,)}

HARMLESS = {"count", "typeof", "hex", "quote"}
INTEGRAL = {"floor", "ceil", "ceiling", "trunc"}
ROUNDINGS = {*INTEGRAL, "round", "//"}
POWERS = {"pow", "power"}
TRANSCENDENTAL = {"exp", "ln", "log", "log2", "log10"}
# PostgreSQL has these for floats only, and converts a decimal.
ANGULAR = {"sin", "cos", "tan", "cot", "asin", "acos", "atan", "atan2", "degrees", "radians"}
JSON_BUILDERS = {"json_object", "json_array"}
FLOATING = {"avg", "total", "round", "sqrt", "pi", "julianday", *POWERS, *TRANSCENDENTAL, *ANGULAR}
# Their results may have more places than their operands.
UNENDING = {"/", "sqrt", *POWERS, *TRANSCENDENTAL, *DEVIATIONS, *AGGREGATES} - {"sum"}

EXTENSION_FUNCTION = re.compile(r"(rat|algt|cw)(_\w+)?")
PLAIN_RESULT = re.compile(r".*_(text|decimal|mixed|format|int|cmp|sign|mark|error|bit|jacobi|dot"
                          r"|is_prime|to_bytes|pack|version)|rat_real|algt_term")


@dataclass
class Operation(Generic[Node]):
    name: str
    operands: Sequence[Node]
    # A copy of the node with another name and operands. Formulas and casts need none.
    rebuild: Callable[[str, Sequence[Node]], Node] | None = None
    distinct: bool = False
    target: ValueType = ValueType()  # of a cast

    @classmethod
    def of_attributes(cls, name: str, node: Node, copy_with: Callable[..., Node],
                      *attributes: str) -> Operation[Node]:
        """Of a node that holds each operand in an attribute."""
        return cls(name, [getattr(node, attribute) for attribute in attributes],
                   lambda _, new: copy_with(node, **dict(zip(attributes, new))))

    @property
    def template(self) -> str | None:
        """A sum or a product may have any number of operands."""
        if self.name == GROUP:
            return "{0}"
        count = 2 if self.name in ("+", "*") else len(self.operands)
        return TEMPLATES.get((self.name, count))

    @property
    def has_exact_form(self) -> bool:
        return (self.name in CHOICES or self.name in AGGREGATES or self.name in DEVIATIONS
                or self.target.python is Decimal or bool(self.target.kind or self.template))

    def rebuilt(self, operands: Sequence[Node], name: str | None = None) -> Node:
        assert self.rebuild
        return self.rebuild(name or self.name, operands)


class Expressions(ABC, Generic[Node]):
    # ---- What each ORM says about its nodes ----

    @abstractmethod
    def kind(self, node: Node) -> Kind:
        """As the node declares it, or else by `inferred_kind`."""

    @abstractmethod
    def value_type(self, node: Node) -> ValueType:
        """The type that the ORM gives the node."""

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
    def constant(self, node: Node) -> object:
        """A literal's value, if the SQL may depend on it; 0 for NULL. Otherwise None."""

    # ---- What follows from that ----

    def inferred_kind(self, node: Node) -> Kind:
        operation = self.operation(node)
        if operation is None:
            return self._greatest_kind(self.sources(node))
        name, target = operation.name, operation.target
        if name in (COMPARISON, IN_QUERY, TEXTUAL) or name in HARMLESS:
            return Kind.PLAIN
        kind = self._greatest_kind(operation.operands)
        if name == CAST:
            is_numeric = kind and target.python is Decimal
            return target.kind or (Kind.NUMERIC if is_numeric else Kind.PLAIN)
        if kind is Kind.NUMERIC and (name in ANGULAR or name in JSON_BUILDERS):
            return Kind.PLAIN
        if EXTENSION_FUNCTION.fullmatch(name):
            return Kind.PLAIN if PLAIN_RESULT.fullmatch(name) else kind or Kind.LITERAL
        return kind

    def are_alike(self, first: Node, second: Node) -> bool:
        """Both are rational, or both plain."""
        return bool(self.kind(first)) == bool(self.kind(second))

    def places(self, node: Node) -> int:
        """How many places PostgreSQL shows. A quotient or a root may go on to more."""
        return self._places(node)[0]

    def _greatest_kind(self, nodes: Sequence[Node]) -> Kind:
        return max(map(self.kind, nodes), default=Kind.PLAIN)

    def _is_integer(self, node: Node) -> bool:
        return not self.kind(node) and self.value_type(node).python is int

    def _is_fractional(self, node: Node) -> bool:
        return not self.kind(node) and self.value_type(node).python in (float, Decimal)

    def _is_rounded(self, node: Node, is_operand: bool = False) -> bool:
        """An ORM may not know the type of sum(ifnull(weight, 0)), so the operands count too."""
        operation = self.operation(node)
        computes = bool(operation and operation.name != GROUP and operation.name not in CHOICES)
        if (computes or is_operand) and self._is_fractional(node):
            return True
        if operation is None:
            return any(self._is_rounded(source, is_operand) for source in self.sources(node))
        if computes:
            is_operand = operation.name not in INTEGRAL
        return operation.name in FLOATING or operation.has_exact_form and any(
            self._is_rounded(operand, is_operand) for operand in operation.operands)

    def _places(self, node: Node) -> tuple[int, bool]:
        """The places to show, and whether no value has more."""
        operation = self.operation(node)
        if operation is None:
            name, operands = GROUP, self.sources(node)
        else:
            name, operands = operation.name, operation.operands
        if name in ROUNDINGS or name == "sign":
            count = self.constant(operands[1]) if len(operands) > 1 and name != "//" else 0
            return (max(count, 0), True) if isinstance(count, int) else (0, False)
        if operation and operation.target.places is not None:
            return max(operation.target.places, 0), True
        if not operands or operation and not operation.has_exact_form:
            return self._declared_places(node)
        counts, bounds = zip(*map(self._places, operands))
        return sum(counts) if name == "*" else max(counts), all(bounds) and name not in UNENDING

    def _declared_places(self, node: Node) -> tuple[int, bool]:
        value, declared = self.constant(node), self.value_type(node)
        if isinstance(value, (int, float, Decimal)):
            written = Decimal(str(value) if isinstance(value, float) else value)
            exponent = written.as_tuple().exponent
            return max(-exponent, 0) if isinstance(exponent, int) else 0, True
        is_column = self.operation(node) is None and self.literal(node) is None
        return (max(declared.places or 0, 0),
                self._is_integer(node) or is_column and declared.places is not None)
