//! `try` and `raise`.

use super::Lowering;
use crate::flow::{Catch, Flow, Handler, NodeId, Signal};
use crate::python::checks::discards_exceptions;
use crate::python::classes::ClassId;
use crate::python::eval::Arguments;
use crate::python::exceptions::{Mode, Pattern, Raised, opaque_signal};
use crate::python::ir::*;
use crate::python::value::{Atom, Instance, State};

/// How far the definitions of a raised variable are searched for a caught exception.
const DEEPEST_SEARCH: u32 = 8;

impl Lowering<'_> {
    pub(super) fn try_statement(&mut self, statement: &TryStatement) -> Option<NodeId> {
        // The warning on a jump out of `finally` names what is lost.
        if self.is_sketch
            && discards_exceptions(statement)
            && let Some(exact) = self.in_full(false, |this| this.try_statement(statement))
        {
            return exact;
        }
        let before = (self.assumptions, self.frame.yields);
        let mut whole = if self.is_sketch { self.sketch_covered(statement) } else { self.block(&statement.body) };
        if !statement.handlers.is_empty() {
            // At a `yield`, the consumer may throw anything in.
            let is_open =
                self.assumptions != before.0 || (self.frame.yields != before.1 && self.frame.at_yield.is_none());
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
        let Some(cleanup) = statement.cleanup.as_ref().and_then(|suite| self.suite(suite)) else { return whole };
        Some(self.finally(whole, cleanup))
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
        let project = self.project;
        let mode = if is_star { Mode::ExceptStar } else { Mode::Except };
        let pattern = match clause.class {
            Some(class) => self.eval.pattern(self.frame.context, class, mode),
            None => Pattern::of([project.builtins().base_exception], mode),
        };
        let assumed = is_open || pattern.is_native(project);
        let head = Flow::Catch(Catch { from, test: project.test(pattern.clone()), assumed });
        let catch = self.body.push(head, self.place_of(clause.suite.site));
        self.frame.catches.insert(clause.suite.site, (catch, pattern));

        let mut steps = Vec::new();
        self.run_all(clause.class, &mut steps);
        steps.extend(self.block(&clause.suite.body));
        let body = self.construct(steps, clause.suite.site);
        Handler { catch, body: self.or_skip(body) }
    }

    pub(super) fn raise(&mut self, exception: Option<ExprId>) -> NodeId {
        match exception.filter(|_| !self.is_sketch) {
            Some(exception) => self.raise_definition(exception, DEEPEST_SEARCH),
            // It raises whatever some caller is handling.
            None => self.push(Flow::Escape(Signal::UNKNOWN)),
        }
    }

    /// Raises the value of `id`. What a handler of this function caught keeps its class and its origin.
    fn raise_definition(&mut self, id: ExprId, room: u32) -> NodeId {
        let code = self.frame.code;
        if !self.may_be_caught(id, room) {
            return self.raise_value(id);
        }
        match *code.expr(id) {
            Expr::Caught { handler, .. } => self.reraise(handler),
            Expr::Narrow { value, class, holds } => {
                let all = self.raise_definition(value, room - 1);
                let pattern = self.eval.pattern(self.frame.context, class, Mode::Except);
                if !holds {
                    let stop = self.stop();
                    return self.intercept(all, pattern, Some(stop));
                }
                let catch = self.push(Flow::Catch(Catch {
                    from: all,
                    test: self.project.test(pattern.clone()),
                    assumed: false,
                }));
                self.reraise_from(catch, &pattern)
            }
            _ => {
                let mut parts = sources(code, id);
                parts.retain(|part| *code.definition(*part) != Expr::Literal(Literal::None));
                let arms = parts.into_iter().map(|part| self.raise_definition(part, room - 1)).collect();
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
        let (project, builtins) = (self.project, self.project.builtins());
        let signal =
            |class| project.raise_signal(Raised { class, exact: false, leaf: None }, project.is_modelled(class));
        let otherwise = pattern.classes.first().map_or(Signal::UNKNOWN, |(class, _)| signal(*class));
        let again = self.push(Flow::Reraise { catch, otherwise });
        // What unknown code raised has, once it is caught, at least the class that the handler names.
        let named =
            pattern.classes.iter().filter(|(class, _)| ![builtins.base_exception, builtins.exception].contains(class));
        let named: Box<[_]> = named.map(|(class, _)| self.push(Flow::Escape(signal(*class)))).collect();
        if named.is_empty() {
            return again;
        }
        let named = self.push(Flow::Branch(named));
        self.intercept(again, Pattern::of([], Mode::UnknownOnly), Some(named))
    }

    fn raise_value(&mut self, id: ExprId) -> NodeId {
        let project = self.project;
        let implicit = self.frame.is_model;
        let mut arms = Vec::new();
        for atom in self.value(id) {
            let (class, exact, state, making) = match atom {
                Atom::Class { class, exact } => {
                    (class, exact, State::Any, self.call(&atom.into(), &Arguments::default()))
                }
                Atom::Instance(Instance { class, exact, state }) => (class, exact, state, None),
                Atom::Opaque { source, .. } => {
                    arms.push(self.push(Flow::Escape(opaque_signal(source))));
                    continue;
                }
                _ => continue,
            };
            if !project.is_subclass(class, project.builtins().base_exception) && !project.class(class).has_unknown_base
            {
                continue;
            }
            let leaves = self.leaves(state);
            let leaves = if leaves.is_empty() { vec![None] } else { leaves.into_iter().map(Some).collect() };
            for leaf in leaves {
                let escape = self.push(Flow::Escape(project.raise_signal(Raised { class, exact, leaf }, implicit)));
                arms.extend(self.sequence(making.into_iter().chain([escape]).collect()));
            }
        }
        match arms[..] {
            [] => self.push(Flow::Escape(Signal::UNKNOWN)),
            [only] => only,
            _ => self.push(Flow::Branch(arms.into())),
        }
    }

    /// The classes in an exception group, if all of them are known.
    fn leaves(&self, group: State) -> Vec<ClassId> {
        let State::Holds(members) = group else { return Vec::new() };
        let mut leaves = Vec::new();
        for atom in self.project.items(members).take(1).flat_map(|members| members.iter()) {
            match *atom {
                Atom::Instance(Instance { state: inner @ State::Holds(_), .. }) => leaves.extend(self.leaves(inner)),
                Atom::Instance(Instance { class, .. }) => leaves.push(class),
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
