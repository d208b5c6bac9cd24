//! After an edit, the answers that read a changed part are computed again, and the change goes on only from those that
//! now differ. Typing an import changes the top level's code, yet each name there is found to be what it was.

use rayon::prelude::*;

use super::query::{Answers, Query};
use super::{Eval, Values};
use crate::python::dependencies::Fingerprint;
use crate::python::modules::Modules;
use crate::source::FileId;

/// Past this many queries, an edit drops the rest, to be answered when they are asked.
const MOST_REDONE: usize = 4000;

impl Values {
    /// Returns all that has changed, or `None` if everything was forgotten.
    pub(crate) fn update(&mut self, changed: &[FileId], removed: &[FileId]) -> Option<Vec<Fingerprint>> {
        self.operations.clear();
        let Some(mut inputs) = self.modules.update(changed, removed) else {
            self.forget();
            return None;
        };
        self.update_classes(changed, &mut inputs);
        let mut all: Vec<_> = inputs.iter().map(Fingerprint::of).collect();
        let (mut next, mut room) = (0, MOST_REDONE);
        // One that is redone too early, on an outdated answer, comes up again when that answer changes.
        while next < all.len() {
            let queries = self.query_readers.take(&all[next..]);
            next = all.len();
            let dropped: Vec<_> = queries.iter().filter_map(|query| self.answers.remove(query)).collect();
            room = room.saturating_sub(dropped.len());
            let differs = |(query, old): &&(Query, Answers)| room == 0 || !Eval::confirms(self, *query, old);
            let differing = dropped.par_iter().with_min_len(64).filter(differs);
            all.par_extend(differing.map(|(query, _)| Fingerprint::of(query)));
        }
        Some(all)
    }

    /// Drops all that was computed. The IR of the files stays.
    pub(crate) fn forget(&mut self) {
        let (sources, host) =
            (self.modules.sources.clone(), std::sync::Arc::new(crate::fixture::MemoryHost::default()));
        let modules = std::mem::replace(&mut self.modules, Modules::new(sources, host, Default::default(), false));
        crate::cancel::drop_aside(std::mem::replace(self, Values::new(modules)));
        self.survey_classes();
    }

    /// How many things have been numbered. Edits leave some behind that nothing uses any more.
    pub(crate) fn size(&self) -> usize {
        self.contexts.len() + self.values.len() + self.classes.len() + self.texts.len() + self.answers.len()
    }

    pub(crate) fn index_readers(&mut self) {
        self.class_readers.index();
        self.query_readers.index();
    }
}
