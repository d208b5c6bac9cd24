//! From an escape to where it lands, and from a handler to where its escapes start.

use jumpscope_syntax::{TextRange, TextSize};

use super::is_known;
use crate::cursor::Subject;
use crate::flow::{Flow, Place};
use crate::report::ConstructKind;
use crate::source::{FileId, Span};
use crate::workspace::Workspace;

/// More landing places than this are of no use in a list.
const MAX_LANDINGS: usize = 200;

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Destinations {
    /// The keyword or name that was asked about.
    pub word: TextRange,
    pub spans: Vec<Span>,
}

impl Workspace {
    /// For "go to definition" on a `raise`, `throw` or jump: where it can land, nearest first. `None` on anything else.
    pub fn landing_places(&self, file: FileId, offset: TextSize) -> Option<Destinations> {
        let subject = self.subject_at(file, offset).filter(|it| it.kind.is_escape() && it.topic.is_none())?;
        let Subject { solved, node, .. } = &subject;
        let (landings, signals) = (solved.engine.landings(file), subject.own_signals());
        let mut spans = landings.all(solved, *node, &signals);
        for handler in signals.iter().flat_map(|&it| landings.endings(solved, *node, it)).filter_map(|it| it.handler) {
            spans.extend((!spans.contains(&handler)).then_some(handler));
        }
        spans.truncate(MAX_LANDINGS);
        if subject.kind == ConstructKind::Return && spans.is_empty() {
            spans.extend(
                solved.root().and_then(|root| solved.own_place(root)).map(|it| solved.engine.site(it).anchor()),
            );
        }
        Some(Destinations { word: subject.word, spans })
    }

    /// For "find references" on a handler, loop or declared escape: every origin of what it receives, the user's own
    /// first, then by position. `None` on anything else.
    pub fn origins(&self, file: FileId, offset: TextSize) -> Option<Destinations> {
        let subject = self.subject_at(file, offset)?;
        let engine = subject.solved.engine;
        let heads: Vec<Place> = subject.catches().into_iter().filter_map(|it| subject.solved.own_place(it)).collect();
        let mut spans = Vec::new();
        // A copy of the function for known arguments may receive what the general one calls a parameter.
        for body in engine.landings(heads.first()?.scope.file).holders(subject.place.scope) {
            let solved = engine.body(body);
            for catch in solved.nodes().filter(|&node| matches!(solved.flow(node), Flow::Catch(_))) {
                if solved.body.nodes[catch.index()].place.is_some_and(|place| heads.contains(&place)) {
                    let known = solved.received(catch).filter(is_known);
                    spans.extend(solved.feeds(catch).into_iter().flat_map(|feed| solved.all_origins(feed, &known)));
                }
            }
        }
        spans.sort_by_cached_key(|span| {
            let file = self.file(span.file);
            (!file.own, file.path.clone(), span.range.start(), span.range.end())
        });
        spans.dedup();
        Some(Destinations { word: subject.word, spans })
    }
}
