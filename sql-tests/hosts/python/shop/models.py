"""The models of the Django tests."""

from fractions import Fraction

from django.db import models
from django.db.models import F, Q

from sqlite_algt.django import RationalField


class Line(models.Model):
    batch = models.IntegerField(default=0)
    quantity = models.IntegerField(default=1)
    price = RationalField(db_index=True, default=Fraction(1, 3))
    rebate = RationalField(null=True, blank=True)
    money = RationalField(as_decimal=True, db_default="0.10")
    rate = models.DecimalField(max_digits=12, decimal_places=6, null=True)
    weight = models.FloatField(null=True)


class Account(models.Model):
    key = RationalField(primary_key=True)
    parts = models.IntegerField(default=1)
    balance = RationalField(default=0)
    share = models.GeneratedField(expression=F("balance") / F("parts"),
                                  output_field=RationalField(), db_persist=True)
    third = models.GeneratedField(expression=F("parts") / 3, output_field=RationalField(),
                                  db_persist=False)

    class Meta:
        constraints = [models.CheckConstraint(condition=Q(balance__gte=0), name="solvent")]
        indexes = [models.Index(F("balance") * F("parts"), name="by_product")]


class Payment(models.Model):
    account = models.ForeignKey(Account, models.CASCADE)
    amount = RationalField()
