//! Exceptions as signals, handlers as patterns, and the rule that matches the two.

use super::Project;
use super::classes::ClassId;
use super::value::Source;
use crate::flow::{Signal, Test};
use crate::program::Match;
use crate::report::EscapeKind;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Raised {
    pub(super) class: ClassId,
    /// If not, it may be a subclass.
    pub(super) exact: bool,
    /// An exception group is one signal for each class in it.
    pub(super) leaf: Option<ClassId>,
}

#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(super) struct Pattern {
    /// Each class, and whether the handler surely names it.
    pub(super) classes: Vec<(ClassId, bool)>,
    /// It may name others too.
    pub(super) has_unknown: bool,
    pub(super) mode: Mode,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Mode {
    Except,
    ExceptStar,
    /// Takes nothing from unknown code.
    KnownOnly,
    /// Sees what comes from unknown code, and lets it pass.
    UnknownOnly,
}

pub(super) fn opaque_signal(source: Source) -> Signal {
    match source {
        Source::Parameter(slot) => Signal::new(EscapeKind::Parameter, slot.0),
        Source::Unknown | Source::Given => Signal::UNKNOWN,
    }
}

impl Pattern {
    /// Whether it may take something from the interpreter or compiled code, which raise more than any model lists.
    pub(super) fn is_native(&self, project: &Project) -> bool {
        let is_native = |(class, sure): &(ClassId, bool)| !sure || project.is_modelled(*class);
        self.has_unknown || self.classes.is_empty() || self.classes.iter().any(is_native)
    }

    pub(super) fn of(classes: impl IntoIterator<Item = ClassId>, mode: Mode) -> Pattern {
        Pattern { classes: classes.into_iter().map(|class| (class, true)).collect(), has_unknown: false, mode }
    }
}

impl Project {
    pub(super) fn raise_signal(&self, raised: Raised, implicit: bool) -> Signal {
        Signal { implicit, ..Signal::new(EscapeKind::Raise, self.tables.raised.intern(raised)) }
    }

    pub(super) fn implicit(&self, class: ClassId) -> Signal {
        self.raise_signal(Raised { class, exact: true, leaf: None }, true)
    }

    pub(super) fn raised(&self, signal: Signal) -> Option<Raised> {
        (signal.kind == EscapeKind::Raise).then(|| *self.tables.raised.get(signal.id))
    }

    pub(super) fn test(&self, pattern: Pattern) -> Test {
        Test::Pattern(self.tables.patterns.intern(pattern))
    }

    pub(super) fn matches(&self, pattern: &Pattern, signal: Signal) -> Match {
        let takes_all = || pattern.classes.contains(&(self.builtins().base_exception, true));
        let raised = match (signal.kind, pattern.mode) {
            (EscapeKind::Raise, Mode::UnknownOnly) => return Match::Never,
            (EscapeKind::Raise, _) => *self.tables.raised.get(signal.id),
            (EscapeKind::Parameter | EscapeKind::Unknown, Mode::KnownOnly) => return Match::Never,
            (EscapeKind::Parameter | EscapeKind::Unknown, _) if takes_all() => return Match::Always,
            (EscapeKind::Parameter | EscapeKind::Unknown, _) => return Match::Maybe,
            _ => return Match::Never,
        };
        let leaf = raised.leaf.filter(|_| pattern.mode == Mode::ExceptStar);
        let class = leaf.unwrap_or(raised.class);
        if takes_all() || pattern.classes.iter().any(|(caught, sure)| *sure && self.is_subclass(class, *caught)) {
            return Match::Always;
        }
        let is_group = self.is_subclass(class, self.builtins().exception_group);
        // A model's `OSError` stands for whichever subclass the system's answer selects.
        let is_open = !raised.exact || (signal.implicit && self.defines(class, symbol!("__has_variants__")));
        let may_take = |(caught, _): &(ClassId, bool)| {
            self.is_subclass(class, *caught) || (is_open && self.is_subclass(*caught, class))
        };
        let is_unsure = pattern.has_unknown
            || self.class(class).has_unknown_base
            || (is_group && pattern.mode == Mode::ExceptStar)
            || pattern.classes.iter().any(may_take);
        if is_unsure { Match::Maybe } else { Match::Never }
    }
}
