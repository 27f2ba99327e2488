"""Where the rules enter SQLAlchemy's compiler of statements."""

# mypy: allow-untyped-calls

from __future__ import annotations

import re
from typing import Any, Callable, Iterable

from sqlalchemy import BinaryExpression, Dialect, Null, Tuple
from sqlalchemy.dialects.sqlite.base import SQLiteCompiler
from sqlalchemy.sql import operators
from sqlalchemy.types import TypeDecorator

from .._rules import Kind
from ._assignments import Assignments
from ._expressions import Node, Sql, SqlAlchemyRules, copy_with, selected, ungrouped
from ._type import Rational

OFFSET = re.compile(r"(?<!UNBOUNDED) (PRECEDING|FOLLOWING)")


def rewriting(visit: str) -> Callable[..., Any]:
    def method(self: Compiler, node: Node, **kw: Any) -> Any:
        rewritten = self.rules.rewrite(node)
        if rewritten is node:
            return getattr(super(Compiler, self), visit)(node, **kw)
        if add_to_result_map := kw.pop("add_to_result_map", None):  # a result with no label
            name = node._proxy_key or "anon"
            add_to_result_map(name, name, (node, *kw.pop("result_map_targets", ())), node.type)
        return self.process(rewritten, **kw)
    return method


class Compiler(SQLiteCompiler):
    def __init__(self, dialect: Dialect, *args: Any, **kwargs: Any) -> None:
        self.rules = SqlAlchemyRules(dialect)
        super().__init__(dialect, *args, **kwargs)

    # ---- Expressions ----

    visit_cast = rewriting("visit_cast")
    visit_expression_clauselist = rewriting("visit_expression_clauselist")
    visit_extract = rewriting("visit_extract")
    visit_function = rewriting("visit_function")
    visit_type_coerce = rewriting("visit_type_coerce")
    visit_unary = rewriting("visit_unary")
    _visit_binary = rewriting("visit_binary")
    _visit_case = rewriting("visit_case")

    def visit_rational_sql(self, node: Sql, **kw: Any) -> str:
        operands = (self.process(operand, **kw) for operand in node.operands)
        return node.before + ", ".join(operands) + node.after

    def visit_binary(self, binary: Node, **kw: Any) -> Any:  # type: ignore[override]
        if isinstance(binary.left, Tuple) and (operation := self.rules.operation(binary)):
            rows = [self.rules.row(operand) for operand in operation.operands]
            if any(any(kinds) and not all(kinds) for kinds in zip(*filter(None, rows))):
                raise self.rules.refusal("tuples compare a rational with a plain value (cast it)")
        return self._visit_binary(binary, **kw)

    def visit_case(self, clause: Node, **kw: Any) -> Any:
        conditions = [condition for condition, _ in clause.whens]
        if clause.value is None:
            self.check_conditions(conditions)
        elif any(map(self.rules.kind, [clause.value, *conditions])):
            clause = copy_with(clause, value=None, whens=[
                (BinaryExpression(clause.value, key, operators.eq), result)
                for key, result in clause.whens])
        return self._visit_case(clause, **kw)

    def _generate_delimited_and_list(self, clauses: Any, **kw: Any) -> Any:
        self.check_conditions(clauses)  # of WHERE or HAVING
        return super()._generate_delimited_and_list(clauses, **kw)

    def check_conditions(self, conditions: Iterable[Node]) -> None:
        if any(map(self.rules.kind, conditions)):
            raise self.rules.refusal("a rational is no condition (compare it with 0)")

    def visit_over(self, over: Node, **kw: Any) -> Any:
        text = super().visit_over(over, **kw)
        if over.range_ is not None and over.order_by is not None:
            key = over.order_by.clauses[0]
            while getattr(key, "modifier", None) or key.__visit_name__ == "label_reference":
                key = key.element
            if self.rules.kind(key) and OFFSET.search(text.rpartition("RANGE BETWEEN")[2]):
                raise self.rules.refusal("range_ cannot measure between rationals (use rows)")
        return text

    def visit_bindparam(self, bindparam: Node, **kw: Any) -> Any:  # type: ignore[override]
        if self.is_bound_otherwise(bindparam):
            bindparam = bindparam._clone()  # which has a new key, unless the parameter is named
        if self.is_bound_otherwise(bindparam):
            raise self.rules.refusal(f"the parameter {bindparam.key} is used both as a rational "
                                     "and as a plain value (use two)")
        return super().visit_bindparam(bindparam, **kw)

    def is_bound_otherwise(self, bindparam: Node) -> bool:
        other = self.binds.get(bindparam.key, bindparam)
        return bool(self.rules.kind(other)) != bool(self.rules.kind(bindparam))

    # ---- Results ----

    def _label_select_column(self, select: Node, column: Node, *args: Any, **kw: Any) -> Any:
        results = self._result_columns
        count = len(results)
        text = super()._label_select_column(select, column, *args, **kw)
        if len(results) > count and (kind := self.rules.kind(column)):
            if not (isinstance(column.type, TypeDecorator) and self.rules.declared_kind(column)):
                results[-1] = results[-1]._replace(type=Rational(asdecimal=kind is Kind.DECIMAL))
        return text

    def visit_compound_select(self, cs: Node, **kw: Any) -> Any:  # type: ignore[override]
        for first, *others in zip(*map(selected, cs.selects)):
            for other in others:
                is_null = isinstance(ungrouped(other), Null)
                if not is_null and bool(self.rules.kind(first)) != bool(self.rules.kind(other)):
                    raise self.rules.refusal("a column is rational in only some of the combined "
                                             "queries (cast it in the others)")
        return super().visit_compound_select(cs, **kw)

    # ---- Assignments ----

    def visit_insert(self, insert_stmt: Node, **kw: Any) -> Any:  # type: ignore[override]
        statement = Assignments(self.rules, insert_stmt.table).in_insert(insert_stmt)
        return super().visit_insert(statement, **kw)

    def visit_update(self, update_stmt: Node, **kw: Any) -> Any:  # type: ignore[override]
        statement = Assignments(self.rules, update_stmt.table).in_update(update_stmt)
        return super().visit_update(statement, **kw)

    def visit_on_conflict_do_update(self, on_conflict: Node, **kw: Any) -> Any:
        insert: Node = self.stack[-1]["selectable"]
        return super().visit_on_conflict_do_update(
            Assignments(self.rules, insert.table).in_upsert(on_conflict), **kw)
