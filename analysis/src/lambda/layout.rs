//! The constructs of the user's text, divided among scopes: the top level, then each function.

use std::mem::{Discriminant, discriminant};

use jumpscope_syntax::{TextRange, TextSize};
use rustc_hash::{FxHashMap, FxHashSet};

use super::table::Table;
use super::walk::Part;
use super::{Compiled, DeclId, DeclKind, ExprId, ExprKind, FunId, PatId, PatKind, Tree, VarId};
use crate::flow::{Place, ScopeId};
use crate::program::{Mark, Role};
use crate::report::ConstructKind;
use crate::source::FileId;

/// What a mark stands for.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Item {
    Program,
    Function(FunId),
    Expr(ExprId),
    /// One binding of a `val`, by its pattern.
    Binding(PatId),
    /// A declaration of types or exceptions, a functor's application, or a `use`.
    Declaration(DeclId),
    /// By its pattern.
    Handler(PatId),
    /// The variable of a `letcc`, where throws land.
    Landing(VarId),
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Within {
    Program,
    Functor,
    Application,
}

pub(super) struct Layout {
    file: FileId,
    /// The first item of a scope is the whole of it.
    pub(super) scopes: Vec<Vec<Item>>,
    /// The scope and the mark of each expression. They are most of the items.
    expressions: Table<ExprId, (u32, u32)>,
    others: FxHashMap<Item, (u32, u32)>,
    /// The steps of sequences and the bodies of `let`s.
    steps: FxHashSet<ExprId>,
    /// The applications that are only the start of a curried call.
    partial: FxHashSet<ExprId>,
    /// The name that a `val` gives a `fn`.
    names: FxHashMap<FunId, VarId>,
    /// The places in the functors, by what stands there. An application's copies have the same places.
    originals: FxHashMap<(Discriminant<Item>, TextRange), (u32, u32)>,
    within: Within,
}

impl Layout {
    pub(super) fn new(file: FileId, program: &Compiled) -> Layout {
        let (expressions, others, steps, partial, names, originals) = Default::default();
        let (tree, scopes, within) = (&program.tree, vec![Vec::new()], Within::Program);
        let mut layout = Layout { file, scopes, expressions, others, steps, partial, names, originals, within };
        layout.add(tree, 0, Item::Program);
        let parts = tree.top_level.iter().copied().map(Part::Decl).chain(tree.result.map(Part::Expr));
        parts.for_each(|part| layout.visit(program, 0, part));
        layout.steps.extend(tree.result);
        layout
    }

    fn add(&mut self, tree: &Tree, scope: usize, item: Item) {
        let origin = match item {
            Item::Program => None,
            Item::Function(id) => tree[id].origin,
            Item::Expr(id) => tree[id].origin,
            Item::Binding(id) | Item::Handler(id) => tree[id].origin,
            Item::Declaration(id) => tree[id].origin,
            Item::Landing(id) => tree[id].origin,
        };
        let key = (discriminant(&item), origin.unwrap_or_default());
        let place = if self.within == Within::Application {
            let Some(&original) = self.originals.get(&key) else { return };
            original
        } else {
            self.scopes[scope].push(item);
            (scope as u32, self.scopes[scope].len() as u32 - 1)
        };
        if self.within == Within::Functor {
            self.originals.entry(key).or_insert(place);
        }
        match item {
            Item::Expr(id) => self.expressions.insert(id, place),
            _ => _ = self.others.insert(item, place),
        }
    }

    fn visit(&mut self, program: &Compiled, scope: usize, part: Part) {
        let tree = &program.tree;
        match part {
            Part::Pattern(_) => {}
            Part::Continuation(variable) => self.add(tree, scope, Item::Landing(variable)),
            Part::Handler(rule) => {
                self.add(tree, scope, Item::Handler(rule.pattern));
                self.visit(program, scope, Part::Expr(rule.body));
            }
            Part::Function(function) => {
                let inner = self.scopes.len();
                self.scopes.extend((self.within != Within::Application).then(Vec::new));
                self.add(tree, inner, Item::Function(function));
                tree[function].clauses.iter().for_each(|clause| self.visit(program, inner, Part::Expr(clause.body)));
            }
            // It is in a used file, or nobody wrote it.
            Part::Decl(id) if tree[id].origin.is_none() => {}
            Part::Decl(id) => match &tree[id].kind {
                DeclKind::Local(_, copies) if tree.applications.contains(&id) => {
                    self.add(tree, scope, Item::Declaration(id));
                    let outer = std::mem::replace(&mut self.within, Within::Application);
                    copies.iter().for_each(|&decl| self.visit(program, scope, Part::Decl(decl)));
                    self.within = outer;
                }
                DeclKind::Fun(functions) if self.within == Within::Program && tree.functors.contains(&id) => {
                    self.within = Within::Functor;
                    self.visit(program, scope, Part::Function(functions[0]));
                    self.within = Within::Program;
                }
                DeclKind::Val(bindings) => {
                    for &(pattern, value) in bindings {
                        if let (&ExprKind::Fn(function), Some(name)) = (tree.bare(value), tree.name_of(pattern)) {
                            self.names.insert(function, name);
                        }
                        // A statement is its expression.
                        if tree[pattern].origin.is_none_or(TextRange::is_empty) {
                            self.steps.insert(value);
                        } else {
                            self.add(tree, scope, Item::Binding(pattern));
                        }
                        self.visit(program, scope, Part::Expr(value));
                    }
                }
                DeclKind::Fun(functions) => {
                    functions.iter().for_each(|&it| self.visit(program, scope, Part::Function(it)))
                }
                DeclKind::Local(hidden, shown) => {
                    hidden.iter().chain(shown).for_each(|&decl| self.visit(program, scope, Part::Decl(decl)));
                }
                DeclKind::Datatype(_) | DeclKind::Type(_) | DeclKind::Exception(_) => {
                    self.add(tree, scope, Item::Declaration(id));
                }
            },
            Part::Expr(id) => self.expression(program, scope, id),
        }
    }

    fn expression(&mut self, program: &Compiled, scope: usize, id: ExprId) {
        let tree = &program.tree;
        let mut parts = tree.parts(id);
        let is_unwritten = |part: ExprId| tree[part].origin == tree[id].origin;
        match &tree[id].kind {
            ExprKind::Sequence(steps) => self.steps.extend(steps),
            ExprKind::Let { body, .. } => _ = self.steps.insert(*body),
            // Nobody wrote the pair of an infix operator, or the exception of `fail`.
            &ExprKind::Apply(_, pair) if is_unwritten(pair) => parts = tree.parts(pair),
            &ExprKind::Raise(failure) if is_unwritten(failure) => parts.clear(),
            &ExprKind::Apply(function, _) => _ = self.partial.insert(function),
            _ => {}
        }
        let is_construct = match tree[id].kind {
            ExprKind::Fn(_) => false,
            ExprKind::Typed(inner, _) => !is_unwritten(inner),
            _ => tree[id].origin.is_some_and(|range| !range.is_empty()),
        };
        if is_construct {
            self.add(tree, scope, Item::Expr(id));
        }
        parts.into_iter().for_each(|part| self.visit(program, scope, part));
    }

    pub(super) fn place(&self, item: Item) -> Option<Place> {
        let (index, mark) = match item {
            Item::Expr(id) => self.expressions.get(id)?,
            _ => *self.others.get(&item)?,
        };
        Some(Place { scope: ScopeId { file: self.file, index }, mark })
    }

    pub(super) fn item(&self, place: Place) -> Item {
        self.scopes[place.scope.index as usize][place.mark as usize]
    }

    /// The function that a scope is, unless it is the top level.
    pub(super) fn function(&self, scope: u32) -> Option<FunId> {
        if let Item::Function(function) = self.scopes[scope as usize][0] { Some(function) } else { None }
    }

    /// The name of a `fun`, or the one that a `val` gives a `fn`.
    pub(super) fn name(&self, tree: &Tree, function: FunId) -> Option<VarId> {
        tree[function].name.or_else(|| self.names.get(&function).copied())
    }

    pub(super) fn mark(&self, program: &Compiled, text: &str, item: Item) -> Mark {
        let (tree, outline) = (&program.tree, &program.outline);
        let plain = |kind, range| Mark { kind, range, anchor: range, keyword: None, name: None, role: Role::Quiet };
        let by_pattern = |kind, pattern: PatId| {
            let anchor = tree[pattern].origin.filter(|range| !range.is_empty());
            let range = outline.extents.get(&pattern).copied().or(anchor).unwrap_or_default();
            Mark { anchor: anchor.unwrap_or(TextRange::empty(range.start())), ..plain(Some(kind), range) }
        };
        match item {
            Item::Program => {
                let whole = plain(Some(ConstructKind::Program), TextRange::up_to(TextSize::of(text)));
                Mark { anchor: TextRange::default(), ..whole }
            }
            Item::Function(function) => {
                let (range, keyword) = (tree[function].origin.unwrap_or_default(), outline.keywords.get(&function));
                match self.name(tree, function).and_then(|name| Some((program.qualified(name), tree[name].origin?))) {
                    Some((name, anchor)) if !anchor.is_empty() => {
                        let whole = plain(Some(ConstructKind::Function), range.cover(anchor));
                        Mark { anchor, keyword: keyword.copied(), name: Some(name), ..whole }
                    }
                    _ => Mark { anchor: *keyword.unwrap_or(&range), ..plain(Some(ConstructKind::Lambda), range) },
                }
            }
            Item::Binding(pattern) => Mark { role: Role::Step, ..by_pattern(ConstructKind::Declaration, pattern) },
            Item::Declaration(decl) => {
                let range = tree[decl].origin.unwrap_or_default();
                let keyword = text[range].find(|it: char| !it.is_alphanumeric() && it != '_').unwrap_or_default();
                let anchor = TextRange::at(range.start(), TextSize::new(keyword as u32));
                let role = if tree.applications.contains(&decl) { Role::Step } else { Role::Quiet };
                Mark { anchor, role, ..plain(Some(ConstructKind::Declaration), range) }
            }
            Item::Handler(pattern) => {
                let name = if let &PatKind::Constructor(name, _) = tree.tested(pattern) { Some(name) } else { None };
                Mark { name: name.map(|name| tree[name].name.clone()), ..by_pattern(ConstructKind::Handler, pattern) }
            }
            Item::Landing(variable) => Mark {
                name: Some(tree[variable].name.clone()),
                ..plain(None, tree[variable].origin.unwrap_or_default())
            },
            Item::Expr(id) => {
                let range = tree[id].origin.unwrap_or_default();
                let (kind, anchor) = (self.kind(tree, id), outline.anchors.get(id).unwrap_or(range));
                let name = match (&tree[id].kind, tree.bare(head(tree, id))) {
                    (ExprKind::Error, _) => Some("text with an error".to_owned()),
                    (&ExprKind::Letcc(variable, _), _) => Some(tree[variable].name.clone()),
                    // `!hook ()` is no call of `!`.
                    (&ExprKind::Apply(callee, _), ExprKind::Primitive(_)) if callee != head(tree, id) => None,
                    (_, ExprKind::Variable(_) | ExprKind::Primitive(_)) if kind == Some(ConstructKind::Call) => {
                        Some(text[anchor].trim_start_matches("op ").to_owned())
                    }
                    _ => None,
                };
                let role = if self.steps.contains(&id) && kind.is_some() { Role::Step } else { Role::Quiet };
                Mark { kind, range, anchor, keyword: None, name, role }
            }
        }
    }

    fn kind(&self, tree: &Tree, id: ExprId) -> Option<ConstructKind> {
        Some(match &tree[id].kind {
            ExprKind::Error => return None,
            &ExprKind::Apply(function, argument) => match tree[function].kind {
                ExprKind::Constructor(_) | ExprKind::Select(_) => ConstructKind::Expression,
                ExprKind::Variable(name) if tree[name].is_selector() => ConstructKind::Expression,
                ExprKind::Primitive(_) if tree[argument].origin == tree[id].origin => ConstructKind::Expression,
                _ if self.partial.contains(&id) => ConstructKind::Expression,
                _ => ConstructKind::Call,
            },
            ExprKind::If(..) | ExprKind::AndAlso(..) | ExprKind::OrElse(..) => ConstructKind::Conditional,
            ExprKind::Sequence(_) => ConstructKind::Sequence,
            ExprKind::While(..) => ConstructKind::Loop,
            ExprKind::Case(..) => ConstructKind::Match,
            ExprKind::Let { handlers, .. } if handlers.is_empty() => ConstructKind::Let,
            ExprKind::Let { .. } | ExprKind::Handle(..) | ExprKind::Try { .. } => ConstructKind::Try,
            ExprKind::Raise(_) => ConstructKind::Raise,
            ExprKind::Finally(..) => ConstructKind::Finally,
            ExprKind::Letcc(..) => ConstructKind::Letcc,
            ExprKind::Throw(..) => ConstructKind::Throw,
            _ => ConstructKind::Expression,
        })
    }
}

/// The function at the start of a curried call.
pub(super) fn head(tree: &Tree, mut expr: ExprId) -> ExprId {
    while let ExprKind::Apply(function, _) = tree[expr].kind {
        expr = function;
    }
    expr
}
