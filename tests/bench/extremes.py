"""Programs at the extremes of size, nesting and growth: those past a limit, and those that must still be analysed."""

import json
from typing import Callable

from programs import lines

HUGE = 200_000
WIDE = 20_000
# Just inside the limits on nesting, at up to four levels of the tree for each of these.
DEEP = 900

# Each is made when it is needed, since together they are large.
Cases = dict[str, Callable[[], str]]


def nest(before: str, middle: str, after: str, depth: int = HUGE) -> str:
    return before * depth + middle + after * depth


def indented(header: str, depth: int, footer: str = "") -> str:
    """A Python function whose body nests `header`, each with a `footer` after its block."""
    opening = "".join(f"{' ' * level}{header}\n" for level in range(1, depth + 1))
    closing = "".join(f"{' ' * level}{footer}\n" for level in range(depth, 0, -1) if footer)
    return f"def f(x):\n{opening}{' ' * (depth + 1)}if x: raise ValueError\n{closing}"


def python_elifs(count: int) -> str:
    return "def f(x):\n if x == 0: raise ValueError\n" + lines(" elif x == {n}: return {n}\n", range(1, count + 1))


PYTHON_PAST: Cases = {
    "brackets": lambda: "x = " + nest("(", "1", ")"),
    "lists": lambda: "x = " + nest("[", "", "]"),
    "unclosed brackets": lambda: "x = " + "([{" * HUGE,
    "targets": lambda: nest("[", "x", "]") + " = y",
    "short targets": lambda: nest("[", "x", "]", WIDE) + " = y",
    "patterns": lambda: "match x:\n case " + nest("[", "y", "]") + ": pass",
    "f-strings": lambda: "x = " + nest('f"{', "1", '}"'),
    "format specifications": lambda: 'x = f"' + nest("{x:", "", "}") + '"',
    "loops": lambda: indented("while x:", 5_000),
    "sum": lambda: "x = 1" + " + 1" * HUGE,
    "powers": lambda: "x = 1" + " ** 1" * HUGE,
    "signs": lambda: "x = " + "-" * HUGE + "1",
    "attributes": lambda: "x = y" + ".a" * HUGE,
    "calls": lambda: "x = y" + "()" * HUGE,
    "lambdas": lambda: "x = " + "lambda a, b: " * HUGE + "1",
    "conditionals": lambda: "x = " + "1 if y else " * HUGE + "1",
    "elifs": lambda: python_elifs(5_000),
    "size": lambda: "# " + "x" * (65 << 20),
}

PYTHON_WITHIN: Cases = {
    "lists": lambda: "x = " + nest("[", "", "]", DEEP),
    "calls": lambda: "def f(x):\n return " + nest("f(", "x", ")", DEEP),
    "methods": lambda: "class C:\n def m(self): return self\nC()" + ".m()" * DEEP,
    "lambdas": lambda: "x = (" + "lambda: " * DEEP + "1)" + "()" * DEEP,
    "comprehensions": lambda: "def f(x):\n return " + nest("[y for y in ", "x", "]", DEEP),
    "sum": lambda: "def f(x):\n return x" + " + x" * 3_000,
    "elifs": lambda: python_elifs(3_000),
    "loops": lambda: indented("for x in x:", DEEP),
    "functions": lambda: indented("def f(x):", DEEP, "f(x)"),
    "handlers": lambda: indented("try:", DEEP, "except ValueError: raise"),
    "finally": lambda: indented("try:", DEEP, "finally: x()"),
    "with": lambda: indented("with x:", DEEP),
    "with items": lambda: "def f(x):\n with x" + ", x" * WIDE + ": raise ValueError",
    "for clauses": lambda: "def f(x):\n return [x" + " for x in x" * WIDE + "]",
    "or": lambda: "def f(x):\n return x" + " or x" * HUGE,
    "comparisons": lambda: "def f(x):\n return x" + " < x" * HUGE,
    "targets": lambda: "x = " * HUGE + "1",
    "elements": lambda: "for x in [" + lines("{n}, ", range(HUGE)) + "]: print(x)",
    "parameters": lambda: "def f({0}): pass\nf({0})".format(lines("p{n}, ", range(WIDE))),
    "decorators": lambda: "def d(f): return lambda: f()\n" + "@d\n" * WIDE + "def f(): raise ValueError\nf()",
    "cases": lambda: "def f(x):\n match x:\n" + lines("  case {n}: raise ValueError\n", range(WIDE)),
    "except clauses": lambda: (
        lines("class E{n}(Exception): pass\n", range(2_000))
        + "def f(x):\n try: x()\n"
        + lines(" except E{n}: raise\n", range(2_000))
    ),
    "reassignments": lambda: "def f(x):\n" + " x = x.next()\n" * WIDE,
    "aliases": lambda: "def a0(): raise ValueError\n" + lines("a{n} = a{m}\n", range(1, WIDE + 1)) + f"a{WIDE}()",
    "subclasses": lambda: (
        "class C0(Exception): pass\n" + lines("class C{n}(C{m}): pass\n", range(1, 5_001)) + "raise C5000"
    ),
    "diamonds": lambda: (
        "class C0: pass\n"
        + lines("class A{n}(C{m}): pass\nclass B{n}(C{m}): pass\nclass C{n}(A{n}, B{n}): pass\n", range(1, 101))
        + "C100().m()"
    ),
    "doubling values": lambda: "v0 = 1\n" + lines("v{n} = (v{m}, v{m})\n", range(1, 101)) + "print(v100)",
    "doubling callbacks": lambda: (
        "def f0(g): g()\n"
        + lines("def f{n}(g): f{m}(lambda: g()); f{m}(lambda: f{m}(g))\n", range(1, 101))
        + "f100(exit)"
    ),
    "doubling context managers": lambda: (
        "from contextlib import contextmanager\n@contextmanager\ndef m0(): yield\n"
        + lines("@contextmanager\ndef m{n}():\n with m{m}(), m{m}(): yield\n", range(1, 101))
    ),
    "mistakes": lambda: "def f(a b): pass\n" * WIDE,
    "loops on one line": lambda: "while x: " * HUGE + "pass",
    "unreachable code": lambda: "def f(x):\n" + " if x:\n  return\n  x()\n" * WIDE,
    "directives": lambda: "# jumpscope: abortion-free\ndef f(): raise ValueError\n" * 5_000,
    "long name": lambda: "def " + "é" * (1 << 20) + "(): raise ValueError",
}


def block(statement: str) -> str:
    return f"state x = 0; new esc stop = skip in\n{statement};\nesc stop ni"


BLOCK_PAST: Cases = {
    "brackets": lambda: block("x := " + nest("(", "1", ")")),
    "unclosed brackets": lambda: block("x := " + "(" * HUGE),
    "loops": lambda: block(nest("while x > 0 do ", "skip", " od")),
    "blocks": lambda: block(nest("new var y := 0 in ", "skip", " ni")),
    "procedures": lambda: block(nest("new proc p() = ", "skip", " in p() ni")),
    "sum": lambda: block("x := 1" + " + 1" * HUGE),
    "negations": lambda: block("x := " + "not " * HUGE + "true"),
    "elifs": lambda: block(nest("if x = 1 then skip else ", "skip", " fi", 5_000)),
}

BLOCK_WITHIN: Cases = {
    "brackets": lambda: block("x := " + nest("(", "1", ")", 4_900)),
    "sum": lambda: block("x := 1" + " + 1" * 4_900),
    "loops": lambda: block(nest("while x > 0 do ", "esc stop", " od", 4_900)),
    "escapes": lambda: block(nest("new esc e = ", "esc stop", " in if x = 1 then esc e fi ni", DEEP)),
    "procedures": lambda: block(nest("new proc p(x) = ", "if x = 1 then esc stop fi", " in p(x) ni", DEEP)),
    "statements": lambda: block("x := x + 1; " * HUGE + "skip"),
    "parameters": lambda: block(f"new proc p(: {lines('v{n}, ', range(WIDE))}v) = skip in p(: {'1, ' * WIDE}1) ni"),
    "mistakes": lambda: block("x := ; skip; skip;\n" * WIDE + "skip"),
    "undeclared names": lambda: block(lines("y{n} := 1;\n", range(WIDE)) + "skip"),
    "comment": lambda: "{" * HUGE,
}

LAMBDA_PAST: Cases = {
    "brackets": lambda: "val x = " + nest("(", "1", ")"),
    "lists": lambda: "val x = " + nest("[", "", "]"),
    "patterns": lambda: "fun f " + nest("(", "x", ")") + " = x",
    "types": lambda: "type t = int" + " list" * HUGE,
    "arrows": lambda: "type t = int" + " -> int" * HUGE,
    "loops": lambda: "val x = " + "while true do " * HUGE + "()",
    "lets": lambda: "val x = " + nest("let val y = 1 in ", "y", " end"),
    "functions": lambda: "val x = " + "fn y => " * HUGE + "y",
    "handlers": lambda: "val x = 1" + " handle _ => 1" * HUGE,
    "sum": lambda: "val x = 1" + " + 1" * HUGE,
    "conses": lambda: "val x = " + "1 :: " * HUGE + "[]",
    "applications": lambda: "fun f x = x\nval x = f" + " f" * HUGE,
    "elifs": lambda: "fun f x = " + lines("if x = {n} then 1 else ", range(5_000)) + "0",
    "accumulating exceptions": lambda: (
        "fun f0 x = x + 1\n"
        + lines("exception E{n}\nfun f{n} x = if x = {n} then raise E{n} else f{m} x\n", range(1, 5_001))
    ),
    "doubling types": lambda: "fun f0 x = (x, x)\n" + lines("fun f{n} x = f{m} (f{m} x)\n", range(1, 101)),
    "doubling polymorphism": lambda: "val v0 = fn x => x\n" + lines("val v{n} = (v{m}, v{m})\n", range(1, 101)),
}

LAMBDA_WITHIN: Cases = {
    "brackets": lambda: "val x = " + nest("(", "1", ")", 4_900),
    "sum": lambda: "val x = 1" + " + 1" * 3_000,
    "elifs": lambda: "fun f x = " + lines("if x = {n} then raise Div else ", range(3_000)) + "0",
    "handlers": lambda: "fun f g = " + nest("(", "g ()", " handle e => raise e)", DEEP),
    "finally": lambda: "fun f g = " + nest("(", "g ()", " finally g ())", DEEP),
    "continuations": lambda: "val x = " + nest("letcc k in 1 + throw k (", "1", ")", DEEP),
    "elements": lambda: "val x = [" + "1, " * HUGE + "1]",
    "statements": lambda: "fun f g = (" + "g (); " * WIDE + "1)",
    "clauses": lambda: "fun " + lines("f {n} = raise Div\n  | ", range(WIDE)) + "f _ = 0",
    "constructors": lambda: (
        f"datatype t = {lines('C{n} | ', range(5_000))}C\nfun {lines('f C{n} = {n} | ', range(5_000))}f C = 0"
    ),
    "doubling callbacks": lambda: (
        "fun f0 g = g () + 1\n" + lines("fun f{n} g = f{m} (fn () => g ()) + f{m} (fn () => f{m} g)\n", range(1, 101))
    ),
    "mistakes": lambda: "val = 1 + 1 + 1\n" * WIDE,
    "undeclared names": lambda: lines("val x{n} = y{n}\n", range(WIDE)),
    "comments": lambda: nest("(* ", "", " *)"),
}

PAST = {"python": PYTHON_PAST, "block": BLOCK_PAST, "lambda": LAMBDA_PAST}
WITHIN = {"python": PYTHON_WITHIN, "block": BLOCK_WITHIN, "lambda": LAMBDA_WITHIN}


def notebook(*sources: str) -> str:
    return json.dumps({"cells": [{"cell_type": "code", "source": source} for source in sources], "nbformat": 4})


def baseline(count: int) -> str:
    entry = {"path": "a.py", "code": "dead-handler", "text": "except E:"}
    return json.dumps({"version": 1, "check": [{**entry, "function": f"f{n}"} for n in range(count)]})


# The file's name, its text, and what `check` must say.
STORED: dict[str, tuple[str, Callable[[], str], str]] = {
    "notebook-past-size": ("a.ipynb", lambda: " " * (257 << 20), "limit exceeded"),
    "notebook-past-brackets": ("a.ipynb", lambda: notebook(nest("(", "1", ")")), "limit-exceeded"),
    "notebook-past-json": ("a.ipynb", lambda: '{"cells": ' + nest("[", "", "]") + "}", "no Jupyter notebook"),
    "notebook-within-cells": ("a.ipynb", lambda: notebook(*["%time x = 1\nint(x)"] * WIDE), "Checked 2 files"),
    "baseline-past-size": ("a.json", lambda: " " * (257 << 20), "limit exceeded"),
    "baseline-past-json": ("a.json", lambda: '{"version": 1, "check": ' + nest("[", "", "]") + "}", "error: a.json"),
    "baseline-within-entries": ("a.json", lambda: baseline(HUGE), "Checked 1 file"),
}
