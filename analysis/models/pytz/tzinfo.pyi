# A local time is refused only with `is_dst=None`.

from datetime import datetime
from pytz import exceptions

@amends
class DstTzInfo:
    def localize(self, dt, is_dst=False) -> datetime:
        if ...: raise ValueError  # pytz.timezone("CET").localize(datetime.datetime.now(pytz.utc))
        if is_dst is None:
            if ...: raise exceptions.AmbiguousTimeError  # pytz.timezone("CET").localize(datetime.datetime(2020, 10, 25, 2, 30), None)
            if ...: raise exceptions.NonExistentTimeError  # pytz.timezone("CET").localize(datetime.datetime(2020, 3, 29, 2, 30), None)
        if rarely: raise OverflowError  # pytz.timezone("CET").localize(datetime.datetime.min)
