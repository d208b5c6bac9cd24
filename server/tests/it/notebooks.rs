//! Jupyter notebooks, on the command line and in an editor.

use expect_test::expect;
use serde_json::{Value, json};

use crate::client::{Client, range};
use crate::project::Project;

const FIRST: &str =
    "%matplotlib inline\nfiles = !ls\nclass E(Exception): ...\ndef f(): pass\nawait g()\nraise SystemExit";
const SECOND: &str = "try:\n    f()\nexcept E:\n    pass";

fn notebook(language: &str) -> String {
    let cell =
        |kind: &str, text: &str| json!({"cell_type": kind, "source": text.split_inclusive('\n').collect::<Value>()});
    let cells = [
        cell("markdown", "# A title (\n"),
        cell("code", FIRST),
        cell("code", SECOND),
        json!({"cell_type": "code", "source": "%%bash\necho 'a"}),
        cell("code", "  x = 1\n  y = 2"),
    ];
    json!({"cells": cells, "metadata": {"kernelspec": {"language": language}}, "nbformat": 4}).to_string()
}

#[test]
fn places_are_given_within_cells() {
    let project = Project::new(&[("a.ipynb", &notebook("python")), ("r.ipynb", &notebook("R")), ("new.ipynb", "")]);
    let text = project.run("check --fix").transcript();
    assert!(text.contains("--> a.ipynb:cell 3:3:1") && text.contains("3 | except E:"), "{text}");
    assert!(text.ends_with("Checked 3 files: 1 warning.\n[exit 1]\n"), "{text}");
    assert!(project.run("check --format concise").stdout.starts_with("a.ipynb:cell 3:3:1: warning[dead-handler]"));
    let start = project.run("check --format json").json()["diagnostics"][0]["start"].take();
    assert_eq!(start, json!({"cell": 3, "line": 3, "column": 1}));
    assert!(project.run("check --format github").stdout.contains("file=a.ipynb::a.ipynb:cell 3:3:1"));
    assert!(project.run("explain a.ipynb:cell2:6").stdout.starts_with("a.ipynb:cell 2:6:1: raise"));
    assert!(project.run("explain a.ipynb:cell2:7").stderr.contains("has no Python in line 7 of cell 2"));
}

#[test]
fn a_damaged_notebook_stops_no_other() {
    let project = Project::new(&[("a.ipynb", "{\n\"cells\": [3]}"), ("b.ipynb", &notebook("python"))]);
    let run = project.run("check --format concise");
    assert!(run.stderr.starts_with("error: a.ipynb:2:11: is no Jupyter notebook"), "{}", run.stderr);
    assert_eq!((run.status, run.stdout.lines().count()), (2, 1));
}

#[test]
fn in_an_editor_each_cell_sees_the_others() {
    let project = Project::new(&[]);
    let mut client = Client::start_with(&project, json!({"capabilities": {"textDocument": {"diagnostic": {}}}}));
    assert!(client.offer["notebookDocumentSync"]["notebookSelector"].is_array());
    let [first, second, third] = ["1", "2", "3"].map(|name| format!("vscode-notebook-cell:/a.ipynb#{name}"));
    let item = |uri: &str, text: &str| json!({"uri": uri, "languageId": "python", "version": 1, "text": text});
    let document = json!({"uri": client.uri("a.ipynb"), "cells": [{"document": first}, {"document": second}]});
    let items = [item(&first, FIRST), item(&second, SECOND)];
    client.notify("notebookDocument/didOpen", json!({"notebookDocument": document, "cellTextDocuments": items}));
    client.diagnostics(&first, &[]);
    assert_eq!(client.diagnostics(&second, &["dead-handler"])["diagnostics"][0]["range"]["start"]["line"], 2);

    let edits = json!([{"document": {"uri": first, "version": 2}, "changes": [{"range": range((3, 9), (5, 16)), "text": "raise E"}]}]);
    let structure = json!({"array": {"start": 0, "deleteCount": 0, "cells": [{"document": third}]}, "didOpen": [item(&third, "x = 1\n")]});
    let change = json!({"cells": {"structure": structure, "textContent": edits}});
    client.notify("notebookDocument/didChange", json!({"notebookDocument": document, "change": change}));
    client.diagnostics(&second, &[]);
    expect!["[{range:2:0-2:6,uri:vscode-notebook-cell:/a.ipynb#2}]"]
        .assert_eq(&client.brief("textDocument/definition", client.at(&first, 3, 10)));
    let mut lenses = |cell| client.request("textDocument/codeLens", client.document(cell)).as_array().unwrap().len();
    assert_eq!([lenses(&first), lenses(&second)], [1, 0]);

    client.unread.clear();
    client.notify(
        "notebookDocument/didClose",
        json!({"notebookDocument": document, "cellTextDocuments": [{"uri": first}]}),
    );
    assert_eq!(client.diagnostics(&first, &[])["diagnostics"], json!([]));
}

#[test]
fn a_cell_that_is_sent_alone_may_hold_magics() {
    let project = Project::new(&[]);
    let (mut client, cell) = (Client::start(&project), "vscode-notebook-cell:/a.ipynb#1");
    client.open_as(cell, "python", "%matplotlib inline\ntry:\n    f()\nexcept KeyError or OSError:\n    pass");
    client.diagnostics(cell, &["invalid-handler"]);
}
