//! Code actions in Python.

use expect_test::{Expect, expect};

use super::check;

const STORE: &str = "
//- store/__init__.py
from store.errors import Locked, Missing, StoreError
def fetch(key: int):
    if id(key): raise Missing()
def lock(key: int):
    if id(key): raise Locked()
//- store/errors.py
class StoreError(Exception): ...
class Missing(StoreError): ...
class Locked(Exception): ...
";

fn python(text: &str, title: &str, expected: Expect) {
    check("main.py", &format!("{text}{}", STORE.trim_start()), title, expected);
}

/// In a function of a file that has imported everything.
fn python_body(body: &str, title: &str, expected: Expect) {
    python(&format!("from store import *\ndef f(k):{body}"), title, expected);
}

#[test]
fn wrap_names_exceptions_as_the_file_can() {
    python(
        "import store as s\n$0s.fetch(1)\n",
        "Wrap",
        expect![[r#"
        |try:
        |    s.fetch(1)
        |except s.Missing:
        |    pass
    "#]],
    );
    python(
        "from store import fetch, lock\nx = $0fetch(lock(1))  # keep\n",
        "Wrap",
        expect![[r#"
        |from store import fetch, lock, Locked, Missing
        |try:
        |    x = fetch(lock(1))  # keep
        |except (Locked, Missing):
        |    pass
    "#]],
    );
    python(
        "'Doc.'\ndef f():\n\tfrom store import fetch\n\t$0fetch(1)\n",
        "Wrap",
        expect![[r#"
        |from store import Missing
        |def f():
        |	from store import fetch
        |	try:
        |		fetch(1)
        |	except Missing:
        |		pass
    "#]],
    );
    python(
        "from store import fetch\nMissing = 1\n$0fetch(1)\n",
        "Wrap",
        expect![[r#"
        |import store
        |Missing = 1
        |try:
        |    fetch(1)
        |except store.Missing:
        |    pass
    "#]],
    );
    python("$0x = 1\n", "Wrap", expect!["not offered"]);
}

#[test]
fn wrap_keeps_strings_and_shared_lines_whole() {
    python_body(
        "\n    $0fetch('''a\n    keep''', # keep\n\n      f'''{k}\n    keep''')\n",
        "Wrap",
        expect![[r#"
        |    try:
        |        fetch('''a
        |    keep''', # keep
        |
        |          f'''{k}
        |    keep''')
        |    except Missing:
        |        pass
    "#]],
    );
    python_body(
        " k = 1; $0fetch(k)\n",
        "Wrap",
        expect![[r#"
        |def f(k):
        |    try:
        |        k = 1; fetch(k)
        |    except Missing:
        |        pass
    "#]],
    );
    python_body(
        "\n    $0if k: raise StoreError\n    else: fetch(k)\n",
        "Wrap",
        expect![[r#"
        |    try:
        |        if k: raise StoreError
        |        else: fetch(k)
        |    except StoreError:
        |        pass
    "#]],
    );
}

#[test]
fn a_broken_contract_is_met_or_widened() {
    let body = "  # jumpscope: raises StoreError\n    $0fetch(lock(k))\n";
    python_body(
        body,
        "Wrap",
        expect![[r#"
        |    try:
        |        fetch(lock(k))
        |    except Locked:
        |        pass
    "#]],
    );
    python_body(
        body,
        "Let the contract",
        expect![[r#"
        |def f(k):  # jumpscope: raises Locked, StoreError
    "#]],
    );
    python(
        "from store import *\ndef $0f(k): fetch(lock(k))\n",
        "Add the contract",
        expect![[r#"
        |# jumpscope: raises Locked, Missing
    "#]],
    );
    python(
        "class C:\n  @staticmethod\n  def $0f(): pass\n",
        "Add the contract",
        expect![[r#"
        |  # jumpscope: abortion-free
    "#]],
    );
    python("def $0f(): unknown()\n", "Add the contract", expect!["not offered"]);
}

#[test]
fn remove_a_dead_handler() {
    let start =
        "\n    try:  # keep\n        fetch(k)\n        # keep\n    $0except Locked:\n        pass\n        # goes\n";
    python_body(
        start,
        "Remove",
        expect![[r#"
        |    # keep
        |    fetch(k)
        |    # keep
        3 fewer lines
    "#]],
    );
    python_body(
        &format!("{start}    # keep\n    except Missing: pass\n"),
        "Remove",
        expect![[r#"
        3 fewer lines
    "#]],
    );
    python_body(
        &format!("{start}    else: k = 1  # keep\n"),
        "Remove",
        expect![[r#"
        |    # keep
        |    fetch(k)
        |    # keep
        |    k = 1  # keep
        3 fewer lines
    "#]],
    );
    python_body(
        &format!("{start}    else:\n      k = '''\n      keep'''\n    finally: k = 2\n"),
        "Remove",
        expect![[r#"
            |        k = '''
            4 fewer lines
        "#]],
    );
    python_body(
        "\n    try: fetch(k)\n    $0except Locked: pass\n    else: k = 1\n    finally: pass\n",
        "Remove",
        expect![[r#"
            |    try:
            |        fetch(k)
            |        k = 1
        "#]],
    );
}

#[test]
fn reorder_a_shadowed_handler() {
    let start = "\n    try: fetch(k)\n    except StoreError:  # keep\n        return 1\n    # keep\n";
    python_body(
        &format!("{start}    $0except Missing:\n        return 2\n"),
        "Move",
        expect![[r#"
        |    # keep
        |    except Missing:
        |        return 2
        |    except StoreError:  # keep
        |        return 1
    "#]],
    );
    python_body(&format!("{start}    $0except StoreError:\n        return 2\n"), "Move", expect!["not offered"]);
}

#[test]
fn catch_a_tuple() {
    let handler = |class| format!("\n    try: k()\n    except $0{class} as error: pass\n");
    python_body(
        &handler("Missing or Locked or OSError"),
        "Catch",
        expect![[r#"
        |    except (Missing, Locked, OSError) as error: pass
    "#]],
    );
    python_body(
        &handler("Missing | Locked"),
        "Catch",
        expect![[r#"
        |    except (Missing, Locked) as error: pass
    "#]],
    );
    python_body(
        &handler("[Missing, Locked]"),
        "Catch",
        expect![[r#"
        |    except (Missing, Locked) as error: pass
    "#]],
    );
    python_body(
        &handler("Missing or Locked").replace("$0", "($0").replace(" as", ") as"),
        "Catch",
        expect![[r#"
        |    except (Missing, Locked) as error: pass
    "#]],
    );
}

#[test]
fn narrow_to_else() {
    let start = "\n    try:\n        fetch(k)  # keep\n        # keep\n        fetch(2)\n        lock(k)\n    $0except Missing:\n        pass\n";
    python_body(
        start,
        "Move the later",
        expect![[r#"
        |    except Missing:
        |        pass
        |    else:
        |        # keep
        |        fetch(2)
        |        lock(k)
    "#]],
    );
    python_body(
        &format!("{start}    else: return 1  # keep\n"),
        "Move the later",
        expect![[r#"
        |    except Missing:
        |        pass
        |    else:
        |        # keep
        |        fetch(2)
        |        lock(k)
        |        return 1  # keep
    "#]],
    );
    python_body(&format!("{start}    except Locked: pass\n"), "Move the later", expect!["not offered"]);
}

#[test]
fn document_raises_in_the_style_at_hand() {
    let function = |docstring: &str, expected| {
        python(&format!("from store import *\ndef $0f(k):\n{docstring}    fetch(lock(k))\n"), "Document", expected);
    };
    function(
        "",
        expect![[r#"
        |    """
        |    Raises:
        |        Locked:
        |        Missing:
        |    """
    "#]],
    );
    function(
        "    'Loads.'\n",
        expect![[r#"
        |    '''Loads.
        |
        |    Raises:
        |        Locked:
        |        Missing:
        |    '''
    "#]],
    );
    function(
        "    '''Loads.\n\n    Raises:\n      StoreError: If\n        so.\n\n    Returns:\n      Nothing.\n    '''\n",
        expect![[r#"
            |      Locked:
        "#]],
    );
    function(
        "    '''Loads.\n\n    Raises\n    ------\n    Missing\n        If so.\n\n    Notes\n    -----\n    None.'''\n",
        expect![[r#"
            |    Locked
        "#]],
    );
    function(
        "    '''Loads.\n\n    :param k: A key.\n    '''\n",
        expect![[r#"
        |    :raises Locked:
        |    :raises Missing:
    "#]],
    );
    function(
        "    '''Loads.'''\n    def g():\n        '''Other.\n\n        Returns\n        -------\n        '''\n",
        expect![[r#"
            |    '''Loads.
            |
            |    Raises
            |    ------
            |    Locked
            |    Missing
            |    '''
        "#]],
    );
}

#[test]
fn silence_a_line() {
    python_body(
        "\n    return\n    $0k = 1  # keep\n",
        "Ignore",
        expect![[r#"
        |    k = 1  # keep  # jumpscope: ignore[unreachable-code]
    "#]],
    );
    python_body(
        "\n    return\n    $0k = 1  # jumpscope: ignore[dead-handler] keep\n",
        "Ignore",
        expect![[r#"
        |    k = 1  # jumpscope: ignore[dead-handler, unreachable-code] keep
    "#]],
    );
    python_body("\n    return\n    $0k = '''\n'''\n", "Ignore", expect!["not offered"]);
}

#[test]
fn a_mismatched_handler_gets_the_class_that_passes() {
    python(
        "def f(table: dict):\n    try:\n        table[1]\n    $0except IndexError:  # keep\n        pass\n",
        "Catch `KeyError` instead",
        expect![[r#"
            |    except KeyError:  # keep
        "#]],
    );
}

#[test]
fn an_incomplete_handler_gets_the_sibling() {
    python(
        "import subprocess as s\ntry:\n    s.check_call(['git'])\n$0except s.CalledProcessError:\n    pass\n",
        "Catch",
        expect![[r#"
            |except (s.CalledProcessError, FileNotFoundError):
        "#]],
    );
}

#[test]
fn a_command_is_checked() {
    python(
        "import subprocess as s\ntry:\n    s.run(['git'],)\n$0except s.CalledProcessError:\n    pass\n",
        "Pass",
        expect![[r#"
            |    s.run(['git'], check=True)
        "#]],
    );
}

#[test]
fn an_exit_is_let_pass() {
    python(
        "import sys\ntry:\n    sys.exit(1)\n$0except:\n    pass\n",
        "Let",
        expect![[r#"
            |except SystemExit:
            |    raise
        "#]],
    );
}

#[test]
fn a_release_moves_to_finally() {
    python_body(
        "\n    $0k.acquire()\n    fetch(k)  # keep\n    k.release()\n",
        "Move the cleanup",
        expect![[r#"
            |    try:
            |        fetch(k)  # keep
            |    finally:
            |        k.release()
        "#]],
    );
}

#[test]
fn a_missing_raise_is_added() {
    python_body(
        "\n    if k:\n        $0Locked()\n",
        "Raise it",
        expect![[r#"
            |        raise Locked()
        "#]],
    );
}

#[test]
fn a_lazy_value_is_made_at_once() {
    python(
        "def f(words: list[str]):\n    try:\n        return map(int, words)\n    $0except ValueError:\n        pass\n",
        "Make a list",
        expect![[r#"
            |        return list(map(int, words))
        "#]],
    );
}

#[test]
fn a_bare_next_gets_a_default() {
    python_body(
        "\n    $0next(k)\n    yield 1\n",
        "Pass",
        expect![[r#"
            |    next(k, None)
        "#]],
    );
}
