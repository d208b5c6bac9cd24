# The XML parser's exception class.

class ExpatError(Exception):
    __module__ = "xml.parsers.expat"

error = ExpatError
