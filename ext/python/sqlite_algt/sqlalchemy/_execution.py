"""What must wait until a compiled statement runs, since it needs the database or the parameters."""

# mypy: allow-untyped-calls

from __future__ import annotations

from typing import Any

from sqlalchemy import exc
from sqlalchemy.engine.default import DefaultExecutionContext

from .._unmigrated import unmigrated
from .._values import Kind
from ._expressions import Node
from ._results import PlacesRules, Varying
from ._type import Numeric, may_be_stored, type_kind


class ExecutionContext(DefaultExecutionContext):
    def pre_exec(self) -> None:
        if tables := getattr(self.compiled, "tables", None):
            for table in tables:
                self.require_migrated(table)
            setattr(self.compiled, "tables", ())
        super().pre_exec()

    def require_migrated(self, table: Node) -> None:
        connection = self.root_connection
        for column in table.c:
            if (may_be_stored(column.type) and type_kind(column.type, self.dialect) is Kind.NUMERIC
                    and column.name in self.statement):
                schema = connection.schema_for_object(table)
                if reason := unmigrated(connection.connection, schema, table.name, column.name):
                    raise exc.InvalidRequestError(f"sqlite_algt: {reason}")

    def get_result_processor(self, type_: Any, colname: str, coltype: Any) -> Any:
        if not isinstance(type_, Varying):
            return super().get_result_processor(type_, colname, coltype)
        compiled: Any = self.compiled
        given = self.compiled_parameters[0]
        values = {node.key: given.get(name) for node, name in compiled.bind_names.items()}
        places = PlacesRules(self.dialect, values).places(type_.node)
        return Numeric(scale=places).result_processor(self.dialect, coltype)
