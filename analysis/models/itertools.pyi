# Iterators. They are lazy, so what their sources raise leaves where they are iterated.

class chain:
    def __new__(cls, *iterables):
        return chain.from_iterable(iterables)
    @staticmethod
    def from_iterable(iterables):
        for iterable in iterables:
            for item in iterable:
                yield item

def count(start=0, step=1):
    yield start
def repeat(object, times=None):
    yield object
cycle = _each
def islice(iterable, *bounds):
    if rarely: raise ValueError  # itertools.islice([], -1)
    return _each(iterable)
def tee(iterable, n=...):
    if n is ...:
        return _each(iterable), _each(iterable)
    else:
        if ...: raise ValueError  # itertools.tee([], -1)
        return holding(tuple, _each(iterable))
def accumulate(iterable, func=None, *, initial=None):
    for item in iterable:
        yield item or initial or func(item, item)
def compress(data, selectors):
    for _ in selectors: pass
    for item in data:
        yield item
dropwhile = takewhile = filterfalse = filter
def starmap(function, iterable):
    for arguments in iterable:
        yield function(*arguments)
def groupby(iterable, key=None):
    for item in iterable:
        yield key(item) or item, holding(_iterator, item)
def pairwise(iterable):
    for item in iterable:
        yield item, item
def batched(iterable, n, *, strict=False):  # since 3.12
    if not is_constant(n):
        if rarely: raise ValueError  # itertools.batched([], 0)
    if strict:  # since 3.13
        if ...: raise ValueError  # list(itertools.batched([1], 2, strict=True))
    yield (*iterable,)
def zip_longest(first=(), second=..., third=..., *more, fillvalue=None):
    if second is ...:
        yield (*first, fillvalue)
    elif third is ...:
        yield next(first, fillvalue), next(second, fillvalue)
    else:
        yield (*first, *second, *third, *element_of(more), fillvalue)
def product(first=(), second=..., third=..., *more, repeat=1):
    if second is ...:
        return holding(_iterator, (*first,))
    elif third is ...:
        return holding(_iterator, (next(first, None), next(second, None)))
    else:
        return holding(_iterator, (*first, *second, *third, *element_of(more)))
def combinations(iterable, r=None):
    if not is_constant(r):
        if ...: raise ValueError  # itertools.combinations([], -1)
    return holding(_iterator, (*iterable,))
combinations_with_replacement = permutations = combinations
