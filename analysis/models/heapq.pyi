# Heaps in lists.

def heapify(heap) -> None:
    _compare(element_of(heap), None)
def heappush(heap, item) -> None:
    heap.append(item)
    _compare(item, None)
def heappop(heap):
    if ...: raise IndexError  # heapq.heappop([])
    heapify(heap)
    return held(heap, 0) or anything()
def heapreplace(heap, item):
    return heappop(heap) or item
def heappushpop(heap, item):
    heappush(heap, item)
    return held(heap, 0) or item
def nlargest(n, iterable, key=None):
    return sorted(iterable, key=key)
nsmallest = nlargest
def merge(*iterables, key=None, reverse=False):
    for item in element_of(iterables):
        _compare(item, key)
        yield item
