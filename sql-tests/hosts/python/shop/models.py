"""The models of the Django tests."""

from decimal import Decimal
from fractions import Fraction

from django.db import models
from django.db.models import F, Q

from sqlite_algt.django import DecimalField, RationalField


class Line(models.Model):
    batch = models.IntegerField(default=0)
    quantity = models.IntegerField(default=1)
    price = RationalField(db_index=True, default=Fraction(1, 3))
    rebate = RationalField(null=True, blank=True)
    money = RationalField(as_decimal=True, db_default="0.10")
    rate = models.DecimalField(max_digits=12, decimal_places=6, null=True)
    weight = models.FloatField(null=True)
    data = models.JSONField(null=True, blank=True)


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


class Tier(models.Model):
    pk = models.CompositePrimaryKey("batch", "least")
    batch = models.IntegerField()
    least = DecimalField(max_digits=5, decimal_places=2)

    class Meta:
        constraints = [models.CheckConstraint(condition=Q(least__lt=F("batch") * 10), name="low")]


def sale_model(name, decimal_field):
    """The same model with either DecimalField."""
    return type(name, (models.Model,), dict(
        __module__=__name__,
        batch=models.IntegerField(default=0),
        quantity=models.IntegerField(default=1),
        price=decimal_field(max_digits=10, decimal_places=2, db_index=True),
        tax=decimal_field(max_digits=5, decimal_places=4, null=True, blank=True),
        tokens=decimal_field(max_digits=40, decimal_places=18, default=0),
        fee=decimal_field(max_digits=6, decimal_places=2, db_default=Decimal("0.125"), blank=True),
        rate=models.DecimalField(max_digits=12, decimal_places=6, default=1),
        weight=models.FloatField(default=0),
        note=models.CharField(max_length=80, blank=True),
        half=models.GeneratedField(expression=F("price") / 2, db_persist=True,
                                   output_field=decimal_field(max_digits=10, decimal_places=2))))


Sale = sale_model("Sale", DecimalField)
NativeSale = sale_model("NativeSale", models.DecimalField)
