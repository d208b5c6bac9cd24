# Loading and rendering.

from jinja2 import exceptions
from jinja2.runtime import Macro

def _compile() -> None:
    if ...: raise exceptions.TemplateSyntaxError  # jinja2.Template("{{")
    if rarely: raise exceptions.TemplateAssertionError  # jinja2.Template("{{ a|missing }}")

def _load() -> None:
    if ...: raise exceptions.TemplateNotFound  # jinja2.Environment(loader=jinja2.DictLoader({})).get_template("a")
    _compile()
    if rarely: raise UnicodeDecodeError  # jinja2.Environment(loader=jinja2.FileSystemLoader(".")).get_template("binary")
    if rarely: raise TypeError  # jinja2.Environment().get_template("a")

@amends
class Environment:
    def from_string(self, source, *arguments, **options) -> Template:
        _compile()
    def get_template(self, name, *arguments, **options) -> Template:
        _load()
    def select_template(self, names, *arguments, **options) -> Template:
        if ...: raise exceptions.TemplatesNotFound  # jinja2.Environment(loader=jinja2.DictLoader({})).select_template(["a"])
        _compile()
    get_or_select_template = get_template

@amends
class Template:
    def __new__(cls, source, *arguments, **options):
        _compile()
        return holding(cls)
    def render(self, *arguments, **values) -> str:
        if ...: raise exceptions.UndefinedError  # jinja2.Template("{{ a.b }}").render()
        if rarely: raise exceptions.TemplateRuntimeError  # jinja2.Template("{% set a.b = 1 %}").render()
        if rarely: raise exceptions.SecurityError  # jinja2.sandbox.SandboxedEnvironment().from_string("{{ a.__class__.b }}").render(a=1)
        if rarely:
            _load()
            holding(Macro)._invoke([], False)
    async def render_async(self, *arguments, **values) -> str:
        self.render()
    def generate(self, *arguments, **values):
        yield self.render()
