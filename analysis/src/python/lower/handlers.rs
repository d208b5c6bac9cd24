//! `try` and `raise`.

use super::exceptions::Conversion;
use super::{Lowering, Mode, Pattern, Raised, prominence};
use crate::flow::{Catch, Flow, Handler, NodeId, Prominence, Signal};
use crate::python::index::*;
use crate::python::values::{Arguments, Atom, ClassId, Instance, Source, State};

/// How far the definitions of a raised variable are searched for a caught exception.
const DEEPEST_SEARCH: u32 = 8;

impl Lowering<'_> {
    pub(super) fn try_statement(&mut self, statement: &TryStatement) -> Option<NodeId> {
        // Counted from nothing, since some assumptions are looked for only while there is none.
        let (earlier, before) = (std::mem::take(&mut self.assumptions), (0, self.frame.yields));
        let mut whole = if self.is_outline { self.outline_covered(statement) } else { self.block(&statement.body) };
        if !statement.handlers.is_empty() {
            // At a `yield`, the consumer may throw anything in.
            let is_open = self.may_be_interrupted(statement)
                || self.assumptions != before.0
                || (self.frame.yields != before.1 && self.frame.at_yield.is_none());
            let body = self.or_skip(whole);
            let (mut from, mut handlers) = (body, Vec::new());
            for clause in &statement.handlers {
                let handler = self.handler(clause, from, statement.is_star, is_open);
                from = handler.catch;
                handlers.push(handler);
            }
            let success = statement.otherwise.as_ref().and_then(|suite| self.suite(suite));
            whole = Some(self.attempt(body, success, handlers));
        }
        self.assumptions += earlier;
        let Some(cleanup) = statement.cleanup.as_ref().and_then(|suite| self.suite(suite)) else { return whole };
        Some(self.finally(whole, cleanup))
    }

    /// A signal handler can raise anywhere, and an endless loop is there to be interrupted.
    fn may_be_interrupted(&self, statement: &TryStatement) -> bool {
        let is_endless = |it: &Statement| matches!(&it.kind, StatementKind::Loop(it) if matches!(it.head, LoopHead::While { decided: Some(true), .. }));
        statement.body.last().is_some_and(is_endless) || self.sets_signals(self.frame.scope)
    }

    fn sets_signals(&self, scope: crate::flow::ScopeId) -> bool {
        self.db.calls_in(scope.file, symbol!("signal")).next().is_some()
    }

    pub(super) fn finally(&mut self, body: Option<NodeId>, cleanup: NodeId) -> NodeId {
        let body = self.or_skip(body);
        // A signal or an error of the interpreter can end even a body that never ends by itself.
        let nothing = self.or_skip(None);
        let interrupted = [self.push(Flow::Finally { body: nothing, cleanup }), self.stop()];
        let ways = [self.push(Flow::Sequence(interrupted.into())), self.push(Flow::Finally { body, cleanup })];
        self.push(Flow::Branch(ways.into()))
    }

    fn handler(&mut self, clause: &ExceptClause, from: NodeId, is_star: bool, is_open: bool) -> Handler {
        let db = self.db;
        let mode = if is_star { Mode::ExceptStar } else { Mode::Except };
        let pattern = Pattern::written(&mut self.eval, self.frame.context, clause.class, mode);
        let assumed = is_open
            || pattern.is_native(db)
            || pattern.classes.iter().any(|it| self.sets_signals(db.class(it.0).scope));
        let head = Flow::Catch(Catch { from, test: db.test(pattern.clone()), assumed });
        let catch = self.body.push(head, self.place_of(clause.suite.site));
        self.frame.catches.insert(clause.suite.site, (catch, pattern));

        let mut steps = super::Steps::new();
        self.run_all(clause.class, &mut steps);
        steps.extend(self.block(&clause.suite.body));
        let body = self.construct(steps, clause.suite.site);
        Handler { catch, body: self.or_skip(body) }
    }

    pub(super) fn raise(&mut self, exception: Option<ExprId>, guard: Guard) -> NodeId {
        match exception.filter(|_| !self.is_outline) {
            Some(exception) => self
                .raise_conversion(exception)
                .unwrap_or_else(|| self.raise_definition(exception, guard, DEEPEST_SEARCH)),
            // It raises whatever some caller is handling.
            None => self.push(Flow::Escape(self.opaque_signal(Source::Unknown))),
        }
    }

    /// `raise type(error)(…)`, or in a model `raise grouped(error)`, of what a handler of this function caught.
    fn raise_conversion(&mut self, exception: ExprId) -> Option<NodeId> {
        let code = self.frame.code;
        let Expr::Call { callee, arguments, .. } = code.definition(exception) else { return None };
        let (caught, conversion) = match code.definition(*callee) {
            Expr::Free(name) if *name == symbol!("grouped") && self.frame.is_model => {
                (arguments.first()?.value, Conversion::Grouped)
            }
            Expr::Attribute { object, name, .. } if *name == symbol!("__class__") => (*object, Conversion::Anew),
            Expr::Call { callee, arguments, .. } if *code.expr(*callee) == Expr::Free(symbol!("type")) => {
                (arguments.first()?.value, Conversion::Anew)
            }
            _ => return None,
        };
        let Expr::Caught { handler, .. } = code.definition(caught) else { return None };
        let (catch, pattern) = self.frame.catches.get(handler)?.clone();
        let converted = self.push(Flow::Convert { catch, conversion: conversion as u32 });
        Some(if conversion == Conversion::Anew { self.with_named_classes(converted, &pattern) } else { converted })
    }

    /// Raises the value of `id`. What a handler of this function caught keeps its class and its origin.
    fn raise_definition(&mut self, id: ExprId, guard: Guard, room: u32) -> NodeId {
        let code = self.frame.code;
        if !self.may_be_caught(id, room) {
            return self.raise_value(id, guard);
        }
        match *code.expr(id) {
            Expr::Caught { handler, .. } => self.reraise(handler),
            Expr::Narrow { value, by: Narrowing::Class(class), holds } => {
                let all = self.raise_definition(value, guard, room - 1);
                let pattern = Pattern::written(&mut self.eval, self.frame.context, Some(class), Mode::Except);
                if !holds {
                    let stop = self.stop();
                    return self.intercept(all, pattern, Some(stop));
                }
                let catch =
                    self.push(Flow::Catch(Catch { from: all, test: self.db.test(pattern.clone()), assumed: false }));
                self.reraise_from(catch, &pattern)
            }
            _ => {
                let mut parts = sources(code, id);
                parts.retain(|part| *code.definition(*part) != Expr::Literal(Literal::None));
                let arms = parts.into_iter().map(|part| self.raise_definition(part, guard, room - 1)).collect();
                self.push(Flow::Branch(arms))
            }
        }
    }

    fn may_be_caught(&self, id: ExprId, room: u32) -> bool {
        match self.frame.code.expr(id) {
            Expr::Caught { handler, .. } => self.frame.catches.contains_key(handler),
            _ => room > 0 && sources(self.frame.code, id).into_iter().any(|part| self.may_be_caught(part, room - 1)),
        }
    }

    fn reraise(&mut self, handler: SiteId) -> NodeId {
        match self.frame.catches.get(&handler).cloned() {
            Some((catch, pattern)) => self.reraise_from(catch, &pattern),
            None => self.push(Flow::Escape(Signal::UNKNOWN)),
        }
    }

    fn reraise_from(&mut self, catch: NodeId, pattern: &Pattern) -> NodeId {
        // What `except*` takes, it takes as a group.
        if pattern.mode == Mode::ExceptStar {
            return self.push(Flow::Convert { catch, conversion: Conversion::Grouped as u32 });
        }
        let otherwise = pattern.classes.first().map_or(Signal::UNKNOWN, |(class, _)| self.caught_signal(*class));
        let again = self.push(Flow::Reraise { catch, otherwise });
        self.with_named_classes(again, pattern)
    }

    fn caught_signal(&self, class: ClassId) -> Signal {
        let raised = Raised { class, exact: false, leaf: None, has_variants: false };
        let level = if self.db.is_project(self.frame.scope) { prominence::near(3) } else { Prominence::INCIDENTAL };
        self.frame.fading.apply(self.db.raise_signal(raised, self.db.is_modelled(class), level))
    }

    /// What unknown code raised has, once it is caught, at least the class that the handler names.
    fn with_named_classes(&mut self, again: NodeId, pattern: &Pattern) -> NodeId {
        let builtins = self.db.builtins();
        let named =
            pattern.classes.iter().filter(|(class, _)| ![builtins.base_exception, builtins.exception].contains(class));
        let named: Box<[_]> = named.map(|(class, _)| self.push(Flow::Escape(self.caught_signal(*class)))).collect();
        if named.is_empty() {
            return again;
        }
        let named = self.push(Flow::Branch(named));
        self.intercept(again, Pattern::of([], Mode::UnknownOnly), Some(named))
    }

    fn raise_value(&mut self, id: ExprId, guard: Guard) -> NodeId {
        let (db, scope) = (self.db, self.frame.scope);
        // What the model of an installed package raises, its source would: a contract must allow it.
        let implicit = self.frame.is_model && !db.is_checked_model(scope.file);
        let mut arms = Vec::new();
        for atom in self.operands(id) {
            let (class, exact, state, making) = match atom {
                // A model does not say what the exception is made of.
                Atom::Class { class, exact } if self.frame.is_model => (class, exact, State::Any, None),
                Atom::Class { class, exact } => {
                    (class, exact, State::Any, self.call(&atom.into(), &Arguments::default()))
                }
                Atom::Instance(Instance { class, exact, state }) => (class, exact, state, None),
                Atom::Opaque { source, .. } => {
                    arms.push(self.push(Flow::Escape(self.opaque_signal(source))));
                    continue;
                }
                _ => continue,
            };
            if !db.is_exception(class) && !db.class(class).has_unknown_base() {
                continue;
            }
            // Some `Exception` that was handed in or stored says nothing of which it is.
            let is_vague = !exact && [db.builtins().base_exception, db.builtins().exception].contains(&class);
            arms.extend(is_vague.then(|| self.push(Flow::Escape(self.opaque_signal(Source::Unknown)))));
            let level = if is_vague { Prominence::INCIDENTAL } else { prominence::of_raise(db, scope, class, guard) };
            let level = self.frame.fading.of(level);
            let has_variants = self.frame.is_model && db.defines(class, symbol!("__has_variants__"));
            let leaves = self.leaves(state);
            let leaves = if leaves.is_empty() { vec![None] } else { leaves.into_iter().map(Some).collect() };
            for leaf in leaves {
                let signal = db.raise_signal(Raised { class, exact, leaf, has_variants }, implicit, level);
                let escape = self.push(Flow::Escape(signal));
                arms.extend(self.sequence(making.into_iter().chain([escape]).collect()));
            }
        }
        match arms[..] {
            [] => self.push(Flow::Escape(self.opaque_signal(Source::Unknown))),
            [only] => only,
            _ => self.push(Flow::Branch(arms.into())),
        }
    }

    /// The classes in an exception group, if all of them are known.
    fn leaves(&self, group: State) -> Vec<ClassId> {
        let State::Holds(members) = group else { return Vec::new() };
        let mut leaves = Vec::new();
        for atom in self.db.items(members).take(1).flat_map(|members| members.iter()) {
            match *atom {
                Atom::Instance(Instance { state: inner @ State::Holds(_), .. }) => leaves.extend(self.leaves(inner)),
                Atom::Instance(Instance { class, exact: true, .. }) => leaves.push(class),
                Atom::Unseen => {}
                _ => return Vec::new(),
            }
        }
        leaves
    }
}

/// The expressions whose value `id` passes on unchanged.
fn sources(code: &Code, id: ExprId) -> Vec<ExprId> {
    match *code.expr(id) {
        Expr::Local(_, value) | Expr::Declared { value, .. } | Expr::Narrow { value, .. } => vec![value],
        Expr::Join(ref values) if values.len() <= 4 => values.clone(),
        Expr::Call { callee, .. } => match *code.expr(callee) {
            Expr::Attribute { object, name, .. } if name == symbol!("with_traceback") => vec![object],
            _ => Vec::new(),
        },
        _ => Vec::new(),
    }
}
