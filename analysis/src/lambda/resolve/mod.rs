//! From the syntax tree to a [`Tree`], resolving names on the way.

mod declarations;
mod expressions;
mod patterns;

use jumpscope_syntax::lambda::{SyntaxKind, ast};
use jumpscope_syntax::{AstNode, Parse, TextRange, TextSize};
use rustc_hash::FxHashMap;

use super::symbols::{Scopes, Symbol, SymbolKind, Target};
use super::table::Table;
use super::{DeclId, Definition, ExprId, FunId, Origin, PatId, Primitive, Tree, TypeConstructor, VarId, Variable};
use crate::diagnostic::{Code, Diagnostic};
use crate::source::{FileId, Span};

/// What the user's text says of the nodes, beyond their meaning.
#[derive(Debug, Clone, Default)]
pub(crate) struct Outline {
    /// The keyword, operator or called name of an expression.
    pub(crate) anchors: Table<ExprId, TextRange>,
    /// The `fun`, `and`, `val` or `fn` of a function.
    pub(crate) keywords: FxHashMap<FunId, TextRange>,
    /// A whole rule, or a whole binding of a `val`, by its pattern.
    pub(crate) extents: FxHashMap<PatId, TextRange>,
    /// The type variables that a `val` or `fun` mentions outside the ones nested in it.
    pub(super) type_variables: FxHashMap<DeclId, Vec<String>>,
    /// The top-level declarations that have a syntax error, in order.
    pub(crate) damaged: Vec<TextRange>,
}

#[derive(Debug, Clone)]
pub(super) struct Resolver {
    pub(super) tree: Tree,
    pub(super) scopes: Scopes,
    pub(super) outline: Outline,
    pub(super) diagnostics: Vec<Diagnostic>,
    /// `None` in the prelude.
    file: Option<FileId>,
    end: TextSize,
    /// For each open `val` and `fun`, the type variables that it has mentioned.
    mentioned: Vec<Vec<String>>,
    /// In the definition of a type: the only type variables allowed.
    parameters: Option<Vec<String>>,
}

/// A name that is about to be declared.
struct Binder {
    name: String,
    range: TextRange,
    target: Target,
}

impl Resolver {
    /// Knows what is built in.
    pub(super) fn new() -> Resolver {
        let mut resolver = Resolver {
            tree: Tree::default(),
            scopes: Scopes::default(),
            outline: Outline::default(),
            diagnostics: Vec::new(),
            file: None,
            end: TextSize::new(0),
            mentioned: Vec::new(),
            parameters: None,
        };
        for (name, arity) in [("int", 0), ("string", 0), ("char", 0), ("exn", 0), ("ref", 1), ("array", 1), ("cont", 1)]
        {
            let (parameters, definition) = (vec!["'a".to_owned(); arity], Definition::BuiltIn);
            let id = resolver.tree.add(TypeConstructor { name: name.into(), parameters, definition, origin: None });
            resolver.built_in(name, SymbolKind::Type, Target::Type(id));
        }
        resolver.built_in("unit", SymbolKind::Type, Target::Unit);
        resolver.built_in("fail", SymbolKind::Function, Target::Fail);
        for &primitive in Primitive::ALL {
            resolver.built_in(primitive.name(), SymbolKind::Function, Target::Primitive(primitive));
        }
        resolver
    }

    fn built_in(&mut self, name: &str, kind: SymbolKind, target: Target) {
        let nowhere = TextRange::default();
        self.declare(vec![Binder { name: name.into(), range: nowhere, target }], kind, nowhere, nowhere.end());
    }

    /// Adds the prelude if `file` is `None`, and then the user's program.
    pub(super) fn program(&mut self, file: Option<FileId>, parse: &Parse<SyntaxKind>) {
        (self.file, self.end) = (file, parse.syntax().text_range().end());
        self.scopes.symbols.iter_mut().for_each(|symbol| symbol.scope = TextRange::up_to(self.end));
        let Some(program) = ast::Program::cast(parse.syntax()).filter(|_| !parse.exceeds_limit()) else { return };
        let mut decls = Vec::new();
        let mut items = program.declarations().peekable();
        while let Some(item) = items.next() {
            let range = item.syntax().text_range();
            // A mistake may show only at the first token of the next declaration.
            let limit = items.peek().map_or(self.end, |next| next.syntax().text_range().start());
            let first = parse.errors().partition_point(|error| error.range.start() <= range.start());
            if parse.errors().get(first).is_some_and(|error| error.range.start() <= limit) {
                self.outline.damaged.push(TextRange::new(range.start(), limit));
            }
            match &item {
                ast::Decl::ExprDecl(last) if items.peek().is_none() => {
                    self.mentioned.push(Vec::new());
                    self.tree.result = Some(self.expression(last.value()));
                    self.mentioned.pop();
                }
                ast::Decl::ValDecl(aliases) if file.is_none() => self.prelude_aliases(aliases),
                _ => decls.extend(self.declaration(&item)),
            }
        }
        *(if file.is_some() { &mut self.tree.top_level } else { &mut self.tree.prelude }) = decls;
    }

    fn prelude_aliases(&mut self, aliases: &ast::ValDecl) {
        for binding in aliases.bindings() {
            let (Some(ast::Pat::NamePat(alias)), Some(ast::Expr::NameExpr(original))) =
                (binding.pattern(), binding.value())
            else {
                continue;
            };
            let (Some((alias, _)), Some(target)) = (spelling(alias.name()), self.refer(original.name(), false)) else {
                continue;
            };
            if let Target::Variable(variable) = target
                && !alias.contains('.')
            {
                self.tree.variables[variable.index()].alias = Some(alias.clone());
            }
            self.built_in(&alias, SymbolKind::Function, target);
        }
    }

    fn origin(&self, range: TextRange) -> Origin {
        self.file.map(|_| range)
    }

    fn report(&mut self, code: Code, range: TextRange, message: String) {
        self.diagnostics.push(Diagnostic::new(code, range, message));
    }

    /// Looks a name up, and notes the use.
    fn refer(&mut self, name: Option<ast::Name>, is_type: bool) -> Option<Target> {
        let (name, range) = spelling(name)?;
        let origin = self.origin(range);
        if let Some(symbol) = self.scopes.find(&name, is_type) {
            symbol.uses.extend(origin);
            return Some(symbol.target);
        }
        let message = match name.as_str() {
            "/" => "`/` divides reals, which are not part of lambda; `div` divides integers".to_owned(),
            _ if name.contains('.') => format!("`{name}` is not in the prelude"),
            _ => format!("{}`{name}` is not declared", if is_type { "the type " } else { "" }),
        };
        self.report(Code::UndeclaredName, range, message);
        None
    }

    /// A new variable. It is not visible until its binder is declared.
    fn variable(&mut self, (name, range): (String, TextRange), binders: &mut Vec<Binder>) -> VarId {
        let id = self.tree.add(Variable { name: name.clone(), alias: None, origin: self.origin(range) });
        binders.push(Binder { name, range, target: Target::Variable(id) });
        id
    }

    fn require_distinct<'b>(&mut self, binders: impl IntoIterator<Item = &'b Binder>) {
        let Some(file) = self.file else { return };
        let mut seen = FxHashMap::default();
        for Binder { name, range, .. } in binders {
            let first = *seen.entry(name).or_insert(*range);
            if name.contains('.') {
                self.report(Code::SyntaxError, *range, format!("`{name}` is qualified, so it cannot be declared"));
            } else if first != *range {
                let twice = Diagnostic::new(Code::DuplicateName, *range, format!("`{name}` is declared twice here"));
                self.diagnostics.push(twice.with_related(Span { file, range: first }, "first declared here"));
            }
        }
    }

    /// Makes names visible from the offset `from` on.
    fn declare(&mut self, binders: Vec<Binder>, kind: SymbolKind, extent: TextRange, from: TextSize) {
        for Binder { name, range, target } in binders {
            let is_own = matches!(kind, SymbolKind::Parameter | SymbolKind::Continuation);
            let (origin, extent) = (self.origin(range), self.origin(if is_own { range } else { extent }));
            let scope = TextRange::new(from, self.end.max(from));
            self.scopes.declare(Symbol { name, kind, target, origin, extent, scope, uses: Vec::new() });
        }
    }
}

fn spelling(name: Option<ast::Name>) -> Option<(String, TextRange)> {
    let token = name?.token()?;
    Some((token.text().to_owned(), token.text_range()))
}

/// A missing name declares nothing that could be used.
fn spelling_or_blank(name: Option<ast::Name>, within: TextRange) -> (String, TextRange) {
    spelling(name).unwrap_or((String::new(), TextRange::empty(within.start())))
}

fn range_of(node: &impl AstNode) -> TextRange {
    node.syntax().text_range()
}
