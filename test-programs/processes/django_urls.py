"""Takes the place of a new Django project's urls.py."""

from django.http import HttpResponse
from django.urls import path


def price(request, amount):
    net = amount * 3  # @net
    return HttpResponse(str(net + net // 2))  # @answers


urlpatterns = [path("<int:amount>", price)]
