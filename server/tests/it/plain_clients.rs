//! Clients that watch no files, take no code action literals, or name a folder in their own way.

use serde_json::json;

use crate::client::{Client, range};
use crate::project::Project;
use crate::surroundings::add_venv;

const LIB: &str = "class E(Exception): ...\ndef f():\n    pass\n";
const USE: &str = "from lib import E, f\ntry:\n    f()\nexcept E:\n    pass\n";

#[test]
fn a_change_on_disk_is_noticed_at_the_next_save_or_open() {
    let project = Project::new(&[("lib.py", LIB), ("use.py", USE), ("old/use.py", USE)]);
    project.write("jumpscope.toml", "per-file-ignores = { 'old/' = ['dead-handler'] }");
    let mut client = Client::start(&project);
    client.open("use.py", USE);
    client.diagnostics("use.py", &["dead-handler"]);
    client.unread.clear();
    project.write("lib.py", LIB.replace("pass", "raise E"));
    client.notify("textDocument/didSave", client.document("use.py"));
    client.diagnostics("use.py", &[]);
    project.write("lib.py", LIB);
    client.open("old/use.py", USE);
    client.diagnostics("use.py", &["dead-handler"]);
    client.diagnostics("old/use.py", &[]);
}

#[test]
fn a_missing_import_is_shown_and_found_once_it_is_installed() {
    let project = Project::new(&[("use.py", USE), ("jumpscope.toml", "python = '../venv'")]);
    let site = add_venv(&project, "../venv", "3.12", "");
    let mut client = Client::start(&project);
    client.open("use.py", USE);
    assert!(
        client.incoming("window/showMessage")["params"]["message"].as_str().unwrap().contains("`lib` in Python 3.12")
    );
    project.write(&format!("{site}/lib.py"), LIB.replace("pass", "raise E"));
    client.notify("textDocument/didSave", client.document("use.py"));
    client.wait_for(|message| message["params"]["message"] == "1 file in the project");
    assert!(client.hover("use.py", 2, 4).contains("lib.py"));
}

#[test]
fn code_actions_are_commands_for_a_client_that_takes_no_literals() {
    let project = Project::new(&[("lib.py", LIB), ("use.py", USE)]);
    let mut client = Client::start_with(&project, json!({"capabilities": {"workspace": {"applyEdit": true}}}));
    client.open("use.py", USE);
    let mut params = client.document("use.py");
    (params["range"], params["context"]) = (range((3, 0), (3, 0)), json!({"diagnostics": []}));
    let command = client.request("textDocument/codeAction", params)[0].take();
    assert_eq!(command["command"], client.offer["executeCommandProvider"]["commands"][0]);
    client.request("workspace/executeCommand", command);
    assert!(client.incoming("workspace/applyEdit")["params"]["edit"]["changes"][client.uri("use.py")].is_array());
}

#[test]
#[cfg(unix)]
fn the_root_may_be_named_through_a_link_and_a_file_by_its_real_path() {
    let raising = LIB.replace("pass", "raise E");
    let project = Project::new(&[("lib.py", &raising), ("use.py", USE)]);
    std::os::unix::fs::symlink(&project.root, project.path("../link")).unwrap();
    let root = tower_lsp::lsp_types::Url::from_file_path(project.path("../link")).unwrap();
    let mut client = Client::start_with(&project, json!({"rootUri": root}));
    client.open("lib.py", &raising);
    assert!(client.brief("textDocument/definition", client.at("lib.py", 2, 5)).contains("link/use.py"));
}

#[test]
fn each_folder_has_its_own_selected_interpreter_which_its_settings_outrank() {
    let project = Project::new(&[("c/jumpscope.toml", "python = '../../c'")]);
    let services = [("a", "EOFError"), ("b", "BufferError"), ("c", "MemoryError")];
    for (name, raised) in services {
        add_venv(&project, &format!("../{name}"), "3.12", &format!("def f(): raise {raised}\n"));
        project.write(&format!("{name}/main.py"), "import dep\ndep.f()\n");
    }
    let uri = |name| tower_lsp::lsp_types::Url::from_file_path(project.path(name)).unwrap().to_string();
    let selected =
        json!({uri("a"): project.path("../a"), uri("b"): project.path("../b"), uri("c"): project.path("../a")});
    let folders = services.map(|(name, _)| json!({"uri": uri(name), "name": name}));
    let params = json!({"workspaceFolders": folders, "initializationOptions": {"selectedPython": selected}});
    let mut client = Client::start_with(&project, params);
    client.wait_for(|message| message["params"]["state"] == "ready");
    for (name, raised) in services {
        assert!(client.hover(&format!("{name}/main.py"), 1, 4).contains(raised), "{name}");
    }
}
