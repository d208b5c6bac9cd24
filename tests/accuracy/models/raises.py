"""Runs the trigger of each `raise`, in a process and a folder of its own."""

from __future__ import annotations

import ast
import asyncio
import importlib
import importlib.util
import inspect
import logging
import os
import re
import signal
import sys
import tempfile
from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass

from .model import FUNCTIONS, Model, is_exception, printed_name, stated
from .names import Faults
from .tools import common, servers

TRIGGER_SECONDS = 30
LOOPBACK = {None, "", "localhost", "127.0.0.1", "::1", b"127.0.0.1"}


@dataclass
class Claim:
    line: int
    name: str
    fits: Callable[[BaseException], bool] | None
    trigger: str


def stay_on_loopback() -> None:
    """Takes away proxies and cloud accounts, and stops any Python code that names another host."""
    for name in list(os.environ):
        if name.lower().endswith("_proxy") or name.startswith(("AWS_", "DOCKER_", "GOOGLE_", "AZURE_", "PG")):
            del os.environ[name]
    os.environ.update(AWS_EC2_METADATA_DISABLED="true", AWS_CONFIG_FILE=os.devnull)
    os.environ.update(AWS_SHARED_CREDENTIALS_FILE=os.devnull, OPENBLAS_NUM_THREADS="1")

    def audit(event: str, arguments: tuple[object, ...]) -> None:
        host = arguments[0] if event in ("socket.getaddrinfo", "socket.gethostbyname") else None
        if event in ("socket.connect", "socket.sendto") and isinstance(arguments[1], tuple):
            host = arguments[1][0]
        if host not in LOOPBACK:
            print(f"a trigger left loopback, for {host}", file=sys.stderr, flush=True)
            os._exit(1)

    sys.addaudithook(audit)


def tools_for(top: str) -> dict[str, object]:
    """Importing a package's tools may also set the package up."""
    name = f"{__package__}.tools.for_{top}"
    own = vars(importlib.import_module(name)) if importlib.util.find_spec(name) else {}
    return {**vars(common), **vars(servers), **own, "__name__": "__main__"}


def import_named_modules(trigger: str, namespace: dict[str, object]) -> None:
    for dotted in re.findall(r"(?<![\w.\"'/])[A-Za-z_]\w*(?:\.\w+)+", trigger):
        parts = dotted.split(".")
        if parts[0] in namespace and namespace[parts[0]] is not sys.modules.get(parts[0]):
            continue
        for end in range(1, len(parts)):
            try:
                importlib.import_module(".".join(parts[:end]))
            except ImportError:
                break
            namespace[parts[0]] = sys.modules[parts[0]]


def outcome_of(claim: Claim, namespace: dict[str, object]) -> str:
    common.furnish()
    try:
        code = compile(claim.trigger, "<trigger>", "exec", ast.PyCF_ALLOW_TOP_LEVEL_AWAIT, dont_inherit=True)
    except SyntaxError as error:
        return f"is no Python ({error})"
    try:
        if inspect.iscoroutine(running := eval(code, namespace)):
            asyncio.run(running)
    except BaseException as error:
        is_right = claim.fits is not None and claim.fits(error)
        return "right" if is_right else f"gives {printed_name(type(error))}: {str(error)[:200]!r}"
    return "raises nothing"


def trigger_fault(claim: Claim, namespace: dict[str, object]) -> str:
    # The modules are imported before the fork, so once for all triggers.
    import_named_modules(claim.trigger, namespace)
    with tempfile.TemporaryDirectory() as folder, tempfile.TemporaryFile(buffering=0) as report:
        if (child := os.fork()) == 0:
            try:
                signal.alarm(TRIGGER_SECONDS)
                os.chdir(folder)
                # What a trigger broke or left open complains again when it is collected.
                sys.unraisablehook = lambda _: None
                logging.disable()
                report.write(outcome_of(claim, namespace).encode())
            finally:
                os._exit(0)
        os.waitpid(child, 0)
        report.seek(0)
        outcome = report.read().decode()
    return "" if outcome == "right" else f"`{claim.trigger}` {outcome or 'does not finish'}, not {claim.name}"


def has_variants(kind: type, models: dict[str, list[Model]]) -> bool:
    """Whether a model gives this class `__has_variants__`."""
    top = kind.__module__.partition(".")[0]
    classes = ((model, node) for model in models.get(top, []) for node in model.classes())
    return any(stated(node, "__has_variants__") and model.real(ast.Name(node.name)) is kind for model, node in classes)


def claim_of(model: Model, node: ast.Raise, local: set[str], models: dict[str, list[Model]]) -> Claim | None:
    """Raising what the caller gave, or what was caught, is no claim about a class."""
    raised = node.exc
    if isinstance(raised, ast.Call) and ast.unparse(raised.func) != "nested_class":
        raised = raised.func
    if raised is None or (name := ast.unparse(raised)) in local | {"grouped", "held", "element_of", "anything"}:
        return None

    def claim(fits: Callable[[BaseException], bool] | None) -> Claim:
        return Claim(node.lineno, name, fits, model.comment(node))

    if isinstance(raised, ast.Call):
        last_part = raised.args[1].elts[-1] if isinstance(raised.args[1], ast.Tuple) else raised.args[1]
        inner, base = ast.literal_eval(last_part), model.real(raised.args[-1])
        return claim(lambda error: type(error).__name__ == inner and is_exception(base) and isinstance(error, base))
    if is_exception(kind := None if name.partition(".")[0] in local else model.real(raised)):
        varies = has_variants(kind, models)
        return claim(lambda error: isinstance(error, kind) if varies else type(error) is kind)
    # A class that is made at run time is known by its name: `self.model.DoesNotExist`, or a `__qualname__`.
    private = next((stated(it, "__qualname__") for it in model.classes() if it.name == name), None)
    if last := (raised.attr if isinstance(raised, ast.Attribute) else private):
        return claim(lambda error: any(it.__name__ == last for it in type(error).__mro__))
    return claim(None)


def claims(model: Model, models: dict[str, list[Model]], node: ast.AST, local: set[str]) -> Iterator[Claim]:
    if isinstance(node, FUNCTIONS):
        parts = list(ast.walk(node))
        local = local | {it.arg for it in parts if isinstance(it, ast.arg)}
        local |= {it.name for it in parts if isinstance(it, ast.ExceptHandler) and it.name}
        local |= {it.id for it in parts if isinstance(it, ast.Name) and isinstance(it.ctx, ast.Store)}
    if isinstance(node, ast.Raise) and (claim := claim_of(model, node, local, models)):
        yield claim
    for child in ast.iter_child_nodes(node):
        yield from claims(model, models, child, local)


def wrong_raises(
    model: Model, models: dict[str, list[Model]], tools: dict[str, object], counts: Counter[str]
) -> Faults:
    for claim in claims(model, models, model.tree, set()):
        counts["raises"] += 1
        if claim.fits is None:
            yield claim.line, f"{claim.name} is not an exception class"
        elif not claim.trigger:
            yield claim.line, "this raise has no trigger"
        elif fault := trigger_fault(claim, tools):
            yield claim.line, fault
