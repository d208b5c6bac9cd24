# Calendars.

def isleap(year) -> bool: ...
def leapdays(y1, y2) -> int: ...
def timegm(tuple) -> int:
    if ...: raise ValueError  # calendar.timegm((1, 13, 1, 0, 0, 0))
def weekday(year, month, day) -> int:
    if ...: raise ValueError  # calendar.weekday(1, 13, 1)
