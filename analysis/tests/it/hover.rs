//! Hovers and explanations: what is asked about, and how far each escape reaches.

use expect_test::{Expect, expect};
use jumpscope_analysis::fixture::Fixture;
use jumpscope_analysis::{CancellationToken, Cancelled, Escape, Explanation};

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
    text.extend(it.omitted.iter().map(|name| format!("also {name}\n")));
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
        esc found from 3:52, aborts conditional, aborts loop, leaves, lands 2:9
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
        esc found from 3:52, aborts conditional, leaves, lands 2:9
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
    let kind = |line| fixture.workspace.explain_line(fixture.file, line).map(|it| it.construct.kind.name());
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
