# What the methods of frames and series have in common.

def _check() -> None:
    if rarely: raise TypeError  # pandas.Series(["a"]).mean()
    if rarely: raise ValueError  # pandas.Series([1]).mean(axis=1)

def _same(self, *arguments, **options):
    _check()
    return self

def _by_label(self, *arguments, **options):
    if ...: raise KeyError  # pandas.DataFrame().drop(columns="a")
    return _same(self)

def _convert(self, *arguments, **options):
    if ...: raise ValueError  # pandas.Series(["a"]).astype(int)
    return _same(self)

def _apply(self, func=None, *arguments, **options):
    if ...:
        func(anything())
    return _same(self)

def _export(self, *arguments, **options):
    _check()
    return anything()

def _write(self, path_or_buf=None, *arguments, **options) -> str:
    _check()
    if path_or_buf is not None:
        if ...: raise OSError  # pandas.DataFrame().to_csv("missing/new")

class _Labels:
    def __getitem__(self, key):
        if ...: raise KeyError  # pandas.DataFrame().loc["a"]
        return _export(self)
    def __setitem__(self, key, value) -> None:
        _check()

class _Positions:
    def __getitem__(self, key):
        if ...: raise IndexError  # pandas.DataFrame().iloc[0]
        return _export(self)
    def __setitem__(self, key, value) -> None:
        self[key]
