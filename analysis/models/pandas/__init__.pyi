# Tables. The methods that are not modelled are read from source.
# checked: pandas 3.1.2, pandas 2.3.3

from zipfile import BadZipFile
from pandas import errors
from pandas._libs.tslibs.parsing import DateParseError as _DateParseError
from pandas.core.frame import DataFrame
from pandas.core.generic import _check

def _open() -> None:
    if ...: raise FileNotFoundError  # pandas.read_csv("missing")
    if ...: raise ValueError  # pandas.read_csv("file", usecols=["a"])
    if rarely: raise OSError  # pandas.read_csv("folder")
    if rarely: raise ImportError  # sys.modules["openpyxl"] = None; pandas.read_excel("file", engine="openpyxl")
    _check()

def read_csv(filepath_or_buffer, *, chunksize=None, **options):
    _open()
    if ...: raise errors.EmptyDataError  # pandas.read_csv(io.StringIO())
    if ...: raise errors.ParserError  # pandas.read_csv(io.StringIO("a\n1\n1,2"))
    if ...: raise UnicodeDecodeError  # pandas.read_csv("binary")
    if chunksize is None:
        return holding(DataFrame)
    return anything()
read_table = read_csv
def read_json(path_or_buf, **options) -> DataFrame:
    _open()
def read_excel(io, sheet_name=0, **options):
    _open()
    if ...: raise BadZipFile  # pandas.read_excel(io.BytesIO(b"PK\3\4"))
    if sheet_name is None:
        return {"": holding(DataFrame)}
    return holding(DataFrame)
def read_parquet(path, *arguments, **options) -> DataFrame:
    _open()
def to_numeric(arg, errors="raise", *arguments, **options):
    if errors != "coerce":
        if ...: raise ValueError  # pandas.to_numeric(["x"])
    _check()
    return arg
def to_datetime(arg, errors="raise", *arguments, **options):
    if errors != "coerce":
        _parse_date()
    _check()
    return anything()
def _parse_date() -> None:
    if ...: raise ValueError  # pandas.to_datetime(["x"], format="%Y")
    if ...: raise _DateParseError  # pandas.to_datetime("x")
    if rarely: raise errors.OutOfBoundsDatetime  # pandas.to_datetime([1e30], unit="s")
def concat(objs, **options) -> DataFrame:
    for _ in objs: pass
    if ...: raise ValueError  # pandas.concat([])
    _check()
def merge(left, right, *arguments, **options) -> DataFrame:
    holding(DataFrame).merge(right)
def isna(obj):
    return anything()
isnull = notna = notnull = isna
