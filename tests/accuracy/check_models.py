#!/usr/bin/env python3
"""Checks the library models against the CPython that runs this script. It needs 3.11 or later, on a POSIX system.

    check_models.py [FOLDER]

Each `raise` of a class needs a comment with a line of Python, its trigger, which must raise that class. Each public
name must exist, and each exception class must have the printed name and the bases that its model gives it.
"""

from __future__ import annotations

import ast
import builtins
import importlib
import os
import re
import signal
import sys
import tempfile
import warnings
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import trigger_tools

MODELS = Path(__file__).resolve().parents[2] / "analysis" / "models"
# The words of the model language, which builtins.pyi declares.
VOCABULARY = {"anything", "element_of", "held", "holding", "is_constant", "special", "transparent"}
TRIGGER_SECONDS = 30


@dataclass
class Model:
    path: Path
    module: str
    lines: list[str]
    tree: ast.Module

    def comment(self, node: ast.stmt) -> str:
        return self.lines[node.lineno - 1].partition("  # ")[2].strip()

    def is_too_new(self, node: ast.stmt) -> bool:
        since = re.fullmatch(r"since 3\.(\d+)", self.comment(node))
        return since is not None and sys.version_info < (3, int(since[1]))

    def real(self, expression: ast.expr) -> object:
        """What a name in the model is in CPython, or None."""
        namespace = dict(vars(importlib.import_module(self.module)))
        imports = [node for node in self.tree.body if isinstance(node, (ast.Import, ast.ImportFrom))]
        for node in imports:
            try:
                exec(ast.unparse(node), namespace)
            except ImportError:  # a private class of another model
                continue
        try:
            return eval(ast.unparse(expression), namespace)
        except (NameError, AttributeError):
            return None


def load(folder: Path, path: Path) -> Model:
    module = ".".join(path.relative_to(folder).with_suffix("").parts).removesuffix(".__init__")
    text = path.read_text()
    return Model(path, module, text.splitlines(), ast.parse(text, path))


def is_exception(value: object) -> bool:
    return isinstance(value, type) and issubclass(value, BaseException)


def printed_name(kind: type) -> str:
    return f"{kind.__module__}.{kind.__qualname__}"


def bound_names(node: ast.stmt) -> list[str]:
    if isinstance(node, (ast.FunctionDef, ast.AsyncFunctionDef, ast.ClassDef)):
        return [node.name]
    targets = node.targets if isinstance(node, ast.Assign) else [node.target] if isinstance(node, ast.AnnAssign) else []
    return [target.id for target in targets if isinstance(target, ast.Name)]


def stated(node: ast.ClassDef, name: str) -> object:
    values = (it.value for it in node.body if isinstance(it, ast.Assign) and name in bound_names(it))
    return next(map(ast.literal_eval, values), None)


def missing_names(model: Model, owner: object, body: list[ast.stmt], counts: Counter[str]) -> Iterator[tuple[int, str]]:
    for node in body:
        # A class does not show the attributes of its instances.
        if model.is_too_new(node) or (isinstance(owner, type) and isinstance(node, ast.AnnAssign)):
            continue
        for name in bound_names(node):
            if name.startswith("_") or (owner is builtins and name in VOCABULARY):
                continue
            counts["names"] += 1
            if not hasattr(owner, name):
                yield node.lineno, f"{name} does not exist"
            elif isinstance(node, ast.ClassDef) and isinstance(getattr(owner, name), type):
                yield from missing_names(model, getattr(owner, name), node.body, counts)


def wrong_exceptions(model: Model, counts: Counter[str]) -> Iterator[tuple[int, str]]:
    for node in model.tree.body:
        if isinstance(node, ast.Assign) and is_exception(target := model.real(node.value)):
            for alias in [] if model.is_too_new(node) else node.targets:
                counts["aliases"] += 1
                if model.real(alias) is not target:
                    yield node.lineno, f"{ast.unparse(alias)} is not {printed_name(target)}"
        if isinstance(node, ast.ClassDef) and is_exception(real := model.real(ast.Name(node.name))):
            counts["exception classes"] += 1
            name = f"{stated(node, '__module__') or model.module}.{stated(node, '__qualname__') or node.name}"
            if name != printed_name(real):
                yield node.lineno, f"{name} is printed as {printed_name(real)}"
            if tuple(map(model.real, node.bases)) != tuple(base for base in real.__bases__ if base is not object):
                yield node.lineno, f"{name} has the bases {[printed_name(base) for base in real.__bases__]}"


def run_trigger(trigger: str) -> BaseException | None:
    """Runs a trigger in the current folder, with the tools and every module that it names."""
    namespace = dict(vars(trigger_tools))
    for dotted in re.findall(r"\b[a-z_]\w*(?:\.\w+)+", trigger):
        parts = dotted.split(".")
        for end in range(1, len(parts)):
            try:
                importlib.import_module(".".join(parts[:end]))
            except ImportError:
                break
            namespace[parts[0]] = sys.modules[parts[0]]
    code = compile(trigger, "<trigger>", "exec")
    trigger_tools.furnish()
    try:
        exec(code, namespace)
    except BaseException as error:
        return error
    return None


def trigger_fault(trigger: str, expected: type, has_variants: bool) -> str:
    """What is wrong with a trigger, if anything. It runs in a process and a folder of its own."""
    reading, writing = os.pipe()
    with tempfile.TemporaryDirectory() as folder:
        if (child := os.fork()) == 0:
            try:
                signal.alarm(TRIGGER_SECONDS)
                os.chdir(folder)
                error = run_trigger(trigger)
                is_right = isinstance(error, expected) if has_variants else type(error) is expected
                os.write(writing, b"right" if is_right else f"gives {error!r}".encode())
            finally:
                os._exit(0)
        os.close(writing)
        with open(reading) as pipe:
            outcome = pipe.read()
        os.waitpid(child, 0)
    return "" if outcome == "right" else f"`{trigger}` {outcome or 'does not run'}, not {expected.__name__}"


def wrong_raises(model: Model, variants: set[object], counts: Counter[str]) -> Iterator[tuple[int, str]]:
    for function in ast.walk(model.tree):
        if not isinstance(function, (ast.FunctionDef, ast.AsyncFunctionDef)):
            continue
        parameters = {it.arg for it in ast.walk(function.args) if isinstance(it, ast.arg)}
        for node in ast.walk(function):
            # Raising what the caller gave is no claim about a class.
            if not isinstance(node, ast.Raise) or node.exc is None or ast.unparse(node.exc) in parameters:
                continue
            counts["raises"] += 1
            expected = model.real(node.exc.func if isinstance(node.exc, ast.Call) else node.exc)
            if not is_exception(expected):
                yield node.lineno, f"{ast.unparse(node.exc)} is not an exception class"
            elif not model.comment(node):
                yield node.lineno, "this raise has no trigger"
            elif fault := trigger_fault(model.comment(node), expected, expected in variants):
                yield node.lineno, fault


def classes_with_variants(models: list[Model]) -> set[object]:
    classes = ((model, node) for model in models for node in model.tree.body if isinstance(node, ast.ClassDef))
    return {model.real(ast.Name(node.name)) for model, node in classes if stated(node, "__has_variants__")}


def main(folder: Path) -> bool:
    warnings.simplefilter("ignore")
    models = [load(folder, path) for path in sorted(folder.rglob("*.pyi"))]
    variants = classes_with_variants([load(MODELS, MODELS / "builtins.pyi"), *models])
    counts = Counter(models=len(models))
    faults = 0
    for model in models:
        names = missing_names(model, importlib.import_module(model.module), model.tree.body, counts)
        for line, fault in [*names, *wrong_exceptions(model, counts), *wrong_raises(model, variants, counts)]:
            print(f"{model.path}:{line}: {fault}")
            faults += 1
    print(", ".join(f"{count} {what}" for what, count in counts.items()) + f": {faults} wrong")
    return bool(models) and faults == 0


if __name__ == "__main__":
    sys.exit(0 if main(Path(sys.argv[1]) if sys.argv[1:] else MODELS) else 1)
