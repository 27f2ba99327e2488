"""SQLAlchemy's expressions, as the rules see them.

SQLAlchemy gives quantity * price the type of its left side, and func.avg none. So only columns,
parameters and casts are taken at their word, and other kinds follow from the operands.
"""

from __future__ import annotations

from decimal import Decimal
from itertools import chain
from operator import attrgetter
from typing import Any, Callable, Iterable, Sequence

from sqlalchemy import (
    BinaryExpression, BindParameter, BooleanClauseList, Case, Cast, ClauseList, ColumnClause,
    ColumnElement, CompoundSelect, Dialect, Extract, Function, FunctionFilter, Grouping, Label,
    Null, Over, ScalarSelect, TypeCoerce, UnaryExpression, exc, types)
from sqlalchemy.sql import operators
from sqlalchemy.sql.base import Immutable
from sqlalchemy.sql.elements import ExpressionClauseList

from .. import _operations
from .._operations import Operation
from .._rules import Rules
from .._subclasses import is_known, overrides
from .._values import Kind, ValueType
from ._type import Literal, binds_its_own_way, described, may_be_stored, plain_reader, type_kind

Node = Any  # an operand may also be text, a list or a whole statement

OPERATORS = {operators.add: "+", operators.sub: "-", operators.neg: "-", operators.mul: "*",
             operators.truediv: "/", operators.floordiv: "//", operators.mod: "mod",
             operators.concat_op: _operations.TEXTUAL}
MEMBERSHIPS = {operators.in_op, operators.not_in_op}
RANGES = {operators.between_op, operators.not_between_op}
COMPARISONS = {operators.eq, operators.ne, operators.lt, operators.le, operators.gt, operators.ge,
               operators.is_, operators.is_not, operators.is_distinct_from,
               operators.is_not_distinct_from, *MEMBERSHIPS}

# The operands of the commonest nodes, by their names in the compiler.
OPERANDS: dict[str, Callable[[Node], Iterable[Node]]] = {
    "binary": attrgetter("left", "right"),
    "case": lambda node: [
        each for each in (node.value, *chain(*node.whens), node.else_) if each is not None],
    "cast": lambda node: [node.clause],
    "function": attrgetter("clauses"),
    **dict.fromkeys(["label", "grouping", "unary", "over"], lambda node: [node.element]),
    **dict.fromkeys(["clauselist", "expression_clauselist"], attrgetter("clauses")),
    **dict.fromkeys(["null", "true", "false"], lambda node: [])}
TYPED = {"column", "cast", "function"}  # these may be rational by their type alone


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


def has_own_rule(node: Node) -> bool:
    """Whether an application compiles it for SQLite, as by @compiles. The rules then leave its SQL
    as it is, for the guard to judge. They do that with any column or constant."""
    if "algt_is_stock" in getattr(node, "__dict__", ()) or isinstance(node, Immutable):
        return False
    for cls in type(node).__mro__:
        if dispatcher := vars(cls).get("_compiler_dispatcher"):
            if not is_known(dispatcher.specs.get("sqlite") or dispatcher.specs.get("default")):
                return True
        elif "_compiler_dispatch" in vars(cls):
            return not is_known(cls)
    return False


def operator_name(operator: Any) -> str:
    """A custom operator is never taken for the built-in one that has the same sign."""
    sign = getattr(operator, "opstring", operator.__name__)
    return OPERATORS.get(operator, f"the operator {sign}")


def ungrouped(node: Node) -> Node:
    while isinstance(node, (Grouping, Label)) and not has_own_rule(node):
        node = node.element
    return node


def selected(statement: Node) -> list[Node]:
    """A union's column stands for those of all its parts."""
    if isinstance(statement, CompoundSelect):
        return list(statement.subquery().c)
    return list(statement._all_selected_columns)


def is_surely_plain(node: Node) -> bool:
    """A quick test, which spares the rules most expressions that have no rational in them."""
    name = node.__visit_name__
    if name == "bindparam":
        return not may_be_stored(node.type)
    if name == "column":
        operands = node._proxies
    elif name in OPERANDS:
        operands = OPERANDS[name](node)
    else:
        return False
    if name in TYPED and may_be_stored(node.type):
        return False
    for operand in operands:
        if not is_surely_plain(operand):
            return False
    return name != "function" or not _operations.EXTENSION_FUNCTION.fullmatch(node.name.lower())


def binary_operation(node: BinaryExpression[Any]) -> Operation[Node]:
    operator, left, right = node.operator, node.left, node.right
    if operator in RANGES:
        return Operation(_operations.COMPARISON, [left, *right.clauses], lambda _, new: copy_with(
            node, left=new[0], right=copy_with(right, clauses=tuple(new[1:]))))
    if operator in MEMBERSHIPS and isinstance(ungrouped(right), ClauseList):
        return Operation(_operations.COMPARISON, [left, *ungrouped(right)], lambda _, new: (
            copy_with(node, left=new[0], right=Grouping(ClauseList(*new[1:])))))
    if operator in MEMBERSHIPS and not isinstance(right, BindParameter):
        name = _operations.IN_QUERY
    elif operator in COMPARISONS:
        name = _operations.COMPARISON
    else:
        name = operator_name(operator)
    return Operation.of_attributes(name, node, copy_with, "left", "right")


def case_operation(node: Case[Any]) -> Operation[Node]:
    conditions = [condition for condition, _ in node.whens]
    otherwise = Null() if node.else_ is None else node.else_
    return Operation(_operations.CASE, [*(result for _, result in node.whens), otherwise],
                     lambda _, new: copy_with(node, whens=[*zip(conditions, new)], else_=new[-1]))


class SqlAlchemyRules(Rules[Node]):
    error = exc.CompileError

    def __init__(self, dialect: Dialect) -> None:
        self.dialect = dialect
        self.kinds: dict[int, tuple[Node, Kind]] = {}  # the node is kept so that its id is too

    def declared_kind(self, node: Node) -> Kind:
        return type_kind(getattr(node, "type", None), self.dialect)

    def kind(self, node: Node) -> Kind:
        if is_surely_plain(node):
            return Kind.PLAIN
        if id(node) not in self.kinds:
            is_inferred = self.operation(node) or self.sources(node)
            kind = self.inferred_kind(node) if is_inferred else self.declared_kind(node)
            self.kinds[id(node)] = node, kind
        return self.kinds[id(node)][1]

    def value_type(self, node: Node) -> ValueType:
        declared = described(getattr(node, "type", None), self.dialect)
        # A parameter borrows the type of the column that it meets, but is not held to its size.
        return ValueType(*declared[:2]) if isinstance(node, BindParameter) else declared

    def operation(self, node: Node) -> Operation[Node] | None:
        if has_own_rule(node):
            return None
        if isinstance(node, (Label, Grouping)):
            return Operation(_operations.GROUP, [node.element])
        if isinstance(node, BinaryExpression):
            return binary_operation(node)
        if isinstance(node, ExpressionClauseList):
            if node.operator is operators.and_ and not isinstance(node, BooleanClauseList):
                return None  # the two ends of BETWEEN
            return Operation(operator_name(node.operator), node.clauses,
                             lambda _, new: copy_with(node, clauses=tuple(new)))
        if isinstance(node, UnaryExpression):
            if node.operator is operators.distinct_op:
                return Operation.of_attributes(_operations.MODIFIED, node, copy_with, "element")
            if node.operator in (None, operators.exists):  # an ordering has only a modifier
                return None
            return Operation(operator_name(node.operator), [node.element])
        if isinstance(node, Function):
            if self.declared_kind(node) and not any(map(self.kind, node.clauses)):  # by type_=
                return self._coercion(node, copy_with(node, type=types.NullType()))
            name = ".".join([*node.packagenames, node.name.lower()])
            if overrides(self.dialect.statement_compiler, f"visit_{name}_func"):
                name = f"this dialect's {name}"
            return Operation(name, list(node.clauses), lambda name, new: Function(name, *new))
        if isinstance(node, Case):
            return case_operation(node)
        if isinstance(node, (Cast, TypeCoerce)) and isinstance(node.type, types.LargeBinary):
            return None
        if isinstance(node, Cast):
            return Operation(_operations.CAST, [node.clause], target=self.value_type(node))
        if isinstance(node, TypeCoerce):
            return self._coercion(node, node.typed_expression)
        if isinstance(node, FunctionFilter):
            return Operation.of_attributes(_operations.WINDOW, node, copy_with, "func")
        if isinstance(node, Over) or node.__visit_name__ == "aggregateorderby":
            return Operation.of_attributes(_operations.WINDOW, node, copy_with, "element")
        if isinstance(node, Extract):
            return Operation("extract", [node.expr])
        return None

    def _coercion(self, node: Node, operand: Node) -> Operation[Node]:
        """The node only names a type, so nothing is rounded to it."""
        kind, python, *_ = self.value_type(node)
        target = ValueType() if python in (int, str) else ValueType(kind, python)
        return Operation(_operations.CAST, [operand], target=target)

    def sources(self, node: Node) -> Sequence[Node]:
        if has_own_rule(node):
            # Like the construct that it is based on, it gives a rational if it is given one, unless
            # its own class says that it gives something else.
            declared = getattr(node, "type", types.NullType())
            is_number = declared._isnull or self.value_type(node).python is Decimal
            is_alike = is_number or self.declared_kind(node) or is_known(type(node))
            return [copy_with(node, algt_is_stock=True)] if is_alike else []
        if isinstance(node, ScalarSelect):
            columns = selected(node.element)
            return [ungrouped(columns[0])] if len(columns) == 1 else []
        if isinstance(node, ColumnClause):
            return [ungrouped(source) for source in node._proxies]
        if node.__visit_name__ == "scalar_values":
            return list(node._column_args)
        if node.__visit_name__ == "override_binds":  # from a loader's options
            return [node.element]
        return []

    def exact(self, node: Node, within: Kind = Kind.LITERAL, cast: bool = False) -> Node:
        inner = ungrouped(node)
        if has_own_rule(inner) and self.kind(node) and not isinstance(inner, BindParameter):
            return self.sql("rat(", [node], ")", Kind.LITERAL)  # its SQL may give a plain number
        return super().exact(node, within, cast)

    def literal(self, node: Node) -> Node | None:
        if isinstance(node, Null):
            return node
        if isinstance(node, BindParameter) and not (binds_its_own_way(node.type)
                                                    or has_own_rule(node)):
            return copy_with(node, type=Literal())
        return None

    def constant(self, node: Node) -> object:
        """The SQL is cached, and runs again with other parameters."""
        return 0 if isinstance(node, Null) else None

    def is_named_integer(self, node: Node) -> bool:
        return isinstance(node, Label) and isinstance(node.type, types.Integer)

    def reader(self, node: Node) -> tuple[str, str]:
        return plain_reader(node.type if isinstance(node, ColumnClause) else None, self.dialect)

    def sql(self, before: str, operands: Sequence[Node], after: str, kind: Kind) -> Node:
        return Sql(before, operands, after, kind)
