# The operators as functions.

def lt(a, b):
    return a < b
def le(a, b):
    return a <= b
def eq(a, b):
    return a == b
def ne(a, b):
    return a != b
def ge(a, b):
    return a >= b
def gt(a, b):
    return a > b
def add(a, b):
    return a + b
def sub(a, b):
    return a - b
def mul(a, b):
    return a * b
def matmul(a, b):
    return a @ b
def truediv(a, b):
    return a / b
def floordiv(a, b):
    return a // b
def mod(a, b):
    return a % b
def pow(a, b):
    return a ** b
def lshift(a, b):
    return a << b
def rshift(a, b):
    return a >> b
def and_(a, b):
    return a & b
def or_(a, b):
    return a | b
def xor(a, b):
    return a ^ b
def is_(a, b) -> bool: ...
def is_not(a, b) -> bool: ...
def truth(a) -> bool:
    special(a, "__bool__")
not_ = truth
def neg(a):
    return -a
def pos(a):
    return +a
def invert(a):
    return ~a
inv = invert
abs = abs
concat = add
def index(a) -> int:
    special(a, "__index__")
def length_hint(obj, default=0) -> int:
    special(obj, "__len__")
def contains(a, b) -> bool:
    return b in a
def countOf(a, b) -> int:
    for _ in a: pass
def indexOf(a, b) -> int:
    for _ in a: pass
    if ...: raise ValueError  # operator.indexOf([], 0)
def getitem(a, b):
    return a[b]
def setitem(a, b, c) -> None:
    a[b] = c
def delitem(a, b) -> None:
    del a[b]
def call(obj, /, *arguments, **keywords):  # since 3.11
    return obj(*arguments, **keywords)
def itemgetter(item, *more):
    return lambda container: container[item]
def attrgetter(name, *more):
    return lambda subject: getattr(subject, name, None)
def methodcaller(name, /, *arguments, **keywords):
    return lambda subject: anything()()
