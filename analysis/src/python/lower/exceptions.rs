//! Exceptions as signals, handlers as patterns, and the rule that matches the two.

use super::Bodies;
use crate::flow::{Prominence, Signal, Test};
use crate::program::Match;
use crate::python::index::{Collection, Expr, ExprId};
use crate::python::modules::Side;
use crate::python::values::{Atom, ClassId, ContextId, Eval, Value, Values};
use crate::report::EscapeKind;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Raised {
    pub(crate) class: ClassId,
    /// If not, it may be a subclass.
    pub(crate) exact: bool,
    /// An exception group is one signal for each class in it.
    pub(crate) leaf: Option<ClassId>,
    /// A model's `OSError`, which stands for whichever built-in subclass the system's answer selects.
    pub(crate) has_variants: bool,
}

#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(crate) struct Pattern {
    /// Each class, and whether the handler surely names it.
    pub(crate) classes: Vec<(ClassId, bool)>,
    /// It may name others too.
    pub(crate) has_unknown: bool,
    /// On another version of Python, or after a store out of sight, it names other classes.
    pub(crate) may_differ: bool,
    pub(crate) mode: Mode,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Mode {
    Except,
    ExceptStar,
    /// Takes nothing from unknown code.
    KnownOnly,
    /// Sees what comes from unknown code, and lets it pass.
    UnknownOnly,
}

/// What a [`Flow::Convert`](crate::flow::Flow::Convert) makes of an exception.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Conversion {
    /// `raise type(error)(…)`
    Anew,
    /// It goes into an exception group.
    Grouped,
}

impl Pattern {
    pub(crate) fn of(classes: impl IntoIterator<Item = ClassId>, mode: Mode) -> Pattern {
        let classes = classes.into_iter().map(|class| (class, true)).collect();
        Pattern { classes, has_unknown: false, may_differ: false, mode }
    }

    /// What a handler, or an `isinstance` test, for the classes of `expr` takes. A bare `except` has no `expr`.
    pub(crate) fn written(eval: &mut Eval<'_>, context: ContextId, expr: Option<ExprId>, mode: Mode) -> Pattern {
        let db = eval.db;
        let Some(expr) = expr else { return Pattern::of([db.builtins().base_exception], mode) };
        let parts = match db.code(db.context(context).scope).expr(expr) {
            Expr::Display(Collection::Tuple, parts, _) => parts,
            _ => std::slice::from_ref(&expr),
        };
        let mut pattern = Pattern::of([], mode);
        for part in parts {
            let value = eval.value(context, *part);
            pattern.add(eval, &value, true);
        }
        pattern
    }

    fn add(&mut self, eval: &mut Eval<'_>, value: &Value, is_sure: bool) {
        self.may_differ |= value.contains(&Atom::Unseen);
        let atoms = value.operands();
        let is_sure = is_sure && atoms.len() == 1;
        for atom in atoms {
            match atom {
                Atom::Class { class, exact } => self.classes.push((class, is_sure && exact)),
                Atom::Tuple(items) => eval.db.items(items).for_each(|item| self.add(eval, item, is_sure)),
                Atom::Instance(it) if it.class == eval.db.builtins().tuple => {
                    let held = eval.held(&atom.into(), 0);
                    self.add(eval, &held, false);
                }
                _ => self.has_unknown = true,
            }
        }
    }

    /// Whether it may take something from the interpreter or compiled code, which raise more than any model lists.
    /// So may a class of a package that has a model, and a warning, which a filter can turn into an error.
    pub(crate) fn is_native(&self, db: &Values) -> bool {
        let is_native = |&(class, sure): &(ClassId, bool)| {
            let file = db.class(class).scope.file;
            !sure
                || db.file(file).is_standard
                || matches!(db.file(file).side, Side::Model | Side::Stub)
                || db.has_modelled_package(file)
                || db.is_subclass(class, db.builtins().warning)
        };
        self.has_unknown || self.may_differ || self.classes.is_empty() || self.classes.iter().any(is_native)
    }
}

impl Bodies {
    pub(crate) fn raise_signal(&self, raised: Raised, implicit: bool, prominence: Prominence) -> Signal {
        let prominence = super::prominence::forced(self, raised.class).unwrap_or(prominence);
        Signal { implicit, prominence, ..Signal::new(EscapeKind::Raise, self.raised.intern(&raised)) }
    }

    pub(crate) fn implicit(&self, class: ClassId, prominence: Prominence) -> Signal {
        self.raise_signal(Raised { class, exact: true, leaf: None, has_variants: false }, true, prominence)
    }

    pub(crate) fn raised(&self, signal: Signal) -> Option<Raised> {
        (signal.kind == EscapeKind::Raise).then(|| *self.raised.get(signal.id))
    }

    pub(super) fn test(&self, pattern: Pattern) -> Test {
        Test::Pattern(self.patterns.intern(&pattern))
    }

    pub(crate) fn pattern(&self, number: u32) -> &Pattern {
        self.patterns.get(number)
    }

    pub(crate) fn convert(&self, conversion: u32, signal: Signal) -> Signal {
        let builtins = self.builtins();
        match self.raised(signal) {
            Some(_) if conversion == Conversion::Anew as u32 => Signal { implicit: false, ..signal },
            None if conversion == Conversion::Anew as u32 => signal,
            raised => {
                let is_base = raised.is_some_and(|it| !self.is_subclass(it.class, builtins.exception));
                let class = if is_base { builtins.base_exception_group } else { builtins.exception_group };
                let is_group = |it: &Raised| self.is_subclass(it.class, builtins.base_exception_group);
                let leaf = raised.and_then(|it| if is_group(&it) { it.leaf } else { Some(it.class) });
                let group = Raised {
                    class,
                    exact: true,
                    leaf,
                    has_variants: raised.is_some_and(|it| it.has_variants || !it.exact),
                };
                self.raise_signal(group, signal.implicit || raised.is_none(), signal.prominence)
            }
        }
    }

    pub(crate) fn matches(&self, pattern: &Pattern, signal: Signal) -> Match {
        let takes_all = || pattern.classes.contains(&(self.builtins().base_exception, true));
        let raised = match (signal.kind, pattern.mode) {
            (EscapeKind::Raise, Mode::UnknownOnly) => return Match::Never,
            (EscapeKind::Raise, _) => *self.raised.get(signal.id),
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
        let is_group = self.is_subclass(class, self.builtins().base_exception_group);
        let may_take = |&(caught, _): &(ClassId, bool)| {
            let is_variant =
                raised.has_variants && (leaf.is_some() || self.class(caught).scope.file == self.builtins_scope().file);
            self.is_subclass(class, caught) || ((!raised.exact || is_variant) && self.is_subclass(caught, class))
        };
        let is_unsure = pattern.has_unknown
            || self.class(class).has_unknown_base()
            || (is_group && pattern.mode == Mode::ExceptStar)
            || pattern.classes.iter().any(may_take);
        if is_unsure { Match::Maybe } else { Match::Never }
    }
}
