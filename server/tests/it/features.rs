//! Each editor feature, end to end. What they find is tested in the analysis crate; this is about their LSP form.

use expect_test::expect;
use serde_json::{Value, json};

use crate::client::{Client, range};
use crate::project::Project;

const STOCK: &str = "\
class SoldOut(Exception): pass

def take(count):
    if count >> 1:
        raise SoldOut()
    return count - 1
";

const APP: &str = "\
from stock import SoldOut, take

def buy():
    try:
        take(0)
    except SoldOut:
        pass

def rush():
    take(1)
";

fn shop() -> Project {
    Project::new(&[("stock.py", STOCK), ("app.py", APP)])
}

fn with(mut params: Value, key: &str, value: Value) -> Value {
    params[key] = value;
    params
}

#[test]
fn from_a_raise_to_a_handler_in_another_file_and_back() {
    let project = shop();
    let mut client = Client::start(&project);
    expect!["[{range:5:4-5:10,uri:/app.py}]"]
        .assert_eq(&client.brief("textDocument/definition", client.at("stock.py", 4, 9)));
    let at_handler = with(client.at("app.py", 5, 5), "context", json!({"includeDeclaration": false}));
    expect!["[{range:4:8-4:13,uri:/stock.py}]"].assert_eq(&client.brief("textDocument/references", at_handler));
    expect![[r#"
        [{kind:2,range:4:8-4:12},
        {kind:3,range:5:4-5:10}]"#]]
    .assert_eq(&client.brief("textDocument/documentHighlight", client.at("app.py", 5, 5)));
    expect![[r#"
        call take: potentially aborted (can raise)
        - raise stock.SoldOut at stock.py:5; lands at line 6"#]]
    .assert_eq(&client.hover("app.py", 4, 9));

    let mut client =
        Client::start_with(&project, json!({"capabilities": {"textDocument": {"definition": {"linkSupport": true}}}}));
    expect!["[{originSelectionRange:4:8-4:13,targetRange:5:4-5:10,targetSelectionRange:5:4-5:10,targetUri:/app.py}]"]
        .assert_eq(&client.brief("textDocument/definition", client.at("stock.py", 4, 9)));
}

#[test]
fn pythons_names_are_left_to_the_type_checker() {
    let project = shop();
    let mut client = Client::start(&project);
    for method in ["definition", "documentHighlight", "completion"] {
        assert_eq!(
            client.request(&format!("textDocument/{method}"), client.at("app.py", 4, 9)),
            Value::Null,
            "{method}"
        );
    }
}

#[test]
fn the_call_hierarchy_says_what_travels() {
    let project = shop();
    let mut client = Client::start(&project);
    let take = client.request("textDocument/prepareCallHierarchy", client.at("app.py", 4, 9))[0].take();
    expect![[r#"
        [{from:{detail:lets out SoldOut,kind:12,name:buy,range:2:0-6:12,selectionRange:2:4-2:7,uri:/app.py},fromRanges:[4:8-4:12]},
        {from:{detail:lets out SoldOut,kind:12,name:rush,range:8:0-9:11,selectionRange:8:4-8:8,uri:/app.py},fromRanges:[9:4-9:8]}]"#]].assert_eq(&client.brief("callHierarchy/incomingCalls", json!({"item": take})));
    let rush = client.request("textDocument/prepareCallHierarchy", client.at("app.py", 8, 5))[0].take();
    expect!["[{fromRanges:[9:4-9:8],to:{detail:lets out SoldOut,kind:12,name:take,range:2:0-5:20,selectionRange:2:4-2:8,uri:/stock.py}}]"].assert_eq(&client.brief("callHierarchy/outgoingCalls", json!({"item": rush})));
}

#[test]
fn hints_and_lenses_can_be_switched_off() {
    let project = shop();
    let mut client = Client::start_with(&project, json!({"initializationOptions": {"commands": true}}));
    let lines = with(client.document("app.py"), "range", range((8, 0), (99, 0)));
    expect![[r#"
        [{label:[{value:raises },
        {location:{range:4:8-4:13,uri:/stock.py},value:SoldOut}],paddingLeft:true,position:{character:11,line:9}}]"#]]
    .assert_eq(&client.brief("textDocument/inlayHint", lines.clone()));
    expect!["[{command:{arguments:[/app.py,{character:4,line:8}],command:jumpscope.showEscapeMap,title:raises SoldOut},range:8:4-8:8}]"].assert_eq(&client.brief("textDocument/codeLens", client.document("app.py")));
    client.notify(
        "workspace/didChangeConfiguration",
        json!({"settings": {"jumpscope": {"inlayHints": false, "codeLens": false}}}),
    );
    assert_eq!(client.request("textDocument/inlayHint", lines), json!([]));
    assert_eq!(client.request("textDocument/codeLens", client.document("app.py")), json!([]));

    let mut client = Client::start(&project);
    assert_eq!(client.request("textDocument/codeLens", client.document("app.py"))[0]["command"]["command"], "");
}

#[test]
fn a_quick_fix_removes_its_diagnostic() {
    let project = shop();
    let mut client = Client::start_with(
        &project,
        json!({"capabilities": {"workspace": {"workspaceEdit": {"documentChanges": true}}}}),
    );
    client.open(
        "app.py",
        &APP.replace("except SoldOut", "except SoldOut or KeyError").replace("\ndef buy", "\n# 😀\ndef buy"),
    );
    client.diagnostics("app.py", &["invalid-handler"]);
    let place = range((6, 12), (6, 12));
    let mut ask = |only: &str| {
        let params = with(
            with(client.document("app.py"), "range", place.clone()),
            "context",
            json!({"diagnostics": [], "only": [only]}),
        );
        client.request("textDocument/codeAction", params)
    };
    assert_eq!(ask("source.organizeImports"), Value::Null);
    let fix = ask("quickfix")[0].take();
    let change = &fix["edit"]["documentChanges"][0];
    assert_eq!(
        (&fix["diagnostics"][0]["code"], &change["textDocument"]["version"]),
        (&json!("invalid-handler"), &json!(1))
    );
    for (version, edit) in (2..).zip(change["edits"].as_array().unwrap().iter().rev()) {
        client.edit("app.py", version, edit["range"].clone(), edit["newText"].as_str().unwrap());
    }
    client.diagnostics("app.py", &[]);
}

#[test]
fn completion_offers_what_the_body_raises_with_its_import() {
    let project = shop();
    let mut client = Client::start(&project);
    client.open("app.py", "from stock import take\ntry:\n    take(0)\nexcept ");
    expect!["[{additionalTextEdits:[{newText:, SoldOut,range:0:22-0:22}],detail:stock.SoldOut, raised at stock.py:5,kind:7,label:SoldOut,sortText:!0000,textEdit:{newText:SoldOut,range:3:7-3:7}}]"].assert_eq(&client.brief("textDocument/completion", client.at("app.py", 3, 7)));
}

#[test]
fn reach_and_the_escape_map() {
    let project = shop();
    let mut client = Client::start(&project);
    expect!["{escapes:[{aborted:[2:0-5:20],lands:[{range:5:4-5:10,uri:/app.py}],name:SoldOut,origin:{range:4:8-4:13,uri:/stock.py}}]}"].assert_eq(&client.brief("jumpscope/reach", client.at("stock.py", 4, 9)));
    expect!["{escapes:[{aborted:[4:8-4:15],lands:[{range:5:4-5:10,uri:/app.py}],name:SoldOut,origin:{range:4:8-4:13,uri:/stock.py}}]}"].assert_eq(&client.brief("jumpscope/reach", client.at("app.py", 4, 9)));
    assert_eq!(client.request("jumpscope/reach", client.at("stock.py", 1, 0)), Value::Null);

    let map = client.request("jumpscope/escapeMap", client.at("app.py", 4, 9));
    let svg = map["svg"].as_str().unwrap();
    assert_eq!(svg, project.run("explain app.py:5:10 --format svg").stdout);
    let targets = map["targets"].as_array().unwrap();
    assert_eq!(svg.matches("data-target=").count(), targets.len());
    let place = |target: &Value| {
        format!("{}:{}", client.shorten(target["uri"].as_str().unwrap()), target["range"]["start"]["line"])
    };
    assert_eq!(targets.iter().map(place).collect::<Vec<_>>(), ["/stock.py:4", "/app.py:4", "/app.py:5"]);
}
