//! Writes into the tree what only inference could decide, and takes out of it what only inference needed.

use rustc_hash::FxHashMap;

use super::resolve::Functor;
use super::symbols::Target;
use super::{
    AnnotationKind, Clause, Compiled, ConId, Decl, DeclKind, Definition, ExprId, ExprKind, Function, PatId, PatKind,
    TyConId, Type, TypeId, VarId,
};

impl Compiled {
    pub(super) fn elaborate(&mut self) {
        let mut selectors = FxHashMap::default();
        for id in (0..self.tree.exprs.len() as u32).map(ExprId) {
            let decided = match self.tree[id].kind {
                // Its own was added earlier, and so is no formal one any more.
                ExprKind::Variable(name) if let Some(&own) = self.outline.values.get(&name) => {
                    Some(self.tree[own].kind.clone())
                }
                ExprKind::Constructor(name) => Some(ExprKind::Constructor(self.actual_constructor(name))),
                ExprKind::Select(position) => self.selector(id, position, &mut selectors),
                _ => self.overloaded(id),
            };
            decided.into_iter().for_each(|kind| self.tree.exprs[id.index()].kind = kind);
        }
        for id in (0..self.tree.pats.len() as u32).map(PatId) {
            let decided = match self.tree[id].kind {
                PatKind::Constructor(name, argument) => {
                    Some(PatKind::Constructor(self.actual_constructor(name), argument))
                }
                PatKind::Error(_) => self.flexible(id),
                _ => None,
            };
            decided.into_iter().for_each(|kind| self.tree.pats[id.index()].kind = kind);
        }
        for index in 0..self.symbols.len() {
            if let Target::Constructor(name) = self.symbols[index].target {
                self.symbols[index].target = Target::Constructor(self.actual_constructor(name));
            }
        }
        for annotation in &mut self.tree.annotations {
            while let AnnotationKind::Constructor(name, _) = &mut annotation.kind
                && let Some(actual) = self.outline.formals.get(name).and_then(|formal| formal.actual)
            {
                *name = actual;
            }
        }
        self.outline.functors.clone().into_iter().for_each(|functor| self.functor(functor));
    }

    fn actual_constructor(&self, mut name: ConId) -> ConId {
        while let Some(&actual) = self.outline.constructors.get(&name) {
            name = actual;
        }
        name
    }

    /// The type of the argument of a function.
    fn domain(&self, function: ExprId) -> Option<TypeId> {
        if let Type::Function(from, _) = self.types.get(self.types.of_expr(function)) { Some(*from) } else { None }
    }

    fn overloaded(&self, id: ExprId) -> Option<ExprKind> {
        let overload = self.outline.overloaded.get(id)?;
        let &Type::Function(_, result) = self.types.get(self.types.of_expr(id)) else { return None };
        let &Type::Constructor(number, _) = self.types.get(result) else { return None };
        let name = overload.at(number)?;
        match self.symbols.iter().find(|symbol| symbol.name == name)?.target {
            Target::Primitive(primitive) => Some(ExprKind::Primitive(primitive)),
            Target::Variable(variable) => Some(ExprKind::Variable(variable)),
            _ => None,
        }
    }

    /// A record's or a tuple's labels, and the record's constructor.
    fn labels(&self, ty: TypeId) -> Option<(Vec<String>, Option<ConId>)> {
        match self.types.get(ty) {
            Type::Tuple(parts) => Some(((1..=parts.len()).map(|position| position.to_string()).collect(), None)),
            &Type::Constructor(name, _) if let Definition::Datatype(constructors) = &self.tree[name].definition => {
                let labels = self.tree[name].labels()?.into_iter().map(str::to_owned).collect();
                Some((labels, constructors.first().copied()))
            }
            _ => None,
        }
    }

    /// A pattern of a tuple, or of a record with this constructor.
    fn product(&mut self, constructor: Option<ConId>, parts: Vec<PatId>) -> PatKind {
        let Some(constructor) = constructor else { return PatKind::Tuple(parts) };
        let argument =
            if let [only] = parts[..] { only } else { self.add_pat(PatKind::Tuple(parts), self.types.any()) };
        PatKind::Constructor(constructor, Some(argument))
    }

    fn flexible(&mut self, id: PatId) -> Option<PatKind> {
        let PatKind::Error(parts) = &self.tree[id].kind else { return None };
        let given: FxHashMap<String, PatId> =
            self.outline.flexible.get(&id)?.iter().cloned().zip(parts.clone()).collect();
        let (labels, constructor) = self.labels(self.types.of_pat(id))?;
        if given.keys().any(|label| !labels.contains(label)) {
            return None;
        }
        let part =
            |label| given.get(label).copied().unwrap_or_else(|| self.add_pat(PatKind::Wildcard, self.types.any()));
        let parts = labels.iter().map(part).collect();
        Some(self.product(constructor, parts))
    }

    /// On a record, `#a` is `fun #a {a = x, b = _} = x`.
    fn selector(
        &mut self,
        id: ExprId,
        position: usize,
        known: &mut FxHashMap<(ConId, usize), VarId>,
    ) -> Option<ExprKind> {
        let named = self.outline.selectors.get(&id).cloned();
        let failure = named.is_some().then_some(ExprKind::Error);
        let Some((labels, Some(constructor))) = self.domain(id).and_then(|from| self.labels(from)) else {
            return failure;
        };
        let label = named.unwrap_or_else(|| (position + 1).to_string());
        let Some(index) = labels.iter().position(|it| *it == label) else { return failure };
        let name = *known.entry((constructor, index)).or_insert_with(|| {
            let any = self.types.any();
            let (name, field) = (self.add_variable(&format!("#{label}"), any), self.add_variable("x", any));
            let kinds =
                (0..labels.len()).map(|at| if at == index { PatKind::Variable(field) } else { PatKind::Wildcard });
            let parts = kinds.map(|kind| self.add_pat(kind, any)).collect();
            let pattern = self.product(Some(constructor), parts);
            let clause = Clause {
                patterns: vec![self.add_pat(pattern, any)],
                body: self.add_expr(ExprKind::Variable(field), any),
            };
            let function = self.tree.add(Function { name: Some(name), clauses: vec![clause], origin: None });
            let decl = self.tree.add(Decl { kind: DeclKind::Fun(vec![function]), origin: None });
            self.tree.prelude.push(decl);
            name
        });
        Some(ExprKind::Variable(name))
    }

    /// `fun name (x, y, …) = let declarations in () end`.
    fn functor(&mut self, Functor { decl, name, keyword, parameters, .. }: Functor) {
        let (any, body) = (self.types.any(), self.tree[decl].clone());
        let mut parts: Vec<PatId> = parameters.into_iter().map(|it| self.add_pat(PatKind::Variable(it), any)).collect();
        let pattern = if parts.len() == 1 { parts.remove(0) } else { self.add_pat(PatKind::Tuple(parts), any) };
        let (origin, decls) = (body.origin, vec![self.tree.add(body)]);
        let unit = self.add_expr(ExprKind::Tuple(Vec::new()), any);
        let body = self.add_expr(ExprKind::Let { decls, body: unit, handlers: Vec::new() }, any);
        let clauses = vec![Clause { patterns: vec![pattern], body }];
        let function = self.tree.add(Function { name: Some(name), clauses, origin });
        self.outline.keywords.insert(function, keyword);
        self.tree.decls[decl.index()].kind = DeclKind::Fun(vec![function]);
        self.tree.functors.insert(decl);
    }

    /// A variable's name, after those of the structures that it is declared directly in.
    pub(super) fn qualified(&self, variable: VarId) -> String {
        let name = &self.tree[variable].name;
        self.outline.owners.get(&variable).map_or_else(|| name.clone(), |path| format!("{path}.{name}"))
    }

    /// Whether a type is one whose values a signature or an `abstype` hides.
    pub(super) fn is_abstract(&self, ty: TypeId) -> bool {
        let is_hidden = |name: &TyConId| self.outline.abstypes.values().any(|all| all.contains(name));
        self.types.sealed.contains(&ty) || matches!(self.types.get(ty), Type::Constructor(name, _) if is_hidden(name))
    }
}
