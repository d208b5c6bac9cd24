//! The structural semantics `e ↦ e'`, to which Harper's section 27.3 compares his machine. A step rewrites one redex.
//!
//! The search rules that lead to the redex are kept from step to step, as frames, so no step walks the whole term.

use super::redex::Focus;
use super::{Describe, Phase, Snapshot};
use crate::lambda::env::Env;
use crate::lambda::excerpt::{self, Extent, HARPER};
use crate::lambda::moves::{Frame, Move, World, catch};
use crate::lambda::run::{Answer, Driver, Step, Stop};
use crate::lambda::shared::Stack;
use crate::lambda::term::{Form, Term};
use crate::lambda::value::Value;

/// A row that is not whole shows no more of what lies around the redex.
const DEEPEST_CONTEXT: usize = 12;

struct State {
    context: Stack<Frame>,
    focus: Focus,
}

pub(in crate::lambda) fn run(term: Term, env: Env, driver: &mut Driver<'_, '_>) -> Result<Answer, Stop> {
    let focus = Focus::of_term(term, env, &mut driver.world)?;
    let (mut state, mut rule) = (State { context: Stack::default(), focus }, "initial");
    loop {
        state.search(&mut driver.world)?;
        driver.record(rule, &state)?;
        match state.focus {
            Focus::Value(value) if state.context.len() == 0 => return Ok(Ok(value)),
            Focus::Raised(packet) if state.context.len() == 0 => return Ok(Err(packet)),
            _ => driver.tick(state.context.len())?,
        }
        (rule, state.focus) = state.reduce(&mut driver.world)?;
    }
}

impl State {
    fn take_focus(&mut self) -> Focus {
        std::mem::replace(&mut self.focus, Focus::Value(Value::Unit))
    }

    /// Moves to the next redex. The term that the state stands for stays as it is.
    fn search(&mut self, world: &mut World) -> Result<(), Stop> {
        loop {
            self.focus = match self.take_focus() {
                Focus::Value(value) if let Some(frame) = self.context.pop() => Focus::plugged(frame, value, world)?,
                focus if focus.is_redex(world) => {
                    self.focus = focus;
                    return Ok(());
                }
                focus => match focus.advance(world)? {
                    Move::Push(frame) => {
                        let operand = Focus::of_term(frame.operand().clone(), frame.env.clone(), world)?;
                        self.context.push(frame);
                        operand
                    }
                    next => Focus::after(next, world)?,
                },
            };
        }
    }

    fn reduce(&mut self, world: &mut World) -> Result<(&'static str, Focus), Stop> {
        Ok(match self.take_focus() {
            Focus::Raised(packet) => match catch(&self.context.pop().ok_or(Stop::Stuck)?, &packet) {
                Some((handler, env)) => ("handle", Focus::of_term(handler, env, world)?),
                None => ("propagate", Focus::Raised(packet)),
            },
            focus => (focus.reduction(), Focus::after(focus.advance(world)?, world)?),
        })
    }
}

impl Focus {
    /// Whether its next move changes the term. Looking for an operand does not, nor does a call that lacks arguments.
    fn is_redex(&self, world: &World) -> bool {
        let (term, env, given) = match self {
            Focus::Value(_) | Focus::Raised(_) => return true,
            Focus::Term(term, env) => (term, env, 0),
            Focus::Plugged(frame, _) => (&frame.term, &frame.env, frame.done.len() + 1),
        };
        let function = match self {
            _ if !matches!(term.form, Form::Apply) => None,
            Focus::Plugged(frame, last) => Some(frame.done.first().unwrap_or(last).clone()),
            _ => term.operands[0].is_value.then(|| world.value(&term.operands[0], env).ok()).flatten(),
        };
        let is_ready = term.operands[given..].iter().all(|operand| operand.is_value);
        match function {
            Some(Value::Closure(closure)) => {
                closure.arguments.len() + 1 == closure.function().arity()
                    && (is_ready || world.passes_by_name(&closure))
            }
            Some(Value::Tag(_)) => false,
            _ => is_ready,
        }
    }
}

impl Describe for State {
    fn row(&self, extent: Extent) -> Step {
        let shown = if extent == Extent::Whole { usize::MAX } else { DEEPEST_CONTEXT };
        let term = self.context.iter().take(shown).fold(self.focus.term(), |inner, frame| frame.plug(inner));
        let term = HARPER.at(extent).term(&term, 2 * excerpt::FOCUS);
        let state = match self.context.len().saturating_sub(shown) {
            0 => term,
            hidden => format!("⟨{hidden} more⟩ ({term})"),
        };
        Step { state, frames: self.context.len(), ..Step::default() }
    }

    fn snapshot(&self) -> Snapshot<'_> {
        let snapshot = self.focus.snapshot(&self.context);
        Snapshot { phase: if snapshot.phase == Phase::Evaluates { Phase::Reduces } else { snapshot.phase }, ..snapshot }
    }
}
