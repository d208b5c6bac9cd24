//! The typing rules of expressions.

use super::unify::Head;
use super::{Checker, Expected};
use crate::lambda::{ExprId, ExprKind, FunId, Rule, TyConId, TypeId};

impl Checker<'_> {
    pub(super) fn infer(&mut self, id: ExprId) -> TypeId {
        let unknown = self.unifier.fresh();
        self.check(id, unknown.into());
        unknown
    }

    fn check_base(&mut self, id: ExprId, name: TyConId) -> TypeId {
        let ty = self.base(name);
        self.check(id, ty.into());
        ty
    }

    pub(super) fn check(&mut self, id: ExprId, expected: Expected) {
        self.types.exprs[id.index()] = expected.ty;
        let origin = self.tree[id].origin;
        let found = match &self.tree[id].kind {
            ExprKind::Error => return,
            _ if let Some(overload) = self.outline.overloaded.get(id) => self.overloaded(overload, origin),
            ExprKind::Literal(literal) => self.literal(literal),
            ExprKind::Variable(variable) => {
                let scheme = self.types.of_variable(*variable);
                if self.polymorphic[variable.index()] { self.instance(scheme) } else { scheme }
            }
            ExprKind::Constructor(constructor) => self.instance(self.types.of_constructor(*constructor)),
            ExprKind::Primitive(primitive) => self.primitive(*primitive, origin),
            ExprKind::Select(position) => {
                let label = self.outline.selectors.get(&id).cloned().unwrap_or_else(|| (position + 1).to_string());
                let (whole, part) = self.partly_known(&[label], origin);
                self.unifier.function(whole, part[0])
            }
            ExprKind::Tuple(exprs) => {
                let parts = self.parts_or_fresh(expected, Head::Tuple, exprs.len());
                exprs.iter().zip(&parts).for_each(|(&expr, &part)| self.check(expr, expected.part(part)));
                self.unifier.tuple(&parts)
            }
            ExprKind::List(exprs) => {
                let element = self.parts_or_fresh(expected, Head::Named(TyConId::LIST), 1);
                let mut each = expected.part(element[0]);
                exprs.iter().for_each(|&expr| self.alternative(expr, &mut each, "the first element has that type"));
                self.unifier.named(TyConId::LIST, &element)
            }
            ExprKind::Fn(function) => {
                let parts = self.parts_or_fresh(expected, Head::Function, 2);
                self.clauses(*function, &parts[..1], expected.part(parts[1]));
                self.unifier.function(parts[0], parts[1])
            }
            ExprKind::Apply(function, argument) => self.application(*function, *argument),
            ExprKind::If(condition, then, otherwise) => {
                self.check_base(*condition, TyConId::BOOL);
                let mut each = expected;
                self.alternative(*then, &mut each, "the other branch has that type");
                return self.check(*otherwise, each);
            }
            ExprKind::AndAlso(left, right) | ExprKind::OrElse(left, right) => {
                self.check_base(*left, TyConId::BOOL);
                self.check_base(*right, TyConId::BOOL)
            }
            ExprKind::Sequence(steps) => {
                let Some((last, others)) = steps.split_last() else { return };
                others.iter().for_each(|&step| _ = self.infer(step));
                return self.check(*last, expected);
            }
            ExprKind::While(condition, body) => {
                self.check_base(*condition, TyConId::BOOL);
                self.infer(*body);
                self.unifier.tuple(&[])
            }
            ExprKind::Case(subject, rules) => {
                let subject = Expected::because(self.infer(*subject), self.tree[*subject].origin, "this is matched");
                return self.rules(rules, subject, expected);
            }
            ExprKind::Let { decls, body, handlers } => {
                decls.iter().for_each(|&decl| self.declaration(decl));
                return self.covered(*body, handlers, expected);
            }
            ExprKind::Typed(inner, annotation) => {
                let annotated = self.annotated(*annotation);
                self.check(*inner, annotated);
                annotated.ty
            }
            // Harper, chapter 28: a failure or a raise has any type.
            ExprKind::Raise(exception) => {
                self.check_base(*exception, TyConId::EXN);
                return;
            }
            ExprKind::Handle(body, handlers) => return self.covered(*body, handlers, expected),
            // Benton and Kennedy, Figure 1: the handlers have the type of the continuation, not of what they cover.
            ExprKind::Try { pattern, bound, body, handlers } => {
                let bound = Expected::because(self.infer(*bound), self.tree[*bound].origin, "this is matched");
                self.pattern(*pattern, bound);
                return self.covered(*body, handlers, expected);
            }
            // Benton and Kennedy, section 5.
            ExprKind::Finally(body, cleanup) => {
                self.check(*body, expected);
                let unit = self.unifier.tuple(&[]);
                return self.check(*cleanup, unit.into());
            }
            // Harper, chapter 29: `letcc` binds a continuation of its own type, and `throw` has any type.
            ExprKind::Letcc(variable, body) => {
                let continuation = self.unifier.named(TyConId::CONT, &[expected.ty]);
                self.bind(*variable, continuation);
                if let Some(&annotation) = self.outline.continuations.get(variable) {
                    let annotated = self.annotated(annotation);
                    self.expect(self.tree[*variable].origin, continuation, annotated);
                }
                return self.check(*body, expected);
            }
            ExprKind::Throw(target, value) => {
                let accepted = self.unifier.fresh();
                let continuation = self.unifier.named(TyConId::CONT, &[accepted]);
                self.check(*target, continuation.into());
                let reason = "this continuation takes that type";
                return self.check(*value, Expected::because(accepted, self.tree[*target].origin, reason));
            }
        };
        self.expect(origin, found, expected);
    }

    /// One of several parts with one type. The first to decide that type becomes the reason for it.
    fn alternative(&mut self, id: ExprId, expected: &mut Expected, reason: &'static str) {
        let was_open = self.unifier.is_open(expected.ty);
        self.check(id, *expected);
        if was_open {
            *expected = Expected::because(expected.ty, self.tree[id].origin, reason);
        }
    }

    fn covered(&mut self, body: ExprId, handlers: &[Rule], mut expected: Expected) {
        self.alternative(body, &mut expected, "a handler must have the type of this");
        let exception = self.base(TyConId::EXN);
        self.rules(handlers, exception.into(), expected);
    }

    fn rules(&mut self, rules: &[Rule], subject: Expected, mut expected: Expected) {
        for rule in rules {
            const BRACKETS: &str =
                "if this rule belongs to the match further out, put brackets around the `handle` or `case` before it";
            self.advice = self.outline.doubtful.contains(&rule.pattern).then_some(BRACKETS);
            self.pattern(rule.pattern, subject);
            self.advice = None;
            self.alternative(rule.body, &mut expected, "an earlier rule has that type");
        }
    }

    pub(super) fn clauses(&mut self, function: FunId, parameters: &[TypeId], mut result: Expected) {
        for clause in &self.tree[function].clauses {
            clause.patterns.iter().zip(parameters).for_each(|(&pattern, &ty)| self.pattern(pattern, ty.into()));
            self.alternative(clause.body, &mut result, "an earlier clause has that type");
        }
    }

    fn application(&mut self, function: ExprId, argument: ExprId) -> TypeId {
        let (found, origin) = (self.infer(function), self.tree[function].origin);
        let parts = self.unifier.parts(found, Head::Function).unwrap_or_else(|| {
            let parts = vec![self.unifier.fresh(), self.unifier.fresh()];
            let wanted = self.unifier.function(parts[0], parts[1]);
            if self.unifier.unify(found, wanted).is_err() {
                let mut advice = String::new();
                if self.unifier.parts(found, Head::Named(TyConId::CONT)).is_some() {
                    let is_atom = |text: &&str| !text.contains(' ') || text.starts_with(['(', '[', '"']);
                    let value = self.quote(self.tree[argument].origin).filter(is_atom).unwrap_or("(…)");
                    advice = format!(": write `throw {} {value}`", self.quote(origin).filter(is_atom).unwrap_or("k"));
                }
                let [found] = self.show([found]);
                self.report(origin, format!("expected a function, as an argument follows, found `{found}`{advice}"));
            }
            parts
        });
        self.check(argument, Expected::because(parts[0], origin, "this function asks for that type"));
        parts[1]
    }
}
