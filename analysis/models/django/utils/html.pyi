# Escaping.

def escape(text) -> str:
    special(text, "__str__")
conditional_escape = escapejs = linebreaks = escape
def format_html(format_string, *arguments, **keywords) -> str:
    if rarely: format_string.format()
def format_html_join(sep, format_string, args_generator) -> str:
    for _ in args_generator: pass
    format_html(format_string)
