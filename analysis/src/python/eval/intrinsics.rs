//! The values of the [intrinsic](Intrinsic) operations.

use super::{Access, Arguments, Eval, Operand};
use crate::python::context::ContextId;
use crate::python::intrinsic::Intrinsic;
use crate::python::ir::*;
use crate::python::symbol::Symbol;
use crate::python::value::{Atom, Instance, State, Value, Wrapper};

impl Eval<'_> {
    pub(in crate::python) fn positional(&mut self, arguments: &Arguments, position: usize) -> Value {
        let mut positional = arguments.0.iter().filter(|(kind, _)| *kind == ArgumentKind::Positional);
        positional.nth(position).map(|(_, operand)| self.operand(operand)).unwrap_or_default()
    }

    /// The expression behind an argument, where it is written out.
    pub(in crate::python) fn written(&mut self, arguments: &Arguments, position: usize) -> Option<&Expr> {
        let Some((_, Operand::Written(context, expr))) = arguments.0.get(position) else { return None };
        let code = self.code(self.project.context(*context).scope);
        match code.definition(*expr) {
            Expr::Then { result, .. } => Some(code.expr(*result)),
            other => Some(other),
        }
    }

    pub(super) fn intrinsic(&mut self, caller: ContextId, intrinsic: Intrinsic, arguments: &Arguments) -> Value {
        let project = self.project;
        let first = if intrinsic == Intrinsic::Cast { Value::default() } else { self.positional(arguments, 0) };
        let wrapped = |wrapper| Atom::Wrapped(wrapper, project.store(first.clone())).into();
        match intrinsic {
            Intrinsic::Held => {
                let is_second = self.written(arguments, 1) == Some(&Expr::Literal(Literal::Int(1)));
                self.held(&first, usize::from(is_second)).or_unknown()
            }
            Intrinsic::ElementOf => {
                let each = first.into_iter().map(|atom| match self.is_container(atom) && !project.has_source(atom) {
                    true => self.held(&atom.into(), 0),
                    false => self.elements(caller, &atom.into()),
                });
                each.flatten().collect()
            }
            Intrinsic::Holding => {
                let held: Vec<_> =
                    (1..arguments.0.len()).map(|position| self.positional(arguments, position)).collect();
                let each = first.into_iter().map(|atom| match atom {
                    Atom::Class { class, .. } if project.is_modelled(class) && !held.is_empty() => {
                        project.container(class, held.clone())
                    }
                    Atom::Class { class, exact } => Atom::Instance(Instance {
                        class,
                        exact: exact || project.is_modelled(class),
                        state: State::Any,
                    }),
                    _ => Atom::UNKNOWN,
                });
                each.collect()
            }
            Intrinsic::ClassOf if !self.starved() => {
                let class_of = |atom: Atom| match project.class_of(atom) {
                    Some(it) => Atom::Class { class: it.class, exact: it.exact },
                    None => atom,
                };
                first.into_iter().map(class_of).collect()
            }
            Intrinsic::Transparent | Intrinsic::Dataclass => {
                let is_subject = |atom: &Atom| match atom {
                    Atom::Instance(it) => !project.is_modelled(it.class),
                    other => !matches!(other, Atom::Inert | Atom::Opaque { .. } | Atom::Tuple(_)),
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
                let Access { mut value, calls } = self.dynamic_access(arguments, true);
                for (callee, arguments) in calls {
                    value.extend(self.call_value(caller, &callee, &arguments));
                }
                value.with(self.positional(arguments, 2))
            }
            Intrinsic::First => first,
            Intrinsic::HasAttribute => Atom::exact(project.builtins().bool).into(),
            Intrinsic::Super => self.super_object(caller, &first, arguments),
            Intrinsic::Property => {
                let given = self.spread(arguments);
                let mut part = |position, name| project.store(self.argument_for(&given, Some(position), Some(name)).0);
                Atom::Property { getter: part(0, symbol!("fget")), setter: part(1, symbol!("fset")) }.into()
            }
            Intrinsic::Setter => {
                let setter = project.store(self.positional(arguments, 1));
                let with_setter = |atom| {
                    if let Atom::Property { getter, .. } = atom { Atom::Property { getter, setter } } else { atom }
                };
                first.into_iter().map(with_setter).collect()
            }
            Intrinsic::StaticMethod => wrapped(Wrapper::Static),
            Intrinsic::ClassMethod => wrapped(Wrapper::Class),
            Intrinsic::ContextManager => wrapped(Wrapper::ContextManager),
            Intrinsic::Partial => {
                let given: Vec<_> =
                    arguments.0.iter().skip(1).map(|(kind, operand)| (*kind, self.operand(operand))).collect();
                Atom::Partial { function: project.store(first.or_unknown()), arguments: project.keyed_list(given) }
                    .into()
            }
            _ => Atom::UNKNOWN.into(),
        }
    }

    /// `getattr(object, name)`, where the name is a literal or starts with one.
    pub(in crate::python) fn dynamic_access(&mut self, arguments: &Arguments, fields: bool) -> Access {
        let project = self.project;
        let object = self.positional(arguments, 0);
        let prefix = match self.written(arguments, 1) {
            Some(&Expr::Literal(Literal::Str(name))) => return self.access(&object, name, fields),
            Some(Expr::Prefixed(prefix)) if !prefix.is_empty() => prefix.clone(),
            _ => {
                let unknown = |atom: Atom| if atom.is_opaque() { atom } else { Atom::UNKNOWN };
                return Access { value: object.into_iter().map(unknown).collect(), calls: Vec::new() };
            }
        };
        let mut access = Access::default();
        for atom in object.into_iter().filter(|atom| *atom != Atom::Inert) {
            let scopes: Vec<_> = match atom {
                _ if self.starved() => Vec::new(),
                Atom::Module(module) => {
                    let files = project.module_files(module).into_iter().flatten();
                    files.map(|file| crate::flow::ScopeId { file, index: 0 }).collect()
                }
                Atom::Instance(Instance { class, exact, .. }) | Atom::Class { class, exact } => {
                    let subclasses = if exact { &[] } else { project.descendants(class) };
                    project.class(class).order.iter().chain(subclasses).map(|it| project.class_scope(*it)).collect()
                }
                _ => Vec::new(),
            };
            let names = scopes.into_iter().flat_map(|scope| &project.scope(scope).code.functions);
            let mut seen = Vec::new();
            for name in names.filter(|name| name.starts_with(&*prefix)).map(|name| Symbol::of(name)) {
                if !seen.contains(&name) {
                    seen.push(name);
                    let found = self.access(&atom.into(), name, fields);
                    access.value.extend(found.value);
                    access.calls.extend(found.calls);
                }
            }
            access.value.extend(seen.is_empty().then_some(if atom.is_opaque() { atom } else { Atom::UNKNOWN }));
        }
        access
    }

    fn super_object(&mut self, caller: ContextId, class: &Value, arguments: &Arguments) -> Value {
        let project = self.project;
        if let [Atom::Class { class: after, .. }] = class[..] {
            return Atom::Super { after, receiver: project.store(self.positional(arguments, 1).or_unknown()) }.into();
        }
        let mut contexts = std::iter::successors(Some(caller), |it| project.context(*it).outer);
        let method = contexts.find(|it| project.scope(project.context(*it).scope).signature.receiver != Receiver::None);
        let Some((method, owner)) = method.and_then(|it| Some((it, project.parent(project.context(it).scope)?))) else {
            return Atom::UNKNOWN.into();
        };
        Atom::Super { after: project.class_id(owner), receiver: project.store(self.parameter(method, 0)) }.into()
    }
}
