# Time zones. The classes of the zones are made from their files.
# checked: pytz 2026.6, pytz 2025.2

from pytz.exceptions import UnknownTimeZoneError
from pytz.tzinfo import DstTzInfo

def timezone(zone) -> DstTzInfo:
    if ...: raise UnknownTimeZoneError  # pytz.timezone("x")
