//! The resolved form of a lambda program, prelude included: arenas of nodes that point back to their text.
//!
//! Every name is resolved to the one place that declares it, so two variables may share a spelling. What is gone:
//!
//! | Written | Here |
//! | --- | --- |
//! | `a + b`, `x :: xs` | The application of an operator to a pair |
//! | `fail` | `raise Failure` |
//! | `try M ow N`, `try M ow x => N` | `M handle _ => N`, `M handle x => N` |
//! | `callcc (fn k => M)` | `letcc k in M`; any other `callcc` is a function of the prelude |
//! | `val rec f = fn …` | `fun` |
//! | `exception E = F` | Nothing: each `E` is `F` |
//! | `fun f x : t = M` | `fun f x = (M : t)` |
//! | `M;` between declarations | `val it = M` |
//! | Parentheses, `op`, `infix`, `open`, signatures | Nothing |
//! | A structure, a functor's application, `use`, `abstype` | `local` around the declarations |
//! | A functor | A `fun` of its parameter's values, which is analysed and never run |
//! | `{b = M, a = N}` | `{a,b} (N, M)`: a constructor of that name, from a datatype of its own |
//! | `#a` | A function of the prelude, of that name |
//! | `+` on reals or words | Another primitive than on integers |

use std::ops::Index;

use jumpscope_syntax::TextRange;
use rustc_hash::FxHashSet;

use super::Primitive;

macro_rules! arenas {
    ($($field:ident: $id:ident => $node:ty,)*) => {
        /// The nodes of one program. Index it with any of their ids.
        #[derive(Debug, Clone, Default)]
        pub struct Tree {
            $(pub $field: Vec<$node>,)*
            /// The prelude's declarations. They only bind functions, types and the built-in exceptions.
            pub prelude: Vec<DeclId>,
            /// The user's declarations.
            pub top_level: Vec<DeclId>,
            /// The expression that ends the program.
            pub result: Option<ExprId>,
            /// The declarations that stand for functors. They are no part of a run.
            pub functors: FxHashSet<DeclId>,
            /// The declarations that are a functor's application or a `use`. What is in them is written elsewhere.
            pub applications: FxHashSet<DeclId>,
        }

        $(
            #[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
            pub struct $id(pub u32);

            impl $id {
                pub fn index(self) -> usize {
                    self.0 as usize
                }
            }

            impl From<$id> for usize {
                fn from(id: $id) -> usize {
                    id.index()
                }
            }

            impl Index<$id> for Tree {
                type Output = $node;

                fn index(&self, id: $id) -> &$node {
                    &self.$field[id.index()]
                }
            }

            impl Node for $node {
                type Id = $id;

                fn add_to(self, tree: &mut Tree) -> $id {
                    tree.$field.push(self);
                    $id(tree.$field.len() as u32 - 1)
                }
            }
        )*
    };
}

arenas! {
    exprs: ExprId => Expr,
    pats: PatId => Pat,
    decls: DeclId => Decl,
    functions: FunId => Function,
    variables: VarId => Variable,
    constructors: ConId => Constructor,
    type_constructors: TyConId => TypeConstructor,
    annotations: AnnotationId => Annotation,
}

/// What a [`Tree`] has an arena for.
pub trait Node {
    type Id;

    fn add_to(self, tree: &mut Tree) -> Self::Id;
}

impl Tree {
    pub fn add<N: Node>(&mut self, node: N) -> N::Id {
        node.add_to(self)
    }
}

/// Where a node is written: a range of the user's text, or `None` in the prelude and in a file that `use` reads.
pub type Origin = Option<TextRange>;

#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub enum Literal {
    Int(i64),
    /// Bytes, as in Standard ML: `size "é"` is 2.
    String(Vec<u8>),
    Char(u8),
    Real(Real),
    Word(u64),
}

/// A real by its bits, so that it can be a key.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Real(u64);

impl Real {
    pub fn new(value: f64) -> Real {
        Real(value.to_bits())
    }

    pub fn get(self) -> f64 {
        f64::from_bits(self.0)
    }
}

/// The labels in the name of a record's type or constructor.
pub fn record_labels(name: &str) -> Option<Vec<&str>> {
    Some(name.strip_prefix('{')?.strip_suffix('}')?.split(',').collect())
}

#[derive(Debug, Clone)]
pub struct Expr {
    pub kind: ExprKind,
    pub origin: Origin,
}

/// Parts are evaluated from left to right.
#[derive(Debug, Clone)]
pub enum ExprKind {
    Literal(Literal),
    Variable(VarId),
    /// A value, or a function if the constructor has an argument. Exceptions are constructors too.
    Constructor(ConId),
    /// A function value of one argument.
    Primitive(Primitive),
    /// The function `#1`, `#2`, …, counted from 0.
    Select(usize),
    /// `()` is the empty tuple. None has exactly one part.
    Tuple(Vec<ExprId>),
    List(Vec<ExprId>),
    /// `fn`: each clause has one pattern.
    Fn(FunId),
    Apply(ExprId, ExprId),
    If(ExprId, ExprId, ExprId),
    AndAlso(ExprId, ExprId),
    OrElse(ExprId, ExprId),
    /// Two or more; the value is the last one's.
    Sequence(Vec<ExprId>),
    While(ExprId, ExprId),
    /// Raises `Match` if no rule applies.
    Case(ExprId, Vec<Rule>),
    /// The handlers of `unless`, if there are any, cover the declarations and not the body, and see none of them.
    Let {
        decls: Vec<DeclId>,
        body: ExprId,
        handlers: Vec<Rule>,
    },
    Typed(ExprId, AnnotationId),
    Raise(ExprId),
    Handle(ExprId, Vec<Rule>),
    /// `try pattern <= bound in body unless handlers end`. The handlers cover `bound` alone. The pattern's variables
    /// are monomorphic; if it fails, `Bind` is raised past the handlers.
    Try {
        pattern: PatId,
        bound: ExprId,
        body: ExprId,
        handlers: Vec<Rule>,
    },
    /// The second runs when the first returns or raises, not when it throws. Its value is dropped.
    Finally(ExprId, ExprId),
    Letcc(VarId, ExprId),
    /// `throw k v`. With fewer arguments, `throw` is a function of the prelude.
    Throw(ExprId, ExprId),
    /// Text that has been reported. No program without errors has one.
    Error,
}

/// `pattern => body`, in a `case` or a handler.
#[derive(Debug, Clone, Copy)]
pub struct Rule {
    pub pattern: PatId,
    pub body: ExprId,
}

/// A `fn`, or one function of a `fun`. It matches once it has all its arguments, and raises `Match` if no clause does.
#[derive(Debug, Clone)]
pub struct Function {
    /// `None` for `fn`.
    pub name: Option<VarId>,
    /// At least one, all with the same number of patterns, at least one.
    pub clauses: Vec<Clause>,
    pub origin: Origin,
}

impl Function {
    /// How many curried arguments it takes.
    pub fn arity(&self) -> usize {
        self.clauses.first().map_or(1, |clause| clause.patterns.len())
    }
}

#[derive(Debug, Clone)]
pub struct Clause {
    pub patterns: Vec<PatId>,
    pub body: ExprId,
}

#[derive(Debug, Clone)]
pub struct Pat {
    pub kind: PatKind,
    pub origin: Origin,
}

#[derive(Debug, Clone)]
pub enum PatKind {
    Wildcard,
    Variable(VarId),
    Literal(Literal),
    Constructor(ConId, Option<PatId>),
    Tuple(Vec<PatId>),
    List(Vec<PatId>),
    Ref(PatId),
    As(VarId, PatId),
    Typed(PatId, AnnotationId),
    /// Text that has been reported, with the patterns inside it. No program without errors has one.
    Error(Vec<PatId>),
}

#[derive(Debug, Clone)]
pub struct Decl {
    pub kind: DeclKind,
    pub origin: Origin,
}

/// Each list is a group joined by `and`.
#[derive(Debug, Clone)]
pub enum DeclKind {
    /// Each in turn is evaluated and matched, raising `Bind` on failure. None sees the others' variables.
    Val(Vec<(PatId, ExprId)>),
    /// Mutually recursive functions, each with a name.
    Fun(Vec<FunId>),
    /// Mutually recursive datatypes.
    Datatype(Vec<TyConId>),
    /// Abbreviations.
    Type(Vec<TyConId>),
    /// Each evaluation makes new exceptions.
    Exception(Vec<ConId>),
    /// `local … in … end`.
    Local(Vec<DeclId>, Vec<DeclId>),
}

#[derive(Debug, Clone)]
pub struct Variable {
    /// In the prelude, the qualified name if it has one: `List.map`.
    pub name: String,
    /// The prelude's short name for it: `map`.
    pub alias: Option<String>,
    pub origin: Origin,
}

impl Variable {
    /// Whether it is the function `#label` of some record.
    pub fn is_selector(&self) -> bool {
        self.origin.is_none() && self.name.starts_with('#')
    }
}

#[derive(Debug, Clone)]
pub struct Constructor {
    pub name: String,
    /// Its datatype, or [`TyConId::EXN`] for an exception.
    pub owner: TyConId,
    pub argument: Option<AnnotationId>,
    pub origin: Origin,
}

impl Constructor {
    pub fn is_exception(&self) -> bool {
        self.owner == TyConId::EXN
    }
}

#[derive(Debug, Clone)]
pub struct TypeConstructor {
    pub name: String,
    /// The structures around it: `A.B`.
    pub structure: Option<String>,
    /// With their quotes: `'a`.
    pub parameters: Vec<String>,
    pub definition: Definition,
    pub origin: Origin,
}

impl TypeConstructor {
    /// If it is that of a record.
    pub fn labels(&self) -> Option<Vec<&str>> {
        record_labels(&self.name)
    }

    /// `('a, 'b) name`.
    pub(super) fn applied_to_parameters(&self, name: &str) -> String {
        match &self.parameters[..] {
            [] => name.to_owned(),
            [only] => format!("{only} {name}"),
            several => format!("({}) {name}", several.join(", ")),
        }
    }
}

#[derive(Debug, Clone)]
pub enum Definition {
    /// Also a type that a signature leaves open.
    BuiltIn,
    Datatype(Vec<ConId>),
    Abbreviation(AnnotationId),
}

/// A type as it is written.
#[derive(Debug, Clone)]
pub struct Annotation {
    pub kind: AnnotationKind,
    pub origin: Origin,
}

#[derive(Debug, Clone)]
pub enum AnnotationKind {
    /// With its quotes: `'a`, `''a`.
    Variable(String),
    Constructor(TyConId, Vec<AnnotationId>),
    /// `unit` is the empty tuple.
    Tuple(Vec<AnnotationId>),
    Function(AnnotationId, AnnotationId),
    /// Text that has been reported. No program without errors has one.
    Error,
}

/// The types that every program starts with.
impl TyConId {
    pub const INT: TyConId = TyConId(0);
    pub const STRING: TyConId = TyConId(1);
    pub const CHAR: TyConId = TyConId(2);
    pub const EXN: TyConId = TyConId(3);
    pub const REF: TyConId = TyConId(4);
    pub const ARRAY: TyConId = TyConId(5);
    pub const CONT: TyConId = TyConId(6);
    pub const REAL: TyConId = TyConId(7);
    pub const WORD: TyConId = TyConId(8);
    pub const BOOL: TyConId = TyConId(9);
    pub const LIST: TyConId = TyConId(10);
    pub const OPTION: TyConId = TyConId(11);
}

/// The first constructors that the prelude declares.
impl ConId {
    pub const FALSE: ConId = ConId(0);
    pub const TRUE: ConId = ConId(1);
    pub const NIL: ConId = ConId(2);
    pub const CONS: ConId = ConId(3);
    pub const NONE: ConId = ConId(4);
    pub const SOME: ConId = ConId(5);
    pub const MATCH: ConId = ConId(6);
    pub const BIND: ConId = ConId(7);
    pub const DIV: ConId = ConId(8);
    pub const SUBSCRIPT: ConId = ConId(9);
    pub const SIZE: ConId = ConId(10);
    pub const CHR: ConId = ConId(11);
    pub const FAILURE: ConId = ConId(12);
    pub const FAIL: ConId = ConId(13);
    pub const OVERFLOW: ConId = ConId(17);
}
