//! The questions whose answers are remembered.
//!
//! Each query is given fuel, and passes one unit less to those it asks; without fuel the answer is unknown. So
//!
//! ```python
//! def first(): return second()
//! def second(): return first()
//! ```
//!
//! makes no cycle between queries, no thread waits for another, and no answer depends on which was asked first.

use smallvec::SmallVec;

use super::attributes::Spelling;
use super::cycles::Cycles;
use super::{Atom, Context, ContextId, Instance, OpenParameters, Value, Values};
use crate::flow::ScopeId;
use crate::python::index::{Code, ExprId, Symbol};
use crate::python::modules::ModuleId;
use crate::python::{bounds, dependencies};
use crate::source::FileId;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Query {
    /// A variable of a module or class body.
    Binding(ScopeId, Symbol),
    /// A name that the functions of a file use and do not bind.
    Global(FileId, Symbol),
    /// A name in a module, through its model, star imports and submodules.
    Export(ModuleId, Symbol),
    /// The instances of an annotation in this scope.
    Annotation(ScopeId, ExprId),
    /// The same of a function's parameter, or without one of its result.
    Declared(ScopeId, Option<u32>),
    /// The default of a parameter.
    Default(ContextId, u32),
    Field(Instance, Symbol),
    Returns(ContextId),
    Yields(ContextId),
    /// What the call sites pass for a parameter.
    Passed(ScopeId, u32),
    /// Which parameters reach a condition in the functions that they are handed on to.
    Tested(ContextId),
    NeverReturns(ContextId),
}

#[derive(Clone, Default, PartialEq)]
pub(super) struct Answer {
    pub(super) value: Value,
    /// A bit for each parameter of the function that the value was computed from.
    pub(super) parameters: u64,
    /// What some kinds of query say beside the value.
    pub(super) flags: u64,
    /// The fuel that it took.
    height: u8,
    /// It would have taken more.
    cut: bool,
    /// It rests on the user's files.
    is_editable: bool,
}

/// The answers to one query: at most one that had enough fuel, and one for each amount that fell short.
#[derive(Default)]
pub(super) struct Answers(SmallVec<[(u8, Answer); 1]>);

/// The evaluation of one query, or of the expressions of one body.
pub(crate) struct Eval<'p> {
    pub(crate) db: &'p Values,
    pub(super) query: Option<Query>,
    pub(super) fuel: u8,
    pub(super) answer: Answer,
    /// The query asked for its own answer, and was given `answer.value`.
    recursed: bool,
    pub(super) cycles: Cycles,
    /// Queries that are being answered in place, for want of fuel.
    inlined: Vec<Query>,
    /// What [`code_of`](Self::code_of) gave last.
    last_code: Option<(ContextId, &'p Code, bool)>,
    pub(super) depth: u32,
    pub(super) steps: usize,
    /// The attribute name at hand, for a `__getattr__` to get.
    pub(super) spelling: Option<Spelling<'p>>,
    /// The attribute that was evaluated last, if reading it runs no code.
    pub(super) plain_read: Option<(ContextId, ExprId)>,
}

impl<'p> Eval<'p> {
    pub(crate) fn new(db: &'p Values) -> Eval<'p> {
        Eval::with_fuel(db, None, bounds::FUEL)
    }

    fn with_fuel(db: &'p Values, query: Option<Query>, fuel: u8) -> Eval<'p> {
        let (answer, cycles, inlined) = Default::default();
        Eval {
            db,
            query,
            fuel,
            answer,
            recursed: false,
            cycles,
            inlined,
            last_code: None,
            depth: 0,
            steps: 0,
            spelling: None,
            plain_read: None,
        }
    }

    /// Answers a query again after an edit, and says whether that gives what it gave.
    pub(super) fn confirms(db: &'p Values, query: Query, old: &Answers) -> bool {
        old.0.iter().all(|(fuel, answer)| Eval::new(db).remembered(query, *fuel) == *answer)
    }

    /// The code of a context, and whether it is a function's.
    pub(super) fn code_of(&mut self, context: ContextId) -> (&'p Code, bool) {
        let (db, last) = (self.db, self.last_code.filter(|it| it.0 == context));
        let (_, code, is_function) = *self.last_code.insert(last.unwrap_or_else(|| {
            let scope = db.context(context).scope;
            (context, db.code(scope), db.scope(scope).is_function())
        }));
        (code, is_function)
    }

    /// Whether there is no fuel for the step at hand, which then must give an unknown or partial value.
    pub(super) fn starved(&mut self) -> bool {
        !self.has_more_fuel_than(0)
    }

    /// Notes too that the answer at hand does not hold for fuel on the other side of `amount`.
    pub(super) fn has_more_fuel_than(&mut self, amount: u8) -> bool {
        match self.fuel > amount {
            true => self.answer.height = self.answer.height.max(amount + 1),
            false => self.answer.cut = true,
        }
        self.fuel > amount
    }

    pub(super) fn ask(&mut self, query: Query) -> Value {
        self.answer_to(query).value
    }

    /// The context of a query about what a model gives.
    fn model_of(&self, query: Option<Query>) -> Option<&'p Context> {
        let (Query::Returns(context) | Query::Yields(context)) = query? else { return None };
        Some(self.db.context(context)).filter(|it| self.db.is_model(it.scope))
    }

    pub(super) fn answer_to(&mut self, query: Query) -> Answer {
        // A model costs no fuel. So that there is no cycle, the models that it calls are evaluated in place.
        if let Some(model) = self.model_of(Some(query)) {
            let is_lazy = model.arguments.iter().any(|it| self.db.holds_lazy(self.db.stored(it.1)));
            if is_lazy || self.fuel == 0 || self.model_of(self.query).is_some() {
                return Answer { value: self.compute(query), ..Answer::default() };
            }
            let answer = self.remembered(query, self.fuel);
            return self.noted(query, answer, 0);
        }
        if self.query == Some(query) {
            self.recursed = true;
            return self.answer.clone();
        }
        let is_annotation = matches!(query, Query::Annotation(..) | Query::Declared(..));
        let is_name = is_annotation
            || matches!(query, Query::Binding(..) | Query::Export(..) | Query::Global(..) | Query::Default(..));
        if self.fuel == 0 && is_name && !self.inlined.contains(&query) && self.inlined.len() < 64 {
            // Imports and aliases cost no fuel: they are followed in place.
            return Answer { value: self.in_place(query), ..Answer::default() };
        }
        let is_passed = matches!(query, Query::Passed(..));
        if is_passed && self.fuel <= bounds::CALL_SITE_FUEL {
            // An argument that a caller only hands on is followed one call further, in place.
            let hands_on = matches!(self.query, Some(Query::Passed(..))) && self.inlined.is_empty();
            self.answer.cut = true;
            return Answer {
                value: if hands_on { self.in_place(query) } else { Value::default() },
                ..Answer::default()
            };
        }
        if self.fuel == 0 {
            self.answer.cut |= !self.inlined.contains(&query);
            let value = if self.inlined.contains(&query) { Value::default() } else { Atom::UNKNOWN.into() };
            return Answer { value, ..Answer::default() };
        }
        if is_name
            && !is_annotation
            && let Some(answer) = self.known_name(query)
        {
            return self.noted(query, answer, 1);
        }
        let is_capped = match query {
            Query::Returns(context) | Query::Yields(context) => {
                self.fuel > bounds::SHORT_FUEL && self.db.signature(self.db.context(context).scope).is_long
            }
            Query::Tested(_) | Query::NeverReturns(_) => self.fuel > bounds::SHORT_FUEL,
            _ => false,
        };
        let first_try = match () {
            _ if is_passed => bounds::CALL_SITE_FUEL,
            _ if is_name => 0,
            _ if is_capped => bounds::SHORT_FUEL,
            _ => self.fuel - 1,
        };
        let (mut answer, mut is_editable) = (self.remembered(query, first_try), false);
        if is_passed || (is_capped && answer.cut) || is_annotation {
            (answer.cut, answer.height) = (false, first_try);
        } else if is_name && answer.cut {
            is_editable = answer.is_editable;
            answer = self.remembered(query, self.fuel - 1);
        }
        answer.is_editable |= is_editable;
        self.noted(query, answer, 1)
    }

    /// What the two tries for a name would come to, if both have been made.
    fn known_name(&self, query: Query) -> Option<Answer> {
        let all = &self.db.answers.get(&query)?.0;
        let first = &all.iter().find(|it| fits(it, 0))?.1;
        let answer = if first.cut { &all.iter().find(|it| fits(it, self.fuel - 1))?.1 } else { first };
        Some(Answer { is_editable: first.is_editable || answer.is_editable, ..answer.clone() })
    }

    /// Makes this evaluation rest on an answer, which was asked for with `cost` less fuel.
    fn noted(&mut self, query: Query, answer: Answer, cost: u8) -> Answer {
        if answer.is_editable {
            dependencies::read(&query);
        }
        self.answer.height = self.answer.height.max(answer.height + cost);
        self.answer.cut |= answer.cut;
        answer
    }

    fn in_place(&mut self, query: Query) -> Value {
        self.inlined.push(query);
        let value = self.compute(query);
        self.inlined.pop();
        value
    }

    fn remembered(&self, query: Query, fuel: u8) -> Answer {
        let answers = &self.db.answers;
        if let Some(known) = answers.get(&query).and_then(|all| Some(all.0.iter().find(|it| fits(it, fuel))?.1.clone()))
        {
            return known;
        }
        let (answer, is_editable) =
            self.db.query_readers.compute(query, || Eval::with_fuel(self.db, Some(query), fuel).settle_query(query));
        let answer = Answer { is_editable, ..answer };
        answers.entry(query).or_default().0.push((fuel, answer.clone()));
        answer
    }

    /// A query that needs itself starts from nothing and is run again on its result.
    fn settle_query(mut self, query: Query) -> Answer {
        for round in 0.. {
            let value = self.compute(query);
            let grown = self.db.tidy(self.answer.value.clone().with(value));
            let is_stable = !self.recursed || grown == self.answer.value;
            self.answer.value = grown;
            if is_stable || round == 2 {
                self.answer.value.extend((!is_stable).then_some(Atom::UNKNOWN));
                break;
            }
            self.cycles = Cycles::default();
        }
        self.answer
    }

    fn compute(&mut self, query: Query) -> Value {
        match query {
            Query::Binding(scope, name) => self.binding(self.db.uniform_context(scope, OpenParameters::Declared), name),
            Query::Global(file, name) => self.compute_global(file, name),
            Query::Export(module, name) => self.compute_export(module, name),
            Query::Annotation(scope, expr) => self.compute_annotation(scope, expr),
            Query::Declared(function, index) => self.compute_declared(function, index),
            Query::Default(function, index) => self.compute_default(function, index),
            Query::Field(instance, name) => self.compute_field(instance, name),
            Query::Returns(context) => self.compute_returns(context),
            Query::Yields(context) => self.compute_yields(context),
            Query::Passed(scope, index) => self.compute_passed(scope, index),
            Query::Tested(function) => {
                self.answer.flags = self.compute_tested(function);
                Value::default()
            }
            Query::NeverReturns(function) => {
                self.answer.flags = self.compute_never_returns(function).into();
                Value::default()
            }
        }
    }
}

/// Whether an answer that was given some fuel is the one that `fuel` would give.
fn fits((given, answer): &(u8, Answer), fuel: u8) -> bool {
    if answer.cut { *given == fuel } else { answer.height <= fuel }
}
