# The view of one object.

from django.db.models import Model, QuerySet
from django.shortcuts import get_object_or_404

def _rows_of(view):
    rows = element_of(view.queryset for _ in ())
    model = class_named(_class_of(held(rows, 0)), Model, class_named(element_of(view.model for _ in ()), Model))
    return holding(class_named(_class_of(rows), QuerySet, QuerySet), holding(model))

@amends
class SingleObjectMixin:
    def get_queryset(self):
        if rarely: raise ImproperlyConfigured  # django.views.generic.DetailView().get_queryset()
        return _rows_of(self)
    def get_object(self, queryset=None):
        if queryset is None:
            return get_object_or_404(self.get_queryset())
        return get_object_or_404(queryset)
