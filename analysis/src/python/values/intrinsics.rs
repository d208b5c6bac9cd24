//! The values of the [intrinsic](Intrinsic) operations.

use super::attributes::Spelling;
use super::{Access, Arguments, Atom, Constant, ContextId, Eval, Instance, Operand, Protocol, State, Value, Wrapper};
use crate::flow::ScopeId;
use crate::python::index::*;

impl<'p> Eval<'p> {
    pub(crate) fn positional(&mut self, arguments: &Arguments, position: usize) -> Value {
        let mut positional = arguments.0.iter().filter(|(kind, _)| *kind == ArgumentKind::Positional);
        positional.nth(position).map(|(_, operand)| self.operand(operand)).unwrap_or_default()
    }

    /// The expression behind an argument, where it is written out.
    pub(crate) fn written(&mut self, arguments: &Arguments, position: usize) -> Option<&Expr> {
        let Some((_, Operand::Written(context, expr))) = arguments.0.get(position) else { return None };
        let code = self.db.code(self.db.context(*context).scope);
        match code.definition(*expr) {
            Expr::Then { result, .. } => Some(code.expr(*result)),
            other => Some(other),
        }
    }

    pub(super) fn intrinsic(&mut self, caller: ContextId, intrinsic: Intrinsic, arguments: &Arguments) -> Value {
        let db = self.db;
        let first = if intrinsic == Intrinsic::Cast { Value::default() } else { self.positional(arguments, 0) };
        let wrapped = |wrapper| Atom::Wrapped(wrapper, db.store(first.clone())).into();
        match intrinsic {
            Intrinsic::Held => {
                let is_second = self.written(arguments, 1) == Some(&Expr::Literal(Literal::Int(1)));
                self.held(&first, usize::from(is_second))
            }
            Intrinsic::ElementOf => {
                let each = first.into_iter().map(|atom| match self.is_container(atom) && !db.has_source(atom) {
                    true => self.held(&atom.into(), 0),
                    false => self.elements(caller, &atom.into(), Protocol::Iterate),
                });
                each.flatten().collect()
            }
            Intrinsic::Holding => {
                let held: Vec<_> =
                    (1..arguments.0.len()).map(|position| self.positional(arguments, position)).collect();
                let each = first.into_iter().map(|atom| match atom {
                    Atom::Class { class, .. }
                        if (db.is_modelled(class) || db.class(class).is_container) && !held.is_empty() =>
                    {
                        db.container(class, held.clone())
                    }
                    Atom::Class { class, exact } => {
                        Atom::Instance(Instance { class, exact: exact || db.is_modelled(class), state: State::Any })
                    }
                    Atom::Unseen => atom,
                    _ => Atom::UNKNOWN,
                });
                each.collect()
            }
            Intrinsic::ClassOf if !self.starved() => {
                let class_of = |atom: Atom| match db.class_of(atom) {
                    Some(it) => Atom::Class { class: it.class, exact: it.exact },
                    None if atom.is_opaque() || atom == Atom::Unseen => atom,
                    None => Atom::UNKNOWN,
                };
                first.into_iter().map(class_of).collect()
            }
            Intrinsic::NestedClass => self.nested_classes(&first, arguments),
            Intrinsic::Members => self.members(&first, arguments),
            Intrinsic::ClassNamed => self.class_named(&first, arguments),
            Intrinsic::Referring => self.referring(&first, arguments),
            Intrinsic::MadeFrom => self.made_from(&first),
            Intrinsic::Transparent | Intrinsic::Dataclass | Intrinsic::Amends | Intrinsic::TotalOrdering => {
                let is_subject = |atom: &Atom| match atom {
                    Atom::Instance(it) => !db.is_modelled(it.class),
                    other => !matches!(other, Atom::Unseen | Atom::Constant(_) | Atom::Opaque { .. } | Atom::Tuple(_)),
                };
                let is_decorating =
                    first.iter().any(is_subject) || matches!(arguments.0.first(), Some((_, Operand::Known(_))));
                if is_decorating { first } else { Atom::Intrinsic(intrinsic).into() }
            }
            Intrinsic::Cast => {
                let types = self.positional(arguments, 0);
                let declared = self.instances_of(&types);
                self.refined(&declared, |this| this.positional(arguments, 1))
            }
            Intrinsic::GetAttribute => {
                let access = self.dynamic_access(arguments, true);
                let value = self.accessed(access);
                value.with(self.positional(arguments, 2))
            }
            Intrinsic::First => first,
            Intrinsic::HasAttribute => Atom::open(db.builtins().bool).into(),
            Intrinsic::SetAttribute | Intrinsic::DeleteAttribute => Atom::NONE.into(),
            Intrinsic::Super => self.super_object(caller, &first, arguments),
            Intrinsic::Property => {
                let given = self.spread(arguments);
                let mut part = |position, name| db.store(self.argument_for(&given, Some(position), Some(name)).0);
                Atom::Property([part(0, symbol!("fget")), part(1, symbol!("fset")), part(2, symbol!("fdel"))]).into()
            }
            Intrinsic::Setter | Intrinsic::Deleter => {
                let function = db.store(self.positional(arguments, 1));
                let with_function = |atom| match atom {
                    Atom::Property([getter, _, deleter]) if intrinsic == Intrinsic::Setter => {
                        Atom::Property([getter, function, deleter])
                    }
                    Atom::Property([getter, setter, _]) => Atom::Property([getter, setter, function]),
                    other => other,
                };
                first.into_iter().map(with_function).collect()
            }
            Intrinsic::StaticMethod => wrapped(Wrapper::Static),
            Intrinsic::ClassMethod => wrapped(Wrapper::Class),
            Intrinsic::ContextManager => wrapped(Wrapper::ContextManager),
            Intrinsic::Partial => {
                let given: Vec<_> =
                    arguments.0.iter().skip(1).map(|(kind, operand)| (*kind, self.operand(operand))).collect();
                Atom::Partial { function: db.store(first.or_unknown()), arguments: db.keyed_list(given) }.into()
            }
            _ => Atom::UNKNOWN.into(),
        }
    }

    /// The string that an argument surely is.
    pub(crate) fn text_argument(&mut self, arguments: &Arguments, position: usize) -> Option<&'p str> {
        let [Atom::Constant(Constant::Str(text))] = self.positional(arguments, position)[..] else { return None };
        Some(self.db.text(text))
    }

    /// The name in `getattr(object, name)` and its like, if it is a constant.
    pub(crate) fn name_argument(&mut self, arguments: &Arguments) -> Option<Symbol> {
        let text = self.text_argument(arguments, 1)?;
        self.spelling = Some(Spelling::Text(text));
        Some(Symbol::of(text))
    }

    /// `getattr(object, name)`, where the name is a constant or starts with one.
    pub(crate) fn dynamic_access(&mut self, arguments: &Arguments, fields: bool) -> Access {
        let db = self.db;
        let object = self.positional(arguments, 0);
        if let Some(name) = self.name_argument(arguments) {
            let mut access = self.access(&object, name, fields);
            access.is_unknown |= object.iter().any(Atom::is_opaque);
            return access;
        }
        let prefix = match self.written(arguments, 1) {
            Some(Expr::Prefixed(prefix)) if !prefix.is_empty() => prefix.clone(),
            _ => {
                // Any property may be meant by a name that is computed.
                let is_unknown = object.iter().any(|atom| atom.is_opaque() || db.has_source(*atom));
                let unknown = |atom: Atom| if atom.is_opaque() { atom } else { Atom::UNKNOWN };
                return Access { value: object.into_iter().map(unknown).collect(), is_unknown, ..Access::default() };
            }
        };
        let mut access = Access::default();
        for atom in object.into_iter().filter(|atom| !atom.is_inert()) {
            let (scopes, is_closed): (Vec<_>, _) = match atom {
                _ if self.starved() => (Vec::new(), false),
                Atom::Module(module) => (
                    db.module_files(module).into_iter().flatten().map(|file| ScopeId { file, index: 0 }).collect(),
                    false,
                ),
                Atom::Instance(Instance { class, exact, .. }) | Atom::Class { class, exact } => {
                    let subclasses = if exact { &[] } else { db.descendants(class) };
                    let scopes = db.class(class).order.iter().chain(subclasses).map(|it| db.class(*it).scope);
                    let has_hook =
                        db.owner(class, symbol!("__getattr__")).is_some() || db.class(class).has_unknown_base();
                    (scopes.collect(), exact && !has_hook)
                }
                _ => (Vec::new(), false),
            };
            let (names, mut seen) = (scopes.into_iter().flat_map(|scope| &db.code(scope).functions), Vec::new());
            for name in names.filter(|name| name.starts_with(&*prefix)).map(|name| Symbol::of(name)) {
                if !seen.contains(&name) {
                    seen.push(name);
                    let found = self.access(&atom.into(), name, fields);
                    access.value.extend(found.value);
                    access.calls.extend(found.calls);
                }
            }
            access.is_unknown |= atom.is_opaque();
            access.value.extend(seen.is_empty().then_some(match atom {
                Atom::Opaque { .. } => atom,
                _ if is_closed => Atom::NONE,
                _ => Atom::UNKNOWN,
            }));
        }
        access
    }

    fn super_object(&mut self, caller: ContextId, class: &Value, arguments: &Arguments) -> Value {
        let db = self.db;
        if let [Atom::Class { class: after, .. }] = class[..] {
            let after = db.class(after).scope;
            return Atom::Super { after, receiver: db.store(self.positional(arguments, 1).or_unknown()) }.into();
        }
        let mut contexts = std::iter::successors(Some(caller), |it| db.context(*it).outer);
        let method = contexts.find(|it| db.signature(db.context(*it).scope).receiver != Receiver::None);
        let Some((method, owner)) = method.and_then(|it| Some((it, db.parent(db.context(it).scope)?))) else {
            return Atom::UNKNOWN.into();
        };
        Atom::Super { after: owner, receiver: db.store(self.parameter(method, 0)) }.into()
    }
}
