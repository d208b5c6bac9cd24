# Searching sorted sequences.

def bisect(a, x, lo=0, hi=None, *, key=None) -> int:
    special(a, "__getitem__", 0)
    _compare(x, key)
bisect_left = bisect_right = bisect
def insort(a, x, lo=0, hi=None, *, key=None) -> None:
    a.insert(bisect(a, x, key=key), x)
insort_left = insort_right = insort
