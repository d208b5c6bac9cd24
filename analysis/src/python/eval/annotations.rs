//! Annotations and `isinstance` tests: what they say, and how that combines with what is inferred.

use super::{Eval, Query};
use crate::flow::ScopeId;
use crate::python::classes::ClassId;
use crate::python::context::ContextId;
use crate::python::exceptions::{Mode, Pattern};
use crate::python::intrinsic::Intrinsic;
use crate::python::ir::{Collection, Expr, ExprId};
use crate::python::value::{Atom, Instance, Source, State, Value};

impl Eval<'_> {
    /// The values that an annotation in `scope` allows.
    pub(super) fn declared(&mut self, scope: ScopeId, annotation: ExprId) -> Value {
        self.ask(Query::Annotation(scope, annotation))
    }

    /// What a function's return annotation allows. It is empty for `NoReturn`.
    pub(in crate::python) fn declared_result(&mut self, function: ScopeId) -> Option<Value> {
        let annotation = self.signature(function).returns?;
        Some(self.declared(self.project.parent(function)?, annotation))
    }

    pub(super) fn instances_of(&mut self, types: &Value) -> Value {
        let project = self.project;
        let mut instances = Value::default();
        for atom in types.iter().copied() {
            match atom {
                Atom::Class { class, .. } => instances.extend(self.instances_of_class(class, Vec::new())),
                Atom::Applied(class, arguments) => {
                    instances.extend(self.instances_of_class(class, project.items(arguments).cloned().collect()));
                }
                Atom::Type(value) => instances.extend(project.stored(value).clone()),
                Atom::Inert => instances.add(atom),
                Atom::Intrinsic(Intrinsic::Never) => {}
                _ => instances.add(Atom::GIVEN),
            }
        }
        if types.is_empty() { Atom::GIVEN.into() } else { instances }
    }

    fn instances_of_class(&mut self, class: ClassId, mut arguments: Vec<Value>) -> Value {
        let (project, builtins) = (self.project, self.project.builtins());
        if !project.is_modelled(class) {
            return Atom::open(class).into();
        }
        if project.defines(class, symbol!("__stands_for__")) {
            // An abstract class: the code behind it is not known, yet it behaves like a concrete one.
            let concrete = self.ask(Query::Binding(project.class_scope(class), symbol!("__stands_for__")));
            let unknown_code = Value::from(Atom::Opaque { source: Source::Given, shallow: true });
            return match concrete[..] {
                [Atom::Class { class: concrete, .. }] if !project.defines(concrete, symbol!("__stands_for__")) => {
                    unknown_code.with(self.instances_of_class(concrete, arguments))
                }
                _ => Atom::GIVEN.into(),
            };
        }
        if class == builtins.callable {
            arguments = arguments.pop().into_iter().collect();
        }
        match &arguments[..] {
            _ if class == builtins.object => Atom::GIVEN.into(),
            _ if class == builtins.type_ => {
                let class_of = |atom: &Atom| match atom {
                    Atom::Instance(it) => Atom::Class { class: it.class, exact: false },
                    _ => Atom::GIVEN,
                };
                arguments.first().map_or(Atom::GIVEN.into(), |instances| instances.iter().map(class_of).collect())
            }
            [] if project.owner_in_model(class, symbol!("__holds__")) => {
                project.container(class, [Atom::GIVEN.into()]).into()
            }
            [] => Atom::exact(class).into(),
            [element, rest] if class == builtins.tuple && rest.is_inert() => {
                project.container(class, [element.clone()]).into()
            }
            _ if class == builtins.tuple => Atom::Tuple(project.list(arguments)).into(),
            _ => project.container(class, arguments).into(),
        }
    }

    /// The value of `generic[arguments]` as a type, if `generic` is one.
    pub(super) fn applied(&mut self, generic: Atom, arguments: &[Value]) -> Option<Atom> {
        let project = self.project;
        let instances = match generic {
            Atom::Class { class, .. } => {
                let arguments: Vec<_> = arguments.iter().map(|argument| self.instances_of(argument)).collect();
                return Some(Atom::Applied(class, project.list(arguments)));
            }
            Atom::Applied(..) | Atom::Type(_) | Atom::Intrinsic(Intrinsic::Generic | Intrinsic::Protocol) => {
                return Some(generic);
            }
            Atom::Intrinsic(Intrinsic::Union) => self.instances_of(&arguments.iter().cloned().flatten().collect()),
            Atom::Intrinsic(Intrinsic::First) => self.instances_of(arguments.first()?),
            Atom::Intrinsic(Intrinsic::Literal) => arguments.first()?.clone(),
            _ => return None,
        };
        Some(Atom::Type(project.store(instances)))
    }

    /// `declared`, made more exact by inference where that can tell more.
    pub(super) fn refined(&mut self, declared: &Value, infer: impl FnOnce(&mut Self) -> Value) -> Value {
        if self.fuel > 0 && self.project.is_plain(declared) {
            return declared.clone();
        }
        let inferred = infer(self);
        match self.starved() {
            true if inferred.is_inert() || inferred.iter().any(Atom::is_opaque) => declared.clone(),
            true => inferred,
            false if inferred.is_inert() => declared.clone(),
            false => self.constrained(&inferred, declared),
        }
    }

    /// `value`, with `declared` standing in for whatever it is vague about.
    pub(super) fn constrained(&mut self, value: &Value, declared: &Value) -> Value {
        let project = self.project;
        let mut result = Value::default();
        for atom in value.iter().copied() {
            match atom {
                Atom::Opaque { shallow: true, .. } => result.add(atom),
                Atom::Opaque { source: Source::Parameter(slot), .. } => {
                    result.extend(project.rooted(declared, Source::Parameter(slot)));
                }
                Atom::Opaque { .. } if declared.contains(&Atom::GIVEN) => {
                    result.extend(declared.iter().map(|it| if *it == Atom::GIVEN { atom } else { *it }));
                }
                Atom::Opaque { .. } => result.extend(declared.iter().copied()),
                Atom::Instance(instance) if project.has_source(atom) => {
                    let narrower = narrower_classes(self, instance, declared);
                    result.extend(if narrower.is_empty() { atom.into() } else { narrower });
                }
                Atom::Instance(instance) if self.is_container(atom) => {
                    let stated = |it: &&Atom| match it {
                        Atom::Instance(Instance { class, state: State::Holds(_), .. }) => {
                            *class != project.builtins().callable
                                && self.is_mapping(*class) == self.is_mapping(instance.class)
                        }
                        _ => false,
                    };
                    let stated: Value = declared.iter().filter(stated).copied().collect();
                    if stated.is_empty() {
                        result.add(atom);
                        continue;
                    }
                    let held = (0..1 + usize::from(self.is_mapping(instance.class))).map(|position| {
                        let (known, stated) = (self.held(&atom.into(), position), self.held(&stated, position));
                        if project.is_plain(&stated) || known.is_inert() {
                            stated
                        } else {
                            self.constrained(&known, &stated)
                        }
                    });
                    result.add(project.container(instance.class, held.collect::<Vec<_>>()));
                }
                _ => result.add(atom),
            }
        }
        result
    }

    /// The classes that the second argument of `isinstance`, or a handler, names: tuples are opened.
    pub(in crate::python) fn alternatives(&mut self, classes: &Value) -> Value {
        let mut flat = Value::default();
        for atom in classes.iter().copied() {
            match atom {
                Atom::Tuple(_) | Atom::Instance(Instance { state: State::Holds(_), .. }) => {
                    let inside = self.held(&atom.into(), 0);
                    flat.extend(self.alternatives(&inside));
                }
                _ => flat.add(atom),
            }
        }
        flat
    }

    /// What a handler, or an `isinstance` test, for the classes of `expr` takes.
    pub(in crate::python) fn pattern(&mut self, context: ContextId, expr: ExprId, mode: Mode) -> Pattern {
        let code = self.code(self.project.context(context).scope);
        let parts = match code.expr(expr) {
            Expr::Display(Collection::Tuple, parts) => parts,
            _ => std::slice::from_ref(&expr),
        };
        let mut pattern = Pattern::of([], mode);
        for part in parts {
            let value = self.value(context, *part).or_unknown();
            let is_sure = |it: &Value| {
                it.len() == 1
                    && !matches!(it[0], Atom::Tuple(items) if self.project.items(items).any(|item| item.len() > 1))
            };
            let sure = is_sure(&value);
            for atom in self.alternatives(&value) {
                match atom {
                    Atom::Class { class, exact } => pattern.classes.push((class, sure && exact)),
                    _ => pattern.has_unknown = true,
                }
            }
        }
        pattern
    }

    /// `value`, given that `isinstance(value, classes)` came out as `holds`.
    pub(super) fn narrow(&mut self, value: Value, classes: &Value, holds: bool) -> Value {
        let project = self.project;
        if self.starved() {
            return value;
        }
        let classes = self.alternatives(classes);
        let tested = self.instances_of(&classes);
        let is_surely = |atom: Atom| {
            let is_base = |it: &Atom| matches!(it, Atom::Class { class, exact: true } if project.class_of(atom).is_some_and(|it| project.is_subclass(it.class, *class)));
            classes.iter().any(is_base)
        };
        if !holds {
            return value.into_iter().filter(|atom| !is_surely(*atom)).collect();
        }
        let is_vague = tested.iter().any(Atom::is_opaque);
        let mut result = Value::default();
        for atom in value {
            match atom {
                _ if is_surely(atom) => result.add(atom),
                Atom::Opaque { source, .. } => result.extend(project.rooted(&tested, source)),
                Atom::Inert => {}
                _ if is_vague => result.add(atom),
                Atom::Instance(instance) if !instance.exact || !project.has_source(atom) => {
                    result.extend(narrower_classes(self, Instance { exact: false, ..instance }, &tested));
                }
                _ => {}
            }
        }
        // What is known of the value may be incomplete, and the test knows better.
        if result.is_empty() { tested } else { result }
    }
}

/// `instance` as each of the `declared` classes that derive from its own.
fn narrower_classes(eval: &Eval, instance: Instance, declared: &Value) -> Value {
    let project = eval.project;
    let classes = || declared.iter().filter_map(|atom| project.class_of(*atom)).map(|it| it.class);
    if instance.exact || classes().any(|class| project.is_subclass(instance.class, class)) {
        return Value::default();
    }
    let subclasses = classes().filter(|class| project.is_subclass(*class, instance.class));
    subclasses.map(|class| Atom::Instance(Instance { class, ..instance })).collect()
}
