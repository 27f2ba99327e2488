"""Checks at start-up that each hook still acts, by compiling known queries. None of them runs.

The hooks wrap Django's private methods. If a release stopped calling one, answers would be wrong.
"""

from __future__ import annotations

from decimal import Decimal
from fractions import Fraction
from functools import cache
from typing import Any, Callable

from django.apps import apps
from django.apps.registry import Apps
from django.core.exceptions import ImproperlyConfigured
from django.db import NotSupportedError, models
from django.db.models import Case, F, Max, Sum, When, Window
from django.db.models.sql import UpdateQuery
from django.db.utils import ConnectionHandler

from .._codec import encode
from ._fields import DecimalField, RationalField
from ._hooks import unsupported

ALIAS = "sqlite_algt"


def verify_on_connecting(connection: Any, **_: object) -> None:
    """For a project that has not installed the app, whose ready() would do it."""
    if apps.ready and connection.alias != ALIAS:
        verify_hooks()


@cache
def verify_hooks() -> None:
    """Raises ImproperlyConfigured, naming the first hook that does not act."""
    if issubclass(models.DecimalField, DecimalField):
        raise ImproperlyConfigured(
            "sqlite_algt: django.db.models.DecimalField has been replaced by ours. That changes "
            "what every old migration means, so no column would be converted. Import our field in "
            "your own models, and in a query Cast another app's column to it.")
    for hook, probe in probes().items():
        cause = None
        try:
            if probe():
                continue
        except Exception as error:
            cause = error
        raise unsupported(f"its hook on {hook} does not act") from cause


def probes() -> dict[str, Callable[[], bool]]:
    """Each relies only on its own hook, and on those before it."""
    class Probe(models.Model):
        count = models.IntegerField()
        ratio = RationalField()
        price = DecimalField(max_digits=5, decimal_places=2, db_default=models.Value(1) / 8)
        third = models.GeneratedField(expression=F("count") / 3, output_field=RationalField(),
                                      db_persist=False)

        class Meta:
            app_label, apps = "sqlite_algt", Apps()

    sqlite: Any = ConnectionHandler(
        {"default": {}, ALIAS: {"ENGINE": "django.db.backends.sqlite3", "NAME": ":memory:"}})[ALIAS]
    editor = sqlite.schema_editor(collect_sql=True)
    editor.deferred_sql = []
    rows: Any = models.QuerySet(Probe)
    field: Any = Probe._meta.get_field

    def sql(query: Any) -> str:
        return str(query.get_compiler(connection=sqlite).as_sql()[0])

    def compiles_everywhere() -> bool:
        net = F("price") * F("count")
        text = sql(rows.filter(count__lt=net).order_by(net).values(
            a=Window(Sum(net)), b=Window(Max(Case(When(count=1, then=net))))).query)
        return (text.count("rat_eval("), text.count("rat_sum("), "CAST" in text) == (3, 1, False)

    def reads_decimals() -> bool:
        compiler = rows.query.get_compiler(connection=sqlite)
        converters = compiler.get_converters([field("price").cached_col])
        ((value,),) = compiler.apply_converters([[encode(Decimal("19.9"))]], converters)
        return str(value) == "19.90"

    def refuses_mixed_union() -> bool:
        try:
            sql(rows.values("count").union(rows.values("ratio")).query)
        except NotSupportedError:
            return True
        return False

    def rounds_on_update() -> bool:
        query = rows.query.chain(UpdateQuery)
        query.add_update_values({"price": F("count")})
        return "rat_numeric(" in sql(query)

    def converts_column() -> bool:
        plain: Any = models.TextField()
        plain.set_attributes_from_name("ratio")
        editor.alter_field(Probe, field("ratio"), plain)
        return "rat_text(" in editor.collected_sql[0]

    return {
        "BaseExpression.output_field": lambda: isinstance(
            (2 * F("ratio")).resolve_expression(rows.all().query).output_field, RationalField),
        "Query.output_field": lambda: isinstance(
            rows.values("third").query.output_field, RationalField),
        "SQLCompiler.compile": compiles_everywhere,
        "DatabaseOperations.get_db_converters": reads_decimals,
        "SQLCompiler._get_combinator_part_sql": refuses_mixed_union,
        "QuerySet._combinator_query": lambda: "UNION" in sql(
            rows.values("ratio").union(rows.values(x=models.Value(0))).query),
        "Query.add_annotation": lambda: "'(a * b)'" in sql(
            rows.alias(half=F("count") / 2).values(x=F("half") * F("ratio")).query),
        "Lookup.__init__": lambda: "rat(" in sql(
            rows.filter(count__lt=Fraction(1, 2)).values("id").query),
        "Field.get_db_prep_save": rounds_on_update,
        "GeneratedField.generated_sql": lambda: "rat_eval(" in field("third").generated_sql(
            sqlite)[0],
        "DatabaseSchemaEditor.db_default_sql": lambda: "rat_numeric(" in editor.column_sql(
            Probe, field("price"))[0],
        "DatabaseSchemaEditor._alter_field": converts_column}
