//! The focus of a machine that takes no step on a value: it finds an operand to evaluate, or reduces at once.

use super::{Phase, Snapshot};
use crate::lambda::by_name::substituted;
use crate::lambda::env::Env;
use crate::lambda::moves::{Frame, Move, World};
use crate::lambda::run::Stop;
use crate::lambda::shared::Stack;
use crate::lambda::term::{Form, Term};
use crate::lambda::value::{Packet, Value};

pub(super) enum Focus {
    Value(Value),
    /// `raise v`
    Raised(Packet),
    Term(Term, Env),
    /// `F[v]`
    Plugged(Frame, Value),
}

/// Whether it only writes a value, or the raising of one, once its operands are values.
fn is_inert(form: &Form) -> bool {
    matches!(form, Form::Tuple | Form::List | Form::Construct(_) | Form::Raise | Form::Raised(_))
}

impl Focus {
    pub(super) fn of_term(term: Term, env: Env, world: &mut World) -> Result<Focus, Stop> {
        let (term, env) = substituted(term, env);
        let is_done = term.is_value || is_inert(&term.form) && term.operands.iter().all(|operand| operand.is_value);
        Focus::Term(term, env).settle(is_done, world)
    }

    pub(super) fn plugged(frame: Frame, value: Value, world: &mut World) -> Result<Focus, Stop> {
        let later = &frame.term.operands[frame.done.len() + 1..];
        let is_done = is_inert(&frame.term.form) && later.iter().all(|operand| operand.is_value);
        Focus::Plugged(frame, value).settle(is_done, world)
    }

    fn settle(self, is_done: bool, world: &mut World) -> Result<Focus, Stop> {
        if is_done { Focus::after(self.advance(world)?, world) } else { Ok(self) }
    }

    /// The focus after a move that leaves the stack alone.
    pub(super) fn after(next: Move, world: &mut World) -> Result<Focus, Stop> {
        match next {
            Move::Evaluate(term, env) => Focus::of_term(term, env, world),
            Move::Return(value) => Ok(Focus::Value(value)),
            Move::Raise(packet) => Ok(Focus::Raised(packet)),
            Move::Push(_) | Move::Seize(..) | Move::Throw(..) => Err(Stop::Stuck),
        }
    }

    /// Passes over the operands that are values: the move pushes a frame only for one that is not.
    pub(super) fn advance(self, world: &mut World) -> Result<Move, Stop> {
        let mut next = match self {
            Focus::Term(term, env) => world.enter(term, env)?,
            Focus::Plugged(frame, value) => world.resume(frame, value)?,
            Focus::Value(_) | Focus::Raised(_) => return Err(Stop::Stuck),
        };
        loop {
            match next {
                Move::Push(frame) if frame.operand().is_value => {
                    let value = world.value(frame.operand(), &frame.env)?;
                    next = world.resume(frame, value)?;
                }
                other => return Ok(other),
            }
        }
    }

    /// The name of the reduction that `advance` makes, if it pushes no frame.
    pub(super) fn reduction(&self) -> &'static str {
        let (Focus::Term(term, _) | Focus::Plugged(Frame { term, .. }, _)) = self else { return "" };
        match &term.form {
            Form::Apply => "beta",
            Form::If(..) | Form::Case(_) => "branch",
            Form::Val(_) | Form::Try(_) | Form::Then(_) | Form::Handle(_) => "bind",
            Form::Let(..) => "declare",
            Form::Finally(_) => "finally",
            Form::Letcc(..) => "letcc",
            Form::Throw => "throw",
            _ => "operate",
        }
    }

    pub(super) fn snapshot<'a>(&self, stack: &'a Stack<Frame>) -> Snapshot<'a> {
        let (phase, focus) = match self {
            Focus::Value(_) => (Phase::Returns, self.term()),
            Focus::Raised(packet) => (Phase::Raises, Form::Value(packet.exception.clone()).leaf()),
            Focus::Term(..) | Focus::Plugged(..) => (Phase::Evaluates, self.term()),
        };
        Snapshot { stack: Some(stack), focus, phase, conclusion: None }
    }

    pub(super) fn term(&self) -> Term {
        match self {
            Focus::Value(value) => Form::Value(value.clone()).leaf(),
            Focus::Raised(packet) => Form::Raised(packet.clone()).leaf(),
            Focus::Term(term, env) => term.closed(env),
            Focus::Plugged(frame, value) => frame.plug(Form::Value(value.clone()).leaf()),
        }
    }
}
