# The compiled core.

class Error(Exception): ...
class LxmlError(Error): ...
class LxmlSyntaxError(LxmlError, SyntaxError): ...
class ParseError(LxmlSyntaxError): ...
class XMLSyntaxError(ParseError): ...
class ParserError(LxmlError): ...
class XPathError(LxmlError): ...
class XPathEvalError(XPathError): ...
class XPathSyntaxError(LxmlSyntaxError, XPathError): ...
class DocumentInvalid(LxmlError): ...
class XMLSchemaError(LxmlError): ...
class XMLSchemaParseError(XMLSchemaError): ...

class _Searchable:
    def xpath(self, path, **options) -> list:
        if not is_constant(path):
            if ...: raise XPathEvalError  # lxml.etree.XML("<a/>").xpath("[")
        if rarely: raise XPathEvalError  # lxml.etree.XML("<a/>").xpath("a:b")
    def find(self, path, namespaces=None) -> _Element | None:
        if rarely: raise SyntaxError  # lxml.etree.XML("<a/>").find("/a")
    def findall(self, path, namespaces=None) -> list[_Element]:
        self.find(path)
    iterfind = findall
    def findtext(self, path, default=None, namespaces=None) -> str:
        self.find(path)
    def iter(self, *tags) -> list[_Element]: ...

class _Element(_Searchable):
    tag: str
    text: str
    tail: str
    attrib: dict[str, str]
    def get(self, key, default=None) -> str: ...
    def set(self, key, value) -> None:
        if rarely: raise ValueError  # lxml.etree.XML("<a/>").set("a", "\0")
    def append(self, element) -> None: ...
    def getparent(self) -> _Element | None: ...
    def __iter__(self) -> list[_Element]: ...
    def __len__(self) -> int: ...
    def __getitem__(self, index) -> _Element:
        if ...: raise IndexError  # lxml.etree.XML("<a/>")[0]

class ElementBase(_Element): ...

class _ElementTree(_Searchable):
    def getroot(self) -> _Element: ...
    def write(self, file, **options) -> None:
        if ...: raise OSError  # lxml.etree.XML("<a/>").getroottree().write("folder", compression=1)

class XMLParser:
    def __init__(self, **options) -> None:
        if rarely: raise LookupError  # lxml.etree.XMLParser(encoding="x")

class XMLSchema:
    def __init__(self, *arguments, **options) -> None:
        if ...: raise XMLSchemaParseError  # lxml.etree.XMLSchema(lxml.etree.XML("<a/>"))
    def validate(self, etree) -> bool: ...
    def assertValid(self, etree) -> None:
        if ...: raise DocumentInvalid  # lxml.etree.XMLSchema(lxml.etree.XML('<schema xmlns="http://www.w3.org/2001/XMLSchema"/>')).assertValid(lxml.etree.XML("<a/>"))

def fromstring(text, parser=None, **options) -> _Element:
    if ...: raise XMLSyntaxError  # lxml.etree.fromstring("<")
    if not isinstance(text, bytes):
        if rarely: raise ValueError  # lxml.etree.fromstring('<?xml version="1.0" encoding="utf-8"?><a/>')
XML = fromstring
def parse(source, parser=None, **options) -> _ElementTree:
    fromstring(b"")
    if ...: raise OSError  # lxml.etree.parse("missing")
def iterparse(source, *arguments, **options):
    yield "", parse(source).getroot()
def Element(_tag, *arguments, **attributes) -> _Element:
    if rarely: raise ValueError  # lxml.etree.Element("<")
def SubElement(_parent, _tag, *arguments, **attributes) -> _Element:
    Element(_tag)
def tostring(element_or_tree, **options) -> bytes | str:
    if rarely: raise TypeError  # lxml.etree.tostring(None)
