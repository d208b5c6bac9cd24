//! Benton and Kennedy's transitions between terms `try x <= M in P unless H` (their Figure 3).
//!
//! `try-try` nests the old `P` and `H` in the new ones. They are kept as the list of layers that it has added, so that
//! no step copies them. `try y <= Q in y unless {}` is not kept around a `Q`: every return would add another.

use std::rc::Rc;

use super::redex::Focus;
use super::{Describe, Snapshot};
use crate::lambda::env::Env;
use crate::lambda::excerpt::{self, Extent, HARPER};
use crate::lambda::moves::{Frame, Move, World, catch};
use crate::lambda::name::Name;
use crate::lambda::run::{Answer, Driver, Step, Stop};
use crate::lambda::shared::Stack;
use crate::lambda::term::{Binding, Form, Pattern, Rule, Term, map_rules};
use crate::lambda::value::Value;

/// How many layers a trace spells out.
const SHOWN: usize = 4;

struct State {
    /// `M`.
    focus: Focus,
    /// `x.P` and `H`, the latest on top.
    layers: Stack<Frame>,
    /// Whether the term stands in `try y <= … in y unless {}`, as the first two rules leave it.
    is_wrapped: bool,
}

pub(in crate::lambda) fn run(term: Term, env: Env, driver: &mut Driver<'_, '_>) -> Result<Answer, Stop> {
    let focus = Focus::of_term(term, env, &mut driver.world)?;
    let (mut state, mut rule) = (State { focus, layers: Stack::default(), is_wrapped: false }, "initial");
    loop {
        driver.record(rule, &state)?;
        match state.focus {
            _ if state.is_wrapped => {}
            Focus::Value(value) if state.layers.len() == 0 => return Ok(Ok(value)),
            Focus::Raised(packet) if state.layers.iter().all(|layer| catch(layer, &packet).is_none()) => {
                return Ok(Err(packet));
            }
            _ => {}
        }
        driver.tick(state.layers.len())?;
        (rule, state.focus) = state.step(&mut driver.world)?;
    }
}

/// Whether the form is a `try`, or the `let`, `;`, `handle` or `finally` that a `try` expresses.
fn is_try(form: &Form) -> bool {
    matches!(form, Form::Val(_) | Form::Try(_) | Form::Then(_) | Form::Handle(_) | Form::Finally(_))
}

impl State {
    fn step(&mut self, world: &mut World) -> Result<(&'static str, Focus), Stop> {
        Ok(match std::mem::replace(&mut self.focus, Focus::Value(Value::Unit)) {
            focus if std::mem::take(&mut self.is_wrapped) => ("try-try", focus),
            // Figure 3 try-value: try x <= V in P unless H → try y <= P[V/x] in y unless {}
            Focus::Value(value) => {
                let layer = self.layers.pop().ok_or(Stop::Stuck)?;
                self.is_wrapped = self.layers.len() > 0;
                match is_try(&layer.term.form) {
                    true => ("try-value", Focus::after(world.resume(layer, value)?, world)?),
                    false => ("try-value", Focus::plugged(layer, value, world)?),
                }
            }
            // Figure 3 try-raise: try x <= raise E in P unless H → try y <= H(E) in y unless {}
            Focus::Raised(packet) => {
                let found = std::iter::from_fn(|| self.layers.pop()).find_map(|layer| catch(&layer, &packet));
                let (handler, env) = found.ok_or(Stop::Stuck)?;
                self.is_wrapped = self.layers.len() > 0;
                ("try-raise", Focus::of_term(handler, env, world)?)
            }
            focus => match (focus.reduction(), focus.advance(world)?) {
                // Figure 3 try-try. An operand that is no value is first named by a `try` of its own.
                (_, Move::Push(layer)) => {
                    let rule = if is_try(&layer.term.form) { "try-try" } else { "name, try-try" };
                    let focus = Focus::of_term(layer.operand().clone(), layer.env.clone(), world)?;
                    self.layers.push(layer);
                    (rule, focus)
                }
                // Figure 3 beta, and the other reductions in its place.
                (rule, next) => (rule, Focus::after(next, world)?),
            },
        })
    }
}

impl Describe for State {
    fn snapshot(&self) -> Snapshot<'_> {
        self.focus.snapshot(&self.layers)
    }

    fn row(&self, extent: Extent) -> Step {
        let (notation, count) = (HARPER.at(extent), if extent == Extent::Whole { usize::MAX } else { SHOWN });
        let shown: Vec<&Frame> = self.layers.iter().take(count).collect();
        let mut rest = self.layers.tails().nth(shown.len()).map(elided);
        for (layer, index) in shown.iter().rev().zip(self.layers.len() - shown.len()..) {
            let own = binding(layer, &Name::fresh(&format!("x{}", index + 1)));
            rest = Some(if let Some(outer) = rest {
                own.covered_by(&outer, |part| Form::Try(outer.clone()).of([part.clone()]))
            } else {
                own
            });
        }
        let result = Name::fresh("y");
        let rest = rest.unwrap_or_else(|| Binding::new(Pattern::Variable(result.clone()), Term::variable(&result)));
        let term = format!(
            "try {} <= {} in {} unless {{{}}}",
            crate::lambda::print::pattern_line(&rest.pattern),
            notation.term(&self.focus.term(), excerpt::FOCUS),
            notation.term(&rest.body, excerpt::FOCUS),
            notation.rules(&rest.handlers, &Env::default(), excerpt::FOCUS),
        );
        let state = if self.is_wrapped { format!("try y <= ({term}) in y unless {{}}") } else { term };
        Step { state, frames: self.layers.len(), ..Step::default() }
    }
}

/// Stands for layers that are not shown. Only the nearest are searched for handlers.
fn elided(layers: &Stack<Frame>) -> Binding {
    let is_bare = layers.len() <= 64 && !layers.iter().any(|layer| layer.term.form.receives_exceptions());
    let handlers = (!is_bare).then(|| Rule { pattern: Pattern::Variable(Name::fresh("…")), body: Term::text("…") });
    let pattern = Pattern::Variable(Name::fresh(&format!("x{}", layers.len())));
    Binding { pattern, body: Term::text("…"), handlers: handlers.into_iter().collect() }
}

/// The `x.P` and `H` of one layer alone.
fn binding(layer: &Frame, x: &Name) -> Binding {
    let close = |term: &Term| term.closed(&layer.env);
    let mut handlers = map_rules(layer.term.form.handlers(), close);
    let (pattern, body) = match &layer.term.form {
        Form::Val(binding) | Form::Try(binding) => (binding.pattern.clone(), close(&binding.body)),
        Form::Then(next) => (Pattern::Wildcard, close(next)),
        Form::Handle(_) => (Pattern::Variable(x.clone()), Term::variable(x)),
        Form::Finally(cleanup) => {
            let e = Name::fresh("e");
            let body = Form::Then(Form::Raise.of([Term::variable(&e)])).of([close(cleanup)]);
            handlers = Rc::new([Rule { pattern: Pattern::Variable(e), body }]);
            (Pattern::Variable(x.clone()), Form::Then(Term::variable(x)).of([close(cleanup)]))
        }
        _ => (Pattern::Variable(x.clone()), layer.plug(Term::variable(x))),
    };
    Binding { pattern, body, handlers }
}
