//! What each form does, which is the same on all machines. They differ in how they keep the frames.

use jumpscope_analysis::lambda::{ConId, Origin};
use rustc_hash::{FxHashMap, FxHashSet};

use super::by_name;
use super::env::Env;
use super::name::Name;
use super::run::{Outside, Stop};
use super::shared::{Shared, Stack, deeper};
use super::term::{BuiltIn, Declaration, Form, Rule, Term};
use super::value::{Closure, Continuation, Handler, Packet, Tag, Value};

/// A term that waits for the value of its next operand (Harper 27.2a, 27.2b, 27.2c, 28.2, 28.5a, 28.5b, 29.3a, 29.3b).
#[derive(Clone)]
pub(super) struct Frame {
    pub(super) term: Term,
    pub(super) env: Env,
    /// The values of the operands before the hole.
    pub(super) done: Vec<Value>,
}

impl Frame {
    /// The operand in the hole.
    pub(super) fn operand(&self) -> &Term {
        &self.term.operands[self.done.len()]
    }

    /// The frame with a closed term in its hole (Harper 27.12b, 27.12c, 27.12d).
    pub(super) fn plug(&self, filling: Term) -> Term {
        let done = self.done.iter().map(|value| Form::Value(value.clone()).leaf());
        let later = self.term.operands[self.done.len() + 1..].iter().cloned();
        self.term.with_operands(done.chain([filling]).chain(later).collect::<Vec<_>>()).closed(&self.env)
    }
}

/// What a machine has to do next.
pub(super) enum Move {
    /// Evaluate this instead.
    Evaluate(Term, Env),
    /// Evaluate the frame's operand, then resume the frame.
    Push(Frame),
    Return(Value),
    Raise(Packet),
    /// Bind the name to the current continuation, and evaluate the term.
    Seize(Name, Term, Env),
    Throw(Shared<Continuation>, Value),
}

/// All that a run changes, apart from its stack and its cells.
pub(super) struct World {
    pub(super) built_in: BuiltIn,
    /// Printed, and not yet handed on.
    pub(super) printed: Vec<u8>,
    pub(super) outside: Option<&'static dyn Outside>,
    pub(super) cells_made: u64,
    continuations_made: u64,
    pub(super) throws_made: u64,
    /// The continuation that the last step seized, until a trace has shown it.
    pub(super) seized: Option<Shared<Continuation>>,
    pub(super) is_by_name: bool,
    /// The constructors that are like Harper's `s`.
    pub(super) successors: FxHashSet<ConId>,
    generations: FxHashMap<Name, u64>,
    /// The last place in the user's text that acted. What goes wrong in the prelude is reported there.
    pub(super) place: Origin,
}

impl World {
    pub(super) fn new(built_in: BuiltIn) -> World {
        World {
            built_in,
            printed: Vec::new(),
            outside: None,
            cells_made: 0,
            continuations_made: 0,
            throws_made: 0,
            seized: None,
            is_by_name: false,
            successors: FxHashSet::default(),
            generations: FxHashMap::default(),
            place: None,
        }
    }

    /// Binds a `letcc`'s variable to these stacks.
    pub(super) fn seize(&mut self, binder: &Name, env: Env, control: &Stack<Frame>, handlers: &Stack<Handler>) -> Env {
        self.continuations_made += 1;
        let (number, control, handlers) = (self.continuations_made, control.clone(), handlers.clone());
        let seized =
            self.seized.insert(Shared::new(Continuation { number, binder: binder.clone(), control, handlers }));
        env.with(binder, Value::Continuation(seized.clone()))
    }

    /// Whether the closure's next argument is not evaluated before the call.
    pub(super) fn passes_by_name(&self, closure: &Closure) -> bool {
        self.is_by_name && closure.function().can_take_by_name(closure.arguments.len())
    }

    pub(super) fn tag(&self, constructor: ConId) -> Tag {
        Tag { name: self.built_in.name(constructor), generation: 0 }
    }

    pub(super) fn list(&self, elements: impl DoubleEndedIterator<Item = Value>) -> Value {
        elements.rev().fold(Value::Tag(self.tag(ConId::NIL)), |tail, head| {
            Value::Data(Shared::new((self.tag(ConId::CONS), Value::tuple(vec![head, tail]))))
        })
    }

    pub(super) fn raise(&self, exception: ConId) -> Move {
        Move::Raise(Packet { exception: Value::Tag(self.tag(exception)), raised_at: self.place })
    }

    /// The value that a term with `is_value` stands for.
    pub(super) fn value(&self, term: &Term, env: &Env) -> Result<Value, Stop> {
        Ok(match &term.form {
            Form::Literal(literal) => Value::Literal(literal.clone()),
            Form::Variable(name) => env.get(name).ok_or(Stop::Stuck)?,
            Form::Constructor(name) => Value::Tag(env.tag(name)),
            Form::Operator(operator) => Value::Operator(*operator),
            Form::Fn(group) => Value::closure(group, 0, env, Vec::new()),
            Form::Value(value) => value.clone(),
            Form::Closed(term, env) => self.value(term, env)?,
            form => {
                let parts = deeper(|| term.operands.iter().map(|part| self.value(part, env)).collect::<Result<_, _>>());
                self.build(form, parts?, env)
            }
        })
    }

    fn build(&self, form: &Form, parts: Vec<Value>, env: &Env) -> Value {
        match form {
            Form::List => self.list(parts.into_iter()),
            Form::Construct(name) => Value::Data(Shared::new((env.tag(name), Value::tuple(parts)))),
            _ => Value::tuple(parts),
        }
    }

    /// Makes a declaration that is no `val`.
    pub(super) fn declare(&mut self, declaration: &Declaration, env: Env) -> Env {
        match declaration {
            Declaration::Fun(group) => env.with_functions(group),
            Declaration::Exception(name, _) if name.author == super::name::Author::User => {
                let generation = self.generations.entry(name.clone()).or_default();
                *generation += 1;
                env.with(name, Value::Tag(Tag { name: name.clone(), generation: *generation }))
            }
            _ => env,
        }
    }

    /// Starts on a term.
    pub(super) fn enter(&mut self, term: Term, env: Env) -> Result<Move, Stop> {
        Ok(match &term.form {
            _ if term.is_value => Move::Return(self.value(&term, &env)?),
            Form::Let(declaration, body) => Move::Evaluate(body.clone(), self.declare(declaration, env)),
            Form::Letcc(name, body) => Move::Seize(name.clone(), body.clone(), env),
            Form::Closed(term, env) => self.enter(term.clone(), env.clone())?,
            Form::Raised(packet) => Move::Raise(packet.clone()),
            _ if term.operands.is_empty() => return Err(Stop::Stuck),
            _ => Move::Push(Frame { term, env, done: Vec::new() }),
        })
    }

    /// Gives a frame the value of its operand.
    pub(super) fn resume(&mut self, mut frame: Frame, value: Value) -> Result<Move, Stop> {
        let count = frame.term.operands.len();
        if frame.done.len() + 1 < count {
            if let (Form::Apply, Value::Closure(closure)) = (&frame.term.form, &value)
                && self.passes_by_name(closure)
            {
                self.place = frame.term.origin.or(self.place);
                return Ok(self.call(closure, by_name::suspend(&frame.term.operands[1], &frame.env)));
            }
            frame.done.reserve_exact(count - frame.done.len());
            frame.done.push(value);
            return Ok(Move::Push(frame));
        }
        let Frame { term, env, mut done } = frame;
        self.place = term.origin.or(self.place);
        Ok(match &term.form {
            form @ (Form::Tuple | Form::List | Form::Construct(_)) => {
                done.push(value);
                Move::Return(self.build(form, done, &env))
            }
            Form::Operate(operator) if done.is_empty() => self.operate_on(*operator, &value)?,
            Form::Operate(operator) => {
                done.push(value);
                self.operate(*operator, &done)?
            }
            Form::Apply => match done.pop() {
                Some(Value::Closure(closure)) => self.call(&closure, value),
                Some(Value::Operator(operator)) => self.operate_on(operator, &value)?,
                Some(Value::Tag(tag)) => Move::Return(Value::Data(Shared::new((tag, value)))),
                _ => return Err(Stop::Stuck),
            },
            Form::Throw => match done.pop() {
                Some(Value::Continuation(continuation)) => {
                    self.throws_made += 1;
                    Move::Throw(continuation, value)
                }
                _ => return Err(Stop::Stuck),
            },
            Form::Raise => Move::Raise(Packet { exception: value, raised_at: self.place }),
            Form::If(yes, _) if value.is(ConId::TRUE) => Move::Evaluate(yes.clone(), env),
            Form::If(_, no) if value.is(ConId::FALSE) => Move::Evaluate(no.clone(), env),
            Form::Then(next) => Move::Evaluate(next.clone(), env),
            Form::Case(rules) => select(rules, &value, &env).unwrap_or_else(|| self.raise(ConId::MATCH)),
            Form::Val(binding) | Form::Try(binding) => match env.clone().bind(&binding.pattern, &value) {
                Some(env) => Move::Evaluate(binding.body.clone(), env),
                None => {
                    let handlers = if let Form::Val(_) = term.form { &*binding.handlers } else { &[] };
                    select(handlers, &Value::Tag(self.tag(ConId::BIND)), &env)
                        .unwrap_or_else(|| self.raise(ConId::BIND))
                }
            },
            // Benton and Kennedy 5, here and in `catch`.
            Form::Finally(cleanup) => Move::Evaluate(Form::Then(Form::Value(value).leaf()).of([cleanup.clone()]), env),
            Form::Handle(_) | Form::Typed(_) | Form::Watch(_) => Move::Return(value),
            _ => return Err(Stop::Stuck),
        })
    }

    fn call(&mut self, closure: &Closure, argument: Value) -> Move {
        let function = closure.function();
        let arguments = closure.arguments.iter().chain([&argument]);
        if closure.arguments.len() + 1 < function.arity() {
            return Move::Return(Value::closure(
                &closure.group,
                closure.index,
                &closure.env,
                arguments.cloned().collect(),
            ));
        }
        for clause in &function.clauses {
            if let Some(env) = closure.env.clone().bind_all(&clause.patterns, arguments.clone()) {
                return Move::Evaluate(clause.body.clone(), env);
            }
        }
        self.place = function.origin.or(self.place);
        self.raise(ConId::MATCH)
    }
}

/// Offers a frame an exception that its operand raised.
pub(super) fn catch(frame: &Frame, packet: &Packet) -> Option<(Term, Env)> {
    if let Form::Finally(cleanup) = &frame.term.form {
        return Some((Form::Then(Form::Raised(packet.clone()).leaf()).of([cleanup.clone()]), frame.env.clone()));
    }
    first_match(frame.term.form.handlers(), &packet.exception, &frame.env)
}

fn first_match(rules: &[Rule], value: &Value, env: &Env) -> Option<(Term, Env)> {
    rules.iter().find_map(|rule| env.clone().bind(&rule.pattern, value).map(|env| (rule.body.clone(), env)))
}

fn select(rules: &[Rule], value: &Value, env: &Env) -> Option<Move> {
    first_match(rules, value, env).map(|(body, env)| Move::Evaluate(body, env))
}
