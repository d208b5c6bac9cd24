//! Crashes grouped by what causes them, so that a database outage is said once.

use std::cmp::Reverse;

use indexmap::{IndexMap, IndexSet};
use jumpscope_analysis::{Crash, EntryPoint, Escape, Span, Workspace};

/// Classes that crash the same entry points from the same places.
pub(super) struct Cause<'a> {
    pub(super) classes: Vec<&'a str>,
    /// The most frequent first.
    pub(super) places: Vec<Source<'a>>,
    pub(super) entries: usize,
}

/// One place of the project's at which a cause starts, or comes out of a library.
pub(super) struct Source<'a> {
    pub(super) span: Span,
    pub(super) entries: Vec<&'a EntryPoint>,
}

/// The last place on an escape's way down that is in the project.
pub(super) fn own_place(workspace: &Workspace, escape: &Escape) -> Span {
    let mut places = escape.via.iter().map(|it| it.span).chain([escape.origin]);
    places.rfind(|it| workspace.file(it.file).own).unwrap_or(escape.origin)
}

/// What the project raises itself comes first, and what can happen nearly anywhere last.
pub(super) fn causes<'a>(workspace: &Workspace, entries: &'a [EntryPoint]) -> Vec<Cause<'a>> {
    let mut classes = IndexMap::<&str, Vec<(usize, &Crash)>>::new();
    for (at, entry) in entries.iter().enumerate() {
        entry.crashes.iter().for_each(|crash| classes.entry(&crash.public_name).or_default().push((at, crash)));
    }
    let mut groups = IndexMap::<_, Vec<&str>>::new();
    for (class, crashes) in classes {
        let is_deliberate = |it: &Crash| !it.escape.implicit && workspace.file(it.escape.origin.file).own;
        let is_routine = 2 * crashes.iter().filter(|(_, it)| it.is_specific).count() < crashes.len();
        let tier = |it: &Crash| (it.escape.incidental, is_routine, !is_deliberate(it), !it.is_own);
        let places: Vec<_> = crashes.iter().map(|(at, it)| (*at, own_place(workspace, &it.escape))).collect();
        groups.entry((crashes.iter().map(|(_, it)| tier(it)).min(), places)).or_default().push(class);
    }
    groups.sort_by_cached_key(|(tier, places), classes| (*tier, places.len(), classes[0]));
    let cause = |((_, crashes), classes): ((_, Vec<(usize, Span)>), _)| {
        let mut places = IndexMap::<Span, Vec<&EntryPoint>>::new();
        crashes.iter().for_each(|(at, span)| places.entry(*span).or_default().push(&entries[*at]));
        places.sort_by_cached_key(|_, entries| Reverse(entries.len()));
        let places = places.into_iter().map(|(span, entries)| Source { span, entries }).collect();
        Cause { classes, places, entries: crashes.iter().map(|(at, _)| at).collect::<IndexSet<_>>().len() }
    };
    groups.into_iter().map(cause).collect()
}
