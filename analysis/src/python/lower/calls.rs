//! Calls: of functions, of classes, and of the intrinsics that run code.

use super::{Detail, Lowering, Unit};
use crate::flow::{Call, Flow, NodeId, Signal};
use crate::python::classes::ClassId;
use crate::python::context::ContextId;
use crate::python::eval::{Arguments, Target};
use crate::python::exceptions::{Mode, Pattern};
use crate::python::intrinsic::Intrinsic;
use crate::python::ir::{ArgumentKind, BodyShape, Expr, Literal, Usage};
use crate::python::value::{Atom, Value};

impl Lowering<'_> {
    pub(super) fn depth(&self) -> u8 {
        self.project.context(self.frame.context).depth
    }

    pub(super) fn call(&mut self, callee: &Value, arguments: &Arguments) -> Option<NodeId> {
        let mut arms = Vec::new();
        for target in self.eval.targets(callee, arguments) {
            match target {
                Target::Function { function, arguments, overridable } => {
                    arms.push(self.call_function(function, &arguments, Detail::Whole));
                    self.assumptions += u32::from(overridable);
                    // An override that nobody here has seen may return, unless the annotation forbids it.
                    let scope = self.project.context(function).scope;
                    if overridable && self.eval.declared_result(scope).is_none_or(|result| !result.is_empty()) {
                        arms.push(None);
                    }
                }
                Target::Manager { .. } => arms.push(None),
                Target::Construct { class, exact, arguments } => {
                    arms.push(self.construct_instance(class, exact, &arguments))
                }
                Target::Intrinsic(intrinsic, arguments) => arms.push(self.intrinsic(intrinsic, &arguments)),
                Target::Opaque(atom) => arms.push(self.opaque(atom)),
            }
        }
        self.branch(arms)
    }

    pub(super) fn call_function(
        &mut self,
        function: ContextId,
        arguments: &Arguments,
        detail: Detail,
    ) -> Option<NodeId> {
        let project = self.project;
        let scope = project.context(function).scope;
        let signature = self.eval.signature(scope);
        if signature.is_generator || signature.is_async || signature.body == BodyShape::Empty {
            return None;
        }
        let mut entry = self.eval.entry(self.depth(), function, arguments);
        self.assumptions += u32::from(entry.assumes);
        let context = project.context(entry.context);
        // Known arguments and captured variables may speak of the parameters of functions further out.
        let keeps_parameters = !context.arguments.is_empty() || context.outer.is_some();
        if keeps_parameters {
            let unused = signature.parameters.iter().enumerate().filter(|(_, it)| it.usage == Usage::None);
            entry.forwards.extend(unused.map(|(index, _)| (project.slot(scope, index as u32).0, Signal::UNKNOWN)));
        }
        let target = project.body_id(Unit { context: entry.context, detail });
        Some(self.push(Flow::Call(Call { arguments: entry.forwards.into(), keeps_parameters, ..Call::to(target) })))
    }

    fn construct_instance(&mut self, class: ClassId, exact: bool, arguments: &Arguments) -> Option<NodeId> {
        let project = self.project;
        let class_atom = Atom::Class { class, exact };
        let with_first = |first: Value| arguments.clone().after([(ArgumentKind::Positional, first)]);
        let mut steps = Vec::new();
        if project.class(class).metaclass.is_some() {
            let call = self.eval.overloads(&class_atom.into(), symbol!("__call__"));
            steps.extend(self.call(&call, arguments));
        }
        let new = self.eval.attribute(&class_atom.into(), symbol!("__new__"));
        steps.extend(self.call(&new, &with_first(class_atom.into())));

        let takes_fields = self.eval.takes_fields(class);
        let name = if takes_fields { symbol!("__post_init__") } else { symbol!("__init__") };
        let init = self.eval.member(class, exact, name);
        if !init.is_empty() {
            let instance = match project.is_modelled(class) {
                true => Atom::exact(class).into(),
                false => self.eval.constructed(self.frame.context, class, exact, arguments),
            };
            let arguments = if takes_fields { Arguments::of([instance]) } else { with_first(instance) };
            steps.extend(self.call(&init, &arguments));
        }
        let whole = self.sequence(steps);
        if exact { whole } else { self.branch([whole, None]) }
    }

    fn intrinsic(&mut self, intrinsic: Intrinsic, arguments: &Arguments) -> Option<NodeId> {
        match intrinsic {
            Intrinsic::Special => {
                let Some(&Expr::Literal(Literal::Str(method))) = self.eval.written(arguments, 1) else { return None };
                let object = self.eval.positional(arguments, 0);
                self.special(&object, method, &Arguments(arguments.0.iter().skip(2).cloned().collect()))
            }
            Intrinsic::GetAttribute | Intrinsic::HasAttribute => {
                let attribute_error = self.project.builtins().attribute_error;
                let is_literal = matches!(self.eval.written(arguments, 1), Some(Expr::Literal(Literal::Str(_))));
                let object = self.eval.positional(arguments, 0);
                let calls = self.eval.dynamic_access(arguments, false).calls;
                let mut steps = Vec::from_iter(self.some_of(calls));
                for atom in object {
                    // Any property may be meant by a name that is computed.
                    let is_computed =
                        !matches!(self.eval.written(arguments, 1), Some(Expr::Prefixed(it)) if !it.is_empty());
                    if atom.is_opaque() || (!is_literal && is_computed && self.project.has_source(atom)) {
                        steps.extend(self.opaque(atom));
                    }
                }
                if intrinsic == Intrinsic::GetAttribute && arguments.0.len() < 3 {
                    steps.extend(self.may_raise(attribute_error));
                    return self.sequence(steps);
                }
                let reading = self.sequence(steps)?;
                Some(self.intercept(reading, Pattern::of([attribute_error], Mode::KnownOnly), None))
            }
            _ => None,
        }
    }
}
