//! The syntax of the models that users have stored: one case in `fixtures/uses.py` for each thing that it can say.

use std::collections::BTreeSet;

use serde_json::json;

use super::assert_includes;
use crate::project::Project;

const USES: &str = include_str!("fixtures/uses.py");

macro_rules! models {
    ($($name:literal),*) => { [$((concat!("models/", $name), include_str!(concat!("fixtures/models/", $name)))),*] };
}

fn project() -> Project {
    let project = Project::new(&models![
        "builtins.pyi",
        "fastcodec.pyi",
        "json.pyi",
        "mixed.pyi",
        "vendor/__init__.pyi",
        "vendor/tools.pyi"
    ]);
    project.write("../python/lib/python3.12/site-packages/mixed.py", include_str!("fixtures/mixed.py"));
    project.write("jumpscope.toml", "models = [\"models\"]");
    project.write("uses.py", USES);
    project
}

#[test]
fn each_form_keeps_its_meaning() {
    let answer = project().run("classify uses.py --kind function --format json").json();
    let functions = answer["files"][0]["constructs"].as_array().unwrap();
    let mut wrong = Vec::new();
    for (line, number) in USES.lines().zip(1..) {
        let Some((header, expected)) = line.split_once(":  # escapes:") else { continue };
        let function = functions.iter().find(|function| function["anchor"]["line"] == number).unwrap();
        let escapes = function["escapes"].as_array().unwrap().iter();
        let found: BTreeSet<&str> = escapes
            .filter_map(|escape| escape[if escape["kind"] == "raise" { "name" } else { "kind" }].as_str())
            .collect();
        if found != expected.split_whitespace().collect() {
            wrong.push(format!("{header}: expected [{}], found {found:?}", expected.trim()));
        }
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

#[test]
fn a_modelled_raise_is_implicit_and_placed_at_the_call() {
    let project = project();
    project.write("a.py", "import vendor\ndef f():\n    vendor.fail_plainly()\n");
    assert_includes(
        &project.run("explain a.py:2 --format json").json()["construct"]["escapes"],
        json!([{"name": "vendor.VendorError", "implicit": true, "origin": {"path": "a.py", "line": 3}}]),
    );
}
