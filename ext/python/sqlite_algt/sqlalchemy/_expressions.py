"""SQLAlchemy's expressions, as the rules see them.

SQLAlchemy gives quantity * price the type of its left side, and func.avg none. So only columns,
parameters and casts are taken at their word, and other kinds follow from the operands.
"""

from __future__ import annotations

from typing import Any, Sequence

from sqlalchemy import (
    BinaryExpression, BindParameter, BooleanClauseList, Case, Cast, ClauseList, ColumnClause,
    ColumnElement, Dialect, Extract, Function, FunctionFilter, Grouping, Label, Null, Over,
    ScalarSelect, Tuple, TypeCoerce, UnaryExpression, exc, types)
from sqlalchemy.sql import operators
from sqlalchemy.sql.elements import ExpressionClauseList

from .. import _rules
from .._rules import Kind, Operation, Rules
from ._type import Literal, type_kind

Node = Any  # an operand may also be text, a list or a whole statement

OPERATORS = {operators.add: "+", operators.sub: "-", operators.neg: "-", operators.mul: "*",
             operators.truediv: "/", operators.floordiv: "//", operators.mod: "mod"}
MEMBERSHIPS = {operators.in_op, operators.not_in_op}
RANGES = {operators.between_op, operators.not_between_op}
COMPARISONS = {operators.eq, operators.ne, operators.lt, operators.le, operators.gt, operators.ge,
               operators.is_, operators.is_not, operators.is_distinct_from,
               operators.is_not_distinct_from, *MEMBERSHIPS}
CASTS = [(types.Float, _rules.TO_REAL), (types.Integer, _rules.TO_INTEGER),
         (types.String, _rules.TO_TEXT)]


class Sql(ColumnElement[Any]):
    """Text that the rules wrote. It is made while compiling, so it is never in a cache key."""

    __visit_name__ = "rational_sql"
    inherit_cache = False

    def __init__(self, before: str, operands: Sequence[Node], after: str, kind: Kind) -> None:
        self.before, self.operands, self.after = before, operands, after
        self.type = Literal() if kind else types.NullType()

    @property
    def _from_objects(self) -> list[Any]:
        return [table for operand in self.operands for table in operand._from_objects]


def copy_with(node: Node, **attributes: Any) -> Node:
    """SQLAlchemy's cache follows a parameter's clones, and its loaders go by the key."""
    copy = node._clone(maintain_key=True)
    copy.__dict__.update(attributes)
    return copy


def operator_name(operator: Any) -> str:
    """A custom operator is never taken for the built-in one that has the same sign."""
    sign = getattr(operator, "opstring", operator.__name__)
    return OPERATORS.get(operator, f"the operator {sign}")


def ungrouped(node: Node) -> Node:
    while isinstance(node, (Grouping, Label)):
        node = node.element
    return node


def selected(statement: Node) -> list[Node]:
    return list(statement._all_selected_columns)


def binary_operation(node: BinaryExpression[Any]) -> Operation[Node]:
    operator, left, right = node.operator, node.left, node.right
    if operator in RANGES:
        return Operation(_rules.COMPARISON, [left, *right.clauses], lambda _, new: copy_with(
            node, left=new[0], right=copy_with(right, clauses=tuple(new[1:]))))
    if operator in MEMBERSHIPS and isinstance(ungrouped(right), ClauseList):
        return Operation(_rules.COMPARISON, [left, *ungrouped(right)], lambda _, new: copy_with(
            node, left=new[0], right=Grouping(ClauseList(*new[1:]))))
    if operator in MEMBERSHIPS and not isinstance(right, BindParameter):
        name = _rules.IN_QUERY
    elif operator in COMPARISONS:
        name = _rules.COMPARISON
    else:
        name = operator_name(operator)
    return Operation(name, [left, right], lambda _, new: copy_with(node, left=new[0], right=new[1]))


def case_operation(node: Case[Any]) -> Operation[Node]:
    conditions = [condition for condition, _ in node.whens]
    otherwise = Null() if node.else_ is None else node.else_
    return Operation(_rules.CASE, [*(result for _, result in node.whens), otherwise],
                     lambda _, new: copy_with(node, whens=[*zip(conditions, new)], else_=new[-1]))


def cast_operation(node: Cast[Any] | TypeCoerce[Any], target: Kind) -> Operation[Node] | None:
    operand = node.clause if isinstance(node, Cast) else node.typed_expression
    if target:
        return Operation(_rules.TO_RATIONAL, [operand])
    if isinstance(node.type, types.LargeBinary):
        return None
    names = [name for type_, name in CASTS if isinstance(node.type, type_)]
    if names and isinstance(node, Cast):
        return Operation(names[0], [operand])
    return Operation(f"{node.__visit_name__} to {type(node.type).__name__}", [operand])


def modified(node: Node, attribute: str) -> Operation[Node]:
    return Operation(_rules.MODIFIED, [getattr(node, attribute)],
                     lambda _, new: copy_with(node, **{attribute: new[0]}))


class SqlAlchemyRules(Rules[Node]):
    def __init__(self, dialect: Dialect) -> None:
        self.dialect = dialect
        self.kinds: dict[int, tuple[Node, Kind]] = {}  # the node is kept so that its id is too

    def declared_kind(self, node: Node) -> Kind:
        return type_kind(getattr(node, "type", None), self.dialect)

    def kind(self, node: Node) -> Kind:
        if id(node) not in self.kinds:
            operation = self.operation(node)
            is_inferred = operation.name != _rules.TO_RATIONAL if operation else self.sources(node)
            kind = self.inferred_kind(node) if is_inferred else self.declared_kind(node)
            self.kinds[id(node)] = node, kind
        return self.kinds[id(node)][1]

    def operation(self, node: Node) -> Operation[Node] | None:
        if isinstance(node, (Label, Grouping)):
            return Operation(_rules.GROUP, [node.element])
        if isinstance(node, BinaryExpression):
            return binary_operation(node)
        if isinstance(node, ExpressionClauseList):
            if node.operator is operators.and_ and not isinstance(node, BooleanClauseList):
                return None  # the two ends of BETWEEN
            return Operation(operator_name(node.operator), node.clauses)
        if isinstance(node, UnaryExpression):
            if node.operator is operators.distinct_op:
                return modified(node, "element")
            if node.operator in (None, operators.exists):  # an ordering has only a modifier
                return None
            return Operation(operator_name(node.operator), [node.element])
        if isinstance(node, Function):
            if self.declared_kind(node) and not any(map(self.kind, node.clauses)):  # by type_=
                return Operation(_rules.TO_RATIONAL, [copy_with(node, type=types.NullType())])
            return Operation(".".join([*node.packagenames, node.name.lower()]), list(node.clauses),
                             lambda name, new: Function(name, *new))
        if isinstance(node, Case):
            return case_operation(node)
        if isinstance(node, (Cast, TypeCoerce)):
            return cast_operation(node, self.declared_kind(node))
        if isinstance(node, FunctionFilter):
            return modified(node, "func")
        if isinstance(node, Over) or getattr(node, "__visit_name__", "") == "aggregateorderby":
            return modified(node, "element")
        if isinstance(node, Extract):
            return Operation("extract", [node.expr])
        return None

    def sources(self, node: Node) -> Sequence[Node]:
        if isinstance(node, ScalarSelect):
            columns = selected(node.element)
            return [ungrouped(columns[0])] if len(columns) == 1 else []
        if isinstance(node, ColumnClause):
            return [ungrouped(source) for source in getattr(node, "_proxies", ())]
        if getattr(node, "__visit_name__", "") == "override_binds":  # from a loader's options
            return [node.element]
        return []

    def row(self, node: Node) -> list[Kind]:
        """The kinds in one side of a comparison of tuples."""
        node = ungrouped(node)
        if isinstance(node, BindParameter):
            return [type_kind(type_, self.dialect) for type_ in getattr(node.type, "types", [])]
        if isinstance(node, ScalarSelect):
            return [self.kind(column) for column in selected(node.element)]
        return [self.kind(item) for item in node.clauses] if isinstance(node, Tuple) else []

    def literal(self, node: Node) -> Node | None:
        if isinstance(node, Null):
            return node
        if isinstance(node, BindParameter) and not isinstance(node.type, types.TypeDecorator):
            return copy_with(node, type=Literal())
        return None

    def is_fractional(self, node: Node) -> bool:
        return isinstance(getattr(node, "type", None), (types.Float, types.Numeric))

    def is_named_integer(self, node: Node) -> bool:
        return isinstance(node, Label) and isinstance(node.type, types.Integer)

    def decimal_places(self, node: Node) -> int | None:
        if isinstance(node, ColumnClause) and isinstance(node.type, types.Numeric):
            return node.type.scale
        return None

    def sql(self, before: str, operands: Sequence[Node], after: str, kind: Kind) -> Node:
        return Sql(before, operands, after, kind)

    def refusal(self, message: str) -> Exception:
        return exc.CompileError(f"Rational: {message}")
