# Running a command by its name.

from django.core.management.base import CommandError

def call_command(command_name, *arguments, **options):
    if ...: raise CommandError  # django.core.management.call_command("missing")
    return anything()()
