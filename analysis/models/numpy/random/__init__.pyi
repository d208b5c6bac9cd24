# Random numbers.

from numpy import _make

class Generator:
    random = normal = standard_normal = uniform = integers = choice = permutation = shuffle = _make

def default_rng(seed=None) -> Generator:
    _make()

seed = rand = randn = randint = random = normal = uniform = choice = permutation = shuffle = _make
