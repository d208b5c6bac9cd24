# XML as dictionaries. The parser is compiled.
# checked: xmltodict 1.1.1

from xml.parsers.expat import ExpatError

def parse(xml_input, *arguments, item_callback=None, postprocessor=None, **options) -> dict:
    special(xml_input, "read")
    if ...: raise ExpatError  # xmltodict.parse("<")
    if rarely: raise ValueError  # xmltodict.parse('<!DOCTYPE a [<!ENTITY b "c">]><a/>')
    if item_callback is not None:
        item_callback([], anything())
        if ...: raise ParsingInterrupted  # xmltodict.parse("<a/>", item_depth=1, item_callback=lambda *_: False)
    postprocessor([], "", anything())
