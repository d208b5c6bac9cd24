//! Harper's machine, with failures, exceptions and continuations, and Pitts's frames for `let` and `try`.

use jumpscope_analysis::lambda::{Compiled, ConId};

use super::typing::{self, Fault};
use crate::lambda::env::Env;
use crate::lambda::excerpt::{self, HARPER};
use crate::lambda::moves::{Frame, Move, World, catch};
use crate::lambda::run::{Answer, Driver, Step, Stop, Trace};
use crate::lambda::shared::{Shared, Stack};
use crate::lambda::term::{Declaration, Form, Term};
use crate::lambda::value::{Continuation, Packet, Value};

/// A trace types and unravels no higher stack, so that a row takes bounded time.
const HIGHEST_ANNOTATED: usize = 64;
const TYPING_FUEL: usize = 20_000;

pub(in crate::lambda) struct State {
    /// Harper 27.1a and 27.1b.
    pub(in crate::lambda) stack: Stack<Frame>,
    pub(in crate::lambda) focus: Focus,
}

pub(in crate::lambda) enum Focus {
    /// `k ▷ e`
    Evaluation(Term, Env),
    /// `k ◁ v`
    Return(Value),
    /// `k ◀ v`
    Failure(Packet),
}

pub(in crate::lambda) fn run(term: Term, env: Env, driver: &mut Driver<'_>) -> Result<Answer, Stop> {
    let (mut state, mut rule, run) = (State::initial(term, env), "27.6a initial", driver.run);
    loop {
        driver.record(rule, || state.describe((run.trace == Trace::Annotated).then_some(run.program)))?;
        if let Some(answer) = state.answer() {
            return Ok(answer);
        }
        driver.tick(state.stack.len())?;
        rule = state.step(&mut driver.world)?;
    }
}

impl State {
    /// Harper 27.6a.
    pub(in crate::lambda) fn initial(term: Term, env: Env) -> State {
        State { stack: Stack::default(), focus: Focus::Evaluation(term, env) }
    }

    /// If the state is final.
    pub(in crate::lambda) fn answer(&self) -> Option<Answer> {
        match &self.focus {
            Focus::Return(value) if self.stack.len() == 0 => Some(Ok(value.clone())), // Harper 27.6b, 28.4a
            Focus::Failure(packet) if self.stack.len() == 0 => Some(Err(packet.clone())), // Harper 28.4b
            _ => None,
        }
    }

    /// Takes one transition, and names its rule.
    pub(in crate::lambda) fn step(&mut self, world: &mut World) -> Result<&'static str, Stop> {
        let (rule, next) = match std::mem::replace(&mut self.focus, Focus::Return(Value::Unit)) {
            Focus::Evaluation(term, env) => match &term.form {
                Form::Raise if term.operands[0].is_constant(ConId::FAILURE) => {
                    world.place = term.origin.or(world.place);
                    ("28.3a fail", world.raise(ConId::FAILURE))
                }
                _ => (evaluation_rule(&term), world.enter(term, env)?),
            },
            Focus::Return(value) => {
                let frame = self.stack.pop().ok_or(Stop::Stuck)?;
                let term = frame.term.clone();
                let next = world.resume(frame, value)?;
                (return_rule(&term, &next), next)
            }
            Focus::Failure(packet) => {
                let frame = self.stack.pop().ok_or(Stop::Stuck)?;
                match catch(&frame, &packet) {
                    Some((handler, env)) => (handling_rule(&frame.term.form), Move::Evaluate(handler, env)),
                    None => (unwinding_rule(&frame.term.form, &packet), Move::Raise(packet)),
                }
            }
        };
        self.focus = match next {
            Move::Evaluate(term, env) => Focus::Evaluation(term, env),
            Move::Push(frame) => {
                let focus = Focus::Evaluation(frame.operand().clone(), frame.env.clone());
                self.stack.push(frame);
                focus
            }
            Move::Return(value) => Focus::Return(value),
            Move::Raise(packet) => Focus::Failure(packet),
            Move::Seize(binder, body, env) => {
                let (control, handlers) = (self.stack.clone(), Stack::default());
                let seized = Shared::new(Continuation { binder: binder.clone(), control, handlers });
                Focus::Evaluation(body, env.with(&binder, Value::Continuation(seized)))
            }
            Move::Throw(continuation, value) => {
                self.stack = continuation.control.clone();
                Focus::Return(value)
            }
        };
        Ok(rule)
    }

    fn focused(&self) -> Term {
        match &self.focus {
            Focus::Evaluation(term, env) => term.closed(env),
            Focus::Return(value) => Form::Value(value.clone()).leaf(),
            Focus::Failure(packet) => Form::Raised(packet.clone()).leaf(),
        }
    }

    /// The stack wrapped around the focus: Harper 27.11a, 27.11b and 27.12a, and Pitts's `K @ M`.
    pub(in crate::lambda) fn unravel(&self) -> Term {
        self.stack.iter().fold(self.focused(), |inner, frame| frame.plug(inner))
    }

    /// Whether the state is `ok`: the type that its stack expects, and the type of its answer.
    pub(in crate::lambda) fn check(&self, program: &Compiled, fuel: usize) -> Result<[String; 2], Fault> {
        typing::check_state(program, &self.stack, &self.focused(), fuel)
    }

    fn describe(&self, annotate: Option<&Compiled>) -> Step {
        let (arrow, focus) = match &self.focus {
            Focus::Evaluation(..) => ('▷', self.focused()),
            Focus::Return(_) => ('◁', self.focused()),
            Focus::Failure(packet) => ('◀', Form::Value(packet.exception.clone()).leaf()),
        };
        let state = format!("{} {arrow} {}", HARPER.stack(&self.stack), HARPER.term(&focus, excerpt::FOCUS));
        let annotate = annotate.filter(|_| self.stack.len() <= HIGHEST_ANNOTATED);
        Step {
            state,
            frames: self.stack.len(),
            expects: annotate.and_then(|program| self.check(program, TYPING_FUEL).ok()).map(|[expects, _]| expects),
            unravelling: annotate.map(|_| HARPER.term(&self.unravel(), 4 * excerpt::FOCUS)),
            ..Step::default()
        }
    }
}

// Pitts's rules, as Benton and Kennedy 3.3 gives them, have no numbers.
// Harper has one rule for each of `z`, `s` and `ifz`. They stand here for all values, operations and branches.
fn evaluation_rule(term: &Term) -> &'static str {
    match &term.form {
        Form::Fn(_) => "27.5a lam",
        _ if term.is_value => "27.3a value",
        Form::Let(Declaration::Fun(_), _) => "27.5d fix",
        Form::Let(..) => "new exception",
        Form::Letcc(..) => "29.5a letcc",
        Form::Apply => "27.5b ap",
        Form::Throw => "29.5c throw",
        Form::Raise => "28.6a raise",
        Form::Raised(_) => "28.6b raise",
        Form::If(..) | Form::Case(_) => "27.4a case",
        form if form.is_catch() => "28.3b catch",
        Form::Handle(_) => "28.6d handle",
        Form::Finally(_) => "finally",
        form if form.receives_exceptions() => "Pitts try",
        Form::Val(_) | Form::Try(_) | Form::Then(_) => "Pitts let",
        _ => "27.3b operand",
    }
}

fn return_rule(term: &Term, next: &Move) -> &'static str {
    match (&term.form, next) {
        (Form::Apply, Move::Push(_)) => "27.5b argument",
        (Form::Apply, _) => "27.5c call",
        (Form::Throw, Move::Push(_)) => "29.5d throw",
        (Form::Throw, _) => "29.5b restore",
        (_, Move::Push(_)) => "27.3b operand",
        (Form::Raise, _) => "28.6b raise",
        (Form::If(first, _), Move::Evaluate(taken, _)) if std::ptr::eq(&**first, &**taken) => "27.4b branch",
        (Form::Case(rules), Move::Evaluate(taken, _)) if std::ptr::eq(&*rules[0].body, &**taken) => "27.4b branch",
        (Form::If(..) | Form::Case(_), _) => "27.4c branch",
        (form, _) if form.is_catch() => "28.3c return",
        (Form::Handle(_), _) => "28.6e return",
        (Form::Finally(_), _) => "finally",
        (Form::Val(_) | Form::Try(_) | Form::Then(_), _) => "Pitts bind",
        _ => "27.3c operate",
    }
}

fn handling_rule(form: &Form) -> &'static str {
    match form {
        _ if form.is_catch() => "28.3d caught",
        Form::Handle(_) => "28.6f handled",
        Form::Finally(_) => "finally",
        _ => "Pitts handled",
    }
}

fn unwinding_rule(form: &Form, packet: &Packet) -> &'static str {
    match form {
        Form::Raise => "28.6c unwind",
        _ if form.receives_exceptions() => "Pitts pass",
        _ if packet.exception.is(ConId::FAILURE) => "28.3e unwind",
        _ => "28.6g unwind",
    }
}
