//! Benton and Kennedy's big-step rules for `M ⇓ V` and `M ↑ E`. A step applies one rule.
//!
//! The rules that still wait for a premise are kept on the heap. One whose last premise gives its result is
//! kept only to be shown in a trace, so a tail call takes no room.

use super::{Describe, Phase, Snapshot};
use crate::lambda::by_name::substituted;
use crate::lambda::env::Env;
use crate::lambda::excerpt::{self, Extent, HARPER};
use crate::lambda::moves::{Frame, Move, catch};
use crate::lambda::run::{Answer, Driver, MOST_FRAMES, Step, Stop};
use crate::lambda::term::{Form, Term};

/// A trace indents no further.
const DEEPEST_INDENT: usize = 20;

/// A judgement to be shown once its result is known.
struct Goal {
    term: Term,
    env: Env,
    /// How many rules were waiting when it was set.
    waiting: usize,
    stage: Stage,
}

/// Which premise gave the result.
#[derive(Clone, Copy)]
enum Stage {
    Operand,
    Body,
    Handler,
}

pub(in crate::lambda) fn run(term: Term, env: Env, driver: &mut Driver<'_, '_>) -> Result<Answer, Stop> {
    let mut goals = Vec::new();
    let answer = derive(Move::Evaluate(term, env), &mut goals, driver);
    if let Err(Stop::OutOfSteps) = answer {
        while let Some(goal) = goals.pop() {
            driver.record("unfinished", &Judgement { goal: &goal, answer: None, depth: goals.len() })?;
        }
    }
    answer
}

fn derive(mut next: Move, goals: &mut Vec<Goal>, driver: &mut Driver<'_, '_>) -> Result<Answer, Stop> {
    let mut waiting = Vec::<Frame>::new();
    loop {
        let answer = match next {
            Move::Evaluate(term, env) => {
                let (term, env) = substituted(term, env);
                driver.tick(waiting.len())?;
                if goals.len() > MOST_FRAMES {
                    return Err(Stop::Limit("the derivation is more than 10,000,000 rules deep"));
                }
                // The axiom `V ⇓ V` is shown only where it is the whole derivation.
                if driver.is_tracing() && (!term.is_value || goals.is_empty()) {
                    goals.push(Goal {
                        term: term.clone(),
                        env: env.clone(),
                        waiting: waiting.len(),
                        stage: Stage::Operand,
                    });
                }
                next = driver.world.enter(term, env)?;
                continue;
            }
            Move::Push(frame) => {
                next = Move::Evaluate(frame.operand().clone(), frame.env.clone());
                waiting.push(frame);
                continue;
            }
            Move::Return(value) => Ok(value),
            Move::Raise(packet) => Err(packet),
            Move::Seize(..) | Move::Throw(..) => return Err(Stop::Stuck),
        };
        while let Some(goal) = goals.pop_if(|goal| goal.waiting == waiting.len()) {
            driver.record(
                goal.rule(answer.is_ok()),
                &Judgement { goal: &goal, answer: Some(&answer), depth: goals.len() },
            )?;
        }
        let Some(frame) = waiting.pop() else { return Ok(answer) };
        let stage;
        (stage, next) = match answer {
            Ok(value) => (Stage::Body, driver.world.resume(frame, value)?),
            Err(packet) => match catch(&frame, &packet) {
                Some((handler, env)) => (Stage::Handler, Move::Evaluate(handler, env)),
                None => (Stage::Operand, Move::Raise(packet)),
            },
        };
        if let Some(goal) = goals.last_mut() {
            goal.stage = stage;
        }
    }
}

impl Goal {
    fn rule(&self, returns: bool) -> &'static str {
        match (&self.term.form, self.stage, returns) {
            _ if self.term.is_value => "value",
            // Benton and Kennedy 1.
            (Form::Handle(_), Stage::Body, _) => "handle-return",
            (Form::Handle(_), Stage::Operand, _) => "handle-pass",
            (Form::Handle(_), Stage::Handler, true) => "handle-catch",
            (Form::Handle(_), Stage::Handler, false) => "handle-catch↑",
            (Form::Raise, Stage::Body, _) | (Form::Raised(_), ..) => "raise",
            (Form::Finally(_), ..) => "finally",
            (Form::Let(..), ..) => "declare",
            // Figure 1 natural. A `let` or a `;` is a `try` without handlers.
            (Form::Val(_) | Form::Try(_) | Form::Then(_), stage, returns) => match (stage, returns) {
                (Stage::Body, true) => "try-in",
                (Stage::Body, false) => "try-in↑",
                (Stage::Handler, true) => "try-unless",
                (Stage::Handler, false) => "try-unless↑",
                (Stage::Operand, _) => "try-pass",
            },
            (_, Stage::Operand, _) => "propagate",
            (Form::Apply, ..) => "apply", // Harper 27.10.
            (Form::If(..) | Form::Case(_), ..) => "branch",
            _ => "operate",
        }
    }
}

struct Judgement<'a> {
    goal: &'a Goal,
    /// `None` if the run stopped first.
    answer: Option<&'a Answer>,
    depth: usize,
}

impl Judgement<'_> {
    fn result(&self) -> (char, Term) {
        match self.answer {
            Some(Ok(value)) => ('⇓', Form::Value(value.clone()).leaf()),
            Some(Err(packet)) => ('↑', Form::Value(packet.exception.clone()).leaf()),
            None => ('⇓', Term::text("?")),
        }
    }
}

impl Describe for Judgement<'_> {
    fn row(&self, extent: Extent) -> Step {
        let ((arrow, result), notation) = (self.result(), HARPER.at(extent));
        let state = format!(
            "{}{} {arrow} {}",
            "· ".repeat(if extent == Extent::Whole { self.depth } else { self.depth.min(DEEPEST_INDENT) }),
            notation.term(&self.goal.term.closed(&self.goal.env), excerpt::FOCUS),
            notation.term(&result, excerpt::FRAME),
        );
        Step { state, frames: self.depth, ..Step::default() }
    }

    fn snapshot(&self) -> Snapshot<'_> {
        let ((arrow, result), focus) = (self.result(), self.goal.term.closed(&self.goal.env));
        let phase = if matches!(self.answer, Some(Err(_))) { Phase::Raises } else { Phase::Returns };
        Snapshot { stack: None, focus, phase, conclusion: Some((self.depth, arrow, result)) }
    }
}
