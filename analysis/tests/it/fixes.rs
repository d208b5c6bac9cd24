//! Code actions: what each writes, and that the result parses, keeps its comments and has lost the diagnostic.

use expect_test::{Expect, expect};
use jumpscope_analysis::fixture::Fixture;
use jumpscope_analysis::{Code, CodeAction, Settings, Severity, TextRange};

fn settings() -> Settings {
    let severities = [(Code::UndocumentedRaise, Some(Severity::Warning)), (Code::PotentiallyAborted, None)].into();
    Settings { severities, hints: true, ..Settings::default() }
}

/// Applies an action, and checks what must hold of every one.
fn apply(fixture: &mut Fixture, action: &CodeAction) -> String {
    let (file, workspace) = (fixture.workspace.file(fixture.file), &mut fixture.workspace);
    let codes = |workspace: &jumpscope_analysis::Workspace| -> Vec<Code> {
        workspace.diagnostics(fixture.file, &settings()).iter().map(|found| found.code).collect()
    };
    let (before, text) = (codes(workspace), action.apply(&file.text));
    workspace.set_file(&file.path, file.language, text.as_str().into());
    let count = |codes: &[Code], code| codes.iter().filter(|&&it| it == code).count();
    let after = codes(workspace);
    for code in [Code::SyntaxError, Code::TypeError, Code::UndeclaredName, Code::InvalidDirective] {
        assert!(count(&after, code) <= count(&before, code), "{code} after `{}`:\n{text}", action.title);
    }
    if let Some(fixed) = &action.fixes {
        assert!(count(&after, fixed.code) < count(&before, fixed.code), "`{}` left:\n{text}", action.title);
    }
    assert_eq!(text.matches("keep").count(), file.text.matches("keep").count(), "`{}` gave:\n{text}", action.title);
    workspace.set_file(&file.path, file.language, file.text.clone());
    text
}

/// Tries every action on every line, with each kind of line break, and shows the one at the cursor that `title` starts.
fn check(name: &str, text: &str, title: &str, expected: Expect) {
    let mut results = ["\n", "\r\n"].map(|newline| {
        let (own, others) = text.split_at(text.find("//- ").unwrap_or(text.len()));
        let mut fixture = Fixture::new(name, &(own.trim_start_matches('\n').replace('\n', newline) + others));
        let lines = fixture.workspace.line_index(fixture.file);
        for line in (1..=lines.line_count()).filter_map(|line| lines.line_range(line)) {
            for action in fixture.workspace.code_actions(fixture.file, line, &settings()) {
                apply(&mut fixture, &action);
            }
        }
        let actions = fixture.workspace.code_actions(fixture.file, TextRange::empty(fixture.offset), &settings());
        let Some(action) = actions.iter().find(|action| action.title.starts_with(title)) else {
            return "not offered".into();
        };
        changed_lines(lines.text(), &apply(&mut fixture, action), newline)
    });
    assert_eq!(results[0], results[1]);
    expected.assert_eq(&std::mem::take(&mut results[0]));
}

/// From the first line that changed to the last.
fn changed_lines(old: &str, new: &str, newline: &str) -> String {
    let (old, new): (Vec<_>, Vec<_>) = (old.split(newline).collect(), new.split(newline).collect());
    let start = old.iter().zip(&new).take_while(|(a, b)| a == b).count();
    let end = old[start..].iter().rev().zip(new[start..].iter().rev()).take_while(|(a, b)| a == b).count();
    let removed = (old.len() - end - start).checked_sub(new.len() - end - start).filter(|&lines| lines > 0);
    let lines = new[start..new.len() - end].iter().map(|line| format!("|{line}\n"));
    lines.chain(removed.map(|lines| format!("{lines} fewer lines\n"))).collect()
}

const STORE: &str = "
//- store/__init__.py
from store.errors import Locked, Missing, StoreError
def fetch(key):
    if key is None: raise Missing()
def lock(key):
    if key is None: raise Locked()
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
    check(
        "main.esc",
        "new esc $0a = skip in { keep\n} skip ni",
        "Ignore",
        expect![[r#"
        |new esc a = skip in { jumpscope: ignore[unused-escape] } { keep
    "#]],
    );
}

#[test]
fn block_dialect_contract_and_unused_escape() {
    let program = "new esc a = skip in new var v := 0 in\n  while v = 0 do $0esc a od\nni ni";
    check(
        "main.esc",
        &format!("dialect single, sealed-loops; // keep\n{program}"),
        "Set",
        expect![[r#"
        |dialect any; // keep
    "#]],
    );
    check(
        "main.esc",
        &format!("// keep\n$0{}", program.replace("$0", "")),
        "Set",
        expect![[r#"
        |dialect any;
    "#]],
    );
    check(
        "main.esc",
        "new esc a = skip in\n  new proc $0p() = esc a in p() ni\nni",
        "Add the contract",
        expect![[r#"
        |  // jumpscope: raises a
    "#]],
    );
    let unused = "state x = 0;\nnew esc $0a = skip in // keep\n  x := 1;\n  x := 2\nni";
    check(
        "main.esc",
        unused,
        "Remove",
        expect![[r#"
        |// keep
        |x := 1;
        |x := 2
        1 fewer lines
    "#]],
    );
}

fn lambda(text: &str, title: &str, expected: Expect) {
    let start = "exception Io exception Bad of int\nfun get n = if n = 0 then raise Io else n\n";
    let start = format!("{start}fun both n = if n = 1 then raise Bad n else get n\n");
    check("main.lam", &format!("{start}{text}"), title, expected);
}

#[test]
fn lambda_wrap_gives_a_value_of_the_type() {
    lambda(
        "val n = $0get 1\n",
        "Wrap",
        expect![[r#"
        |val n = get 1 handle Io => 0
    "#]],
    );
    lambda(
        "fun f n = 1 + $0both n\n",
        "Wrap",
        expect![[r#"
        |fun f n = 1 + (both n handle Bad _ => 0 | Io => 0)
    "#]],
    );
    lambda(
        "fun f (n, x) = $0if get n = 0 then x else x\n",
        "Wrap",
        expect![[r#"
        |fun f (n, x) = ((if get n = 0 then x else x) handle e as Io => raise e)
    "#]],
    );
    lambda(
        "(* jumpscope: raises Io *)\nfun f n = [$0both n]\n",
        "Wrap",
        expect![[r#"
        |fun f n = [(both n handle Bad _ => 0)]
    "#]],
    );
    lambda(
        "(* jumpscope: abortion-free *)\nfun f n = $0get n\n",
        "Let the contract",
        expect![[r#"
        |(* jumpscope: raises Io *)
    "#]],
    );
    lambda(
        "fun $0f n = both n\n",
        "Add the contract",
        expect![[r#"
        |(* jumpscope: raises Bad, Io *)
    "#]],
    );
    lambda(
        "val n = $0get 1 (* keep *)\n",
        "Ignore",
        expect![[r#"
        |val n = get 1 (* keep *) (* jumpscope: ignore[uncaught-exception] *)
    "#]],
    );
}

#[test]
fn lambda_rules_are_removed_and_reordered() {
    lambda(
        "fun f n = get n (* keep *) handle $0Bad _ => 0\n",
        "Remove",
        expect![[r#"
        |fun f n = get n (* keep *)
    "#]],
    );
    lambda(
        "fun f n = get n handle $0Bad _ => 0 (* keep *) | Io => 1\n",
        "Remove",
        expect![[r#"
        |fun f n = get n handle (* keep *) Io => 1
    "#]],
    );
    lambda(
        "fun f n = try m <= get n in m\n  unless Io => 1\n  | $0Bad _ => 0 end\n",
        "Remove",
        expect![[r#"
        |  unless Io => 1 end
        1 fewer lines
    "#]],
    );
    lambda(
        "fun f n = try n + 1 $0ow 0\n",
        "Remove",
        expect![[r#"
        |fun f n = n + 1
    "#]],
    );
    lambda(
        "fun f n = both n handle _ => 0\n  | $0Bad m => case m of 1 => 1 | _ => 2\n",
        "Move",
        expect![[r#"
        |fun f n = both n handle Bad m => (case m of 1 => 1 | _ => 2)
        |  | _ => 0
    "#]],
    );
    lambda("fun f n = get n handle Io => 0 | $0Io => 1\n", "Move", expect!["not offered"]);
}

#[test]
fn lambda_narrows_to_try_in_unless() {
    lambda(
        "fun f x = (get (get x) + 1) handle $0Io => 0\n",
        "Cover",
        expect![[r#"
        |fun f x = try x1 <= get x in get x1 + 1 unless Io => 0 end
    "#]],
    );
    lambda(
        "fun f n = (print \"a\"; get n; (* keep *) get 2) handle $0Io => 0\n",
        "Cover",
        expect![[r#"
        |fun f n = try _ <= (print "a"; get n) in (* keep *) get 2 unless Io => 0 end
    "#]],
    );
    lambda(
        "fun f n = let val a = get n in get a end handle $0Io => 0\n",
        "Cover",
        expect![[r#"
        |fun f n = let val a = get n in get a unless Io => 0 end
    "#]],
    );
    lambda(
        "fun f n = let val a = get n val b = get a in b end handle $0Io => 0\n",
        "Cover",
        expect![[r#"
        |fun f n = let val a = get n in let val b = get a in b end unless Io => 0 end
    "#]],
    );
    lambda("fun f n = (size (Int.toString n) + get n + get 2) handle $0Io => 0\n", "Cover", expect!["not offered"]);
}
