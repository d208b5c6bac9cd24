# Output.

def echo(message=None, file=None, *arguments, **options) -> None:
    special(message, "__str__")
    if file is not None:
        file.write("")
