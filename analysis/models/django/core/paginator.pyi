# Pages. Each holds the objects of its paginator.

from django.db.utils import _read

@amends
class Paginator:
    __holds__ = True
    def __new__(cls, object_list=(), *arguments, **options):
        return holding(cls, element_of(object_list))
    def __init__(self, object_list, per_page, *arguments, **options) -> None:
        if rarely: raise ValueError  # django.core.paginator.Paginator([], "many")
    @property
    def count(self) -> int:
        _read()
    num_pages = count
    @property
    def page_range(self) -> range:
        _read()
    def validate_number(self, number) -> int:
        if not isinstance(number, int):
            if ...: raise PageNotAnInteger  # django.core.paginator.Paginator([], 1).page("last")
        if ...: raise EmptyPage  # django.core.paginator.Paginator([], 1).page(2)
    def page(self, number):
        self.validate_number(number)
        return self.get_page(number)
    def get_page(self, number):
        _read()
        return holding(Page, held(self, 0))
    def __iter__(self):
        return [self.get_page(1)]

@amends
class Page:
    __holds__ = True
    number: int
    paginator: Paginator
    def __iter__(self):
        _read()
        return [held(self, 0)]
    object_list = property(__iter__)  # made at run time
    def __getitem__(self, index):
        return self.object_list[index]
    def has_next(self) -> bool: ...
    has_previous = has_other_pages = has_next
    def start_index(self) -> int: ...
    end_index = __len__ = start_index
    def next_page_number(self) -> int:
        if ...: raise EmptyPage  # django.core.paginator.Paginator([], 1).page(1).next_page_number()
    previous_page_number = next_page_number
