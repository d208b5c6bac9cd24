//! Evaluates compiled clauses, call by value, with proper tail calls and its stack on the heap.

use std::rc::Rc;

use jumpscope_analysis::ConstructKind;
use jumpscope_analysis::block::clauses::{Names, Part, Tag};
use jumpscope_analysis::block::tree::{StmtId, Symbol, Value};

use super::code::{Code, Control, Lambda, Simple};
use super::meaning::{Change, Closure, Environment, Function, Key, Meaning, Scope, Slots};
use super::phrase::{Phrase, Text};
use super::state::State;
use super::{Stop, expression};

/// Watches a run.
pub(super) trait Observer {
    /// `Ms` is applied to a construct. `step` is its number, if it counts as a step.
    fn enter(
        &mut self,
        _construct: StmtId,
        _step: Option<u64>,
        _continuation: Option<&Function>,
        _environment: &Environment,
        _state: &State,
    ) -> Result<(), Stop> {
        Ok(())
    }

    /// The clause of a construct, or a continuation that it made, has made `state` by a substitution.
    fn store(&mut self, _construct: StmtId, _state: &State) -> Result<(), Stop> {
        Ok(())
    }
}

impl Observer for () {}

pub(super) struct Machine<'a> {
    code: &'a Code,
    text: &'a Text<'a>,
    observer: &'a mut dyn Observer,
    steps: u64,
    bound: Option<u64>,
    /// What [`Simple::Result`] stands for.
    result: Meaning,
}

enum Next<'a> {
    Evaluate(&'a Control, Rc<Scope>),
    Return(Meaning),
}

/// What waits for a result.
enum Frame<'a> {
    Apply(Function),
    Resume(&'a Control, Rc<Scope>),
}

impl<'a> Machine<'a> {
    pub(super) fn new(code: &'a Code, text: &'a Text<'a>, bound: Option<u64>, observer: &'a mut dyn Observer) -> Self {
        Machine { code, text, observer, steps: 0, bound, result: Meaning::Undefined }
    }

    /// `Ms construct c e s`. Under section 3's definition it is `c (Ms construct e s)`.
    pub(super) fn ms(&mut self, construct: StmtId, c: Function, e: Environment, s: State) -> Result<State, Stop> {
        let (e, s, none) = (Meaning::Environment(e), Meaning::State(s), || Meaning::Undefined);
        let (mut stack, slots) = match self.code.has_continuations {
            true => (Vec::new(), [Meaning::Function(c), e, s, none()]),
            false => (vec![Frame::Apply(c)], [e, s, none(), none()]),
        };
        let mut next = self.enter(Phrase::Written(construct), slots)?;
        loop {
            next = match next {
                Next::Evaluate(control, scope) => self.control(control, scope, &mut stack)?,
                Next::Return(result) => match (stack.pop(), result) {
                    (Some(Frame::Apply(function)), result) => self.apply(function, [result, none(), none(), none()])?,
                    (Some(Frame::Resume(control, scope)), result) => {
                        self.result = result;
                        Next::Evaluate(control, scope)
                    }
                    (None, Meaning::State(state)) => return Ok(state),
                    (None, _) => return Err(self.top(construct)),
                },
            };
        }
    }

    /// The error value, met outside an expression. That takes a program that the definition is too narrow for.
    fn top(&self, construct: StmtId) -> Stop {
        Stop::Error { range: self.text.tree[construct].range, message: "the definition gives this no meaning".into() }
    }

    fn enter(&mut self, phrase: Phrase, slots: Slots) -> Result<Next<'a>, Stop> {
        use ConstructKind::*;
        let kind = self.text.kind(phrase);
        let clause = kind.and_then(|kind| self.code.clause(kind)).ok_or_else(|| self.top(phrase.construct()))?;
        if let Phrase::Written(construct) = phrase {
            let is_step = !matches!(kind, Some(Sequence | Program | ProcBody | EscBody));
            if is_step && self.bound == Some(self.steps) {
                return Err(Stop::OutOfSteps(construct));
            }
            self.steps += u64::from(is_step);
            if let [Meaning::Environment(e), Meaning::State(s), ..] = &slots[usize::from(self.code.has_continuations)..]
            {
                let c = if let Meaning::Function(c) = &slots[0] { Some(c) } else { None };
                self.observer.enter(construct, is_step.then_some(self.steps), c, e, s)?;
            }
        }
        Ok(Next::Evaluate(clause, Rc::new(Scope { phrase, level: 0, slots, outer: None })))
    }

    fn control(
        &mut self,
        control: &'a Control,
        scope: Rc<Scope>,
        stack: &mut Vec<Frame<'a>>,
    ) -> Result<Next<'a>, Stop> {
        let construct = scope.phrase.construct();
        match control {
            Control::Return(simple) => self.simple(simple, &scope).map(Next::Return),
            Control::Ms(part, arguments) => {
                let arguments = self.arguments(arguments, &scope)?;
                self.enter(self.part(&scope, *part)?, arguments)
            }
            Control::Apply(function, arguments) => {
                let (function, arguments) = (self.function(function, &scope)?, self.arguments(arguments, &scope)?);
                self.apply(function, arguments)
            }
            Control::If(condition, arms) => match (self.simple(condition, &scope)?, self.text.expressions(construct)) {
                (Meaning::Value(Value::Boolean(truth)), _) => Ok(Next::Evaluate(&arms[usize::from(!truth)], scope)),
                (Meaning::Value(found), &[condition]) => {
                    Err(expression::not_a_truth_value(self.text.tree, condition, found))
                }
                _ => Err(self.top(construct)),
            },
            Control::Pass(function, argument) => {
                // `nullc t` is `t`: this keeps a sealed loop in constant space.
                if let function @ Function::Made(_) = self.function(function, &scope)? {
                    stack.push(Frame::Apply(function));
                }
                Ok(Next::Evaluate(argument, scope))
            }
            Control::Then(parts) => {
                stack.push(Frame::Resume(&parts[1], scope.clone()));
                Ok(Next::Evaluate(&parts[0], scope))
            }
        }
    }

    fn apply(&mut self, mut function: Function, mut arguments: Slots) -> Result<Next<'a>, Stop> {
        loop {
            let Function::Made(made) = function else { return Ok(Next::Return(std::mem::take(&mut arguments[0]))) };
            match &made.0 {
                Closure::Ms(phrase, c, e) => {
                    let [state, ..] = arguments;
                    let slots =
                        [Meaning::Function(c.clone()), Meaning::Environment(e.clone()), state, Meaning::Undefined];
                    return self.enter(*phrase, slots);
                }
                Closure::Rest { block, name, old, next } => {
                    let Meaning::State(state) = std::mem::take(&mut arguments[0]) else { return Err(self.top(*block)) };
                    let state = state.with(*name, *old);
                    self.observer.store(*block, &state)?;
                    (function, arguments[0]) = (next.clone(), Meaning::State(state));
                }
                Closure::Lambda(lambda, outer) => {
                    return Ok(Next::Evaluate(self.code.body(*lambda), inside(outer, arguments)));
                }
                Closure::Spent => unreachable!("a closure is spent only once nothing refers to it"),
            }
        }
    }

    fn part(&self, scope: &Scope, part: Part) -> Result<Phrase, Stop> {
        self.text.part(scope.phrase, part).ok_or_else(|| self.top(scope.phrase.construct()))
    }

    fn arguments(&mut self, arguments: &[Simple], scope: &Rc<Scope>) -> Result<Slots, Stop> {
        let mut slots = [const { Meaning::Undefined }; 4];
        for index in 0..arguments.len() {
            slots[index] = self.simple(&arguments[index], scope)?;
        }
        Ok(slots)
    }

    fn function(&mut self, simple: &Simple, scope: &Rc<Scope>) -> Result<Function, Stop> {
        let Meaning::Function(function) = self.simple(simple, scope)? else {
            return Err(self.top(scope.phrase.construct()));
        };
        Ok(function)
    }

    fn environment(&mut self, simple: &Simple, scope: &Rc<Scope>) -> Result<Environment, Stop> {
        let Meaning::Environment(found) = self.simple(simple, scope)? else {
            return Err(self.top(scope.phrase.construct()));
        };
        Ok(found)
    }

    fn state(&mut self, simple: &Simple, scope: &Rc<Scope>) -> Result<State, Stop> {
        let Meaning::State(state) = self.simple(simple, scope)? else { return Err(self.top(scope.phrase.construct())) };
        Ok(state)
    }

    fn simple(&mut self, simple: &Simple, scope: &Rc<Scope>) -> Result<Meaning, Stop> {
        let construct = scope.phrase.construct();
        let made = |closure: Closure| Meaning::Function(closure.into());
        Ok(match simple {
            Simple::Slot { level, index } => scope.at_level(*level).slots[usize::from(*index)].clone(),
            Simple::Result => std::mem::take(&mut self.result),
            Simple::Nullc => Meaning::Function(Function::Nullc),
            Simple::Undefined => Meaning::Undefined,
            Simple::EmptyState => Meaning::State(State::default()),
            Simple::Continuation(part, arguments) => {
                let (c, e) = (self.function(&arguments[0], scope)?, self.environment(&arguments[1], scope)?);
                made(Closure::Ms(self.part(scope, *part)?, c, e))
            }
            Simple::Me(state) => {
                let state = self.state(state, scope)?;
                let value = |&expression| expression::value(self.text.tree, expression, &state);
                match self.text.expressions(construct) {
                    [only] => Meaning::Value(value(only)?),
                    all => Meaning::Values(all.iter().map(|each| value(each).map(Some)).collect::<Result<_, _>>()?),
                }
            }
            Simple::Lambda(lambda) => made(Closure::Lambda(*lambda, scope.at_level(lambda.level).clone())),
            Simple::Lookup(function, names) => {
                let function = self.simple(function, scope)?;
                self.look_up(function, construct, *names)?
            }
            Simple::Substitute(parts, names) => {
                let (function, meaning) = (self.simple(&parts[0], scope)?, self.simple(&parts[1], scope)?);
                self.substitute(function, construct, *names, meaning)?
            }
            Simple::Inject(Tag::Val, inner) | Simple::Project(Tag::Val, inner) => self.simple(inner, scope)?,
            Simple::Inject(tag, inner) => Meaning::Tagged(*tag, self.function(inner, scope)?),
            Simple::Project(tag, inner) => match self.simple(inner, scope)? {
                Meaning::Tagged(found, function) if found == *tag => Meaning::Function(function),
                _ => return Err(self.top(construct)),
            },
            Simple::Rest(parts) => {
                let name = self.text.names(construct, Names::Id).first().ok_or_else(|| self.top(construct))?.symbol;
                let old = self.state(&parts[0], scope)?.get(name);
                made(Closure::Rest { block: construct, name, old, next: self.function(&parts[1], scope)? })
            }
            Simple::Hide(inner) => Meaning::Environment(self.environment(inner, scope)?.changed(Change::Hide)),
            Simple::Wrap(inner, lambda) => {
                let change = Change::Wrap(*lambda, scope.at_level(lambda.level).clone());
                Meaning::Environment(self.environment(inner, scope)?.changed(change))
            }
        })
    }

    fn look_up(&mut self, function: Meaning, construct: StmtId, names: Names) -> Result<Meaning, Stop> {
        match (function, self.text.names(construct, names)) {
            (Meaning::State(state), [only]) => Ok(state.get(only.symbol).map_or(Meaning::Undefined, Meaning::Value)),
            (Meaning::State(state), all) => {
                Ok(Meaning::Values(all.iter().map(|name| state.get(name.symbol)).collect()))
            }
            (Meaning::Environment(environment), [only]) => self.entry(&environment, key(only.symbol, names)),
            _ => Err(self.top(construct)),
        }
    }

    /// Hiding and wrapping take effect here, on the one entry that is asked for.
    fn entry(&mut self, mut environment: &Environment, wanted: Key) -> Result<Meaning, Stop> {
        let (mut is_hidden, mut wrappers) = (false, Vec::new());
        let mut entry = loop {
            let Some((change, earlier)) = environment.0.as_deref() else { return Ok(Meaning::Undefined) };
            match change {
                Change::Substitute(key, entry) if *key == wanted => break entry.clone(),
                Change::Substitute(..) => {}
                Change::Hide => is_hidden = true,
                Change::Wrap(lambda, scope) => wrappers.push((*lambda, scope)),
            }
            environment = earlier;
        };
        if let Meaning::Tagged(Tag::Esc, continuation) = &mut entry {
            if is_hidden {
                return Ok(Meaning::Undefined);
            }
            for (lambda, outer) in wrappers.into_iter().rev() {
                *continuation = self.wrapped(lambda, outer, continuation.clone())?;
            }
        }
        Ok(entry)
    }

    fn wrapped(&mut self, lambda: Lambda, outer: &Rc<Scope>, k: Function) -> Result<Function, Stop> {
        let Control::Return(wrapper) = self.code.body(lambda) else { return Err(self.top(outer.phrase.construct())) };
        let slots = [Meaning::Function(k), Meaning::Undefined, Meaning::Undefined, Meaning::Undefined];
        self.function(wrapper, &inside(outer, slots))
    }

    fn substitute(
        &mut self,
        function: Meaning,
        construct: StmtId,
        names: Names,
        meaning: Meaning,
    ) -> Result<Meaning, Stop> {
        let targets = self.text.names(construct, names);
        match function {
            Meaning::State(mut state) => {
                for (index, target) in targets.iter().enumerate() {
                    let value = match &meaning {
                        Meaning::Value(value) => Some(*value),
                        Meaning::Values(values) => values.get(index).copied().flatten(),
                        _ => None,
                    };
                    state = state.with(target.symbol, value);
                }
                self.observer.store(construct, &state)?;
                Ok(Meaning::State(state))
            }
            Meaning::Environment(environment) => {
                let changes =
                    targets.iter().map(|target| Change::Substitute(key(target.symbol, names), meaning.clone()));
                Ok(Meaning::Environment(changes.fold(environment, Environment::changed)))
            }
            _ => Err(self.top(construct)),
        }
    }
}

fn inside(outer: &Rc<Scope>, slots: Slots) -> Rc<Scope> {
    Rc::new(Scope { phrase: outer.phrase, level: outer.level + 1, slots, outer: Some(outer.clone()) })
}

fn key(name: Symbol, names: Names) -> Key {
    Key { name, is_way_back: matches!(names, Names::IdWayBack | Names::CalleeWayBack) }
}
