"""What must wait until a compiled statement runs, since it needs the parameters."""

# mypy: allow-untyped-calls

from __future__ import annotations

from typing import Any

from sqlalchemy.engine.default import DefaultExecutionContext

from ._results import PlacesRules, Varying
from ._type import Numeric


class ExecutionContext(DefaultExecutionContext):
    def get_result_processor(self, type_: Any, colname: str, coltype: Any) -> Any:
        if not isinstance(type_, Varying):
            return super().get_result_processor(type_, colname, coltype)
        compiled: Any = self.compiled
        given = self.compiled_parameters[0]
        values = {node.key: given.get(name) for node, name in compiled.bind_names.items()}
        places = PlacesRules(self.dialect, values).places(type_.node)
        return Numeric(scale=places).result_processor(self.dialect, coltype)
