# The compiled part of `csv`.

class Error(Exception): ...

class _Writer:
    __holds__ = True
    def writerow(self, row) -> None:
        for _ in row: pass
        if ...: raise Error  # csv.writer(io.StringIO(), quoting=csv.QUOTE_NONE).writerow([","])
        element_of(self).write("")
    def writerows(self, rows) -> None:
        for row in rows:
            self.writerow(row)

QUOTE_ALL: int
QUOTE_MINIMAL: int
QUOTE_NONE: int
QUOTE_NONNUMERIC: int
def reader(lines, *dialect, **options):
    for _ in lines:
        if ...: raise Error  # list(csv.reader(['"'], strict=True))
        yield [""]
def writer(file, *dialect, **options):
    return holding(_Writer, file)
def field_size_limit(*arguments) -> int: ...
def register_dialect(*arguments) -> None: ...
def list_dialects() -> list[str]: ...
def get_dialect(name):
    if ...: raise Error  # csv.get_dialect("missing")
