//! What only the search for entry points reads: routes that are long or formatted, and calls in annotations.

use ruff_python_ast as ast;

use super::Builder;
use crate::python::index::*;

const LONGEST_SPELLING: usize = 300;

impl Builder<'_> {
    /// Keeps the text of the string `id`, unless it is prose.
    pub(super) fn spelled<'t>(&mut self, id: ExprId, pieces: impl Iterator<Item = &'t str>) -> ExprId {
        let mut text = String::new();
        for piece in pieces {
            if text.len() + piece.len() > LONGEST_SPELLING || piece.contains([' ', '\n']) {
                return id;
            }
            text.push_str(piece);
        }
        self.code().spellings.push((id, text.into()));
        id
    }

    /// A call in an annotation. It is never run, and as a type it is unknown.
    pub(super) fn metadata(&mut self, call: &ast::Expr) -> ExprId {
        let (call, id) = (self.inert(call), self.push(Expr::Unknown));
        self.code().metadata.push((id, call));
        id
    }

    /// It makes no site, since it may be quoted.
    fn inert(&mut self, expr: &ast::Expr) -> ExprId {
        let ast::Expr::Call(call) = expr else {
            let is_name = expr.is_name_expr() || expr.is_attribute_expr();
            return if is_name { self.annotation(expr) } else { self.push(Expr::Unknown) };
        };
        let positional = call.arguments.args.iter().map(|value| (ArgumentKind::Positional, value));
        let keywords = call.arguments.keywords.iter();
        let keywords = keywords.filter_map(|it| Some((ArgumentKind::Keyword(Symbol::of(it.arg.as_ref()?)), &it.value)));
        let arguments = positional.chain(keywords).map(|(kind, value)| Argument { kind, value: self.inert(value) });
        let (arguments, callee) = (arguments.collect(), self.inert(&call.func));
        self.push(Expr::Call { callee, arguments, is_guarded: false, site: 0 })
    }
}
