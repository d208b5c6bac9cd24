# Time zones.

from datetime import timezone as _timezone
from zoneinfo._common import ZoneInfoNotFoundError

class ZoneInfo(_timezone):
    def __init__(self, key) -> None:
        if rarely: raise ZoneInfoNotFoundError  # zoneinfo.ZoneInfo("missing")
        if not is_constant(key):
            if ...: raise ZoneInfoNotFoundError  # zoneinfo.ZoneInfo("missing")
            if ...: raise ValueError  # zoneinfo.ZoneInfo("/missing")
    key: str

def available_timezones() -> set[str]: ...
