//! A Python file reduced to what control flow and values depend on.
//!
//! Each use of a local variable points at the definitions that reach it, so a value can be asked for on demand.
//! Offsets live in [`Site`]s alone: a scope's [`Code`] stays equal when the text around it moves.

mod expressions;
mod statements;

use std::sync::Arc;

use jumpscope_syntax::TextRange;
use rustc_hash::FxHashMap;

pub(super) use self::expressions::*;
pub(super) use self::statements::*;
use super::symbol::Symbol;
use crate::diagnostic::Diagnostic;
use crate::report::ConstructKind;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct ExprId(pub(super) u32);

/// An index into [`Scope::sites`]. Site 0 is the scope itself.
pub(super) type SiteId = u32;

#[derive(PartialEq)]
pub(super) struct Module {
    pub(super) text: Arc<str>,
    /// The top level first, then each scope in the order in which its text starts.
    pub(super) scopes: Vec<Scope>,
    pub(super) index: Index,
    pub(super) comments: Vec<TextRange>,
    pub(super) diagnostics: Vec<Diagnostic>,
    /// Whether this is a library model: data that states a contract, whose places are never shown.
    pub(super) is_model: bool,
}

/// Finds, by name, the places in a file that put values somewhere. Each list is ordered by scope.
#[derive(Default, PartialEq)]
pub(super) struct Index {
    pub(super) stores: FxHashMap<Symbol, Vec<Store>>,
    /// Calls by the last name of their callee; for `f(…)(…)`, by that of `f`.
    pub(super) calls: FxHashMap<Symbol, Vec<(u32, ExprId)>>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) struct Store {
    pub(super) scope: u32,
    pub(super) target: StoreTarget,
    pub(super) effect: StoreEffect,
    pub(super) value: ExprId,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum StoreTarget {
    /// A variable of an enclosing scope.
    Outer,
    /// An attribute of the first parameter of a method of this class scope.
    OwnAttribute(u32),
    Attribute(ExprId),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum StoreEffect {
    Assign,
    /// The value is an annotation.
    Declare,
    /// The value goes into the container that is there.
    Insert,
    /// What the value holds goes into the container that is there.
    Extend,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum ScopeKind {
    Module,
    Class,
    Function,
    Lambda,
}

#[derive(PartialEq)]
pub(super) struct Scope {
    pub(super) kind: ScopeKind,
    pub(super) parent: Option<u32>,
    pub(super) name: Box<str>,
    pub(super) signature: Signature,
    pub(super) code: Code,
    pub(super) sites: Vec<Site>,
    pub(super) docstring: Option<TextRange>,
}

/// What callers see of a function, or subclasses of a class. Its expressions belong to the parent scope.
#[derive(Debug, Default, PartialEq)]
pub(super) struct Signature {
    pub(super) parameters: Vec<Parameter>,
    pub(super) returns: Option<ExprId>,
    pub(super) bases: Vec<ExprId>,
    pub(super) metaclass: Option<ExprId>,
    pub(super) decorators: Vec<ExprId>,
    pub(super) receiver: Receiver,
    pub(super) is_async: bool,
    pub(super) is_generator: bool,
    pub(super) is_overload: bool,
    pub(super) body: BodyShape,
    /// So long that it is worked out for few kinds of arguments.
    pub(super) is_long: bool,
}

/// What a function's first parameter is given.
#[derive(Debug, Default, Clone, Copy, PartialEq, Eq)]
pub(super) enum Receiver {
    #[default]
    None,
    Instance,
    Class,
}

#[derive(Debug, Default, Clone, Copy, PartialEq, Eq)]
pub(super) enum BodyShape {
    #[default]
    Ordinary,
    /// Nothing but a docstring, `pass` or `...`.
    Empty,
    /// There to be overridden: it only raises `NotImplementedError`, or is an empty `@abstractmethod`.
    Abstract,
}

#[derive(Debug, PartialEq)]
pub(super) struct Parameter {
    pub(super) name: Symbol,
    pub(super) text: Box<str>,
    pub(super) kind: ParameterKind,
    pub(super) annotation: Option<ExprId>,
    pub(super) default: Option<ExprId>,
    pub(super) usage: Usage,
    /// A model asks whether the argument was left out.
    pub(super) presence_matters: bool,
    /// The function tests it, and raises.
    pub(super) is_flag: bool,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum ParameterKind {
    PositionalOnly,
    Ordinary,
    KeywordOnly,
    Rest,
    Keywords,
}

/// How much a function's escapes can depend on an argument.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Usage {
    None,
    /// Only through properties and operators, so only an instance of a class with source matters.
    Touched,
    /// It is called, iterated, subscripted, entered, raised or passed on.
    Operated,
}

#[derive(Debug, Default, PartialEq)]
pub(super) struct Code {
    pub(super) exprs: Vec<Expr>,
    pub(super) body: Block,
    pub(super) bindings: FxHashMap<Symbol, Binding>,
    pub(super) returns: Vec<ExprId>,
    pub(super) yields: Vec<ExprId>,
    /// What goes into the containers that local variables name.
    pub(super) feeds: FxHashMap<Symbol, Vec<(StoreEffect, ExprId)>>,
    pub(super) star_imports: Vec<ImportPath>,
    /// A module's `__all__`, where it is made of literals.
    pub(super) exports: Option<Vec<Symbol>>,
    /// A class's annotated names, in order.
    pub(super) fields: Vec<Symbol>,
    /// The names of a class's or module's functions, for `getattr` with a literal prefix.
    pub(super) functions: Vec<Box<str>>,
    /// Calls of a base class's `__init__`.
    pub(super) initialisers: Vec<ExprId>,
    /// The first syntax error in it. What was written there may do anything.
    pub(super) damage: Option<SiteId>,
}

/// A variable as other scopes see it.
#[derive(Debug, Default, Clone, Copy, PartialEq)]
pub(super) struct Binding {
    /// Its last value in a module or class; any of its values in a function.
    pub(super) value: Option<ExprId>,
    pub(super) annotation: Option<ExprId>,
    /// An inner scope assigns to it.
    pub(super) shared: bool,
}

#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(super) struct ImportPath {
    /// The number of leading dots.
    pub(super) level: u32,
    pub(super) dotted: Box<str>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) struct Site {
    pub(super) kind: SiteKind,
    pub(super) range: TextRange,
    pub(super) anchor: TextRange,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum SiteKind {
    Statement(ConstructKind),
    /// A construct that is never called unreachable.
    Part(ConstructKind),
    /// An operation that is no construct, with the verb that describes it.
    Operation(Verb),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Verb {
    Use,
    Iterate,
    Enter,
    /// The class of the handler at the site before.
    Catch,
    /// A syntax error.
    Parse,
}

impl Module {
    /// Whether the top level gets `name` from an import.
    pub(super) fn imports(&self, name: Symbol) -> bool {
        let code = &self.scopes[0].code;
        matches!(code.bindings.get(&name).and_then(|it| it.value).map(|value| code.expr(value)), Some(Expr::Import(_)))
    }
}

impl Index {
    pub(super) fn sorted(mut self) -> Index {
        self.stores.values_mut().for_each(|stores| stores.sort_by_key(|store| store.scope));
        self.calls.values_mut().for_each(|calls| calls.sort_by_key(|(scope, _)| *scope));
        self
    }
}

impl Scope {
    pub(super) fn is_function(&self) -> bool {
        matches!(self.kind, ScopeKind::Function | ScopeKind::Lambda)
    }
}

impl Code {
    /// An id from before an edit may be out of range; nothing that is still wanted depends on what it gives.
    pub(super) fn expr(&self, id: ExprId) -> &Expr {
        self.exprs.get(id.0 as usize).unwrap_or(&Expr::Unknown)
    }

    /// The expression that a variable stands for, where only one definition reaches it.
    pub(super) fn definition(&self, mut id: ExprId) -> &Expr {
        while let Expr::Local(_, value) | Expr::Declared { value, .. } = self.expr(id) {
            id = *value;
        }
        self.expr(id)
    }
}
