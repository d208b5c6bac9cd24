//! A Python file reduced to what control flow and values depend on.
//!
//! Each use of a local variable points at the definitions that reach it, so a value can be asked for on demand.
//! Offsets live in [`Site`]s alone: a scope's [`Code`] stays equal when the text around it moves.

mod expressions;
mod statements;

use std::sync::Arc;

use jumpscope_syntax::TextRange;
use rustc_hash::FxHashMap;

pub(crate) use self::expressions::*;
pub(crate) use self::statements::*;
use super::Symbol;
use crate::diagnostic::Diagnostic;
use crate::report::ConstructKind;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct ExprId(pub(crate) u32);

/// An index into [`Scope::sites`]. Site 0 is the scope itself.
pub(crate) type SiteId = u32;

#[derive(PartialEq)]
pub(crate) struct Module {
    pub(crate) text: Arc<str>,
    /// The top level is first. A scope keeps its index through edits, and one that was deleted leaves an empty scope.
    pub(crate) scopes: Vec<Scope>,
    /// The indexes of the scopes, in the order in which their text starts.
    pub(crate) order: Vec<u32>,
    pub(crate) index: Index,
    pub(crate) comments: Vec<TextRange>,
    pub(crate) diagnostics: Vec<Diagnostic>,
}

/// Finds, by name, the places in a file that put values somewhere. Each list follows the text.
#[derive(Default, PartialEq)]
pub(crate) struct Index {
    pub(crate) stores: FxHashMap<Symbol, Vec<Store>>,
    /// Calls by the last name of their callee; for `f(…)(…)`, by that of `f`.
    pub(crate) calls: FxHashMap<Symbol, Vec<(u32, ExprId)>>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Store {
    pub(crate) scope: u32,
    pub(crate) target: StoreTarget,
    pub(crate) effect: StoreEffect,
    /// It is under no condition and in no loop.
    pub(crate) is_sure: bool,
    pub(crate) value: ExprId,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum StoreTarget {
    /// A variable of an enclosing scope.
    Outer,
    /// An attribute of the first parameter of a method of this class scope.
    OwnAttribute(u32),
    Attribute(ExprId),
    /// An attribute of an object that the same scope has just made: `finder = Finder(); finder.strict = True`.
    Fresh(ExprId),
    /// An attribute that `mock.patch` or its like replaces.
    Patched,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum StoreEffect {
    Assign,
    /// The value is an annotation.
    Declare,
    /// The value goes into the container that is there.
    Insert,
    /// What the value holds goes into the container that is there.
    Extend,
    /// Something is taken out of the container that is there.
    Remove,
    /// The value is a call that gets the container, and may fill it.
    Pass,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum ScopeKind {
    Module,
    Class,
    Function,
    Lambda,
}

#[derive(PartialEq)]
pub(crate) struct Scope {
    pub(crate) kind: ScopeKind,
    pub(crate) parent: Option<u32>,
    pub(crate) name: Box<str>,
    pub(crate) signature: Signature,
    pub(crate) header: Header,
    pub(crate) code: Code,
    pub(crate) sites: Vec<Site>,
    pub(crate) docstring: Option<TextRange>,
}

/// The expressions of a `def` or `class` line. They belong to the parent scope, and are numbered anew when that changes.
#[derive(Debug, Default, PartialEq)]
pub(crate) struct Header {
    /// The annotation and the default of each parameter.
    pub(crate) parameters: Vec<[Option<ExprId>; 2]>,
    pub(crate) returns: Option<ExprId>,
    pub(crate) bases: Vec<ExprId>,
    pub(crate) metaclass: Option<ExprId>,
    pub(crate) decorators: Vec<ExprId>,
    /// What a function's decorators make of it.
    pub(crate) decorated: Option<ExprId>,
}

/// What callers see of a function.
#[derive(Debug, Default, PartialEq)]
pub(crate) struct Signature {
    pub(crate) parameters: Vec<Parameter>,
    pub(crate) declares_result: bool,
    /// It has a `return` or reaches its end, as far as its own text tells.
    pub(crate) may_return: bool,
    /// Each way through it ends in a `raise` or a call, so it returns only if one of those calls does.
    pub(crate) ends_in_calls: bool,
    pub(crate) receiver: Receiver,
    pub(crate) is_async: bool,
    pub(crate) is_generator: bool,
    pub(crate) is_overload: bool,
    /// It is cached and has no parameters, so only its first call runs it.
    pub(crate) runs_once: bool,
    pub(crate) body: BodyShape,
    /// So long that it is worked out for few kinds of arguments.
    pub(crate) is_long: bool,
    /// So short that it is worked out for every kind.
    pub(crate) is_short: bool,
    /// Short enough to be worked out again for what only its callees test.
    pub(crate) inherits_tests: bool,
}

/// What a function's first parameter is given.
#[derive(Debug, Default, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Receiver {
    #[default]
    None,
    Instance,
    Class,
}

#[derive(Debug, Default, Clone, Copy, PartialEq, Eq)]
pub(crate) enum BodyShape {
    #[default]
    Ordinary,
    /// Nothing but a docstring, `pass` or `...`.
    Empty,
    /// There to be overridden: it only raises `NotImplementedError`, or is an empty `@abstractmethod`.
    Abstract,
}

#[derive(Debug, PartialEq)]
pub(crate) struct Parameter {
    pub(crate) name: Symbol,
    pub(crate) text: Box<str>,
    pub(crate) kind: ParameterKind,
    pub(crate) is_annotated: bool,
    pub(crate) has_default: bool,
    pub(crate) usage: Usage,
    pub(crate) tested: Tested,
    /// A model asks whether the argument was left out.
    pub(crate) asks_presence: bool,
    /// The function hands it on as an argument.
    pub(crate) is_forwarded: bool,
    /// The function adds to it, as to a container.
    pub(crate) is_filled: bool,
    /// The attribute of `self` in which the function keeps it.
    pub(crate) field: Option<Symbol>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum ParameterKind {
    PositionalOnly,
    Ordinary,
    KeywordOnly,
    Rest,
    Keywords,
}

/// What the conditions of a function ask about an argument.
#[derive(Debug, Default, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Tested {
    #[default]
    No,
    /// Its class, its truth or its identity: `if strict`, `if default is MISSING`.
    Kind,
    /// Which string or number it is: `if mode == "r"`.
    Value,
}

/// How much a function's escapes can depend on an argument.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Usage {
    None,
    /// Only through properties and operators, so only an instance of a class with source matters.
    Touched,
    /// It is called, iterated, subscripted, entered, raised or passed on.
    Operated,
}

#[derive(Debug, Default, PartialEq)]
pub(crate) struct Code {
    pub(crate) exprs: Vec<Expr>,
    pub(crate) body: Block,
    pub(crate) bindings: FxHashMap<Symbol, Binding>,
    pub(crate) returns: Vec<ExprId>,
    pub(crate) yields: Vec<ExprId>,
    /// What goes into the containers that local variables name.
    pub(crate) feeds: FxHashMap<Symbol, Vec<(StoreEffect, ExprId)>>,
    pub(crate) star_imports: Vec<ImportPath>,
    /// A module's `__all__`, where it is made of literals.
    pub(crate) exports: Option<Vec<Symbol>>,
    /// A class's annotated names, in order.
    pub(crate) fields: Vec<Symbol>,
    /// The names of a class's or module's functions, for `getattr` with a literal prefix.
    pub(crate) functions: Vec<Box<str>>,
    /// Calls of a base class's `__init__`.
    pub(crate) initialisers: Vec<ExprId>,
    /// Each parameter that is an argument of a call, with that call.
    pub(crate) forwards: Vec<(u32, ExprId)>,
    /// The calls that make the objects of its [`StoreTarget::Fresh`] stores.
    pub(crate) altered: Vec<ExprId>,
    /// The text of each long string and f-string that may be a route or a dotted name. `\0` stands for a field.
    pub(crate) spellings: Vec<(ExprId, Box<str>)>,
    /// Each unknown part of an annotation that is written as a call, with that call: `Annotated[User, Depends(f)]`.
    pub(crate) metadata: Vec<(ExprId, ExprId)>,
    /// The first syntax error in it. What was written there may do anything.
    pub(crate) damage: Option<SiteId>,
}

/// A variable as other scopes see it.
#[derive(Debug, Default, Clone, Copy, PartialEq)]
pub(crate) struct Binding {
    /// Its last value in a module or class; any of its values in a function.
    pub(crate) value: Option<ExprId>,
    pub(crate) annotation: Option<ExprId>,
    /// An inner scope assigns to it.
    pub(crate) shared: bool,
    /// Its name is in capitals, as that of a constant is.
    pub(crate) is_capital: bool,
}

#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(crate) struct ImportPath {
    /// The number of leading dots.
    pub(crate) level: u32,
    pub(crate) dotted: Box<str>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Site {
    pub(crate) kind: SiteKind,
    pub(crate) range: TextRange,
    pub(crate) anchor: TextRange,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum SiteKind {
    Statement(ConstructKind),
    /// A construct that is never called unreachable.
    Part(ConstructKind),
    /// An operation that is no construct, with the verb that describes it.
    Operation(Verb),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Verb {
    Use,
    Iterate,
    Enter,
    /// The class of the handler at the site before.
    Catch,
    /// A syntax error.
    Parse,
}

impl Index {
    /// The name under which stores by a computed name are listed: `setattr(self, name, …)`, `self.__dict__`.
    pub(crate) const ANY_NAME: Symbol = Symbol::of("*");
}

impl Scope {
    pub(crate) fn is_function(&self) -> bool {
        matches!(self.kind, ScopeKind::Function | ScopeKind::Lambda)
    }
}

impl Code {
    /// Stands for "it holds" among the definitions of a fact, such as that a key is in a table.
    pub(crate) const FACT: ExprId = ExprId(u32::MAX);

    /// An id from before an edit may be out of range; nothing that is still wanted depends on what it gives.
    pub(crate) fn expr(&self, id: ExprId) -> &Expr {
        self.exprs.get(id.0 as usize).unwrap_or(&Expr::Unknown)
    }

    /// The expression that a variable stands for, where only one definition reaches it.
    pub(crate) fn definition(&self, id: ExprId) -> &Expr {
        self.expr(self.definition_id(id))
    }

    pub(crate) fn definition_id(&self, mut id: ExprId) -> ExprId {
        while let Expr::Local(_, value) | Expr::Declared { value, .. } | Expr::Narrow { value, .. } = self.expr(id) {
            id = *value;
        }
        id
    }

    /// Visits the parameters among the definitions that reach a use, through at most `room` joins.
    pub(crate) fn parameters_in(&self, id: ExprId, room: u32, visit: &mut impl FnMut(u32)) {
        match self.definition(id) {
            Expr::Parameter(index) => visit(*index),
            Expr::Starred(inner, _) | Expr::DoubleStarred(inner, _) => self.parameters_in(*inner, room, visit),
            Expr::Join(all) if room > 0 => all.iter().take(4).for_each(|it| self.parameters_in(*it, room - 1, visit)),
            _ => {}
        }
    }

    /// Whether an argument may be the parameter with this index.
    pub(crate) fn forwarded(&self, argument: ExprId, index: u32) -> bool {
        let mut found = false;
        self.parameters_in(argument, 1, &mut |it| found |= it == index);
        found
    }

    /// The last name of the callee of a call.
    pub(crate) fn last_name(&self, id: ExprId) -> Option<Symbol> {
        match *self.expr(id) {
            Expr::Free(name) | Expr::Local(name, _) | Expr::Attribute { name, .. } => Some(name),
            _ => None,
        }
    }
}
