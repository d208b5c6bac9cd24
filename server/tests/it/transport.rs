//! The remedies for tower-lsp's faults.

use serde_json::{Value, json};

use crate::client::{Client, frame, range};
use crate::project::Project;

const PROGRAM: &str = "new esc a = skip in esc a ni";

fn assert_alive(client: &mut Client) {
    client.open("alive.esc", PROGRAM);
    assert!(client.hover("alive.esc", 0, 21).contains("potentially aborted"));
}

fn exit(client: &mut Client) -> i32 {
    client.notify("exit", Value::Null);
    client.exit_status()
}

#[test]
fn exit_ends_the_process_while_stdin_is_open() {
    let project = Project::new(&[]);
    assert_eq!(exit(&mut Client::start(&project)), 1, "without shutdown");
    assert_eq!(exit(&mut Client::spawn(&project)), 1, "without initialize");
}

#[test]
fn replies_owed_are_flushed_before_exit() {
    let project = Project::new(&[]);
    let mut client = Client::spawn(&project);
    client.send("initialize", json!({}));
    client.notify("initialized", json!({}));
    client.open("a.esc", PROGRAM);
    let hover = client.send("textDocument/hover", client.at("a.esc", 0, 21));
    let shutdown = client.send("shutdown", Value::Null);
    assert_eq!(exit(&mut client), 0);
    assert!(client.response(hover)["result"].is_object());
    assert_eq!(client.response(shutdown).get("result"), Some(&Value::Null));
}

#[test]
fn the_end_of_stdin_ends_the_process() {
    let project = Project::new(&[]);
    let mut client = Client::start(&project);
    client.write("Content-Length: 99\r\n\r\n{");
    client.close_stdin();
    assert_eq!(client.exit_status(), 1);
}

#[test]
fn shutdown_takes_any_params() {
    let project = Project::new(&[]);
    for params in [Value::Null, json!({})] {
        let mut client = Client::start(&project);
        assert_eq!(client.request("shutdown", params), Value::Null);
        assert_eq!(exit(&mut client), 0);
    }
}

#[test]
fn malformed_messages_get_errors() {
    let project = Project::new(&[]);
    let mut client = Client::start(&project);
    for (bytes, id, code) in [
        (frame("{not json"), Value::Null, -32700),
        (frame(""), Value::Null, -32700),
        (frame(&"[".repeat(100_000)), Value::Null, -32700),
        (frame("[1]"), Value::Null, -32600),
        (frame(r#"{"id":7,"method":"shutdown"}"#), json!(7), -32600),
        (frame(r#"{"jsonrpc":"2.0","id":1.5,"method":"shutdown"}"#), Value::Null, -32600),
        (frame(r#"{"jsonrpc":"2.0","id":"x","method":"textDocument/hover","params":3}"#), json!("x"), -32602),
        (frame(r#"{"jsonrpc":"2.0","id":8,"method":"no/such"}"#), json!(8), -32601),
        ("Content-Length: many\r\n\r\n{}".to_owned(), Value::Null, -32700),
        ("Content-Length: 3\r\n\r\n{\"too\": \"long\"}".to_owned(), Value::Null, -32700),
        (frame(&" ".repeat(65 << 20)), Value::Null, -32600),
    ] {
        client.write(&bytes);
        assert_eq!(client.response(id)["error"]["code"], code, "{bytes:.80}");
        assert_alive(&mut client);
    }
}

#[test]
fn headers_may_be_many_and_in_lower_case() {
    let project = Project::new(&[]);
    let mut client = Client::start(&project);
    let body = r#"{"jsonrpc":"2.0","id":99,"method":"shutdown"}"#;
    client.write(format!("x-one: 1\r\ncontent-length: {}\r\nContent-Type: text/json\r\n\r\n{body}", body.len()));
    assert_eq!(client.response(99).get("result"), Some(&Value::Null));
}

#[test]
fn a_lone_surrogate_keeps_its_column() {
    let project = Project::new(&[]);
    let mut client = Client::start(&project);
    let item = json!({"uri": client.uri("a.esc"), "languageId": "block", "version": 1, "text": "{HALF} esc a"});
    let message = json!({"jsonrpc": "2.0", "method": "textDocument/didOpen", "params": {"textDocument": item}});
    client.write(frame(&message.to_string().replace("HALF", "\\uD800")));
    assert_eq!(client.diagnostics("a.esc", &["undeclared-name"])["diagnostics"][0]["range"], range((0, 8), (0, 9)));
}

#[test]
fn each_hover_sees_exactly_the_edits_before_it() {
    let project = Project::new(&[]);
    let mut client = Client::start(&project);
    client.open("a.esc", PROGRAM);
    let hovers = (1..=200).map(|count| {
        client.edit("a.esc", count + 1, range((0, 0), (0, 0)), "\n");
        client.send("textDocument/hover", client.at("a.esc", count as u32, 21))
    });
    for (count, id) in (1..).zip(hovers.collect::<Vec<_>>()) {
        assert_eq!(client.response(id)["result"]["range"]["start"]["line"], count);
    }
}

#[test]
fn a_client_that_never_replies_blocks_nothing() {
    let project = Project::new(&[]);
    let mut client = Client::start_with(&project, json!({"capabilities": {"workspace": {"configuration": true}}}));
    for _ in 0..200 {
        client.notify("workspace/didChangeConfiguration", json!({"settings": null}));
    }
    assert_alive(&mut client);
    client.request("shutdown", Value::Null);
    assert_eq!(exit(&mut client), 0);
}

#[test]
#[cfg(debug_assertions)]
fn busy_requests_can_be_cancelled() {
    let project = Project::new(&[]);
    let mut client = Client::start(&project);
    assert_alive(&mut client);
    let busy: Vec<i64> =
        (0..150).map(|_| client.send("jumpscope/test/fault", json!(["endless", client.uri("alive.esc")]))).collect();
    for &id in busy.iter().rev() {
        client.notify("$/cancelRequest", json!({"id": id}));
        assert_eq!(client.response(id)["error"]["code"], -32800);
    }
    assert_alive(&mut client);
}

#[test]
#[cfg(debug_assertions)]
fn a_panic_gets_a_reply_and_spares_the_server() {
    let project = Project::new(&[]);
    let mut client = Client::start(&project);
    client.open("a.esc", PROGRAM);
    let before = client.hover("a.esc", 0, 21);
    for place in ["handler", "question"] {
        let id = client.send("jumpscope/test/fault", json!([place, client.uri("a.esc")]));
        assert_eq!(client.response(id)["error"], json!({"code": -32603, "message": "internal error: provoked"}));
    }
    client.request("jumpscope/test/fault", json!(["change", client.uri("a.esc")]));
    assert_eq!(client.incoming("window/showMessage")["params"]["message"], "Jumpscope: internal error: provoked");
    assert_eq!(client.hover("a.esc", 0, 21), before);
}
