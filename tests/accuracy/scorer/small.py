"""Small programs that need only the standard library."""

import importlib
import re
import sys
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

from .answers import Figures, Project, names, printed, raises
from .packages import environment


def run_cases(folder: Path) -> list[tuple[str, int, str, set[str]]]:
    """Calls each case with 0 to 3 and returns its file, line, name and the classes that left it."""
    sys.dont_write_bytecode = True
    sys.path.insert(0, str(folder))
    results = []
    for file in sorted(folder.glob("*.py")):
        for name, case in list(vars(importlib.import_module(file.stem)).items()):
            if not name.startswith(("case_", "free_", "library_")):
                continue
            seen = set()
            for n in range(4):
                try:
                    case(n)
                except BaseException as error:
                    seen.add(printed(type(error)))
            assert bool(seen) != name.startswith("free_"), f"{name} raised {seen}"
            results.append((file.name, case.__code__.co_firstlineno, name, seen))
    return results


def cases(binary: Path, folder: Path) -> Figures:
    """`free_` is abortion-free, `case_` names what it raises and no other explicit class, `library_` at least that.

    A file named `assumed_*` breaks a stated assumption of "abortion-free", so it cannot count as wrongly free.
    """
    found = Project(binary, folder, environment()).functions(".")
    # A process of its own, as two folders may have a module of one name.
    with ProcessPoolExecutor(1) as process:
        results = process.submit(run_cases, folder).result()
    wrong = wrongly_free = 0
    for file, line, name, seen in results:
        function = found[file, line]
        escapes, is_free = raises(function["escapes"]), function["verdict"] == "abortion-free"
        own = [e for e in escapes if not e.get("implicit") and not Path(e["origin"]["path"]).is_absolute()]
        if name.startswith("free_"):
            is_right = is_free
        else:
            is_right = seen <= names(escapes) and (name.startswith("library_") or names(own) <= seen)
            wrongly_free += is_free and not file.startswith("assumed_")
        if not is_right:
            wrong += 1
            print(f"{file}:{line} {name}: raises {sorted(seen)}, reported {sorted(names(function['escapes']))}")
    return {"right": len(results) - wrong, "wrong": wrong, "wrongly_free": wrongly_free}


def diagnostics(binary: Path, folder: Path) -> Figures:
    """The errors and warnings are exactly those of the `# expect: CODE` comments."""
    expected = {
        (file.name, number, code)
        for file in folder.glob("*.py")
        for number, line in enumerate(file.read_text().splitlines(), 1)
        for code in re.findall(r"# expect: ([a-z-]+)", line)
    }
    reported = Project(binary, folder, environment()).diagnostics(".")
    got = {(d["path"], d["start"]["line"], d["code"]) for d in reported if d["severity"] in ("error", "warning")}
    for path, line, code in sorted(expected ^ got):
        print(f"{path}:{line}: {'missed' if (path, line, code) in expected else 'false'}: {code}")
    return {"found": len(expected & got), "missed": len(expected - got), "false": len(got - expected)}
