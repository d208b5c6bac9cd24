"""Holds a model's names, exception classes and versions against the real module."""

from __future__ import annotations

import ast
import builtins
import importlib
import re
from collections import Counter
from collections.abc import Iterator
from importlib.metadata import distributions
from itertools import islice
from pathlib import Path

from .model import Model, bound_names, is_amended, is_exception, printed_name, stated

# The words of the model language, which builtins.pyi declares.
VOCABULARY = {
    *("amends", "anything", "element_of", "grouped", "held", "holding", "intrinsic", "is_constant", "nested_class"),
    *(
        "class_named",
        "is_known",
        "made_from",
        "members_of",
        "names_unique",
        "has_unique",
        "locally",
        "nearby",
        "rarely",
        "referring",
        "special",
        "transparent",
    ),
}
# Packages whose models may stand for every version, and need no installed copy.
UNVERSIONED = {"attr", "attrs", "typing_extensions"}
# The comment on a member that the library adds to subclasses or instances.
MADE_LATER = "made at run time"

Faults = Iterator[tuple[int, str]]


def missing_names(model: Model, owner: object, body: list[ast.stmt], counts: Counter[str]) -> Faults:
    for node in body:
        # A class does not show the attributes of its instances.
        if isinstance(owner, type) and isinstance(node, ast.AnnAssign):
            continue
        for name in [] if model.lines[node.lineno - 1].endswith(MADE_LATER) else bound_names(node):
            if name.startswith("_") or (owner is builtins and name in VOCABULARY):
                continue
            counts["names"] += 1
            if not hasattr(owner, name) and not (isinstance(owner, type) and name in dir(owner)):
                yield node.lineno, f"{name} does not exist"
            elif isinstance(node, ast.ClassDef) and isinstance(getattr(owner, name), type):
                yield from missing_names(model, getattr(owner, name), node.body, counts)


def wrong_imports(model: Model) -> Faults:
    for statement, name in model.imports():
        bound = name.asname or name.name.partition(".")[0]
        if bound != "*" and not name.name.startswith("_") and bound not in model.namespace:
            yield statement.lineno, f"{name.name} cannot be imported"


def misplaced_amendments(model: Model) -> Faults:
    path = Path(getattr(importlib.import_module(model.module), "__file__", None) or "")
    for node in filter(is_amended, model.classes()):
        if path.suffix == ".py" and not re.search(rf"\bclass {node.name}\b", path.read_text()):
            yield node.lineno, f"{model.module} does not define {node.name}, so it cannot amend it"


def wrong_exceptions(model: Model, counts: Counter[str]) -> Faults:
    for node in model.tree.body:
        if isinstance(node, ast.Assign) and is_exception(target := model.real(node.value)):
            for alias in (it for it in node.targets if not ast.unparse(it).startswith("_")):
                counts["aliases"] += 1
                if model.real(alias) is not target:
                    yield node.lineno, f"{ast.unparse(alias)} is not {printed_name(target)}"
    for node in model.classes():
        if not is_amended(node) and is_exception(real := model.real(ast.Name(node.name))):
            counts["exception classes"] += 1
            name = f"{stated(node, '__module__') or model.module}.{stated(node, '__qualname__') or node.name}"
            if name != printed_name(real):
                yield node.lineno, f"{name} is printed as {printed_name(real)}"
            if tuple(map(model.real, node.bases)) != tuple(base for base in real.__bases__ if base is not object):
                yield node.lineno, f"{name} has the bases {[printed_name(base) for base in real.__bases__]}"


def wrong_names(model: Model, counts: Counter[str]) -> Faults:
    yield from missing_names(model, importlib.import_module(model.module), model.tree.body, counts)
    yield from wrong_imports(model)
    yield from misplaced_amendments(model)
    yield from wrong_exceptions(model, counts)


def normalised(distribution: str) -> str:
    return re.sub(r"[-_.]+", "-", distribution).lower()


def checked_versions(model: Model) -> set[tuple[str, str]]:
    entries = (entry.strip().partition(" ") for entry in model.header("checked").split(",") if entry)
    return {(normalised(name), version) for name, _, version in entries}


def pins(*requirements: Path) -> set[tuple[str, str]]:
    lines = (line for path in requirements for line in path.read_text().splitlines())
    return {(normalised(name), version) for name, _, version in (line.partition("==") for line in lines) if version}


def wrong_versions(model: Model, is_built_in: bool) -> Faults:
    """What is installed must be a stated version. A built-in model may state only what CI installs."""
    checked = {(name, version) for name, version in checked_versions(model) if name != "cpython"}
    if is_built_in and not checked and model.module not in UNVERSIONED:
        yield 1, "the model of an installed package needs a `# checked:` line in its top module"
    for name, version in sorted(checked - pins(*Path(__file__).parent.glob("*.txt"))) if is_built_in else []:
        yield 1, f"{name} {version} is not pinned"
    # Of several copies on the path, the first is imported.
    installed = {(name, it.version) for name, _ in checked for it in islice(distributions(name=name), 1)}
    if checked and not installed & checked:
        yield 1, f"no checked version is installed, but {sorted(installed)}"
