//! Python's syntax tree to the [IR](super::ir), one scope at a time.

mod definitions;
mod expressions;
mod patch;
mod statements;
mod targets;
mod usage;
mod variables;

use std::sync::Arc;

use jumpscope_syntax::{TextRange, TextSize};
use ruff_python_ast as ast;
use ruff_text_size::Ranged;
use rustc_hash::{FxHashMap, FxHashSet};

pub(super) use self::patch::Patch;
use self::variables::Variables;
use super::ir::*;
use super::symbol::Symbol;
use crate::diagnostic::Diagnostic;
use crate::report::ConstructKind;

/// A function with more expressions than this counts as long.
const LONG_BODY: usize = 300;

pub(super) fn build(text: &Arc<str>, is_model: bool) -> Module {
    let parsed = jumpscope_syntax::python::parse(text);
    let whole = TextRange::up_to(TextSize::of(&**text));
    let site = Site { kind: SiteKind::Part(ConstructKind::Module), range: whole, anchor: TextRange::default() };
    let mut builder = Builder {
        diagnostics: parsed.errors().iter().map(Diagnostic::from).collect(),
        has_syntax_errors: !parsed.errors().is_empty(),
        ..Builder::new(text, is_model, Open::new(0, ScopeKind::Module, None, "", site), 1)
    };
    builder.scope_body(&parsed.module().body);
    let Builder { mut scopes, open, index, diagnostics, .. } = builder;
    scopes[0] = Some(open.close(is_model));
    let mut scopes: Vec<_> = scopes.into_iter().flatten().collect();
    parsed.errors().iter().for_each(|error| note_damage(&mut scopes, text, Diagnostic::from(error).range));
    Module { text: text.clone(), scopes, index: index.sorted(), comments: parsed.comments(), diagnostics, is_model }
}

/// Marks the innermost scope around a syntax error. A broken header may have spilled its body into the next one out.
fn note_damage(scopes: &mut [Scope], text: &str, error: TextRange) {
    let mut index = scopes.partition_point(|scope| scope.sites[0].range.start() <= error.start()).saturating_sub(1);
    loop {
        let scope = &mut scopes[index];
        let is_inside = scope.parent.is_none() || scope.sites[0].range.contains_inclusive(error.start());
        if is_inside && scope.code.damage.is_none() {
            scope.code.damage = Some(scope.sites.len() as SiteId);
            scope.sites.push(Site { kind: SiteKind::Operation(Verb::Parse), range: error, anchor: error });
            scope.signature.body = BodyShape::Ordinary;
        }
        let first = scope.code.body.first().map(|statement| scope.sites[statement.site as usize].range.start());
        let before = text.get(usize::from(scope.sites[0].anchor.start())..usize::from(error.start()));
        let is_in_header =
            first.is_none_or(|first| error.start() <= first) || before.is_none_or(|it| !it.contains(['\n', '\r']));
        match scope.parent {
            Some(parent) if !is_inside || is_in_header => index = parent as usize,
            _ => return,
        }
    }
}

struct Builder<'a> {
    text: &'a str,
    is_model: bool,
    /// `None` for a scope that is still open.
    scopes: Vec<Option<Scope>>,
    outer: Vec<Open>,
    open: Open,
    index: Index,
    diagnostics: Vec<Diagnostic>,
    has_syntax_errors: bool,
}

/// A scope that is being built.
struct Open {
    index: u32,
    scope: Scope,
    variables: Variables,
    /// Names declared `global` or `nonlocal`.
    foreign: FxHashSet<Symbol>,
    /// Names that inner scopes read, and those that they assign.
    captured: FxHashSet<Symbol>,
    shared: Vec<Symbol>,
    /// The annotations of a function's local variables.
    declared: FxHashMap<Symbol, ExprId>,
    loops: u32,
    /// How many loops were open at the innermost `except*`, which no jump may leave.
    star_barrier: Option<u32>,
    /// What each handler around the current statement caught, and the variable that names it.
    handlers: Vec<(ExprId, Option<Symbol>)>,
}

impl Open {
    fn new(index: u32, kind: ScopeKind, parent: Option<u32>, name: &str, site: Site) -> Open {
        let (signature, code) = Default::default();
        Open {
            index,
            scope: Scope { kind, parent, name: name.into(), signature, code, sites: vec![site], docstring: None },
            variables: Variables::default(),
            foreign: FxHashSet::default(),
            captured: FxHashSet::default(),
            shared: Vec::new(),
            declared: FxHashMap::default(),
            loops: 0,
            star_barrier: None,
            handlers: Vec::new(),
        }
    }

    fn push(&mut self, expr: Expr) -> ExprId {
        let exprs = &mut self.scope.code.exprs;
        exprs.push(expr);
        ExprId(exprs.len() as u32 - 1)
    }

    fn close(mut self, is_model: bool) -> Scope {
        self.publish_variables();
        if self.scope.is_function() {
            usage::mark_parameters(&mut self.scope, &self.captured, is_model);
            self.scope.signature.is_long = !is_model && self.scope.code.exprs.len() > LONG_BODY;
        }
        self.scope.code.exprs.shrink_to_fit();
        self.scope.sites.shrink_to_fit();
        self.scope
    }
}

impl<'a> Builder<'a> {
    /// Inside `open`, where the next scope gets the number `next`.
    fn new(text: &'a str, is_model: bool, open: Open, next: usize) -> Builder<'a> {
        let (outer, index, diagnostics) = Default::default();
        let scopes = (0..next).map(|_| None).collect();
        Builder { text, is_model, scopes, outer, open, index, diagnostics, has_syntax_errors: false }
    }

    fn push(&mut self, expr: Expr) -> ExprId {
        self.open.push(expr)
    }

    fn code(&mut self) -> &mut Code {
        &mut self.open.scope.code
    }

    fn site(&mut self, kind: SiteKind, range: TextRange, anchor: TextRange) -> SiteId {
        self.open.scope.sites.push(Site { kind, range, anchor });
        self.open.scope.sites.len() as u32 - 1
    }

    fn operation(&mut self, verb: Verb, node: &impl Ranged) -> SiteId {
        self.site(SiteKind::Operation(verb), span(node), span(node))
    }

    /// The word that starts at `start`.
    fn word(&self, start: TextSize) -> TextRange {
        let rest = self.text.get(usize::from(start)..).unwrap_or("");
        TextRange::at(start, (rest.bytes().take_while(u8::is_ascii_alphabetic).count() as u32).into())
    }

    /// The first `keyword` in `gap`, a stretch that holds only comments, layout and punctuation before it.
    fn keyword_in(&self, keyword: &str, from: TextSize, to: TextSize) -> TextRange {
        let gap = self.text.get(usize::from(from)..usize::from(to)).unwrap_or("");
        let mut in_comment = false;
        for (offset, character) in gap.char_indices() {
            in_comment = character == '#' || (in_comment && !matches!(character, '\n' | '\r'));
            if !in_comment && gap[offset..].starts_with(keyword) {
                return TextRange::at(from + TextSize::from(offset as u32), TextSize::of(keyword));
            }
        }
        TextRange::empty(from.min(to))
    }

    fn scope_body(&mut self, body: &[ast::Stmt]) {
        if let Some(ast::Stmt::Expr(first)) = body.first()
            && first.value.is_string_literal_expr()
        {
            self.open.scope.docstring = Some(span(first));
        }
        self.code().body = self.block(body);
    }

    /// Builds an inner scope and returns its index.
    fn scope(&mut self, kind: ScopeKind, name: &str, site: Site, fill: impl FnOnce(&mut Self)) -> u32 {
        let index = self.scopes.len() as u32;
        self.scopes.push(None);
        let inner = Open::new(index, kind, Some(self.open.index), name, site);
        self.outer.push(std::mem::replace(&mut self.open, inner));
        fill(self);
        if let Some(outer) = self.outer.pop() {
            let inner = std::mem::replace(&mut self.open, outer);
            if self.open.scope.kind != ScopeKind::Module {
                let free = inner.scope.code.exprs.iter().filter_map(|expr| match expr {
                    Expr::Free(name) => Some(*name),
                    _ => None,
                });
                self.open.captured.extend(free.chain(inner.captured.iter().copied()));
            }
            self.scopes[index as usize] = Some(inner.close(self.is_model));
        }
        index
    }
}

fn span(node: &impl Ranged) -> TextRange {
    let range = node.range();
    TextRange::new(range.start().to_u32().into(), range.end().to_u32().into())
}

/// The last name of `a.b.c`.
fn last_name(expr: &ast::Expr) -> Option<&str> {
    match expr {
        ast::Expr::Name(name) => Some(name.id.as_str()),
        ast::Expr::Attribute(attribute) => Some(attribute.attr.as_str()),
        _ => None,
    }
}
