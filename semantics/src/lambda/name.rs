//! Names of variables, constructors and types. Each declaration has its own, however it is spelt.

use std::hash::{Hash, Hasher};
use std::ops::Deref;
use std::rc::Rc;
use std::sync::atomic::{AtomicU64, Ordering};

use jumpscope_analysis::lambda::{ConId, TyConId, VarId};

#[derive(Clone)]
pub(super) struct Name(Rc<Binder>);

pub(super) struct Binder {
    /// A name that is made later has a greater one.
    pub(super) id: u64,
    pub(super) text: Rc<str>,
    /// The prelude's short spelling of a qualified name.
    pub(super) alias: Option<Rc<str>>,
    pub(super) sort: Sort,
    pub(super) author: Author,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Sort {
    Variable(Option<VarId>),
    /// `family` counts the constructors of its datatype, and is `None` for an exception.
    Constructor {
        id: Option<ConId>,
        family: Option<usize>,
        takes_argument: bool,
    },
    Type(Option<TyConId>),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Author {
    Prelude,
    User,
    Rewrite,
}

impl Name {
    pub(super) fn new(text: &str, alias: Option<&str>, sort: Sort, author: Author) -> Name {
        static NEXT: AtomicU64 = AtomicU64::new(0);
        let id = NEXT.fetch_add(1, Ordering::Relaxed);
        Name(Rc::new(Binder { id, text: text.into(), alias: alias.map(Rc::from), sort, author }))
    }

    /// A new variable, spelt like `hint` where that captures nothing.
    pub(super) fn fresh(hint: &str) -> Name {
        Name::new(hint, None, Sort::Variable(None), Author::Rewrite)
    }
}

impl Binder {
    pub(super) fn short(&self) -> &Rc<str> {
        self.alias.as_ref().unwrap_or(&self.text)
    }

    pub(super) fn constructor(&self) -> Option<ConId> {
        if let Sort::Constructor { id, .. } = self.sort { id } else { None }
    }

    pub(super) fn is(&self, constructor: ConId) -> bool {
        self.constructor() == Some(constructor)
    }

    pub(super) fn is_exception(&self) -> bool {
        matches!(self.sort, Sort::Constructor { family: None, .. })
    }

    pub(super) fn takes_argument(&self) -> bool {
        matches!(self.sort, Sort::Constructor { takes_argument: true, .. })
    }
}

impl Deref for Name {
    type Target = Binder;

    fn deref(&self) -> &Binder {
        &self.0
    }
}

impl PartialEq for Name {
    fn eq(&self, other: &Name) -> bool {
        self.id == other.id
    }
}

impl Eq for Name {}

impl Hash for Name {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        self.id.hash(hasher);
    }
}
