# checked: typer 0.29.5
# Typer, whether it uses click or its own copy. The terminal is taken to accept what is written.

def echo(message=None, file=None, *arguments, **options) -> None:
    special(message, "__str__")
    if file is not None:
        file.write("")
secho = echo
def style(text, *arguments, **options) -> str: ...
def confirm(text, *arguments, **options) -> bool:
    if ...: raise Abort  # sys.stdin = io.StringIO(); typer.confirm("", prompt_suffix="", show_default=False)
def prompt(text, *arguments, type=None, **options):
    confirm(text)
    return str() if type is None else anything()
def Option(*arguments, **options):
    return anything()
Argument = Option
