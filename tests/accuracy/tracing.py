"""What a trace function needs to know of a source file, to tell which function it is in and which handler runs."""

import ast
import dis
from dataclasses import dataclass
from pathlib import Path
from types import TracebackType

from scorer.answers import Json

RAISE = dis.opmap["RAISE_VARARGS"]
YIELD = dis.opmap["YIELD_VALUE"]


@dataclass(frozen=True)
class Handler:
    """An `except` clause. Each field holds line numbers."""

    header: range
    body: range


class Source:
    def __init__(self, path: Path) -> None:
        tree = ast.parse(path.read_bytes())
        # A code object's first line is that of its first decorator.
        self.def_lines: dict[int, int] = {}
        self.headers: dict[int, Handler] = {}
        for node in ast.walk(tree):
            if isinstance(node, ast.FunctionDef | ast.AsyncFunctionDef):
                self.def_lines[min(part.lineno for part in [node, *node.decorator_list])] = node.lineno
            elif isinstance(node, ast.Try | ast.TryStar):
                for clause in node.handlers:
                    handler = Handler(range(clause.lineno, clause.body[0].lineno), span(clause.body))
                    self.headers |= dict.fromkeys(handler.header, handler)

    def entered(self, previous: int, line: int) -> Handler | None:
        """The handler that a frame enters by going from one line to the next.

        A clause's header also runs when it does not match. So one that has its body on the same line is never found.
        """
        handler = self.headers.get(previous)
        return handler if handler and line in handler.body else None


def handler_rows(received: dict[Handler, set[str]]) -> list[Json]:
    """The form in which recordings keep the classes that a file's handlers received."""
    handlers = sorted(received, key=lambda handler: handler.header.start)
    return [{"line": h.header.start, "body": h.body.start, "received": sorted(received[h])} for h in handlers]


def span(statements: list[ast.stmt]) -> range:
    return range(statements[0].lineno, (statements[-1].end_lineno or 0) + 1)


def opcode(entry: TracebackType) -> int:
    return entry.tb_frame.f_code.co_code[entry.tb_lasti]


def entries(traceback: TracebackType | None) -> list[TracebackType]:
    """From the outermost frame to the one that raised."""
    found = []
    while traceback:
        found.append(traceback)
        traceback = traceback.tb_next
    return found
