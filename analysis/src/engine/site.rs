//! Places with their text looked up, in the order that breaks all ties: by path, then by offset.

use std::cmp::Ordering;
use std::sync::Arc;

use super::{Engine, Table};
use crate::flow::Place;
use crate::program::Mark;
use crate::source::{SourceFile, Span};

/// The longest piece of source that may stand in for a name, in characters.
const EXCERPT: usize = 40;

pub(super) type Sites = Table<Place, Arc<Site>>;

#[derive(Debug)]
pub(crate) struct Site {
    pub(crate) place: Place,
    pub(crate) mark: Mark,
    pub(crate) file: Arc<SourceFile>,
}

impl Engine {
    pub(crate) fn site(&self, place: Place) -> Arc<Site> {
        let look_up = || Site { place, mark: self.program.mark(place), file: self.sources.get(place.scope.file) };
        self.memo.sites.get_or(place, || Arc::new(look_up()))
    }
}

impl Site {
    /// Its name or keyword.
    pub(crate) fn anchor(&self) -> Span {
        Span { file: self.place.scope.file, range: self.mark.anchor }
    }

    /// Where an escape that starts here is shown: at its keyword, if it has one.
    pub(crate) fn origin(&self) -> Span {
        Span { file: self.place.scope.file, range: self.mark.keyword.unwrap_or(self.mark.anchor) }
    }

    /// Its name, or else the start of its text.
    pub(crate) fn name(&self) -> String {
        self.mark.name.clone().unwrap_or_else(|| {
            let text = self.file.text.get(std::ops::Range::<usize>::from(self.mark.range)).unwrap_or_default();
            let start: String = text.chars().take(EXCERPT).take_while(|c| !matches!(c, '\n' | '\r')).collect();
            if start.len() < text.len() { start + "…" } else { start }
        })
    }
}

impl Ord for Site {
    fn cmp(&self, other: &Site) -> Ordering {
        let by_path = match self.place.scope.file == other.place.scope.file {
            true => Ordering::Equal,
            false => self.file.path.as_os_str().cmp(other.file.path.as_os_str()),
        };
        let offsets = |site: &Site| (site.mark.anchor.start(), site.mark.anchor.end());
        by_path.then_with(|| offsets(self).cmp(&offsets(other)))
    }
}

impl PartialOrd for Site {
    fn partial_cmp(&self, other: &Site) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Site {
    fn eq(&self, other: &Site) -> bool {
        self.anchor() == other.anchor()
    }
}

impl Eq for Site {}
