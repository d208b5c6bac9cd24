//! The fields of each command's JSON, and what they mean.

use serde_json::{Value, json};

use super::{LOOP, NUMBER, TEXT, assert_includes, at, shop};
use crate::project::Project;

fn place(path: &str, line: u32, column: u32) -> Value {
    json!({"path": path, "line": line, "column": column})
}

fn answer(name: &str, text: &str, arguments: &str) -> Value {
    Project::new(&[(name, text)]).run(&format!("{arguments} --format json")).json()
}

/// How `SoldOut` leaves the call on line 5 of `app.py`.
fn sold_out() -> Value {
    json!({
        "kind": "raise", "name": "stock.SoldOut", "implicit": false, "origin": place("stock.py", 5, 9),
        "via": [{"path": "app.py", "line": 5, "column": 9, "name": "take"}], "lands": [place("app.py", 6, 5)],
    })
}

#[test]
fn check() {
    // The accent shows that columns count characters.
    let found = answer("a.py", "def f():\n    return 'é'; f()\n", "check");
    let related = json!({"path": "a.py", "start": at(2, 5), "end": {"line": 2, "column": NUMBER}, "message": TEXT});
    let diagnostic = json!({
        "path": "a.py", "start": at(2, 17), "end": at(2, 20),
        "code": "unreachable-code", "severity": "warning", "message": TEXT, "related": [related],
    });
    assert_includes(&found, json!({"version": 1, "diagnostics": [diagnostic]}));
    assert_includes(&answer("a.py", "", "check"), json!({"version": 1, "diagnostics": []}));
}

#[test]
fn classify_python() {
    let buy = json!({
        "kind": "function", "name": "buy", "start": at(3, 1), "end": at(7, 13), "anchor": at(3, 5),
        "verdict": "abortion-free", "completes": true, "escapes": [],
    });
    let call = json!({"kind": "call", "start": at(5, 9), "verdict": "potentially-aborted", "escapes": [sold_out()]});
    let raise = json!({"kind": "raise", "anchor": at(5, 9), "completes": false});
    let files = json!([
        {"path": "app.py", "language": "python", "constructs": [{"kind": "module"}, buy, {"kind": "try"}, call]},
        {"path": "stock.py", "constructs": [{"kind": "class"}, {"kind": "conditional"}, raise, {"kind": "return"}]},
    ]);
    assert_includes(&shop().run("classify --format json").json(), json!({"version": 1, "files": files}));
}

#[test]
fn kinds_of_escape() {
    let python = "\
import absent
class Cart:
    def add(self, n: int): assert n
def run(callback): callback()
def guess(): absent.call()
def jumps(n: int):
    for _ in range(n):
        if n == 1: break
        if n == 2: continue
        return
";
    let constructs = json!([
        {"name": "Cart.add", "escapes": [{"kind": "raise", "name": "AssertionError", "implicit": true}]},
        {"name": "run", "escapes": [{"kind": "parameter", "name": "callback"}]},
        {"name": "guess", "verdict": "potentially-aborted", "escapes": [{"kind": "unknown", "name": TEXT}]},
        {"kind": "break", "escapes": [{"kind": "break"}]},
        {"kind": "continue", "escapes": [{"kind": "continue"}]},
        {"kind": "return", "escapes": [{"kind": "return"}]},
    ]);
    assert_includes(&answer("a.py", python, "classify")["files"][0]["constructs"], constructs);

    let throw = json!({"kind": "throw", "escapes": [{"kind": "throw", "name": "k"}]});
    assert_includes(
        &answer("a.lam", "letcc k in throw k 1", "classify")["files"][0],
        json!({"language": "lambda", "constructs": [{"kind": "letcc", "verdict": "abortion-free"}, throw]}),
    );
}

#[test]
fn classify_block() {
    let escape = json!({"kind": "esc", "name": "a", "origin": place("a.esc", 3, 17), "lands": [place("a.esc", 2, 9)]});
    let repetition = json!({"kind": "loop", "kind_verdict": "potentially-aborted", "escapes": [escape]});
    assert_includes(
        &answer("a.esc", LOOP, "classify")["files"][0],
        json!({"language": "block", "dialect": "unrestricted", "least_dialect": "single", "constructs": [repetition]}),
    );
}

#[test]
fn a_long_chain_of_calls_is_listed_or_counted() {
    let calls: String = (1..=100).map(|n| format!("def f{n}(): f{}()\n", n - 1)).collect();
    let found = answer("a.py", &format!("def f0(): raise KeyError\n{calls}"), "classify --kind function");
    let escape = &found["files"][0]["constructs"][100]["escapes"][0];
    assert_eq!(escape["via"].as_array().unwrap().len() as u64 + escape["via_omitted"].as_u64().unwrap_or(0), 100);
}

#[test]
fn explain() {
    let project = shop();
    let explain = |target: &str| project.run(&format!("explain {target} --format json")).json();
    let call = explain("app.py:5:9");
    let construct = json!({"kind": "call", "escapes": [sold_out()]});
    assert_includes(
        &call,
        json!({"version": 1, "path": "app.py", "language": "python", "construct": construct, "reach": [sold_out()]}),
    );
    assert_includes(&call, json!({"reach": [{"leaves": false}], "receives": []}));
    assert_includes(&explain("app.py:10"), json!({"reach": [{"name": "stock.SoldOut", "leaves": true}]}));
    assert_includes(
        &explain("app.py:6"),
        json!({"construct": {"kind": "handler"}, "receives": [{"name": "stock.SoldOut"}]}),
    );
    assert_includes(&explain("stock.take"), json!({"path": "stock.py", "construct": {"name": "take"}}));

    let aborts = json!([{"kind": "loop", "path": "a.esc", "line": 3, "column": 3}]);
    assert_includes(&answer("a.esc", LOOP, "explain a.esc:3:17"), json!({"reach": [{"aborts": aborts}]}));
    assert_includes(&answer("a.esc", LOOP, "explain a.esc:2:9"), json!({"notes": [TEXT]}));
}

#[test]
fn run_block() {
    let step =
        json!({"event": "step", "step": 1, "kind": "esc-block", "name": "a", "start": at(2, 1), "variables": {"n": 4}});
    assert_includes(
        &answer("a.esc", LOOP, "run a.esc --set n=4 --trace"),
        json!({"version": 1, "state": {"n": 5}, "trace": [step, {"event": "land"}]}),
    );
    let aborted = answer("a.esc", "new esc a = skip in new var v := 0 in esc a ni ni", "run a.esc --trace");
    assert_includes(&aborted["trace"], json!([{"event": "abort", "kind": "var-block", "variables": {}}]));
    let error = json!({"code": "out-of-steps", "message": TEXT, "path": "a.esc", "start": {}, "end": {}});
    assert_includes(&answer("a.esc", LOOP, "run a.esc --steps 1"), json!({"error": error}));
    let failed = answer("a.esc", "state n = 0;\nn := 1 div n", "run a.esc");
    assert_includes(&failed, json!({"error": {"code": "run-time-error"}}));
}

#[test]
fn run_lambda() {
    let step = json!({
        "event": "step", "step": 0, "rule": TEXT, "state": TEXT, "frames": 0, "expects": "int", "unravelling": TEXT,
    });
    assert_includes(
        &answer("a.lam", "(print \"hi\"; 1 + 2)", "run a.lam --trace"),
        json!({
            "version": 1, "machine": "control-stack", "output": "hi", "value": "3", "steps": NUMBER, "frames": NUMBER,
            "trace": [step, {"event": "print", "text": "hi"}],
        }),
    );
    let error = json!({"code": "uncaught-exception", "message": TEXT, "start": {}, "end": {}, "exception": "Low ~3"});
    assert_includes(
        &answer("a.lam", "exception Low of int\nval x : int = raise Low ~3", "run a.lam --machine natural"),
        json!({"machine": "natural", "error": error}),
    );
    let refused = answer("a.lam", "letcc k in throw k 1", "run a.lam --machine natural");
    assert_includes(&refused, json!({"error": {"code": "wrong-machine"}}));
}

#[test]
fn clauses() {
    let clause = json!({
        "construct": "assignment", "text": TEXT, "suited": true, "kind_verdict": "abortion-free", "repaired": false,
        "problems": [],
    });
    let change = json!({"construct": "assignment", "before": TEXT, "after": TEXT, "size": NUMBER});
    assert_includes(
        &Project::new(&[]).run("clauses --dialect any --for single --repair --diff none --format json").json(),
        json!({
            "version": 1, "dialect": "any", "for": "single", "precisely_suited": true, "too_narrow": false,
            "clauses": [clause], "diff": {"to": "none", "count": NUMBER, "size": NUMBER, "changes": [change]},
        }),
    );
}
