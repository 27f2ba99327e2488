"""REST framework and django-filter choose their fields from tables, which lack RationalField."""

# mypy: disable-error-code="import-not-found, import-untyped, misc"

from __future__ import annotations

from functools import cache
from importlib.util import find_spec
from typing import Any


@cache
def register_with_other_packages(model_field: type, form_field: type) -> None:
    has_rest_framework = find_spec("rest_framework") is not None
    if has_rest_framework:
        _register_with_rest_framework(model_field, form_field)
    if find_spec("django_filters"):
        _register_with_django_filter(model_field, form_field, has_rest_framework)


def _register_with_rest_framework(model_field: type, form_field: type) -> None:
    from rest_framework import serializers

    class RationalField(serializers.ModelField):
        """Text both ways, since JSON's numbers become floats."""

        def to_internal_value(self, data: object) -> Any:
            field = form_field(as_decimal=self.model_field.as_decimal, required=not self.allow_null)
            return field.clean(str(data))

        def to_representation(self, instance: object) -> Any:
            is_null = self.model_field.value_from_object(instance) is None
            return None if is_null else self.model_field.value_to_string(instance)

    serializers.ModelSerializer.serializer_field_mapping.setdefault(model_field, RationalField)


def _register_with_django_filter(model_field: type, form_field: type,
                                 has_rest_framework: bool) -> None:
    import django_filters

    class RationalFilter(django_filters.Filter):
        field_class = form_field

    filter_sets = [django_filters.FilterSet]
    if has_rest_framework:
        from django_filters.rest_framework import FilterSet
        filter_sets.append(FilterSet)
    for filter_set in filter_sets:
        filter_set.FILTER_DEFAULTS.setdefault(model_field, {"filter_class": RationalFilter})
