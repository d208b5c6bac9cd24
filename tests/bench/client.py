"""A small LSP client for a server with one open document."""

from __future__ import annotations

import json
import queue
import signal
import subprocess
import threading
import time
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

import launch
from harness import Failure, Run, TooSlow, variables_for

Message = dict[str, Any]
MAX_MESSAGE_BYTES = 64 << 20


def span(start: tuple[int, int], end: tuple[int, int]) -> Message:
    return {name: {"line": line, "character": column} for name, (line, column) in [("start", start), ("end", end)]}


class Connection:
    """Any language server, for at most so much processor time. As a context manager, it has the document open."""

    CAPABILITIES: Message = {}
    LOG: int | None = None

    def __init__(self, command: Sequence[str], folder: Path, document: Path, language: str, seconds: int) -> None:
        self.folder, self.document, self.language, self.seconds = folder, document, language, seconds
        self.started = time.perf_counter()
        streams = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": self.LOG}
        self.server = subprocess.Popen(
            command, cwd=folder, env=variables_for(folder), preexec_fn=lambda: launch.cap(seconds), **streams
        )
        self.inbox: queue.SimpleQueue[Message | None] = queue.SimpleQueue()
        self.uri = document.as_uri()
        self.version = self.last_id = 0
        self.checked_version = -1
        self.diagnostics: list[Message] = []
        self.offers: Message = {}
        self.state: str | None = None
        threading.Thread(target=self.read, daemon=True).start()

    def __enter__(self) -> Connection:
        try:
            self.open()
        except BaseException:
            self.__exit__()
            raise
        return self

    def __exit__(self, *_: object) -> None:
        self.server.kill()
        self.server.wait()

    def open(self) -> None:
        root = self.folder.as_uri()
        workspace = {"rootUri": root, "workspaceFolders": [{"uri": root, "name": self.folder.name}]}
        greeting = self.request("initialize", {"processId": None, "capabilities": self.CAPABILITIES, **workspace})
        self.offers = greeting["capabilities"]
        self.send("initialized", {})
        text = self.document.read_text(encoding="utf-8")
        opened = {"uri": self.uri, "languageId": self.language, "version": 0, "text": text}
        self.send("textDocument/didOpen", {"textDocument": opened})

    def read(self) -> None:
        output = self.server.stdout
        assert output is not None
        while header := output.readline():
            while output.readline().strip():
                pass
            length = int(header.split(b":")[1])
            if len(body := output.read(length)) == length:
                self.inbox.put(json.loads(body))
        self.inbox.put(None)

    def ended(self) -> Failure:
        status = self.server.wait()
        return TooSlow(self.seconds) if status == -signal.SIGXCPU else Failure(f"the server ended with status {status}")

    def write(self, message: Message) -> None:
        assert self.server.stdin is not None
        body = json.dumps({"jsonrpc": "2.0", **message}).encode()
        try:
            self.server.stdin.write(b"Content-Length: %d\r\n\r\n%b" % (len(body), body))
            self.server.stdin.flush()
        except BrokenPipeError:
            raise self.ended() from None

    def send(self, method: str, params: Message, **fields: int) -> None:
        self.write({"method": method, "params": params, **fields})

    def receive(self, seconds: float) -> Message:
        """Handles the next message. Raises `queue.Empty` if none comes in that time."""
        message = self.inbox.get(timeout=seconds)
        if message is None:
            raise self.ended()
        method, params = message.get("method"), message.get("params")
        if "error" in message:
            raise Failure(str(message["error"]))
        if method == "window/showMessage" and "internal error" in params["message"]:
            raise Failure(params["message"])
        if method and "id" in message:
            self.write({"id": message["id"], "result": None})
        elif method == "jumpscope/status":
            self.state = params["state"]
        elif method == "textDocument/publishDiagnostics" and params["uri"] == self.uri:
            self.checked_version, self.diagnostics = params.get("version"), params["diagnostics"]
        return message

    def wait(self, is_awaited: Callable[[Message], bool]) -> Message:
        patience = self.seconds * launch.WALL_SECONDS_PER_SECOND
        try:
            while not is_awaited(message := self.receive(patience)):
                pass
        except queue.Empty:
            raise Failure(f"the server said nothing for {patience} s") from None
        return message

    def request(self, method: str, params: Message) -> Message:
        self.last_id += 1
        self.send(method, params, id=self.last_id)
        try:
            return self.wait(lambda message: "result" in message and message["id"] == self.last_id)["result"] or {}
        except TooSlow:
            raise
        except Failure as failure:
            raise Failure(f"{method}: {failure}") from None

    def replace(self, start: tuple[int, int], end: tuple[int, int], text: str) -> None:
        """A place is a line and a column, both from 0."""
        self.version += 1
        change = {"range": span(start, end), "text": text}
        document = {"uri": self.uri, "version": self.version}
        self.send("textDocument/didChange", {"textDocument": document, "contentChanges": [change]})

    def replace_lines(self, start: int, end: int, text: str) -> None:
        """Lines count from 0, and `end` is exclusive."""
        self.replace((start, 0), (end, 0), text)

    def hover(self, line: int, column: int) -> str:
        place = {"textDocument": {"uri": self.uri}, "position": {"line": line, "character": column}}
        return self.request("textDocument/hover", place).get("contents", {}).get("value", "")


class Client(Connection):
    """Jumpscope's server, which pushes its diagnostics. As a context manager, it has the project indexed."""

    CAPABILITIES = {
        "textDocument": {"hover": {"contentFormat": ["markdown"]}, "publishDiagnostics": {"versionSupport": True}}
    }

    def __init__(self, binary: str, folder: Path, document: Path, language: str, seconds: int) -> None:
        super().__init__([binary, "serve"], folder, document, language, seconds)

    def open(self) -> None:
        super().open()
        self.wait(lambda _: self.state not in (None, "indexing") and self.checked_version == 0)

    def await_diagnostics(self) -> None:
        if self.checked_version != self.version:
            self.wait(lambda _: self.checked_version == self.version)

    def finish(self) -> Run:
        """Shuts the server down, and gives what it cost."""
        self.request("shutdown", {})
        self.send("exit", {})
        return Run(**launch.cost_of(self.server.pid, self.started), output=b"", errors="")

    def resident_mib(self) -> float:
        return int(subprocess.check_output(["ps", "-o", "rss=", "-p", str(self.server.pid)])) / 1024
