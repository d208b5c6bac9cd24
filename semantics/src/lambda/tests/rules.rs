//! Every numbered rule and figure that we implement is named at its place in the code, and every rule that a trace
//! can name is in the manual.

use std::collections::BTreeSet;
use std::ops::ControlFlow;

use super::{compiled, files, generated, on, repository};
use crate::lambda::{Event, Features, Machine, Run, Trace};

/// Each number, with the last of its letters if it has any.
const HARPER: &[(&str, Option<char>)] = &[
    ("27.1", Some('b')),
    ("27.2", Some('c')),
    ("27.3", Some('c')),
    ("27.4", Some('c')),
    ("27.5", Some('d')),
    ("27.6", Some('b')),
    ("27.7", Some('b')),
    ("27.8", Some('c')),
    ("27.9", Some('b')),
    ("27.10", None),
    ("27.11", Some('b')),
    ("27.12", Some('d')),
    ("28.1", Some('b')),
    ("28.2", None),
    ("28.3", Some('e')),
    ("28.4", Some('b')),
    ("28.5", Some('b')),
    ("28.6", Some('g')),
    ("28.7", Some('b')),
    ("29.1", Some('b')),
    ("29.2", None),
    ("29.3", Some('b')),
    ("29.4", None),
    ("29.5", Some('d')),
    ("29.6", Some('b')),
];

/// The other two texts number no single rule.
const OTHERS: &[(&str, &[&str])] = &[
    ("Figure 1", &["typing", "natural"]),
    ("Figure 2", &["proj-try", "app-try", "case-try", "try-case", "try-try"]),
    ("Figure 3", &["try-value", "try-raise", "beta", "try-try", "catch"]),
    ("Benton and Kennedy", &["1", "3.3", "4", "5", "6", "beta-handled", "beta-unhandled", "beta-value"]),
    ("Notes", &["push", "operate", "beta", "plug", "install", "uninstall", "search", "handle", "letcc", "throw"]),
];

fn harper() -> Vec<String> {
    let rules = |&(number, last): &(&str, Option<char>)| match last {
        Some(last) => ('a'..=last).map(|letter| format!("{number}{letter}")).collect(),
        None => vec![number.to_owned()],
    };
    HARPER.iter().flat_map(rules).collect()
}

/// As a whole word: `29.2` is not named by `29.2a`, nor `3` by `3.3`.
fn names(text: &str, rule: &str) -> bool {
    text.match_indices(rule).any(|(at, _)| {
        let rest = &text[at + rule.len()..];
        !rest.strip_prefix(['.', '-']).unwrap_or(rest).starts_with(|next: char| next.is_ascii_alphanumeric())
    })
}

#[test]
fn the_code_names_a_place_for_each_rule() {
    let sources = files("semantics/src/lambda", "rs").into_iter();
    let code: String =
        sources.filter(|(path, _)| !path.parent().unwrap().ends_with("tests")).map(|(_, text)| text).collect();
    let others = OTHERS.iter().flat_map(|(source, rules)| rules.iter().map(move |rule| format!("{source} {rule}")));
    let missing: Vec<String> = harper().into_iter().chain(others).filter(|rule| !names(&code, rule)).collect();
    assert_eq!(missing, [""; 0]);
    assert!(!names(&code, "28.6h") && !names(&code, "28.6"));
}

#[test]
fn runs_use_each_of_harpers_transitions_and_the_manual_has_every_rule() {
    let mut seen = BTreeSet::new();
    let fixed = [
        "(raise (raise Div)) handle Size => () | Div => try (1 + fail; ()) ow try () ow () finally ()",
        "let exception E fun f x = x in (fn y => y) (try x <= f 1 in raise E unless E => 1 end) handle E => 2 end",
        "letcc k in throw k (if 1 < 2 then (if 2 < 1 then 0 else 1) else 2)",
        "try x <= (fail finally ()) in x unless Failure => (1 handle _ => 2) handle Div => 3 end",
    ];
    for text in fixed.map(String::from).into_iter().chain(generated(2, Features::WITHOUT_CONTINUATIONS)) {
        let program = compiled(&text);
        for &machine in Machine::ALL {
            Run { trace: Trace::States, ..on(&program, machine) }.listen(&mut |event| {
                seen.extend(if let Event::Step(step) = event { Some(step.rule) } else { None });
                ControlFlow::Continue(())
            });
        }
    }
    let is_transition =
        |rule: &String| ["27.3", "27.4", "27.5", "28.3", "28.6", "29.5"].iter().any(|it| rule.starts_with(it));
    let unused: Vec<String> =
        harper().into_iter().filter(is_transition).filter(|rule| !seen.iter().any(|name| names(name, rule))).collect();
    assert_eq!(unused, [""; 0]);
    let manual = std::fs::read_to_string(repository().join("docs/machines.md")).unwrap();
    seen.retain(|rule| !manual.contains(&format!("`{rule}`")));
    assert_eq!(seen, BTreeSet::new());
}
