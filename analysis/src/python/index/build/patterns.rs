//! The patterns of a `match` statement: what they read, compare and capture.

use ruff_python_ast::{self as ast, CmpOp};

use super::Builder;
use crate::python::index::*;

impl Builder<'_> {
    /// Binds what a pattern captures, adds what matching it runs to `effects`, and returns the narrowed subject.
    pub(super) fn pattern(&mut self, pattern: &ast::Pattern, subject: ExprId, effects: &mut Vec<ExprId>) -> ExprId {
        let site = self.operation(Verb::Use, pattern);
        let (mut narrowed, mut rest, mut parts) = (subject, None, Vec::new());
        match pattern {
            ast::Pattern::MatchSingleton(_) => {}
            ast::Pattern::MatchValue(it) => {
                let (left, right) = (self.alias(subject), self.expr(&it.value));
                effects.push(self.push(Expr::Compare { left, operator: CmpOp::Eq, right, site }));
            }
            ast::Pattern::MatchOr(any) => parts.extend(any.patterns.iter().map(|part| (part, subject))),
            ast::Pattern::MatchAs(named) => {
                narrowed = named.pattern.as_ref().map_or(subject, |inner| self.pattern(inner, subject, effects));
                named.name.iter().for_each(|name| self.bind(name, narrowed));
            }
            ast::Pattern::MatchStar(star) => rest = star.name.as_ref(),
            ast::Pattern::MatchSequence(items) => {
                let object = self.alias(subject);
                effects.push(self.push(Expr::Special { object, method: symbol!("__getitem__"), site }));
                let element = self.push(Expr::Element { iterable: subject, is_async: false });
                parts.extend(items.patterns.iter().map(|part| (part, element)));
            }
            ast::Pattern::MatchMapping(entries) => {
                let object = self.alias(subject);
                effects.push(self.push(Expr::Special { object, method: symbol!("get"), site }));
                let value = self.push(Expr::Values(subject));
                parts.extend(entries.patterns.iter().map(|part| (part, value)));
                rest = entries.rest.as_ref();
            }
            ast::Pattern::MatchClass(it) => {
                let by = Narrowing::Class(self.annotation(&it.cls));
                narrowed = self.push(Expr::Narrow { value: subject, by, holds: true });
                if !it.arguments.patterns.is_empty() {
                    effects.push(self.push(Expr::Special {
                        object: narrowed,
                        method: symbol!("__match_args__"),
                        site,
                    }));
                }
                let unknown = self.push(Expr::Unknown);
                parts.extend(it.arguments.patterns.iter().map(|part| (part, unknown)));
                for keyword in &it.arguments.keywords {
                    let site = self.operation(Verb::Use, &keyword.attr);
                    let read = self.push(Expr::Attribute { object: narrowed, name: Symbol::of(&keyword.attr), site });
                    effects.push(read);
                    parts.push((&keyword.pattern, read));
                }
            }
        }
        let is_choice = pattern.is_match_or();
        let start = self.open.variables.checkpoint();
        for (part, value) in parts {
            self.pattern(part, value, effects);
        }
        if is_choice {
            self.open.widen(start);
        }
        if let Some(rest) = rest {
            let unknown = self.push(Expr::Unknown);
            self.bind(rest, unknown);
        }
        narrowed
    }
}
