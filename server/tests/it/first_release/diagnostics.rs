//! Diagnostic codes with their default severities, and the comment directives.

use super::{STOCK, findings};
use crate::project::Project;

/// A file's extension, its text, and the line, default severity and code of a diagnostic in it.
const CODES: &[(&str, &str, &str)] = &[
    ("py", STOCK, "3 hint potentially-aborted"),
    ("py", "def f():\n    return\n    f()\n", "3 warning unreachable-code"),
    ("py", "class A(Exception): ...\ntry:\n    pass\nexcept A:\n    pass\n", "4 warning dead-handler"),
    (
        "py",
        "def f(g):\n    try: g()\n    except OSError: pass\n    except FileNotFoundError: pass\n",
        "4 warning shadowed-handler",
    ),
    ("py", "def f(g):\n    try: g()\n    except OSError or KeyError: pass\n", "3 warning invalid-handler"),
    ("py", "def f(g):\n    try: g()\n    finally: return\n", "3 warning jump-out-of-finally"),
    ("py", "def f():  # jumpscope: abortion-free\n    raise KeyError\n", "2 error broken-contract"),
    ("py", "pass  # jumpscope: no-such-directive\n", "1 warning invalid-directive"),
    ("py", "def f(:\n", "1 error syntax-error"),
    ("py", "break\n", "1 error illegal-escape"),
    ("esc", "new esc a = skip in skip ni", "1 warning unused-escape"),
    ("esc", "dialect single; new esc a = skip in new var v := 0 in esc a ni ni", "1 error illegal-escape"),
    ("esc", "total := 1", "1 error undeclared-name"),
    ("esc", "new proc stop() = skip in esc stop ni", "1 error wrong-kind"),
    ("esc", "state x = 0; new proc copy(a, b) = b := a in copy(x, x) ni", "1 error duplicate-name"),
    ("esc", "state x = 0; new proc add(a : b) = a := a + b in add(x) ni", "1 error arity-mismatch"),
    ("esc", "state x = 0; new proc reset() = x := 0 in reset() ni", "1 error global-variable"),
    ("lam", "val count = 1 + \"2\"", "1 error type-error"),
    ("lam", "fun first numbers = hd numbers handle Option => 0", "1 warning dead-handler"),
    ("lam", "exception Low\nval n : int = raise Low", "2 warning uncaught-exception"),
    (
        "lam",
        "exception Io\nfun a x = if x then raise Io else x\nfun b x = if x then x else raise Io\n\
         fun load x = b (a x) handle Io => false",
        "4 hint overreaching-handler",
    ),
];

#[track_caller]
fn assert_reported(extension: &str, text: &str, flags: &str, expected: &str) {
    let found = findings(&Project::new(&[(&format!("a.{extension}"), text)]), flags);
    assert!(found.contains(&format!("a.{extension}:{expected}")), "no {expected} in {found:?}");
}

#[test]
fn each_code_keeps_its_subject_and_its_severity() {
    CODES.iter().for_each(|(extension, text, expected)| assert_reported(extension, text, "--hints", expected));
    assert_reported("lam", &"(".repeat(1_000_000), "", "1 error limit-exceeded");
}

#[test]
fn codes_that_are_off_until_asked_for() {
    let undocumented = "\
class A(Exception): ...
class B(Exception): ...
def f(n):
    '''Fails.

    Raises:
        A: Sometimes.
    '''
    raise A() if n else B()
";
    for (text, code) in [(undocumented, "undocumented-raise"), ("raise KeyError\n", "uncaught-exception")] {
        let project = Project::new(&[("a.py", text)]);
        let is_reported = |flags: &str| findings(&project, flags).iter().any(|finding| finding.ends_with(code));
        assert!(!is_reported("--hints") && is_reported(&format!("--severity {code}=warning")), "{code}");
    }
}

#[test]
fn ignore_silences_its_line() {
    let project = Project::new(&[
        ("all.py", "def f():\n    return\n    f()  # jumpscope: ignore\n"),
        ("listed.esc", "new esc a = skip in skip ni // jumpscope: ignore[dead-handler, unused-escape]"),
        ("one.lam", "fun first numbers = hd numbers handle Option => 0 (* jumpscope: ignore[dead-handler] *)"),
        ("other.py", "def f():\n    return\n    f()  # jumpscope: ignore[dead-handler]\n"),
    ]);
    assert_eq!(findings(&project, ""), ["other.py:3 warning unreachable-code"]);
}

#[test]
fn contracts() {
    let python = "\
def fetch(key):
    if key: raise KeyError(key)
def on_the_header(key):  # jumpscope: abortion-free
    fetch(key)
# jumpscope: abortion-free
def above(key):
    fetch(key)
def by_a_base(key):  # jumpscope: raises OSError, LookupError
    fetch(key)
def by_another(key):  # jumpscope: raises OSError
    fetch(key)
def only_implicit(key):  # jumpscope: abortion-free
    assert key
";
    let project = Project::new(&[("a.py", python)]);
    assert_eq!(findings(&project, ""), [4, 7, 11].map(|line| format!("a.py:{line} error broken-contract")));
    assert!(findings(&project, "--hints").iter().any(|finding| finding.ends_with("hint broken-contract")));
    let lambda = "exception A and B\n(* jumpscope: raises A *)\nfun f x = if x then raise A else\nraise B";
    assert_reported("lam", lambda, "", "4 error broken-contract");
}
