//! Which escapes are shown, and which are incidental. An escape starts at a level, and each call may lower it:
//!
//! ```python
//! def parse(text): return int(text)      # a library: ValueError is `BUILT_IN` in `int`, and 2 here
//! def load(text): return parse(text)     # 1, so a caller in the project is still shown it
//! def start(text): return load(text)     # 0: too far inside to be what `start` offers
//! ```

use crate::flow::{Fading, Prominence, ScopeId};
use crate::python::index::{BodyShape, Guard, ParameterKind, Rarity, Receiver};
use crate::python::modules::Side;
use crate::python::values::{ClassId, Values};

/// Levels 1 to 4 are shown in that many functions of a chain of calls.
pub(super) const fn near(calls: u8) -> Prominence {
    Prominence(calls)
}
/// A built-in class that a standard model raises for bad data.
const BUILT_IN: Prominence = Prominence(4);
/// A class for bad data that a library offers its callers. It is shown throughout that library. In the project it
/// fades, since few callers further up have a say in the data.
const BAD_DATA: Prominence = Prominence(5);
/// Any other class that a library offers, or a failure of the outside world. It does not fade in the project either.
const OFFERED: Prominence = Prominence::OFFERED;

const WITHIN_PROJECT: Fading = Fading([0, 0, 1, 2, 3, 3, 6, 7]);
/// A proxy or a lazy object runs it at every use, and it fails at hardly any.
const TO_ATTRIBUTE_HOOK: Fading = Fading([0, 0, 0, 1, 1, 1, 1, 2]);
/// Settings that are loaded once fail when the program starts, if at all.
const TO_FIRST_CALL: Fading = Fading([0, 0, 1, 1, 1, 1, 1, 1]);
/// A library's comparisons, descriptors and cached loaders are no way by which it offers anything.
const TO_PLUMBING: Fading = Fading([0, 0, 0, 1, 1, 1, 1, 7]);
const PROJECT_TO_STANDARD_MODEL: Fading = Fading([0, 1, 2, 3, 3, 4, 6, 7]);
const PROJECT_TO_MODEL: Fading = Fading([0, 1, 2, 3, 4, 4, 6, 7]);
const PROJECT_TO_LIBRARY: Fading = Fading([0, 2, 3, 4, 4, 4, 6, 7]);
const WITHIN_LIBRARY: Fading = Fading([0, 0, 1, 2, 3, 5, 6, 7]);
/// A large package is many libraries. What one of them offers is gone a few calls after the second such border.
const ACROSS_FOLDERS: Fading = Fading([0, 0, 1, 2, 3, 4, 5, 7]);
const ACROSS_LIBRARIES: Fading = Fading([0, 0, 0, 1, 2, 3, 3, 7]);
const LIBRARY_TO_STANDARD_MODEL: Fading = Fading([0, 0, 0, 0, 2, 3, 3, 7]);
/// From a library's `__getitem__` or `__next__`, which offers what the container beneath it raises.
const WRAPPER_TO_STANDARD_MODEL: Fading = Fading([0, 2, 2, 2, 2, 3, 3, 7]);
/// What only the first use of something can raise, while it is being set up; also the making of an exception.
pub(super) const SET_UP: Fading = Fading([0; 8]);

/// What only a lookup can raise that finds nothing in its cache.
pub(super) const CACHE_MISS: Fading = Fading([0, 1, 2, 2, 2, 2, 2, 2]);

pub(super) fn of_rarity(rarity: Rarity) -> Fading {
    Fading(match rarity {
        Rarity::Usual => return Fading::NONE,
        Rarity::Cached => [0, 1, 2, 2, 2, 2, 3, 7],
        Rarity::Nearby => [0, 1, 2, 2, 2, 2, 2, 7],
        Rarity::Local => [0, 1, 1, 1, 1, 1, 1, 7],
        Rarity::Once => [0, 1, 1, 1, 1, 1, 1, 1],
    })
}

/// `first`, and then `second`.
pub(super) fn compose(first: Fading, second: Fading) -> Fading {
    Fading(first.0.map(|level| second.0[usize::from(level)]))
}

pub(super) fn of_call(db: &Values, caller: ScopeId, callee: ScopeId) -> Fading {
    let (from, to) = (db.file(caller.file), db.file(callee.file));
    let is_standard_model = to.side == Side::Model && to.is_standard;
    let name = &*db.scope(callee).name;
    match (from.side, to.side) {
        // A model states what it offers of its source, or of another library, by raising it.
        (Side::Model, Side::Library) if !from.is_standard => WITHIN_LIBRARY,
        (Side::Model, _) if from.is_standard || to.side != Side::Project => Fading::NONE,
        (_, Side::Project) if name == "__getattr__" => TO_ATTRIBUTE_HOOK,
        (_, Side::Project) if db.signature(callee).runs_once => TO_FIRST_CALL,
        (_, Side::Project) if is_wrapping(db, caller, callee) => Fading::NONE,
        (_, Side::Project) => WITHIN_PROJECT,
        (Side::Project, _) if is_standard_model => PROJECT_TO_STANDARD_MODEL,
        // An override that calls `super()` is that method to its callers.
        (Side::Project, Side::Model) if is_override(db, caller, name) => PROJECT_TO_LIBRARY,
        (Side::Project, Side::Model) => PROJECT_TO_MODEL,
        (Side::Project, _) => PROJECT_TO_LIBRARY,
        _ if is_standard_model
            && matches!(&*db.scope(caller).name, "__getitem__" | "__delitem__" | "__next__" | "pop") =>
        {
            WRAPPER_TO_STANDARD_MODEL
        }
        _ if is_standard_model => LIBRARY_TO_STANDARD_MODEL,
        _ if PLUMBING.contains(&name) || db.signature(callee).runs_once => TO_PLUMBING,
        _ if from.package != to.package => ACROSS_LIBRARIES,
        _ if caller.file != callee.file && to.side == Side::Library && are_apart(db, caller, callee) => ACROSS_FOLDERS,
        _ => WITHIN_LIBRARY,
    }
}

const PLUMBING: &[&str] =
    &["__eq__", "__ne__", "__hash__", "__bool__", "__len__", "__repr__", "__get__", "__setattr__"];

/// A decorator's `def wrapper(*args, **kwargs)` takes nothing further from the reader.
fn is_wrapping(db: &Values, caller: ScopeId, callee: ScopeId) -> bool {
    let is_wrapper = |scope: ScopeId| {
        db.signature(scope).parameters.last().is_some_and(|it| it.kind == ParameterKind::Keywords)
            && db.parent(scope).is_some_and(|it| db.scope(it).is_function())
    };
    is_wrapper(caller) && (is_wrapper(callee) || db.header(callee).decorated.is_some())
}

fn is_override(db: &Values, scope: ScopeId, name: &str) -> bool {
    *db.scope(scope).name == *name && name != "__init__" && db.signature(scope).receiver != Receiver::None
}

/// Whether neither one's folder is inside the other's.
fn are_apart(db: &Values, one: ScopeId, other: ScopeId) -> bool {
    let (one, other) = (db.sources.get(one.file), db.sources.get(other.file));
    let [one, other] = [&one, &other].map(|it| it.path.parent().unwrap_or(&it.path).as_os_str().as_encoded_bytes());
    !one.starts_with(other) && !other.starts_with(one)
}

/// Of an operation that the language itself can fail, such as a division.
pub(super) fn of_operation(db: &Values, scope: ScopeId, class: ClassId) -> Prominence {
    // A caller may give a bad divisor or a short list, but hardly the name of an attribute or of a field in a template.
    let is_callers = [db.builtins().zero_division_error, db.builtins().value_error].contains(&class);
    if db.is_project(scope) { near(1 + u8::from(is_callers)) } else { Prominence::INCIDENTAL }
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
    let descends = |names: &[&str]| described.order.iter().any(|it| names.contains(&&*db.class(*it).name));
    let offered = || if descends(DATA_FAILURES) { BAD_DATA } else { OFFERED };
    match file.side {
        Side::Project if is_built_in && guard == Guard::Platform => near(1),
        Side::Project if is_built_in && guard >= Guard::Type => near(2),
        Side::Project if is_built_in && guard == Guard::State => near(4),
        // That is how the hook says that there is no such attribute.
        Side::Project if is(&["AttributeError"]) && *db.scope(scope).name == *"__getattr__" => near(1),
        Side::Project if is_about_set_up(&described.name) && !db.is_project(described.scope) => near(3),
        Side::Project => Prominence::FULL,
        // An index is nearly always in range by a test or an invariant, so only its own function shows this.
        Side::Model if file.is_standard && is(&["IndexError"]) => near(1),
        Side::Model if is(&["ImportError", "ModuleNotFoundError"]) => near(2),
        _ if file.is_standard && descends(STATE_FAILURES) => near(3),
        // Nearly every subscript and `next` could raise these, and hardly any does.
        Side::Model if file.is_standard && is(LOOKUP_FAILURES) => near(3),
        Side::Model if file.is_standard && (is_built_in && offered() == BAD_DATA || descends(&["struct.error"])) => {
            BUILT_IN
        }
        Side::Model => offered(),
        _ if is(&["SystemExit"]) => OFFERED,
        _ if is_about_set_up(&described.name) => Prominence::INCIDENTAL,
        _ if is_documented(db, scope, &described.name) => {
            if is_built_in {
                near(3)
            } else {
                offered()
            }
        }
        _ if is_private || guard >= Guard::Type || is(MISUSE) => Prominence::INCIDENTAL,
        _ if is_built_in => match guard {
            Guard::Handler => near(3),
            Guard::Value => near(2),
            _ => Prominence::INCIDENTAL,
        },
        _ if guard == Guard::State || descends(MISUSE_BASES) => near(2),
        _ if db.file(described.scope.file).package != file.package => near(3),
        // What such a package offers from further inside, its model states.
        _ if !file.is_standard && db.has_modelled_package(scope.file) => near(4),
        _ if described.scope.file == scope.file && is_inner(db, class) => near(4),
        _ => offered(),
    }
}

const DATA_FAILURES: &[&str] = &["ValueError", "TypeError", "LookupError", "ArithmeticError"];

const LOOKUP_FAILURES: &[&str] = &[
    "KeyError",
    "StopIteration",
    "StopAsyncIteration",
    "AttributeError",
    "ZeroDivisionError",
    "UnicodeEncodeError",
    "RuntimeError",
];

/// A library that uses futures and queues knows their state, so these hardly ever leave it.
const STATE_FAILURES: &[&str] = &[
    "asyncio.exceptions.CancelledError",
    "asyncio.exceptions.InvalidStateError",
    "asyncio.queues.QueueEmpty",
    "asyncio.queues.QueueFull",
    "concurrent.futures._base.CancelledError",
    "concurrent.futures._base.InvalidStateError",
    "_queue.Empty",
    "queue.Full",
];

/// A library's own class says the same as these, if it derives from one.
const MISUSE_BASES: &[&str] = &["NotImplementedError", "ImportError", "AssertionError", "Warning"];

/// Whether only an inner module of its package has it: `dns.name.LabelTooLong` is no offer of `dns.resolver`.
fn is_inner(db: &Values, class: ClassId) -> bool {
    let name = &*db.class(class).name;
    name.matches('.').count() > 1 && db.public_name(class) == name
}

fn is_about_set_up(class: &str) -> bool {
    ["Configured", "NotReady", "NotInstalled", "Dependency", "Deprecat"].iter().any(|word| class.contains(word))
}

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
