//! `with`: context managers that swallow or translate what their body raises.

use super::{Detail, Frame, Lowering, Steps};
use crate::flow::{Catch, Flow, Handler, NodeId};
use crate::python::context::ContextId;
use crate::python::eval::{Arguments, Target};
use crate::python::exceptions::{Mode, Pattern};
use crate::python::ir::*;
use crate::python::value::{Atom, Value};
use crate::report::EscapeKind;

/// How many generator-based managers may be inlined within each other.
const DEEPEST_INLINING: usize = 3;

/// What an `__exit__` method does with an exception.
#[derive(Default)]
pub(super) struct Exit {
    /// The patterns that it surely does not let pass, each with whether the statement then completes.
    takes: Vec<(Pattern, bool)>,
    may_swallow: bool,
    /// The tests under which it raises something else.
    pub(super) translating_tests: Vec<ExprId>,
}

impl Lowering<'_> {
    pub(super) fn with(&mut self, items: &[WithItem], body: &Block, statement: SiteId) -> Option<NodeId> {
        let Some((item, rest)) = items.split_first() else { return self.block(body) };
        let mut steps = Steps::new();
        self.run(item.manager, &mut steps);
        let mut inner = Steps::new();
        self.run_all(item.targets.iter().copied(), &mut inner);
        let (first_node, assumptions) = (self.body.nodes.len(), self.assumptions);
        inner.extend(self.with(rest, body, statement));
        let is_jump = |kind| matches!(kind, EscapeKind::Return | EscapeKind::Break | EscapeKind::Continue);
        let has_jumps = self.body.nodes[first_node..]
            .iter()
            .any(|it| matches!(it.flow, Flow::Escape(signal) if is_jump(signal.kind)));
        // A node of its own, so that no place of the manager's is put on it.
        let inner = self.body.push(Flow::Sequence(inner.into()), self.place_of(item.site));

        let is_open = self.assumptions != assumptions;
        let managers = if self.is_sketch { Atom::UNKNOWN.into() } else { self.value(item.manager) };
        let mut arms = Vec::new();
        for manager in managers.iter().copied().filter(|it| *it != Atom::Inert || managers.len() == 1) {
            arms.push(match manager {
                Atom::Manager(generator) => self.inline(generator, inner, has_jumps, item.site),
                _ => self.enter_and_exit(manager, (inner, is_open), item.site, statement),
            });
        }
        let managed = if arms.is_empty() { Some(inner) } else { self.branch(arms) };
        steps.extend(managed);
        self.sequence(steps)
    }

    /// The generator of a `@contextmanager` function, with `inner` in place of its `yield`.
    fn inline(&mut self, generator: ContextId, inner: NodeId, has_jumps: bool, site: SiteId) -> Option<NodeId> {
        let scope = self.project.context(generator).scope;
        if self.inlining.len() >= DEEPEST_INLINING || self.inlining.contains(&scope) || self.body.scope == Some(scope) {
            return self.unknown_manager(Atom::UNKNOWN, inner, site);
        }
        let label = self.label(EscapeKind::Return).signal.id;
        let frame = Frame { at_yield: Some(inner), ..Frame::new(&mut self.eval, generator, label) };
        let outer = std::mem::replace(&mut self.frame, frame);
        self.inlining.push(scope);
        let inlined = self.scope_body();
        self.inlining.pop();
        let has_yield = std::mem::replace(&mut self.frame, outer).yields > 0;
        if !has_yield {
            return self.unknown_manager(Atom::UNKNOWN, inner, site);
        }
        // After a jump out of the body, the generator goes on as if the body had completed.
        let after_jump = has_jumps.then(|| {
            let steps = [self.resume(generator, Detail::Whole), self.stop()];
            self.push(Flow::Sequence(steps.into()))
        });
        let whole = self.branch([inlined].into_iter().chain(after_jump.map(Some)));
        Some(self.body.push(Flow::Sequence(whole.into_iter().collect()), self.place_of(site)))
    }

    fn unknown_manager(&mut self, manager: Atom, inner: NodeId, site: SiteId) -> Option<NodeId> {
        let unknown = self.opaque(manager);
        let steps = [self.place(unknown.into_iter().collect(), site), self.branch([Some(inner), None])];
        self.sequence(steps.into_iter().flatten().collect())
    }

    /// `is_open` says that `inner` may raise more than is in sight.
    fn enter_and_exit(
        &mut self,
        manager: Atom,
        (inner, is_open): (NodeId, bool),
        site: SiteId,
        statement: SiteId,
    ) -> Option<NodeId> {
        let enter = self.eval.first_method(manager, [symbol!("__enter__"), symbol!("__aenter__")]);
        let exit = self.eval.first_method(manager, [symbol!("__exit__"), symbol!("__aexit__")]);
        if enter.is_empty() || exit.is_empty() {
            return self.unknown_manager(manager, inner, site);
        }
        let entering = self.call_and_await(&enter, &Arguments::default());
        let entering = self.place(entering.into_iter().collect(), site);

        let base = self.project.builtins().base_exception;
        let arguments =
            Arguments::of([Atom::Class { class: base, exact: false }, Atom::open(base), Atom::Inert].map(Value::from));
        let behaviour = self.exit_behaviour(&exit, &arguments);
        let (mut from, mut handlers) = (inner, Vec::new());
        for (pattern, completes) in behaviour.takes {
            let assumed = completes || is_open || pattern.is_native(self.project);
            let head = Flow::Catch(Catch { from, test: self.project.test(pattern), assumed });
            from = self.body.push(head, self.place_of(statement));
            let mut steps = Steps::new();
            if !completes {
                let translation = self.call_and_await(&exit, &arguments);
                steps.extend(self.place(translation.into_iter().collect(), site));
                steps.push(self.stop());
            }
            handlers.push(Handler { catch: from, body: self.push(Flow::Sequence(steps.into())) });
        }
        let mut managed = Some(if handlers.is_empty() { inner } else { self.attempt(inner, None, handlers) });
        if behaviour.may_swallow {
            managed = self.branch([managed, None]);
        }
        let exiting = match &self.eval.targets(&exit, &arguments)[..] {
            [Target::Function { function, arguments, .. }] if !behaviour.translating_tests.is_empty() => {
                self.call_function(*function, arguments, Detail::Untranslated)
            }
            _ => self.call_and_await(&exit, &arguments),
        };
        if let Some(exiting) = self.place(exiting.into_iter().collect(), site) {
            managed = Some(self.finally(managed, exiting));
        }
        self.sequence(entering.into_iter().chain(managed).collect())
    }

    fn exit_behaviour(&mut self, exit: &Value, arguments: &Arguments) -> Exit {
        let mut each = Vec::new();
        for target in self.eval.targets(exit, arguments) {
            each.push(match target {
                Target::Function { function, arguments, .. } => {
                    let context = self.eval.context_for_value(self.depth(), function, &arguments, 1);
                    self.read_exit(context)
                }
                _ => Exit { may_swallow: true, ..Exit::default() },
            });
        }
        match each.pop() {
            Some(only) if each.is_empty() => only,
            last => Exit {
                may_swallow: each.iter().chain(&last).any(|it| it.may_swallow || !it.takes.is_empty()),
                ..Exit::default()
            },
        }
    }

    /// Reads an `__exit__` from its start, for as long as each statement's effect on the exception is plain.
    pub(super) fn read_exit(&mut self, context: ContextId) -> Exit {
        let scope = self.project.context(context).scope;
        let (code, is_async) = (self.eval.code(scope), self.eval.signature(scope).is_async);
        let is_false =
            |value: &ExprId| matches!(code.definition(*value), Expr::Literal(Literal::None | Literal::Bool(false)));
        let is_true = |value: ExprId| *code.definition(value) == Expr::Literal(Literal::Bool(true));
        let everything = Pattern::of([self.project.builtins().base_exception], Mode::Except);
        let (mut takes, mut translating_tests) = (Vec::new(), Vec::new());
        for statement in &code.body {
            let (test, last) = match &statement.kind {
                StatementKind::Return(Some(value)) if is_true(*value) => (Some(Tested::Any), &statement.kind),
                StatementKind::Return(Some(value)) => (tested(code, *value), &statement.kind),
                StatementKind::Choice { subject: None, clauses } => match (clauses[0].test, clauses[0].body.last()) {
                    (Some(test), Some(last)) if !clauses[0].body.iter().rev().skip(1).any(has_return) => {
                        (tested(code, test), &last.kind)
                    }
                    _ => (None, &statement.kind),
                },
                other => (None, other),
            };
            let completes = match last {
                StatementKind::Return(Some(value)) if is_true(*value) || std::ptr::eq(last, &statement.kind) => {
                    Some(true)
                }
                StatementKind::Raise { exception: Some(_), .. } => Some(false),
                _ => None,
            };
            if let (Some(Tested::Any | Tested::Class(_)), Some(false)) = (test, completes)
                && let StatementKind::Choice { clauses, .. } = &statement.kind
            {
                translating_tests.extend(clauses[0].test.filter(|_| !is_async));
            }
            match (test, completes) {
                (Some(Tested::Any), Some(completes)) => takes.push((everything.clone(), completes)),
                (Some(Tested::Class(class)), Some(completes)) => {
                    takes.push((self.eval.pattern(context, class, Mode::Except), completes));
                }
                (Some(Tested::None), _) => {}
                _ if has_return(statement) => break,
                _ => {}
            }
        }
        Exit { takes, translating_tests, may_swallow: !code.returns.iter().all(is_false) }
    }
}

/// What a test in `__exit__` asks about the exception.
#[derive(Clone, Copy)]
enum Tested {
    /// That there is none.
    None,
    /// That there is one.
    Any,
    Class(ExprId),
}

fn tested(code: &Code, test: ExprId) -> Option<Tested> {
    let is_exception = |mut id: ExprId| {
        while let Expr::Local(_, value) | Expr::Narrow { value, .. } = code.expr(id) {
            id = *value;
        }
        matches!(code.expr(id), Expr::Parameter(1 | 2))
    };
    match code.expr(test) {
        Expr::Special { object, method, .. } if *method == symbol!("__bool__") => tested(code, *object),
        Expr::Then { parts, .. } => match *code.expr(*parts.last()?) {
            Expr::Identical { left, right, holds } if is_exception(left) => match code.expr(right) {
                Expr::Literal(Literal::None) => Some(if holds { Tested::None } else { Tested::Any }),
                _ => holds.then_some(Tested::Class(right)),
            },
            _ => None,
        },
        Expr::Call { callee, arguments, .. } => match (code.expr(*callee), &arguments[..]) {
            (Expr::Free(name), [subject, class]) if [symbol!("isinstance"), symbol!("issubclass")].contains(name) => {
                is_exception(subject.value).then_some(Tested::Class(class.value))
            }
            _ => None,
        },
        // `kind is not None and issubclass(kind, X)`
        Expr::Either { operands, is_or: false } => {
            match operands.iter().map(|it| tested(code, *it)).collect::<Option<Vec<_>>>()?[..] {
                [Tested::Any, class @ Tested::Class(_)] => Some(class),
                _ => None,
            }
        }
        _ => is_exception(test).then_some(Tested::Any),
    }
}

fn has_return(statement: &Statement) -> bool {
    matches!(statement.kind, StatementKind::Return(_)) || statement.blocks().into_iter().flatten().any(has_return)
}
