"""A small LSP client for a server with one open document."""

import json
import queue
import subprocess
import threading
import time
from pathlib import Path
from typing import Any, Callable

import launch
from harness import Failure, Run

Message = dict[str, Any]
PATIENCE_SECONDS = 300
MAX_MESSAGE_BYTES = 64 << 20


class Client:
    """As a context manager, it has the document open and the project indexed."""

    def __init__(self, binary: str, folder: Path, document: Path, language: str, seconds: int = 600) -> None:
        self.folder, self.document, self.language = folder, document, language
        self.started = time.perf_counter()
        pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
        self.server = subprocess.Popen([binary, "serve"], cwd=folder, preexec_fn=lambda: launch.cap(seconds), **pipes)
        self.inbox: queue.SimpleQueue[Message] = queue.SimpleQueue()
        self.uri = document.as_uri()
        self.version = self.last_id = 0
        self.checked_version = -1
        self.diagnostics: list[Message] = []
        self.state = "indexing"
        threading.Thread(target=self.read, daemon=True).start()

    def __enter__(self) -> "Client":
        capabilities = {
            "textDocument": {"hover": {"contentFormat": ["markdown"]}, "publishDiagnostics": {"versionSupport": True}}
        }
        try:
            self.request(
                "initialize", {"processId": None, "rootUri": self.folder.as_uri(), "capabilities": capabilities}
            )
            self.send("initialized", {})
            text = self.document.read_text(encoding="utf-8")
            opened = {"uri": self.uri, "languageId": self.language, "version": 0, "text": text}
            self.send("textDocument/didOpen", {"textDocument": opened})
            self.wait(lambda _: self.state != "indexing" and self.checked_version == 0)
        except BaseException:
            self.__exit__()
            raise
        return self

    def __exit__(self, *_: object) -> None:
        self.server.kill()
        self.server.wait()

    def read(self) -> None:
        output = self.server.stdout
        assert output is not None
        while header := output.readline():
            while output.readline().strip():
                pass
            length = int(header.split(b":")[1])
            if len(body := output.read(length)) == length:
                self.inbox.put(json.loads(body))
        self.inbox.put({"error": "the server ended"})

    def send(self, method: str, params: Message, **fields: int) -> None:
        assert self.server.stdin is not None
        body = json.dumps({"jsonrpc": "2.0", "method": method, "params": params, **fields}).encode()
        try:
            self.server.stdin.write(b"Content-Length: %d\r\n\r\n%b" % (len(body), body))
            self.server.stdin.flush()
        except BrokenPipeError:
            raise Failure("the server ended") from None

    def wait(self, is_awaited: Callable[[Message], bool]) -> Message:
        while True:
            try:
                message = self.inbox.get(timeout=PATIENCE_SECONDS)
            except queue.Empty:
                raise Failure(f"the server said nothing for {PATIENCE_SECONDS} s") from None
            method, params = message.get("method"), message.get("params")
            if "error" in message:
                raise Failure(str(message["error"]))
            if method == "window/showMessage" and "internal error" in params["message"]:
                raise Failure(params["message"])
            if method == "jumpscope/status":
                self.state = params["state"]
            elif method == "textDocument/publishDiagnostics" and params["uri"] == self.uri:
                self.checked_version, self.diagnostics = params.get("version"), params["diagnostics"]
            if is_awaited(message):
                return message

    def request(self, method: str, params: Message) -> Message:
        self.last_id += 1
        self.send(method, params, id=self.last_id)
        try:
            return self.wait(lambda message: "result" in message and message["id"] == self.last_id)["result"] or {}
        except Failure as failure:
            raise Failure(f"{method}: {failure}") from None

    def replace_lines(self, start: int, end: int, text: str) -> None:
        """Lines count from 0, and `end` is exclusive."""
        self.version += 1
        lines = {"start": {"line": start, "character": 0}, "end": {"line": end, "character": 0}}
        document = {"uri": self.uri, "version": self.version}
        self.send(
            "textDocument/didChange", {"textDocument": document, "contentChanges": [{"range": lines, "text": text}]}
        )

    def hover(self, line: int, column: int) -> str:
        place = {"textDocument": {"uri": self.uri}, "position": {"line": line, "character": column}}
        return self.request("textDocument/hover", place).get("contents", {}).get("value", "")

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
