//! The texts' theorems, on generated well-typed programs.

use std::collections::BTreeSet;
use std::ops::ControlFlow;

use jumpscope_analysis::lambda::Compiled;

use super::{agreed, compiled, generated, on, transcript};
use crate::lambda::env::Env;
use crate::lambda::import::{Purpose, import};
use crate::lambda::machines::control_stack::{Focus, State};
use crate::lambda::moves::World;
use crate::lambda::run::load;
use crate::lambda::value::Value;
use crate::lambda::{Event, Features, Machine};

pub(super) fn start(program: &Compiled) -> (State, World) {
    let program = import(program, Purpose::Run);
    let mut world = World::new(program.built_in.clone());
    let (term, env) = load(&program, &mut world);
    (State::initial(term, env), world)
}

/// With Harper's lemma 27.2, and Pitts's lemma, for the natural semantics.
#[test]
fn the_machines_agree() {
    let mut endings = BTreeSet::new();
    for text in generated(100, Features::WITHOUT_CONTINUATIONS).chain(generated(100, Features::ALL)) {
        let transcript = agreed(&text);
        assert!(!transcript.contains("stopped: "), "{transcript}\n{text}");
        endings.insert(transcript.contains("uncaught "));
    }
    assert_eq!(endings.len(), 2, "some programs should return and some should raise");
}

/// Harper's theorems 27.1, 28.1 and 29.2.
#[test]
fn each_step_preserves_typing_and_none_is_stuck() {
    for text in generated(8, Features::ALL) {
        let program = compiled(&text);
        let (mut state, mut world) = start(&program);
        while state.answer().is_none() {
            let rule = state.step(&mut world).unwrap_or_else(|stop| panic!("{stop:?} in\n{text}"));
            state.check(&program, usize::MAX).unwrap_or_else(|fault| panic!("{fault:?} after {rule} in\n{text}"));
        }
    }
}

#[test]
fn a_stack_that_gets_the_wrong_type_is_not_ok() {
    let program = compiled("size (if true then \"a\" else \"b\")");
    let (mut state, mut world) = start(&program);
    state.step(&mut world).unwrap();
    assert_eq!(state.check(&program, usize::MAX), Ok(["string".to_owned(), "int".to_owned()]));
    state.focus = Focus::Return(Value::int(1));
    assert!(state.check(&program, usize::MAX).is_err());
}

/// A run changes its cells, so each state is reached afresh. Its unravelling then runs on another machine.
#[test]
fn a_step_keeps_the_outcome_of_the_unravelling() {
    let plain = generated(25, Features::WITHOUT_CONTINUATIONS).map(|text| (text, Machine::Natural));
    for (text, machine) in plain.chain(generated(25, Features::ALL).map(|text| (text, Machine::ControlStack))) {
        let program = compiled(&text);
        let whole = on(&program, Machine::ControlStack).finish();
        let mut random = fastrand::Rng::with_seed(whole.1.steps);
        for steps in (0..4).map(|_| random.u64(..whole.1.steps)).flat_map(|before| [before, before + 1]) {
            let (mut state, mut world) = start(&program);
            (0..steps).for_each(|_| _ = state.step(&mut world).unwrap());
            let (mut output, has_result) = (Vec::new(), program.tree.result.is_some());
            let mut listen = |event: Event<'_>| {
                if let Event::Print(text) = event {
                    output.extend_from_slice(text);
                }
                ControlFlow::Continue(())
            };
            let report =
                on(&program, machine).evaluate((state.unravel(), Env::default()), world, has_result, &mut listen, None);
            assert_eq!(transcript(&(output, report)), transcript(&whole), "after {steps} steps of\n{text}");
        }
    }
}
