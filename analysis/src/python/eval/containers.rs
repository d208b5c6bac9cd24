//! What containers hold, and what iterating, subscripting, awaiting or entering a value gives.

use super::{Arguments, Eval, Operand, Query};
use crate::python::classes::ClassId;
use crate::python::context::ContextId;
use crate::python::ir::*;
use crate::python::symbol::Symbol;
use crate::python::value::{Atom, Instance, State, Value};
use crate::source::FileId;

/// A longer tuple is followed as a whole, not by position.
const LONGEST_TUPLE: usize = 8;
/// A container that more places than this add to holds something unknown.
const MOST_FEEDS: usize = 48;

impl Eval<'_> {
    pub(super) fn is_container(&self, atom: Atom) -> bool {
        matches!(atom, Atom::Instance(it) if self.project.owner_in_model(it.class, symbol!("__holds__")))
    }

    pub(super) fn is_mutable(&self, atom: Atom) -> bool {
        self.is_container(atom) && !matches!(atom, Atom::Instance(it) if it.class == self.project.builtins().tuple)
    }

    pub(super) fn is_mapping(&self, class: ClassId) -> bool {
        self.project.owner_in_model(class, symbol!("keys"))
    }

    pub(super) fn display(
        &mut self,
        context: ContextId,
        code: &Code,
        collection: Collection,
        parts: &[ExprId],
    ) -> Value {
        let is_fixed =
            parts.len() <= LONGEST_TUPLE && !parts.iter().any(|it| matches!(code.expr(*it), Expr::Starred(..)));
        if collection == Collection::Tuple && is_fixed {
            let items: Vec<_> = parts.iter().map(|part| self.value(context, *part)).collect();
            return Atom::Tuple(self.project.list(items)).into();
        }
        self.collection(context, collection, parts)
    }

    pub(super) fn collection(&mut self, context: ContextId, collection: Collection, parts: &[ExprId]) -> Value {
        let (project, builtins) = (self.project, self.project.builtins());
        let class = match collection {
            Collection::Dict => {
                let mut side = |first| self.union(context, parts.iter().copied().skip(first).step_by(2));
                return project.container(builtins.dict, [side(0), side(1)]).into();
            }
            Collection::Tuple => builtins.tuple,
            Collection::Set => builtins.set,
            Collection::List | Collection::Generator => builtins.list,
        };
        project.container(class, [self.union(context, parts.iter().copied())]).into()
    }

    /// The elements or keys (position 0), or the values (position 1), without running any code.
    pub(in crate::python) fn held(&mut self, containers: &Value, position: usize) -> Value {
        let project = self.project;
        let mut held = Value::default();
        for atom in containers.iter().copied() {
            match atom {
                Atom::Tuple(items) => held.extend(project.items(items).cloned().flatten()),
                Atom::Instance(Instance { state: State::Holds(items), .. }) if !project.has_source(atom) => {
                    held.extend(project.items(items).nth(position).cloned().unwrap_or(Atom::GIVEN.into()));
                }
                Atom::Instance(Instance { state: State::Parameter(slot), .. }) => {
                    held.extend(project.rooted(&Atom::GIVEN.into(), crate::python::value::Source::Parameter(slot)));
                }
                Atom::Opaque { .. } => held.extend(atom.derived()),
                Atom::Inert => {}
                _ => held.add(Atom::UNKNOWN),
            }
        }
        held
    }

    /// `container` after what `more` holds has been added to it.
    pub(super) fn extended(&mut self, context: ContextId, container: Atom, more: &Value) -> Atom {
        let Some(Instance { class, .. }) = self.project.class_of(container) else { return container };
        if !self.is_container(container) && !matches!(container, Atom::Tuple(_)) {
            return container;
        }
        let elements = self.held(&container.into(), 0).with(self.elements(context, more));
        let values = self.is_mapping(class).then(|| self.held(&container.into(), 1).with(self.held(more, 1)));
        self.project.container(class, [elements].into_iter().chain(values))
    }

    fn feed(&mut self, context: ContextId, containers: Value, effect: StoreEffect, added: Value) -> Value {
        let each = containers.into_iter().map(|atom| match (atom, effect) {
            _ if !self.is_mutable(atom) => atom,
            (Atom::Instance(it), StoreEffect::Insert) if self.is_mapping(it.class) => {
                // Keys are not followed.
                let keys = self.held(&atom.into(), 0).with([Atom::GIVEN]);
                self.project.container(it.class, [keys, self.held(&atom.into(), 1).with(added.clone())])
            }
            (Atom::Instance(it), StoreEffect::Insert) => {
                self.project.container(it.class, [self.held(&atom.into(), 0).with(added.clone())])
            }
            _ => self.extended(context, atom, &added),
        });
        each.collect()
    }

    /// A local variable's containers, with all that its scope adds to them anywhere.
    pub(super) fn fed_locally(&mut self, context: ContextId, name: Symbol, value: Value) -> Value {
        let code = self.code(self.project.context(context).scope);
        let Some(feeds) = code.feeds.get(&name).filter(|_| value.iter().any(|it| self.is_mutable(*it))) else {
            return value;
        };
        self.feed_all(context, value, feeds.iter().copied(), |this, added| this.value(context, added))
    }

    /// `value`'s containers, with what those of `stores` that add to a container add.
    pub(super) fn fed(&mut self, value: Value, stores: &[(FileId, Store)]) -> Value {
        let context =
            self.project.uniform_context(self.project.builtins().scope, crate::python::context::Others::Declared);
        let feeds =
            stores.iter().filter(|(_, store)| matches!(store.effect, StoreEffect::Insert | StoreEffect::Extend));
        let feeds = feeds.map(|(file, store)| (store.effect, (*file, *store)));
        self.feed_all(context, value, feeds, |this, (file, store)| this.stored_value(file, store))
    }

    fn feed_all<T>(
        &mut self,
        context: ContextId,
        mut containers: Value,
        mut feeds: impl Iterator<Item = (StoreEffect, T)>,
        added: impl Fn(&mut Self, T) -> Value,
    ) -> Value {
        let mut sums = [(StoreEffect::Insert, None), (StoreEffect::Extend, None::<Value>)];
        for (effect, source) in feeds.by_ref().take(MOST_FEEDS) {
            sums[usize::from(effect != StoreEffect::Insert)].1.get_or_insert_default().extend(added(self, source));
        }
        if feeds.next().is_some() {
            sums[0].1.get_or_insert_default().add(Atom::UNKNOWN);
        }
        for (effect, sum) in sums.into_iter().filter_map(|(effect, sum)| Some((effect, sum?))) {
            containers = self.feed(context, containers, effect, sum);
        }
        containers
    }

    /// The method that makes an iterator of `atom`, if iterating it runs code of its class.
    pub(in crate::python) fn iterator_method(&mut self, atom: Atom) -> Value {
        self.first_method(atom, [symbol!("__iter__"), symbol!("__aiter__"), symbol!("__await__")])
    }

    pub(in crate::python) fn advance_method(&mut self, iterator: Atom) -> Value {
        self.first_method(iterator, [symbol!("__next__"), symbol!("__anext__")])
    }

    pub(in crate::python) fn first_method<const N: usize>(&mut self, atom: Atom, names: [Symbol; N]) -> Value {
        names.into_iter().map(|name| self.overloads(&atom.into(), name)).find(|it| !it.is_empty()).unwrap_or_default()
    }

    /// What iterating gives.
    pub(super) fn elements(&mut self, context: ContextId, iterable: &Value) -> Value {
        if self.starved() {
            return Atom::UNKNOWN.into();
        }
        let mut elements = Value::default();
        for atom in iterable.iter().copied() {
            let method = self.iterator_method(atom);
            let iterators = match method.is_empty() {
                true => atom.into(),
                false => self.call_value(context, &method, &Arguments::default()),
            };
            for iterator in iterators {
                elements.extend(self.next_elements(context, iterator));
            }
        }
        elements
    }

    fn next_elements(&mut self, context: ContextId, iterator: Atom) -> Value {
        match iterator {
            Atom::Suspended(generator) => self.yielded(generator),
            Atom::Lazy(owner, id) => match self.code(self.project.context(owner).scope).expr(id) {
                Expr::Comprehension(it) => self.union(owner, it.results.iter().copied()),
                _ => Value::default(),
            },
            _ => {
                let advance = self.first_method(iterator, [symbol!("__next__"), symbol!("__anext__")]);
                if advance.is_empty() {
                    // A container that seems to stay empty may be filled under another name.
                    let held = self.held(&iterator.into(), 0);
                    return if self.is_mutable(iterator) { held.or_unknown() } else { held };
                }
                let results = self.call_value(context, &advance, &Arguments::default());
                self.after_coroutines(results)
            }
        }
    }

    pub(super) fn yielded(&mut self, generator: ContextId) -> Value {
        match self.project.is_model(self.project.context(generator).scope) {
            true => self.compute_yields(generator),
            false => self.ask(Query::Yields(generator)),
        }
    }

    pub(super) fn compute_yields(&mut self, generator: ContextId) -> Value {
        let scope = self.project.context(generator).scope;

        let infer = |this: &mut Self| this.results(generator, true);
        let Some(declared) = self.declared_result(scope) else { return infer(self) };
        let declared = self.held(&declared, 0).or_unknown();
        self.refined(&declared, infer)
    }

    /// The item at a position of something that is unpacked.
    pub(super) fn item(&mut self, context: ContextId, value: &Value, position: i32) -> Value {
        let mut item = Value::default();
        for atom in value.iter().copied() {
            match self.fixed_item(atom, position) {
                Some(found) => item.extend(found),
                None if matches!(atom, Atom::Tuple(_)) => {}
                None => item.extend(self.elements(context, &atom.into())),
            }
        }
        item
    }

    pub(in crate::python) fn fixed_item(&self, tuple: Atom, position: i32) -> Option<Value> {
        let Atom::Tuple(items) = tuple else { return None };
        let mut items = self.project.items(items);
        let index =
            if position < 0 { items.len().checked_sub(position.unsigned_abs() as usize)? } else { position as usize };
        items.nth(index).cloned()
    }

    pub(super) fn subscript(&mut self, context: ContextId, object: ExprId, index: ExprId) -> Value {
        let code = self.code(self.project.context(context).scope);
        let mut result = Value::default();
        for atom in self.value(context, object) {
            let is_type = matches!(atom, Atom::Class { .. } | Atom::Applied(..) | Atom::Type(_) | Atom::Intrinsic(_));
            let method = if is_type && self.starved() {
                Value::default()
            } else {
                self.overloads(&atom.into(), symbol!("__getitem__"))
            };
            if is_type && method.is_empty() {
                let parts = match code.expr(index) {
                    Expr::Display(Collection::Tuple, parts) => parts,
                    _ => std::slice::from_ref(&index),
                };
                let arguments: Vec<_> = parts.iter().map(|part| self.value(context, *part)).collect();
                result.add(self.applied(atom, &arguments).unwrap_or(Atom::UNKNOWN));
                continue;
            }
            match (atom, code.expr(index)) {
                (Atom::Opaque { .. }, _) => result.extend(atom.derived()),
                (Atom::Inert, _) => {}
                (Atom::Tuple(_), Expr::Slice(_)) => result.add(self.extended(context, atom, &Value::default())),
                (Atom::Instance(_), Expr::Slice(_)) if !self.project.has_source(atom) => result.add(atom.variable()),
                (Atom::Tuple(_), Expr::Literal(Literal::Int(position))) => {
                    result.extend(self.fixed_item(atom, *position).unwrap_or_default());
                }
                _ if method.is_empty() => result.add(Atom::UNKNOWN),
                _ => result.extend(self.call_value(
                    context,
                    &method,
                    &Arguments::from_operands([Operand::Written(context, index)]),
                )),
            }
        }
        result
    }

    pub(super) fn awaited(&mut self, awaitable: &Value) -> Value {
        let mut result = Value::default();
        for atom in awaitable.iter().copied() {
            match atom {
                Atom::Suspended(coroutine) => result.extend(self.returned(coroutine)),
                _ => result.extend(self.held(&atom.into(), 0)),
            }
        }
        result
    }

    /// `value`, with each coroutine replaced by its result.
    fn after_coroutines(&mut self, value: Value) -> Value {
        let mut result = Value::default();
        for atom in value {
            match atom {
                Atom::Suspended(it) if !self.signature(self.project.context(it).scope).is_generator => {
                    result.extend(self.returned(it));
                }
                _ => result.add(atom),
            }
        }
        result
    }

    pub(super) fn entered(&mut self, context: ContextId, manager: &Value) -> Value {
        let mut result = Value::default();
        for atom in manager.iter().copied() {
            match atom {
                Atom::Manager(generator) => result.extend(self.yielded(generator)),
                Atom::Opaque { .. } | Atom::Inert => result.add(atom),
                _ => {
                    let enter = self.first_method(atom, [symbol!("__enter__"), symbol!("__aenter__")]).or_unknown();
                    let entered = self.call_value(context, &enter, &Arguments::default());
                    result.extend(self.after_coroutines(entered));
                }
            }
        }
        result
    }
}
