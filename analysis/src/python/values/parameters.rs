//! What a parameter is in a context: its argument, its annotation, or what the call sites in sight pass.

use super::query::Query;
use super::{Atom, Context, ContextId, Eval, Instance, OpenParameters, Source, State, Value};
use crate::flow::ScopeId;
use crate::python::index::*;

impl Eval<'_> {
    /// What a parameter's annotation, or its place as a method's first, says about it.
    pub(super) fn declared_parameter(&mut self, function: ScopeId, index: usize) -> Option<Value> {
        let (db, builtins) = (self.db, self.db.builtins());
        let (signature, parent) = (db.signature(function), db.parent(function)?);
        let parameter = signature.parameters.get(index)?;
        let mut declared = || parameter.is_annotated.then(|| self.ask(Query::Declared(function, Some(index as u32))));
        let open = |class, held: &[Value]| {
            Atom::Instance(Instance { class, exact: false, state: State::Holds(db.list(held.iter().cloned())) }).into()
        };
        Some(match (parameter.kind, signature.receiver) {
            (ParameterKind::Rest | ParameterKind::Keywords, _) if !parameter.is_annotated => {
                db.any_spread(parameter.kind == ParameterKind::Keywords).into()
            }
            (ParameterKind::Rest, _) => open(builtins.tuple, &[declared()?]),
            (ParameterKind::Keywords, _) => open(builtins.dict, &[Atom::open(builtins.str).into(), declared()?]),
            (_, Receiver::Instance) if index == 0 => Atom::open(db.class_id(parent)).into(),
            (_, Receiver::Class) if index == 0 => Atom::Class { class: db.class_id(parent), exact: false }.into(),
            _ => return declared().filter(|declared| !declared.is_empty()),
        })
    }

    pub(crate) fn parameter(&mut self, context: ContextId, index: u32) -> Value {
        let db = self.db;
        let Context { scope, ref arguments, open, .. } = *db.context(context);
        if matches!(self.query, Some(Query::Returns(asked)) if asked == context) {
            self.answer.parameters |= 1 << index.min(63);
        }
        if let Some((_, value)) = arguments.iter().find(|(position, _)| *position == index) {
            return db.stored(*value).clone();
        }
        let signature = db.signature(scope);
        let Some(parameter) = signature.parameters.get(index as usize) else { return Atom::UNKNOWN.into() };
        let declared = self.declared_parameter(scope, index as usize);
        // `kind: type[Error]` is there to be raised, and which subclass it is decides who catches it.
        let is_raised = |atom: &Atom| matches!(atom, Atom::Class { class, .. } if db.is_exception(*class));
        let names_exception = (index > 0 || signature.receiver == Receiver::None)
            && declared.iter().flat_map(|it| it.iter()).any(is_raised);
        let is_vague = names_exception || declared.as_ref().is_none_or(|it| db.any_deep(it, &|atom| atom.is_opaque()));
        let mut value = declared.clone().unwrap_or(Atom::ANY.into());
        if is_vague && !db.is_model(scope) && !self.starved() {
            let default = parameter.has_default.then(|| self.ask(Query::Default(db.function_context(scope), index)));
            value
                .extend(default.into_iter().flatten().filter(|atom| !matches!(atom, Atom::Constant(_) | Atom::Unseen)));
            // Whoever reads the function itself has no call at hand, so its call sites stand in for an annotation.
            let is_read = || {
                parameter.usage != Usage::None
                    && arguments.is_empty()
                    && db.is_project(scope)
                    && context == db.general_context(scope)
            };
            match open {
                OpenParameters::Passed | OpenParameters::Captured => {
                    value.extend(self.ask(Query::Passed(scope, index)))
                }
                OpenParameters::Symbolic if names_exception || (declared.is_none() && is_read()) => {
                    value.extend(self.usual_instances(scope, index));
                }
                _ => {}
            }
        }
        match open {
            OpenParameters::Symbolic | OpenParameters::Captured => {
                db.rooted(&value, Source::Parameter(db.slot(scope, index)))
            }
            _ => value,
        }
    }

    /// The classes that callers pass for a parameter without annotation: the annotation that it might have had.
    pub(super) fn usual_instances(&mut self, function: ScopeId, index: u32) -> Value {
        let db = self.db;
        let usual = |atom| match atom {
            Atom::Instance(it) if db.has_source(atom) => Some(Atom::Instance(Instance { state: State::Any, ..it })),
            Atom::Class { class, .. } if db.is_exception(class) => Some(atom),
            _ => None,
        };
        self.ask(Query::Passed(function, index)).into_iter().filter_map(usual).collect()
    }
}
