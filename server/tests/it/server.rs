//! Documents, positions, diagnostics, settings and the hover.

use expect_test::expect;
use serde_json::{Value, json};

use crate::client::{Client, range};
use crate::project::{Project, without_notes};

const LOOP: &str = "\
state x = 0;
new esc done = skip in
  while true do
    if x > 9 then esc done fi;
    x := x + 1
  od
ni
";

#[test]
fn the_hover_is_plain_text_for_a_client_without_capabilities() {
    let project = Project::new(&[]);
    let mut client = Client::start(&project);
    client.open("a.esc", LOOP);
    expect![[r#"
        loop: potentially aborted, never completes
        - esc done at line 4; aborts conditional; lands at line 2"#]]
    .assert_eq(&without_notes(&client.hover("a.esc", 2, 3)));
    assert_eq!(client.hover("a.esc", 99, 99), "no hover");
    assert_eq!(client.hover("unknown.esc", 0, 0), "no hover");
}

#[test]
fn the_hover_links_to_origin_and_landing() {
    let project = Project::new(&[]);
    let capabilities = json!({"textDocument": {"hover": {"contentFormat": ["markdown", "plaintext"]}}});
    let mut client = Client::start_with(&project, json!({"capabilities": capabilities}));
    client.open("a (1).esc", LOOP);
    expect![[r#"
        escape `done`: **potentially aborted**

        - `esc done` at [line 4](/a%20%281%29.esc#L4,19); aborts [conditional](/a%20%281%29.esc#L4,5), [loop](/a%20%281%29.esc#L3,3); lands at [line 2](/a%20%281%29.esc#L2,9)"#]].assert_eq(&without_notes(&client.hover("a (1).esc", 3, 19)));
}

#[test]
fn columns_follow_the_negotiated_encoding() {
    let project = Project::new(&[]);
    for (offered, chosen, column) in
        [(json!(null), "utf-16", 10), (json!(["x", "utf-8"]), "utf-8", 13), (json!(["utf-32"]), "utf-32", 9)]
    {
        let mut client =
            Client::start_with(&project, json!({"capabilities": {"general": {"positionEncodings": offered}}}));
        assert_eq!(client.offer["positionEncoding"], chosen);
        // Neither a form feed nor U+2028 ends a line in LSP.
        client.open("a.esc", "{\u{C}\u{2028}}\r\n\r{é😀} esc a");
        let name = range((2, column), (2, column + 1));
        assert_eq!(client.diagnostics("a.esc", &["undeclared-name"])["diagnostics"][0]["range"], name);
        client.edit("a.esc", 2, name, "long");
        let published = client.diagnostics("a.esc", &["undeclared-name"]);
        assert_eq!(published["diagnostics"][0]["range"], range((2, column), (2, column + 4)));
        assert_eq!(published["version"], 2);
    }
}

#[test]
fn edits_beyond_the_text_are_clamped() {
    let project = Project::new(&[]);
    let mut client = Client::start(&project);
    client.open("a.esc", "skip\r\n");
    client.edit("a.esc", 2, range((0, 99), (0, 999)), ";");
    client.edit("a.esc", 3, range((u32::MAX >> 1, 0), (7, 7)), "esc a");
    assert_eq!(client.diagnostics("a.esc", &["undeclared-name"])["diagnostics"][0]["range"], range((1, 4), (1, 5)));
}

#[test]
fn an_untitled_buffer_goes_by_its_language_id() {
    let project = Project::new(&[]);
    let mut client = Client::start_with(&project, json!({"rootUri": null}));
    client.open_as("untitled:Untitled-1", "block", "esc a");
    client.diagnostics("untitled:Untitled-1", &["undeclared-name"]);
    client.close("untitled:Untitled-1");
    client.diagnostics("untitled:Untitled-1", &[]);
}

#[test]
fn an_unsaved_buffer_hides_its_file_until_it_is_closed() {
    let project = Project::new(&[("a.esc", "esc a")]);
    let mut client = Client::start(&project);
    assert_eq!(client.diagnostics("a.esc", &["undeclared-name"])["version"], Value::Null);
    client.open("a.esc", "skip");
    assert_eq!(client.diagnostics("a.esc", &[])["version"], 1);
    client.close("a.esc");
    client.diagnostics("a.esc", &["undeclared-name"]);
}

#[test]
fn the_editor_overrides_the_settings_file() {
    let project = Project::new(&[("jumpscope.toml", "severity.unused-escape = 'error'")]);
    let unused = "new esc a = skip in skip ni";
    let severity =
        |client: &mut Client| client.diagnostics("a.esc", &["unused-escape"])["diagnostics"][0]["severity"].take();
    let mut client = Client::start_with(&project, json!({"capabilities": {"workspace": {"configuration": true}}}));
    client.open("a.esc", unused);
    assert_eq!(severity(&mut client), 1);
    let request = client.incoming("workspace/configuration");
    client.reply(&request, json!([{"severity": {"unused-escape": "warning"}, "python": "", "path": "jumpscope"}]));
    assert_eq!(severity(&mut client), 2);
    client.notify(
        "workspace/didChangeConfiguration",
        json!({"settings": {"jumpscope": {"severity": {"unused-escape": "off"}}}}),
    );
    client.diagnostics("a.esc", &[]);

    let options = json!({"severity": {"unused-escape": "warning"}, "inlay-hints": false});
    let mut client = Client::start_with(&project, json!({"initializationOptions": options}));
    client.open("a.esc", unused);
    assert_eq!(severity(&mut client), 2);
    expect!["Jumpscope: in the editor's settings: unknown setting `inlay-hints`; did you mean `inlayHints`?"]
        .assert_eq(client.incoming("window/showMessage")["params"]["message"].as_str().unwrap());
}

#[test]
fn a_byte_order_mark_that_the_client_passes_on_is_no_error() {
    let project = Project::new(&[]);
    let mut client = Client::start(&project);
    for (name, text, code, column) in [("a.esc", "esc a", "undeclared-name", 5), ("a.py", "break", "illegal-escape", 1)]
    {
        client.open(name, &format!("\u{FEFF}{text}"));
        assert_eq!(client.diagnostics(name, &[code])["diagnostics"][0]["range"]["start"]["character"], column);
    }
}

#[test]
fn a_crowded_python_hover_stays_a_glance() {
    let classes: String = (0..5).map(|n| format!("class E{n}(Exception): pass\n")).collect();
    let raises: String = (0..5).map(|n| format!("    if n == {n}: raise E{n}\n")).collect();
    let program = format!(
        "def run(n: int, then):
    for _ in range(n):
        for _ in range(n):
            try: check(n); then(); lost(); lost()
            except Exception:
                if n: raise
{classes}def check(n: int):
    if n < 0: raise ValueError
{raises}"
    );
    let project = Project::new(&[("a.py", &program)]);
    let mut client = Client::start(&project);
    expect![[r#"
        function run: potentially aborted (can raise)
        - raise a.E0 at line 14 via check; no handler found
        - raise a.E1 at line 15 via check; no handler found
        - raise a.E2 at line 16 via check; no handler found
        - raise a.E3 at line 17 via check; no handler found
        - raise a.E4 at line 18 via check; no handler found
        - also ValueError
        - whatever then lets out; unknown: lost"#]]
    .assert_eq(&client.hover("a.py", 0, 0));
    expect![[r#"
        handler Exception: potentially aborted (can raise)
        - raise a.E0 at line 14 via check; aborts try, for ×2; no handler found
        - raise a.E1 at line 15 via check; aborts try, for ×2; no handler found
        - raise a.E2 at line 16 via check; aborts try, for ×2; no handler found
        - also E3, E4, ValueError
        - whatever then lets out; unknown: lost
        Receives:
        - E0, E1, E2, E3, E4, ValueError"#]]
    .assert_eq(&client.hover("a.py", 4, 12));
    expect!["class E0: abortion-free (the definition, not the constructor)"].assert_eq(&client.hover("a.py", 6, 0));
}
