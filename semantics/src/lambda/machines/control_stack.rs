//! Harper's machine, with failures, exceptions and continuations, and Pitts's frames for `let` and `try`.

use jumpscope_analysis::lambda::{Compiled, ConId};

use super::typing::{self, Fault};
use super::{Describe, Phase, Snapshot};
use crate::lambda::by_name::substituted;
use crate::lambda::env::Env;
use crate::lambda::excerpt::{self, Extent, HARPER};
use crate::lambda::moves::{Frame, Move, World, catch};
use crate::lambda::run::{Answer, Driver, Step, Stop};
use crate::lambda::shared::Stack;
use crate::lambda::term::{Declaration, Form, Term};
use crate::lambda::value::{Packet, Value};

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

pub(in crate::lambda) fn run(term: Term, env: Env, driver: &mut Driver<'_, '_>) -> Result<Answer, Stop> {
    let (mut state, mut rule) = (State::initial(term, env), "27.6a initial");
    loop {
        driver.record(rule, &state)?;
        if let Some(answer) = state.answer() {
            return Ok(answer);
        }
        driver.tick(state.stack.len())?;
        rule = state.step(&mut driver.world)?;
    }
}

impl Focus {
    fn evaluation(term: Term, env: Env) -> Focus {
        let (term, env) = substituted(term, env);
        Focus::Evaluation(term, env)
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
                // A numeral is a value, yet his machine takes it apart and builds it again.
                Form::Construct(name)
                    if term.is_value && name.constructor().is_some_and(|it| world.successors.contains(&it)) =>
                {
                    ("27.3b operand", Move::Push(Frame { term, env, done: Vec::new() }))
                }
                _ => (evaluation_rule(&term), world.enter(term, env)?),
            },
            Focus::Return(value) => {
                let frame = self.stack.pop().ok_or(Stop::Stuck)?;
                let (term, is_first) = (frame.term.clone(), frame.done.is_empty());
                let next = world.resume(frame, value)?;
                (return_rule(&term, is_first, &next), next)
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
            Move::Evaluate(term, env) => Focus::evaluation(term, env),
            Move::Push(frame) => {
                let focus = Focus::evaluation(frame.operand().clone(), frame.env.clone());
                self.stack.push(frame);
                focus
            }
            Move::Return(value) => Focus::Return(value),
            Move::Raise(packet) => Focus::Failure(packet),
            Move::Seize(binder, body, env) => {
                Focus::evaluation(body, world.seize(&binder, env, &self.stack, &Stack::default()))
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
}

impl Describe for State {
    fn row(&self, extent: Extent) -> Step {
        let (Snapshot { focus, phase, .. }, notation) = (self.snapshot(), HARPER.at(extent));
        let arrow = match phase {
            Phase::Returns => '◁',
            Phase::Raises => '◀',
            _ => '▷',
        };
        let state = format!("{} {arrow} {}", notation.stack(&self.stack), notation.term(&focus, excerpt::FOCUS));
        Step { state, frames: self.stack.len(), ..Step::default() }
    }

    fn annotate(&self, step: &mut Step, program: &Compiled, extent: Extent) {
        if self.stack.len() <= HIGHEST_ANNOTATED || extent == Extent::Whole {
            step.expects = self.check(program, TYPING_FUEL).ok().map(|[expects, _]| expects);
            step.unravelling = Some(HARPER.at(extent).term(&self.unravel(), 4 * excerpt::FOCUS));
        }
    }

    fn snapshot(&self) -> Snapshot<'_> {
        let (phase, focus) = match &self.focus {
            Focus::Evaluation(..) => (Phase::Evaluates, self.focused()),
            Focus::Return(_) => (Phase::Returns, self.focused()),
            Focus::Failure(packet) => (Phase::Raises, Form::Value(packet.exception.clone()).leaf()),
        };
        Snapshot { stack: Some(&self.stack), focus, phase, conclusion: None }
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

fn return_rule(term: &Term, is_first_operand: bool, next: &Move) -> &'static str {
    match (&term.form, next) {
        (Form::Apply, Move::Push(_)) => "27.5b argument",
        (Form::Apply, _) if is_first_operand => "27.5c by name",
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

/// The transition that a rule's name stands for, in lambda's notation.
pub(in crate::lambda) fn schema(rule: &str) -> Option<&'static str> {
    Some(match rule {
        "27.6a initial" => "ε ▷ e",
        "27.3a value" => "k ▷ v  ↦  k ◁ v",
        "27.3b operand" => "k ▷ op (…, e, …)  ↦  k; op (…, –, …) ▷ e",
        "27.3c operate" => "k; op (…, –) ◁ v  ↦  k ◁ the result of op (…, v)",
        "27.4a case" => "k ▷ case e of R  ↦  k; case – of R ▷ e",
        "27.4b branch" => "k; case – of p => e | … ◁ v  ↦  k ▷ [v/p]e",
        "27.4c branch" => "k; case – of … | p => e | … ◁ v  ↦  k ▷ [v/p]e",
        "27.5a lam" => "k ▷ fn x => e  ↦  k ◁ fn x => e",
        "27.5b ap" => "k ▷ e1 e2  ↦  k; – e2 ▷ e1",
        "27.5b argument" => "k; – e ◁ f  ↦  k; f – ▷ e",
        "27.5c call" => "k; (fn x => e) – ◁ v  ↦  k ▷ [v/x]e",
        "27.5c by name" => "k; – e2 ◁ fn x => e  ↦  k ▷ [e2/x]e",
        "27.5d fix" => "k ▷ let fun f x = e1 in e2 end  ↦  k ▷ [fix f/f]e2",
        "28.3a fail" => "k ▷ fail  ↦  k ◀ Failure",
        "28.3b catch" => "k ▷ try e1 ow e2  ↦  k; try – ow e2 ▷ e1",
        "28.3c return" => "k; try – ow e ◁ v  ↦  k ◁ v",
        "28.3d caught" => "k; try – ow e ◀ v  ↦  k ▷ e",
        "28.3e unwind" | "28.6g unwind" => "k; f ◀ v  ↦  k ◀ v, if f is no handler",
        "28.6a raise" => "k ▷ raise e  ↦  k; raise – ▷ e",
        "28.6b raise" => "k; raise – ◁ v  ↦  k ◀ v",
        "28.6c unwind" => "k; raise – ◀ v  ↦  k ◀ v",
        "28.6d handle" => "k ▷ e handle H  ↦  k; – handle H ▷ e",
        "28.6e return" => "k; – handle H ◁ v  ↦  k ◁ v",
        "28.6f handled" => "k; – handle p => e ◀ v  ↦  k ▷ [v/p]e",
        "29.5a letcc" => "k ▷ letcc x in e  ↦  k ▷ [cont(k)/x]e",
        "29.5b restore" => "k; throw cont(k′) – ◁ v  ↦  k′ ◁ v",
        "29.5c throw" => "k ▷ throw e1 e2  ↦  k; throw – e2 ▷ e1",
        "29.5d throw" => "k; throw – e ◁ v  ↦  k; throw v – ▷ e",
        "Pitts let" => "k ▷ let val x = M in N end  ↦  k; (x).N ▷ M",
        "Pitts try" => "k ▷ try x <= M in N unless H end  ↦  k; (x).N unless H ▷ M",
        "Pitts bind" => "k; (x).N ◁ v  ↦  k ▷ [v/x]N",
        "Pitts handled" => "k; (x).N unless H ◀ E  ↦  k ▷ H(E)",
        "Pitts pass" => "k; H ◀ E  ↦  k ◀ E, if E ∉ H",
        _ => return None,
    })
}
