# The view of many objects.

from django.views.generic.detail import SingleObjectMixin

@amends
class MultipleObjectMixin:
    get_queryset = SingleObjectMixin.get_queryset
    def paginate_queryset(self, queryset, page_size):
        if ...: raise Http404  # django.views.generic.ListView(kwargs={"page": "odd"}).paginate_queryset([], 1)
        paginator = holding(Paginator, element_of(queryset))
        return paginator, paginator.get_page(1), queryset, bool()
