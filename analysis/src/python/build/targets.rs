//! The left sides of assignments, `match` patterns, and the record of what is stored where.

use ruff_python_ast as ast;

use super::{Builder, span};
use crate::python::ir::*;
use crate::python::symbol::Symbol;

impl Builder<'_> {
    /// Gives `value` to `target`, and adds the operations that this takes to `effects`.
    pub(super) fn assign(&mut self, target: &ast::Expr, value: ExprId, effects: &mut Vec<ExprId>) {
        match target {
            ast::Expr::Name(name) => self.bind(&name.id, value),
            ast::Expr::Attribute(attribute) => {
                let (object, name) = (self.expr(&attribute.value), Symbol::of(&attribute.attr));
                let site = self.site(SiteKind::Operation(Verb::Use), span(target), span(&attribute.attr));
                self.store_attribute(object, name, StoreEffect::Assign, value);
                effects.push(self.push(Expr::SetAttribute { object, name, value, site }));
            }
            ast::Expr::Subscript(subscript) => {
                let (object, index) = (self.expr(&subscript.value), self.expr(&subscript.slice));
                let site = self.operation(Verb::Use, target);
                let effect = if subscript.slice.is_slice_expr() { StoreEffect::Extend } else { StoreEffect::Insert };
                self.feed(object, effect, value);
                effects.push(self.push(Expr::SetItem { object, index, value, site }));
            }
            ast::Expr::Tuple(ast::ExprTuple { elts, .. }) | ast::Expr::List(ast::ExprList { elts, .. }) => {
                let star = elts.iter().position(ast::Expr::is_starred_expr);
                let site = self.operation(Verb::Iterate, target);
                let count = elts.len() as u32;
                effects.push(self.push(Expr::Unpack { value, count, starred: star.is_some(), site }));
                for (index, part) in elts.iter().enumerate() {
                    let item = match star {
                        Some(star) if index == star => {
                            let element = self.push(Expr::Element(value));
                            Expr::Display(Collection::List, [element].into())
                        }
                        Some(star) if index > star => Expr::Item(value, index as i32 - count as i32),
                        _ => Expr::Item(value, index as i32),
                    };
                    let item = self.push(item);
                    self.assign(part, item, effects);
                }
            }
            ast::Expr::Starred(starred) => self.assign(&starred.value, value, effects),
            _ => {}
        }
    }

    pub(super) fn delete(&mut self, target: &ast::Expr, effects: &mut Vec<ExprId>) {
        match target {
            ast::Expr::Attribute(attribute) => effects.push(self.expr(&attribute.value)),
            ast::Expr::Subscript(subscript) => {
                let (object, index) = (self.expr(&subscript.value), self.expr(&subscript.slice));
                let site = self.operation(Verb::Use, target);
                effects.push(self.push(Expr::Delete { object, index, site }));
            }
            ast::Expr::Tuple(ast::ExprTuple { elts, .. }) | ast::Expr::List(ast::ExprList { elts, .. }) => {
                elts.iter().for_each(|part| self.delete(part, effects));
            }
            _ => {}
        }
    }

    /// Binds what a pattern captures from `subject`.
    pub(super) fn pattern(&mut self, pattern: &ast::Pattern, subject: ExprId) {
        let (rest, parts): (_, Vec<(&ast::Pattern, Expr)>) = match pattern {
            ast::Pattern::MatchValue(_) | ast::Pattern::MatchSingleton(_) => return,
            ast::Pattern::MatchOr(any) => return any.patterns.iter().for_each(|part| self.pattern(part, subject)),
            ast::Pattern::MatchAs(named) => {
                let mut value = subject;
                if let Some(inner) = &named.pattern {
                    self.pattern(inner, subject);
                    if let ast::Pattern::MatchClass(class) = &**inner {
                        let class = self.annotation(&class.cls);
                        value = self.push(Expr::Narrow { value, class, holds: true });
                    }
                }
                return named.name.iter().for_each(|name| self.bind(name, value));
            }
            ast::Pattern::MatchStar(star) => (star.name.as_ref(), Vec::new()),
            ast::Pattern::MatchSequence(items) => {
                (None, items.patterns.iter().map(|part| (part, Expr::Element(subject))).collect())
            }
            ast::Pattern::MatchMapping(entries) => {
                (entries.rest.as_ref(), entries.patterns.iter().map(|part| (part, Expr::Values(subject))).collect())
            }
            ast::Pattern::MatchClass(class) => {
                let keywords = class.arguments.keywords.iter().map(|keyword| &keyword.pattern);
                (None, class.arguments.patterns.iter().chain(keywords).map(|part| (part, Expr::Unknown)).collect())
            }
        };
        for (part, value) in parts {
            let value = self.push(value);
            self.pattern(part, value);
        }
        if let Some(rest) = rest {
            let unknown = self.push(Expr::Unknown);
            self.bind(rest, unknown);
        }
    }

    pub(super) fn store(&mut self, name: Symbol, target: StoreTarget, effect: StoreEffect, value: ExprId) {
        self.index.stores.entry(name).or_default().push(Store { scope: self.open.index, target, effect, value });
    }

    pub(super) fn store_attribute(&mut self, object: ExprId, name: Symbol, effect: StoreEffect, value: ExprId) {
        let scope = &self.open.scope;
        let is_own = scope.signature.receiver != Receiver::None && *scope.code.definition(object) == Expr::Parameter(0);
        let target = scope.parent.filter(|_| is_own).map_or(StoreTarget::Attribute(object), StoreTarget::OwnAttribute);
        self.store(name, target, effect, value);
    }

    /// Records that `value` goes into the container that `container` names.
    pub(super) fn feed(&mut self, container: ExprId, effect: StoreEffect, value: ExprId) {
        match *self.code().expr(container) {
            Expr::Local(name, _) => self.code().feeds.entry(name).or_default().push((effect, value)),
            Expr::Free(name) => self.store(name, StoreTarget::Outer, effect, value),
            Expr::Attribute { object, name, .. } => self.store_attribute(object, name, effect, value),
            // `table[key].append(x)` and `table.setdefault(key, []).append(x)` put a list of `x` into the table.
            Expr::Subscript { object, .. } => self.feed_nested(object, effect, value),
            Expr::Call { callee, .. } => {
                if let Expr::Attribute { object, name, .. } = *self.code().expr(callee)
                    && name == symbol!("setdefault")
                {
                    self.feed_nested(object, effect, value);
                }
            }
            _ => {}
        }
    }

    fn feed_nested(&mut self, container: ExprId, effect: StoreEffect, value: ExprId) {
        let element = if effect == StoreEffect::Extend { self.push(Expr::Element(value)) } else { value };
        let inner = self.push(Expr::Display(Collection::List, [element].into()));
        self.feed(container, StoreEffect::Insert, inner);
    }

    /// Notes a call in the index, with what it stores if it is `setattr` or adds to a container.
    pub(super) fn record_call(&mut self, call: ExprId, callee: ExprId, arguments: &[Argument]) {
        let mut head = callee;
        while let Expr::Call { callee, .. } = self.code().expr(head) {
            head = *callee;
        }
        let (Expr::Free(name) | Expr::Local(name, _) | Expr::Attribute { name, .. }) = *self.code().expr(head) else {
            return;
        };
        if !arguments.is_empty() {
            self.index.calls.entry(name).or_default().push((self.open.index, call));
        }
        if name == symbol!("setattr")
            && let [object, attribute, value] = arguments
            && let Expr::Literal(Literal::Str(attribute)) = *self.code().expr(attribute.value)
        {
            self.store_attribute(object.value, attribute, StoreEffect::Assign, value.value);
        }
        let Expr::Attribute { object, .. } = *self.code().expr(callee) else { return };
        const INSERTS: [Symbol; 6] = [
            Symbol::of("append"),
            Symbol::of("appendleft"),
            Symbol::of("add"),
            Symbol::of("insert"),
            Symbol::of("setdefault"),
            Symbol::of("put"),
        ];
        if name == symbol!("__init__") {
            self.code().initialisers.push(call);
        } else if INSERTS.contains(&name) {
            arguments.last().iter().for_each(|last| self.feed(object, StoreEffect::Insert, last.value));
        } else if name == symbol!("extend") || name == symbol!("update") {
            for argument in arguments {
                let is_single = matches!(argument.kind, ArgumentKind::Keyword(_));
                self.feed(object, if is_single { StoreEffect::Insert } else { StoreEffect::Extend }, argument.value);
            }
        }
    }
}
