//! Hovers and explanations: what is asked about, and how far each escape reaches.

use expect_test::{Expect, expect};
use jumpscope_analysis::fixture::Fixture;
use jumpscope_analysis::{CancellationToken, Cancelled, Detail, Escape, Explanation, Query};

fn render(fixture: &Fixture, explanation: Option<Explanation>) -> String {
    let Some(it) = explanation else { return "nothing\n".into() };
    let name = it.construct.name.map_or_else(String::new, |name| format!(" {name}"));
    let mut text = format!("{}{name}: {}\n", it.construct.kind, it.construct.verdict);
    let start = |escape: &Escape| {
        let via: String = escape.via.iter().map(|step| format!(" via {}", step.name)).collect();
        let implicit = if escape.implicit { " (implicit)" } else { "" };
        format!("{} {}{implicit} from {}{via}", escape.kind, escape.name, fixture.position(escape.origin))
    };
    for reach in &it.reaches {
        text += &start(&reach.escape);
        text.extend(reach.aborts.iter().map(|aborted| format!(", aborts {}", aborted.kind)));
        text += if reach.leaves { ", leaves" } else { "" };
        text.extend(reach.escape.lands.iter().map(|&span| format!(", lands {}", fixture.position(span))));
        text += "\n";
    }
    let omitted = it.leaving.shown_without(it.reaches.iter().map(|reach| &reach.escape));
    text.extend(omitted.iter().map(|it| format!("also {}\n", it.name)));
    text.extend(it.unknown.iter().map(|step| format!("unknown {}\n", step.name)));
    text.extend(it.receives.iter().map(|escape| format!("receives {}\n", start(escape))));
    text
}

fn check(name: &str, text: &str, expected: Expect) {
    let fixture = Fixture::new(name, text);
    expected.assert_eq(&render(&fixture, fixture.workspace.hover(fixture.file, fixture.offset)));
}

const SEARCH: &str = "state x = 0;
new esc found = x := 1 in
  new proc probe(v) = while v < 9 do if v = 3 then esc found fi od in
    new var y := 0 in probe(y) ni
  ni
ni";

fn check_block(word: &str, expected: Expect) {
    check("main.esc", &SEARCH.replacen(word, &format!("$0{word}"), 1), expected);
}

#[test]
fn block_escape_call_and_declarations() {
    check_block(
        "esc found fi",
        expect![[r#"
            escape found: potentially-aborted
            esc found from 3:52, aborts conditional, aborts loop, aborts proc-body, leaves, lands 2:9
        "#]],
    );
    check_block(
        "probe(y)",
        expect![[r#"
        call probe: potentially-aborted
        esc found from 3:52 via probe, aborts var-block, aborts proc-block, lands 2:9
    "#]],
    );
    check_block(
        "probe(v)",
        expect![[r#"
        proc-body probe: potentially-aborted
        esc found from 3:52, aborts conditional, aborts loop, leaves, lands 2:9
    "#]],
    );
    check_block(
        "while",
        expect![[r#"
            loop: potentially-aborted
            esc found from 3:52, aborts conditional, aborts proc-body, leaves, lands 2:9
        "#]],
    );
    check_block(
        "found",
        expect![[r#"
        esc-body found: abortion-free
        receives esc found from 3:52 via probe
    "#]],
    );
    check_block(
        "9",
        expect![[r#"
        nothing
    "#]],
    );
}

#[test]
fn a_line_is_explained_by_its_main_construct() {
    let fixture = Fixture::new("main.esc", SEARCH);
    let kind = |line| {
        fixture
            .workspace
            .explain_query(Query::Line(fixture.file, line), Detail::Shown)
            .map(|it| it.construct.kind.name())
    };
    assert_eq!(
        [0, 2, 3, 4, 5, 7].map(kind),
        [None, Some("esc-block"), Some("proc-body"), Some("var-block"), Some("proc-block"), None]
    );
}

#[test]
fn a_cancelled_query_leaves_the_answer_intact() {
    let fixture = Fixture::new("main.esc", &SEARCH.replace("probe(y)", "$0probe(y)"));
    let hover = || fixture.workspace.hover(fixture.file, fixture.offset);
    let token = CancellationToken::new();
    assert_eq!(token.run(|| (token.cancel(), hover())), Err(Cancelled));
    assert_eq!(CancellationToken::new().run(hover).unwrap().unwrap().reaches.len(), 1);
}

#[test]
fn a_removed_file_has_no_answers() {
    let mut fixture = Fixture::new("main.esc", "$0skip");
    assert!(fixture.workspace.hover(fixture.file, fixture.offset).is_some());
    fixture.workspace.remove_file("/project/main.esc".as_ref());
    assert_eq!(fixture.workspace.hover(fixture.file, fixture.offset), None);
}

const SHOP: &str = r#"
//- stock.py
class OutOfStock(Exception): ...

def reserve(counts: dict, item: str, log):
    if counts[item] == 0:
        raise OutOfStock(item)
    log.write(item)

//- cart.py
from stock import reserve, OutOfStock
import vendor

def add(items: list[str], counts: dict):
    for item in items:
        try:
            if not item:
                break
            vendor.check(item)
            reserve(counts, item, missing())
        except OutOfStock:
            print("sorry")
            raise
    return items

def main():
    try:
        add([], {})
    except Exception:
        pass

//- /lib/vendor.py
class Refused(Exception): ...

def check(item):
    if item:
        raise Refused
"#;

fn check_python(word: &str, expected: Expect) {
    check("main.py", &SHOP.replacen(word, &format!("$0{word}"), 1), expected);
}

#[test]
fn python_own_escapes_come_first_and_land_in_other_files() {
    check_python(
        "add(",
        expect![[r#"
        function add: potentially-aborted
        raise stock.OutOfStock from stock.py:5:9 via reserve, leaves, lands 19:5
        raise vendor.Refused from /lib/vendor.py:5:9 via vendor.check, aborts try, aborts loop, leaves, lands 19:5
        raise KeyError (implicit) from stock.py:4:8 via reserve, aborts try, aborts loop, leaves, lands 19:5
        unknown reserve
        unknown missing
    "#]],
    );
    check_python(
        "raise Out",
        expect![[r#"
        raise: potentially-aborted
        raise stock.OutOfStock from 5:9, aborts conditional, leaves, lands cart.py:11:9, lands cart.py:19:5
    "#]],
    );
    check_python(
        "reserve(counts: ",
        expect![[r#"
        function reserve: potentially-aborted
        raise stock.OutOfStock from 5:9, aborts conditional, leaves, lands cart.py:11:9, lands cart.py:19:5
        raise KeyError (implicit) from 4:8, aborts conditional, leaves, lands cart.py:19:5
        parameter log from 6:9, leaves, lands cart.py:11:9, lands cart.py:19:5
    "#]],
    );
}

#[test]
fn python_jumps_and_handlers() {
    check_python(
        "break",
        expect![[r#"
        break: potentially-aborted
        break break from 8:17, aborts conditional, aborts try, lands 5:5
    "#]],
    );
    check_python(
        "return",
        expect![[r#"
        return: potentially-aborted
        return return from 14:5
    "#]],
    );
    check_python(
        "except Out",
        expect![[r#"
            handler OutOfStock: potentially-aborted
            raise stock.OutOfStock from stock.py:5:9 via reserve, aborts try, aborts loop, leaves, lands 19:5
            unknown reserve
            unknown missing
            receives raise stock.OutOfStock from stock.py:5:9 via reserve
            receives unknown reserve from 10:13
            receives unknown missing from 10:35
        "#]],
    );
    check_python(
        "raise\n",
        expect![[r#"
        raise: potentially-aborted
        raise stock.OutOfStock from stock.py:5:9 via reserve, aborts handler, aborts try, aborts loop, leaves, lands 19:5
        unknown reserve
        unknown missing
    "#]],
    );
    check_python(
        "items\n",
        expect![[r#"
        nothing
    "#]],
    );
}

#[test]
fn a_hover_keeps_to_a_glance() {
    let raises: String = ('A'..='H').map(|it| format!("    if n == '{it}': raise {it}\n")).collect();
    let classes: String = ('A'..='H').map(|it| format!("class {it}(Exception): ...\n")).collect();
    check(
        "main.py",
        &format!("def $0f(n):\n{raises}{classes}"),
        expect![[r#"
        function f: potentially-aborted
        raise main.A from 2:18, aborts conditional, leaves
        raise main.B from 3:18, aborts conditional, leaves
        raise main.C from 4:18, aborts conditional, leaves
        raise main.D from 5:18, aborts conditional, leaves
        raise main.E from 6:18, aborts conditional, leaves
        also main.F
        also main.G
        also main.H
    "#]],
    );
}

#[test]
fn a_hover_in_a_large_project_is_partial_until_it_is_indexed() {
    let callers: String =
        (0..20).map(|n| format!("//- m{n}.py\nimport main\ntry: main.f()\nexcept ValueError: pass\n")).collect();
    let fixture = Fixture::new("main.py", &format!("def f(): $0raise ValueError\n{callers}"));
    let hover = || {
        fixture.workspace.hover(fixture.file, fixture.offset).map(|it| (it.partial, it.reaches[0].escape.lands.len()))
    };
    assert_eq!(hover(), Some((true, 0)));
    fixture.workspace.index(&|_, _| {});
    assert_eq!(hover(), Some((false, 3)));
}
