"""Tells an application's classes from the frameworks', and lets its overrides run as usual."""

from __future__ import annotations

from functools import wraps
from typing import Any, Callable

PACKAGES = {"alembic", "django", "sqlalchemy", "sqlite_algt"}


def is_known(definition: object) -> bool:
    """Whether a class or a function is the framework's own, or ours."""
    # functools.wraps copies a function's __module__, but not its __globals__.
    module = getattr(definition, "__globals__", {}).get("__name__") or (
        definition.__module__ if isinstance(definition, type) else "")
    return module.partition(".")[0] in PACKAGES


def overrides(cls: type, *names: str) -> bool:
    """Whether an application's class among its bases defines one of these attributes."""
    return any(name in vars(base) for base in cls.__mro__ if not is_known(base) for name in names)


def finish_outermost(cls: Any, name: str, finish: Callable[..., Any]) -> None:
    """Passes the result of a method, and then its arguments, through `finish`.

    A call by way of super() is left as it is. So each override deals in plain numbers, as it would
    on the framework's class, and only what the last of them returns is converted.
    """
    found, own, mark = getattr(cls, name), vars(cls).get(name), f"algt_finishes_{name}"
    if found is getattr(cls, mark, None):  # it is inherited, and not overridden
        return

    @wraps(found)
    def method(self: object, *args: Any, **kwargs: Any) -> Any:
        inner = own.__get__(self) if own else getattr(super(cls, self), name)
        result = inner(*args, **kwargs)
        if getattr(type(self), mark) is method:
            return finish(result, self, *args, **kwargs)
        return result

    setattr(cls, mark, method)  # which stays, if a decorator later wraps the method
    setattr(cls, name, method)
