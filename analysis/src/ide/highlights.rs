//! Highlights: what an escape aborts and where it lands, what feeds a handler, and the exits of a function.

use jumpscope_syntax::{TextRange, TextSize};

use super::reach::MAX_LANDINGS;
use super::{is_known, known_or_all};
use crate::cursor::Subject;
use crate::explain::{aborted, left_by};
use crate::flow::NodeId;
use crate::report::ConstructKind;
use crate::source::FileId;
use crate::workspace::Workspace;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Highlight {
    pub range: TextRange,
    pub role: HighlightRole,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum HighlightRole {
    /// A statement or call at which control leaves.
    Exit,
    /// A handler, loop or declaration at which it arrives.
    Landing,
    /// A construct that it leaves.
    Aborted,
}

impl Workspace {
    /// Ordered by position. Empty on the name of a function or call, which is left to the highlighting of names.
    pub fn highlights(&self, file: FileId, offset: TextSize) -> Vec<Highlight> {
        let Some(subject) = self.subject_at(file, offset).filter(|it| it.topic.is_none()) else { return Vec::new() };
        let is_name = subject.kind == ConstructKind::Call
            || (subject.mark.keyword.is_some_and(|keyword| keyword != subject.word) && subject.kind.is_callable())
            || (subject.kind == ConstructKind::Class && self.file(file).language.support().leaves_names_to_others());
        let mut found = match is_name {
            true => Vec::new(),
            false if subject.kind.is_escape() => of_escape(&subject),
            false => of_construct(&subject),
        };
        found.sort_by_key(|(range, role)| (range.start(), range.end(), *role));
        found.dedup_by_key(|(range, _)| *range);
        found
            .into_iter()
            .filter(|(range, _)| !range.is_empty())
            .map(|(range, role)| Highlight { range, role })
            .collect()
    }
}

fn of_escape(subject: &Subject<'_>) -> Vec<(TextRange, HighlightRole)> {
    let (solved, file, signals) = (&subject.solved, subject.place.scope.file, subject.own_signals());
    // Every signal leaves by the same ancestors, so the longest way holds the others.
    let ways = signals.iter().map(|&signal| left_by(solved, subject.node, signal).collect::<Vec<_>>());
    let Some(way) = ways.max_by_key(Vec::len) else { return Vec::new() };
    let mut found = vec![(subject.word, HighlightRole::Exit)];
    found.extend(aborted(subject, way.into_iter()).iter().map(|aborted| (aborted.span.range, HighlightRole::Aborted)));
    let lands = solved.engine.landings_at_hand(file).0.nearest(solved, subject.node, &signals, MAX_LANDINGS);
    let here = lands.iter().filter(|span| span.file == file);
    found.extend(here.map(|span| (span.range, HighlightRole::Landing)));
    found
}

fn of_construct(subject: &Subject<'_>) -> Vec<(TextRange, HighlightRole)> {
    let (solved, engine) = (&subject.solved, subject.solved.engine);
    let catches = subject.catches();
    let mut exits: Vec<NodeId> = Vec::new();
    let mut found = Vec::new();
    for &catch in &catches {
        let known = known_or_all(solved.received(catch));
        for feed in solved.feeds(catch) {
            exits.extend(solved.exits(feed, &known).into_iter().map(|(exit, _)| exit));
            let witnesses =
                solved.witnesses(feed, &known.filter(|it| it.is_explicit() && it.is_shown()), |_| MAX_ORIGINS);
            let origins = witnesses.iter().map(|witness| witness.origin().origin());
            let here = origins.filter(|origin| origin.file == subject.place.scope.file);
            found.extend(here.map(|origin| (origin.range, HighlightRole::Exit)));
        }
    }
    if catches.is_empty() || subject.kind == ConstructKind::Loop {
        let leaving = solved.outcome(subject.node).signals.filter(is_known);
        exits.extend(solved.exits(subject.node, &leaving).into_iter().map(|(exit, _)| exit));
    }
    let mut places: Vec<_> = exits.into_iter().filter_map(|exit| solved.standing(exit).home).collect();
    if subject.kind.is_callable() {
        let returns = engine.marks(subject.place.scope).filter(|(_, mark)| mark.kind == Some(ConstructKind::Return));
        places.extend(returns.map(|(place, _)| place));
    }
    found.extend(places.into_iter().map(|place| (engine.site(place).origin().range, HighlightRole::Exit)));
    if !found.is_empty() {
        found.push((subject.word, if catches.is_empty() { HighlightRole::Aborted } else { HighlightRole::Landing }));
    }
    found
}

/// Highlights follow the cursor, so the search for the statements behind a call is kept short.
const MAX_ORIGINS: usize = 16;
