//! Calls: of functions, of classes, and of the intrinsics that run code.

use std::cell::LazyCell;

use smallvec::SmallVec;

use super::{Detail, Lowering, Mode, Pattern, Steps, prominence};
use crate::flow::{Call, Flow, NodeId, ScopeId};
use crate::python::index::*;
use crate::python::modules::Side;
use crate::python::values::{
    Access, Arguments, Atom, ClassId, ContextId, Operand, Source, Target, Value, depth_of_call,
};

impl Lowering<'_> {
    pub(super) fn depth(&self) -> u8 {
        self.db.context(self.frame.context).depth
    }

    pub(super) fn call(&mut self, callee: &Value, arguments: &Arguments) -> Option<NodeId> {
        let mut arms = SmallVec::<[_; 4]>::new();
        let targets = self.eval.targets(callee, arguments);
        let depth = depth_of_call(self.depth(), &targets);
        for target in targets {
            arms.push(match target {
                Target::Function { function, arguments, overridable } => {
                    self.assumptions += u32::from(overridable);
                    let call = self.call_function(depth, function, &arguments, Detail::Whole);
                    // An override that nobody here has seen may return, unless the annotation forbids it.
                    let scope = self.db.context(function).scope;
                    if let Some(Flow::Call(call)) =
                        call.map(|node| &mut self.body.nodes[node.index()].flow).filter(|_| overridable)
                    {
                        call.may_complete =
                            call.may_complete || self.eval.declared_result(scope).is_none_or(|it| !it.is_empty());
                    }
                    call
                }
                Target::Manager { .. } => None,
                Target::Construct { class, exact, arguments } => {
                    let fading = self.frame.fading;
                    if self.db.is_exception(class) && !self.db.is_project(self.db.class(class).scope) {
                        self.frame.fading = prominence::SET_UP;
                    }
                    let construction = self.construct_instance(class, exact, &arguments);
                    self.frame.fading = fading;
                    construction
                }
                Target::Initialiser(class, arguments) => self.initialise_record(class, arguments),
                Target::Intrinsic(intrinsic, arguments) => self.intrinsic(intrinsic, &arguments),
                Target::Opaque(atom) => self.opaque(atom),
            });
        }
        self.branch(arms)
    }

    pub(super) fn call_function(
        &mut self,
        depth: u8,
        function: ContextId,
        arguments: &Arguments,
        detail: Detail,
    ) -> Option<NodeId> {
        let db = self.db;
        let scope = db.context(function).scope;
        let (signature, file) = (db.signature(scope), db.file(scope.file));
        if file.side == Side::Stub {
            return self.opaque(Atom::UNKNOWN);
        }
        let converts = file.side == Side::Model && file.is_standard && scope.file != db.builtins_scope().file;
        let mut steps = if converts && !self.frame.is_model { self.conversions(arguments) } else { Steps::new() };
        if signature.is_generator || signature.is_async || signature.body == BodyShape::Empty {
            return self.sequence(steps);
        }
        let entry = self.eval.entry(depth, function, arguments);
        self.assumptions += u32::from(entry.has_unknown);
        let context = db.context(entry.context);
        // Known arguments and captured variables may speak of the parameters of functions further out.
        let keeps_parameters = !context.arguments.is_empty() || context.outer.is_some();
        let unused =
            signature.parameters.iter().enumerate().filter(|(_, it)| keeps_parameters && it.usage == Usage::None);
        let first = LazyCell::new(|| db.slot(scope, 0));
        let forwards =
            entry.forwards.into_iter().chain(unused.map(|(index, _)| (first.beside(index), Source::Unknown)));
        let arguments = forwards.map(|(slot, source)| (slot.0, self.opaque_signal(source))).collect();
        let call = Call { arguments, keeps_parameters, ..self.call_to(entry.context, function, detail) };
        steps.push(self.push(Flow::Call(call)));
        self.sequence(steps)
    }

    /// `function` is what `context` is a context of.
    fn call_to(&mut self, context: ContextId, function: ContextId, detail: Detail) -> Call {
        let scope = self.db.context(context).scope;
        // Only the text may say that a call never returns. A wrong guess about a value would hide all that follows.
        let is_call = detail == Detail::Whole && self.db.scope(scope).is_function();
        let may_complete = !is_call || self.proves_warnings || !self.eval.never_returns(function);
        let fading = match self.is_fragment {
            true => self.frame.fading,
            false => prominence::compose(prominence::of_call(self.db, self.frame.scope, scope), self.frame.fading),
        };
        Call { fading, may_complete, ..Call::to(self.callee_body(context, detail)) }
    }

    /// Runs a generator, a coroutine, a generator expression or a class body.
    pub(super) fn resume(&mut self, context: ContextId, detail: Detail) -> NodeId {
        let scope = self.db.context(context).scope;
        if self.db.side(scope) == Side::Stub {
            return self.push(Flow::MayEscape(self.opaque_signal(Source::Unknown)));
        }
        let call = Call { keeps_parameters: true, ..self.call_to(context, self.db.function_context(scope), detail) };
        self.push(Flow::Call(call))
    }

    /// Compiled functions take an object for the path or the number that it stands for.
    fn conversions(&mut self, arguments: &Arguments) -> Steps {
        let mut steps = Steps::new();
        for (_, operand) in &arguments.0 {
            let Operand::Written(context, expr) = *operand else { continue };
            if matches!(self.frame.code.expr(expr), Expr::Literal(_) | Expr::Text(_) | Expr::Then { .. }) {
                continue;
            }
            let objects: Value =
                self.eval.value(context, expr).into_iter().filter(|it| self.db.has_source(*it)).collect();
            for hook in [symbol!("__fspath__"), symbol!("__index__"), symbol!("__float__")] {
                let methods = self.eval.overloads(&objects, hook);
                steps.extend(self.some_of(vec![(methods, Arguments::default())]));
            }
        }
        steps
    }

    fn construct_instance(&mut self, class: ClassId, exact: bool, arguments: &Arguments) -> Option<NodeId> {
        let db = self.db;
        let class_atom = Atom::Class { class, exact };
        let mut steps = Steps::new();
        if db.class(class).metaclass.is_some() {
            let call = self.eval.overloads(&class_atom.into(), symbol!("__call__"));
            steps.extend(self.call(&call, arguments));
        }
        if db.owner(class, symbol!("__new__")).is_some() {
            let new = self.eval.attribute(&class_atom.into(), symbol!("__new__"));
            steps.extend(self.call(&new, &arguments.after([(ArgumentKind::Positional, class_atom.into())])));
        }
        // Only an `__init__` that calls something of the instance needs to know what that was made with.
        let uses_instance = |init: &Atom| matches!(init, Atom::Function(it) if db.signature(db.context(*it).scope).parameters.first().is_some_and(|it| it.usage == Usage::Operated));
        let is_followed = !db.is_modelled(class)
            && (db.has_source_for(class, symbol!("__new__"))
                || self
                    .eval
                    .member(class, symbol!("__init__"))
                    .iter()
                    .any(|it| uses_instance(it) || matches!(it, Atom::Initialiser(_))));
        let instances = match is_followed {
            true => self.eval.constructed(self.frame.context, class, exact, arguments),
            false => if exact { Atom::exact(class) } else { Atom::open(class) }.into(),
        };
        let is_initialised = |it: &Atom| matches!(it, Atom::Instance(it) if db.is_subclass(it.class, class));
        let mut init =
            self.eval.overloads(&instances.into_iter().filter(is_initialised).collect(), symbol!("__init__"));
        init.extend(
            (init.is_empty() && db.class(class).has_unknown_base() && !db.is_exception(class)).then_some(Atom::UNKNOWN),
        );
        steps.extend(self.call(&init, arguments));
        let whole = self.sequence(steps);
        if exact { whole } else { self.branch([whole, None]) }
    }

    /// The `__init__` of a dataclass: it makes the defaults, assigns each field, and calls `__post_init__`.
    fn initialise_record(&mut self, class: ClassId, mut arguments: Arguments) -> Option<NodeId> {
        let instance = self.eval.positional(&arguments, 0);
        arguments.0.drain(..arguments.0.len().min(1));
        let (given, mut steps) = (self.eval.spread(&arguments), Steps::new());
        for (position, name) in self.eval.record_fields(class).into_iter().enumerate() {
            let (factory, mut setters) =
                (self.eval.field_factory(class, name), self.eval.setters(&instance, name, false));
            if factory.is_empty() && setters.is_empty() {
                continue;
            }
            let (value, is_given) = self.eval.argument_for(&given, Some(position), Some(name));
            setters
                .iter_mut()
                .for_each(|(_, it)| it.0.push((ArgumentKind::Positional, Operand::Known(value.clone().or_unknown()))));
            setters.extend((!is_given).then(|| (factory, Arguments::default())));
            steps.extend(self.some_of(setters));
        }
        for hook in [symbol!("__attrs_pre_init__"), symbol!("__post_init__"), symbol!("__attrs_post_init__")] {
            let methods = self.eval.overloads(&instance, hook);
            steps.extend(self.call(&methods, &Arguments::default()));
        }
        self.sequence(steps)
    }

    /// A `class` statement runs its body, its metaclass, each `__set_name__` and its base's `__init_subclass__`.
    pub(super) fn create_class(&mut self, index: u32, keywords: &[Argument], steps: &mut Steps) {
        let (db, context) = (self.db, self.db.defined_in(self.frame.context, index));
        steps.push(self.resume(context, Detail::Whole));
        let scope = ScopeId { index, ..self.frame.scope };
        let (id, keywords) = (db.class_id(scope), Arguments::written(self.frame.context, keywords));
        let class = Atom::Class { class: id, exact: true };
        let mut calls = Vec::new();
        if let Some(metaclass) = db.class(id).metaclass.filter(|it| !db.is_modelled(*it)) {
            let heading = Arguments::of([Atom::UNKNOWN; 3].map(Value::from));
            let metaclass = Value::from(Atom::Class { class: metaclass, exact: true });
            let prepare = db.has_source_for(db.class(id).metaclass.unwrap_or(id), symbol!("__prepare__"));
            calls.extend(prepare.then(|| (self.eval.attribute(&metaclass, symbol!("__prepare__")), heading.clone())));
            calls.push((metaclass, heading));
        }
        if db.class(id).order[1..].iter().any(|base| db.defines(*base, symbol!("__init_subclass__"))) {
            let parent = Atom::Super { after: scope, receiver: db.store(class.into()) };
            calls.push((self.eval.attribute(&parent.into(), symbol!("__init_subclass__")), keywords));
        }
        steps.extend(self.some_of(calls));
        steps.extend(db.class(id).has_unknown_base().then(|| self.opaque(Atom::UNKNOWN)).flatten());

        let code = db.code(scope);
        let mut members: Vec<_> = code.bindings.values().filter_map(|binding| binding.value).collect();
        members.retain(|member| matches!(code.expr(*member), Expr::Call { .. } | Expr::Decorate { .. }));
        members.sort_unstable_by_key(|member| member.0);
        let name = |member| {
            let member = self.eval.value(context, member);
            (
                self.eval.overloads(&member, symbol!("__set_name__")),
                Arguments::of([class, Atom::open(db.builtins().str)].map(Value::from)),
            )
        };
        let naming = members.into_iter().map(name).collect();
        let Some(naming) = self.some_of(naming) else { return };
        // Before 3.12, what `__set_name__` raises is wrapped.
        if db.environment.version.is_none_or(|version| version < (3, 12)) {
            let wrapped =
                self.push(Flow::Escape(db.implicit(db.builtins().runtime_error, crate::flow::Prominence::INCIDENTAL)));
            return steps.push(self.intercept(
                naming,
                Pattern::of([db.builtins().exception], Mode::Except),
                Some(wrapped),
            ));
        }
        steps.push(naming);
    }

    /// What reading an attribute runs.
    pub(super) fn read(&mut self, object: &Value, access: Access) -> Option<NodeId> {
        let unknown = object.iter().copied().find(|it| it.is_opaque()).unwrap_or(Atom::UNKNOWN);
        let mut calls = self.some_of(access.calls);
        if let (Some(first), Some((hook, name))) = (calls, access.fallback) {
            let fallback = self.call(&hook, &name);
            calls = Some(self.intercept(
                first,
                Pattern::of([self.db.builtins().attribute_error], Mode::KnownOnly),
                fallback,
            ));
        }
        let steps = [calls, access.is_unknown.then(|| self.opaque(unknown)).flatten()];
        self.sequence(steps.into_iter().flatten().collect())
    }

    fn intrinsic(&mut self, intrinsic: Intrinsic, arguments: &Arguments) -> Option<NodeId> {
        let attribute_error = self.db.builtins().attribute_error;
        match intrinsic {
            Intrinsic::Special => {
                let method = Symbol::of(self.eval.text_argument(arguments, 1)?);
                let object = self.eval.positional(arguments, 0);
                self.special(&object, method, &Arguments(arguments.0.iter().skip(2).cloned().collect()))
            }
            Intrinsic::GetAttribute | Intrinsic::HasAttribute => {
                let object = self.eval.positional(arguments, 0);
                let access = self.eval.dynamic_access(arguments, false);
                let reading = self.read(&object, access);
                if intrinsic == Intrinsic::GetAttribute && arguments.0.len() < 3 {
                    let steps = [reading, self.may_raise(attribute_error)];
                    return self.sequence(steps.into_iter().flatten().collect());
                }
                Some(self.intercept(reading?, Pattern::of([attribute_error], Mode::KnownOnly), None))
            }
            Intrinsic::SetAttribute | Intrinsic::DeleteAttribute => {
                let (object, deletes) = (self.eval.positional(arguments, 0), intrinsic == Intrinsic::DeleteAttribute);
                let name = self.eval.name_argument(arguments);
                let value = arguments.0.get(2).map(|(_, operand)| operand.clone());
                let mut steps = Steps::from_iter(self.assign(&object, name.unwrap_or(Index::ANY_NAME), value));
                // Any property may be meant by a name that is computed.
                let has_setter = object.iter().copied().find(|it| name.is_none() && self.db.has_source(*it));
                steps.extend(has_setter.and_then(|atom| self.opaque(atom)));
                steps.extend(deletes.then(|| self.may_raise(attribute_error)).flatten());
                self.sequence(steps)
            }
            _ => None,
        }
    }

    /// Assigns an attribute or, without a value, deletes it.
    pub(super) fn assign(&mut self, object: &Value, name: Symbol, value: Option<Operand>) -> Option<NodeId> {
        self.assume_plain(object);
        let mut calls = self.eval.setters(object, name, value.is_none());
        calls.iter_mut().for_each(|(_, it)| it.0.extend(value.clone().map(|value| (ArgumentKind::Positional, value))));
        self.some_of(calls)
    }
}
