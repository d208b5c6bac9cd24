# The parser of any format.

from datetime import datetime

def parse(timestr, parserinfo=None, **options) -> datetime:
    if ...: raise ParserError  # dateutil.parser.parse("x")
    if ...: raise OverflowError  # dateutil.parser.parse("9" * 20)
    if rarely: raise TypeError  # dateutil.parser.parse(None)
