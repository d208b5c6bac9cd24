//! What each machine shows of a run.

use std::ops::ControlFlow;

use expect_test::expect;

use super::{compiled, files, on, transcript};
use crate::lambda::{Event, Machine, Run, Step, Trace};
use crate::recording::Control;

fn steps(text: &str, machine: Machine, trace: Trace, steps: u64) -> Vec<Step> {
    rows(Run { trace, steps: Some(steps), ..on(&compiled(text), machine) })
}

fn rows(run: Run<'_>) -> Vec<Step> {
    let mut rows = Vec::new();
    run.listen(&mut |event| {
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

const COMPOSE: &str = "fun compose (f, k) = letcc ret in throw k (f (letcc r in throw ret r));
    1 + (letcc k in throw (compose (fn n => n * 2, k)) 5)";

/// Harper's exercise 3 of chapter 29.
#[test]
fn a_full_trace_names_each_seized_stack() {
    let rows = rows(Run { trace: Trace::States, is_full: true, ..on(&compiled(COMPOSE), Machine::ControlStack) });
    let seized = rows
        .iter()
        .filter_map(|row| row.seized.as_ref().map(|(name, stack)| format!("{name} = {stack}\n{}\n", row.state)));
    expect![[r#"
        k1 = ε; 1 + –
        ε; 1 + – ▷ throw (compose (fn n => n * 2, k1)) 5
        k2 = ε; 1 + –; throw – 5
        ε; 1 + –; throw – 5 ▷ throw k1 ((fn n => n * 2) (letcc r in throw k2 r))
        k3 = ε; 1 + –; throw – 5; throw k1 –; (fn n => n * 2) –
        ε; 1 + –; throw – 5; throw k1 –; (fn n => n * 2) – ▷ throw k2 k3
    "#]]
    .assert_eq(&seized.collect::<String>());
}

#[test]
fn a_full_trace_leaves_nothing_out() {
    for (path, text) in files("examples/lambda", "lam") {
        for &machine in Machine::ALL {
            let rows =
                rows(Run { trace: Trace::States, is_full: true, steps: Some(60), ..on(&compiled(&text), machine) });
            assert!(rows.iter().all(|row| !row.state.contains(['…', '⟨'])), "{path:?} on {machine:?}");
        }
    }
}

#[test]
fn a_numeral_is_evaluated_frame_by_frame() {
    expect![[r#"
        27.6a initial   ε ▷ s (s z)
        27.3b operand   ε; s – ▷ s z
        27.3b operand   ε; s –; s – ▷ z
        27.3a value     ε; s –; s – ◁ z
        27.3c operate   ε; s – ◁ s z
        27.3c operate   ε ◁ s (s z)
    "#]]
    .assert_eq(&trace("datatype nat = z | s of nat; s (s z)", Machine::ControlStack));
}

#[test]
fn by_name_an_argument_is_evaluated_at_each_use() {
    let by_name = |program, machine| Run { is_by_name: true, ..on(program, machine) };
    let short = compiled("(fn x => x + x) (2 * 3)");
    let rows = rows(Run { trace: Trace::States, ..by_name(&short, Machine::ControlStack) });
    expect![[r#"
        27.6a initial   ε ▷ (fn x => x + x) (2 * 3)
        27.5b ap        ε; – (2 * 3) ▷ fn x => x + x
        27.5a lam       ε; – (2 * 3) ◁ fn x => x + x
        27.5c by name   ε ▷ 2 * 3 + 2 * 3
        27.3b operand   ε; – + 2 * 3 ▷ 2 * 3
    "#]]
    .assert_eq(&rows.iter().take(5).map(|row| format!("{:14}  {}\n", row.rule, row.state)).collect::<String>());
    let program = compiled(
        "fun loop () : int = loop ()  fun first a _ = (a, a)  fun pass n = first n (loop ())  fun zero 0 = 1 | zero _ = 2;
         (pass (print \"a\"; 1), zero (print \"b\"; 0), map (fn _ => ()) [1], (fn x => x handle Div => 3) (1 div 0))",
    );
    for &machine in Machine::ALL {
        assert_eq!(transcript(&by_name(&program, machine).finish()), "aab((1, 1), 1, [()], 3)\n", "{machine:?}");
    }
}

#[test]
fn the_structural_semantics_rewrites_one_redex_at_a_time() {
    let text = "fun add a b = a + b; (add (1 + 2) 3 * (1 + 1 div 0)) handle Div => 7";
    expect![[r#"
        initial         add (1 + 2) 3 * (1 + 1 div 0) handle Div => 7
        operate         add 3 3 * (1 + 1 div 0) handle Div => 7
        beta            (3 + 3) * (1 + 1 div 0) handle Div => 7
        operate         6 * (1 + 1 div 0) handle Div => 7
        operate         6 * (1 + (raise Div)) handle Div => 7
        propagate       6 * (raise Div) handle Div => 7
        propagate       (raise Div) handle Div => 7
        handle          7
    "#]]
    .assert_eq(&trace(text, Machine::Structural));
}

#[test]
fn a_recording_has_typed_frames_and_tells_what_concerns_control() {
    let text = "1 + (size (letcc k in Int.toString (throw k (raise Div))) handle Div => letcc k in 2 * throw k 3)";
    let (recording, _) = on(&compiled(text), Machine::ControlStack).record();
    let line = |moment: &crate::recording::Moment| {
        let (top, [start, end]) = (&recording.frames[moment.stack?], moment.place?);
        let (control, lit): (Control, _) = (moment.control?, &text[start as usize..end as usize]);
        Some(format!("{control:?} at `{lit}` under {} : {}\n", top.text, top.sort.as_ref()?))
    };
    expect![[r#"
        Install at `size (letcc k in Int.toString (throw k (raise Div)))` under – handle Div => letcc k in 2 * throw k 3 : int ⇒ int
        Seize at `Int.toString (throw k (raise Div))` under size – : string ⇒ int
        Escape at `raise Div` under throw k1 – : string ⇒ 'a
        Unwind at `throw k (raise Div)` under Int.toString – : int ⇒ string
        Unwind at `letcc k in Int.toString (throw k (raise Div))` under size – : string ⇒ int
        Unwind at `size (letcc k in Int.toString (throw k (raise Div)))` under – handle Div => letcc k in 2 * throw k 3 : int ⇒ int
        Land at `letcc k in 2 * throw k 3` under 1 + – : int ⇒ int
        Seize at `2 * throw k 3` under 1 + – : int ⇒ int
        Throw at `size (letcc k in Int.toString (throw k (raise Div))) handle Div => letcc k in 2 * throw k 3` under 1 + – : int ⇒ int
    "#]].assert_eq(&recording.moments.iter().filter_map(line).collect::<String>());
}
