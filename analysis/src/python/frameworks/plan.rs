//! An entry point as the stages that an exception passes on its way out, whatever the framework.

use super::rules::Rule;
use crate::audit::EntryKind;
use crate::flow::{BodyId, Place, ScopeId};
use crate::python::index::SiteId;
use crate::python::values::{ClassId, Value};

pub(super) struct Entry {
    pub(super) kind: EntryKind,
    pub(super) framework: &'static str,
    /// Its function; its class, if a library defines the method; or its `if __name__ == "__main__"`.
    pub(super) home: Place,
    /// The name of the method that it inherits from a library.
    pub(super) inherited: Option<String>,
    pub(super) methods: Vec<String>,
    pub(super) name: String,
    /// Each innermost first. A script that runs any of several commands has one for each.
    pub(super) tracks: Vec<Vec<Stage>>,
}

#[derive(Clone, PartialEq)]
pub(super) enum Stage {
    /// More code runs: a view, a hook, a dependency. It is the function at `scope`, or one that calls it.
    Run { body: BodyId, scope: ScopeId },
    /// One statement of a module runs.
    Statement(Place),
    /// The stages so far run at some calls or `yield`s of a function, under its `try` and `with` statements.
    /// With `is_late`, the response has been sent when the function goes on, so no handler takes what it raises then.
    Around { body: BodyId, scope: ScopeId, sites: Vec<SiteId>, is_late: bool },
    /// The first of these that takes an exception handles it. What a handler raises goes to the next stage.
    Catch(Vec<Catcher>),
    /// What is still on its way becomes a 500 here, so no later stage sees it.
    Respond,
}

#[derive(Clone, PartialEq)]
pub(super) enum Catcher {
    /// The handler for the nearest ancestor of the exception's class.
    Table(Vec<(ClassId, Handler)>),
    /// A function that is shown every exception, and passes on it by returning `None`.
    Asked(Handler),
    /// The framework's own handler.
    Rule(ClassId, &'static Rule),
}

#[derive(Clone, PartialEq)]
pub(super) struct Handler {
    pub(super) scope: ScopeId,
    pub(super) callee: Value,
    /// Those before the exception.
    pub(super) arguments: Vec<Value>,
    /// The index of the parameter that gets the exception.
    pub(super) parameter: u32,
}

impl Entry {
    pub(super) fn new(
        kind: EntryKind,
        framework: &'static str,
        scope: ScopeId,
        name: String,
        track: Vec<Stage>,
    ) -> Entry {
        let home = Place { scope, mark: 0 };
        Entry { kind, framework, home, inherited: None, methods: Vec::new(), name, tracks: vec![track] }
    }

    pub(super) fn route(
        framework: &'static str,
        scope: ScopeId,
        methods: Vec<String>,
        path: &str,
        track: Vec<Stage>,
    ) -> Entry {
        let path = if path.starts_with('/') { path.to_owned() } else { format!("/{path}") };
        let methods = methods.iter().map(|it| it.to_uppercase()).collect();
        Entry { methods, ..Entry::new(EntryKind::Route, framework, scope, path, track) }
    }
}
