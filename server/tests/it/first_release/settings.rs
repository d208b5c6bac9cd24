//! Each setting, in both files and from an editor.

use serde_json::{Value, json};

use super::{APP, STOCK, UNUSED, findings};
use crate::client::{Client, range};
use crate::project::Project;

const FILE: &str = r#"
python = "../other"
exclude = ["old/"]
models = ["models"]
entry-points = ["main.main"]
inlay-hints = false
code-lens = false
severity = { unused-escape = "error" }
"#;

/// What the settings lead to. `uncaught-exception` needs `python` and `entry-points`, and `unreachable-code` `models`.
const FINDINGS: [&str; 3] =
    ["a.esc:1 error unused-escape", "main.py:3 warning uncaught-exception", "main.py:6 warning unreachable-code"];
const MAIN: &str = "\
import modelled, stock
def main(count: int):
    stock.take(count)
def halt():
    modelled.stop()
    halt()
";

fn project() -> Project {
    Project::new(&[
        ("../other/lib/python3.12/os.py", ""),
        ("../other/lib/python3.12/site-packages/stock.py", STOCK),
        ("models/modelled.pyi", "def stop():\n    raise SystemExit\n"),
        ("a.esc", UNUSED),
        ("old/b.esc", UNUSED),
        ("main.py", MAIN),
    ])
}

#[test]
fn in_each_kind_of_file() {
    for (name, table, flags) in [
        ("jumpscope.toml", "", ""),
        ("pyproject.toml", "[tool.jumpscope]", ""),
        ("mine.toml", "", "--config mine.toml"),
    ] {
        let project = project();
        project.write(name, format!("{table}{FILE}"));
        assert_eq!(findings(&project, flags), FINDINGS, "{name}");
        assert_eq!(project.run(&format!("check {flags}")).status, 1, "{name} has a setting that is not known");
    }
}

#[test]
fn flags_override_the_file() {
    let project = project();
    project.write("jumpscope.toml", FILE);
    assert_eq!(findings(&project, "--severity unused-escape=off --python ../python"), FINDINGS[2..]);
}

#[test]
fn from_an_editor() {
    let project = project();
    let options = json!({
        "python": project.path("../other"), "exclude": ["old/"], "models": ["models"], "entryPoints": ["main.main"],
        "severity": {"unused-escape": "error"},
    });
    project.write("old/named.esc", "new proc excluded() = skip in excluded() ni");
    let mut client = Client::start_with(&project, json!({"initializationOptions": options}));
    client.diagnostics("main.py", &["uncaught-exception", "unreachable-code"]);
    assert_eq!(client.diagnostics("a.esc", &["unused-escape"])["diagnostics"][0]["severity"], 1);
    assert!(is_empty(&client.request("workspace/symbol", json!({"query": "excluded"}))));
}

fn is_empty(result: &Value) -> bool {
    result.as_array().is_none_or(Vec::is_empty)
}

#[test]
fn hints_and_lenses_can_be_switched_off() {
    for (file, options, expected) in [
        ("", json!({}), [true, true]),
        ("inlay-hints = false", json!({}), [false, true]),
        ("code-lens = false", json!({}), [true, false]),
        ("", json!({"inlayHints": false}), [false, true]),
        ("inlay-hints = false", json!({"inlayHints": true, "codeLens": false}), [true, false]),
    ] {
        let project = Project::new(&[("stock.py", STOCK), ("app.py", APP), ("jumpscope.toml", file)]);
        let mut client = Client::start_with(&project, json!({"initializationOptions": options}));
        let mut params = client.document("app.py");
        params["range"] = range((0, 0), (10, 0));
        let shown = ["textDocument/inlayHint", "textDocument/codeLens"]
            .map(|method| !is_empty(&client.request(method, params.clone())));
        assert_eq!(shown, expected, "{file} {options}");
    }
}
