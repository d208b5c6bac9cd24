//! The notes' `(E, C, e)` machine, on which an exception searches a stack of handlers and skips all other frames.

use super::redex::Focus;
use super::{Describe, Snapshot};
use crate::lambda::env::Env;
use crate::lambda::excerpt::{self, Extent, NOTES};
use crate::lambda::moves::{Frame, Move, World, catch};
use crate::lambda::run::{Answer, Driver, Step, Stop};
use crate::lambda::shared::Stack;
use crate::lambda::term::{Form, Term};
use crate::lambda::value::{Handler, Value};

struct State {
    handlers: Stack<Handler>,
    control: Stack<Frame>,
    focus: Focus,
}

pub(in crate::lambda) fn run(term: Term, env: Env, driver: &mut Driver<'_, '_>) -> Result<Answer, Stop> {
    let focus = Focus::of_term(term, env, &mut driver.world)?;
    let (mut state, mut rule) = (State { handlers: Stack::default(), control: Stack::default(), focus }, "initial");
    loop {
        driver.record(rule, &state)?;
        match state.focus {
            Focus::Value(value) if state.control.len() == 0 => return Ok(Ok(value)),
            Focus::Raised(packet) if state.handlers.len() == 0 => return Ok(Err(packet)),
            _ => driver.tick(state.control.len())?,
        }
        (rule, state.focus) = state.step(&mut driver.world)?;
    }
}

impl State {
    fn step(&mut self, world: &mut World) -> Result<(&'static str, Focus), Stop> {
        Ok(match std::mem::replace(&mut self.focus, Focus::Value(Value::Unit)) {
            Focus::Value(value) => {
                let frame = self.control.pop().ok_or(Stop::Stuck)?;
                if frame.term.form.receives_exceptions() {
                    // Notes uninstall: (E::F, C::[], v) → (E, C, v)
                    self.handlers.pop();
                    ("uninstall", Focus::after(world.resume(frame, value)?, world)?)
                } else {
                    // Notes plug: (E, C::F, v) → (E, C, F[v])
                    ("plug", Focus::plugged(frame, value, world)?)
                }
            }
            Focus::Raised(packet) => {
                let Handler { frame, control } = self.handlers.pop().ok_or(Stop::Stuck)?;
                // Notes search: (E::(Y, e, C), C', throw X) → (E, C', throw X)
                let Some((handler, env)) = catch(&frame, &packet) else { return Ok(("search", Focus::Raised(packet))) };
                // Notes handle: (E::(X, e, C), C', throw X) → (E, C, e)
                self.control = control;
                ("handle", Focus::of_term(handler, env, world)?)
            }
            focus => match (focus.reduction(), focus.advance(world)?) {
                (_, Move::Push(frame)) => {
                    let focus = Focus::of_term(frame.operand().clone(), frame.env.clone(), world)?;
                    let installs = frame.term.form.receives_exceptions();
                    if installs {
                        // Notes install: (E, C, try e1 with X -> e2) → (E::(X, e2, C), C::[], e1)
                        self.handlers.push(Handler { frame: frame.clone(), control: self.control.clone() });
                    }
                    // Notes push: (E, C, e1 + e2) → (E, C::[] + e2, e1), and its like
                    self.control.push(frame);
                    (if installs { "install" } else { "push" }, focus)
                }
                // Notes letcc: (E, C, letcc k in e) → (E, C, e[C/k])
                (rule, Move::Seize(binder, body, env)) => {
                    let env = world.seize(&binder, env, &self.control, &self.handlers);
                    (rule, Focus::of_term(body, env, world)?)
                }
                // Notes throw: (E, C, throw C' v) → (E', C', v). Their rule keeps E, whose entries belong to C.
                (rule, Move::Throw(continuation, value)) => {
                    (self.control, self.handlers) = (continuation.control.clone(), continuation.handlers.clone());
                    (rule, Focus::Value(value))
                }
                // Notes beta and Notes operate.
                (rule, next) => (rule, Focus::after(next, world)?),
            },
        })
    }
}

impl Describe for State {
    fn snapshot(&self) -> Snapshot<'_> {
        self.focus.snapshot(&self.control)
    }

    fn row(&self, extent: Extent) -> Step {
        let notation = NOTES.at(extent);
        let entries = self.handlers.iter().map(|Handler { frame, control }| {
            let handlers = match &frame.term.form {
                Form::Finally(cleanup) => {
                    format!("finally {}", notation.term(&cleanup.closed(&frame.env), excerpt::FRAME))
                }
                form => notation.rules(form.handlers(), &frame.env, excerpt::FRAME),
            };
            format!("({handlers}, C{})", control.len())
        });
        let handlers = notation.sequence(entries, self.handlers.len());
        let focus = notation.term(&self.focus.term(), excerpt::FOCUS);
        let state = format!("({handlers},  {},  {focus})", notation.stack(&self.control));
        Step { state, frames: self.control.len(), ..Step::default() }
    }
}
