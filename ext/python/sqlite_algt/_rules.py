"""Rewrites an ORM's expressions into the extension's functions, or refuses them.

An expression is rational if its value in SQL is a stored number, and otherwise plain. Each ORM
describes its nodes as Operations, and passes every node that it compiles through `rewrite`.
Nothing changes in an expression that has no rational in it. Plain arithmetic that meets a rational
becomes exact as well, so that price * (percent / 100) loses nothing.

Decimal columns, of the kind NUMERIC, follow PostgreSQL where it differs from Python's Fractions.
So a plain operand depends on the kind of the expression around it, which is passed as `within`.
"""

from __future__ import annotations

import re
from abc import ABC, abstractmethod
from dataclasses import dataclass
from decimal import Decimal
from functools import reduce
from typing import Callable, Generic, Sequence

from . import _formula
from ._formula import Formula, Node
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

FORMULA_AGGREGATES = {"sum", "avg"}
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

    @property
    def template(self) -> str | None:
        """A sum or a product may have any number of operands."""
        if self.name == GROUP:
            return "{0}"
        count = 2 if self.name in ("+", "*") else len(self.operands)
        return _formula.TEMPLATES.get((self.name, count))

    @property
    def has_exact_form(self) -> bool:
        return (self.name in CHOICES or self.name in AGGREGATES or self.name in DEVIATIONS
                or self.target.python is Decimal or bool(self.target.kind or self.template))

    def rebuilt(self, operands: Sequence[Node], name: str | None = None) -> Node:
        assert self.rebuild
        return self.rebuild(name or self.name, operands)


class Rules(ABC, Generic[Node]):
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

    @abstractmethod
    def refusal(self, message: str) -> Exception:
        """The ORM's exception."""

    # ---- What each ORM calls ----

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
        if name in ANGULAR and kind is Kind.NUMERIC:
            return Kind.PLAIN
        if EXTENSION_FUNCTION.fullmatch(name):
            return Kind.PLAIN if PLAIN_RESULT.fullmatch(name) else kind or Kind.LITERAL
        return kind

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
        if name == TEXTUAL:
            return operation.rebuilt([self._shown(each) if self.kind(each) else each
                                      for each in operands])
        if name in ANGULAR and kind is Kind.NUMERIC:
            return operation.rebuilt([self._plain(each, ValueType(python=float))
                                      if self.kind(each) else each for each in operands])
        if name == "sign":
            return self.sql("rat(rat_sign(", operands, "))", kind)
        raise self.refusal(f"{name} is not exact on a rational (cast it to a float or to text "
                           "first, or call one of the extension's functions)")

    def exact(self, node: Node, within: Kind = Kind.LITERAL, cast: bool = False) -> Node:
        """Any node as a rational. Only a cast takes a result of floating point."""
        if self.kind(node):
            return node
        operation = self._to_make_exact(node)
        if operation and not (cast and operation.name in TRANSCENDENTAL):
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

    def places(self, node: Node) -> int:
        """How many places PostgreSQL shows. A quotient or a root may go on to more."""
        return self._places(node)[0]

    # ---- Operations ----

    def _greatest_kind(self, nodes: Sequence[Node]) -> Kind:
        return max(map(self.kind, nodes), default=Kind.PLAIN)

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
            self.exact(operand) if self._is_fractional(operand) and self.literal(operand) is not None
            else operand for operand in call.operands])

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
            return Formula(Formula.filled(_formula.SIGNIFICANT, formula).pieces)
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
                formula = Formula(Formula.filled(f"round({{0}}, {target.places:d})", formula).pieces)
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

    # ---- What is known of a value ----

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
            exponent = Decimal(str(value) if isinstance(value, float) else value).as_tuple().exponent
            return max(-exponent, 0) if isinstance(exponent, int) else 0, True
        is_column = self.operation(node) is None and self.literal(node) is None
        return (max(declared.places or 0, 0),
                self._is_integer(node) or is_column and declared.places is not None)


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
