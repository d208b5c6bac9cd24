"""Built-in containers, iterators and higher-order functions pass on what the code inside them raises."""

import collections
import contextlib
import copy
import dataclasses
import enum
import functools
import heapq
import itertools
import operator
import typing
from collections.abc import Mapping, MutableMapping, Sequence


class Boom(Exception):
    pass


def boom(*arguments):
    raise Boom


def failing():
    yield 1
    raise Boom


class Table(MutableMapping):
    def __getitem__(self, key):
        raise KeyError(key)

    def __setitem__(self, key, value):
        raise Boom

    def __delitem__(self, key):
        raise KeyError(key)

    def __iter__(self):
        return iter(["a"])

    def __len__(self):
        return 1


class Empty(Mapping):
    def __getitem__(self, key):
        raise KeyError(key)

    def __iter__(self):
        return iter(())

    def __len__(self):
        return 0


class Row(Sequence):
    def __getitem__(self, index):
        raise Boom

    def __len__(self):
        return 1


class Touchy:
    def __lt__(self, other):
        raise Boom

    def __repr__(self):
        raise Boom

    def __deepcopy__(self, memo):
        raise Boom

    def __iter__(self):
        raise Boom

    def close(self):
        raise Boom


class Stack(list):
    def __init__(self, limit):
        super().__init__()
        self.limit = limit


class Colour(enum.Enum):
    RED = 0

    def fail(self):
        raise Boom


class Point(typing.NamedTuple):
    x: int
    y: int

    def fail(self):
        raise Boom


Pair = collections.namedtuple("Pair", "left right")
Id = typing.NewType("Id", int)


@dataclasses.dataclass
class Job:
    steps: list = dataclasses.field(default_factory=list)


class Strict(dict):
    def __missing__(self, key):
        raise Boom


def guarded():
    try:
        yield
    finally:
        raise Boom


def case_missing(n):
    return Strict()[n]


def case_close(n):
    generator = guarded()
    with contextlib.suppress(Boom):
        next(generator)
    generator.close()


def case_map(n):
    return list(map(boom, [n]))


def case_map_of_two(n):
    return list(map(lambda f, g: g(), [int], [boom]))


def case_filter(n):
    return set(filter(boom, [n]))


def case_sorted_key(n):
    return sorted([n], key=boom)


def case_sorted_items(n):
    return sorted([Touchy(), Touchy()])


def case_sort(n):
    [n].sort(key=boom)


def case_max_key(n):
    return max(n, 1, key=boom)


def case_heap(n):
    heapq.heappush([Touchy()], Touchy())


def case_sum(n):
    return sum(failing())


def case_join(n):
    return "".join(str(item) for item in failing())


def case_zip(n):
    for _, function in zip([n], [boom]):
        function()


def case_zip_of_three(n):
    for _, _, function in zip([n], [n], [boom]):
        function()


def case_zip_source(n):
    return list(zip([1, 2], failing()))


def case_enumerate(n):
    for _, function in enumerate([boom]):
        function()


def case_dict_of_pairs(n):
    dict([("a", boom)])["a"]()


def case_dict_of_dict(n):
    dict({"a": boom})["a"]()


def case_dict_of_keywords(n):
    dict(a=boom)["a"]()


def case_dict_items(n):
    for _, function in {"a": boom}.items():
        function()


def case_setdefault(n):
    {}.setdefault(n, boom)()


def case_deque(n):
    queue = collections.deque()
    queue.append(boom)
    queue.popleft()()


def case_defaultdict(n):
    return collections.defaultdict(boom)[n]


def case_defaultdict_of_lists(n):
    hooks = collections.defaultdict(list)
    hooks[n].append(boom)
    for hook in hooks[n]:
        hook()


def case_named_tuple(n):
    Pair(boom, n).left()


def case_typed_named_tuple(n):
    Point(n, n)._replace(x=1).fail()


def case_chain(n):
    return tuple(itertools.chain([n], failing()))


def case_islice(n):
    return list(itertools.islice(failing(), 5))


def case_groupby(n):
    return list(itertools.groupby([n], boom))


def case_reduce(n):
    return functools.reduce(boom, [n], 0)


def case_compare(n):
    return sorted([n, n], key=functools.cmp_to_key(boom))


def case_iter_until(n):
    return list(iter(boom, None))


def case_iter_at_once(n):
    return iter(Touchy())


def case_operator(n):
    return operator.lt(Touchy(), n)


def case_repr(n):
    return repr(Touchy())


def case_print(n):
    print(Touchy())


def case_deepcopy(n):
    return copy.deepcopy(Touchy())


def case_closing(n):
    with contextlib.closing(Touchy()):
        pass


def case_mapping_update(n):
    Table().update(a=n)


def case_mapping_setdefault(n):
    Table().setdefault(n)


def case_mapping_pop(n):
    Table().pop(n)


def case_sequence_contains(n):
    return n in Row()


def case_enum_member(n):
    Colour.RED.fail()


def case_enum_iteration(n):
    for colour in Colour:
        colour.fail()


def library_enum_value(n):
    return Colour(n)


def library_enum_name(n):
    return Colour["BLUE"]


def library_empty_max(n):
    return max(range(n))


def library_pop(n):
    return {0: 0}.pop(n)


def library_divmod(n):
    return divmod(1, n)


def free_lazy(n):
    return map(boom, [n]), zip(failing(), [n]), itertools.chain(failing())


def free_max_of_two(n):
    return max(1, 2) + min([1], default=0)


def free_pop_with_default(n):
    return {0: 0}.pop(n, None), next(iter([]), None)


def free_mapping_get(n):
    return Empty().get(n), n in Empty(), list(Empty().items()), Table().pop(n, None)


def free_zip(n):
    return [a + b for a, b in zip([1], [2])]


def free_counter(n):
    return collections.Counter("ab")["c"] + collections.defaultdict(int)["c"]


def free_list_subclass(n):
    Stack(n).append(n)


def free_records(n):
    x, y = Point(1, 2)
    return Job(), Pair(x, y).left, Id(3)


def free_text(n):
    return "{}".format(1).upper().partition(" ")[0].split(), int(3), float(3)


def free_set_operations(n):
    return sorted({1}.union([2]) - set()), {"a": 1}.keys() & {"a"}
