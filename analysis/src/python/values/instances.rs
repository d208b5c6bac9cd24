//! What calling a class gives: `__new__`, the arguments that `__init__` keeps, and the fields of a record.

use super::context::KnownArguments;
use super::{Arguments, Atom, ClassId, Context, ContextId, Eval, Instance, State, Value};
use crate::python::bounds;
use crate::python::index::{ArgumentKind, Expr, ExprId, Parameter, ParameterKind, Symbol, Tested};
use crate::python::modules::{Definition, Side};

impl Eval<'_> {
    /// The instances that calling a class gives. `__new__` may pick a subclass.
    pub(crate) fn constructed(
        &mut self,
        caller: ContextId,
        class: ClassId,
        exact: bool,
        arguments: &Arguments,
    ) -> Value {
        let db = self.db;
        let is_contract = db.is_modelled(class) || db.class(class).is_container;
        if !is_contract && !db.has_source_for(class, symbol!("__new__")) {
            return self.initialised(caller, class, exact, arguments).into();
        }
        let new = self.member(class, symbol!("__new__"));
        let with_class = arguments.after([(ArgumentKind::Positional, Atom::Class { class, exact }.into())]);
        let made = self.call_value(caller, &new, &with_class).or_unknown();
        if db.is_modelled(class) {
            return made;
        }
        let each = made.into_iter().filter(|atom| !atom.is_inert()).map(|atom| match atom {
            Atom::Instance(Instance { state: State::Holds(_), .. })
                if !db.has_source_for(class, symbol!("__init__")) || db.is_amended(class) =>
            {
                atom
            }
            Atom::Instance(it) if it.class != class && db.is_subclass(it.class, class) => {
                self.initialised(caller, it.class, it.exact, arguments)
            }
            Atom::Instance(it) if it.class != class && !is_contract => atom,
            _ => self.initialised(caller, class, exact && (is_contract || !atom.is_opaque()), arguments),
        });
        each.collect::<Value>().or_unknown()
    }

    fn initialised(&mut self, caller: ContextId, class: ClassId, exact: bool, arguments: &Arguments) -> Atom {
        let db = self.db;
        let bare = Instance { class, exact, state: State::Bare };
        let state = match self.member(class, symbol!("__init__"))[..] {
            [Atom::Initialiser(_)] => {
                let (fields, given) = (self.record_fields(class), self.spread(arguments));
                let values = fields.iter().enumerate().map(|(index, name)| {
                    let value = self.argument_for(&given, Some(index), Some(*name)).0;
                    let is_switch = value.iter().all(|it| matches!(it, Atom::Constant(super::Constant::Bool(_))));
                    self.widened(&value, if is_switch { Tested::Kind } else { Tested::No }, false)
                });
                State::Fields(db.list(values.collect::<Vec<_>>()))
            }
            [Atom::Function(init)] if db.signature(db.context(init).scope).parameters.len() > 1 => {
                let scope = db.context(init).scope;
                match db.is_exception(class) {
                    true => State::Any,
                    false if db.is_model(scope) && db.bodies(class).next() != db.parent(scope) => State::Any,
                    false => self.made(
                        caller,
                        init,
                        &arguments.after([(ArgumentKind::Positional, Atom::Instance(bare).into())]),
                    ),
                }
            }
            _ => State::Any,
        };
        Atom::Instance(Instance { state, ..bare })
    }

    /// What is remembered of the call of an `__init__`.
    fn made(&mut self, caller: ContextId, init: ContextId, arguments: &Arguments) -> State {
        let db = self.db;
        let (scope, is_by_project) = (db.context(init).scope, db.is_project(db.context(caller).scope));
        let context = db.context(self.context_for_value(0, init, arguments, u64::MAX));
        let parameters = &db.signature(scope).parameters;
        // Plain data is kept only where it decides a condition.
        let is_kept = |index: u32, value| {
            let value = db.stored(value);
            let decides = value.is_sure()
                && (parameters[index as usize].tested > Tested::No || parameters[index as usize].is_forwarded);
            let is_switch =
                |it: &Atom| matches!(it, Atom::Constant(_) | Atom::Instance(Instance { state: State::Unique(_), .. }));
            (decides && value.iter().all(is_switch))
                || db.any_deep(value, &|it| !it.is_opaque() && !db.is_plain(&it.into()) && !db.is_sequence(it))
        };
        // A long `__init__` makes other things of its arguments, and each attribute would have to work those out again.
        let is_stored = |it: &Parameter| {
            !db.signature(scope).is_long
                || it.field.is_some()
                || matches!(it.kind, ParameterKind::Rest | ParameterKind::Keywords)
        };
        let stored =
            context.arguments.iter().filter(|(index, _)| *index > 0 && is_stored(&parameters[*index as usize]));
        let kept = stored.filter(|(index, value)| is_kept(*index, *value)).map(|&(index, value)| {
            // An object within an object within an object keeps only its class, unless it is all about a callable.
            let shallow = |atom: Atom| match atom {
                Atom::Instance(Instance { state: State::Made(_) | State::Fields(_), .. })
                    if db.nesting(atom) >= bounds::NESTING / 2 =>
                {
                    db.flatten(atom)
                }
                other => other,
            };
            // `finder = Finder(); finder.strict = True`, which a library's class cannot see.
            let parameter = &parameters[index as usize];
            let is_replaced = is_by_project
                && !db.is_project(scope)
                && db.stored(value).is_sure()
                && db.is_plain(db.stored(value))
                && db.is_replaced(parameter.field.unwrap_or(parameter.name));
            (index, db.store(db.map_deep(db.stored(value), &shallow).with(is_replaced.then_some(Atom::Unseen))))
        });
        let arguments: KnownArguments = kept.collect();
        match arguments.is_empty() {
            true if (1..parameters.len())
                .all(|it| self.declared_parameter(scope, it).is_some_and(|it| db.is_plain(&it))) =>
            {
                State::Any
            }
            true => State::Bare,
            false => State::Made(db.context_id(Context { arguments, depth: 0, ..*context })),
        }
    }

    /// Whether `name` is `__init__`, and `dataclass` or `NamedTuple` writes that for the class.
    pub(super) fn writes_initialiser(&self, class: ClassId, name: Symbol) -> bool {
        name == symbol!("__init__") && self.db.class(class).is_record && !self.db.defines(class, name)
    }

    /// Whether a class attribute is what `field(…)` gives. Its `__default__` makes the value that is left out.
    pub(super) fn is_field_marker(&self, atom: Atom) -> bool {
        matches!(atom, Atom::Instance(it) if self.db.is_modelled(it.class) && self.db.owner(it.class, symbol!("__default__")).is_some())
    }

    /// The fields of a dataclass or named tuple, in the order of its constructor's parameters.
    pub(crate) fn record_fields(&self, class: ClassId) -> Vec<Symbol> {
        let (db, mut fields) = (self.db, Vec::new());
        for record in db.class(class).order.iter().rev().map(|it| db.class(*it)).filter(|it| it.is_record) {
            // Without annotations, the fields are what a model's function makes: `port = attr.ib()`.
            let code = db.code(record.scope);
            let is_field = |value: &ExprId| {
                let Expr::Call { callee, .. } = code.expr(*value) else { return false };
                matches!(db.definition(record.scope, *callee), Some(Definition::Function(it)) if db.is_model(it))
            };
            let bindings = code.bindings.iter().filter(|_| code.fields.is_empty() && record.side != Side::Model);
            let mut made: Vec<_> =
                bindings.filter_map(|(name, it)| Some((it.value.filter(is_field)?.0, name))).collect();
            made.sort_unstable_by_key(|(position, _)| *position);
            for field in code.fields.iter().chain(made.into_iter().map(|(_, name)| name)) {
                if !fields.contains(field) {
                    fields.push(*field);
                }
            }
        }
        fields
    }

    /// The `__default__` methods of a field.
    pub(crate) fn field_factory(&mut self, class: ClassId, name: Symbol) -> Value {
        let markers = self.member(class, name).into_iter().filter(|it| self.is_field_marker(*it)).collect();
        self.overloads(&markers, symbol!("__default__"))
    }

    pub(super) fn record_field(&mut self, instance: Instance, name: Symbol) -> Value {
        let Some(position) = self.record_fields(instance.class).iter().position(|field| *field == name) else {
            return Value::default();
        };
        let given = match instance.state {
            State::Fields(fields) => self.db.items(fields).nth(position).cloned().unwrap_or_default(),
            _ => Value::from(Atom::ANY),
        };
        if !given.is_empty() && !given.contains(&Atom::ANY) && !given.contains(&Atom::Unseen) {
            return given;
        }
        let (factory, context) = (self.field_factory(instance.class, name), self.db.outermost_context());
        match factory.is_empty() {
            true => given.with(self.member(instance.class, name)),
            false => given.with(self.call_value(context, &factory, &Arguments::default())),
        }
    }
}
