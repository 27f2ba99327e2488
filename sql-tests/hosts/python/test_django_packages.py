"""Our fields in forms, the admin and other packages, with no special code."""

import json
from decimal import Decimal
from fractions import Fraction

from shop.testing import DatabaseCase

import django_filters
import django_filters.rest_framework
import tablib
from django import forms
from django.contrib import admin
from django.contrib.auth.models import User
from django.db.models import Avg, Sum
from django.http import JsonResponse
from django.test import RequestFactory
from import_export.resources import modelresource_factory
from rest_framework import serializers

import shop.urls  # noqa: F401
from shop.models import Line, Sale

TOKENS = "1.000000000000000001"


def with_meta(base, model, fields):
    return type("Made", (base,), {"Meta": type("Meta", (), {"model": model, "fields": fields})})


class Packages(DatabaseCase):
    def setUp(self):
        super().setUp()
        Sale.objects.bulk_create([Sale(id=1, price="19.9", tokens=TOKENS), Sale(id=2, price=100)])
        Line.objects.bulk_create([Line(id=1, price="1/3", money=TOKENS, rate=1, weight=1),
                                  Line(id=2, price=100, money="19.99", rate=1, weight=1)])

    def test_forms(self):
        Form = forms.modelform_factory(Sale, fields=["price", "tax", "tokens"])
        self.assertIn('value="19.90" step="0.01"', str(Form(instance=Sale.objects.get(id=1))))
        sale = Sale.objects.get(id=Form({"price": "5", "tokens": TOKENS}).save().id)
        self.assertEqual((str(sale.price), sale.tax, str(sale.tokens)), ("5.00", None, TOKENS))
        self.assertEqual(list(Form({"price": "0.001", "tax": "10", "tokens": "1"}).errors),
                         ["price", "tax"])

    def test_the_admin(self):
        for model, query, ids, text in (
                (Sale, {"q": "9.90"}, [1], TOKENS), (Sale, {"price": "100.00"}, [2], "100.00"),
                (Sale, {"o": "-1"}, [2, 1], "19.90"), (Line, {"q": "1/3"}, [1], TOKENS),
                (Line, {"q": "19.9"}, [2], "19.99"), (Line, {"q": "tea"}, [], "0 results")):
            request = RequestFactory().get("/", query)
            request.user = User(is_superuser=True, is_staff=True)
            response = admin.site.get_model_admin(model).changelist_view(request)
            self.assertEqual([row.id for row in response.context_data["cl"].result_list], ids)
            self.assertIn(text, response.rendered_content)

    def test_rest_framework(self):
        for model, fields, expected in (
                (Sale, ["price", "tax", "tokens"], ["19.90", None, TOKENS]),
                (Line, ["price", "rebate", "money"], ["1/3", None, TOKENS])):
            Serializer = with_meta(serializers.ModelSerializer, model, fields)
            data = Serializer(model.objects.get(id=1)).data
            self.assertEqual(list(data.values()), expected)
            incoming = Serializer(data=data)
            incoming.is_valid(raise_exception=True)
            self.assertEqual(Serializer(model.objects.get(id=incoming.save().id)).data, data)
            for wrong in (True, "five", [1], "", None, "1" * 20000):
                incoming = Serializer(data={**data, "price": wrong})
                self.assertFalse(incoming.is_valid(), wrong)
                self.assertEqual(list(incoming.errors), ["price"])

    def test_django_filter(self):
        for base in (django_filters.FilterSet, django_filters.rest_framework.FilterSet):
            for model, least in ((Sale, "19.90"), (Line, "1/3")):
                Filter = with_meta(base, model, {"price": ["exact", "gt", "in", "range"]})
                for query, ids in (({"price": least}, [1]), ({"price__gt": "20"}, [2]),
                                   ({"price__in": f"{least},7"}, [1]), ({}, [1, 2]),
                                   ({"price__range": "99,101"}, [2])):
                    self.assertEqual(sorted(row.id for row in Filter(query).qs), ids, query)
                self.assertFalse(Filter({"price": "five"}).is_valid())

    def test_import_and_export(self):
        for model, fields in ((Sale, ["id", "price", "tax", "tokens"]),
                              (Line, ["id", "price", "rebate", "money"])):
            resource = modelresource_factory(model, meta_options={"fields": fields})()
            before, text = list(model.objects.values_list(*fields)), resource.export().csv
            self.assertIn(f",,{TOKENS}", text)
            model.objects.all().delete()
            resource.import_data(tablib.Dataset().load(text, "csv"), raise_errors=True)
            self.assertEqual(list(model.objects.values_list(*fields)), before)
        self.assertEqual(before[0], (1, Fraction(1, 3), None, Decimal(TOKENS)))

    def test_json_response(self):
        response = JsonResponse(Sale.objects.aggregate(Sum("price"), Avg("price"), Sum("tokens")))
        self.assertEqual(list(json.loads(response.content).values()), ["119.90", "59.95", TOKENS])
