//! Runs of small programs, and the agreement of every definition on generated ones.

mod direct;
#[path = "../../../../analysis/tests/it/block_generator.rs"]
mod generator;
mod lemmas;

use std::collections::HashMap;
use std::ops::ControlFlow;

use expect_test::expect;
use jumpscope_analysis::block::clauses::Definition;
use jumpscope_analysis::block::tree::{StmtId, Tree};
use jumpscope_analysis::block::{BlockProgram, Dialect, Variant};
use jumpscope_analysis::fixture::Fixture;
use jumpscope_analysis::{ClassifyOptions, Construct};

use self::direct::Direct;
use super::{Event, Run, Stop, Variables};

/// The bound on each run of a generated program.
const STEPS: u64 = 400;

struct Subject {
    text: String,
    fixture: Fixture,
    program: BlockProgram,
}

impl Subject {
    fn new(text: String) -> Subject {
        let fixture = Fixture::new("main.esc", &text);
        let program = BlockProgram::new(fixture.file, &fixture.workspace.file(fixture.file));
        assert_eq!(program.errors(), [], "{text}");
        Subject { text, fixture, program }
    }

    fn tree(&self) -> &Tree {
        self.program.tree()
    }

    fn run<'a>(&'a self, definition: &'a Definition, steps: Option<u64>) -> Run<'a> {
        let state = self.tree().state.iter().map(|&(name, value)| (name.symbol, value)).collect();
        Run { tree: self.tree(), definition, state, steps }
    }

    /// What the analysis says of each construct.
    fn verdicts(&self) -> HashMap<StmtId, Construct> {
        let tree = self.tree();
        let ids: HashMap<_, _> = tree.ids().map(|id| ((tree[id].form.kind(), tree[id].range), id)).collect();
        let classified =
            self.fixture.workspace.classify(self.fixture.file, ClassifyOptions { kind: None, landings: true });
        classified
            .constructs
            .into_iter()
            .map(|construct| (ids[&(Some(construct.kind), construct.range)], construct))
            .collect()
    }

    fn show(&self, variables: &Variables) -> String {
        variables
            .iter()
            .map(|&(name, value)| format!("{} = {value}", &self.tree()[name]))
            .collect::<Vec<_>>()
            .join(", ")
    }
}

/// So many programs for each language, and more for the one in which escapes leave calls.
fn generated(count: u64) -> impl Iterator<Item = Subject> {
    Variant::all().flat_map(move |variant| {
        let count = if variant == Dialect::Unrestricted.into() { 8 * count } else { count };
        (0..count).map(move |seed| Subject::new(generator::program(variant, seed)))
    })
}

fn outcome(text: &str, steps: Option<u64>) -> String {
    let subject = Subject::new(text.to_owned());
    match subject.run(&Definition::of(subject.program.variant()), steps).finish() {
        Ok(state) => subject.show(&state),
        Err(Stop::Error { range, message }) => format!("{}: {message}", &text[range]),
        Err(Stop::OutOfSteps(next)) => format!("stopped before {}", &text[subject.tree()[next].range]),
        Err(Stop::Interrupted) => unreachable!(),
    }
}

#[test]
fn expressions_have_values_or_located_errors() {
    let expressions = [
        "-7 div 2",
        "-7 mod 2",
        "1 + 2 * 3 <= 7 and not 2 >= 3",
        "(1 < 2) <> false",
        "false and 1 div 0 = 0",
        "true or 1",
        "-9223372036854775808 mod -1",
        "-9223372036854775808 div -1",
        "-(-9223372036854775808)",
        "1 + 9223372036854775807 * 2",
        "5 mod (x - x)",
        "1 + true",
        "1 = true",
        "not x",
    ];
    let report = expressions.map(|expression| outcome(&format!("state x = 0; x := {expression}"), None) + "\n");
    expect![[r#"
        x = -3
        x = -1
        x = true
        x = true
        x = false
        x = true
        x = 0
        -9223372036854775808 div -1: overflow in -9223372036854775808 div -1
        -(-9223372036854775808): overflow in -(-9223372036854775808)
        9223372036854775807 * 2: overflow in 9223372036854775807 * 2
        5 mod (x - x): division by zero in 5 mod 0
        true: expected an integer, but this is `true`
        true: expected an integer, but this is `true`
        x: expected `true` or `false`, but this is 0
    "#]]
    .assert_eq(&report.concat());
    assert_eq!(outcome("while 1 do skip od", None), "1: expected `true` or `false`, but this is 1");
}

#[test]
fn a_bound_allows_exactly_so_many_steps() {
    let text = "state x = 0; while x < 2 do x := x + 1 od; skip";
    assert_eq!(outcome(text, Some(6)), "x = 2");
    assert_eq!(outcome(text, Some(5)), "stopped before skip");
    assert_eq!(outcome("new esc a = esc a in esc a ni", Some(99)), "stopped before esc a");
}

#[test]
fn an_escape_unwinds_the_callers_blocks_though_its_name_is_hidden_there() {
    let text = "state x = 1, y = 0;
        new esc out = y := 10 * y + x in
          new proc p(v) = new var v := 7 in esc out ni in
            new proc q(w) = w := w + 1; new esc out = w := 0 in p(w) ni in
              new var x := 5 in q(y) ni
        ni ni ni";
    assert_eq!(outcome(text, None), "x = 1, y = 11");
    let (subject, mut report) = (Subject::new(text.to_owned()), String::new());
    let mut read = |event| {
        if let Event::Abort { construct, restored } = event {
            let form = &subject.tree()[construct].form;
            let name = &subject.tree()[form.name().unwrap().symbol];
            report += &format!("{} {name} [{}]\n", form.kind().unwrap(), subject.show(&restored));
        }
        ControlFlow::Continue(())
    };
    subject.run(&Definition::of(Dialect::Unrestricted.into()), None).trace(&mut read).unwrap();
    expect![[r#"
        var-block v [v = 1]
        call p [w = 1]
        esc-block out []
        call q [y = 1]
        var-block x [x = 1]
        proc-block q []
        proc-block p []
    "#]]
    .assert_eq(&report);
}

#[test]
fn many_variables_keep_their_values() {
    let list = |offset| (0..100).map(|index| format!("v{index} = {}", index + offset)).collect::<Vec<_>>().join(", ");
    let increments: String = (0..100).map(|index| format!("v{index} := v{index} + 1;")).collect();
    assert_eq!(outcome(&format!("state {}; {increments}", list(0)), None), list(1));
}

/// A test's own stack is small.
#[test]
fn deep_recursion_returns_escapes_and_stops_without_the_hosts_stack() {
    let program = |bottom| {
        format!("new proc p(x : n) = if n = 0 then {bottom} else p(x : n - 1); x := x + 1 fi in p(x : 20000) ni")
    };
    for dialect in ["none", "any", "unrestricted"] {
        let text = format!("dialect {dialect}; state x = 0; {}", program("skip"));
        assert_eq!(outcome(&text, None), "x = 20000");
        assert!(outcome(&text, Some(39_000)).starts_with("stopped"));
    }
    assert_eq!(outcome(&format!("state x = 0; new esc a = skip in {} ni", program("x := 7; esc a")), None), "x = 7");
}

#[test]
fn a_definition_that_is_too_narrow_gives_the_error_value() {
    let subject = Subject::new("new esc a = skip in new var v := 0 in esc a ni ni".to_owned());
    let ending = subject.run(&Definition::of(Dialect::Multiple.into()), None).finish();
    assert!(matches!(ending, Err(Stop::Error { range, .. }) if &subject.text[range] == "esc a"));
}

#[test]
fn every_definition_that_allows_a_program_agrees_with_direct_style() {
    let mut definitions: Vec<Definition> = Vec::new();
    for (printed, language) in
        Variant::all().flat_map(|printed| Variant::all().map(move |language| (printed, language)))
    {
        let repaired = Definition::of(printed).repaired(language);
        definitions.extend(repaired.filter(|new| definitions.iter().all(|known| known.clauses != new.clauses)));
    }
    let (mut finished, mut left_recursion) = (0, 0);
    for subject in generated(20) {
        let (direct, expected) = Direct::run(subject.tree(), STEPS);
        for definition in definitions.iter().filter(|it| it.language.includes(subject.program.least_variant())) {
            let found = match subject.run(definition, Some(STEPS)).finish() {
                Err(Stop::OutOfSteps(_)) => None,
                ending => Some(ending.unwrap()),
            };
            assert_eq!(found, expected, "under {:?}: {}", definition.language, subject.text);
        }
        finished += usize::from(expected.is_some());
        left_recursion += usize::from(expected.is_some() && direct.left_recursion);
    }
    assert!(finished >= 200 && left_recursion >= 10, "the programs are too tame: {finished}, {left_recursion}");
}

#[test]
fn every_abortion_in_a_run_was_predicted() {
    let mut abortions = 0;
    for subject in generated(8) {
        let verdicts = subject.verdicts();
        let mut exits = Direct::run(subject.tree(), STEPS).0.exits;
        let mut aborted = Vec::new();
        let mut read = |event| {
            match event {
                Event::Step { .. } => aborted.clear(),
                Event::Abort { construct, .. } => aborted.push(construct),
                Event::Land { body } => {
                    let landing = subject.tree()[body].form.name().map(|name| name.range);
                    // The clauses abort nothing that direct style does not, and so nothing unpredicted.
                    assert!(aborted.iter().all(|&construct| exits.contains(&(construct, landing))), "{}", subject.text);
                }
            }
            ControlFlow::Continue(())
        };
        let _ = subject.run(&Definition::of(subject.program.variant()), Some(STEPS)).trace(&mut read);
        for (construct, landing) in exits.drain() {
            let predicted = &verdicts[&construct];
            let mut lands = predicted.escapes.iter().flat_map(|escape| &escape.lands);
            let was_predicted = landing.map_or(predicted.completes, |landing| lands.any(|span| span.range == landing));
            assert!(was_predicted, "{landing:?} from {predicted:?} in {}", subject.text);
            abortions += usize::from(landing.is_some());
        }
    }
    assert!(abortions >= 500, "the programs are too tame: {abortions}");
}

/// In every dialect, however much of the stack its continuations hold.
#[test]
fn a_recorded_escape_drops_just_the_frames_that_it_aborts() {
    use crate::recording::Control;
    let mut calls = 0;
    for subject in generated(8) {
        let definition = Definition::of(subject.program.variant());
        let (recording, _) = subject.run(&definition, Some(200)).record(&subject.text);
        let from_the_top = |stack| std::iter::successors(stack, |&top: &usize| recording.frames[top].below);
        let kind = |frame: usize| recording.frames[frame].sort.as_deref().unwrap();
        for pair in recording.moments.windows(2) {
            let (before, after) = (&pair[0], &pair[1]);
            let dropped = from_the_top(before.stack).take_while(|&top| Some(top) != after.stack);
            let dropped: Vec<&str> = dropped.map(kind).filter(|&kind| kind != "loop").collect();
            match after.control {
                Some(Control::Unwind) => {
                    assert_eq!(dropped, [after.focus.split(' ').next().unwrap()], "{}", subject.text)
                }
                Some(Control::Land) => {
                    assert!(dropped.is_empty() && kind(after.stack.unwrap()) == "esc-block", "{}", subject.text)
                }
                _ => continue,
            }
            calls += usize::from(dropped == ["call"]);
        }
    }
    assert!(calls >= 10, "the programs are too tame: {calls}");
}
