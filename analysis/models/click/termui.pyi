# Questions and colours. The end of the input, or Ctrl-C, aborts a question.

from click.exceptions import Abort
from click.utils import echo

def style(text, *arguments, **options) -> str:
    if rarely: raise ValueError  # click.style("", fg="odd")
def secho(message=None, file=None, *arguments, **options) -> None:
    echo(style(message), file)
def confirm(text, *arguments, **options) -> bool:
    if ...: raise Abort  # sys.stdin = io.StringIO(); click.confirm("", prompt_suffix="", show_default=False)
def prompt(text, *arguments, type=None, **options):
    confirm(text)
    return str() if type is None else anything()
