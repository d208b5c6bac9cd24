//! Inferred types.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{ConId, ExprId, PatId, TyConId, VarId};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct TypeId(pub(super) u32);

impl From<TypeId> for usize {
    fn from(id: TypeId) -> usize {
        id.0 as usize
    }
}

/// Abbreviations are expanded, and so are the types that a signature hides. A record's is a `Constructor`.
/// Equal types may have different ids.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Type {
    /// `generic`: some declaration is polymorphic in it. Otherwise nothing in the program decides it.
    Variable {
        id: TypeId,
        equality: bool,
        generic: bool,
    },
    Constructor(TyConId, Vec<TypeId>),
    Tuple(Vec<TypeId>),
    Function(TypeId, TypeId),
}

/// The types of a program's nodes.
#[derive(Debug, Clone, Default)]
pub struct Types {
    /// The first terms, which are the prelude's and the same for every program.
    pub(super) shared: Arc<[Type]>,
    pub(super) terms: Vec<Type>,
    pub(super) exprs: Vec<TypeId>,
    pub(super) pats: Vec<TypeId>,
    pub(super) variables: Vec<TypeId>,
    pub(super) constructors: Vec<TypeId>,
    /// How the user knows a type, where that is by the name of an abbreviation or of a hidden type.
    pub(super) names: FxHashMap<TypeId, Type>,
    /// Each abbreviation's parameters, and what it stands for.
    pub(super) abbreviations: FxHashMap<TyConId, (Vec<TypeId>, TypeId)>,
    pub(super) sealed: FxHashSet<TypeId>,
}

impl Types {
    pub fn get(&self, id: TypeId) -> &Type {
        self.shared.get(id.0 as usize).unwrap_or_else(|| &self.terms[id.0 as usize - self.shared.len()])
    }

    /// A variable that stands for any type, for nodes that are added after inference.
    pub(super) fn any(&self) -> TypeId {
        TypeId(0)
    }

    /// For a use of a polymorphic name, the instance.
    pub fn of_expr(&self, expr: ExprId) -> TypeId {
        self.exprs[expr.index()]
    }

    pub fn of_pat(&self, pat: PatId) -> TypeId {
        self.pats[pat.index()]
    }

    /// Its scheme.
    pub fn of_variable(&self, variable: VarId) -> TypeId {
        self.variables[variable.index()]
    }

    /// Its scheme: a function type if it has an argument.
    pub fn of_constructor(&self, constructor: ConId) -> TypeId {
        self.constructors[constructor.index()]
    }
}
