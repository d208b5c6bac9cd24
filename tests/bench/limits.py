"""Tries extreme programs on `check`, `classify` and the server, under caps on time and memory. See docs/limits.md."""

import argparse
import json
import sys
import tempfile
from pathlib import Path

import extremes
from client import MAX_MESSAGE_BYTES, Client
from harness import EXTENSIONS, Failure, Run, find_binary, isolate, measure, write_files

SECONDS = 20
MIB = 1024

# A file beside the extreme one, in which each command must still find the code after the escape.
NEIGHBOURS = {
    "python": "def f():\n    raise ValueError\n    f()\n",
    "block": "new esc e = skip in\n    esc e;\n    skip\nni\n",
    "lambda": "fun f () = (\n    raise Div;\n    f () + 1)\n",
}


def expect(holds: bool, fault: str) -> None:
    if not holds:
        raise Failure(fault)


def expect_limit(is_reported: bool, is_past: bool) -> None:
    expect(is_reported == is_past, "limit-exceeded is " + ("missing" if is_past else "reported"))


def check(binary: str, extreme: Path, language: str, is_past: bool) -> Run:
    run = measure([binary, "check", "--hints"], extreme.parent, SECONDS).expect(1)
    expect_limit(b"error[limit-exceeded]" in run.output, is_past)
    expect(f"neighbour.{EXTENSIONS[language]}:3:5".encode() in run.output, "the other file is not checked")
    return run


def classify(binary: str, extreme: Path, language: str, is_past: bool) -> Run:
    run = measure([binary, "classify", "--format", "json"], extreme.parent, SECONDS).expect(0)
    expect_limit("limit-exceeded" in run.errors, is_past)
    last = json.loads(
        run.output[run.output.rindex(b'{"path":"neighbour.%b","language"' % extreme.suffix[1:].encode()) : -3]
    )
    expect(any(construct["escapes"] for construct in last["constructs"]), "the other file is not classified")
    return run


def serve(binary: str, extreme: Path, language: str, is_past: bool) -> Run:
    """Opens the file, asks what an editor would, and then replaces the text."""
    with Client(binary, extreme.parent, extreme, language, SECONDS) as client:
        expect_limit(any(found["code"] == "limit-exceeded" for found in client.diagnostics), is_past)
        last_line = extreme.read_bytes().count(b"\n")
        document = {"textDocument": {"uri": client.uri}}
        whole = {"start": {"line": 0, "character": 0}, "end": {"line": last_line + 1, "character": 0}}
        client.request("textDocument/codeLens", document)
        client.request("textDocument/inlayHint", {**document, "range": whole})
        client.request("textDocument/codeAction", {**document, "range": whole, "context": {"diagnostics": []}})
        for line in (0, last_line // 2, last_line):
            for column in (0, 4):
                place = {**document, "position": {"line": line, "character": column}}
                for method in ("textDocument/hover", "textDocument/documentHighlight", "jumpscope/reach"):
                    client.request(method, place)
        client.replace_lines(0, last_line + 1, NEIGHBOURS[language])
        expect("potentially aborted" in client.hover(1, 4), "no hover after the text is replaced")
        return client.finish().expect(0)


def holds(binary: str, extreme: Path, language: str, is_past: bool) -> bool:
    """Prints the cost of each command, or its fault."""
    is_sound = True
    for command in (check, classify, serve) if extreme.stat().st_size < MAX_MESSAGE_BYTES else (check, classify):
        try:
            run = command(binary, extreme, language, is_past)
            expect(run.mib <= MIB, f"{run.mib:.0f} MiB")
            print(f"  {command.__name__} {run.cpu:4.1f} s {run.mib:4.0f} MiB", end="")
        except Failure as failure:
            print(f"  {command.__name__} FAILED: {failure}", end="")
            is_sound = False
    print(flush=True)
    return is_sound


def stored_file_holds(binary: str, folder: Path, name: str, text: str, answer: str) -> bool:
    """The same for a notebook or a baseline, which only `check` reads."""
    write_files(folder, {name: text, "neighbour.py": NEIGHBOURS["python"]})
    is_baseline = name.endswith(".json")
    try:
        run = measure([binary, "check", *(["--baseline", name] if is_baseline else [])], folder, SECONDS).expect(1, 2)
        said = run.output.decode() + run.errors
        expect(answer in said, f"it does not say {answer!r}: {said[:300]}")
        expect("neighbour.py:3:5" in said or (is_baseline and run.status == 2), "the other file is not checked")
        expect(run.mib <= MIB, f"{run.mib:.0f} MiB")
    except Failure as failure:
        print(f"  check FAILED: {failure}", flush=True)
        return False
    print(f"  check {run.cpu:4.1f} s {run.mib:4.0f} MiB", flush=True)
    return True


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("only", nargs="*", metavar="PREFIX", help="only the cases whose titles start so")
    parser.add_argument("--keep", type=Path, metavar="FOLDER", help="leave the programs there")
    options, binary, results = parser.parse_args(), find_binary(), []
    with tempfile.TemporaryDirectory() as scratch:
        isolate(Path(scratch))
        for language, extension in EXTENSIONS.items():
            for side, cases in (("past", extremes.PAST), ("within", extremes.WITHIN)):
                for name, make in cases[language].items():
                    title = f"{language}-{side}-{name.replace(' ', '-')}"
                    if title.startswith(tuple(options.only or [""])):
                        files = {f"extreme.{extension}": make(), f"neighbour.{extension}": NEIGHBOURS[language]}
                        folder = write_files((options.keep or Path(scratch)).resolve() / title, files)
                        print(f"{title:40}", end="")
                        results.append(holds(binary, folder / f"extreme.{extension}", language, side == "past"))
        for title, (name, make, answer) in extremes.STORED.items():
            if title.startswith(tuple(options.only or [""])):
                print(f"{title:40}", end="")
                folder = (options.keep or Path(scratch)).resolve() / title
                results.append(stored_file_holds(binary, folder, name, make(), answer))
    print(f"limits: {results.count(True)} passed, {results.count(False)} failed")
    return 0 if results and all(results) else 1


if __name__ == "__main__":
    sys.exit(main())
