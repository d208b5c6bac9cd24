//! What an expression can be, computed on demand.
//!
//! Answers that cross a function's border are *queries*, which are remembered. Each query is given fuel, and passes
//! one unit less to those it asks; without fuel the answer is unknown. So there are no cycles between queries, and
//! an answer depends on neither the order of the questions nor the thread that asked.

mod annotations;
mod arguments;
mod attributes;
mod binding;
mod callers;
mod calls;
mod containers;
mod cycles;
mod decisions;
mod expressions;
mod fields;
mod intrinsics;
mod names;

use rustc_hash::FxHashSet;
use smallvec::SmallVec;

pub(super) use self::arguments::{Arguments, Operand};
pub(super) use self::attributes::Access;
pub(super) use self::calls::Target;
use self::cycles::Cycles;
use super::Project;
use super::classes::ClassId;
use super::context::{ContextId, Others};
use super::imports::ModuleId;
use super::incremental::Dependency;
use super::ir::{Code, ExprId, Signature};
use super::symbol::Symbol;
use super::value::{Atom, Instance, Value};
use crate::flow::ScopeId;

/// With no more fuel than this, nothing asks what call sites pass. Those answers get no more, so they form no cycle.
const NO_CALLERS_FUEL: u8 = 4;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Query {
    /// A variable of a module or class body.
    Binding(ScopeId, Symbol),
    /// A name in a module, through its model, star imports and submodules.
    Export(ModuleId, Symbol),
    /// A name that a file's top level does not bind.
    Ambient(ScopeId, Symbol),
    /// The instances of an annotation in this scope.
    Annotation(ScopeId, ExprId),
    /// What the class and, unless exact, its subclasses bind under a name.
    Member(ClassId, bool, Symbol),
    Field(Instance, Symbol),
    Returns(ContextId),
    Yields(ContextId),
    /// What the call sites pass for a parameter.
    Passed(ScopeId, u32),
}

#[derive(Clone, Default, PartialEq)]
struct Answer {
    value: Value,
    /// A bit for each parameter of the function that the value was computed from.
    parameters: u64,
    /// The fuel that it took.
    height: u8,
    /// It would have taken more.
    cut: bool,
}

/// The answers to one query: at most one that had enough fuel, and one for each amount that fell short.
#[derive(Default)]
pub(super) struct Answers(SmallVec<[(u8, Answer); 1]>);

/// The evaluation of one query, or of the expressions of one body.
pub(super) struct Eval<'p> {
    pub(super) project: &'p Project,
    query: Option<Query>,
    fuel: u8,
    answer: Answer,
    /// The query asked for its own answer, and was given `answer.value`.
    recursed: bool,
    cycles: Cycles,
    /// Queries that are being answered in place, for want of fuel.
    inlined: Vec<Query>,
    depth: u32,
    steps: usize,
    dependencies: FxHashSet<Dependency>,
    /// Spares the set the many repeats in a row.
    last_dependency: Option<Dependency>,
}

impl<'p> Eval<'p> {
    pub(super) fn new(project: &'p Project) -> Eval<'p> {
        Eval::with_fuel(project, None, project.bounds.fuel)
    }

    /// For a quick look: what takes more than `fuel` is unknown.
    pub(super) fn limited(project: &'p Project, fuel: u8) -> Eval<'p> {
        Eval::with_fuel(project, None, fuel)
    }

    /// Makes this evaluation depend on all that `other` did.
    pub(super) fn absorb(&mut self, other: Eval<'_>) {
        self.dependencies.extend(other.dependencies);
    }

    fn with_fuel(project: &'p Project, query: Option<Query>, fuel: u8) -> Eval<'p> {
        let (answer, cycles, inlined, dependencies) = Default::default();
        Eval {
            project,
            query,
            fuel,
            answer,
            recursed: false,
            cycles,
            inlined,
            depth: 0,
            steps: 0,
            dependencies,
            last_dependency: None,
        }
    }

    /// An expression in the heading of a class. Without fuel, nothing asks for the order of any class.
    pub(super) fn heading(project: &'p Project, class: ScopeId, expr: ExprId) -> Value {
        let context = project.parent_context(project.uniform_context(class, Others::Declared));
        Eval::with_fuel(project, None, 0).value(context, expr)
    }

    /// Answers a query again after an edit, and says whether that gives what it gave.
    pub(super) fn confirms(project: &'p Project, query: Query, old: &Answers) -> bool {
        old.0.iter().all(|(fuel, answer)| Eval::new(project).remembered(query, *fuel) == *answer)
    }

    /// Records what `dependent` was computed from.
    pub(super) fn finish(self, dependent: Dependency) {
        self.project.tables.record(dependent, self.dependencies);
    }

    pub(super) fn depend(&mut self, dependency: Dependency) {
        if self.last_dependency.replace(dependency) != Some(dependency) {
            self.dependencies.insert(dependency);
        }
    }

    pub(super) fn code(&mut self, scope: ScopeId) -> &'p Code {
        let (module, data) = (self.project.module(scope.file), self.project.scope(scope));
        if data.is_function() && !module.is_model {
            self.depend(Dependency::Code(scope));
        }
        &data.code
    }

    pub(super) fn signature(&mut self, scope: ScopeId) -> &'p Signature {
        if !self.project.is_model(scope) {
            self.depend(Dependency::Signature(scope));
        }
        &self.project.scope(scope).signature
    }

    /// Whether there is no fuel for the step at hand, which then must give an unknown or partial value.
    fn starved(&mut self) -> bool {
        self.answer.cut |= self.fuel == 0;
        self.fuel == 0
    }

    fn ask(&mut self, query: Query) -> Value {
        self.answer_to(query).value
    }

    fn answer_to(&mut self, query: Query) -> Answer {
        if self.query == Some(query) {
            self.recursed = true;
            return self.answer.clone();
        }
        let is_name =
            matches!(query, Query::Binding(..) | Query::Export(..) | Query::Ambient(..) | Query::Annotation(..));
        if self.fuel == 0 && is_name && !self.inlined.contains(&query) && self.inlined.len() < 64 {
            // Imports and aliases cost no fuel: they are followed in place.
            return Answer { value: self.in_place(query), ..Answer::default() };
        }
        let is_passed = matches!(query, Query::Passed(..));
        if is_passed && self.fuel <= NO_CALLERS_FUEL {
            // An argument that a caller only hands on is followed a little further, in place.
            let hands_on = matches!(self.query, Some(Query::Passed(..)))
                && self.inlined.len() < 2
                && !self.inlined.contains(&query);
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
        self.depend(Dependency::Query(query));
        let is_capped = match query {
            Query::Returns(context) | Query::Yields(context) => {
                self.fuel > self.project.bounds.long_fuel && self.signature(self.project.context(context).scope).is_long
            }
            _ => false,
        };
        let first_try = match () {
            _ if is_passed => self.project.bounds.callers_fuel,
            _ if is_name => 0,
            _ if is_capped => self.project.bounds.long_fuel,
            _ => self.fuel - 1,
        };
        let mut answer = self.remembered(query, first_try);
        if is_passed || (is_capped && answer.cut) || matches!(query, Query::Annotation(..)) {
            (answer.cut, answer.height) = (false, first_try);
        } else if is_name && answer.cut {
            answer = self.remembered(query, self.fuel - 1);
        }
        self.answer.height = self.answer.height.max(answer.height + 1);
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
        let answers = &self.project.tables.answers;
        let fits = |(given, answer): &&(u8, Answer)| if answer.cut { *given == fuel } else { answer.height <= fuel };
        if let Some(known) = answers.get(&query).and_then(|all| Some(all.0.iter().find(fits)?.1.clone())) {
            return known;
        }
        let mut eval = Eval::with_fuel(self.project, Some(query), fuel);
        // A query that needs itself starts from nothing and is run again on its result.
        for round in 0.. {
            let value = eval.compute(query);
            let grown = self.project.tidy(eval.answer.value.clone().with(value));
            let is_stable = !eval.recursed || grown == eval.answer.value;
            eval.answer.value = grown;
            if is_stable || round == 2 {
                eval.answer.value.extend((!is_stable).then_some(Atom::UNKNOWN));
                break;
            }
            eval.cycles = Cycles::default();
        }
        let answer = std::mem::take(&mut eval.answer);
        eval.finish(Dependency::Query(query));
        answers.entry(query).or_default().0.push((fuel, answer.clone()));
        answer
    }

    fn compute(&mut self, query: Query) -> Value {
        match query {
            Query::Binding(scope, name) => self.binding(self.project.uniform_context(scope, Others::Declared), name),
            Query::Export(module, name) => self.compute_export(module, name),
            Query::Ambient(scope, name) => self.compute_ambient(scope, name),
            Query::Annotation(scope, expr) => {
                let types = self.value(self.project.uniform_context(scope, Others::Declared), expr);
                self.instances_of(&types)
            }
            Query::Member(class, exact, name) => self.compute_member(class, exact, name),
            Query::Field(instance, name) => self.compute_field(instance, name),
            Query::Returns(context) => self.compute_returns(context),
            Query::Yields(context) => self.compute_yields(context),
            Query::Passed(scope, index) => self.compute_passed(scope, index),
        }
    }
}
