//! Which escapes are shown, and which are incidental. An escape starts at a level, and each call may lower it:
//!
//! ```python
//! def parse(text): return int(text)      # a library: ValueError is `BUILT_IN` in `int`, and 2 here
//! def load(text): return parse(text)     # 1, so a caller in the project is still shown it
//! def start(text): return load(text)     # 0: too far inside to be what `start` offers
//! ```

use crate::flow::{Fading, Prominence, ScopeId};
use crate::python::index::{BodyShape, Guard};
use crate::python::modules::Side;
use crate::python::values::{ClassId, Values};

/// Levels 1 to 3 are shown for that many calls.
pub(super) const fn near(calls: u8) -> Prominence {
    Prominence(calls)
}
/// A built-in class that a model raises for bad data or a failure of the outside world.
const BUILT_IN: Prominence = Prominence(4);
/// A class that a library offers its callers. It is shown throughout that library.
const OFFERED: Prominence = Prominence(5);

const WITHIN_PROJECT: Fading = Fading([0, 0, 1, 2, 7, 7, 7, 7]);
/// A proxy or a lazy object runs it at every use, and it fails at hardly any.
const TO_ATTRIBUTE_HOOK: Fading = Fading([0, 0, 1, 2, 2, 2, 2, 2]);
/// Settings that are loaded once fail when the program starts, if at all.
const TO_FIRST_CALL: Fading = Fading([0, 0, 1, 1, 1, 1, 1, 1]);
const PROJECT_TO_STANDARD_MODEL: Fading = Fading([0, 1, 1, 3, 7, 7, 7, 7]);
const PROJECT_TO_LIBRARY: Fading = Fading([0, 3, 7, 7, 7, 7, 7, 7]);
const WITHIN_LIBRARY: Fading = Fading([0, 0, 1, 2, 3, 5, 6, 7]);
const ACROSS_LIBRARIES: Fading = Fading([0, 0, 0, 1, 2, 3, 6, 7]);
const LIBRARY_TO_STANDARD_MODEL: Fading = Fading([0, 0, 0, 0, 2, 3, 6, 7]);
/// From a library's `__getitem__` or `__next__`, which offers what the container beneath it raises.
const WRAPPER_TO_STANDARD_MODEL: Fading = Fading([0, 0, 2, 2, 2, 3, 6, 7]);
/// What only the first use of something can raise, while it is being set up; also the making of an exception.
pub(super) const SET_UP: Fading = Fading([0; 8]);

/// What only a lookup can raise that finds nothing in its cache.
pub(super) const CACHE_MISS: Fading = Fading([0, 1, 2, 2, 2, 2, 2, 2]);

/// `first`, and then `second`.
pub(super) fn compose(first: Fading, second: Fading) -> Fading {
    Fading(first.0.map(|level| second.0[usize::from(level)]))
}

pub(super) fn of_call(db: &Values, caller: ScopeId, callee: ScopeId) -> Fading {
    let (from, to) = (db.file(caller.file), db.file(callee.file));
    let is_standard_model = to.side == Side::Model && to.is_standard;
    match (from.side, to.side) {
        // A model states what it offers of its source, or of another library, by raising it.
        (Side::Model, Side::Library) if !from.is_standard => WITHIN_LIBRARY,
        (Side::Model, _) => Fading::NONE,
        (_, Side::Project) if *db.scope(callee).name == *"__getattr__" => TO_ATTRIBUTE_HOOK,
        (_, Side::Project) if db.signature(callee).runs_once => TO_FIRST_CALL,
        (_, Side::Project) => WITHIN_PROJECT,
        (Side::Project, _) if is_standard_model => PROJECT_TO_STANDARD_MODEL,
        (Side::Project, _) => PROJECT_TO_LIBRARY,
        _ if is_standard_model
            && matches!(&*db.scope(caller).name, "__getitem__" | "__delitem__" | "__next__" | "pop") =>
        {
            WRAPPER_TO_STANDARD_MODEL
        }
        _ if is_standard_model => LIBRARY_TO_STANDARD_MODEL,
        _ if from.package == to.package => WITHIN_LIBRARY,
        _ => ACROSS_LIBRARIES,
    }
}

/// Of an operation that the language itself can fail, such as a division.
pub(super) fn of_operation(db: &Values, scope: ScopeId) -> Prominence {
    if db.is_project(scope) { near(2) } else { Prominence::INCIDENTAL }
}

pub(super) fn of_unknown(db: &Values, scope: ScopeId) -> Prominence {
    match db.side(scope) {
        Side::Project => Prominence::FULL,
        Side::Model => near(3),
        Side::Library | Side::Stub => Prominence::INCIDENTAL,
    }
}

pub(super) fn of_raise(db: &Values, scope: ScopeId, class: ClassId, guard: Guard) -> Prominence {
    let (file, described) = (db.file(scope.file), db.class(class));
    let is_built_in = described.scope.file == db.builtins_scope().file;
    let is = |names: &[&str]| is_built_in && names.contains(&&*described.name);
    if guard == Guard::Rare
        || is(&["AssertionError"])
        || db.signature(scope).body == BodyShape::Abstract && file.side != Side::Model
    {
        return Prominence::INCIDENTAL;
    }
    let is_private = described.name.rsplit('.').next().is_some_and(|name| name.starts_with('_'));
    match file.side {
        Side::Project if is_built_in && guard == Guard::Platform => near(1),
        Side::Project if is_built_in && guard >= Guard::Type => near(3),
        Side::Project => Prominence::FULL,
        // An index is nearly always in range by a test or an invariant, so only its own function shows this.
        Side::Model if file.is_standard && is(&["IndexError"]) => near(2),
        // Nearly every subscript and `next` could raise these, and hardly any does.
        Side::Model if file.is_standard && is(LOOKUP_FAILURES) => near(3),
        Side::Model if file.is_standard && is_built_in => BUILT_IN,
        Side::Model => OFFERED,
        _ if is(&["SystemExit"]) => OFFERED,
        _ if is_documented(db, scope, &described.name) => {
            if is_built_in {
                near(3)
            } else {
                OFFERED
            }
        }
        _ if is_private || guard >= Guard::Type || is(MISUSE) => Prominence::INCIDENTAL,
        _ if is_built_in => match guard {
            Guard::Handler => near(3),
            Guard::Value => near(2),
            _ => Prominence::INCIDENTAL,
        },
        _ if guard == Guard::State => near(2),
        _ if db.file(described.scope.file).package != file.package => near(3),
        _ => OFFERED,
    }
}

const LOOKUP_FAILURES: &[&str] = &[
    "KeyError",
    "StopIteration",
    "StopAsyncIteration",
    "AttributeError",
    "ZeroDivisionError",
    "UnicodeEncodeError",
    "RuntimeError",
];

/// What a library raises when it is used or installed wrongly.
const MISUSE: &[&str] = &[
    "TypeError",
    "NotImplementedError",
    "AttributeError",
    "ImportError",
    "ModuleNotFoundError",
    "RuntimeError",
    "NameError",
];

/// Whether the function's docstring names the class.
fn is_documented(db: &Values, scope: ScopeId, class: &str) -> bool {
    let name = class.rsplit('.').next().unwrap_or(class);
    db.scope(scope).docstring.is_some_and(|range| db.module(scope.file).text[range].contains(name))
}

/// What the settings `shown` and `incidental` say of a class. The longest name that fits counts.
pub(super) fn forced(db: &Values, class: ClassId) -> Option<Prominence> {
    let name = &db.class(class).name;
    let fits = |given: &&String| {
        name.strip_prefix(given.as_str()).is_some_and(|rest| rest.is_empty() || rest.starts_with('.'))
    };
    let longest = |names: &[String]| names.iter().filter(fits).map(String::len).max();
    match (longest(&db.environment.shown), longest(&db.environment.incidental)) {
        (None, None) => None,
        (shown, incidental) => Some(if shown > incidental { Prominence::FULL } else { Prominence::INCIDENTAL }),
    }
}
