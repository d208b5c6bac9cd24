//! The diagnostics that the languages share, and the comments and settings that govern them.

use expect_test::{Expect, expect};
use jumpscope_analysis::fixture::Fixture;
use jumpscope_analysis::{Code, Settings, Severity};

fn check(name: &str, text: &str, expected: Expect) {
    expected.assert_eq(&Fixture::new(name, text).diagnostics(&Settings::default()));
}

#[test]
fn one_cause_of_unreachable_code_is_reported_once() {
    let text = "new esc a = skip in\n  new var v := 0 in esc a; v := 1; esc a; v := 2 ni;\n  skip\nni";
    check(
        "main.esc",
        text,
        expect![[r#"
        2:28 unreachable-code: this code is never reached
          2:21 control always leaves here
    "#]],
    );
}

#[test]
fn contracts_on_and_above_the_header() {
    check(
        "main.esc",
        "
new esc a = skip in new esc b = skip in
  // jumpscope: raises a
  new proc p(: n) =
    if n = 0 then esc a fi;
    if n = 1 then esc b fi
  in
    new proc q() = { jumpscope: abortion-free }
      p(: 2)
    in q() ni
  ni
ni ni
// jumpscope: abortion-free
",
        expect![[r#"
            5:19 broken-contract: `b` can leave `p`, which promises to raise only `a`
              2:3 the contract
            8:7 broken-contract: `a` and `b` can leave `q`, which promises to be abortion-free
              4:19 `a` starts here
              5:19 `b` starts here
              7:20 the contract
            12:1 invalid-directive: a contract belongs on the header of a function, or on the line above it
        "#]],
    );
}

#[test]
fn settings_and_comments_choose_what_is_reported() {
    let text = "new esc a = skip in\nnew esc b = skip in // jumpscope: ignore[syntax-error, unused-escape]\nnew esc c = skip in esc a ni ni ni";
    let fixture = Fixture::new("main.esc", text);
    let found = |severities: &[_], hints| {
        let settings = Settings { severities: severities.iter().copied().collect(), hints, ..Settings::default() };
        fixture.workspace.diagnostics(fixture.file, &settings).iter().map(|it| it.severity).collect::<Vec<_>>()
    };
    assert_eq!(found(&[], false), [Severity::Warning]);
    assert_eq!(found(&[(Code::UnusedEscape, Some(Severity::Error))], false), [Severity::Error]);
    assert_eq!(found(&[(Code::UnusedEscape, Some(Severity::Hint))], false), []);
    assert_eq!(found(&[(Code::UnusedEscape, None)], true), [Severity::Hint, Severity::Hint]);
    expect![[r#"
        2:9 potentially-aborted: the block of `b` is potentially aborted by `a`
          3:21 `a` can leave from here
        3:9 potentially-aborted: the block of `c` is potentially aborted by `a`
          3:21 `a` can leave from here
        3:9 unused-escape: the escape `c` is never reached
          3:21 this lets out only `a`
    "#]]
    .assert_eq(&fixture.diagnostics(&Settings { hints: true, ..Settings::default() }));
}

#[test]
fn python_contracts() {
    let text = r#"
import functools
class Base(Exception): ...
class Derived(Base): ...
def fail(): raise Derived

# jumpscope: raises Base
@functools.cache
def subclasses_count(): fail()

def long_header(
    first,
):  # jumpscope: raises KeyError
    if first:
        value = [fail()]
    if fail():
        pass

def outer():
    # jumpscope: abortion-free
    def inner(table: dict, thing):
        print(table["key"])
        missing.call()
    fail()
"#;
    check(
        "main.py",
        text,
        expect![[r#"
        14:9 broken-contract: `main.Derived` can leave `long_header`, which promises to raise only `KeyError`
          4:13 `main.Derived` starts here
          12:5 the contract
        15:8 broken-contract: `main.Derived` can leave `long_header`, which promises to raise only `KeyError`
          4:13 `main.Derived` starts here
          12:5 the contract
    "#]],
    );
    let severities = [(Code::PotentiallyAborted, None)].into();
    let hints = Fixture::new("main.py", text).diagnostics(&Settings { hints: true, severities, ..Settings::default() });
    expect![[r#"
        21:9 broken-contract: `outer.<locals>.inner` promises to be abortion-free, but this may let out `KeyError`
        22:9 broken-contract: `outer.<locals>.inner` promises to be abortion-free, but what this can raise is not known"#]].assert_eq(&hints.lines().filter(|line| line.contains("inner")).collect::<Vec<_>>().join("\n"));
}

#[test]
fn python_entry_points() {
    let text = "def fail(): raise ValueError\ndef main(n):\n    if n: raise SystemExit\n    fail()\nfail()\n";
    let mut settings = Settings::default();
    assert_eq!(Fixture::new("app.py", text).diagnostics(&settings), "");
    settings.entry_points.push("app.main".into());
    expect![[r#"
        4:5 uncaught-exception: `ValueError` can leave the entry point `main` uncaught
          1:13 `ValueError` starts here
    "#]]
    .assert_eq(&Fixture::new("app.py", text).diagnostics(&settings));
    settings.severities.insert(Code::UncaughtException, Some(Severity::Error));
    assert!(Fixture::new("app.py", text).diagnostics(&settings).contains("5:1 uncaught-exception"));
}

#[test]
fn python_overreach_is_between_statements() {
    let text = "
def get(key):
    if id(key): raise KeyError
def wide():
    try:
        first = get(1)
        get(first)
    except KeyError: pass
def one_statement():
    try:
        get(get(1))
    except KeyError: pass
def cleanup():
    try:
        get(1)
        get(2)
    except KeyError:
        raise
";
    let severities = [(Code::PotentiallyAborted, None)].into();
    let settings = Settings { hints: true, severities, ..Settings::default() };
    expect![[r#"
        7:5 overreaching-handler: this handler gets `KeyError` from the first step and from later ones; if only the first is meant, move those to `else`
          5:9 the first step
          6:9 a later step
    "#]].assert_eq(&Fixture::new("main.py", text).diagnostics(&settings));
}
