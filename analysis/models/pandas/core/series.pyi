# Series.

from pandas.core.generic import _apply, _by_label, _check, _convert, _export, _Labels, _Positions, _same, _write

@amends
class Series:
    def __init__(self, data=None, *arguments, **options) -> None:
        _check()
    @property
    def loc(self) -> _Labels: ...
    at = loc
    @property
    def iloc(self) -> _Positions: ...
    iat = iloc
    __getitem__ = drop = _by_label
    head = tail = copy = fillna = dropna = isna = notna = isin = replace = rename = reset_index = round = abs = _same
    sort_values = sort_index = drop_duplicates = value_counts = cumsum = diff = shift = clip = between = _same
    __add__ = __sub__ = __mul__ = __truediv__ = __radd__ = __rmul__ = __and__ = __or__ = __invert__ = _same
    __eq__ = __ne__ = __lt__ = __le__ = __gt__ = __ge__ = _same
    sum = mean = median = std = var = min = max = count = nunique = quantile = any = all = unique = _export
    tolist = to_list = to_dict = to_numpy = _export
    astype = idxmax = idxmin = _convert
    apply = _apply
    to_csv = to_json = _write
    def __len__(self) -> int: ...
