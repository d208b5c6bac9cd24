//! What iterating, awaiting or entering a value gives.

use super::query::Query;
use super::{Arguments, Atom, ContextId, Eval, Value};
use crate::python::index::{Expr, Symbol};

/// Which methods drive an object. It may have those of several, and a model need not tell them apart.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Protocol {
    Iterate,
    AsyncIterate,
    Await,
}

impl Protocol {
    pub(crate) fn of_loop(is_async: bool) -> Protocol {
        if is_async { Protocol::AsyncIterate } else { Protocol::Iterate }
    }
}

const ITER: Symbol = Symbol::of("__iter__");
const AITER: Symbol = Symbol::of("__aiter__");
const AWAIT: Symbol = Symbol::of("__await__");

impl Eval<'_> {
    /// The method that makes an iterator of `atom`, if iterating it runs code of its class.
    pub(crate) fn iterator_method(&mut self, atom: Atom, protocol: Protocol) -> Value {
        self.first_method(
            atom,
            match protocol {
                Protocol::Iterate => &[ITER, AITER, AWAIT],
                Protocol::AsyncIterate => &[AITER, ITER],
                Protocol::Await => &[AWAIT, ITER],
            },
        )
    }

    pub(crate) fn advance_method(&mut self, iterator: Atom, protocol: Protocol) -> Value {
        let mut names = [symbol!("__next__"), symbol!("__anext__")];
        names.rotate_left(usize::from(protocol == Protocol::AsyncIterate));
        self.first_method(iterator, &names)
    }

    /// A manager's methods for entering and for leaving.
    pub(crate) fn manager_methods(&mut self, manager: Atom, is_async: bool) -> [Value; 2] {
        [[symbol!("__enter__"), symbol!("__aenter__")], [symbol!("__exit__"), symbol!("__aexit__")]].map(|mut names| {
            names.rotate_left(usize::from(is_async));
            self.first_method(manager, &names)
        })
    }

    /// The generator that stands for a manager: that of a `@contextmanager`, or a model's `__with__`.
    pub(crate) fn manager_generator(&mut self, context: ContextId, manager: Atom) -> Option<ContextId> {
        if let Atom::Manager(generator) = manager {
            return Some(generator);
        }
        let (db, class) = (self.db, self.db.class_of(manager)?.class);
        let (owner, _) = db.owner(class, symbol!("__with__"))?;
        let is_overridden =
            |name| db.owner(class, name).is_some_and(|(it, _)| it != owner && db.is_subclass(it, owner));
        let method = self.overloads(&manager.into(), symbol!("__with__"));
        match self.call_value(context, &method, &Arguments::default())[..] {
            [Atom::Suspended(it)] if ![symbol!("__exit__"), symbol!("__aexit__")].into_iter().any(is_overridden) => {
                Some(it)
            }
            _ => None,
        }
    }

    /// What iterating gives.
    pub(crate) fn elements(&mut self, context: ContextId, iterable: &Value, protocol: Protocol) -> Value {
        if self.starved() {
            return Atom::UNKNOWN.into();
        }
        let mut elements = Value::default();
        for atom in iterable.iter().copied() {
            let method = self.iterator_method(atom, protocol);
            let iterators =
                if method.is_empty() { atom.into() } else { self.call_value(context, &method, &Arguments::default()) };
            for iterator in iterators {
                elements.extend(self.next_elements(context, iterator, protocol));
            }
        }
        elements
    }

    fn next_elements(&mut self, context: ContextId, iterator: Atom, protocol: Protocol) -> Value {
        match iterator {
            Atom::Suspended(generator) => self.ask(Query::Yields(generator)),
            Atom::Lazy(owner, id) => match self.db.code(self.db.context(owner).scope).expr(id) {
                Expr::Comprehension(it) => self.union(owner, it.results.iter().copied()),
                _ => Value::default(),
            },
            _ => {
                let advance = self.advance_method(iterator, protocol);
                if advance.is_empty() {
                    return self.held(&iterator.into(), 0);
                }
                let results = self.call_value(context, &advance, &Arguments::default());
                self.after_coroutines(results)
            }
        }
    }

    pub(super) fn compute_yields(&mut self, generator: ContextId) -> Value {
        let infer = |this: &mut Self| this.results(generator, true);
        let Some(declared) = self.declared_result(self.db.context(generator).scope) else { return infer(self) };
        let declared = self.contents(&declared, 0).or_unknown();
        self.refined(&declared, infer)
    }

    pub(crate) fn awaited(&mut self, context: ContextId, awaitable: &Value) -> Value {
        let mut result = Value::default();
        for atom in awaitable.iter().copied() {
            let method = self.overloads(&atom.into(), AWAIT);
            let runners =
                if method.is_empty() { atom.into() } else { self.call_value(context, &method, &Arguments::default()) };
            for runner in runners {
                result.extend(match runner {
                    Atom::Suspended(coroutine) => self.ask(Query::Returns(coroutine)),
                    _ => self.held(&runner.into(), 0),
                });
            }
        }
        result
    }

    /// `value`, with each coroutine replaced by its result.
    fn after_coroutines(&mut self, value: Value) -> Value {
        let mut result = Value::default();
        for atom in value {
            match atom {
                Atom::Suspended(it) if !self.db.signature(self.db.context(it).scope).is_generator => {
                    result.extend(self.ask(Query::Returns(it)));
                }
                _ => result.add(atom),
            }
        }
        result
    }

    pub(super) fn entered(&mut self, context: ContextId, manager: &Value, is_async: bool) -> Value {
        let mut result = Value::default();
        for atom in manager.iter().copied().filter(|atom| *atom != Atom::NONE) {
            match self.manager_generator(context, atom) {
                Some(generator) => result.extend(self.ask(Query::Yields(generator))),
                None if atom.is_opaque() || atom.is_inert() => result.add(atom),
                None => {
                    let [enter, _] = self.manager_methods(atom, is_async);
                    let entered = self.call_value(context, &enter.or_unknown(), &Arguments::default());
                    result.extend(self.after_coroutines(entered));
                }
            }
        }
        result
    }
}
