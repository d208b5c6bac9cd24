//! The tests that each call decides, so that what a function raises can depend on its arguments.

use super::Eval;
use crate::python::context::{Context, ContextId};
use crate::python::flags::Flag;
use crate::python::ir::*;
use crate::python::value::{Atom, Instance, State, Value};

impl Eval<'_> {
    /// The outcome of a test on flags or, in a model, of `name is ...`, `is_constant(x)` or `isinstance(x, C)`.
    pub(in crate::python) fn decide(&mut self, context: ContextId, clause: &Clause) -> Option<bool> {
        let (project, Context { scope, flags, .. }) = (self.project, self.project.context(context));
        clause.decided.or_else(|| match project.is_model(*scope) {
            true => self.decide_test(context, clause.test?),
            false => flags.decide(&project.scope(*scope).code, clause.test?),
        })
    }

    /// What an argument is as a flag: a literal, or one of the caller's own flags.
    pub(super) fn flag(&mut self, context: ContextId, argument: ExprId) -> Option<Flag> {
        let Context { scope, flags, .. } = *self.project.context(context);
        let code = self.code(scope);
        // A variable of a module or class can be set from outside.
        match *if self.project.scope(scope).is_function() { code.definition(argument) } else { code.expr(argument) } {
            Expr::Literal(literal) => Some(Flag::of(literal)),
            Expr::Parameter(index) => flags.get(index),
            _ => None,
        }
    }

    fn decide_test(&mut self, context: ContextId, test: ExprId) -> Option<bool> {
        let project = self.project;
        let code = &project.scope(project.context(context).scope).code;
        match *code.expr(test) {
            Expr::Then { ref parts, .. } if parts.len() == 1 => self.decide_test(context, parts[0]).map(|holds| !holds),
            Expr::Then { ref parts, .. } => self.decide_test(context, *parts.last()?),
            Expr::Identical { left, right, holds } => match (code.definition(left), code.expr(right)) {
                (Expr::Parameter(index), Expr::Literal(Literal::Ellipsis)) => {
                    Some((project.context(context).omitted.checked_shr(*index)? & 1 == 1) == holds)
                }
                _ => None,
            },
            Expr::Call { callee, ref arguments, .. } => match (code.expr(callee), &arguments[..]) {
                (Expr::Free(name), [subject]) if *name == symbol!("is_constant") => {
                    let is_constant =
                        |atom: &Atom| matches!(atom, Atom::Instance(Instance { state: State::Constant, .. }));
                    Some(self.value(context, subject.value).iter().all(is_constant))
                }
                (Expr::Free(name), [subject, classes]) if *name == symbol!("isinstance") && !self.starved() => {
                    let (subject, classes) = (self.value(context, subject.value), self.value(context, classes.value));
                    let classes = self.alternatives(&classes);
                    let mut outcomes = subject.into_iter().filter(|atom| *atom != Atom::Inert).map(|atom| {
                        let instance = project.class_of(atom)?;
                        let is_base = |it: &Atom| matches!(it, Atom::Class { class, .. } if project.is_subclass(instance.class, *class));
                        Some(classes.iter().any(is_base)).filter(|holds| *holds || !project.class(instance.class).has_unknown_base)
                    });
                    let first = outcomes.next()??;
                    outcomes.all(|outcome| outcome == Some(first)).then_some(first)
                }
                _ => None,
            },
            _ => None,
        }
    }

    /// What a function returns, or yields. In a model, only the statements that can run for this call count.
    pub(super) fn results(&mut self, context: ContextId, yielded: bool) -> Value {
        let scope = self.project.context(context).scope;
        let code = self.code(scope);
        if !self.project.is_model(scope) {
            return self.union(context, (if yielded { &code.yields } else { &code.returns }).iter().copied());
        }
        let mut results = Value::default();
        self.results_in(context, code, &code.body, yielded, &mut results);
        results
    }

    /// Says whether control can get past the block.
    fn results_in(
        &mut self,
        context: ContextId,
        code: &Code,
        block: &Block,
        yielded: bool,
        results: &mut Value,
    ) -> bool {
        block.iter().all(|statement| match &statement.kind {
            StatementKind::Return(value) => {
                results.extend(self.union(context, value.filter(|_| !yielded)));
                false
            }
            StatementKind::Simple(effects) => {
                for effect in effects.iter().filter(|_| yielded) {
                    match *code.expr(*effect) {
                        Expr::Yield(value) => results.extend(self.union(context, value)),
                        Expr::YieldFrom(iterable, _) => {
                            let iterable = self.value(context, iterable);
                            results.extend(self.elements(context, &iterable));
                        }
                        _ => {}
                    }
                }
                true
            }
            StatementKind::Choice { clauses, .. } => {
                let mut completes = false;
                for clause in clauses {
                    let decided = self.decide(context, clause);
                    completes |=
                        decided != Some(false) && self.results_in(context, code, &clause.body, yielded, results);
                    if decided == Some(true) {
                        return completes;
                    }
                }
                true
            }
            _ => {
                statement
                    .blocks()
                    .into_iter()
                    .for_each(|inner| _ = self.results_in(context, code, inner, yielded, results));
                true
            }
        })
    }
}
