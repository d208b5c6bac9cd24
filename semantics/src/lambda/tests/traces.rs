//! What each machine shows of a run.

use std::ops::ControlFlow;

use expect_test::expect;

use super::{compiled, on};
use crate::lambda::{Event, Machine, Run, Step, Trace};

fn steps(text: &str, machine: Machine, trace: Trace, steps: u64) -> Vec<Step> {
    let mut rows = Vec::new();
    Run { trace, steps: Some(steps), ..on(&compiled(text), machine) }.listen(&mut |event| {
        rows.extend(if let Event::Step(step) = event { Some(step.clone()) } else { None });
        ControlFlow::Continue(())
    });
    rows
}

fn trace(text: &str, machine: Machine) -> String {
    steps(text, machine, Trace::States, 20).iter().map(|step| format!("{:14}  {}\n", step.rule, step.state)).collect()
}

#[test]
fn harpers_failure_unwinds_frame_by_frame() {
    expect![[r#"
        27.6a initial   ε ▷ try SOME (SOME fail) ow NONE
        28.3b catch     ε; try – ow NONE ▷ SOME (SOME fail)
        27.3b operand   ε; try – ow NONE; SOME – ▷ SOME fail
        27.3b operand   ε; try – ow NONE; SOME –; SOME – ▷ fail
        28.3a fail      ε; try – ow NONE; SOME –; SOME – ◀ Failure
        28.3e unwind    ε; try – ow NONE; SOME – ◀ Failure
        28.3e unwind    ε; try – ow NONE ◀ Failure
        28.3d caught    ε ▷ NONE
        27.3a value     ε ◁ NONE
    "#]]
    .assert_eq(&trace("try SOME (SOME fail) ow NONE", Machine::ControlStack));
}

#[test]
fn the_notes_worked_evaluation() {
    expect![[r#"
        initial         (Ø,  Ø,  (fn x => x) (1 + (2 + 3)))
        push            (Ø,  (fn x => x) [·],  1 + (2 + 3))
        push            (Ø,  (fn x => x) [·] :: 1 + [·],  2 + 3)
        operate         (Ø,  (fn x => x) [·] :: 1 + [·],  5)
        plug            (Ø,  (fn x => x) [·],  1 + 5)
        operate         (Ø,  (fn x => x) [·],  6)
        plug            (Ø,  Ø,  (fn x => x) 6)
        beta            (Ø,  Ø,  6)
    "#]]
    .assert_eq(&trace("(fn x => x) (1 + (2 + 3))", Machine::HandlerStack));
}

#[test]
fn two_activations_make_two_exceptions() {
    let text = "fun new () = let exception E in E end; (new (), new ())";
    expect![[r#"
        declare         · · let exception E in E end ⇓ E
        apply           · new () ⇓ E
        declare         · · let exception E in E end ⇓ E#2
        apply           · new () ⇓ E#2
        operate         (new (), new ()) ⇓ (E, E#2)
    "#]]
    .assert_eq(&trace(text, Machine::Natural));
}

#[test]
fn a_derivation_that_is_cut_short_shows_its_open_goals() {
    expect![[r#"
        operate         · · 0 + 1 ⇓ 1
        operate         · · · 1 + 1 ⇓ 2
        operate         · · · · 2 + 1 ⇓ 3
        unfinished      · · · · f (3 + 1) ⇓ ?
        unfinished      · · · f (2 + 1) ⇓ ?
        unfinished      · · f (1 + 1) ⇓ ?
        unfinished      · f (0 + 1) ⇓ ?
        unfinished      f 0 ⇓ ?
    "#]]
    .assert_eq(&trace("fun f n = f (n + 1); f 0 : int", Machine::Natural));
}

#[test]
fn catch_keeps_the_outer_handlers_without_a_twin() {
    let text = "try x <= (fail handle Div => 1) in x unless Div => 2 | Failure => 3 end";
    expect![[r#"
        initial         try y <= try x <= … in x unless Div => 2 | Failure => 3 end in y unless {}
        try-try         try x <= fail handle Div => 1 in x unless {Div => 2 | Failure => 3}
        try-try         try x2 <= fail in try x <= x2 in x unless Div => 2 | Failure => 3 end unless {Div => … | Failure => 3}
        try-raise       try y <= 3 in y unless {}
    "#]].assert_eq(&trace(text, Machine::StackFree));
}

#[test]
fn states_are_typed_and_unravelled() {
    let rows = steps("size (Int.toString 12)", Machine::ControlStack, Trace::Annotated, 20);
    let row = |step: Step| format!("{}  :  {}  ⋈  {}\n", step.state, step.expects.unwrap(), step.unravelling.unwrap());
    expect![[r#"
        ε ▷ size (Int.toString 12)  :  int  ⋈  size (Int.toString 12)
        ε; size – ▷ Int.toString 12  :  string  ⋈  size (Int.toString 12)
        ε; size –; Int.toString – ▷ 12  :  int  ⋈  size (Int.toString 12)
        ε; size –; Int.toString – ◁ 12  :  int  ⋈  size (Int.toString 12)
        ε; size – ◁ "12"  :  string  ⋈  size "12"
        ε ◁ 2  :  int  ⋈  2
    "#]]
    .assert_eq(&rows.into_iter().map(row).collect::<String>());
}

#[test]
fn a_row_stays_short_however_large_the_state() {
    let text = "fun f xs = 1 + f (\"a long string, and longer by some words\" :: xs) handle Div => 0; f []";
    for &machine in Machine::ALL {
        let rows = steps(text, machine, Trace::States, 150);
        assert!(rows.len() > 20 && rows.iter().all(|row| row.state.chars().count() < 400), "{machine:?}");
    }
}
