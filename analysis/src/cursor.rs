//! Which construct a position in the text means.

use std::cmp::Reverse;

use jumpscope_syntax::{TextRange, TextSize};

use crate::engine::{Engine, Solved};
use crate::flow::{Flow, NodeId, Place, ScopeId};
use crate::program::Mark;
use crate::report::{ConstructKind, Note};
use crate::source::FileId;

/// A construct, and the word by which it was asked for.
pub(crate) struct Subject<'a> {
    pub(crate) solved: Solved<'a>,
    pub(crate) node: NodeId,
    pub(crate) kind: ConstructKind,
    pub(crate) place: Place,
    pub(crate) mark: Mark,
    pub(crate) word: TextRange,
    /// The language's own lines on the word, if it is no keyword or name of the construct.
    pub(crate) topic: Option<Vec<Note>>,
}

impl ConstructKind {
    /// Whether it is a body that is called.
    pub(crate) fn is_callable(self) -> bool {
        matches!(self, ConstructKind::Function | ConstructKind::Lambda | ConstructKind::ProcBody)
    }

    /// Whether it only holds other constructs together, with no keyword or name of its own.
    pub(crate) fn is_plain(self) -> bool {
        use ConstructKind::*;
        matches!(self, Program | Module | Sequence | Expression | Assignment | Declaration | Pass)
    }
}

impl Subject<'_> {
    /// The heads of the handler that this construct is, or of the escape that it declares.
    pub(crate) fn catches(&self) -> Vec<NodeId> {
        let solved = &self.solved;
        let is_shared = solved.engine.sources.get(self.place.scope.file).language.support().handlers_share_keyword();
        if let (Flow::Try(attempt), ConstructKind::Try | ConstructKind::Letcc, true) =
            (solved.flow(self.node), self.kind, is_shared)
        {
            return attempt.handlers.iter().map(|handler| handler.catch).collect();
        }
        let is_here = |place| place == self.place || solved.engine.program.mark(place).anchor == self.word;
        let is_head =
            |&node: &NodeId| matches!(solved.flow(node), Flow::Catch(_)) && solved.own_place(node).is_some_and(is_here);
        solved.nodes().filter(is_head).collect()
    }
}

impl Engine {
    pub(crate) fn file_marks(&self, file: FileId) -> impl Iterator<Item = (Place, Mark)> {
        self.scopes(file).flat_map(|scope| self.marks(scope))
    }

    /// At least those scopes of a file that have a mark in or next to `range`.
    pub(crate) fn scopes_touching(&self, file: FileId, range: TextRange) -> impl Iterator<Item = ScopeId> {
        // That spares naming every construct of a long file.
        let is_covered = self.support(file).first_mark_covers_scope();
        self.scopes(file).filter(move |&scope| {
            !is_covered || self.program.mark(Place { scope, mark: 0 }).range.intersect(range).is_some()
        })
    }

    pub(crate) fn subject(&self, place: Place) -> Option<Subject<'_>> {
        let (solved, mark) = (self.scope(place.scope), self.program.mark(place));
        let (node, kind) = (solved.node_at(place)?, mark.kind?);
        Some(Subject { solved, node, kind, place, word: mark.anchor, mark, topic: None })
    }

    /// The construct whose keyword or name is at `offset`.
    pub(crate) fn subject_at(&self, file: FileId, offset: TextSize) -> Option<Subject<'_>> {
        if let Some(topic) = self.program.topic(file, offset) {
            return Some(Subject { word: topic.range, topic: Some(topic.notes), ..self.subject(topic.place)? });
        }
        let support = self.support(file);
        let mut candidates = Vec::new();
        for (place, mark) in self.scopes_touching(file, TextRange::empty(offset)).flat_map(|scope| self.marks(scope)) {
            let Some(kind) = mark.kind.filter(|kind| !(support.leaves_names_to_others() && kind.is_plain())) else {
                continue;
            };
            for word in mark.keyword.into_iter().chain([mark.anchor]).filter(|word| word.contains_inclusive(offset)) {
                let is_weak = kind.is_plain() || kind == ConstructKind::Definition;
                candidates.push(((word.end() == offset, is_weak, word.len(), mark.range.len()), place, word));
            }
        }
        candidates.sort_by_key(|&(fit, ..)| fit);
        candidates.into_iter().find_map(|(_, place, word)| Some(Subject { word, ..self.subject(place)? }))
    }

    /// The innermost construct around `offset`.
    pub(crate) fn subject_around(&self, file: FileId, offset: TextSize) -> Option<Subject<'_>> {
        self.best_subject(file, |position, kind, mark| {
            let fit = (mark.range.len(), kind.is_plain(), Reverse(position));
            mark.range.contains_inclusive(offset).then_some(fit)
        })
    }

    /// The function named on a line, or else the outermost construct that starts there.
    pub(crate) fn subject_on(&self, file: FileId, line: TextRange) -> Option<Subject<'_>> {
        use ConstructKind::*;
        self.best_subject(file, |_, kind, mark| {
            let is_named_here = matches!(kind, Function | ProcBody | Class) && line.contains(mark.anchor.start());
            let starts_here = line.contains(mark.range.start()) && !matches!(kind, Program | Module | Sequence);
            let fit = (!is_named_here, mark.range.start(), Reverse(mark.range.end()), kind.is_plain());
            (is_named_here || starts_here).then_some(fit)
        })
    }

    /// `fit` is told how many scopes come before that of the mark.
    fn best_subject<K: Ord>(
        &self,
        file: FileId,
        fit: impl Fn(usize, ConstructKind, &Mark) -> Option<K>,
    ) -> Option<Subject<'_>> {
        let mut candidates = Vec::new();
        for (position, scope) in self.scopes(file).enumerate() {
            let candidate = |(place, mark): (Place, Mark)| Some((fit(position, mark.kind?, &mark)?, place));
            candidates.extend(self.marks(scope).filter_map(candidate));
        }
        candidates.sort_by(|(a, _), (b, _)| a.cmp(b));
        candidates.into_iter().find_map(|(_, place)| self.subject(place))
    }
}
