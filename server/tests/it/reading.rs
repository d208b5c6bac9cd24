//! What leads in each view of Python: shown classes, families, public names, decorators and broad handlers.

use expect_test::expect;
use serde_json::{Value, json};

use crate::client::{Client, range};
use crate::project::Project;

const WEB: &str = "\
from web._errors import Refused, Slow, TooManyRedirects, WebError

def get(url: str):
    if not isinstance(url, (str, bytes)):
        raise TypeError(url)
    assert url
    if url == 'a':
        raise Refused(url)
    if url == 'b':
        raise Slow(url)
    if url == 'c':
        raise TooManyRedirects(url)
";

const ERRORS: &str = "\
class WebError(OSError): ...
class Refused(WebError): ...
class Slow(WebError): ...
class TooManyRedirects(WebError): ...
";

const APP: &str = "\
import web, missing

class Closed(Exception): ...

def fetch(url: str):
    web.get(url)

def careless(url: str):
    try:
        fetch(url)
    except Exception:
        pass

def guarded(function):
    def wrapper(url: str):
        try:
            function(url)
        except web.WebError:
            raise Closed from None
    return wrapper

@guarded
def load(url: str):
    web.get(url)

def sure(n: int):
    assert n

def safe():
    sure(1)
    missing.call()

def nothing(): pass
";

fn project() -> Project {
    let project = Project::new(&[("app.py", APP)]);
    project.write("../python/lib/python3.12/site-packages/web/__init__.py", WEB);
    project.write("../python/lib/python3.12/site-packages/web/_errors.py", ERRORS);
    project
}

fn label(hint: &Value) -> String {
    hint["label"].as_array().unwrap().iter().map(|part| part["value"].as_str().unwrap()).collect()
}

#[test]
fn hovers() {
    let project = project();
    let mut client = Client::start(&project);
    let places = [(5, 8), (10, 4), (22, 4), (25, 4), (26, 4), (32, 4)];
    let hovers = places.map(|(line, column)| client.hover("app.py", line, column));
    expect![[r#"
        call web.get: potentially aborted (can raise)
        - raise web.WebError as Refused, Slow, TooManyRedirects; lands at line 11
        - incidental: TypeError, AssertionError

        handler Exception: abortion-free (cannot raise)
        Swallows:
        - raise web.WebError as Refused, Slow, TooManyRedirects
        - incidental: TypeError, AssertionError

        function load: potentially aborted (can raise)
        Through its decorators, callers get Closed.
        Its body lets out:
        - raise web.WebError as Refused, Slow, TooManyRedirects; lands at line 18
        - incidental: TypeError, AssertionError

        function sure: potentially aborted (only incidentally)
        - incidental: AssertionError

        assert: potentially aborted (can raise)
        - raise AssertionError (implicit) at line 27; no handler found

        function nothing: abortion-free (cannot raise)"#]]
    .assert_eq(&hovers.join("\n\n"));
}

#[test]
fn explain_folds_the_incidental_until_asked() {
    let project = project();
    expect![[r#"
        app.py:5:5: function fetch: potentially aborted (can raise)
        - raise web.WebError as
            web.Refused at web/__init__.py:8 via web.get
            web.Slow at web/__init__.py:10 via web.get
            web.TooManyRedirects at web/__init__.py:12 via web.get
            lands at app.py:11:5
        - incidental: TypeError, AssertionError (see --all)
    "#]]
    .assert_eq(&project.run("explain app.fetch").stdout);
    assert!(project.run("explain app.fetch --all").stdout.contains("Incidental:\n- raise TypeError"));
}

#[test]
fn hints_and_lenses() {
    let project = project();
    let mut client = Client::start(&project);
    let mut params = client.document("app.py");
    let lenses = client.request("textDocument/codeLens", params.clone());
    params["range"] = range((0, 0), (99, 0));
    let hints = client.request("textDocument/inlayHint", params);
    let hints = hints.as_array().unwrap().iter().map(|it| format!("hint {}: {}\n", it["position"]["line"], label(it)));
    let lenses = lenses.as_array().unwrap().iter();
    let lenses = lenses.map(|it| format!("lens {}: {}\n", it["range"]["start"]["line"], it["command"]["title"]));
    expect![[r#"
        hint 5: raises WebError
        hint 9: raises WebError
        hint 16: raises WebError ?
        hint 23: raises WebError
        hint 30: ?
        lens 4: "raises Refused, Slow, TooManyRedirects"
        lens 14: "raises Closed"
        lens 22: "raises Closed"
    "#]]
    .assert_eq(&hints.chain(lenses).collect::<String>());
}

#[test]
fn a_client_that_can_asks_for_the_origins_of_a_hint() {
    let project = project();
    let capabilities = json!({"textDocument": {"inlayHint": {"resolveSupport": {"properties": ["label.location"]}}}});
    let mut client = Client::start_with(&project, json!({"capabilities": capabilities}));
    let mut params = client.document("app.py");
    params["range"] = range((5, 0), (6, 0));
    let hint = client.request("textDocument/inlayHint", params)[0].take();
    assert_eq!(hint["label"][1]["location"], Value::Null);
    assert_eq!(client.request("inlayHint/resolve", hint)["label"][1]["location"]["range"]["start"]["line"], 7);
}

#[test]
fn brief_json_has_each_class_of_the_full_one_once() {
    let project = project();
    let entries = |flag: &str| {
        let mut answer = project.run(&format!("classify --kind function --format json{flag}")).json();
        let constructs = answer["files"][0]["constructs"].take();
        let of_function = |function: &Value| {
            let escapes = function["escapes"].as_array().unwrap().iter();
            assert!(flag.is_empty() || escapes.clone().all(|it| it["via"] == json!([]) && it["lands"] == json!([])));
            let mut names: Vec<String> = escapes.map(|it| format!("{} {}", it["name"], it["incidental"])).collect();
            names.sort();
            names
        };
        constructs.as_array().unwrap().iter().map(of_function).collect::<Vec<_>>()
    };
    let mut full = entries("");
    full.iter_mut().for_each(Vec::dedup);
    assert!(full[0].contains(&"\"web._errors.Slow\" null".to_owned()), "{full:?}");
    assert_eq!(entries(" --brief"), full);
}

#[test]
fn only_messages_for_people_cut_a_list() {
    let classes: String = (0..9).map(|n| format!("class E{n}(Exception): ...\n")).collect();
    let raises: String = (0..9).map(|n| format!("    if n == {n}: raise E{n}\n")).collect();
    let project = Project::new(&[("a.py", &format!("{classes}def f(n: int):\n{raises}"))]);
    let check = |format| project.run(&format!("check --severity potentially-aborted=warning --format {format}")).stdout;
    assert!(check("concise").contains("`a.E4` and 4 more"));
    assert!(["json", "sarif", "github"].into_iter().all(|format| check(format).contains("`a.E7` and `a.E8`")));
}

#[test]
fn a_modelled_name_is_explained_by_its_model() {
    let project = project();
    for (name, class) in [("os.remove", "OSError"), ("int", "ValueError")] {
        let text = project.run(&format!("explain {name}")).stdout;
        assert!(text.contains(&format!("- raise {class}")), "{text}");
    }
}

#[test]
fn the_hints_of_a_line_share_its_width() {
    let program = "class FirstError(Exception): ...
class SecondError(Exception): ...
def f(n: int) -> int:
    if n > 1: raise FirstError
    if n < 0: raise SecondError
    return n
def g(n: int): return f(n) + f(n) + f(n)
";
    let project = Project::new(&[("a.py", program)]);
    let mut client = Client::start(&project);
    let mut params = client.document("a.py");
    params["range"] = range((6, 0), (7, 0));
    let hints = client.request("textDocument/inlayHint", params);
    let labels: Vec<String> = hints.as_array().unwrap().iter().map(label).collect();
    assert_eq!(labels, ["raises FirstError +1", "raises +2", "raises +2"]);
}
