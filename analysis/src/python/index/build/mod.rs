//! Python's syntax tree to the [IR](super::Module), one scope at a time.

mod conditions;
mod definitions;
mod expressions;
mod numbering;
mod patterns;
mod set_up;
mod statements;
mod targets;
mod usage;
mod variables;

use std::sync::Arc;

use jumpscope_syntax::{TextRange, TextSize};
use ruff_python_ast as ast;
use ruff_text_size::Ranged;
use rustc_hash::{FxHashMap, FxHashSet};

use self::numbering::Numbering;
use self::variables::Variables;
use super::*;
use crate::diagnostic::Diagnostic;
use crate::fitted::fitted;
use crate::python::bounds;
use crate::report::ConstructKind;

/// Most scopes have no more expressions than this.
const USUAL_SIZE: usize = 64;

impl Module {
    /// The scopes that `previous` has too keep their indexes.
    pub(crate) fn build(text: &Arc<str>, is_model: bool, versions: Versions, previous: Option<&Module>) -> Module {
        let parsed = jumpscope_syntax::python::parse(text);
        let whole = TextRange::up_to(TextSize::of(&**text));
        let site = Site { kind: SiteKind::Part(ConstructKind::Module), range: whole, anchor: TextRange::default() };
        let mut builder = Builder {
            text,
            is_model,
            versions,
            numbering: Numbering::after(previous),
            closed: Vec::new(),
            order: vec![0],
            outer: Vec::new(),
            open: Open::new(0, ScopeKind::Module, None, "", site),
            index: Index::default(),
            tested_fields: FxHashMap::default(),
            diagnostics: parsed.errors().iter().map(Diagnostic::from).collect(),
            has_syntax_errors: !parsed.errors().is_empty(),
        };
        builder.scope_body(&parsed.module().body);
        let Builder { closed, open, index, diagnostics, numbering, order, mut tested_fields, .. } = builder;
        let vacant = Site { range: TextRange::default(), ..site };
        let mut scopes: Vec<_> =
            (0..numbering.count()).map(|_| Scope::new(ScopeKind::Lambda, None, "", vacant)).collect();
        for (index, scope) in closed.into_iter().chain([(0, open.close(is_model, &mut tested_fields))]) {
            scopes[index as usize] = scope;
        }
        for parameter in scopes.iter_mut().flat_map(|scope| &mut scope.signature.parameters) {
            let tested = parameter.field.and_then(|field| tested_fields.get(&field));
            parameter.tested = parameter.tested.max(tested.copied().unwrap_or_default());
        }
        for error in parsed.errors() {
            note_damage(&mut scopes, &order, text, Diagnostic::from(error).range);
        }
        Module { text: text.clone(), scopes, order, index, comments: parsed.comments(), diagnostics }
    }
}

impl Scope {
    fn new(kind: ScopeKind, parent: Option<u32>, name: &str, site: Site) -> Scope {
        let (signature, header, code) = Default::default();
        Scope { kind, parent, name: name.into(), signature, header, code, sites: vec![site], docstring: None }
    }
}

/// Marks the innermost scope around a syntax error. A broken header may have spilled its body into the next one out.
fn note_damage(scopes: &mut [Scope], order: &[u32], text: &str, error: TextRange) {
    let after = order.partition_point(|index| scopes[*index as usize].sites[0].range.start() <= error.start());
    let mut index = order[after.saturating_sub(1)] as usize;
    loop {
        let scope = &mut scopes[index];
        let is_inside = scope.parent.is_none() || scope.sites[0].range.contains_inclusive(error.start());
        if is_inside && scope.code.damage.is_none() {
            scope.code.damage = Some(scope.sites.len() as SiteId);
            scope.sites.push(Site { kind: SiteKind::Operation(Verb::Parse), range: error, anchor: error });
            (scope.signature.body, scope.signature.may_return) = (BodyShape::Ordinary, true);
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
    versions: Versions,
    numbering: Numbering,
    closed: Vec<(u32, Scope)>,
    order: Vec<u32>,
    /// The attributes that some condition of the file asks about.
    tested_fields: FxHashMap<Symbol, Tested>,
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
    /// The expressions of the scopes inside it.
    inner_size: usize,
    variables: Variables,
    /// Names declared `global` or `nonlocal`.
    foreign: FxHashSet<Symbol>,
    /// Names that inner scopes read, and those that they assign.
    captured: FxHashSet<Symbol>,
    shared: Vec<Symbol>,
    /// The annotations of a function's local variables.
    declared: FxHashMap<Symbol, ExprId>,
    /// Those of the variables that stand for a fact, such as that a key is in a table.
    facts: FxHashSet<Symbol>,
    /// What leads to the current statement.
    guard: Guard,
    /// The current statement runs only on some of the versions of Python that the project allows.
    is_versioned: bool,
    /// The name of the class around it, which is put before private names.
    class_name: Option<Box<str>>,
    /// Its variables whose names are in capitals.
    capitals: FxHashSet<Symbol>,
    /// How many blocks, and how many loops, are around the current statement.
    blocks: u32,
    loops: u32,
    /// How many loops were open at the innermost `except*`, which no jump may leave.
    star_barrier: Option<u32>,
    /// What each handler around the current statement caught, and the variable that names it.
    handlers: Vec<(ExprId, Option<Symbol>)>,
}

impl Open {
    fn new(index: u32, kind: ScopeKind, parent: Option<u32>, name: &str, site: Site) -> Open {
        Open {
            index,
            scope: Scope::new(kind, parent, name, site),
            facts: FxHashSet::default(),
            guard: Guard::Value,
            is_versioned: false,
            class_name: None,
            inner_size: 0,
            variables: Variables::default(),
            foreign: FxHashSet::default(),
            captured: FxHashSet::default(),
            shared: Vec::new(),
            declared: FxHashMap::default(),
            capitals: FxHashSet::default(),
            blocks: 0,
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

    fn close(mut self, is_model: bool, tested_fields: &mut FxHashMap<Symbol, Tested>) -> Scope {
        self.publish_variables();
        if self.scope.is_function() {
            if !self.variables.left && self.scope.kind == ScopeKind::Function {
                self.scope.signature.may_return = true;
                if !self.scope.code.returns.is_empty() && !is_model {
                    let none = self.push(Expr::Literal(Literal::None));
                    self.scope.code.returns.push(none);
                }
            }
            self.scope.signature.ends_in_calls = self.scope.code.last_calls().is_some();
            let size = self.scope.code.exprs.len() + self.inner_size;
            self.scope.signature.is_short = size <= bounds::SHORT_BODY;
            self.scope.signature.is_long = !is_model && size > bounds::LONG_BODY;
            self.scope.signature.inherits_tests = is_model || self.scope.code.exprs.len() <= bounds::INHERITED_TESTS;
            usage::mark_parameters(&mut self.scope, &self.captured, is_model, tested_fields);
        }
        self.scope.code.exprs = fitted(self.scope.code.exprs);
        self.scope.sites = fitted(self.scope.sites);
        self.scope
    }
}

impl Builder<'_> {
    /// A variable's or attribute's symbol. In `class Form`, `__check` stands for `_Form__check`.
    fn symbol(&self, name: &str) -> Symbol {
        match &self.open.class_name {
            Some(class) if name.starts_with("__") && !name.ends_with("__") => {
                Symbol::of(&format!("_{}{name}", class.trim_start_matches('_')))
            }
            _ => Symbol::of(name),
        }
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
        let index = self.numbering.next(self.open.index, kind, name);
        self.order.push(index);
        let class_name = if kind == ScopeKind::Class { Some(name.into()) } else { self.open.class_name.clone() };
        let mut inner = Open { class_name, ..Open::new(index, kind, Some(self.open.index), name, site) };
        inner.scope.code.exprs.reserve(USUAL_SIZE);
        inner.scope.sites.reserve(USUAL_SIZE);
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
            self.open.inner_size += inner.inner_size + inner.scope.code.exprs.len();
            self.closed.push((index, inner.close(self.is_model, &mut self.tested_fields)));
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
