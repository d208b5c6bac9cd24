//! Inlay hints after calls, and code lenses over functions: the few escapes that matter, within a width.

use jumpscope_syntax::{TextRange, TextSize};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{notable, short_name};
use crate::engine::{SignalSet, Solved};
use crate::flow::{Flow, NodeId, Place, Signal};
use crate::program::Program;
use crate::ranking::{Ranked, Tier, common_bases};
use crate::report::{ConstructKind, EscapeKind};
use crate::source::{FileId, Span};
use crate::workspace::Workspace;

/// How many names a list may have, and how many characters unless its first name alone needs more.
#[derive(Clone, Copy)]
struct Room {
    names: usize,
    width: usize,
}

/// VS Code cuts the hints of a line off after this many characters in all.
const LINE_WIDTH: usize = 43;
const HINT: Room = Room { names: 2, width: 40 };
const LENS: Room = Room { names: 3, width: 80 };

/// A few escapes, the most telling first. It prints as `raises A, B +3`, with ` ?` after it if it is not resolved.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct EscapeList {
    /// `raises`, `crashes on`, `throws to` or `escapes to`.
    pub verb: &'static str,
    /// Empty if nothing is known, or if the line has no room.
    pub links: Vec<EscapeLink>,
    /// How many names are left out.
    pub more: usize,
    /// Whether it is a call of something that is not known.
    pub is_unresolved: bool,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct EscapeLink {
    /// Without its module. It may be the common base of several escapes.
    pub label: String,
    /// Only from [`Workspace::linked_inlay_hints`].
    pub origin: Option<Span>,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct InlayHint {
    /// The end of the call.
    pub offset: TextSize,
    pub escapes: EscapeList,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct CodeLens {
    /// The function's name.
    pub anchor: TextRange,
    pub escapes: EscapeList,
}

impl Room {
    fn fit(self, verb: &'static str, labels: &[String], is_unresolved: bool) -> EscapeList {
        let first = |count: usize| {
            let links = labels[..count].iter().map(|label| EscapeLink { label: label.clone(), origin: None });
            EscapeList { verb, links: links.collect(), more: labels.len() - count, is_unresolved }
        };
        let mut lists = (2..=self.names.min(labels.len())).rev().map(first);
        lists.find(|list| list.to_string().chars().count() <= self.width).unwrap_or_else(|| first(labels.len().min(1)))
    }
}

impl EscapeList {
    /// Its text in pieces, some of which lead to an origin.
    pub fn parts(&self) -> Vec<(String, Option<Span>)> {
        let mut parts = Vec::new();
        for link in &self.links {
            parts.push((if parts.is_empty() { format!("{} ", self.verb) } else { ", ".to_owned() }, None));
            parts.push((link.label.clone(), link.origin));
        }
        let verb = if parts.is_empty() { self.verb } else { "" };
        parts.extend((self.more > 0).then(|| (format!("{verb} +{}", self.more), None)));
        let mark = if parts.is_empty() { "?" } else { " ?" };
        parts.extend(self.is_unresolved.then(|| (mark.to_owned(), None)));
        parts
    }

    fn width(&self) -> usize {
        self.to_string().chars().count()
    }
}

impl std::fmt::Display for EscapeList {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.parts().iter().try_for_each(|(text, _)| formatter.write_str(text))
    }
}

impl Workspace {
    /// For the calls that end within `range`, in order. It reads summaries only.
    pub fn inlay_hints(&self, file: FileId, range: TextRange) -> Vec<InlayHint> {
        self.hints(file, range, false)
    }

    /// The same with an origin for each name, which takes a search.
    pub fn linked_inlay_hints(&self, file: FileId, range: TextRange) -> Vec<InlayHint> {
        self.hints(file, range, true)
    }

    fn hints(&self, file: FileId, range: TextRange, is_linked: bool) -> Vec<InlayHint> {
        let Some(engine) = self.engine(file) else { return Vec::new() };
        // The hints of a line share its width, so whole lines are worked out.
        let (wanted, lines) = (range, self.line_index(file));
        let line_of = |offset| lines.line_range(lines.line(offset)).unwrap_or(wanted);
        let range = wanted.cover(line_of(wanted.start())).cover(line_of(wanted.end()));
        let (mut hints, marks_unresolved) = (Vec::new(), engine.support(file).grades_escapes());
        for scope in engine.scopes_touching(file, range) {
            let (mut calls, mut raise_ends) = (Vec::new(), FxHashSet::default());
            for (place, mark) in engine.marks(scope).filter(|(_, mark)| range.contains_inclusive(mark.range.end())) {
                match mark.kind {
                    Some(ConstructKind::Call) => calls.push((place, mark.range.end())),
                    Some(ConstructKind::Raise) => drop(raise_ends.insert(mark.range.end())),
                    _ => {}
                }
            }
            // After `raise A()`, what the constructor may raise would read as if it were raised in place of `A`.
            calls.retain(|(_, end)| !raise_ends.contains(end));
            if calls.is_empty() {
                continue;
            }
            let solved = engine.scope(scope);
            let by_place = signals_by_place(&solved);
            for (place, offset) in calls {
                let Some(((signals, is_unresolved), node)) = by_place.get(&place).zip(solved.node_at(place)) else {
                    continue;
                };
                let (mut escapes, leads) = list(&solved, node, signals, HINT, *is_unresolved && marks_unresolved);
                if is_linked {
                    let witnesses = solved.best_witnesses(node, &leads);
                    escapes
                        .links
                        .iter_mut()
                        .zip(witnesses)
                        .for_each(|(link, it)| link.origin = Some(it.origin().origin()));
                }
                hints.extend((!leads.is_empty() || escapes.is_unresolved).then_some(InlayHint { offset, escapes }));
            }
        }
        hints.sort_by_key(|hint| hint.offset);
        hints.chunk_by_mut(|a, b| lines.line(a.offset) == lines.line(b.offset)).for_each(fit_line);
        hints.retain(|hint| wanted.contains_inclusive(hint.offset));
        hints
    }

    /// In order. A decorated function has what its callers get, and an entry point what crashes it.
    pub fn code_lenses(&self, file: FileId) -> Vec<CodeLens> {
        let Some(engine) = self.engine(file) else { return Vec::new() };
        engine.solve(&engine.general_bodies(&[file]));
        let mut lenses = Vec::new();
        let entries = engine.program.frameworks().map_or_else(Vec::new, |it| it.crashes_in(engine, file));
        for scope in engine.scopes(file) {
            if let Some((_, crashes)) = entries.iter().find(|(entry, _)| *entry == scope) {
                let anchor = engine.site(Place { scope, mark: 0 }).mark.anchor;
                lenses.extend(
                    (!crashes.is_empty()).then(|| CodeLens { anchor, escapes: crash_list(&engine.program, crashes) }),
                );
                continue;
            }
            let solved = std::cell::LazyCell::new(|| engine.scope(scope));
            let is_first_enough = engine.support(file).first_mark_covers_scope();
            for (place, mark) in engine.marks(scope).take(if is_first_enough { 1 } else { usize::MAX }) {
                let is_function = matches!(mark.kind, Some(ConstructKind::Function | ConstructKind::ProcBody));
                if let Some(node) = is_function.then(|| solved.node_at(place)).flatten() {
                    let decorated = solved.decorated(node);
                    let (solved, node) = decorated.as_ref().map_or((&*solved, node), |(outer, root)| (outer, *root));
                    let (escapes, leads) = list(solved, node, &solved.outcome(node).signals, LENS, false);
                    lenses.extend((!leads.is_empty()).then_some(CodeLens { anchor: mark.anchor, escapes }));
                }
            }
        }
        lenses.sort_by_key(|lens| lens.anchor.start());
        lenses
    }
}

/// Drops second names and then first ones, from the right, until the hints of a line fit. The leftmost name stays.
fn fit_line(hints: &mut [InlayHint]) {
    let mut width: usize = hints.iter().map(|hint| hint.escapes.width()).sum();
    let first = hints.iter().position(|hint| !hint.escapes.links.is_empty());
    for kept in [1, 0] {
        for (at, InlayHint { escapes, .. }) in hints.iter_mut().enumerate().rev() {
            if width > LINE_WIDTH && escapes.links.len() > kept && (kept > 0 || Some(at) != first) {
                width -= escapes.width();
                escapes.more += escapes.links.drain(kept..).count();
                width += escapes.width();
            }
        }
    }
}

/// What each place lets out itself, as opposed to its operands, and whether it does something that is not known.
fn signals_by_place(solved: &Solved<'_>) -> FxHashMap<Place, (SignalSet, bool)> {
    let mut places: FxHashMap<Place, (SignalSet, bool)> = FxHashMap::default();
    for node in solved.nodes().filter(|&node| solved.flow(node).is_source()) {
        let standing = solved.standing(node);
        if let Some((signals, is_unresolved)) = standing.home.map(|home| places.entry(home).or_default()) {
            *signals = signals.union(&solved.outcome(node).signals);
            *is_unresolved |= standing.place == standing.home
                && matches!(solved.flow(node), Flow::MayEscape(it) if it.kind >= EscapeKind::Parameter && it.is_shown());
        }
    }
    places
}

/// `raises RequestException` says more than `raises ConnectionError +6`.
fn name_families(program: &dyn Program, labels: &mut [String], escapes: impl Iterator<Item = Option<Signal>>) {
    for (label, base) in labels.iter_mut().zip(common_bases(program, escapes, 2)) {
        base.into_iter().for_each(|base| *label = short_name(&program.signal_name(base)).to_owned());
    }
}

fn crash_list(program: &dyn Program, crashes: &[Signal]) -> EscapeList {
    let (name, mut seen) = (|it: Signal| short_name(&program.signal_name(it)).to_owned(), FxHashSet::default());
    let named = crashes.iter().map(|&it| (name(it), it)).filter(|(label, _)| seen.insert(label.clone()));
    let (mut labels, crashes): (Vec<String>, Vec<Signal>) = named.unzip();
    if LENS.fit("crashes on", &labels, false).more > 0 {
        name_families(program, &mut labels, crashes.iter().map(|&it| (!program.is_own_exception(it)).then_some(it)));
        seen.clear();
        labels.retain(|label| seen.insert(label.clone()));
    }
    LENS.fit("crashes on", &labels, false)
}

/// Also gives, for each link, the first escape that it stands for.
fn list(
    solved: &Solved<'_>,
    node: NodeId,
    signals: &SignalSet,
    room: Room,
    is_unresolved: bool,
) -> (EscapeList, Vec<Ranked>) {
    let program = &solved.engine.program;
    let signals = notable(solved, signals).intersection(&solved.outcome(node).signals);
    let mut ranked = solved.ranked(node, &signals);
    let verb = match signals.first().map(|signal| signal.kind) {
        Some(kind) if signals.iter().any(|signal| signal.kind != kind) => "lets out",
        Some(EscapeKind::Raise) | None => "raises",
        Some(EscapeKind::Throw) => "throws to",
        Some(_) => "escapes to",
    };
    let fitting = |labels: &[String]| room.fit(verb, labels, is_unresolved);
    let mut labels: Vec<String> = ranked.iter().map(|it| short_name(&it.name).to_owned()).collect();
    if fitting(&labels).more > 0 {
        name_families(program, &mut labels, ranked.iter().map(|it| (it.rank.tier > Tier::OwnClass).then_some(it.lead)));
    }
    // Namesakes, such as two models' `DoesNotExist`, are named once.
    let mut seen = FxHashSet::default();
    (labels, ranked) = labels.into_iter().zip(ranked).filter(|(label, _)| seen.insert(label.clone())).unzip();
    let list = fitting(&labels);
    ranked.truncate(list.links.len());
    (list, ranked)
}
