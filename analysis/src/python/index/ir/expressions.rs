//! The expressions of the IR.

use ruff_python_ast::{CmpOp, Operator};

use super::{ExprId, ImportPath, SiteId};
use crate::python::index::{Intrinsic, Symbol};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Literal {
    None,
    Ellipsis,
    Bool(bool),
    Int(i32),
    /// An integer that is too large to follow.
    LongInt,
    Float {
        is_zero: bool,
    },
    /// A string that is too long to follow.
    LongStr,
    Bytes,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Collection {
    List,
    Tuple,
    Set,
    /// Keys and values alternate.
    Dict,
    Generator,
}

/// The variants up to `Delete` are run where they stand. The rest only name a value, and running them does nothing.
#[derive(Debug, PartialEq)]
pub(crate) enum Expr {
    Attribute {
        object: ExprId,
        name: Symbol,
        site: SiteId,
    },
    Subscript {
        object: ExprId,
        index: ExprId,
        /// A test before it has shown that the item is there.
        is_guarded: bool,
        site: SiteId,
    },
    Slice(Box<[ExprId]>),
    Call {
        callee: ExprId,
        arguments: Box<[Argument]>,
        /// As for a subscript, of `pop` and `remove`.
        is_guarded: bool,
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
    Compare {
        left: ExprId,
        operator: CmpOp,
        right: ExprId,
        site: SiteId,
    },
    /// A unary operator, truth test or formatting that calls `method` if the class of `object` has source for it.
    Special {
        object: ExprId,
        method: Symbol,
        site: SiteId,
    },
    Not(ExprId),
    /// `"…" % values`, where the template is a literal.
    Interpolate {
        values: ExprId,
        by_key: bool,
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
    /// A set or dictionary has a site, at which its keys are hashed.
    Display(Collection, Box<[ExprId]>, SiteId),
    Starred(ExprId, SiteId),
    /// `**mapping`, in a call or a display. Its value is the mapping.
    DoubleStarred(ExprId, SiteId),
    Comprehension(Box<Comprehension>),
    Await(ExprId, SiteId),
    Yield(Option<ExprId>),
    YieldFrom(ExprId, SiteId),
    /// The scope of its body, and the keywords in its heading.
    Class(u32, Box<[Argument]>),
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
    DeleteAttribute {
        object: ExprId,
        name: Symbol,
        site: SiteId,
    },
    Delete {
        object: ExprId,
        index: ExprId,
        is_guarded: bool,
        site: SiteId,
    },

    Unknown,
    /// What the variable is on another version of Python.
    Unseen,
    Literal(Literal),
    /// A short string.
    Text(Box<str>),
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
        by: Narrowing,
        holds: bool,
    },
    Declared {
        value: ExprId,
        annotation: ExprId,
    },
    Element {
        iterable: ExprId,
        is_async: bool,
    },
    /// The item at a position of an unpacked value; negative counts from the end.
    Item(ExprId, i32),
    /// What a mapping holds, or a list of what an iterable yields.
    Values(ExprId),
    Entered {
        manager: ExprId,
        is_async: bool,
    },
    Caught {
        handler: SiteId,
        class: Option<ExprId>,
        is_star: bool,
    },
}

/// The test by which a variable is narrowed.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Narrowing {
    /// `isinstance(x, class)`
    Class(ExprId),
    /// `x is other`
    Identity(ExprId),
    /// `if x`
    Truth,
}

#[derive(Debug, PartialEq)]
pub(crate) struct Import {
    pub(crate) path: ImportPath,
    pub(crate) takes: ImportTakes,
}

#[derive(Debug, Clone, PartialEq)]
pub(crate) enum ImportTakes {
    Module,
    /// `import a.b` binds `a`.
    TopPackage,
    Member(Box<str>),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Argument {
    pub(crate) kind: ArgumentKind,
    pub(crate) value: ExprId,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum ArgumentKind {
    Positional,
    Keyword(Symbol),
    Rest,
    Keywords,
}

#[derive(Debug, PartialEq)]
pub(crate) struct Comprehension {
    pub(crate) collection: Collection,
    pub(crate) clauses: Box<[Iteration]>,
    /// The element, or the key and the value.
    pub(crate) results: Box<[ExprId]>,
}

#[derive(Debug, PartialEq)]
pub(crate) struct Iteration {
    pub(crate) iterable: ExprId,
    /// Run for each element: unpacking, and a comprehension's conditions.
    pub(crate) each: Box<[ExprId]>,
    pub(crate) is_async: bool,
    pub(crate) site: SiteId,
}
