# Dates and times. Arithmetic is taken to stay within the years 1 to 9999.

from time import struct_time

MINYEAR: int
MAXYEAR: int

class timedelta:
    def __init__(self, *amounts, **units) -> None:
        if not is_constant(element_of(amounts) or element_of(units.values())):
            if locally: raise OverflowError  # datetime.timedelta(1e10)
    def total_seconds(self, *arguments) -> float: ...
    def __add__(self, other):
        return other
    def __sub__(self, value) -> timedelta: ...
    def __mul__(self, value) -> timedelta: ...
    def __rmul__(self, value) -> timedelta: ...
    days: int
    seconds: int
    microseconds: int
    min: timedelta
    max: timedelta
    resolution: timedelta

class tzinfo:
    __stands_for__ = timezone
    def fromutc(self, dt):
        return dt + self.utcoffset(dt)

class timezone(tzinfo):
    def __init__(self, *arguments) -> None:
        if locally: raise ValueError  # datetime.timezone(datetime.timedelta(1))
    def utcoffset(self, *arguments) -> timedelta: ...
    def dst(self, *arguments) -> timedelta: ...
    def tzname(self, *arguments) -> str: ...
    utc: timezone
    min: timezone
    max: timezone

UTC: timezone  # since 3.11

class date:
    def __init__(self, *arguments) -> None:
        if is_constant(element_of(arguments)):
            if rarely: raise ValueError  # datetime.date(1, 13, 1)
        elif nearby: raise ValueError  # datetime.date(1, 13, 1)
    @classmethod
    def today(cls):
        return holding(cls)
    @classmethod
    def fromisoformat(cls, *arguments) -> date:
        if ...: raise ValueError  # datetime.date.fromisoformat("x")
    @classmethod
    def fromordinal(cls, *arguments) -> date:
        if ...: raise ValueError  # datetime.date.fromordinal(0)
    @classmethod
    def fromisocalendar(cls, *arguments) -> date:
        if ...: raise ValueError  # datetime.date.fromisocalendar(1, 99, 1)
    @classmethod
    def fromtimestamp(cls, timestamp) -> date:
        if locally: raise ValueError  # datetime.date.fromtimestamp(1e12)
        if locally: raise OverflowError  # datetime.date.fromtimestamp(1e99)
    def replace(self, year=..., month=..., day=..., *arguments, **fields) -> date:
        if year is ... and month is ... and day is ...:
            if rarely: raise ValueError  # datetime.datetime.min.replace(hour=24)
        elif nearby: raise ValueError  # datetime.date.min.replace(month=13)
    def ctime(self, *arguments) -> str: ...
    def isoformat(self, *arguments) -> str: ...
    def strftime(self, *arguments) -> str: ...
    def isoweekday(self, *arguments) -> int: ...
    def toordinal(self, *arguments) -> int: ...
    def weekday(self, *arguments) -> int: ...
    def isocalendar(self, *arguments) -> tuple[int, int, int]: ...
    def timetuple(self, *arguments) -> struct_time: ...
    def __sub__(self, other):
        return self or holding(timedelta)
    year: int
    month: int
    day: int
    min: date
    max: date

class time:
    def __init__(self, *arguments) -> None:
        if is_constant(element_of(arguments)):
            if rarely: raise ValueError  # datetime.time(24)
        elif nearby: raise ValueError  # datetime.time(24)
    @classmethod
    def fromisoformat(cls, *arguments) -> time:
        if ...: raise ValueError  # datetime.time.fromisoformat("x")
    def replace(self, *arguments) -> time:
        if rarely: raise ValueError  # datetime.time().replace(hour=24)
    def isoformat(self, *arguments) -> str: ...
    def strftime(self, *arguments) -> str: ...
    def tzname(self, *arguments) -> str: ...
    def utcoffset(self, *arguments) -> timedelta: ...
    def dst(self, *arguments) -> timedelta: ...
    hour: int
    minute: int
    second: int
    microsecond: int
    fold: int
    tzinfo: timezone
    min: time
    max: time

_date = date
_time = time

class datetime(date):
    @classmethod
    def now(cls, tz=...) -> datetime: ...
    @classmethod
    def utcnow(cls, *arguments) -> datetime: ...
    @classmethod
    def combine(cls, *arguments) -> datetime: ...
    def astimezone(self, *arguments) -> datetime: ...
    @classmethod
    def fromisoformat(cls, *arguments) -> datetime:
        if ...: raise ValueError  # datetime.datetime.fromisoformat("x")
    @classmethod
    def strptime(cls, *arguments) -> datetime:
        if ...: raise ValueError  # datetime.datetime.strptime("x", "%Y")
    @classmethod
    def fromtimestamp(cls, *arguments) -> datetime:
        if locally: raise ValueError  # datetime.datetime.fromtimestamp(1e12)
        if locally: raise OverflowError  # datetime.datetime.fromtimestamp(1e99)
        if locally: raise OSError  # datetime.datetime.fromtimestamp(1e18)
    @classmethod
    def utcfromtimestamp(cls, *arguments) -> datetime:
        if locally: raise ValueError  # datetime.datetime.utcfromtimestamp(1e12)
        if locally: raise OverflowError  # datetime.datetime.utcfromtimestamp(1e99)
        if locally: raise OSError  # datetime.datetime.utcfromtimestamp(1e18)
    def replace(self, year=..., month=..., day=..., *arguments, **fields) -> datetime:
        if year is ... and month is ... and day is ...:
            if rarely: raise ValueError  # datetime.datetime.min.replace(hour=24)
        elif nearby: raise ValueError  # datetime.datetime.min.replace(month=13)
    def date(self, *arguments) -> _date: ...
    def time(self, *arguments) -> _time: ...
    def timetz(self, *arguments) -> _time: ...
    def timestamp(self, *arguments) -> float: ...
    def tzname(self, *arguments) -> str: ...
    def utcoffset(self, *arguments) -> timedelta: ...
    def dst(self, *arguments) -> timedelta: ...
    def utctimetuple(self, *arguments) -> struct_time: ...
    hour: int
    minute: int
    second: int
    microsecond: int
    fold: int
    tzinfo: timezone
    min: datetime
    max: datetime
