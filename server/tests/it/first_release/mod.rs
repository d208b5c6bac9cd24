//! What programs and stored files could rely on in the first release, and so can in every later one.
//!
//! These tests say only what must still hold, so additions pass. They use no snapshots, and pin no wording. If one
//! fails, mend the product: the test changes only where the first release gave a wrong result.

mod commands;
mod diagnostics;
mod json;
mod lsp;
mod models;
mod settings;

use serde_json::{Value, json};

use crate::project::Project;

const STOCK: &str = "\
class SoldOut(Exception): pass

def take(count: int):
    if count == 0:
        raise SoldOut()
    return count - 1
";

const APP: &str = "\
from stock import SoldOut, take

def buy(count: int):
    try:
        take(count)
    except SoldOut:
        pass

def rush(count: int):
    take(count)
";

/// Has a warning, `unused-escape`, and nothing else.
const UNUSED: &str = "new esc a = skip in skip ni\n";
const LOOP: &str = "state n = 1;\nnew esc a = n := n + 1 in\n  while true do esc a od\nni\n";

/// In an expected value, these stand for any string and any number.
const TEXT: &str = "<text>";
const NUMBER: &str = "<number>";

fn shop() -> Project {
    Project::new(&[("stock.py", STOCK), ("app.py", APP)])
}

fn at(line: u32, column: u32) -> Value {
    json!({"line": line, "column": column})
}

/// An object may have more fields, and an array more items, unless it is expected to be empty.
fn includes(actual: &Value, expected: &Value) -> bool {
    match (actual, expected) {
        (Value::Object(actual), Value::Object(expected)) => {
            expected.iter().all(|(key, expected)| actual.get(key).is_some_and(|actual| includes(actual, expected)))
        }
        (Value::Array(actual), Value::Array(expected)) if !expected.is_empty() => {
            let mut rest = actual.iter();
            expected.iter().all(|expected| rest.any(|actual| includes(actual, expected)))
        }
        (Value::String(_), _) if expected == TEXT => true,
        (Value::Number(_), _) if expected == NUMBER => true,
        _ => actual == expected,
    }
}

#[track_caller]
fn assert_includes(actual: &Value, expected: Value) {
    assert!(includes(actual, &expected), "expected at least\n{expected}\nbut found\n{actual}");
}

/// Each diagnostic of `check` as `path:line severity code`.
fn findings(project: &Project, arguments: &str) -> Vec<String> {
    let answer = project.run(&format!("check --format json {arguments}")).json();
    let line = |d: &Value| format!("{}:{} {} {}", d["path"], d["start"]["line"], d["severity"], d["code"]);
    answer["diagnostics"].as_array().unwrap().iter().map(|diagnostic| line(diagnostic).replace('"', "")).collect()
}

#[test]
fn additions_pass_and_nothing_else_does() {
    let expected = json!({"a": [1, 2], "b": TEXT, "c": []});
    assert!(includes(&json!({"a": [0, 1, 3, 2], "b": "", "c": [], "d": 1}), &expected));
    for changed in [
        json!({"a": [1, 2], "c": []}),
        json!({"a": [1], "b": "", "c": []}),
        json!({"a": [2, 1], "b": "", "c": []}),
        json!({"a": [1, 2], "b": 0, "c": []}),
        json!({"a": [1, 2], "b": "", "c": [1]}),
    ] {
        assert!(!includes(&changed, &expected), "{changed}");
    }
}
