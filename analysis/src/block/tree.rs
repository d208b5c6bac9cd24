//! A block program as arenas of constructs and expressions, with every name resolved.

use std::fmt;
use std::ops::Index;

use indexmap::IndexSet;
use jumpscope_syntax::TextRange;
use rustc_hash::FxBuildHasher;

use crate::report::ConstructKind;

/// One spelling of a name, whatever it stands for.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Symbol(pub u32);

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct StmtId(pub u32);

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct ExprId(pub(super) u32);

/// Numbered in the order of the text.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct BindingId(pub(crate) u32);

#[derive(Debug, Default)]
pub struct Tree {
    /// Each comes after its parts, so the last one is the program.
    pub statements: Vec<Stmt>,
    /// The variables of the initial state.
    pub state: Vec<(Ident, Value)>,
    pub(super) expressions: Vec<Expr>,
    pub(crate) bindings: Vec<Binding>,
    /// Every occurrence of a name that declares nothing.
    pub(crate) uses: Vec<Ident>,
    pub(super) symbols: IndexSet<String, FxBuildHasher>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Value {
    Integer(i64),
    Boolean(bool),
}

/// One occurrence of a name.
#[derive(Debug, Clone, Copy)]
pub struct Ident {
    pub symbol: Symbol,
    pub range: TextRange,
    /// What it declares or refers to.
    pub binding: Option<BindingId>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum BindingKind {
    Variable,
    Parameter,
    Procedure,
    Escape,
}

#[derive(Debug)]
pub(crate) struct Binding {
    pub(crate) symbol: Symbol,
    pub(crate) kind: BindingKind,
    pub(crate) range: TextRange,
    /// The whole declaration.
    pub(crate) declaration: TextRange,
    /// Where the name is in scope, unless another hides it.
    pub(crate) scope: TextRange,
    /// How many procedure bodies lie around it.
    pub(crate) level: usize,
}

/// A construct: a statement, the body of a declaration, or the program.
#[derive(Debug)]
pub struct Stmt {
    pub form: Form,
    pub range: TextRange,
    pub(super) anchor: TextRange,
    pub(super) keyword: Option<TextRange>,
    /// It lies in a construct that lacks its closing keyword, so what it follows is a guess.
    pub(super) is_adrift: bool,
}

#[derive(Debug)]
pub enum Form {
    Program(StmtId),
    Assignment {
        target: Ident,
        value: ExprId,
    },
    Skip,
    Escape(Ident),
    Sequence(Box<[StmtId]>),
    Conditional {
        condition: ExprId,
        then: StmtId,
        otherwise: Option<StmtId>,
    },
    Loop {
        condition: ExprId,
        body: StmtId,
    },
    VarBlock {
        name: Ident,
        value: ExprId,
        inner: StmtId,
    },
    ProcBlock {
        name: Ident,
        variables: Box<[Ident]>,
        values: Box<[Ident]>,
        body: StmtId,
        inner: StmtId,
    },
    EscBlock {
        name: Ident,
        body: StmtId,
        inner: StmtId,
    },
    Call {
        callee: Ident,
        variables: Box<[Ident]>,
        values: Box<[ExprId]>,
    },
    ProcBody {
        name: Ident,
        inner: StmtId,
    },
    EscBody {
        name: Ident,
        inner: StmtId,
    },
    /// Text with a syntax error, and the statements that were found in it. Anything may happen here.
    Broken(Box<[StmtId]>),
}

#[derive(Debug)]
pub struct Expr {
    pub form: ExprForm,
    pub range: TextRange,
}

#[derive(Debug, Clone, Copy)]
pub enum ExprForm {
    Literal(Value),
    Variable(Ident),
    Negate(ExprId),
    Not(ExprId),
    Binary(Operator, ExprId, ExprId),
    Broken,
}

named_enum! {
    pub enum Operator {
        Multiply = "*",
        Div = "div",
        Mod = "mod",
        Add = "+",
        Subtract = "-",
        Equal = "=",
        NotEqual = "<>",
        Less = "<",
        LessEqual = "<=",
        Greater = ">",
        GreaterEqual = ">=",
        And = "and",
        Or = "or",
    }
}

impl Tree {
    pub fn root(&self) -> StmtId {
        StmtId(self.statements.len() as u32 - 1)
    }

    pub fn ids(&self) -> impl Iterator<Item = StmtId> + use<> {
        (0..self.statements.len() as u32).map(StmtId)
    }

    pub fn symbol(&self, name: &str) -> Option<Symbol> {
        self.symbols.get_index_of(name).map(|index| Symbol(index as u32))
    }

    /// Symbols are numbered from 0 up to this.
    pub fn symbol_count(&self) -> usize {
        self.symbols.len()
    }

    pub(crate) fn binding(&self, id: BindingId) -> &Binding {
        &self.bindings[id.0 as usize]
    }

    /// What a name refers to, if that is of the kind wanted.
    pub(super) fn bound_as(&self, name: Ident, kind: BindingKind) -> Option<BindingId> {
        name.binding.filter(|&binding| self.binding(binding).kind == kind)
    }
}

impl Form {
    /// `None` for broken text.
    pub fn kind(&self) -> Option<ConstructKind> {
        Some(match self {
            Form::Program(_) => ConstructKind::Program,
            Form::Assignment { .. } => ConstructKind::Assignment,
            Form::Skip => ConstructKind::Skip,
            Form::Escape(_) => ConstructKind::Escape,
            Form::Sequence(_) => ConstructKind::Sequence,
            Form::Conditional { .. } => ConstructKind::Conditional,
            Form::Loop { .. } => ConstructKind::Loop,
            Form::VarBlock { .. } => ConstructKind::VarBlock,
            Form::ProcBlock { .. } => ConstructKind::ProcBlock,
            Form::EscBlock { .. } => ConstructKind::EscBlock,
            Form::Call { .. } => ConstructKind::Call,
            Form::ProcBody { .. } => ConstructKind::ProcBody,
            Form::EscBody { .. } => ConstructKind::EscBody,
            Form::Broken(_) => return None,
        })
    }

    /// The name that it declares, calls or escapes to.
    pub fn name(&self) -> Option<Ident> {
        match self {
            Form::Escape(name)
            | Form::Call { callee: name, .. }
            | Form::VarBlock { name, .. }
            | Form::ProcBlock { name, .. }
            | Form::EscBlock { name, .. }
            | Form::ProcBody { name, .. }
            | Form::EscBody { name, .. } => Some(*name),
            _ => None,
        }
    }

    /// The constructs directly inside it, in the order of the text.
    pub fn parts(&self) -> Vec<StmtId> {
        match self {
            Form::Assignment { .. } | Form::Skip | Form::Escape(_) | Form::Call { .. } => Vec::new(),
            Form::Sequence(parts) | Form::Broken(parts) => parts.to_vec(),
            Form::Conditional { then, otherwise, .. } => [*then].into_iter().chain(*otherwise).collect(),
            Form::ProcBlock { body, inner, .. } | Form::EscBlock { body, inner, .. } => vec![*body, *inner],
            Form::Program(inner)
            | Form::Loop { body: inner, .. }
            | Form::VarBlock { inner, .. }
            | Form::ProcBody { inner, .. }
            | Form::EscBody { inner, .. } => vec![*inner],
        }
    }
}

impl fmt::Display for Value {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Value::Integer(integer) => integer.fmt(formatter),
            Value::Boolean(boolean) => boolean.fmt(formatter),
        }
    }
}

macro_rules! indexed {
    ($($id:ty => $field:ident: $item:ty),*) => {$(
        impl Index<$id> for Tree {
            type Output = $item;

            fn index(&self, id: $id) -> &$item {
                &self.$field[id.0 as usize]
            }
        }
    )*};
}

indexed!(StmtId => statements: Stmt, ExprId => expressions: Expr, Symbol => symbols: str);
