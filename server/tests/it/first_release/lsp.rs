//! The LSP methods that the server answers, its extensions, and how it ends.

use serde_json::{Value, json};

use super::{APP, LOOP, NUMBER, TEXT, UNUSED, assert_includes, shop};
use crate::client::{Client, range};
use crate::project::Project;

fn on_line(line: u32) -> Value {
    json!({"start": {"line": line}})
}

/// Every request can take these parameters, as a server passes over those that it does not need.
fn ask(client: &mut Client, method: &str, name: &str, line: u32, character: u32) -> Value {
    let mut params = client.at(name, line, character);
    params["range"] = range((line, character), (line, 99));
    params["context"] = json!({"includeDeclaration": false, "diagnostics": [], "triggerKind": 1});
    params["options"] = json!({"tabSize": 2, "insertSpaces": true});
    params["newName"] = json!("b");
    client.request(method, params)
}

#[test]
fn what_is_offered() {
    let project = shop();
    let client = Client::start(&project);
    let features = "hover documentHighlight definition references callHierarchy inlayHint codeLens codeAction \
        completion rename documentSymbol workspaceSymbol foldingRange semanticTokens documentFormatting";
    for feature in features.split(' ') {
        let offer = &client.offer[format!("{feature}Provider")];
        assert!(offer == true || offer.is_object(), "{feature}");
    }
    assert_includes(
        &client.offer,
        json!({
            "positionEncoding": "utf-16",
            "textDocumentSync": {"openClose": true, "change": 2},
            "workspace": {
                "workspaceFolders": {"supported": true},
                "fileOperations": {"didCreate": {}, "didRename": {}, "didDelete": {}},
            },
            "codeActionProvider": {"codeActionKinds": ["quickfix", "refactor.rewrite"]},
            "semanticTokensProvider": {"legend": {"tokenTypes": ["event"]}},
        }),
    );
    for encoding in ["utf-8", "utf-32"] {
        let params = json!({"capabilities": {"general": {"positionEncodings": [encoding]}}});
        assert_eq!(Client::start_with(&project, params).offer["positionEncoding"], encoding);
    }
}

#[test]
fn following_an_escape() {
    let project = shop();
    let mut client = Client::start_with(&project, json!({"initializationOptions": {"commands": true}}));
    let (app, stock) = (client.uri("app.py"), client.uri("stock.py"));
    let (raise, handler) = (json!({"uri": stock, "range": on_line(4)}), json!({"uri": app, "range": on_line(5)}));
    let lens = json!({"command": "jumpscope.showEscapeMap", "arguments": [app, {"line": 8, "character": NUMBER}]});
    let reach = json!({"name": TEXT, "origin": raise, "aborted": [on_line(2)], "lands": [handler]});
    for (method, name, line, character, expected) in [
        ("textDocument/definition", "stock.py", 4, 9, json!([handler])),
        ("textDocument/references", "app.py", 5, 5, json!([raise])),
        ("textDocument/hover", "app.py", 4, 9, json!({"contents": {"value": TEXT}})),
        ("textDocument/documentHighlight", "app.py", 5, 5, json!([{"kind": 2, "range": on_line(4)}, {"kind": 3}])),
        ("textDocument/inlayHint", "app.py", 9, 0, json!([{"position": {"line": 9}}])),
        ("textDocument/codeLens", "app.py", 0, 0, json!([{"range": on_line(8), "command": lens}])),
        ("textDocument/codeAction", "app.py", 9, 4, json!([{"title": TEXT, "kind": "refactor.rewrite", "edit": {}}])),
        ("jumpscope/reach", "stock.py", 4, 9, json!({"escapes": [reach]})),
        ("jumpscope/reach", "stock.py", 1, 0, Value::Null),
        ("jumpscope/escapeMap", "app.py", 4, 9, json!({"title": TEXT, "svg": TEXT, "targets": [raise]})),
    ] {
        assert_includes(&ask(&mut client, method, name, line, character), expected);
    }
    let map = ask(&mut client, "jumpscope/escapeMap", "app.py", 4, 9);
    assert!(map["svg"].as_str().unwrap().contains("data-target=\"0\""));
    assert!(ask(&mut client, "textDocument/completion", "app.py", 5, 11).to_string().contains("SoldOut"));

    let take = ask(&mut client, "textDocument/prepareCallHierarchy", "stock.py", 2, 5)[0].take();
    let callers = client.request("callHierarchy/incomingCalls", json!({"item": take}));
    assert_includes(&callers, json!([{"from": {"name": "buy"}}]));
    let callees = client.request("callHierarchy/outgoingCalls", json!({"item": callers[0]["from"]}));
    assert_includes(&callees, json!([{"to": {"name": "take"}}]));
}

#[test]
fn editing_our_own_languages() {
    let project = Project::new(&[("a.esc", LOOP), ("b.esc", "skip   ;skip")]);
    let mut client = Client::start(&project);
    let renamed =
        json!({"changes": {client.uri("a.esc"): [{"range": on_line(1), "newText": "b"}, {"range": on_line(2)}]}});
    for (method, name, expected) in [
        ("textDocument/rename", "a.esc", renamed),
        ("textDocument/documentSymbol", "a.esc", json!([{"name": "a"}])),
        ("textDocument/foldingRange", "a.esc", json!([{"startLine": 1}])),
        ("textDocument/semanticTokens/full", "a.esc", json!({"data": [NUMBER]})),
        ("textDocument/formatting", "b.esc", json!([{"newText": TEXT}])),
    ] {
        assert_includes(&ask(&mut client, method, name, 1, 8), expected);
    }
    assert!(ask(&mut client, "textDocument/prepareRename", "a.esc", 1, 8).is_object());
    assert_includes(&client.request("workspace/symbol", json!({"query": "a"})), json!([{"name": "a"}]));
}

#[test]
fn diagnostics_are_pushed_or_pulled() {
    let project = Project::new(&[]);
    let expected =
        json!([{"code": "unused-escape", "severity": 2, "source": "jumpscope", "range": range((0, 8), (0, 9))}]);
    let mut client = Client::start(&project);
    client.open_as("untitled:1", "block", UNUSED);
    assert_includes(
        &client.diagnostics("untitled:1", &["unused-escape"]),
        json!({"version": 1, "diagnostics": expected}),
    );
    client.edit("untitled:1", 2, range((0, 20), (0, 24)), "esc a");
    client.diagnostics("untitled:1", &[]);
    for (id, text, code) in [("lambda", "val n = 1 + \"2\"", "type-error"), ("python", "break", "illegal-escape")] {
        client.open_as(&format!("untitled:{id}"), id, text);
        client.diagnostics(&format!("untitled:{id}"), &[code]);
    }

    let mut client = Client::start_with(&project, json!({"capabilities": {"textDocument": {"diagnostic": {}}}}));
    client.open("a.esc", UNUSED);
    let report = client.request("textDocument/diagnostic", client.document("a.esc"));
    assert_includes(&report, json!({"kind": "full", "items": expected}));
}

#[test]
fn settings_are_asked_for_in_the_section_jumpscope() {
    let project = shop();
    let mut client = Client::start_with(&project, json!({"capabilities": {"workspace": {"configuration": true}}}));
    let request = client.incoming("workspace/configuration");
    assert_includes(&request["params"], json!({"items": [{"section": "jumpscope"}]}));
    let items = request["params"]["items"].as_array().unwrap();
    client.reply(&request, items.iter().map(|_| json!({"entryPoints": ["app.rush"]})).collect());
    client.open("app.py", APP);
    client.diagnostics("app.py", &["uncaught-exception"]);
}

#[test]
fn status_and_exit() {
    let project = shop();
    for (shuts_down, status) in [(true, 0), (false, 1)] {
        let mut client = Client::start(&project);
        let ready = client.wait_for(|it| it["method"] == "jumpscope/status" && it["params"]["state"] == "ready");
        assert_includes(&ready["params"], json!({"message": TEXT}));
        if shuts_down {
            client.request("shutdown", Value::Null);
        }
        client.notify("exit", Value::Null);
        assert_eq!(client.exit_status(), status);
    }
}
