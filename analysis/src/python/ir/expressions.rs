//! The expressions of the IR.

use ruff_python_ast::Operator;

use super::{ExprId, ImportPath, SiteId};
use crate::python::intrinsic::Intrinsic;
use crate::python::symbol::Symbol;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(in crate::python) enum Literal {
    None,
    Ellipsis,
    Bool(bool),
    Int(i32),
    Float { is_zero: bool },
    Str(Symbol),
    Bytes,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(in crate::python) enum Collection {
    List,
    Tuple,
    Set,
    /// Keys and values alternate.
    Dict,
    Generator,
}

/// The variants up to `Delete` are run where they stand. The rest only name a value, and running them does nothing.
#[derive(Debug, PartialEq)]
pub(in crate::python) enum Expr {
    Attribute {
        object: ExprId,
        name: Symbol,
        site: SiteId,
    },
    Subscript {
        object: ExprId,
        index: ExprId,
        site: SiteId,
    },
    Slice(Box<[ExprId]>),
    Call {
        callee: ExprId,
        arguments: Box<[Argument]>,
        site: SiteId,
    },
    /// Like a call, but an unknown decorator is taken to wrap the function.
    Decorate {
        decorator: ExprId,
        function: ExprId,
        site: SiteId,
    },
    Binary {
        left: ExprId,
        operator: Operator,
        in_place: bool,
        right: ExprId,
        site: SiteId,
    },
    /// An operator, truth test or formatting that calls `method` if the class of `object` has source for it.
    Special {
        object: ExprId,
        method: Symbol,
        operand: Option<ExprId>,
        site: SiteId,
    },
    /// Runs the parts in order; its value is that of `result`, which it does not run.
    Then {
        parts: Box<[ExprId]>,
        result: ExprId,
    },
    /// `and` or `or`: runs the first, and perhaps more.
    Either {
        operands: Box<[ExprId]>,
        is_or: bool,
    },
    Conditional {
        test: ExprId,
        then: ExprId,
        otherwise: ExprId,
    },
    Display(Collection, Box<[ExprId]>),
    Starred(ExprId, SiteId),
    Comprehension(Box<Comprehension>),
    Await(ExprId, SiteId),
    Yield(Option<ExprId>),
    YieldFrom(ExprId, SiteId),
    Class(u32),
    Import(Box<Import>),
    /// Does not run `value`, nor do the next two.
    Unpack {
        value: ExprId,
        count: u32,
        starred: bool,
        site: SiteId,
    },
    SetAttribute {
        object: ExprId,
        name: Symbol,
        value: ExprId,
        site: SiteId,
    },
    SetItem {
        object: ExprId,
        index: ExprId,
        value: ExprId,
        site: SiteId,
    },
    Delete {
        object: ExprId,
        index: ExprId,
        site: SiteId,
    },

    Unknown,
    Literal(Literal),
    /// A string that starts with this text.
    Prefixed(Box<str>),
    Intrinsic(Intrinsic),
    Function(u32),
    Parameter(u32),
    Local(Symbol, ExprId),
    /// A variable that is looked up through the bindings of this scope and those around it.
    Free(Symbol),
    /// Any of these definitions.
    Join(Vec<ExprId>),
    Narrow {
        value: ExprId,
        class: ExprId,
        holds: bool,
    },
    /// `is`, or `is not`.
    Identical {
        left: ExprId,
        right: ExprId,
        holds: bool,
    },
    Declared {
        value: ExprId,
        annotation: ExprId,
    },
    Element(ExprId),
    /// The item at a position of an unpacked value; negative counts from the end.
    Item(ExprId, i32),
    /// What a mapping holds, or a list of what an iterable yields.
    Values(ExprId),
    Entered(ExprId),
    Caught {
        handler: SiteId,
        class: Option<ExprId>,
    },
}

#[derive(Debug, PartialEq)]
pub(in crate::python) struct Import {
    pub(in crate::python) path: ImportPath,
    pub(in crate::python) takes: ImportTakes,
}

#[derive(Debug, Clone, PartialEq)]
pub(in crate::python) enum ImportTakes {
    Module,
    /// `import a.b` binds `a`.
    TopPackage,
    Member(Box<str>),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(in crate::python) struct Argument {
    pub(in crate::python) kind: ArgumentKind,
    pub(in crate::python) value: ExprId,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(in crate::python) enum ArgumentKind {
    Positional,
    Keyword(Symbol),
    Rest,
    Keywords,
}

#[derive(Debug, PartialEq)]
pub(in crate::python) struct Comprehension {
    pub(in crate::python) collection: Collection,
    pub(in crate::python) clauses: Box<[Iteration]>,
    /// The element, or the key and the value.
    pub(in crate::python) results: Box<[ExprId]>,
}

#[derive(Debug, PartialEq)]
pub(in crate::python) struct Iteration {
    pub(in crate::python) iterable: ExprId,
    /// Run for each element: unpacking, and a comprehension's conditions.
    pub(in crate::python) each: Box<[ExprId]>,
    pub(in crate::python) site: SiteId,
}
