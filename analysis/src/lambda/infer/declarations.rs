//! The typing rules of declarations, and the meaning of written types.

use super::unify::Demand;
use super::{Checker, Expected};
use crate::lambda::{
    AnnotationId, AnnotationKind, ConId, DeclId, DeclKind, Definition, ExprId, FunId, PatId, TyConId, TypeId, VarId,
};

impl<'a> Checker<'a> {
    pub(super) fn declaration(&mut self, id: DeclId) {
        if self.unifier.exhausted {
            return;
        }
        match &self.tree[id].kind {
            DeclKind::Val(bindings) => self.generalised(id, |this| this.values(bindings)),
            DeclKind::Fun(functions) => self.generalised(id, |this| (this.functions(functions), Vec::new())),
            DeclKind::Datatype(datatypes) => self.datatypes(datatypes),
            DeclKind::Type(abbreviations) => abbreviations.iter().for_each(|&name| _ = self.abbreviation(name)),
            DeclKind::Exception(exceptions) => {
                let exn = self.base(TyConId::EXN);
                exceptions.iter().for_each(|&exception| _ = self.constructor(exception, exn));
            }
            DeclKind::Local(hidden, shown) => {
                self.outline.interfaces.get(&id).into_iter().for_each(|interface| self.interface(interface));
                hidden.iter().chain(shown).for_each(|&decl| self.declaration(decl));
                self.unifier.incomparable.extend(self.outline.abstypes.get(&id).into_iter().flatten());
            }
        }
        self.check_limits(self.tree[id].origin);
    }

    /// `check` returns the variables that a declaration binds, and the types that must stay monomorphic.
    fn generalised(&mut self, id: DeclId, check: impl FnOnce(&mut Self) -> (Vec<VarId>, Vec<TypeId>)) {
        self.unifier.level += 1;
        let (mut own, undecided) = (Vec::new(), self.undecided.len());
        for name in self.outline.type_variables.get(&id).into_iter().flatten() {
            if !self.type_variables.contains_key(name.as_str()) {
                let rigid = self.unifier.variable(name.starts_with("''"), Demand::Rigid(name.clone()));
                self.type_variables.insert(name, rigid);
                own.push(name.as_str());
            }
        }
        let (variables, monomorphic) = check(self);
        self.unifier.level -= 1;
        own.into_iter().for_each(|name| _ = self.type_variables.remove(name));
        if self.unifier.level == 0 && !self.is_in_result {
            self.default_numbers(undecided);
        }
        let mut open = self.undecided.split_off(undecided);
        open.retain(|(operand, _)| self.unifier.is_open(*operand));
        open.iter().map(|(operand, _)| operand).chain(&monomorphic).for_each(|&ty| self.unifier.restrict(ty));
        self.undecided.append(&mut open);
        for variable in variables {
            self.polymorphic[variable.index()] = self.unifier.generalise(self.types.of_variable(variable));
        }
    }

    fn values(&mut self, bindings: &[(PatId, ExprId)]) -> (Vec<VarId>, Vec<TypeId>) {
        let (mut variables, mut monomorphic) = (Vec::new(), Vec::new());
        for &(pattern, value) in bindings {
            let (ty, outer) = (self.unifier.fresh(), self.bound.len());
            self.pattern(pattern, ty.into());
            variables.extend(self.bound.drain(outer..));
            self.check(value, Expected::because(ty, self.tree[pattern].origin, "this pattern asks for that type"));
            if !self.tree.is_value(value) {
                monomorphic.push(ty);
            }
        }
        (variables, monomorphic)
    }

    fn functions(&mut self, functions: &[FunId]) -> Vec<VarId> {
        let mut shapes = Vec::new();
        for &function in functions {
            let parameters: Vec<TypeId> = (0..self.tree[function].arity()).map(|_| self.unifier.fresh()).collect();
            let result = self.unifier.fresh();
            let whole = parameters.iter().rev().fold(result, |rest, &first| self.unifier.function(first, rest));
            self.tree[function].name.into_iter().for_each(|name| self.bind(name, whole));
            shapes.push((function, parameters, result));
        }
        shapes
            .into_iter()
            .for_each(|(function, parameters, result)| self.clauses(function, &parameters, result.into()));
        functions.iter().filter_map(|&function| self.tree[function].name).collect()
    }

    /// Runs `define` with the parameters of a type as the only type variables.
    fn with_parameters<T>(&mut self, name: TyConId, define: impl FnOnce(&mut Self, Vec<TypeId>) -> T) -> T {
        let names = &self.tree[name].parameters;
        let parameters: Vec<TypeId> = names.iter().map(|_| self.unifier.generic()).collect();
        let own = names.iter().map(String::as_str).zip(parameters.iter().copied()).collect();
        let outer = std::mem::replace(&mut self.type_variables, own);
        let defined = define(self, parameters);
        self.type_variables = outer;
        defined
    }

    /// Gives their types to the constructors of the records that are new.
    pub(super) fn records(&mut self) {
        for (record, id) in self.tree.type_constructors.iter().zip((0..).map(TyConId)) {
            if let Some(labels) = record.labels().filter(|_| !self.unifier.records.contains_key(&id)) {
                self.unifier.records.insert(id, labels.into_iter().map(str::to_owned).collect());
                self.datatypes(&[id]);
            }
        }
    }

    pub(super) fn datatypes(&mut self, datatypes: &[TyConId]) {
        let mut arguments = Vec::new();
        for &datatype in datatypes {
            let Definition::Datatype(constructors) = &self.tree[datatype].definition else { continue };
            self.with_parameters(datatype, |this, parameters| {
                let result = this.applied(datatype, &parameters);
                arguments.extend(constructors.iter().filter_map(|&it| Some((datatype, this.constructor(it, result)?))));
            });
        }
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for &(datatype, argument) in &arguments {
                changed |= !self.unifier.admits_equality(argument) && self.unifier.incomparable.insert(datatype);
            }
        }
    }

    /// Returns the type of its argument.
    pub(super) fn constructor(&mut self, constructor: ConId, result: TypeId) -> Option<TypeId> {
        let argument = self.tree[constructor].argument.map(|argument| self.written(argument));
        let whole = argument.map_or(result, |argument| self.unifier.function(argument, result));
        self.types.constructors[constructor.index()] = whole;
        argument
    }

    /// Its parameters and its meaning, if it is an abbreviation.
    fn abbreviation(&mut self, name: TyConId) -> Option<(Vec<TypeId>, TypeId)> {
        let Definition::Abbreviation(definition) = self.tree[name].definition else { return None };
        if !self.types.abbreviations.contains_key(&name) {
            // `where type` and `sharing` can make a type depend on itself. It then stands for any.
            self.types.abbreviations.insert(name, (Vec::new(), self.types.any()));
            let defined = self.with_parameters(name, |this, parameters| (parameters, this.written(definition)));
            self.unifier.generalise(defined.1);
            self.types.abbreviations.insert(name, defined);
        }
        self.types.abbreviations.get(&name).cloned()
    }

    /// The type that a name stands for, with these arguments.
    pub(super) fn applied(&mut self, name: TyConId, arguments: &[TypeId]) -> TypeId {
        let formal = self.outline.formals.get(&name).copied().unwrap_or_default();
        if let Some(other) = formal.same {
            return self.applied(other, arguments);
        }
        if let Some((parameters, definition)) = self.abbreviation(name) {
            let mut copies = parameters.into_iter().zip(arguments.iter().copied()).collect();
            let meaning = self.unifier.instantiate(definition, &mut copies, 0);
            return if self.tree[name].origin.is_some() {
                self.unifier.aliased(meaning, name, arguments)
            } else {
                meaning
            };
        }
        match formal.actual.filter(|_| !formal.is_sealed || name.0 >= self.unsealed_from) {
            Some(actual) => self.applied(actual, arguments),
            None => self.unifier.named(name, arguments),
        }
    }

    pub(super) fn annotated(&mut self, id: AnnotationId) -> Expected {
        Expected::because(self.written(id), self.tree[id].origin, "the annotation asks for that type")
    }

    pub(super) fn written(&mut self, id: AnnotationId) -> TypeId {
        let tree: &'a _ = self.tree;
        match &tree[id].kind {
            AnnotationKind::Error => self.unifier.fresh(),
            AnnotationKind::Variable(name) => *self
                .type_variables
                .entry(name)
                .or_insert_with(|| self.unifier.variable(name.starts_with("''"), Demand::Any)),
            AnnotationKind::Tuple(parts) => {
                let parts: Vec<TypeId> = parts.iter().map(|&part| self.written(part)).collect();
                self.unifier.tuple(&parts)
            }
            AnnotationKind::Function(argument, result) => {
                let (argument, result) = (self.written(*argument), self.written(*result));
                self.unifier.function(argument, result)
            }
            AnnotationKind::Constructor(name, arguments) => {
                let arguments: Vec<TypeId> = arguments.iter().map(|&argument| self.written(argument)).collect();
                self.applied(*name, &arguments)
            }
        }
    }
}
