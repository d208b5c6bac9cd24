//! What containers hold: from where they are made, and from all in sight that adds to them.

use super::{
    Arguments, Atom, ContextId, Eval, Instance, OpenParameters, Operand, Protocol, Source, State, Target, Value,
};
use crate::flow::ScopeId;
use crate::python::bounds;
use crate::python::index::*;

impl Eval<'_> {
    pub(super) fn is_container(&self, atom: Atom) -> bool {
        matches!(atom, Atom::Instance(it) if self.db.class(it.class).is_container)
    }

    pub(super) fn is_mutable(&self, atom: Atom) -> bool {
        let is_tuple = matches!(atom, Atom::Instance(it) if it.class == self.db.builtins().tuple);
        matches!(atom, Atom::Keywords(_)) || (self.is_container(atom) && !is_tuple && !self.is_field_marker(atom))
    }

    pub(super) fn display(
        &mut self,
        context: ContextId,
        code: &Code,
        collection: Collection,
        parts: &[ExprId],
    ) -> Value {
        // A tuple at the top level may list the classes for a handler.
        let longest = if self.db.context(context).scope.index == 0 { bounds::SITES } else { bounds::ITEMS };
        let is_fixed = parts.len() <= longest && !parts.iter().any(|it| matches!(code.expr(*it), Expr::Starred(..)));
        if collection == Collection::Tuple && is_fixed {
            let items: Vec<_> = parts.iter().map(|part| self.value(context, *part)).collect();
            return Atom::Tuple(self.db.list(items)).into();
        }
        self.collection(context, collection, parts)
    }

    pub(super) fn collection(&mut self, context: ContextId, collection: Collection, parts: &[ExprId]) -> Value {
        let (db, builtins) = (self.db, self.db.builtins());
        let code = db.code(db.context(context).scope);
        let mut all = |first: usize, step: usize| {
            let each = parts.iter().skip(first).step_by(step).map(|part| match code.expr(*part) {
                Expr::Text(_) => Atom::Constant(super::Constant::Of(builtins.str)).into(),
                Expr::DoubleStarred(mapping, _) => {
                    let mapping = self.value(context, *mapping);
                    self.contents(&mapping, 0)
                }
                _ => self.value(context, *part),
            });
            each.flatten().map(|atom| db.some_constant(atom)).collect::<Value>()
        };
        let class = match collection {
            Collection::Dict => return db.container(builtins.dict, [all(0, 2), all(1, 2)]).into(),
            Collection::Tuple => builtins.tuple,
            Collection::Set => builtins.set,
            Collection::List | Collection::Generator => builtins.list,
        };
        db.container(class, [all(0, 1)]).into()
    }

    /// The elements or keys (position 0), or the values (position 1), that were seen to go in.
    pub(crate) fn contents(&mut self, containers: &Value, position: usize) -> Value {
        let (db, mut held) = (self.db, Value::default());
        for atom in containers.iter().copied() {
            match atom {
                Atom::Keywords(_) if position == 0 => held.add(Atom::open(db.builtins().str)),
                Atom::Tuple(items) | Atom::Keywords(items) => held.extend(db.items(items).cloned().flatten()),
                Atom::Instance(Instance { state: State::Holds(items) | State::Fields(items), .. })
                    if self.is_container(atom) || !db.has_source(atom) =>
                {
                    match atom {
                        Atom::Instance(Instance { state: State::Fields(_), .. }) => {
                            held.extend(db.items(items).cloned().flatten())
                        }
                        _ => held.extend(db.items(items).nth(position).cloned().unwrap_or(Atom::ANY.into())),
                    }
                    // A subclass with source adds to itself in ways that are not followed.
                    held.extend(matches!(atom, Atom::Instance(it) if db.has_source(atom) && !db.is_amended(it.class) && !db.class(it.class).is_record).then_some(Atom::UNKNOWN));
                }
                Atom::Instance(Instance { state: State::Parameter(slot), .. }) => {
                    held.add(Atom::Opaque { source: Source::Parameter(slot), shallow: false });
                }
                Atom::Opaque { .. } => held.extend(atom.derived()),
                Atom::Unseen => held.add(atom),
                _ if atom.is_inert() => {}
                _ => held.add(Atom::UNKNOWN),
            }
        }
        held
    }

    /// What may come out: a container that can change may be filled under another name too.
    pub(crate) fn held(&mut self, containers: &Value, position: usize) -> Value {
        let can_change = containers.iter().any(|it| self.is_mutable(*it) && !matches!(it, Atom::Keywords(_)));
        self.contents(containers, position).with(can_change.then_some(Atom::Unseen))
    }

    /// `container` after what `more` holds has been added to it.
    pub(super) fn extended(&mut self, context: ContextId, container: Atom, more: &Value) -> Atom {
        let db = self.db;
        let Some(Instance { class, exact, .. }) = db.class_of(container) else { return container };
        if db.has_source(container) || !db.class(class).is_container {
            return container;
        }
        let elements = self.contents(&container.into(), 0).with(self.elements(context, more, Protocol::Iterate));
        let values =
            db.class(class).is_mapping.then(|| self.contents(&container.into(), 1).with(self.contents(more, 1)));
        inheriting(exact, db.container(class, [elements].into_iter().chain(values)))
    }

    fn inserted(&mut self, container: Atom, added: &Value) -> Atom {
        let db = self.db;
        let Some(Instance { class, exact, .. }) = db.class_of(container).filter(|_| !db.has_source(container)) else {
            return container;
        };
        let first = self.contents(&container.into(), 0);
        inheriting(
            exact,
            match db.class(class).is_mapping {
                // Keys are not followed.
                true => db.container(
                    class,
                    [first.with([Atom::ANY]), self.contents(&container.into(), 1).with(added.clone())],
                ),
                false => db.container(class, [first.with(added.clone())]),
            },
        )
    }

    /// A local variable's containers, with all that its scope adds to them anywhere.
    pub(super) fn fed_locally(&mut self, context: ContextId, name: Symbol, value: Value) -> Value {
        let code = self.db.code(self.db.context(context).scope);
        let Some(feeds) = code.feeds.get(&name).filter(|_| value.iter().any(|it| self.is_mutable(*it))) else {
            return value;
        };
        let mut all = Vec::new();
        for &(effect, source) in feeds.iter().take(bounds::SITES + 1) {
            match effect {
                StoreEffect::Pass => self.feeds_of_callee(context, source, name, &value, &mut all),
                _ => all.push((effect, context, source)),
            }
        }
        self.feed_all(context, value, all)
    }

    /// What a call adds to the container that it gets in the variable `name`: `add_checks(checks)`.
    fn feeds_of_callee(
        &mut self,
        context: ContextId,
        call: ExprId,
        name: Symbol,
        value: &Value,
        feeds: &mut Vec<(StoreEffect, ContextId, ExprId)>,
    ) {
        let db = self.db;
        let code = db.code(db.context(context).scope);
        let Expr::Call { callee, arguments, .. } = code.expr(call) else { return };
        let is_it = |id: ExprId| matches!(code.expr(id), Expr::Local(it, _) if *it == name);
        let callee = match *code.expr(*callee) {
            Expr::Attribute { object, name, .. } if is_it(object) => self.attribute(value, name),
            _ => self.value(context, *callee),
        };
        let operand = |it: &Argument| {
            if is_it(it.value) { Operand::Known(value.clone()) } else { Operand::Written(context, it.value) }
        };
        for target in self.targets(&callee, &Arguments(arguments.iter().map(|it| (it.kind, operand(it))).collect())) {
            let Target::Function { function, arguments, .. } = target else { continue };
            let scope = db.context(function).scope;
            for (index, parameter) in db.signature(scope).parameters.iter().enumerate().filter(|(_, it)| it.is_filled) {
                let (position, keyword) = super::arguments::address(parameter, index);
                if matches!(self.spread(&arguments).find(position, keyword), Some(Operand::Known(it)) if it == value) {
                    let inner = self.context_for_value(db.context(context).depth, function, &arguments, u64::MAX);
                    let added = db.code(scope).feeds.get(&parameter.name).into_iter().flatten();
                    feeds.extend(added.filter(|it| it.0 != StoreEffect::Pass).map(|it| (it.0, inner, it.1)));
                }
            }
        }
    }

    /// `value`'s containers, with what those of `stores` that add to a container add.
    pub(super) fn fed(&mut self, value: Value, stores: &[(ScopeId, Store)]) -> Value {
        let db = self.db;
        if !value.iter().any(|atom| self.is_mutable(*atom)) {
            return value;
        }
        let feeds =
            stores.iter().filter(|(_, store)| matches!(store.effect, StoreEffect::Insert | StoreEffect::Extend));
        let feeds =
            feeds.map(|(place, store)| (store.effect, db.uniform_context(*place, OpenParameters::Passed), store.value));
        let changed = value.into_iter().map(|atom| db.plain_keywords(atom)).collect();
        self.feed_all(db.outermost_context(), changed, feeds.take(bounds::SITES + 1).collect())
    }

    fn feed_all(
        &mut self,
        context: ContextId,
        containers: Value,
        feeds: Vec<(StoreEffect, ContextId, ExprId)>,
    ) -> Value {
        if feeds.is_empty() {
            return containers;
        }
        let (mut inserted, mut extended) =
            ((feeds.len() > bounds::SITES).then(|| Value::from(Atom::UNKNOWN)), None::<Value>);
        for (effect, context, source) in feeds.into_iter().take(bounds::SITES) {
            match effect {
                StoreEffect::Insert => inserted.get_or_insert_default().extend(self.value(context, source)),
                StoreEffect::Extend => extended.get_or_insert_default().extend(self.value(context, source)),
                _ => {}
            }
        }
        let each = containers.into_iter().map(|atom| {
            let mut atom = self.db.plain_keywords(atom);
            if self.is_mutable(atom) {
                atom = inserted.as_ref().map_or(atom, |added| self.inserted(atom, added));
                atom = extended.as_ref().map_or(atom, |more| self.extended(context, atom, more));
            }
            atom
        });
        each.collect()
    }

    /// The item at a position of something that is unpacked.
    pub(super) fn item(&mut self, context: ContextId, value: &Value, position: i32) -> Value {
        let mut item = Value::default();
        for atom in value.iter().copied() {
            match self.fixed_item(atom, position) {
                Some(found) => item.extend(found),
                None if matches!(atom, Atom::Tuple(_)) => {}
                None => item.extend(self.elements(context, &atom.into(), Protocol::Iterate)),
            }
        }
        item
    }

    pub(crate) fn fixed_item(&self, tuple: Atom, position: i32) -> Option<Value> {
        let Atom::Tuple(items) = tuple else { return None };
        let mut items = self.db.items(items);
        let index =
            if position < 0 { items.len().checked_sub(position.unsigned_abs() as usize)? } else { position as usize };
        items.nth(index).cloned()
    }

    /// The method that `object[…]` calls. For a class, that is its metaclass's or else its own `__class_getitem__`.
    pub(crate) fn item_method(&mut self, object: Atom, method: Symbol) -> Value {
        let methods = self.overloads(&object.into(), method);
        match object {
            Atom::Class { class, .. }
                if methods.is_empty()
                    && self.db.is_project(self.db.class(class).scope)
                    && self.db.has_source_for(class, symbol!("__class_getitem__")) =>
            {
                self.attribute(&object.into(), symbol!("__class_getitem__"))
            }
            _ => methods,
        }
    }

    pub(super) fn subscript(&mut self, context: ContextId, object: ExprId, index: ExprId) -> Value {
        let (code, mut result) = (self.db.code(self.db.context(context).scope), Value::default());
        for atom in self.value(context, object) {
            let is_type = matches!(atom, Atom::Class { .. } | Atom::Applied(..) | Atom::Type(_) | Atom::Intrinsic(_));
            let method = if is_type && self.starved() {
                Value::default()
            } else {
                self.overloads(&atom.into(), symbol!("__getitem__"))
            };
            if is_type && method.is_empty() {
                let parts = match code.expr(index) {
                    Expr::Display(Collection::Tuple, parts, _) => parts,
                    _ => std::slice::from_ref(&index),
                };
                let arguments: Vec<_> = parts.iter().map(|part| self.value(context, *part)).collect();
                result.add(self.applied(atom, &arguments).unwrap_or(Atom::UNKNOWN));
                continue;
            }
            match (atom, code.expr(index)) {
                (Atom::Opaque { .. }, _) => result.extend(atom.derived()),
                (Atom::Unseen, _) => result.add(atom),
                _ if atom.is_inert() => {}
                (Atom::Tuple(_), Expr::Slice(_)) => result.add(self.extended(context, atom, &Value::default())),
                (_, Expr::Slice(_)) if !self.db.has_source(atom) => result.add(self.db.variable(atom)),
                (Atom::Tuple(_), Expr::Literal(Literal::Int(position))) => {
                    result.extend(self.fixed_item(atom, *position).unwrap_or_default());
                }
                _ if method.is_empty() => result.add(Atom::UNKNOWN),
                _ => {
                    let arguments = Arguments::from_operands([Operand::Written(context, index)]);
                    result.extend(self.call_value(context, &method, &arguments));
                }
            }
        }
        result
    }
}

/// A container that is no more exact than the one that it was made from.
fn inheriting(exact: bool, container: Atom) -> Atom {
    match container {
        Atom::Instance(instance) => Atom::Instance(Instance { exact, ..instance }),
        other => other,
    }
}
