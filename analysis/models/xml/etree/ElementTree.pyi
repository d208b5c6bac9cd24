# Parsing XML. The trees are read from their source.

from xml.etree.ElementTree import Element as _Element
from xml.etree.ElementTree import ElementTree as _Tree

class ParseError(SyntaxError): ...

def fromstring(text, parser=...) -> _Element:
    if ...: raise ParseError  # xml.etree.ElementTree.fromstring("<")
def XML(text, parser=...) -> _Element:
    if ...: raise ParseError  # xml.etree.ElementTree.XML("<")
def parse(source, parser=...) -> _Tree:
    if ...: raise ParseError  # xml.etree.ElementTree.parse("file")
    if ...: raise OSError  # xml.etree.ElementTree.parse("missing")
