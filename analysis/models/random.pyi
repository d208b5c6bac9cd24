# Pseudo-random numbers.

class Random:
    def seed(self, a=..., version=...) -> None: ...
    def setstate(self, state) -> None: ...
    def shuffle(self, x) -> None: ...
    def getstate(self) -> tuple: ...
    def random(self) -> float: ...
    def uniform(self, a, b) -> float: ...
    def triangular(self, low=..., high=..., mode=...) -> float: ...
    def gauss(self, mu=..., sigma=...) -> float: ...
    def normalvariate(self, mu=..., sigma=...) -> float: ...
    def getrandbits(self, k) -> int: ...
    def randbytes(self, n) -> bytes: ...
    def expovariate(self, lambd) -> float:
        if ...: raise ZeroDivisionError  # random.expovariate(0)
    def randint(self, a, b) -> int:
        if locally: raise ValueError  # random.randint(1, 0)
    def randrange(self, start, stop=..., step=...) -> int:
        if locally: raise ValueError  # random.randrange(1, 0)
    def choice(self, seq):
        if ...: raise IndexError  # random.choice([])
        special(seq, "__getitem__", 0)
        return element_of(seq)
    def choices(self, population, *weights, **options):
        return [self.choice(population)]
    def sample(self, population, k, **options):
        if ...: raise ValueError  # random.sample([], 1)
        return [element_of(population)]

class SystemRandom(Random): ...

_shared = Random()
seed = _shared.seed
getstate = _shared.getstate
setstate = _shared.setstate
shuffle = _shared.shuffle
random = uniform = triangular = gauss = normalvariate = _shared.random
getrandbits = _shared.getrandbits
randbytes = _shared.randbytes
expovariate = _shared.expovariate
randint = randrange = _shared.randint
choice = _shared.choice
choices = _shared.choices
sample = _shared.sample
