//! The features that only block and lambda have, in their LSP form, and their silence on Python.

use expect_test::expect;
use serde_json::{Value, json};

use crate::client::Client;
use crate::project::Project;

const BLOCK: &str = "state x = 0;\n{😀} new esc out = x:=1 in\n  esc out\nni\n";
const LAMBDA: &str = "exception Stop\nfun f x =\n  let fun g y = raise Stop in g x end\n";
const PROVIDERS: [&str; 5] = ["documentSymbol", "foldingRange", "documentFormatting", "rename", "semanticTokens"];

fn project() -> Project {
    Project::new(&[("a.esc", BLOCK), ("b.lam", LAMBDA), ("c.py", "def f(x):\n    return  f(x)\n")])
}

/// Parameters that suit each of the requests.
fn params(client: &Client, name: &str, line: u32, character: u32, new_name: &str) -> Value {
    let mut params = client.at(name, line, character);
    params["context"] = json!({"includeDeclaration": true, "triggerKind": 1});
    params["options"] = json!({"tabSize": 8, "insertSpaces": true});
    params["newName"] = new_name.into();
    params
}

fn transcript(client: &mut Client, params: &Value, methods: &str) -> String {
    let mut line = |method| format!("{method}: {}\n", client.brief(&format!("textDocument/{method}"), params.clone()));
    methods.split(' ').map(&mut line).collect()
}

const ALL: &str = "definition references documentHighlight prepareRename rename documentSymbol foldingRange \
    semanticTokens/full formatting";

#[test]
fn block_has_every_feature() {
    let project = project();
    let mut client = Client::start(&project);
    client.open("a.esc", BLOCK);
    let at_variable = params(&client, "a.esc", 1, 19, "y");
    expect![[r#"
        definition: [{range:0:6-0:7,uri:/a.esc}]
        references: [{range:0:6-0:7,uri:/a.esc},
        {range:1:19-1:20,uri:/a.esc}]
        documentHighlight: [{kind:1,range:0:6-0:7},
        {kind:1,range:1:19-1:20}]
        prepareRename: 1:19-1:20
        rename: {changes:{/a.esc:[{newText:y,range:0:6-0:7},
        {newText:y,range:1:19-1:20}]}}
        documentSymbol: [{kind:13,location:{range:0:6-0:11,uri:/a.esc},name:x},
        {kind:24,location:{range:1:9-1:23,uri:/a.esc},name:out}]
        foldingRange: [{endLine:2,startLine:1}]
        semanticTokens/full: {data:[0,0,5,0,0,0,6,1,8,1,0,2,1,4,0,0,2,1,2,0,1,0,4,1,0,0,5,3,0,0,0,4,3,0,0,0,4,3,11,1,0,4,1,4,0,0,2,1,8,0,0,1,2,4,0,0,2,1,2,0,0,2,2,0,0,1,2,3,0,0,0,4,3,11,0,1,0,2,0,0]}
        formatting: [{newText: ,range:1:20-1:20},
        {newText: ,range:1:22-1:22}]
    "#]].assert_eq(&transcript(&mut client, &at_variable, ALL));
    let at_escape = params(&client, "a.esc", 2, 7, "y");
    expect![[r#"
        completion: [{kind:23,label:out,sortText:000000,textEdit:{newText:out,range:2:6-2:9}}]
    "#]]
    .assert_eq(&transcript(&mut client, &at_escape, "completion"));
}

#[test]
fn lambda_has_every_feature() {
    let project = project();
    let capabilities = json!({"textDocument": {"documentSymbol": {"hierarchicalDocumentSymbolSupport": true}}});
    let mut client = Client::start_with(&project, json!({"capabilities": capabilities}));
    client.open("b.lam", &LAMBDA.replace("g x", "g(x)"));
    let at_exception = params(&client, "b.lam", 2, 23, "Halt");
    expect![[r#"
        definition: [{range:0:10-0:14,uri:/b.lam}]
        references: [{range:0:10-0:14,uri:/b.lam},
        {range:2:22-2:26,uri:/b.lam}]
        documentHighlight: [{kind:1,range:0:10-0:14},
        {kind:1,range:2:22-2:26}]
        prepareRename: 2:22-2:26
        rename: {changes:{/b.lam:[{newText:Halt,range:0:10-0:14},
        {newText:Halt,range:2:22-2:26}]}}
        documentSymbol: [{detail:exn,kind:24,name:Stop,range:0:0-0:14,selectionRange:0:10-0:14},
        {children:[{detail:'a -> 'b,kind:12,name:g,range:2:6-2:26,selectionRange:2:10-2:11}],detail:'a -> 'b,kind:12,name:f,range:1:0-2:38,selectionRange:1:4-1:5}]
        foldingRange: [{endLine:2,startLine:1}]
        semanticTokens/full: {data:[0,0,9,0,0,0,10,4,11,1,1,0,3,0,0,0,4,1,10,1,0,2,1,9,1,0,2,1,4,0,1,2,3,0,0,0,4,3,0,0,0,4,1,10,1,0,2,1,9,1,0,2,1,4,0,0,2,5,0,0,0,6,4,11,0,0,5,2,0,0,0,3,1,10,0,0,2,1,9,0,0,3,3,0,0]}
        formatting: [{newText: ,range:2:31-2:31}]
    "#]].assert_eq(&transcript(&mut client, &at_exception, ALL));
    assert!(client.brief("textDocument/completion", at_exception).contains("label:Stop,"));
}

#[test]
fn symbols_are_found_in_closed_files() {
    let project = project();
    let mut client = Client::start(&project);
    expect![[r#"
        [{kind:24,location:{range:1:13-1:16,uri:/a.esc},name:out},
        {kind:24,location:{range:0:10-0:14,uri:/b.lam},name:Stop}]"#]]
    .assert_eq(&client.brief("workspace/symbol", json!({"query": "t"})));
}

#[test]
fn python_gets_no_answer() {
    let project = project();
    let mut client = Client::start(&project);
    for (line, character) in [(0, 6), (1, 14)] {
        let params = params(&client, "c.py", line, character, "y");
        for method in ALL.split(' ').chain(["completion"]) {
            assert_eq!(client.request(&format!("textDocument/{method}"), params.clone()), Value::Null, "{method}");
        }
    }
}

#[test]
fn a_client_that_can_is_offered_them_for_the_two_languages_alone() {
    let project = project();
    let offered = |client: &Client| PROVIDERS.map(|name| !client.offer[format!("{name}Provider")].is_null());
    assert_eq!(offered(&Client::start(&project)), [true; 5]);

    let features = ["documentSymbol", "foldingRange", "formatting", "rename", "semanticTokens"];
    let able = json!({
        "dynamicRegistration": true, "prepareSupport": true,
        "requests": {}, "tokenTypes": [], "tokenModifiers": [], "formats": [],
    });
    let capabilities: Value = features.iter().map(|&feature| (feature, able.clone())).collect();
    let mut client = Client::start_with(&project, json!({"capabilities": {"textDocument": capabilities}}));
    assert_eq!(offered(&client), [false; 5]);
    let registrations = client.incoming("client/registerCapability")["params"]["registrations"].take();
    for (index, feature) in features.iter().enumerate() {
        assert_eq!(registrations[index]["method"], format!("textDocument/{feature}"));
        let selector = registrations[index]["registerOptions"]["documentSelector"].to_string();
        assert!(selector.contains("block") && selector.contains("lambda") && !selector.contains("py"), "{selector}");
    }
    assert_eq!(registrations[3]["registerOptions"]["prepareProvider"], true);
    assert_eq!(registrations[4]["registerOptions"]["legend"]["tokenTypes"][0], "keyword");
}

#[test]
fn a_refusal_says_why() {
    let project = project();
    let mut client = Client::start(&project);
    client.open("deep.esc", &format!("state x = 0; x := {}", "(".repeat(200_000)));
    client.open("broken.esc", "if  true");
    let mut outcome = |method, name| {
        let id = client.send(&format!("textDocument/{method}"), params(&client, name, 0, 6, "out"));
        let response = client.response(id);
        format!("{}\n", response.get("error").unwrap_or(&response["result"]))
    };
    let requests =
        [("rename", "a.esc"), ("prepareRename", "deep.esc"), ("formatting", "deep.esc"), ("formatting", "broken.esc")];
    expect![[r#"
        {"code":-32803,"message":"`x` cannot become `out`: `out` on line 2 would then mean the one declared on line 2."}
        {"code":-32803,"message":"Fix line 1 before renaming: nested more than 5000 levels deep, counting each operator of a chain."}
        {"code":-32803,"message":"limit-exceeded: nested more than 5000 levels deep, counting each operator of a chain"}
        null
    "#]].assert_eq(&requests.map(|(method, name)| outcome(method, name)).concat());
}

#[test]
fn a_blank_opens_only_a_short_list() {
    let project = project();
    let mut client = Client::start(&project);
    let mut after_blank = |line, character| {
        let mut params = client.at("a.esc", line, character);
        params["context"] = json!({"triggerKind": 2, "triggerCharacter": " "});
        client.request("textDocument/completion", params)
    };
    assert_eq!(after_blank(2, 6)[0]["label"], "out");
    assert_eq!(after_blank(2, 2), Value::Null);
}

#[test]
fn of_very_many_highlights_those_around_the_cursor_are_sent() {
    let text = format!("state x = 0;\n{}skip\n", "x := 1;\n".repeat(5_000));
    let project = Project::new(&[("a.esc", &text)]);
    let mut client = Client::start(&project);
    client.open("a.esc", &text);
    for (cursor, first, last) in [(1, 0, 1_999), (3_000, 2_000, 3_999), (5_000, 3_001, 5_000)] {
        let found = client.request("textDocument/documentHighlight", client.at("a.esc", cursor, 0));
        let lines: Vec<_> = found.as_array().unwrap().iter().map(|it| it["range"]["start"]["line"].clone()).collect();
        assert_eq!(lines, (first..=last).map(Value::from).collect::<Vec<_>>());
    }
}
