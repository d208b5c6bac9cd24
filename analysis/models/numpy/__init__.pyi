# Arrays, compiled. Floating-point faults are warnings. Shapes that do not broadcast are a programmer's mistake.
# checked: numpy 2.4.6, numpy 1.26.4

from numpy.exceptions import AxisError as _AxisError

def _broadcast(*arguments, **options) -> ndarray:
    if rarely: raise ValueError  # numpy.ones(2) + numpy.ones(3)
    if rarely: raise TypeError  # numpy.sqrt(None)

def _reduce(*arguments, **options) -> ndarray:
    if rarely: raise _AxisError  # numpy.sum([1], axis=1)
    _broadcast()

def _extreme(*arguments, **options) -> ndarray:
    if ...: raise ValueError  # numpy.max([])
    _reduce()

def _fit_shapes(*arguments, **options) -> ndarray:
    if ...: raise ValueError  # numpy.ones(3).reshape(2, 2)
    if rarely: raise TypeError  # numpy.ones(3).reshape("a")

def _make(*arguments, **options) -> ndarray:
    if rarely: raise ValueError  # numpy.zeros(-1)
    if rarely: raise TypeError  # numpy.zeros(1.5)

class ndarray:
    shape: tuple[int, ...]
    ndim: int
    size: int
    T: ndarray
    __add__ = __radd__ = __sub__ = __rsub__ = __mul__ = __rmul__ = __truediv__ = __rtruediv__ = _broadcast
    __floordiv__ = __mod__ = __pow__ = __neg__ = __and__ = __or__ = __invert__ = _broadcast
    __eq__ = __ne__ = __lt__ = __le__ = __gt__ = __ge__ = clip = round = _broadcast
    sum = prod = mean = std = var = cumsum = any = all = argsort = squeeze = transpose = _reduce
    max = min = argmax = argmin = _extreme
    reshape = dot = __matmul__ = _fit_shapes
    def astype(self, dtype, *arguments, **options) -> ndarray:
        array(self, dtype)
    def copy(self, order="C") -> ndarray: ...
    flatten = ravel = copy
    def tolist(self) -> list: ...
    def tobytes(self, order="C") -> bytes: ...
    def item(self, *index):
        if ...: raise ValueError  # numpy.ones(2).item()
        return anything()
    def __len__(self) -> int: ...
    def __iter__(self) -> list[ndarray]: ...
    def __getitem__(self, key) -> ndarray:
        if not isinstance(key, slice):
            self.tolist()[0]
    def __setitem__(self, key, value) -> None:
        self[key]
        _broadcast()

def array(object, dtype=None, *arguments, **options) -> ndarray:
    if ...: raise ValueError  # numpy.array([[1], [1, 2]])
    if rarely: raise TypeError  # numpy.array([{}], float)
    if rarely: raise OverflowError  # numpy.array([2**99], "int64")
asarray = asanyarray = ascontiguousarray = array

zeros = ones = empty = full = eye = arange = linspace = zeros_like = ones_like = empty_like = full_like = _make
add = subtract = multiply = divide = power = maximum = minimum = where = clip = round = isclose = allclose = _broadcast
abs = sqrt = exp = log = log2 = log10 = sin = cos = tan = floor = ceil = sign = isnan = isinf = isfinite = _broadcast
sum = prod = mean = median = std = var = cumsum = any = all = sort = argsort = unique = diff = _reduce
squeeze = transpose = expand_dims = nanmean = nansum = count_nonzero = _reduce
max = min = amax = amin = argmax = argmin = nanmax = nanmin = percentile = quantile = _extreme
reshape = dot = matmul = concatenate = stack = vstack = hstack = column_stack = split = frombuffer = _fit_shapes

def loadtxt(fname, *arguments, **options) -> ndarray:
    if ...: raise FileNotFoundError  # numpy.loadtxt("missing")
    if ...: raise ValueError  # numpy.loadtxt("file")
    if rarely: raise OSError  # numpy.loadtxt("folder")
genfromtxt = loadtxt
def load(file, *arguments, **options):
    loadtxt(file)
    if ...: raise EOFError  # numpy.load(io.BytesIO())
    return anything()
def save(file, *arguments, **options) -> None:
    if ...: raise OSError  # numpy.save("missing/new", [1])
    _make()
savez = savez_compressed = savetxt = save
