# Templates. Their filters and the context's processors are not followed.

from jinja2 import TemplateNotFound, TemplateSyntaxError, UndefinedError

def render_template_string(source, **context) -> str:
    if ...: raise TemplateSyntaxError  # in_request(); flask.render_template_string("{% if %}")
    if ...: raise UndefinedError  # in_request(); flask.render_template_string("{{ a.b }}")
def render_template(template_name_or_list, **context) -> str:
    if is_constant(template_name_or_list):
        if rarely: raise TemplateNotFound  # in_request(); flask.render_template("missing")
    elif ...: raise TemplateNotFound  # in_request(); flask.render_template("missing")
    if rarely: render_template_string("")
