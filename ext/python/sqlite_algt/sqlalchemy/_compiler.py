"""Where the rules enter SQLAlchemy's compiler of statements."""

# mypy: allow-untyped-calls

from __future__ import annotations

from fractions import Fraction
from functools import cached_property
from itertools import chain
from typing import Any, Callable, Iterable

from sqlalchemy import BinaryExpression, Label, Null, Select, SQLColumnExpression, Tuple
from sqlalchemy.dialects.sqlite.base import SQLiteCompiler
from sqlalchemy.sql import operators

from .._rules import writer
from .._values import Kind, to_blob, to_text_or_blob
from ._assignments import Assignments, needs_rules
from ._expressions import (
    COMPARISONS, Node, Sql, SqlAlchemyRules, copy_with, has_own_rule, is_surely_plain, selected,
    ungrouped)
from ._results import Varying, result_type
from ._type import binds_its_own_way, described, may_be_stored, type_kind


def rewriting(visit: str) -> Callable[..., Any]:
    def method(self: Compiler, node: Node, **kw: Any) -> Any:
        if is_surely_plain(node):
            return getattr(super(Compiler, self), visit)(node, **kw)
        # An application's rule that comes here has asked for the usual SQL, and must not run again.
        stock = copy_with(node, algt_is_stock=True) if has_own_rule(node) else node
        rewritten = self.rules.rewrite(stock)
        if rewritten is stock:
            return getattr(super(Compiler, self), visit)(node, **kw)
        if add_to_result_map := kw.pop("add_to_result_map", None):  # a result with no label
            name = node._proxy_key or "anon"
            add_to_result_map(name, name, (node, *kw.pop("result_map_targets", ())), node.type)
        if "algt_is_stock" in vars(rewritten):
            return getattr(self, f"visit_{rewritten.__visit_name__}")(rewritten, **kw)
        return self.process(rewritten, **kw)
    return method


class Compiler(SQLiteCompiler):
    result_metadata = None
    tables: tuple[Node, ...] = ()  # that the statement uses, until they are known to be migrated
    rounded_keys: Iterable[Any] = ()  # of the parameters that are rat_numeric()'s own argument

    @cached_property
    def rules(self) -> SqlAlchemyRules:
        return SqlAlchemyRules(self.dialect)

    def visit_table(self, table: Node, **kw: Any) -> Any:  # type: ignore[override]
        self.tables += (table,)
        return super().visit_table(table, **kw)

    # ---- Expressions ----

    visit_binary = rewriting("visit_binary")
    visit_cast = rewriting("visit_cast")
    visit_expression_clauselist = rewriting("visit_expression_clauselist")
    visit_extract = rewriting("visit_extract")
    visit_function = rewriting("visit_function")
    visit_over = rewriting("visit_over")
    visit_type_coerce = rewriting("visit_type_coerce")
    visit_unary = rewriting("visit_unary")
    _visit_case = rewriting("visit_case")
    _visit_funcfilter = rewriting("visit_funcfilter")

    def visit_rational_sql(self, node: Sql, **kw: Any) -> str:
        operands = (self.process(operand, **kw) for operand in node.operands)
        return node.before + ", ".join(operands) + node.after

    def visit_case(self, clause: Node, **kw: Any) -> Any:
        if is_surely_plain(clause):
            return super().visit_case(clause, **kw)
        conditions = [condition for condition, _ in clause.whens]
        if clause.value is None:
            self.check_conditions(conditions)
        elif any(map(self.rules.kind, [clause.value, *conditions])):
            clause = copy_with(clause, value=None, whens=[
                (BinaryExpression(clause.value, key, operators.eq), result)
                for key, result in clause.whens])
        return self._visit_case(clause, **kw)

    # ---- Conditions ----

    def _generate_delimited_and_list(self, clauses: Any, **kw: Any) -> Any:
        self.check_conditions(clauses)  # of WHERE or HAVING
        return super()._generate_delimited_and_list(clauses, **kw)

    def visit_join(self, join: Node, **kw: Any) -> Any:  # type: ignore[override]
        self.check_conditions([join.onclause])
        return super().visit_join(join, **kw)

    def visit_funcfilter(self, funcfilter: Node, **kw: Any) -> Any:
        self.check_conditions([funcfilter.criterion])
        return self._visit_funcfilter(funcfilter, **kw)

    def check_conditions(self, conditions: Iterable[Node | None]) -> None:
        for condition in conditions:
            if condition is None or condition.__dict__.get("operator") in COMPARISONS:
                continue
            if self.rules.kind(condition):
                raise self.rules.refusal("a rational is no condition (compare it with 0)")

    # ---- Parameters ----

    def visit_bindparam(self, bindparam: Node, **kw: Any) -> Any:  # type: ignore[override]
        if bindparam.key in self.binds and self.is_bound_otherwise(bindparam):
            bindparam = bindparam._clone()  # which has a new key, unless the parameter is named
            if self.is_bound_otherwise(bindparam):
                raise self.rules.refusal(f"the parameter {bindparam.key} is used both as a "
                                         "rational and as a plain value (use two)")
        text = super().visit_bindparam(bindparam, **kw)
        # A column's new value is rounded, but only after any bind_expression of its type.
        if bindparam._is_crud and may_be_stored(bindparam.type) and not kw.get(
                "skip_bind_expression"):
            column = described(bindparam.type, self.dialect)
            if column.kind is Kind.NUMERIC:
                if not binds_its_own_way(bindparam.type):
                    vars(self).setdefault("rounded_keys", []).append(self.bind_names.get(bindparam))
                return text.join(writer(column))
        return text

    @cached_property
    def _bind_processors(self) -> Any:
        """The SQL that rounds a column's new value also reads text, which is quicker to make than
        a BLOB. But with "insertmanyvalues", what was bound may be compared with what is stored."""
        processors = dict(SQLiteCompiler._bind_processors.fget(self))
        for key in self.rounded_keys if self._insertmanyvalues is None else ():
            if processors.get(key) is to_blob:
                processors[key] = to_text_or_blob
        return processors

    def is_bound_otherwise(self, bindparam: Node) -> bool:
        return not self.rules.are_alike(self.binds.get(bindparam.key, bindparam), bindparam)

    def visit_empty_set_expr(self, element_types: Any, **kw: Any) -> Any:
        """The guard would take the 1 that SQLAlchemy selects for a plain number."""
        if any(type_kind(type_, self.dialect) for type_ in element_types):
            return f"SELECT {', '.join('NULL' for _ in element_types)} WHERE 0"
        return super().visit_empty_set_expr(element_types, **kw)

    def _render_values(self, element: Node, **kw: Any) -> Any:
        for row in chain.from_iterable(element._data):
            if not any(isinstance(value, (Fraction, SQLColumnExpression)) for value in row):
                continue
            values = Tuple(*row, types=element._column_types)
            for column, value in zip(element._column_args, values):
                if not (self.rules.are_alike(column, value) or isinstance(ungrouped(value), Null)):
                    raise self.rules.refusal("a column is rational in only some of the rows of "
                                             "values() (give the column its type)")
        return super()._render_values(element, **kw)

    # ---- Results ----

    @property
    def _cached_metadata(self) -> Any:
        return self.result_metadata

    @_cached_metadata.setter
    def _cached_metadata(self, metadata: Any) -> None:
        """SQLAlchemy keeps its readers of results here, but a Varying one must be made anew."""
        if not any(isinstance(result.type, Varying) for result in self._result_columns):
            self.result_metadata = metadata

    def get_select_precolumns(self, select: Node, **kw: Any) -> Any:
        """Turns on `typed_column` only when it is needed: it slows a wide query by a half."""
        for column in select._all_selected_columns:
            if column.__visit_name__ != "column" or column._proxies or (
                    column.type._has_column_expression):
                setattr(self, "_label_select_column", self.typed_column)
                break
        return super().get_select_precolumns(select, **kw)

    def returning_clause(self, *args: Any, **kw: Any) -> Any:
        setattr(self, "_label_select_column", self.typed_column)
        return super().returning_clause(*args, **kw)

    def typed_column(self, select: Node, column: Node, *args: Any, **kw: Any) -> Any:
        """Compiles a result, and gives a rational one the type that reads it."""
        results = self._result_columns
        count = len(results)
        text = super()._label_select_column(select, column, *args, **kw)
        if len(results) > count:
            impl = column.type.dialect_impl(self.dialect)
            shown = impl.column_expression(column) if impl._has_column_expression else column
            if type_ := result_type(self.rules, shown):
                results[-1] = results[-1]._replace(type=type_)
        return text

    def visit_compound_select(self, cs: Node, **kw: Any) -> Any:  # type: ignore[override]
        models = [max(columns, key=self.rules.kind) for columns in zip(*map(selected, cs.selects))]
        if any(map(self.rules.kind, models)):
            cs = copy_with(cs, selects=[self.made_like(models, part) for part in cs.selects])
        return super().visit_compound_select(cs, **kw)

    def made_like(self, models: list[Node], part: Node) -> Node:
        """A part of a union, with a rational wherever another part has one."""
        columns, kind = selected(part), self.rules.kind
        plain = [i for i, model in enumerate(models) if kind(model) and not kind(columns[i])]
        if not plain:
            return part
        if not isinstance(part, Select):
            raise self.rules.refusal("a column is rational in only some of the combined queries "
                                     "(cast it in the others)")
        names = part._generate_columns_plus_names(True)
        for i in plain:
            name = names[i].required_label_name or names[i].fallback_label_name or columns[i].name
            exact = self.rules.exact(columns[i], kind(models[i]))
            label = Label(name, Sql("", [exact], "", Kind.LITERAL),
                          result_type(self.rules, models[i]) or models[i].type)
            label._proxies = [columns[i]]  # which the union's ORDER BY may name
            columns[i] = label
        return part.with_only_columns(*columns, maintain_column_froms=True)

    # ---- Assignments ----

    def visit_insert(self, insert_stmt: Node, **kw: Any) -> Any:  # type: ignore[override]
        self.tables += (insert_stmt.table,)
        if needs_rules(insert_stmt, "default"):
            insert_stmt = Assignments(self.rules, insert_stmt.table).in_insert(
                insert_stmt, self.column_keys)
        return super().visit_insert(insert_stmt, **kw)

    def visit_update(self, update_stmt: Node, **kw: Any) -> Any:  # type: ignore[override]
        if needs_rules(update_stmt, "onupdate"):
            update_stmt = Assignments(self.rules, update_stmt.table).in_update(
                update_stmt, self.column_keys)
        return super().visit_update(update_stmt, **kw)

    def visit_on_conflict_do_update(self, on_conflict: Node, **kw: Any) -> Any:
        self.check_conditions([on_conflict.update_whereclause])
        insert: Node = self.stack[-1]["selectable"]
        return super().visit_on_conflict_do_update(
            Assignments(self.rules, insert.table).in_upsert(on_conflict), **kw)
