//! Annotations and `isinstance` tests: what they say, and how that combines with what is inferred.

use super::query::Query;
use super::{Atom, ClassId, Eval, Instance, OpenParameters, Source, State, Value};
use crate::flow::ScopeId;
use crate::python::index::{ExprId, Intrinsic};

impl Eval<'_> {
    /// The values that an annotation in `scope` allows.
    pub(super) fn declared(&mut self, scope: ScopeId, annotation: ExprId) -> Value {
        self.ask(Query::Annotation(scope, annotation))
    }

    pub(super) fn compute_annotation(&mut self, scope: ScopeId, annotation: ExprId) -> Value {
        let types = self.value(self.db.uniform_context(scope, OpenParameters::Declared), annotation);
        self.instances_of(&types)
    }

    pub(super) fn compute_declared(&mut self, function: ScopeId, index: Option<u32>) -> Value {
        let header = self.db.header(function);
        let annotation =
            index.map_or(header.returns, |index| header.parameters.get(index as usize).and_then(|it| it[0]));
        let found = self.db.parent(function).zip(annotation);
        found.map_or(Atom::ANY.into(), |(parent, annotation)| self.compute_annotation(parent, annotation))
    }

    /// What a function's return annotation allows. It is empty for `NoReturn`.
    pub(crate) fn declared_result(&mut self, function: ScopeId) -> Option<Value> {
        self.db.signature(function).declares_result.then(|| self.ask(Query::Declared(function, None)))
    }

    pub(super) fn instances_of(&mut self, types: &Value) -> Value {
        let db = self.db;
        let mut instances = Value::default();
        for atom in types.iter().copied() {
            match atom {
                Atom::Class { class, .. } => instances.extend(self.instances_of_class(class, Vec::new())),
                Atom::Applied(class, arguments) => {
                    instances.extend(self.instances_of_class(class, db.items(arguments).cloned().collect()));
                }
                Atom::Type(value) => instances.extend(db.stored(value).clone()),
                Atom::Unseen if types.len() > 1 => {}
                Atom::NONE => instances.extend([atom, Atom::Unseen]),
                Atom::Constant(_) if atom.is_inert() => instances.add(Atom::Unseen),
                Atom::Intrinsic(Intrinsic::Never) => {}
                _ => instances.add(Atom::ANY),
            }
        }
        if types.is_empty() { Atom::ANY.into() } else { instances }
    }

    fn instances_of_class(&mut self, class: ClassId, mut arguments: Vec<Value>) -> Value {
        let (db, builtins) = (self.db, self.db.builtins());
        let declared = |atom| match atom {
            Atom::Instance(it) => Value::from(Atom::Instance(Instance { exact: false, ..it })),
            other => other.into(),
        };
        if !db.is_modelled(class) {
            // A model may say that the arguments of a library's generic class are what it holds: `QuerySet[Order]`.
            let holds = db.class(class).is_container && db.bodies(class).any(|body| db.is_model(body));
            return if holds && !arguments.is_empty() {
                declared(db.container(class, arguments))
            } else {
                Atom::open(class).into()
            };
        }
        if db.defines(class, symbol!("__stands_for__")) {
            // An abstract class: the code behind it is not known, yet it behaves like a concrete one.
            let concrete = self.ask(Query::Binding(db.class(class).scope, symbol!("__stands_for__")));
            let unknown_code = Value::from(Atom::Opaque { source: Source::Declared, shallow: true });
            return match concrete[..] {
                [Atom::Class { class: concrete, .. }] if !db.defines(concrete, symbol!("__stands_for__")) => {
                    unknown_code.with(self.instances_of_class(concrete, arguments))
                }
                _ => Atom::ANY.into(),
            };
        }
        if class == builtins.callable {
            arguments = arguments.pop().into_iter().collect();
        }
        match &arguments[..] {
            _ if class == builtins.object => Atom::ANY.into(),
            _ if class == builtins.type_ => {
                let class_of = |atom: &Atom| match atom {
                    Atom::Instance(it) => Atom::Class { class: it.class, exact: false },
                    _ => Atom::ANY,
                };
                arguments.first().map_or(Atom::ANY.into(), |instances| instances.iter().map(class_of).collect())
            }
            [] if db.class(class).is_container => declared(db.container(class, [Atom::ANY.into()])),
            [] => Atom::open(class).into(),
            [element, rest] if class == builtins.tuple && rest[..] == [Atom::Unseen] => {
                declared(db.container(class, [element.clone()]))
            }
            _ if class == builtins.tuple => Value::from(Atom::Tuple(db.list(arguments))).with([Atom::Unseen]),
            _ => declared(db.container(class, arguments)),
        }
    }

    /// The value of `generic[arguments]` as a type, if `generic` is one.
    pub(super) fn applied(&mut self, generic: Atom, arguments: &[Value]) -> Option<Atom> {
        let db = self.db;
        let instances = match generic {
            Atom::Class { class, .. } => {
                let arguments: Vec<_> = arguments.iter().map(|argument| self.instances_of(argument)).collect();
                return Some(Atom::Applied(class, db.list(arguments)));
            }
            Atom::Applied(..) | Atom::Type(_) | Atom::Intrinsic(Intrinsic::Generic | Intrinsic::Protocol) => {
                return Some(generic);
            }
            Atom::Intrinsic(Intrinsic::Union) => self.instances_of(&arguments.iter().cloned().flatten().collect()),
            Atom::Intrinsic(Intrinsic::First) => self.instances_of(arguments.first()?),
            Atom::Intrinsic(Intrinsic::Literal) => arguments
                .first()?
                .iter()
                .map(|it| {
                    db.class_of(*it)
                        .map_or(if it.is_inert() { Atom::Unseen } else { Atom::ANY }, |it| Atom::open(it.class))
                })
                .collect(),
            _ => return None,
        };
        Some(Atom::Type(db.store(instances)))
    }

    /// `declared`, made more exact by inference where that can tell more.
    pub(super) fn refined(&mut self, declared: &Value, infer: impl FnOnce(&mut Self) -> Value) -> Value {
        if self.fuel > 0 && self.db.is_plain(declared) {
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
        let db = self.db;
        let mut result = Value::default();
        for atom in value.iter().copied() {
            match atom {
                Atom::Opaque { shallow: true, .. } => result.add(atom),
                Atom::Opaque { source: Source::Parameter(slot), .. } => {
                    result.extend(db.rooted(declared, Source::Parameter(slot)));
                }
                Atom::Opaque { .. } if declared.contains(&Atom::ANY) => {
                    result.extend(declared.iter().map(|it| if *it == Atom::ANY { atom } else { *it }));
                }
                Atom::Opaque { .. } => result.extend(declared.iter().copied()),
                // `current_app: Flask = LocalProxy(…)`
                Atom::Instance(instance) if self.is_proxy_for(instance.class, declared) => {
                    result.extend(declared.clone())
                }
                Atom::Instance(instance) if db.has_source(atom) => {
                    let narrower = narrower_classes(self, instance, declared);
                    result.extend(if narrower.is_empty() { atom.into() } else { narrower });
                }
                Atom::Instance(instance) if self.is_container(atom) => {
                    let stated = |it: &&Atom| match it {
                        Atom::Instance(Instance { class, state: State::Holds(_), .. }) => {
                            *class != db.builtins().callable
                                && db.class(*class).is_mapping == db.class(instance.class).is_mapping
                        }
                        _ => false,
                    };
                    let stated: Value = declared.iter().filter(stated).copied().collect();
                    if stated.is_empty() {
                        result.add(atom);
                        continue;
                    }
                    let held = (0..1 + usize::from(db.class(instance.class).is_mapping)).map(|position| {
                        let (known, stated) = (self.contents(&atom.into(), position), self.contents(&stated, position));
                        if db.is_plain(&stated) || known.is_inert() {
                            stated
                        } else {
                            self.constrained(&known, &stated)
                        }
                    });
                    let state = State::Holds(db.list(held.collect::<Vec<_>>()));
                    result.add(Atom::Instance(Instance { state, ..instance }));
                }
                _ => result.add(atom),
            }
        }
        result
    }

    fn is_proxy_for(&self, class: ClassId, declared: &Value) -> bool {
        let db = self.db;
        let is_other = |it: &Atom| matches!(it, Atom::Instance(it) if !db.is_subclass(class, it.class) && !db.class(it.class).is_protocol);
        db.has_source_for(class, symbol!("__getattr__"))
            && !declared.is_inert()
            && declared.operands().iter().all(is_other)
    }

    /// The classes that the second argument of `isinstance`, or a handler, names: tuples are opened.
    pub(crate) fn alternatives(&mut self, classes: &Value) -> Value {
        let mut flat = Value::default();
        for atom in classes.iter().copied() {
            match atom {
                Atom::Tuple(_) | Atom::Instance(Instance { state: State::Holds(_), .. }) => {
                    let inside = self.contents(&atom.into(), 0);
                    flat.extend(self.alternatives(&inside));
                }
                _ => flat.add(atom),
            }
        }
        flat
    }

    /// `value`, given that `isinstance(value, classes)` came out as `holds`.
    pub(super) fn narrow_by_class(&mut self, value: Value, classes: &Value, holds: bool) -> Value {
        let db = self.db;
        if self.starved() {
            return value;
        }
        let classes = self.alternatives(classes);
        let tested = self.instances_of(&classes);
        let is_surely = |atom: Atom| {
            let is_base = |it: &Atom| matches!(it, Atom::Class { class, exact: true } if db.class_of(atom).is_some_and(|it| db.is_subclass(it.class, *class)));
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
                Atom::Opaque { source, .. } => result.extend(db.rooted(&tested, source)),
                Atom::Unseen => result.add(atom),
                _ if atom.is_inert() => {}
                _ if is_vague => result.add(atom),
                Atom::Instance(instance) if !instance.exact || !db.has_source(atom) => {
                    result.extend(narrower_classes(self, Instance { exact: false, ..instance }, &tested));
                }
                _ => {}
            }
        }
        // What is known of the value may be incomplete, and the test knows better.
        if result.is_inert() { tested } else { result }
    }
}

/// `instance` as each of the `declared` classes that derive from its own.
fn narrower_classes(eval: &Eval, instance: Instance, declared: &Value) -> Value {
    let db = eval.db;
    let classes = || declared.iter().filter_map(|atom| db.class_of(*atom)).map(|it| it.class);
    if instance.exact || classes().any(|class| db.is_subclass(instance.class, class)) {
        return Value::default();
    }
    let subclasses = classes().filter(|class| db.is_subclass(*class, instance.class));
    subclasses.map(|class| Atom::Instance(Instance { class, ..instance })).collect()
}
