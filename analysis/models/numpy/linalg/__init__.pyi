# Linear algebra.

from numpy import _reduce, ndarray
from numpy.linalg._linalg import LinAlgError

def inv(a, *arguments, **options) -> ndarray:
    if ...: raise LinAlgError  # numpy.linalg.inv([[0]])
    _reduce()
cholesky = det = eigvals = eigvalsh = pinv = matrix_power = inv
def solve(a, b) -> ndarray:
    inv(a)
    if ...: raise ValueError  # numpy.linalg.solve([[1]], [1, 2])
def eig(a, *arguments, **options) -> tuple[ndarray, ...]:
    inv(a)
eigh = svd = qr = lstsq = slogdet = eig
norm = _reduce
