"""Rewrites an ORM's expressions into the extension's functions, or refuses them.

Each ORM passes every node that it compiles through `rewrite`. Nothing changes in an expression that
has no rational in it. Plain arithmetic that meets a rational becomes exact as well, so that
price * (percent / 100) loses nothing.

Decimal columns, of the kind NUMERIC, follow PostgreSQL where it differs from Python's Fractions.
So a plain operand depends on the kind of the expression around it, which is passed as `within`.
"""

from __future__ import annotations

from abc import abstractmethod
from decimal import Decimal
from functools import reduce
from typing import Sequence

from . import _formula
from ._formula import Formula, Node
from ._operations import (
    AGGREGATES, ANGULAR, CAST, CHOICES, COMPARISON, DEVIATIONS, EXTENSION_FUNCTION, HARMLESS,
    IN_QUERY, JSON_BUILDERS, POWERS, ROUNDINGS, TEXTUAL, TRANSCENDENTAL, WINDOW, Expressions,
    Operation)
from ._values import Kind, ValueType

FORMULA_AGGREGATES = {"sum", "avg"}  # these take a formula themselves
EXTREMES = {"greatest": "max", "least": "min"}  # SQLite's names


class Rules(Expressions[Node]):
    # ---- What each ORM provides ----

    error: type[Exception]

    @abstractmethod
    def is_named_integer(self, node: Node) -> bool:
        """Such a node keeps the value that it has alone, with its division truncated."""

    @abstractmethod
    def reader(self, node: Node) -> tuple[str, str]:
        """The SQL around a plain value that makes it the rational which the ORM would show.

        That is ("rat(", ")") but for a plain decimal column, whose REALs the ORM rounds.
        """

    @abstractmethod
    def sql(self, before: str, operands: Sequence[Node], after: str, kind: Kind) -> Node:
        """A node for this text around the operands, which commas separate."""

    # ---- What each ORM calls ----

    def refusal(self, message: str) -> Exception:
        return self.error(f"sqlite_algt: {message}")

    def rewrite(self, node: Node) -> Node:
        """The node itself, if it is right as it stands. Its operands get their own turn."""
        operation = self.operation(node)
        if operation is None or operation.name in HARMLESS:
            return node
        name, operands = operation.name, operation.operands
        if EXTENSION_FUNCTION.fullmatch(name):
            return self._with_exact_decimals(node, operation)
        kind = operation.target.kind or self._greatest_kind(operands)
        if not kind:
            return node
        if operation.has_exact_form:
            return self._computed(node, operation, kind)
        if name == CAST and operation.target.python:
            return self._plain(operands[0], operation.target)
        if name == COMPARISON:
            return self._rebuilt(node, operation, [self.exact(each, kind) for each in operands])
        if name == IN_QUERY:
            left, query = operands
            return self._rebuilt(node, operation,
                                 [self.exact(left, kind), self.exact_rows(query, kind)])
        if name == TEXTUAL or kind is Kind.NUMERIC and (name in ANGULAR or name in JSON_BUILDERS):
            return operation.rebuilt([self._plain_operand(name, each) for each in operands])
        if name == "sign":
            return self.sql("rat(rat_sign(", operands, "))", kind)
        raise self.refusal(f"{name} is not exact on a rational (cast it to a float or to text "
                           "first, or call one of the extension's functions by its name)")

    def exact(self, node: Node, within: Kind = Kind.LITERAL, cast: bool = False) -> Node:
        """Any node as a rational. Only a cast takes a result of floating point."""
        if self.kind(node):
            return node
        operation = self._to_make_exact(node)
        # An exact logarithm would be irrational, so a cast to a rational takes SQLite's.
        keeps_float = cast and within is not Kind.NUMERIC
        if operation and not (keeps_float and operation.name in TRANSCENDENTAL):
            return self._computed(node, operation, within)
        literal = self.literal(node)
        if literal is not None:
            return literal
        before, after = self._reader(node, within, cast)
        return self.sql(before, [node], after, Kind.LITERAL)

    def exact_rows(self, query: Node, within: Kind) -> Node:
        if self.kind(query):
            return query
        before, after = self._reader(query, within)
        return self.sql("(WITH algt_rows(n) AS ", [query],
                        f" SELECT {before}n{after} FROM algt_rows)", Kind.LITERAL)

    def assigned(self, node: Node, column: ValueType) -> Node:
        """The node as a column of that type may store it."""
        if column.kind is Kind.NUMERIC:
            return self._numeric(node, column)
        if column.kind:
            before, after = writer(column)
            node = self.exact(node, column.kind)
            return self.sql(before, [node], after, column.kind) if before else node
        kind = self.kind(node)
        if kind is Kind.NUMERIC and column.python:
            return self._plain(node, column)
        if kind:
            raise self.refusal("a rational cannot be stored in a plain column (cast it first)")
        return node

    # ---- Operations ----

    def _to_make_exact(self, node: Node) -> Operation[Node] | None:
        operation = self.operation(node)
        if operation and operation.has_exact_form:
            if self.kind(node) or not self.is_named_integer(node):
                return operation
        return None

    def _computed(self, node: Node, operation: Operation[Node], within: Kind) -> Node:
        name, operands = operation.name, operation.operands
        if operation.target.python is Decimal and operation.target.kind is not Kind.DECIMAL:
            return self._numeric(operands[0], operation.target, cast=True)
        if name == CAST:
            return self.exact(operands[0], within, cast=True)
        if operation.template or self._variance(operation) is not None:
            return self._evaluated(self._formula(node, within), within)
        if name in EXTREMES and len(operands) > 1:  # with one, SQLite's would be the aggregate
            operands = [self.exact(operand, within) for operand in operands]
            return operation.rebuilt(operands, EXTREMES[name])
        if name in CHOICES:
            if any(self.kind(operand) for i, operand in enumerate(operands) if i in CHOICES[name]):
                raise self.refusal(f"{name} takes no rational as a condition or a row count")
            return self._rebuilt(node, operation, [
                operand if i in CHOICES[name] else self.exact(operand, within)
                for i, operand in enumerate(operands)])
        if len(operands) != 1:
            raise self.refusal(f"{name} takes one argument")
        formula = self._finished(self._formula(operands[0], within), within)
        if name in FORMULA_AGGREGATES and not formula.is_bare and not operation.distinct:
            operands = [self.sql(formula.quoted, [], "", Kind.PLAIN), *formula.operands]
        else:
            operands = [self._evaluated(formula, within)]
        return operation.rebuilt(operands, AGGREGATES[name])

    def _variance(self, operation: Operation[Node] | None) -> Node | None:
        """If the operation is a standard deviation, its square, under the same FILTER and OVER."""
        if operation and operation.name in DEVIATIONS:
            return operation.rebuilt(operation.operands, DEVIATIONS[operation.name])
        if operation and operation.name == WINDOW:
            variance = self._variance(self.operation(operation.operands[0]))
            return None if variance is None else operation.rebuilt([variance])
        return None

    def _rebuilt(self, node: Node, operation: Operation[Node], operands: Sequence[Node]) -> Node:
        is_same = all(new is old for new, old in zip(operands, operation.operands))
        return node if is_same else operation.rebuilt(operands)

    def _with_exact_decimals(self, node: Node, call: Operation[Node]) -> Node:
        """Both ORMs would pass a Decimal literal as a float."""
        if call.name == "rat_from_real":
            return node
        return self._rebuilt(node, call, [
            self.exact(each) if self._is_fractional(each) and self.literal(each) is not None
            else each for each in call.operands])

    # ---- Formulas ----

    def _formula(self, node: Node, within: Kind) -> Formula[Node]:
        kind, operation = self.kind(node), self._to_make_exact(node)
        if operation and operation.template:
            return self._formula_of(node, operation, kind if kind > Kind.LITERAL else within)
        variance = self._variance(operation)
        if variance is not None:
            return self._formula_of(node, Operation("sqrt", [variance]), within)
        if not (operation or kind) and self.literal(node) is None:
            if self._reader(node, within) == ("rat(", ")"):  # rat_eval reads it the same way
                return Formula([node])
        return Formula([self.exact(node, within)])

    def _formula_of(self, node: Node, operation: Operation[Node], within: Kind) -> Formula[Node]:
        name, operands, template = operation.name, operation.operands, operation.template or ""
        if within is Kind.NUMERIC and name == "mod":
            template = _formula.TRUNCATED_REMAINDER
        if within is Kind.NUMERIC and name in ("/", "//") and self._is_integer(node):
            template = _formula.TRUNCATED_QUOTIENT
        parts = [self._formula(operand, within) for operand in operands]
        formula = (Formula.filled(template, *parts) if len(parts) == 1 else
                   reduce(lambda left, right: self._joined(template, [left, right], within), parts))
        if name in ROUNDINGS:
            formula.may_be_irrational = False
        elif (name == "sqrt" or name in TRANSCENDENTAL
              or name in POWERS and not self._is_integer(operands[1])):
            formula.may_be_irrational = True
        return formula

    def _joined(self, template: str, parts: list[Formula[Node]], within: Kind) -> Formula[Node]:
        """When the letters run out, the longer part becomes a call of its own."""
        while sum(len(part.operands) for part in parts) > _formula.MAX_OPERANDS:
            longer = len(parts[1].operands) > len(parts[0].operands)
            parts[longer] = Formula([self._evaluated(parts[longer], within)])
        return Formula.filled(template, *parts)

    def _finished(self, formula: Formula[Node], within: Kind) -> Formula[Node]:
        """An irrational decimal is rounded. For other kinds, rat_eval refuses it."""
        if formula.may_be_irrational and within is Kind.NUMERIC:
            return formula.rounded(_formula.SIGNIFICANT)
        return formula

    def _evaluated(self, formula: Formula[Node], within: Kind) -> Node:
        if formula.is_bare:
            return self.exact(formula.operands[0], within)
        formula = self._finished(formula, within)
        return self.sql(f"rat_eval({formula.quoted}, ", formula.operands, ")", Kind.LITERAL)

    # ---- Conversions ----

    def _numeric(self, node: Node, target: ValueType, cast: bool = False) -> Node:
        """Rounded once to the places of a decimal type, and checked against its digits."""
        if self._to_make_exact(node):
            formula = self._formula(node, Kind.NUMERIC)
            if formula.may_be_irrational and target.places is not None:
                formula = formula.rounded(f"round({{0}}, {target.places:d})")
            node = self._evaluated(formula, Kind.NUMERIC)
        before, after = writer(target._replace(kind=Kind.NUMERIC))
        return self.sql(before, [self.exact(node, Kind.NUMERIC, cast)], after, Kind.NUMERIC)

    def _plain(self, node: Node, target: ValueType) -> Node:
        is_numeric = self.kind(node) is Kind.NUMERIC
        if target.python is str and is_numeric:
            return self._shown(node)
        before, after = writer(target)
        if target.python is int:
            before, after = before + ("rat_round(" if is_numeric else "rat_trunc("), ")" + after
        return self.sql(before, [node], after, Kind.PLAIN)

    def _plain_operand(self, function: str, node: Node) -> Node:
        if not self.kind(node):
            return node
        if function in ANGULAR:
            return self._plain(node, ValueType(python=float))
        text = self._shown(node)
        return text if function == TEXTUAL else self.sql("json(", [text], ")", Kind.PLAIN)

    def _shown(self, node: Node) -> Node:
        """The text of what Python reads."""
        kind = self.kind(node)
        if kind not in (Kind.DECIMAL, Kind.NUMERIC):
            return self.sql("rat_text(", [node], ")", Kind.PLAIN)
        places, is_bound = self._places(node)
        if is_bound and kind is Kind.NUMERIC:
            return self.sql("rat_decimal(", [node], f", {places:d})", Kind.PLAIN)
        return self.sql("rat_decimal(rat_numeric(", [node], "))", Kind.PLAIN)

    def _reader(self, node: Node, within: Kind, cast: bool = False) -> tuple[str, str]:
        """A float may meet a decimal column: it is a float in PostgreSQL too."""
        operation = self.operation(node)
        is_float = self.value_type(node).python is float or operation and operation.name in ANGULAR
        if not (cast or is_float and within is Kind.NUMERIC) and self._is_rounded(node):
            raise self.refusal("a result of floating point cannot meet a rational (cast its inputs "
                               "to the rational type, or cast the result to accept its rounding)")
        while len(sources := self.sources(node)) == 1:
            node = sources[0]
        return self.reader(node)


def writer(column: ValueType) -> tuple[str, str]:
    """The SQL around a rational that gives its value in a column of that type, or fails.

    A plain column must have a Python type. Only a decimal or a float column rounds.
    """
    if column.kind is Kind.DECIMAL:
        return "rat_numeric(", ", 'exact')"
    if column.kind in (Kind.LITERAL, Kind.FRACTION):
        return "", ""
    if column.python is not Decimal:
        assert column.python
        return {int: "rat_int(", float: "rat_real(", str: "rat_text("}[column.python], ")"
    if column.digits is not None:
        before, after = "rat_numeric(", f", {column.digits:d}, {column.places or 0:d})"
    elif column.places is not None:
        before, after = "rat_round(", f", {column.places:d})"
    else:
        before, after = "rat_numeric(", ")"
    return (before, after) if column.kind else (f"rat_decimal({before}", f"{after})")
