# Running a command ends the program, and reports click's own errors on the way.

from click.exceptions import Abort, ClickException, Exit

@amends
class Command:
    __holds__ = True
    def _invoke(self):
        return held(self, 0)()
    def main(self, *arguments, standalone_mode=True, **options):
        if not standalone_mode:
            if ...: raise UsageError  # click.Context(click.Command("run")).fail("")
            return self._invoke()
        try:
            self._invoke()
        except (Abort, ClickException, Exit, EOFError):
            pass
        raise SystemExit  # click.Command("run").main([], prog_name="run")
    __call__ = main
