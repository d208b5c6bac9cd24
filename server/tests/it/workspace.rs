//! The living workspace: changes in other files, on disk and in the set-up.

use std::fs;

use serde_json::{Value, json};
use tower_lsp::lsp_types::Url;

use crate::client::{Client, codes};
use crate::project::Project;

const SAFE: &str = "def f(): pass\n";
const RAISING: &str = "def f(): raise KeyError\n";
const CALLER: &str = "from lib import f\n\n# jumpscope: abortion-free\ndef g():\n    f()\n";
const UNUSED: &str = "new esc a = skip in skip ni";

fn status(client: &mut Client, state: &str) -> Value {
    client.wait_for(|message| message["method"] == "jumpscope/status" && message["params"]["state"] == state)["params"]
        ["message"]
        .take()
}

#[test]
fn an_edit_updates_the_files_that_depend_on_it() {
    let project = Project::new(&[("lib.py", SAFE), ("closed.py", CALLER), ("open.py", CALLER)]);
    let mut client = Client::start(&project);
    client.open("open.py", CALLER);
    client.open("lib.py", RAISING);
    for (text, expected) in [(RAISING, &["broken-contract"][..]), (SAFE, &[])] {
        client.edit("lib.py", 2, Value::Null, text);
        client.diagnostics("open.py", expected);
        client.diagnostics("closed.py", expected);
    }
}

#[test]
fn files_are_watched() {
    let project = Project::new(&[("app.py", CALLER)]);
    let capabilities = json!({"workspace": {"didChangeWatchedFiles": {"dynamicRegistration": true}}});
    let mut client = Client::start_with(&project, json!({"capabilities": capabilities}));
    assert_eq!(
        client.incoming("client/registerCapability")["params"]["registrations"][0]["method"],
        "workspace/didChangeWatchedFiles"
    );
    project.write("lib/__init__.py", RAISING);
    client.changed_on_disk(&["lib"]);
    client.diagnostics("app.py", &["broken-contract"]);

    fs::rename(project.path("app.py"), project.path("main.py")).unwrap();
    client.notify(
        "workspace/didRenameFiles",
        json!({"files": [{"oldUri": client.uri("app.py"), "newUri": client.uri("main.py")}]}),
    );
    client.diagnostics("app.py", &[]);
    client.diagnostics("main.py", &["broken-contract"]);

    fs::remove_dir_all(project.path("lib")).unwrap();
    client.changed_on_disk(&["lib"]);
    client.diagnostics("main.py", &[]);
}

#[test]
fn settings_and_ignore_files_are_watched() {
    let project = Project::new(&[("sub/a.esc", UNUSED)]);
    let mut client = Client::start(&project);
    client.diagnostics("sub/a.esc", &["unused-escape"]);
    for (name, text) in [
        ("jumpscope.toml", "severity.unused-escape = 'off'"),
        ("jumpscope.toml", "exclude = ['sub']"),
        (".gitignore", "*.esc"),
    ] {
        for (text, expected) in [(text, &[][..]), ("", &["unused-escape"])] {
            project.write(name, text);
            client.changed_on_disk(&[name]);
            client.diagnostics("sub/a.esc", expected);
        }
    }
}

#[test]
fn an_environment_and_its_packages_are_watched() {
    let project = Project::new(&[("app.py", CALLER), ("jumpscope.toml", "python = '.venv'")]);
    let mut client = Client::start(&project);
    assert!(status(&mut client, "warning").as_str().unwrap().contains("no Python interpreter or environment"));
    project.write(".venv/pyvenv.cfg", format!("home = {}", project.path("../python").display()));
    let package = ".venv/lib/python3.12/site-packages/lib.py";
    project.write(package, RAISING);
    client.changed_on_disk(&[".venv"]);
    client.diagnostics("app.py", &["broken-contract"]);
    assert_eq!(status(&mut client, "ready"), "1 file in the project");

    project.write(package, format!("{SAFE}break\n"));
    client.changed_on_disk(&[package]);
    client.diagnostics("app.py", &[]);
    client.open(package, &format!("{SAFE}break\n"));
    assert!(client.hover(package, 0, 4).contains("abortion-free"));
    let pulled = client.request("textDocument/diagnostic", client.document(package));
    assert_eq!(pulled["items"], json!([]), "a library's faults are not the user's");
}

#[test]
fn several_roots_share_escapes_and_keep_their_settings() {
    let project =
        Project::new(&[("one/app.py", CALLER), ("one/a.esc", UNUSED), ("two/lib.py", RAISING), ("two/a.esc", UNUSED)]);
    project.write("two/jumpscope.toml", "severity.unused-escape = 'error'");
    let folder = |name| json!({"uri": Url::from_file_path(project.path(name)).unwrap(), "name": name});
    let mut client = Client::start_with(&project, json!({"workspaceFolders": [folder("one")]}));
    client.notify("workspace/didChangeWorkspaceFolders", json!({"event": {"added": [folder("two")], "removed": []}}));
    client.diagnostics("one/app.py", &["broken-contract"]);
    let severities = ["one/a.esc", "two/a.esc"]
        .map(|name| client.diagnostics(name, &["unused-escape"])["diagnostics"][0]["severity"].take());
    assert_eq!(severities, [2, 1]);
    client.notify("workspace/didChangeWorkspaceFolders", json!({"event": {"added": [], "removed": [folder("two")]}}));
    client.diagnostics("two/a.esc", &[]);
    client.diagnostics("one/app.py", &[]);
}

#[test]
fn a_file_outside_any_root_finds_its_own_settings_and_imports() {
    let project = Project::new(&[
        ("app.py", CALLER),
        ("lib.py", RAISING),
        ("jumpscope.toml", "severity.broken-contract = 'warning'"),
    ]);
    let mut client = Client::start_with(&project, json!({"rootUri": null}));
    client.open("app.py", CALLER);
    assert_eq!(
        client.diagnostics("app.py", &["broken-contract"])["diagnostics"]
            .as_array()
            .unwrap()
            .iter()
            .filter(|it| it["severity"] == 2)
            .count(),
        1
    );
}

#[test]
fn a_client_that_pulls_gets_pushes_for_closed_files_only() {
    let project = Project::new(&[("a.esc", UNUSED)]);
    let capabilities =
        json!({"textDocument": {"diagnostic": {}}, "workspace": {"diagnostics": {"refreshSupport": true}}});
    let mut client = Client::start_with(&project, json!({"capabilities": capabilities}));
    assert_eq!(client.offer["diagnosticProvider"]["interFileDependencies"], true);
    client.diagnostics("a.esc", &["unused-escape"]);
    client.incoming("workspace/diagnostic/refresh");
    client.open("a.esc", UNUSED);
    client.diagnostics("a.esc", &[]);
    let mut params = client.document("a.esc");
    let first = client.request("textDocument/diagnostic", params.clone());
    assert_eq!(codes(&first["items"]), ["unused-escape"]);
    params["previousResultId"] = first["resultId"].clone();
    assert_eq!(client.request("textDocument/diagnostic", params.clone())["kind"], "unchanged");
    client.edit("a.esc", 2, Value::Null, "skip");
    assert_eq!(client.request("textDocument/diagnostic", params)["items"], json!([]));
}

#[test]
fn a_project_larger_than_one_batch_is_loaded_whole() {
    let project = Project::new(&[("lib.py", RAISING)]);
    (0..600).for_each(|n| project.write(&format!("m{n}.py"), "import lib\ntry: lib.f()\nexcept KeyError: pass\n"));
    let mut client = Client::start(&project);
    client.open("lib.py", RAISING);
    assert!(client.hover("lib.py", 0, 5).contains("raise KeyError"));
    let item = client.request("textDocument/prepareCallHierarchy", client.at("lib.py", 0, 5))[0].take();
    assert_eq!(client.request("callHierarchy/incomingCalls", json!({"item": item})).as_array().unwrap().len(), 600);
    assert_eq!(status(&mut client, "ready"), "601 files in the project");
    assert!(!client.hover("lib.py", 0, 5).contains("Partial"));
}

#[test]
fn indexing_shows_progress() {
    let project = Project::new(&[("lib.py", SAFE)]);
    let mut client = Client::start_with(&project, json!({"capabilities": {"window": {"workDoneProgress": true}}}));
    status(&mut client, "indexing");
    let create = client.incoming("window/workDoneProgress/create");
    client.reply(&create, Value::Null);
    for kind in ["begin", "report", "end"] {
        let progress = client.incoming("$/progress")["params"].take();
        assert_eq!((&progress["token"], &progress["value"]["kind"]), (&create["params"]["token"], &json!(kind)));
    }
    status(&mut client, "ready");
}

#[test]
fn a_diagnostic_links_to_its_section_of_the_manual() {
    let project = Project::new(&[("a.esc", UNUSED)]);
    let capabilities = json!({"textDocument": {"publishDiagnostics": {"codeDescriptionSupport": true}}});
    let mut client = Client::start_with(&project, json!({"capabilities": capabilities}));
    let link = client.diagnostics("a.esc", &["unused-escape"])["diagnostics"][0]["codeDescription"]["href"].take();
    let page = fs::read_to_string(Url::parse(link.as_str().unwrap()).unwrap().to_file_path().unwrap()).unwrap();
    assert!(page.starts_with("# unused-escape\n\n") && page.contains("```block") && !page.contains("\n## "), "{page}");
}

#[cfg(unix)]
#[test]
fn files_that_are_binary_loop_or_vanish_stop_nothing() {
    let project = Project::new(&[("app.py", CALLER), ("lib.py", RAISING), ("binary.py", "\x7FELF\0\0\0")]);
    std::os::unix::fs::symlink(".", project.path("again")).unwrap();
    std::os::unix::fs::symlink("self.py", project.path("self.py")).unwrap();
    let mut client = Client::start(&project);
    client.diagnostics("app.py", &["broken-contract"]);
    assert_eq!(status(&mut client, "ready"), "2 files in the project");
    let mut logged = || client.incoming("window/logMessage")["params"]["message"].as_str().unwrap().to_owned();
    let log = logged() + &logged();
    assert!(log.contains("binary.py:1:5: holds a NUL byte") && log.contains("self.py: cannot be read"), "{log}");

    client.changed_on_disk(&["gone.py", "again/again/lib.py"]);
    assert_eq!(client.hover("gone.py", 0, 0), "no hover");
    project.write("lib.py", [0; 9]);
    client.changed_on_disk(&["lib.py"]);
    client.diagnostics("app.py", &[]);
}
