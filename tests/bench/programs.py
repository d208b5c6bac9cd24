"""Programs of any size in each language. None has a mistake, and in each an escape travels the whole way."""

from collections.abc import Iterable
from dataclasses import dataclass

Files = dict[str, str]

# Block procedures can only be declared by nesting, so a long chain is made of groups of this many.
GROUP = 100


def lines(template: str, numbers: Iterable[int]) -> str:
    """The template for each number `n`, with `m` for the one before."""
    return "".join(template.format(n=n, m=n - 1) for n in numbers)


PYTHON_START = "class Stop(Exception):\n    pass\n\ndef f0(x):\n    if x:\n        raise Stop\n"
PYTHON_LINK = "def f{n}(x):\n    if x > {n}:\n        return f{m}(x - 1)\n    return x\n"
# A handler makes `check` solve what it guards.
PYTHON_END = "def main(x):\n    try:\n        f{n}(x)\n    except Stop:\n        return None\n"
PYTHON_MODULE = """\
from p{package}.m{m} import Error{m}, run{m}

class Error{n}(Exception):
    pass

class Store{n}:
    def __init__(self, limit):
        self.items = {{}}
        self.limit = limit

    def put(self, key, value):
        if len(self.items) > self.limit:
            raise Error{n}(key)
        self.items[key] = value

def run{n}(keys):
    store = Store{n}(10)
    for key in keys:
        try:
            store.put(key, run{m}(keys))
        except Error{m}:
            continue
    return store.limit
"""
PYTHON_STEP = """\
    for item in items:
        try:
            v{n} = f0(item) or v{m}
        except Stop:
            break
    if v{m} == {n}:
        raise Stop
"""


def python_files(size: int) -> Files:
    files = {f"p{n // 100}/m{n}.py": PYTHON_MODULE.format(n=n, m=n - 1, package=(n - 1) // 100) for n in range(1, size)}
    files["p0/m0.py"] = "class Error0(Exception):\n    pass\n\ndef run0(keys):\n    raise Error0\n"
    return files | {f"p{n // 100}/__init__.py": "" for n in range(0, size, 100)}


def python_function(size: int) -> Files:
    body = lines(PYTHON_STEP, range(1, size))
    return {"main.py": f"{PYTHON_START}def f1(items):\n    v0 = 0\n{body}{PYTHON_END.format(n=1)}"}


def python_chain(size: int) -> Files:
    return {"main.py": PYTHON_START + lines(PYTHON_LINK, range(1, size + 1)) + PYTHON_END.format(n=size)}


def python_cycle(size: int) -> Files:
    return {"main.py": python_chain(size)["main.py"].replace("raise Stop\n", f"raise Stop\n    return f{size}(x)\n")}


def block_program(body: str) -> str:
    return f"state x = 0;\nnew esc stop = skip in\nnew proc main(x) =\n{body}\nin main(x) ni ni\n"


def block_groups(size: int, first: str) -> str:
    """A chain of `size` procedures that ends in the statement `first`."""
    links = lines("new proc f{n}(x) = if x > {n} then f{m}(x) fi in\n", range(1, GROUP))
    group = f"new proc g{{n}}(x) = new proc f0(x) = g{{m}}(x) in\n{links}f{GROUP - 1}(x){' ni' * GROUP} in\n"
    count = size // GROUP
    groups = lines(group, range(1, count + 1))
    return block_program(f"new proc g0(x) = {first} in\n{groups}g{count}(x){' ni' * (count + 1)}")


def block_files(size: int) -> Files:
    links = lines("new proc f{n}(x) = while x > {n} do f{m}(x) od in\n", range(1, 10))
    text = block_program(f"new proc f0(x) = if x > 0 then esc stop fi in\n{links}f9(x){' ni' * 10}")
    return {f"p{n // 100}/m{n}.esc": text for n in range(size)}


def block_function(size: int) -> Files:
    step = "new esc out = x := {n} in while x < {n} do if x = 1 then esc out fi; if x = 2 then esc stop fi od ni;\n"
    return {"main.esc": block_program(lines(step, range(size)) + "skip")}


def block_chain(size: int) -> Files:
    return {"main.esc": block_groups(size, "if x > 0 then esc stop fi")}


def block_cycle(size: int) -> Files:
    return {"main.esc": block_groups(size, "if x > 0 then esc stop else main(x) fi")}


LAMBDA_START = "exception Stop\nfun f0 x = if x > 0 then raise Stop else x\n"
LAMBDA_LINK = "fun f{n} x = if x > {n} then f{m} (x - 1) else x\n"
LAMBDA_END = "val result = f{n} 1 handle Stop => 0\n"


def lambda_files(size: int) -> Files:
    return {f"p{n // 100}/m{n}.lam": lambda_chain(10)["main.lam"] for n in range(size)}


def lambda_function(size: int) -> Files:
    body = lines("  val v{n} = if v{m} = {n} then raise Stop else (f0 v{m} handle Stop => {n})\n", range(1, size))
    return {"main.lam": f"{LAMBDA_START}fun f1 v0 = let\n{body}in v{size - 1} end\n{LAMBDA_END.format(n=1)}"}


def lambda_chain(size: int) -> Files:
    return {"main.lam": LAMBDA_START + lines(LAMBDA_LINK, range(1, size + 1)) + LAMBDA_END.format(n=size)}


def lambda_cycle(size: int) -> Files:
    start = LAMBDA_START.replace("else x", f"else if x < 0 then f{size} x else x")
    return {
        "main.lam": start + lines(LAMBDA_LINK.replace("fun", "and"), range(1, size + 1)) + LAMBDA_END.format(n=size)
    }


@dataclass
class Edited:
    """A file whose head gets a new NAME at every edit. It reaches the function `last`, through a chain of calls."""

    head: str
    tail: str
    # Edits of other sorts: each in turn is the end of the file.
    endings: tuple[str, ...] = ("",)

    def text(self, count: int) -> str:
        ending = self.endings[count % len(self.endings)]
        return (self.head + self.tail + ending).replace("NAME", self.name(count)).replace("NUMBER", str(count))

    def name(self, count: int) -> str:
        return f"Fresh{count}x"

    def cursor(self) -> tuple[int, int]:
        before = self.text(0).partition("last")[0]
        return before.count("\n"), len(before.rpartition("\n")[2])


EDITED = {
    "python": Edited(
        "class NAME(Exception):\n    pass\ndef f0(x):\n    x.NAME = 'NAME'\n    if x:\n        raise NAME\n",
        lines(PYTHON_LINK, range(1, 21)) + "def last(x):\n    return f20(x)\n",
        (
            "import NAME.inner\nfrom json import NAME_ as other\n",
            "LIMIT_NAME = NUMBER\nf3(LIMIT_NAME)\n",
            "def new_NAME(a_NAME, key=lambda: f5('NAME')):\n    return key()\nnew_NAME(NUMBER)\n",
            "class Sub_NAME(NAME):\n    def m_NAME(self):\n        self.field_NAME = [f1]\nSub_NAME().m_NAME()\n",
            "def wrap(f):\n    return lambda: f(NUMBER)\n@wrap\ndef g_NAME(x):\n    f9(x)\n",
            "try:\n    f20('NAME')\nexcept (NAME, Other_NAME):\n    pass\n",
            "def broken_NAME(:\n",
            "# jumpscope: raises NAME\ndef promised():\n    f0(NUMBER)\n",
            "",
        ),
    ),
    "block": Edited(
        "state x = 0;\nnew esc NAME = skip in\nnew proc f0(x) = if x > 0 then esc NAME fi in\n",
        lines("new proc f{n}(x) = f{m}(x) in\n", range(1, 21)) + "new proc last(x) = f20(x) in last(x)" + " ni" * 23,
        ("", "\n; x := NUMBER", "\n; new var vNAME = NUMBER in skip ni", "\n; if NAME"),
    ),
    "lambda": Edited(
        "exception NAME\nfun f0 x = if x > 0 then raise NAME else x\n",
        lines(LAMBDA_LINK, range(1, 21)) + "fun last x = f20 x\n",
        (
            "",
            "val vNAME = NUMBER\n",
            "datatype tNAME = CNAME of int\n",
            "val y = f3 NUMBER handle NAME => 0\n",
            "fun (",
        ),
    ),
}
