"""The admin site of the Django tests."""

from django.contrib import admin
from django.urls import path

from shop.models import Line, Sale

admin.site.register(Line, list_display=["price", "money"], search_fields=["price", "money"])
admin.site.register(Sale, list_display=["price", "tokens"], search_fields=["price"],
                    list_filter=["price"])

urlpatterns = [path("admin/", admin.site.urls)]
