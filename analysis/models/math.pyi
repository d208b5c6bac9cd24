# Floating-point functions. Those with a restricted domain or range raise outside it.

e: float
inf: float
nan: float
pi: float
tau: float
def atan(x) -> float: ...
def atan2(y, x) -> float: ...
def asinh(x) -> float: ...
def cbrt(x) -> float: ...  # since 3.11
def copysign(x, y) -> float: ...
def degrees(x) -> float: ...
def erf(x) -> float: ...
def erfc(x) -> float: ...
def fabs(x) -> float: ...
def hypot(*arguments) -> float: ...
def nextafter(x, y) -> float: ...
def radians(x) -> float: ...
def tanh(x) -> float: ...
def ulp(x) -> float: ...
def gcd(*arguments) -> int: ...
def lcm(*arguments) -> int: ...
def isclose(a, b, **options) -> bool: ...
def isfinite(x) -> bool: ...
def isinf(x) -> bool: ...
def isnan(x) -> bool: ...
def frexp(x) -> tuple[float, int]: ...
def modf(x) -> tuple[float, float]: ...
def ceil(x) -> int:
    if rarely: raise ValueError  # math.ceil(math.nan)
    if rarely: raise OverflowError  # math.ceil(math.inf)
def floor(x) -> int:
    if rarely: raise ValueError  # math.floor(math.nan)
    if rarely: raise OverflowError  # math.floor(math.inf)
def trunc(x) -> int:
    if rarely: raise ValueError  # math.trunc(math.nan)
    if rarely: raise OverflowError  # math.trunc(math.inf)
def sin(x) -> float:
    if rarely: raise ValueError  # math.sin(math.inf)
def cos(x) -> float:
    if rarely: raise ValueError  # math.cos(math.inf)
def tan(x) -> float:
    if rarely: raise ValueError  # math.tan(math.inf)
def acos(x) -> float:
    if nearby: raise ValueError  # math.acos(-2)
def acosh(x) -> float:
    if nearby: raise ValueError  # math.acosh(-2)
def asin(x) -> float:
    if nearby: raise ValueError  # math.asin(-2)
def atanh(x) -> float:
    if nearby: raise ValueError  # math.atanh(-2)
def log(*arguments) -> float:
    if nearby: raise ValueError  # math.log(-2)
def log10(x) -> float:
    if nearby: raise ValueError  # math.log10(-2)
def log1p(x) -> float:
    if nearby: raise ValueError  # math.log1p(-2)
def log2(x) -> float:
    if nearby: raise ValueError  # math.log2(-2)
def sqrt(x) -> float:
    if nearby: raise ValueError  # math.sqrt(-2)
def lgamma(x) -> float:
    if nearby: raise ValueError  # math.lgamma(-2)
def exp(x) -> float:
    if nearby: raise OverflowError  # math.exp(9999)
def exp2(x) -> float:  # since 3.11
    if nearby: raise OverflowError  # math.exp2(9999)
def expm1(x) -> float:
    if nearby: raise OverflowError  # math.expm1(9999)
def cosh(x) -> float:
    if nearby: raise OverflowError  # math.cosh(9999)
def sinh(x) -> float:
    if nearby: raise OverflowError  # math.sinh(9999)
def gamma(x) -> float:
    if nearby: raise ValueError  # math.gamma(0)
    if nearby: raise OverflowError  # math.gamma(999)
def pow(x, y) -> float:
    if nearby: raise ValueError  # math.pow(0, -1)
    if nearby: raise OverflowError  # math.pow(9, 999)
def ldexp(x, i) -> float:
    if nearby: raise OverflowError  # math.ldexp(9, 9999)
def fmod(x, y) -> float:
    if nearby: raise ValueError  # math.fmod(1, 0)
def remainder(x, y) -> float:
    if nearby: raise ValueError  # math.remainder(1, 0)
def factorial(n) -> int:
    if nearby: raise ValueError  # math.factorial(-1)
def isqrt(n) -> int:
    if nearby: raise ValueError  # math.isqrt(-1)
def comb(n, k) -> int:
    if nearby: raise ValueError  # math.comb(-1, 1)
def perm(n, k=...) -> int:
    if nearby: raise ValueError  # math.perm(-1, 1)
def dist(p, q) -> float:
    if nearby: raise ValueError  # math.dist([1], [])
def fsum(iterable) -> float:
    for _ in iterable: pass
def prod(iterable, *, start=1):
    return sum(iterable, start)
