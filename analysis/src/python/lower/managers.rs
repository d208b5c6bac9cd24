//! `with`: context managers that swallow or translate what their body raises.

use ruff_python_ast::CmpOp;

use super::{Detail, Frame, Lowering, Mode, Pattern, Steps, prominence};
use crate::flow::{Catch, Flow, Handler, NodeId};
use crate::python::index::*;
use crate::python::values::{Arguments, Atom, ContextId, Target, Value};
use crate::report::EscapeKind;

/// How many generator-based managers may be inlined within each other.
const DEEPEST_INLINING: usize = 4;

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
    pub(super) fn with(
        &mut self,
        items: &[WithItem],
        is_async: bool,
        body: &Block,
        statement: SiteId,
    ) -> Option<NodeId> {
        let Some((item, rest)) = items.split_first() else { return self.block(body) };
        let mut steps = Steps::new();
        self.run(item.manager, &mut steps);
        let mut inner = Steps::new();
        self.run_all(item.targets.iter().copied(), &mut inner);
        let (first_node, assumptions) = (self.body.nodes.len(), self.assumptions);
        inner.extend(self.with(rest, is_async, body, statement));
        let is_jump = |kind| matches!(kind, EscapeKind::Return | EscapeKind::Break | EscapeKind::Continue);
        let has_jumps = self.body.nodes[first_node..]
            .iter()
            .any(|it| matches!(it.flow, Flow::Escape(signal) if is_jump(signal.kind)));
        // A node of its own, so that no place of the manager's is put on it.
        let inner = self.body.push(Flow::Sequence(inner[..].into()), self.place_of(item.site));

        let is_open = self.assumptions != assumptions;
        let managers = if self.is_outline { Atom::UNKNOWN.into() } else { self.managers(item) };
        let mut arms = Vec::new();
        for manager in managers {
            arms.push(match self.eval.manager_generator(self.frame.context, manager) {
                Some(generator) => self.inline(generator, inner, has_jumps, item.site),
                None => self.enter_and_exit(manager, is_async, (inner, is_open), item.site, statement),
            });
        }
        let managed = if arms.is_empty() { Some(inner) } else { self.branch(arms) };
        steps.extend(managed);
        self.sequence(steps)
    }

    /// An `ExitStack` or a task group is left with all that the body has put into it.
    fn managers(&mut self, item: &WithItem) -> Value {
        let (db, managers) = (self.db, self.operands(item.manager));
        let container = |atom: &Atom| {
            db.class_of(*atom).map(|it| it.class).filter(|it| db.class(*it).is_container && db.is_modelled(*it))
        };
        let Some(variable) = item.variable.filter(|_| managers.iter().any(|it| container(it).is_some())) else {
            return managers;
        };
        let filled = self.value(variable);
        let as_filled =
            |atom: Atom| filled.iter().copied().find(|it| container(it).is_some_and(|it| Some(it) == container(&atom)));
        managers.into_iter().map(|atom| as_filled(atom).unwrap_or(atom)).collect()
    }

    /// The generator of a `@contextmanager` function, with `inner` in place of its `yield`.
    fn inline(&mut self, generator: ContextId, inner: NodeId, has_jumps: bool, site: SiteId) -> Option<NodeId> {
        let scope = self.db.context(generator).scope;
        if self.inlining.len() >= DEEPEST_INLINING || self.inlining.contains(&scope) || self.body.scope == Some(scope) {
            return self.unknown_manager(Atom::UNKNOWN, inner, site);
        }
        let label = self.label(EscapeKind::Return).signal.id;
        let fading = prominence::compose(prominence::of_call(self.db, self.frame.scope, scope), self.frame.fading);
        let frame = Frame { at_yield: Some(inner), fading, ..Frame::new(self.db, generator, label) };
        let assumptions = frame.is_model.then_some(self.assumptions);
        let outer = std::mem::replace(&mut self.frame, frame);
        self.inlining.push(scope);
        let inlined = self.scope_body();
        self.inlining.pop();
        self.assumptions = assumptions.unwrap_or(self.assumptions);
        // One that ends without a `yield`, or comes to a second, makes the statement fail.
        let misyields = !self.frame.is_model && yields_once(self.frame.code, &self.frame.code.body) != Some(true);
        let misuse = if misyields { self.may_raise(self.db.builtins().runtime_error) } else { None };
        let has_yield = std::mem::replace(&mut self.frame, outer).yields > 0;
        if !has_yield {
            return self.unknown_manager(Atom::UNKNOWN, inner, site);
        }
        // After a jump out of the body, the generator goes on as if the body had completed.
        let after_jump = has_jumps.then(|| {
            let steps = [self.resume(generator, Detail::Whole), self.stop()];
            self.push(Flow::Sequence(steps.into()))
        });
        let whole = self.branch([inlined].into_iter().chain(after_jump.into_iter().chain(misuse).map(Some)));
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
        is_async: bool,
        (inner, is_open): (NodeId, bool),
        site: SiteId,
        statement: SiteId,
    ) -> Option<NodeId> {
        let [enter, exit] = self.eval.manager_methods(manager, is_async);
        if enter.is_empty() || exit.is_empty() {
            return self.unknown_manager(manager, inner, site);
        }
        let entering = self.call_and_await(&enter, &Arguments::default());
        let entering = self.place(entering.into_iter().collect(), site);

        let base = self.db.builtins().base_exception;
        let arguments = Arguments::of(
            [Atom::Class { class: base, exact: false }, Atom::open(base), Atom::UNKNOWN].map(Value::from),
        );
        let behaviour = self.exit_behaviour(&exit, &arguments);
        let (mut from, mut handlers) = (inner, Vec::new());
        for (pattern, completes) in behaviour.takes {
            let assumed = completes || is_open || pattern.is_native(self.db);
            let head = Flow::Catch(Catch { from, test: self.db.test(pattern), assumed });
            from = self.body.push(head, self.place_of(statement));
            let mut steps = Steps::new();
            if !completes {
                let translation = self.call_and_await(&exit, &arguments);
                steps.extend(self.place(translation.into_iter().collect(), site));
                steps.push(self.stop());
            }
            handlers.push(Handler { catch: from, body: self.push(Flow::Sequence(steps[..].into())) });
        }
        let mut managed = Some(if handlers.is_empty() { inner } else { self.attempt(inner, None, handlers) });
        if behaviour.may_swallow {
            managed = self.branch([managed, None]);
        }
        let exiting = match &self.eval.targets(&exit, &arguments)[..] {
            [Target::Function { function, arguments, .. }] if !behaviour.translating_tests.is_empty() => {
                self.call_function(self.depth(), *function, arguments, Detail::Untranslated)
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
        let scope = self.db.context(context).scope;
        let (code, is_async) = (self.eval.db.code(scope), self.eval.db.signature(scope).is_async);
        let is_false =
            |value: &ExprId| matches!(code.definition(*value), Expr::Literal(Literal::None | Literal::Bool(false)));
        let is_true = |value: ExprId| *code.definition(value) == Expr::Literal(Literal::Bool(true));
        let everything = Pattern::of([self.db.builtins().base_exception], Mode::Except);
        let (mut takes, mut translating_tests) = (Vec::new(), Vec::new());
        for statement in &code.body {
            let (test, last) = match &statement.kind {
                StatementKind::Return(Some(value)) if is_true(*value) => (Some(Tested::Any), &statement.kind),
                StatementKind::Return(Some(value)) => (tested(code, *value), &statement.kind),
                StatementKind::Choice { subject: None, clauses } => match (clauses[0].test, clauses[0].body.last()) {
                    (Some(test), Some(last)) if !clauses[0].body.iter().rev().skip(1).any(Statement::has_return) => {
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
                    takes.push((Pattern::written(&mut self.eval, context, Some(class), Mode::Except), completes));
                }
                (Some(Tested::None), _) => {}
                _ if statement.has_return() => break,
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
        Expr::Not(inner) => match tested(code, *inner)? {
            Tested::Any => Some(Tested::None),
            Tested::None => Some(Tested::Any),
            Tested::Class(_) => None,
        },
        &Expr::Compare { left, operator: operator @ (CmpOp::Is | CmpOp::IsNot), right, .. } if is_exception(left) => {
            match (code.expr(right), operator == CmpOp::Is) {
                (Expr::Literal(Literal::None), holds) => Some(if holds { Tested::None } else { Tested::Any }),
                (_, holds) => holds.then_some(Tested::Class(right)),
            }
        }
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

/// `Some(true)` if each way through the block that does not raise yields once, `Some(false)` if none yields or returns.
fn yields_once(code: &Code, block: &Block) -> Option<bool> {
    let mut has_yielded = false;
    for statement in block {
        let inner = |block| yields_once(code, block);
        let yields = match &statement.kind {
            StatementKind::Simple(effects) => {
                effects.iter().any(|it| matches!(code.expr(*it), Expr::Yield(_) | Expr::YieldFrom(..)))
            }
            StatementKind::Return(_) => return has_yielded.then_some(true),
            // It does not matter what else would have happened, so the other ways decide.
            StatementKind::Raise { .. } => return Some(has_yielded),
            StatementKind::Choice { clauses, .. } => {
                let ends_early = |it: &Block| {
                    matches!(it.last().map(|it| &it.kind), Some(StatementKind::Raise { .. } | StatementKind::Return(_)))
                };
                if has_yielded && clauses.iter().all(|it| inner(&it.body) != Some(true)) {
                    continue;
                }
                let each = clauses
                    .iter()
                    .map(|it| Some((inner(&it.body)?, ends_early(&it.body))))
                    .collect::<Option<Vec<_>>>()?;
                let mut going_on = each
                    .iter()
                    .filter(|it| !it.1)
                    .map(|it| it.0)
                    .chain(clauses.iter().all(|it| it.test.is_some()).then_some(false));
                match going_on.next() {
                    Some(first) => going_on.all(|it| it == first).then_some(first)?,
                    None => return Some(true),
                }
            }
            StatementKind::Loop(it) => inner(&it.body).filter(|yields| !yields).or(has_yielded.then_some(false))?,
            StatementKind::Try(it) => {
                inner(&it.body)? || it.otherwise.as_ref().is_some_and(|it| inner(&it.body) == Some(true))
            }
            StatementKind::With { body, .. } => inner(body)?,
            _ => false,
        };
        if yields && has_yielded {
            return None;
        }
        has_yielded |= yields;
    }
    Some(has_yielded)
}
