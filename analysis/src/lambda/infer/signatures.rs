//! The types of what a signature describes, and the check that a structure's members have them.

use super::Checker;
use super::unify::{Demand, Head, Term};
use crate::lambda::resolve::{Interface, Pair, Site};
use crate::lambda::{Definition, TyConId, TypeId};
use crate::source::Span;

impl Checker<'_> {
    pub(super) fn interface(&mut self, interface: &Interface) {
        // To the structure itself, a type that `:>` hides is what it is.
        if !interface.pairs.is_empty() {
            self.unsealed_from = interface.first_type;
            self.formals(interface);
            interface.pairs.iter().for_each(|(pair, site)| self.pair(*pair, site));
            self.unsealed_from = u32::MAX;
            interface.types.iter().for_each(|name| _ = self.types.abbreviations.remove(name));
        }
        self.formals(interface);
    }

    fn formals(&mut self, interface: &Interface) {
        for &name in &interface.types {
            if matches!(self.tree[name].definition, Definition::BuiltIn) && !self.outline.formals[&name].equality {
                self.unifier.incomparable.insert(name);
            }
        }
        self.datatypes(&interface.types);
        let exn = self.base(TyConId::EXN);
        interface.exceptions.iter().for_each(|&exception| _ = self.constructor(exception, exn));
        for &(variable, annotation) in &interface.values {
            let outer = std::mem::take(&mut self.type_variables);
            self.unifier.level += 1;
            let scheme = self.written(annotation);
            self.unifier.level -= 1;
            self.type_variables = outer;
            self.types.variables[variable.index()] = scheme;
            self.polymorphic[variable.index()] = self.unifier.generalise(scheme);
        }
    }

    fn pair(&mut self, pair: Pair, site: &Site) {
        self.unifier.level += 1;
        let (verb, found, (wanted, rigid)) = match pair {
            Pair::Value(formal, actual) => {
                ("has the type", self.infer(actual), self.unifier.skolemise(self.types.of_variable(formal)))
            }
            Pair::Constructor(formal, actual) => {
                let found = self.instance(self.types.of_constructor(actual));
                ("has the type", found, self.unifier.skolemise(self.types.of_constructor(formal)))
            }
            Pair::Type(formal, actual) => {
                let names = self.tree[formal].parameters.iter();
                let rigid: Vec<TypeId> =
                    names.map(|it| self.unifier.variable(false, Demand::Rigid(it.clone()))).collect();
                let found = self.applied(actual, &rigid);
                let needs_equality = self.outline.formals.get(&formal).is_some_and(|formal| formal.equality);
                if needs_equality && !self.unifier.admits_equality(found) {
                    let [found] = self.show([found]);
                    self.mismatch(
                        site,
                        format!("is `{found}`, which `=` cannot compare, but the signature asks for an `eqtype`"),
                    );
                }
                ("is", found, (self.applied(formal, &rigid), rigid))
            }
        };
        let fits = self.unifier.unify(found, wanted).is_ok();
        self.unifier.level -= 1;
        if !fits {
            let [wanted, found] = self.show([wanted, found]);
            self.mismatch(site, format!("{verb} `{found}`, but the signature asks for `{wanted}`"));
        } else if !rigid.iter().all(|&variable| self.unifier.is_local(variable)) {
            let [wanted] = self.show([wanted]);
            self.mismatch(site, format!("is not polymorphic, but the signature asks for `{wanted}`: make it a `fun`"));
        }
    }

    fn mismatch(&mut self, site: &Site, complaint: String) {
        let count = self.diagnostics.len();
        self.report(Some(site.at), format!("`{}` {complaint}", site.name));
        if let Some(range) = site.declared.filter(|_| self.diagnostics.len() > count) {
            let last = self
                .diagnostics
                .pop()
                .map(|it| it.with_related(Span { file: self.file, range }, "it is declared here"));
            self.diagnostics.extend(last);
        }
    }

    /// Notes what each type of a signature is in a run. That of a functor's parameter may be any.
    pub(super) fn find_representations(&mut self, first: usize) {
        let mut id = TypeId(first as u32);
        while !self.outline.formals.is_empty() && (id.0 as usize) < self.unifier.ids().len() && !self.unifier.exhausted
        {
            if self.unifier.find(id) == id
                && let Term::Compound(Head::Named(name), arguments) = self.unifier.term(id).clone()
                && let Some(formal) = self.outline.formals.get(&name)
                && matches!(self.tree[name].definition, Definition::BuiltIn)
            {
                let representation = match formal.actual {
                    Some(actual) => self.applied(actual, &arguments),
                    None => self.types.any(),
                };
                self.unifier.representations.insert(id, representation);
            }
            id.0 += 1;
        }
    }
}
