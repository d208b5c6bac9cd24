//! From the syntax tree to a [`Tree`], resolving names on the way.

mod declarations;
mod expressions;
mod modules;
mod names;
mod patterns;
mod records;
mod signatures;

use jumpscope_syntax::lambda::{SyntaxKind, ast, plain_spelling};
use jumpscope_syntax::{AstNode, Parse, TextRange, TextSize};
use rustc_hash::{FxHashMap, FxHashSet};

pub(super) use self::modules::Functor;
use self::modules::Template;
pub(super) use self::signatures::{Formal, Interface, Pair, Site};
use super::files::{Files, used_name};
use super::overloads::Overload;
use super::symbols::{Meaning, Scopes, Space, Symbol, SymbolKind, Target};
use super::table::Table;
use super::{
    AnnotationId, ConId, Decl, DeclId, DeclKind, Definition, ExprId, ExprKind, FunId, Origin, PatId, Primitive, Tree,
    TyConId, TypeConstructor, VarId, Variable,
};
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
    /// From here on, a name may have been declared by something that has an error.
    pub(super) lost_names: Option<TextSize>,
    /// Another language's operators and keywords. The text around them was not meant as it is read.
    pub(super) misread: Vec<TextRange>,
    /// The rules that may have been meant for a match further out, by their patterns.
    pub(super) doubtful: FxHashSet<PatId>,
    /// The type written on the variable of a `letcc`.
    pub(super) continuations: FxHashMap<VarId, AnnotationId>,
    /// The structures that a name is declared directly in: `A.B`.
    pub(super) owners: FxHashMap<VarId, String>,
    pub(super) functors: Vec<Functor>,
    /// The datatypes of each `abstype`.
    pub(super) abstypes: FxHashMap<DeclId, Vec<TyConId>>,
    /// The declarations at the top level, in any file, with the names that they add there.
    pub(super) bindings: Vec<(DeclId, Vec<Meaning>)>,

    // What inference decides, and `elaborate` then writes into the tree.
    pub(super) overloaded: Table<ExprId, &'static Overload>,
    /// Each `#name`. Until then it is a `Select`.
    pub(super) selectors: FxHashMap<ExprId, String>,
    /// The labels of each pattern with `...`. Until then it is an `Error` around its fields.
    pub(super) flexible: FxHashMap<PatId, Vec<String>>,
    pub(super) interfaces: FxHashMap<DeclId, Interface>,
    pub(super) formals: FxHashMap<TyConId, Formal>,
    /// What the constructors and values of signatures stand for.
    pub(super) constructors: FxHashMap<ConId, ConId>,
    pub(super) values: FxHashMap<VarId, ExprId>,
}

impl Outline {
    pub(super) fn note_lost_names(&mut self, from: TextSize) {
        self.lost_names = Some(self.lost_names.map_or(from, |earlier| earlier.min(from)));
    }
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
    /// The constructor of each set of labels, by its name.
    pub(super) records: FxHashMap<String, ConId>,
    /// The structures around this place.
    path: Vec<String>,
    /// The program's files, and which of them is being read.
    sources: Vec<Parse<SyntaxKind>>,
    source: usize,
    templates: Vec<Template>,
    /// How many templates are being read again, and how many bytes of them have been.
    copies: usize,
    copied: usize,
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
            records: FxHashMap::default(),
            path: Vec::new(),
            sources: Vec::new(),
            source: 0,
            templates: Vec::new(),
            copies: 0,
            copied: 0,
        };
        for name in ["int", "string", "char", "exn", "ref", "array", "cont", "real", "word"] {
            let parameters = vec!["'a".to_owned(); usize::from(matches!(name, "ref" | "array" | "cont"))];
            let (structure, definition) = (None, Definition::BuiltIn);
            let id = resolver.tree.add(TypeConstructor {
                name: name.into(),
                structure,
                parameters,
                definition,
                origin: None,
            });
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

    /// Adds a part of the prelude.
    pub(super) fn library(&mut self, parse: &Parse<SyntaxKind>) {
        for item in ast::Program::cast(parse.syntax()).iter().flat_map(ast::Program::declarations) {
            if !matches!(&item, ast::Decl::ValDecl(aliases) if self.prelude_aliases(aliases)) {
                let decl = self.declaration(&item);
                self.tree.prelude.extend(decl);
            }
        }
        self.scopes.settle();
    }

    /// Adds the user's program.
    pub(super) fn program(&mut self, file: FileId, files: &Files) {
        (self.file, self.end) = (Some(file), files.end());
        self.sources = files.all.iter().map(|file| file.parse.clone()).collect();
        self.scopes.symbols.iter_mut().for_each(|symbol| symbol.scope = TextRange::up_to(self.end));
        self.tree.top_level = self.top_level(files, 0);
        self.scopes.merge_copies();
    }

    fn top_level(&mut self, files: &Files, source: usize) -> Vec<DeclId> {
        let (parse, mut decls) = (&files.all[source].parse, Vec::new());
        let Some(program) = ast::Program::cast(parse.syntax()).filter(|_| !parse.exceeds_limit()) else { return decls };
        let mut items = program.declarations().peekable();
        while let Some(item) = items.next() {
            let (range, depth) = (item.syntax().text_range(), self.scopes.depth());
            // A mistake may show only at the first token of the next declaration.
            let limit = items.peek().map_or(range_of(&program).end(), |next| next.syntax().text_range().start());
            let first = parse.errors().partition_point(|error| error.range.start() <= range.start());
            if source == 0 && parse.errors().get(first).is_some_and(|error| error.range.start() <= limit) {
                self.outline.damaged.push(TextRange::new(range.start(), limit));
            }
            self.source = source;
            match &item {
                _ if used_name(&item).is_some() && self.scopes.find("use", Space::Value).is_none() => {
                    let inner = match files.used_at(range) {
                        Ok(used) => self.top_level(files, used),
                        Err(problem) => {
                            self.report(Code::UndeclaredName, range, problem);
                            self.outline.note_lost_names(files.site(range.end()).map_or(range.end(), TextRange::end));
                            vec![self.unknown_effects(range)]
                        }
                    };
                    let id = self.tree.add(Decl { kind: DeclKind::Local(Vec::new(), inner), origin: Some(range) });
                    self.tree.applications.insert(id);
                    decls.push(id);
                }
                ast::Decl::ExprDecl(last) if items.peek().is_none() && source == 0 => {
                    self.mentioned.push(Vec::new());
                    self.tree.result = Some(self.expression(last.value()));
                    self.mentioned.pop();
                }
                _ => {
                    let empty = Decl { kind: DeclKind::Local(Vec::new(), Vec::new()), origin: None };
                    let id = self.declaration(&item).unwrap_or_else(|| self.tree.add(empty));
                    self.outline.bindings.push((id, self.scopes.declared_since(depth)));
                    decls.push(id);
                }
            }
        }
        decls
    }

    /// A declaration that may do anything.
    fn unknown_effects(&mut self, range: TextRange) -> DeclId {
        let binding = (self.add_pattern(super::PatKind::Wildcard, range), self.add(ExprKind::Error, range));
        self.tree.add(Decl { kind: DeclKind::Val(vec![binding]), origin: None })
    }

    /// Returns whether the declaration only gives second names.
    fn prelude_aliases(&mut self, aliases: &ast::ValDecl) -> bool {
        for binding in aliases.bindings() {
            let (Some(ast::Pat::NamePat(alias)), Some(ast::Expr::NameExpr(original))) =
                (binding.pattern(), binding.value())
            else {
                return false;
            };
            let (Some((alias, _)), Some(target)) = (spelling(alias.name()), self.refer(original.name(), Space::Value))
            else {
                continue;
            };
            if let Target::Variable(variable) = target
                && !alias.contains('.')
            {
                self.tree.variables[variable.index()].alias = Some(alias.clone());
            }
            self.built_in(&alias, SymbolKind::Function, target);
        }
        true
    }

    /// The structures around this place, as a name is qualified with them.
    fn qualifier(&self) -> Option<String> {
        const INNERMOST: usize = 8;
        (!self.path.is_empty()).then(|| self.path[self.path.len().saturating_sub(INNERMOST)..].join("."))
    }

    fn origin(&self, range: TextRange) -> Origin {
        self.file.map(|_| range)
    }

    fn report(&mut self, code: Code, range: TextRange, message: String) {
        self.diagnostics.push(Diagnostic::new(code, range, message));
    }

    /// A new variable. It is not visible until its binder is declared.
    fn variable(&mut self, (name, range): (String, TextRange), binders: &mut Vec<Binder>) -> VarId {
        let id = self.tree.add(Variable { name: name.clone(), alias: None, origin: self.origin(range) });
        self.outline.owners.extend(self.qualifier().filter(|_| self.mentioned.len() == 1).map(|path| (id, path)));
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
    Some((plain_spelling(token.text()).to_owned(), token.text_range()))
}

/// A missing name declares nothing that could be used.
fn spelling_or_blank(name: Option<ast::Name>, within: TextRange) -> (String, TextRange) {
    spelling(name).unwrap_or((String::new(), TextRange::empty(within.start())))
}

fn range_of(node: &impl AstNode) -> TextRange {
    node.syntax().text_range()
}
