# The time zone of the settings is taken to exist.

import datetime as _datetime
import zoneinfo

def now() -> _datetime.datetime: ...
def get_default_timezone() -> zoneinfo.ZoneInfo: ...
get_current_timezone = get_default_timezone
def localtime(value=None, timezone=None) -> _datetime.datetime:
    if value is not None:
        if ...: raise ValueError  # django.utils.timezone.localtime(datetime.datetime.now())
def localdate(value=None, timezone=None):
    return localtime(value).date()
