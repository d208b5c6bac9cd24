//! The one name space of variables, procedures and escapes, and the mistakes that can be made in it.

use jumpscope_syntax::block::ast;
use jumpscope_syntax::{AstNode, TextRange};
use rustc_hash::FxHashMap;

use super::tree::{Binding, BindingId, BindingKind, Ident, Symbol, Tree};
use crate::diagnostic::{Code, Diagnostic};
use crate::source::{FileId, Span};

/// The tree under construction, and the names in scope at the point reached.
pub(super) struct Scopes {
    file: FileId,
    pub(super) tree: Tree,
    pub(super) diagnostics: Vec<Diagnostic>,
    /// For each symbol, its bindings, the innermost last.
    visible: Vec<Vec<BindingId>>,
    /// How many variable and value parameters each soundly declared procedure has.
    arities: FxHashMap<BindingId, (usize, usize)>,
    /// How many procedure bodies are open.
    pub(super) level: usize,
    /// How many open declarations have a syntax error, and so may have been meant to declare any name.
    pub(super) damaged: usize,
}

impl BindingKind {
    pub(crate) fn is_variable(self) -> bool {
        matches!(self, BindingKind::Variable | BindingKind::Parameter)
    }

    fn described(self) -> &'static str {
        match self {
            BindingKind::Variable | BindingKind::Parameter => "a variable",
            BindingKind::Procedure => "a procedure",
            BindingKind::Escape => "an escape",
        }
    }
}

impl Scopes {
    pub(super) fn new(file: FileId) -> Scopes {
        Scopes {
            file,
            tree: Tree::default(),
            diagnostics: Vec::new(),
            visible: Vec::new(),
            arities: FxHashMap::default(),
            level: 0,
            damaged: 0,
        }
    }

    fn ident(&mut self, name: &ast::Name) -> Ident {
        let (index, is_new) = self.tree.symbols.insert_full(name.syntax().to_string());
        if is_new {
            self.visible.push(Vec::new());
        }
        Ident { symbol: Symbol(index as u32), range: name.syntax().text_range(), binding: None }
    }

    /// Brings a name into scope until [`leave`](Self::leave).
    pub(super) fn declare(
        &mut self,
        name: &ast::Name,
        kind: BindingKind,
        declaration: TextRange,
        scope: TextRange,
    ) -> Ident {
        let Ident { symbol, range, .. } = self.ident(name);
        let binding = BindingId(self.tree.bindings.len() as u32);
        self.tree.bindings.push(Binding { symbol, kind, range, declaration, scope, level: self.level });
        self.visible[symbol.0 as usize].push(binding);
        Ident { symbol, range, binding: Some(binding) }
    }

    pub(super) fn leave(&mut self, name: Ident) {
        self.visible[name.symbol.0 as usize].pop();
    }

    pub(super) fn refer(&mut self, name: &ast::Name, wanted: BindingKind) -> Ident {
        let mut ident = self.ident(name);
        ident.binding = self.visible[ident.symbol.0 as usize].last().copied();
        self.tree.uses.push(ident);
        if self.damaged == 0 {
            self.diagnostics.extend(self.misuse(ident, wanted));
        }
        ident
    }

    fn misuse(&self, ident: Ident, wanted: BindingKind) -> Option<Diagnostic> {
        let name = &self.tree[ident.symbol];
        let Some(binding) = ident.binding.map(|binding| self.tree.binding(binding)) else {
            let remedy = match wanted {
                BindingKind::Procedure => "`new proc`",
                BindingKind::Escape => "`new esc`",
                _ if self.level > 0 => "`new var`, or as a parameter",
                _ => "`new var`, or in the `state` header",
            };
            let message = format!("`{name}` is not declared here; declare it with {remedy}");
            return Some(Diagnostic::new(Code::UndeclaredName, ident.range, message));
        };
        let (found, wanted) = (binding.kind.described(), wanted.described());
        let (code, message) = if found != wanted {
            (Code::WrongKind, format!("`{name}` is {found}, but {wanted} is needed here"))
        } else if binding.kind.is_variable() && binding.level < self.level {
            (
                Code::GlobalVariable,
                format!("a procedure body cannot see the outer variable `{name}`; pass it as a parameter"),
            )
        } else {
            return None;
        };
        Some(self.with_declaration(Diagnostic::new(code, ident.range, message), binding))
    }

    fn with_declaration(&self, diagnostic: Diagnostic, binding: &Binding) -> Diagnostic {
        let message = format!("`{}` is declared here", &self.tree[binding.symbol]);
        diagnostic.with_related(Span { file: self.file, range: binding.range }, message)
    }

    /// Reports each repetition in a list of `what`.
    pub(super) fn require_distinct(&mut self, names: impl IntoIterator<Item = Ident>, what: &str) {
        let mut seen = FxHashMap::default();
        for name in names {
            let first = *seen.entry(name.symbol).or_insert(name.range);
            if first != name.range {
                let message =
                    format!("`{}` occurs twice among the {what}, which must be distinct", &self.tree[name.symbol]);
                let diagnostic = Diagnostic::new(Code::DuplicateName, name.range, message);
                self.diagnostics.push(diagnostic.with_related(Span { file: self.file, range: first }, "first here"));
            }
        }
    }

    pub(super) fn set_arity(&mut self, procedure: Ident, arity: (usize, usize)) {
        self.arities.extend(procedure.binding.map(|binding| (binding, arity)));
    }

    pub(super) fn require_arity(&mut self, callee: Ident, call: TextRange, found: (usize, usize)) {
        let Some(binding) = callee.binding else { return };
        let Some(&wanted) = self.arities.get(&binding).filter(|&&wanted| wanted != found) else { return };
        let plural = |count: usize, noun: &str| format!("{count} {noun}{}", if count == 1 { "" } else { "s" });
        let message = format!(
            "`{}` takes {} before the `:` and {} after it, but this call has {} and {}",
            &self.tree[callee.symbol],
            plural(wanted.0, "variable"),
            plural(wanted.1, "value"),
            found.0,
            found.1,
        );
        let diagnostic = Diagnostic::new(Code::ArityMismatch, call, message);
        self.diagnostics.push(self.with_declaration(diagnostic, self.tree.binding(binding)));
    }
}
