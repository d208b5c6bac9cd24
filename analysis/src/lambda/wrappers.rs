//! Gives a body to each function that the top level names but does not write out, as in `val strict = map check`.
//!
//! That becomes `val hidden = map check and strict = fn x => hidden x`, in which the second binding sees the first.
//! A function that returns a function is left alone, since one application says little about it.

use rustc_hash::FxHashMap;

use super::{
    Clause, Compiled, DeclKind, Expr, ExprId, ExprKind, Function, Pat, PatId, PatKind, Type, TypeId, VarId, Variable,
};

pub(super) fn add(program: &mut Compiled) {
    let (mut hidden, mut pending) = (FxHashMap::default(), program.tree.top_level.clone());
    while let Some(decl) = pending.pop() {
        match program.tree[decl].kind.clone() {
            DeclKind::Local(..) if program.tree.applications.contains(&decl) => {}
            DeclKind::Local(first, second) => pending.extend(first.into_iter().chain(second)),
            DeclKind::Val(mut bindings) => {
                let tree = &program.tree;
                let computed = bindings.iter().filter(|&&(_, value)| !matches!(tree.bare(value), ExprKind::Fn(_)));
                let names: Vec<VarId> = computed.flat_map(|&(pattern, _)| tree.variables_of(pattern)).collect();
                bindings.extend(names.into_iter().filter_map(|name| program.wrap(name, &mut hidden)));
                program.tree.decls[decl.index()].kind = DeclKind::Val(bindings);
            }
            _ => {}
        }
    }
    for pattern in program.tree.pats.iter_mut().filter(|pattern| pattern.origin.is_some()) {
        if let PatKind::Variable(name) | PatKind::As(name, _) = &mut pattern.kind {
            *name = *hidden.get(name).unwrap_or(name);
        }
    }
}

impl Compiled {
    /// The new binding of a name. The variable that is to take its place in the old one goes to `hidden`.
    fn wrap(&mut self, name: VarId, hidden: &mut FxHashMap<VarId, VarId>) -> Option<(PatId, ExprId)> {
        let (origin, whole) = (self.tree[name].origin.filter(|range| !range.is_empty())?, self.types.of_variable(name));
        let (from, to) = match *self.types.get(whole) {
            Type::Function(from, to) if !matches!(self.types.get(to), Type::Function(..)) => (from, to),
            _ => return None,
        };
        let (original, parameter) = (self.add_variable("", whole), self.add_variable("its argument", from));
        hidden.insert(name, original);
        let callee = self.add_expr(ExprKind::Variable(original), whole);
        let argument = self.add_expr(ExprKind::Variable(parameter), from);
        let (patterns, body) = (
            vec![self.add_pat(PatKind::Variable(parameter), from)],
            self.add_expr(ExprKind::Apply(callee, argument), to),
        );
        let clauses = vec![Clause { patterns, body }];
        let function = self.tree.add(Function { name: None, clauses, origin: Some(origin) });
        Some((self.add_pat(PatKind::Variable(name), whole), self.add_expr(ExprKind::Fn(function), whole)))
    }

    pub(super) fn add_variable(&mut self, name: &str, ty: TypeId) -> VarId {
        self.types.variables.push(ty);
        self.tree.add(Variable { name: name.to_owned(), alias: None, origin: None })
    }

    pub(super) fn add_expr(&mut self, kind: ExprKind, ty: TypeId) -> ExprId {
        self.types.exprs.push(ty);
        self.tree.add(Expr { kind, origin: None })
    }

    pub(super) fn add_pat(&mut self, kind: PatKind, ty: TypeId) -> PatId {
        self.types.pats.push(ty);
        self.tree.add(Pat { kind, origin: None })
    }
}
