"""A small Django site. Each trigger makes its own database, in memory, when it first connects."""

import socket
import threading

import django
from django.conf import settings

SQLITE = "django.db.backends.sqlite3"
settings.configure(
    SECRET_KEY="trigger",
    ROOT_URLCONF=__name__,
    ALLOWED_HOSTS=["testserver"],
    USE_TZ=True,
    INSTALLED_APPS=["django.contrib.contenttypes", "django.contrib.auth"],
    DATABASES={
        "default": {"ENGINE": SQLITE, "NAME": ":memory:"},
        "unreachable": {"ENGINE": SQLITE, "NAME": "missing/database"},
    },
    TEMPLATES=[
        {
            "BACKEND": "django.template.backends.django.DjangoTemplates",
            "OPTIONS": {"loaders": [("django.template.loaders.locmem.Loader", {"broken": "{% if %}"})]},
        }
    ],
)
django.setup()

# These need the settings.
from django import forms  # noqa: E402
from django.contrib.auth.models import AnonymousUser  # noqa: E402
from django.contrib.sessions.backends.signed_cookies import SessionStore  # noqa: E402
from django.core.mail.backends.smtp import EmailBackend  # noqa: E402
from django.db import connection, models  # noqa: E402
from django.db.backends.signals import connection_created  # noqa: E402
from django.dispatch import receiver  # noqa: E402
from django.http import HttpRequest  # noqa: E402
from django.test import RequestFactory  # noqa: E402

urlpatterns: list[object] = []


class Row(models.Model):
    class Meta:
        abstract = True
        app_label = "auth"


class Customer(Row):
    email = models.EmailField(unique=True)


class Order(Row):
    customer = models.ForeignKey(Customer, on_delete=models.PROTECT)
    watchers = models.ManyToManyField(Customer, related_name="+")
    placed = models.DateField(null=True)


class Invoice(Row):
    order = models.ForeignKey(Order, on_delete=models.RESTRICT)


class Profile(Row):
    customer = models.OneToOneField(Customer, on_delete=models.CASCADE)
    picture = models.FileField()


class Unmigrated(Row):
    pass


class CustomerForm(forms.ModelForm):
    class Meta:
        model = Customer
        fields = ("email",)


@receiver(connection_created)
def make_tables(**_: object) -> None:
    with connection.schema_editor() as editor:
        for model in (Customer, Order, Invoice, Profile):
            editor.create_model(model)


def customer(email: str = "a@b") -> Customer:
    return Customer.objects.create(email=email)


def order() -> Order:
    return Order.objects.create(customer=customer())


def cursor() -> object:
    return connection.cursor()


def session() -> SessionStore:
    return SessionStore()


def request(body: bytes = b"", content_type: str = "application/json", **headers: str) -> HttpRequest:
    made = RequestFactory().generic("POST", "/", body, content_type, **headers)
    made.user = AnonymousUser()
    return made


def mailer(port: int) -> EmailBackend:
    return EmailBackend(host="127.0.0.1", port=port)


def closed_port() -> int:
    with socket.create_server(("127.0.0.1", 0)) as server:
        return server.getsockname()[1]


def smtp_port() -> int:
    """A mail server that refuses every recipient."""
    from django.core.mail.utils import DNS_NAME

    DNS_NAME._fqdn = "localhost"
    server = socket.create_server(("127.0.0.1", 0))

    def serve() -> None:
        with server.accept()[0] as client, client.makefile("rb") as lines:
            client.sendall(b"220 ready\r\n")
            for line in lines:
                client.sendall(b"550 unknown\r\n" if line.upper().startswith(b"RCPT") else b"250 done\r\n")

    threading.Thread(target=serve, daemon=True).start()
    return server.getsockname()[1]
