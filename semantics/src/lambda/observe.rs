//! Records which exceptions and throws leave which expressions and functions in a run, to hold against the analysis.

use std::collections::BTreeSet;

use jumpscope_analysis::lambda::{Compiled, ConId, ExprId, FunId, VarId};

use super::import::{Purpose, import};
use super::machines::control_stack::{Focus, State};
use super::moves::{Frame, World};
use super::name::Sort;
use super::run::load;
use super::term::Form;
use super::value::Value;

/// A construct of the user's text.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Watched {
    Expression(ExprId),
    /// Its body, with the match that chooses it.
    Function(FunId),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Exit {
    /// By its end. Not recorded for an expression that is a value.
    Completes,
    Raise(ConId),
    /// To a continuation seized by the `letcc` of this variable, and which does not lie within this activation.
    Throw(VarId),
}

/// Runs a program that is free of errors for at most `steps` steps.
pub fn observe(compiled: &Compiled, steps: u64) -> BTreeSet<(Watched, Exit)> {
    let program = import(compiled, Purpose::Observe);
    let mut world = World::new(program.built_in.clone());
    let (term, env) = load(&program, &mut world);
    let (mut state, mut seen) = (State::initial(term, env), BTreeSet::new());
    for _ in 0..steps {
        let mut leave = |frame: &Frame, exit: Option<Exit>| {
            if let Form::Watch(watched) = frame.term.form {
                seen.extend(exit.map(|exit| (watched, exit)));
            }
        };
        match (&state.focus, state.stack.iter().next()) {
            (Focus::Evaluation(..), _) => {}
            (_, None) => break,
            (Focus::Failure(packet), Some(top)) => {
                leave(top, packet.exception.tag().and_then(|tag| tag.name.constructor()).map(Exit::Raise));
            }
            (Focus::Return(_), Some(top)) => match (&top.term.form, &top.done[..]) {
                (Form::Throw, [Value::Continuation(target)]) => {
                    let Sort::Variable(variable) = target.binder.sort else { break };
                    let excess = target.control.len().saturating_sub(state.stack.len());
                    let mut kept = target.control.iter().skip(excess);
                    for (frame, height) in state.stack.iter().zip((1..=state.stack.len()).rev()) {
                        if height <= target.control.len() && kept.next().is_some_and(|kept| std::ptr::eq(kept, frame)) {
                            break;
                        }
                        leave(frame, variable.map(Exit::Throw));
                    }
                }
                _ => leave(top, Some(Exit::Completes)),
            },
        }
        if state.step(&mut world).is_err() {
            break;
        }
    }
    seen
}
