from django import forms
from django.conf import settings
from django.contrib import messages
from django.contrib.auth import get_user_model
from django.contrib.auth.decorators import login_required
from django.contrib.auth.models import User
from django.core.exceptions import ValidationError
from django.db import connection, models, transaction
from django.db.models import Count, F, Q
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext
from django.views.generic import DetailView
from rest_framework import serializers

from .errors import Refused, Stale


class Books(models.QuerySet):
    def lent(self):
        return self.filter(lent=True)

    def refuse(self):
        raise Refused


class Shelf(models.Manager):
    def get_queryset(self):
        return super().get_queryset().filter(shelved=True)

    def by_title(self, title):
        return self.get(title=title)

    def create(self, **fields):
        return super().create(**fields)


class Mixed(models.Manager.from_queryset(Books)): ...


class Author(models.Model):
    name = models.CharField()
    mentor = models.ForeignKey("self", on_delete=models.CASCADE)
    user = models.OneToOneField(settings.AUTH_USER_MODEL, on_delete=models.PROTECT)

    def clean(self):
        if self.name.isupper():
            raise Refused


class Book(models.Model):
    author = models.ForeignKey("app.Author", on_delete=models.CASCADE, related_name="books")
    readers = models.ManyToManyField(Author)
    objects = Books.as_manager()
    shelf = Shelf()
    made = models.Manager.from_queryset(Books)()
    mixed = Mixed()

    def save(self, **options):
        if self.pk:
            raise Stale
        super().save(**options)


class Search(forms.Form):
    def clean_term(self):
        raise ValidationError("short") if self.cleaned_data.get("term") else Refused()


class AuthorForm(forms.ModelForm):
    class Meta:
        model = Author


class Signup(serializers.Serializer):
    def validate_name(self, name):
        raise Refused

    def get_age(self, author):
        raise Stale


class BookView(DetailView):
    model = Book

    # shows: Http404, IntegrityError, Stale
    def post(self, request):
        self.get_object().save()


# shows: Book.DoesNotExist
def by_key():
    return Book.objects.lent().get(pk=1)


# shows: Book.DoesNotExist
async def by_key_awaited():
    return await Book.objects.aget(pk=1)


# shows: Book.DoesNotExist, Book.MultipleObjectsReturned
def through_a_manager(title):
    return Book.shelf.by_title(title)


# shows: Refused
def from_a_query_set():
    Book.made.lent().refuse()


# shows: Refused
def from_a_generated_base():
    Book.mixed.refuse()


# shows: IntegrityError, Stale
def created():
    Book.shelf.create()


# shows:
def only_built():
    return Book.objects.filter(Q(lent=True) | Q(pages=F("read") + 1)).annotate(count=Count("readers"))[:5]


# shows: IndexError
def indexed():
    return Book.objects.all()[0]


# shows: IntegrityError, Stale
def each_saved():
    for book in Book.objects.all():
        book.save()


# shows: Refused
def forwards(book: Book):
    book.author.mentor.clean()


# shows: Book.DoesNotExist
def backwards(author: Author):
    return author.books.get(id=1)


# shows: Refused
def backwards_to_a_query_set(author: Author):
    author.books.refuse()


# shows: IntegrityError
def backwards_without_a_name(author: Author):
    author.book_set.add(1)


# shows: User.author.RelatedObjectDoesNotExist
def backwards_to_one(user: User):
    return user.author


# shows:
def caught(user: User):
    try:
        user.author
    except Author.DoesNotExist:
        pass
    try:
        user.author
    except User.author.RelatedObjectDoesNotExist:
        return hasattr(user, "author")


# shows: Book.DoesNotExist
def caught_for_another_model():
    try:
        return Book.objects.get(pk=1)
    except Author.DoesNotExist:
        return None


# shows:
def cascading(author: Author):
    author.delete()


# shows: ProtectedError, User.DoesNotExist
def protected():
    get_user_model().objects.get(pk=1).delete()


# shows: Refused
def validated(request: HttpRequest):
    return Search(request.POST).is_valid()


# shows: IntegrityError, Refused, ValueError
def validated_and_saved(request: HttpRequest):
    form = AuthorForm(request.POST)
    return form.is_valid() and form.save()


# shows:
@login_required
def greeting(request: HttpRequest):
    with transaction.atomic():
        messages.success(request, gettext("Hello, %s") % request.user.username)
    return redirect("/") if settings.DEBUG else HttpResponse()


# shows:
def home():
    return redirect("home")


# shows: NoReverseMatch
def link(title):
    return reverse("book", args=[title])


# shows: IntegrityError, OperationalError, ProgrammingError
def raw(statement):
    with connection.cursor() as cursor:
        cursor.execute(statement)


# shows: Refused
def signed_up(data):
    return Signup(data=data).is_valid()


# shows: Stale
def serialised(author):
    return Signup(author).data


class Tag(models.Model):
    label = models.CharField(unique=True)


def _store_tag(tag: Tag):
    tag.save()


def _store_author(author: Author):
    author.save()


# shows: IntegrityError
def a_clash_reaches_callers(tag: Tag):
    _store_tag(tag)


# shows:
def a_row_that_cannot_clash(author: Author):
    _store_author(author)


# shows:
def constants(request: HttpRequest):
    response = render(request, "shelf.html")
    response["Cache-Control"] = "no-store"
    return reverse("home"), response


# shows: BadHeaderError, TemplateDoesNotExist
def variables(request: HttpRequest, name: str):
    response = render(request, name)
    response["Content-Disposition"] = name


# shows: MultiValueDictKeyError, OSError
def upload(request: HttpRequest):
    return request.FILES["picture"].read()
