# The parser is compiled. The nodes are read from source.

from pyexpat import ExpatError

def parseString(string, parser=None) -> Document:
    if ...: raise ExpatError  # xml.dom.minidom.parseString("<")
def parse(file, parser=None, bufsize=None) -> Document:
    if ...: raise OSError  # xml.dom.minidom.parse("missing")
    parseString("")
