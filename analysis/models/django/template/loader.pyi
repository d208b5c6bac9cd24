# Templates by name. Their tags and filters may run any code.

from django.template.base import Template
from django.template.exceptions import TemplateDoesNotExist, TemplateSyntaxError

def get_template(template_name, using=None) -> Template:
    if is_constant(template_name):
        if rarely: raise TemplateDoesNotExist  # django.template.loader.get_template("missing")
    elif nearby: raise TemplateDoesNotExist  # django.template.loader.get_template("missing")
    if rarely: raise TemplateSyntaxError  # django.template.loader.get_template("broken")
select_template = get_template
def render_to_string(template_name, context=None, request=None, using=None) -> str:
    get_template(template_name).render()
