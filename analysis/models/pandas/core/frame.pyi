# Frames. A subscript gives a column or a frame.

from pandas import errors
from pandas.core.generic import _apply, _by_label, _check, _convert, _export, _Labels, _Positions, _same, _write
from pandas.core.series import Series

class _Groups:
    def __getitem__(self, key):
        return _by_label(self)
    def sum(self, *arguments, **options) -> DataFrame:
        _check()
    mean = median = std = min = max = count = size = nunique = first = last = sum
    def agg(self, *arguments, **options) -> DataFrame:
        _by_label(self)
    aggregate = agg
    def apply(self, func, *arguments, **options) -> DataFrame:
        _apply(self, func)
    def __iter__(self) -> list[tuple[object, DataFrame]]: ...

@amends
class DataFrame:
    def __init__(self, data=None, *arguments, **options) -> None:
        _check()
        if data is not None:
            if ...: raise ValueError  # pandas.DataFrame({"a": [1], "b": []})
    @property
    def loc(self) -> _Labels: ...
    at = loc
    @property
    def iloc(self) -> _Positions: ...
    iat = iloc
    def __getitem__(self, key) -> Series | DataFrame:
        _by_label(self)
    def __setitem__(self, key, value) -> None:
        _check()
    drop = set_index = sort_values = pivot_table = melt = nlargest = nsmallest = _by_label
    head = tail = copy = fillna = dropna = isna = notna = isin = replace = rename = reset_index = round = abs = _same
    sort_index = drop_duplicates = value_counts = cumsum = diff = shift = clip = describe = corr = _same
    __add__ = __sub__ = __mul__ = __truediv__ = __radd__ = __rmul__ = __and__ = __or__ = __invert__ = _same
    __eq__ = __ne__ = __lt__ = __le__ = __gt__ = __ge__ = _same
    sum = mean = median = std = var = min = max = count = nunique = quantile = any = all = _same
    to_dict = to_numpy = iterrows = itertuples = _export
    astype = _convert
    apply = _apply
    to_csv = to_json = to_html = _write
    def to_excel(self, *arguments, **options) -> None:
        _write(self, "")
    to_parquet = to_pickle = to_excel
    def groupby(self, *arguments, **options) -> _Groups:
        _by_label(self)
    def pivot(self, **options):
        return _convert(_by_label(self))
    def merge(self, right, *arguments, **options):
        if ...: raise errors.MergeError  # pandas.DataFrame({"a": [1]}).merge(pandas.DataFrame({"b": [1]}))
        return self.pivot()
    def __len__(self) -> int: ...
