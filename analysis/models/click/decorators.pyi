# A command holds its function. The other decorators only describe its parameters.

from click.core import Command

def option(*declarations, **attributes):
    return transparent
argument = version_option = help_option = password_option = confirmation_option = option

def command(name=None, cls=Command, **attributes):
    if name is None or isinstance(name, str):
        return lambda function: holding(cls, function)
    return holding(cls, name)
