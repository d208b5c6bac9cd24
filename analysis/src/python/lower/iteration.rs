//! What iterating or awaiting a value runs.

use super::{Detail, Lowering, Mode, Pattern, Steps};
use crate::flow::NodeId;
use crate::python::index::*;
use crate::python::values::{Arguments, Atom, Protocol, Target, Value};

impl Lowering<'_> {
    pub(super) fn unpack(&mut self, value: ExprId, count: usize, starred: bool) -> Option<NodeId> {
        let (db, value) = (self.db, self.operands(value));
        let fits = |atom: &Atom| match *atom {
            Atom::Tuple(items) => db.entries(items).len() == count || (starred && db.entries(items).len() + 1 >= count),
            Atom::Instance(it) => db.class(it.class).is_record && self.eval.record_fields(it.class).len() == count,
            _ => false,
        };
        // If the value is opaque, iterating it says so already.
        let may_misfit = !(starred && count == 1) && value.iter().any(|atom| !fits(atom) && !atom.is_opaque());
        let iteration = self.iterate_value(&value, Protocol::Iterate);
        let misfit = if may_misfit { self.may_raise(db.builtins().value_error) } else { None };
        self.sequence(iteration.into_iter().chain(misfit).collect())
    }

    /// All of a comprehension but the evaluation of its first iterable.
    pub(super) fn comprehension(&mut self, comprehension: &Comprehension) -> Option<NodeId> {
        let mut results = Steps::new();
        self.run_all(comprehension.results.iter().copied(), &mut results);
        if matches!(comprehension.collection, Collection::Set | Collection::Dict) {
            let keys = self.value(comprehension.results[0]);
            results.extend(self.hash(&keys));
        }
        let mut inner = self.sequence(results);
        for (index, clause) in comprehension.clauses.iter().enumerate().rev() {
            let mut steps = Steps::new();
            self.run_all(Some(clause.iterable).filter(|_| index > 0), &mut steps);
            self.iterate(clause.iterable, Protocol::of_loop(clause.is_async), clause.site, &mut steps);
            let round = self.perhaps(clause.each.iter().copied()).into_iter().chain(inner).collect();
            let round = self.sequence(round).filter(|_| !self.is_empty(clause.iterable));
            steps.extend(self.branch([round, None]));
            inner = self.sequence(steps);
        }
        inner
    }

    /// Whether an iterable surely has no element, as `*args` has in a call without any.
    pub(super) fn is_empty(&mut self, iterable: ExprId) -> bool {
        !self.proves_warnings
            && matches!(self.value(iterable)[..], [Atom::Tuple(it) | Atom::Keywords(it)] if self.db.entries(it).is_empty())
    }

    /// Iterates or awaits the value of `iterable`, which has been run.
    pub(super) fn iterate(&mut self, iterable: ExprId, protocol: Protocol, site: SiteId, steps: &mut Steps) {
        if !self.is_outline {
            let iterable = self.operands(iterable);
            let iteration = self.iterate_value(&iterable, protocol);
            steps.extend(self.place(iteration.into_iter().collect(), site));
        }
    }

    /// `**mapping` reads the keys, and then each item.
    pub(super) fn spread_mapping(&mut self, mapping: ExprId) -> Option<NodeId> {
        let mappings: Value = self.value(mapping).into_iter().filter(|it| self.db.has_source(*it)).collect();
        let (keys, item) =
            (self.eval.overloads(&mappings, symbol!("keys")), self.eval.overloads(&mappings, symbol!("__getitem__")));
        let listed = self.eval.call_value(self.frame.context, &keys, &Arguments::default());
        let read = (item, Arguments::of([Atom::open(self.db.builtins().str).into()]));
        // A mapping hardly ever lacks a key that it has just listed, so its `KeyError` is incidental.
        let fading = std::mem::replace(&mut self.frame.fading, super::prominence::SET_UP);
        let missing = self.some_of(vec![read.clone()]);
        self.frame.fading = fading;
        let calls = self.some_of(vec![(keys, Arguments::default()), read]);
        let calls = calls
            .map(|calls| self.intercept(calls, Pattern::of([self.db.builtins().key_error], Mode::KnownOnly), None));
        let iteration = self.iterate_value(&listed, Protocol::Iterate);
        self.sequence(calls.into_iter().chain(missing).chain(iteration).collect())
    }

    pub(super) fn iterate_value(&mut self, iterable: &Value, protocol: Protocol) -> Option<NodeId> {
        let arms: Vec<_> =
            iterable.iter().filter(|it| !it.is_inert()).map(|atom| self.iterate_atom(*atom, protocol)).collect();
        self.branch(arms)
    }

    fn iterate_atom(&mut self, atom: Atom, protocol: Protocol) -> Option<NodeId> {
        let start = self.eval.iterator_method(atom, protocol);
        if start.is_empty() {
            return self.advance(atom, protocol, true);
        }
        let mut steps = Steps::from_iter(self.call(&start, &Arguments::default()));
        let iterators = self.eval.call_value(self.frame.context, &start, &Arguments::default());
        let iterators = if self.frame.is_model { iterators } else { iterators.operands() };
        let arms: Vec<_> = iterators.into_iter().map(|iterator| self.advance(iterator, protocol, false)).collect();
        steps.extend(self.branch(arms));
        self.sequence(steps)
    }

    /// Takes elements from an iterator, or from something that has no `__iter__`.
    fn advance(&mut self, iterator: Atom, protocol: Protocol, is_bare: bool) -> Option<NodeId> {
        let (db, builtins) = (self.db, self.db.builtins());
        let run = match iterator {
            Atom::Suspended(context) => {
                let resumed = Some(self.resume(context, Detail::Whole));
                // A generator hands out elements long before its end, which it may never reach.
                if !db.signature(db.context(context).scope).is_generator {
                    return resumed;
                }
                resumed
            }
            Atom::Lazy(context, part) => Some(self.resume(context, Detail::Part(part))),
            Atom::Opaque { .. } => return self.opaque(iterator),
            _ => {
                let class = db.class_of(iterator)?.class;
                let mut next = self.eval.advance_method(iterator, protocol);
                let (mut ends, mut arguments) =
                    (vec![builtins.stop_iteration, builtins.stop_async_iteration], Arguments::default());
                // A subclass of `list` is iterated as a list is, whatever its `__getitem__` does.
                let is_data = db.class(class).is_container;
                if next.is_empty() && is_bare && !is_data && !db.is_modelled(class) {
                    (next, ends) =
                        (self.eval.overloads(&iterator.into(), symbol!("__getitem__")), vec![builtins.index_error]);
                    arguments = Arguments::of([Atom::open(builtins.int).into()]);
                }
                if next.is_empty() {
                    return if is_data || db.is_plain(&iterator.into()) { None } else { self.opaque(iterator) };
                }
                let step = self.call_and_await(&next, &arguments)?;
                Some(self.intercept(step, Pattern::of(ends, Mode::KnownOnly), None))
            }
        };
        self.branch([run, None])
    }

    /// Calls a special method that may be a coroutine function, or return something else to await.
    pub(super) fn call_and_await(&mut self, method: &Value, arguments: &Arguments) -> Option<NodeId> {
        let mut steps = Steps::from_iter(self.call(method, arguments));
        for target in self.eval.targets(method, arguments) {
            let Target::Function { function, arguments, .. } = target else { continue };
            let scope = self.db.context(function).scope;
            let is_async_hook = matches!(&*self.db.scope(scope).name, "__aenter__" | "__aexit__" | "__anext__");
            if self.db.signature(scope).is_async || is_async_hook {
                let awaitable = self.eval.call_value(self.frame.context, &Atom::Function(function).into(), &arguments);
                let awaited = self.iterate_value(&awaitable, Protocol::Await);
                steps.extend(self.branch([awaited, None]));
            }
        }
        self.sequence(steps)
    }
}
