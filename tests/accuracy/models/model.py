"""A model's file, and what its names are in the running Python."""

from __future__ import annotations

import ast
import importlib
import re
import sys
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import takewhile
from pathlib import Path

FUNCTIONS = (ast.FunctionDef, ast.AsyncFunctionDef)


class ForThisPython(ast.NodeTransformer):
    """Decides the tests of `sys.version_info`, and drops each statement whose comment `# since 3.N` is too new."""

    def __init__(self, lines: list[str]) -> None:
        self.lines = lines

    def visit(self, node: ast.AST) -> ast.AST | list[ast.stmt] | None:
        if isinstance(node, ast.stmt):
            since = re.search(r"  # since 3\.(\d+)$", self.lines[node.lineno - 1])
            if since and sys.version_info < (3, int(since[1])):
                return None
        node = self.generic_visit(node)
        if isinstance(node, ast.If) and re.fullmatch(r"sys\.version_info \S+ \(.*\)", test := ast.unparse(node.test)):
            return node.body if eval(test, {"sys": sys}) else node.orelse
        return node


@dataclass
class Model:
    path: Path
    module: str

    @cached_property
    def lines(self) -> list[str]:
        return self.path.read_text().splitlines()

    @cached_property
    def tree(self) -> ast.Module:
        tree = ast.parse("\n".join(self.lines), self.path)
        ForThisPython(self.lines).visit(tree)
        return tree

    def header(self, key: str) -> str:
        """What a line such as `# checked: requests 2.34.2` among the first comments says."""
        comments = (line[1:].strip() for line in takewhile(lambda line: line.startswith("#"), self.lines))
        return next((it.partition(":")[2].strip() for it in comments if it.startswith(f"{key}:")), "")

    def comment(self, node: ast.stmt) -> str:
        return self.lines[(node.end_lineno or node.lineno) - 1].partition("  # ")[2].strip()

    def imports(self) -> Iterator[tuple[ast.stmt, ast.alias]]:
        """Each imported name, with a statement that imports it alone."""
        for node in self.tree.body:
            for name in node.names if isinstance(node, (ast.Import, ast.ImportFrom)) else []:
                alone = (
                    ast.Import([name])
                    if isinstance(node, ast.Import)
                    else ast.ImportFrom(node.module, [name], node.level)
                )
                yield ast.copy_location(alone, node), name

    @cached_property
    def namespace(self) -> dict[str, object]:
        namespace = dict(vars(importlib.import_module(self.module)))
        for statement, _ in self.imports():
            try:
                exec(ast.unparse(statement), namespace)
            except ImportError:  # a private name of another model; others are reported
                continue
        return namespace

    def real(self, expression: ast.expr) -> object:
        """What a dotted name in the model is in the running Python, or None."""
        if not re.fullmatch(r"[\w.]+", name := ast.unparse(expression)):
            return None
        try:
            return eval(name, self.namespace)
        except (NameError, AttributeError):
            return None

    def classes(self) -> Iterator[ast.ClassDef]:
        return (node for node in self.tree.body if isinstance(node, ast.ClassDef))


def load(folder: Path) -> dict[str, list[Model]]:
    """The models of each top package, the package's own first."""
    packages: dict[str, list[Model]] = {}
    for path in folder.rglob("*.pyi"):
        module = ".".join(path.relative_to(folder).with_suffix("").parts).removesuffix(".__init__")
        packages.setdefault(module.partition(".")[0], []).append(Model(path, module))
    return {top: sorted(models, key=lambda it: it.module) for top, models in sorted(packages.items())}


def is_exception(value: object) -> bool:
    return isinstance(value, type) and issubclass(value, BaseException)


def printed_name(kind: type) -> str:
    return f"{kind.__module__}.{kind.__qualname__}"


def bound_names(node: ast.stmt) -> list[str]:
    if isinstance(node, (*FUNCTIONS, ast.ClassDef)):
        return [node.name]
    targets = node.targets if isinstance(node, ast.Assign) else [node.target] if isinstance(node, ast.AnnAssign) else []
    return [target.id for target in targets if isinstance(target, ast.Name)]


def stated(node: ast.ClassDef, name: str) -> object:
    values = (it.value for it in node.body if isinstance(it, ast.Assign) and name in bound_names(it))
    return next(map(ast.literal_eval, values), None)


def is_amended(node: ast.ClassDef) -> bool:
    return any(ast.unparse(it) == "amends" for it in node.decorator_list)
