//! Entry points, and the handlers that frameworks put around them. [`Frameworks`] is the way in.
//!
//! | Files | From, to |
//! | --- | --- |
//! | `reader`, `shapes`, `registrations` | Set-up code to the objects that it makes and what it registers on them |
//! | `flask`, `starlette`, `dependencies`, `urls`, `django`, `commands`, `scripts` | Those, with the data in `rules`, to a `plan` for each entry point |
//! | `fates`, `answers`, `report` | A plan to what crashes it and what is handled |
//!
//! Invariant: a framework is known by its public names alone, never by its source or its model.

mod answers;
mod commands;
mod dependencies;
mod django;
mod fates;
mod flask;
mod plan;
mod reader;
mod registrations;
mod report;
mod rules;
mod scripts;
mod shapes;
mod stages;
mod starlette;
mod urls;

use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering};

use rustc_hash::FxHashSet;

use self::fates::Fates;
use self::plan::{Entry, Stage};
use self::reader::Reader;
use super::Project;
use super::index::ScopeKind;
use super::lower::Bodies;
use crate::audit::{AuditOptions, Ending, EntryKind, EntryPoint, Frameworks};
use crate::cancel::parallel_map;
use crate::engine::Engine;
use crate::flow::{BodyId, Place, ScopeId, Signal};
use crate::report::EscapeKind;
use crate::settings::Progress;
use crate::source::FileId;

/// Entry points are solved this many at a time.
const BATCH: usize = 128;
/// The entry points that are asked what becomes of one exception.
const MOST_ASKED: usize = 24;

/// The entry points that the project's text shows. It is forgotten at every edit.
#[derive(Default)]
pub(super) struct Discovered(OnceLock<Vec<Entry>>);

impl Project {
    fn entries(&self) -> &[Entry] {
        self.1.0.get().unwrap_or_else(|| {
            let reader = Reader::new(self);
            let finders =
                [flask::entries, starlette::entries, django::entries, commands::entries, scripts::subcommands];
            let mut entries: Vec<Entry> = finders.iter().flat_map(|find| find(&reader)).collect();
            entries.extend(scripts::modules(&reader, &entries));
            self.1.0.get_or_init(|| entries)
        })
    }
}

fn dotted_name(db: &Bodies, scope: ScopeId) -> String {
    let module = db.module_name(scope.file);
    if scope.index == 0 { module } else { format!("{module}.{}", db.qualified_name(scope)) }
}

fn bodies(db: &Bodies, entries: &[&Entry]) -> Vec<BodyId> {
    let body = |stage: &Stage| match stage {
        Stage::Run { body, .. } | Stage::Around { body, .. } => Some(*body),
        Stage::Statement(place) => Some(db.general_body(place.scope)),
        Stage::Catch(_) | Stage::Respond => None,
    };
    entries.iter().flat_map(|it| it.tracks.iter().flatten()).filter_map(body).collect()
}

impl Frameworks for Project {
    fn audit(
        &self,
        engine: &Engine,
        files: &[FileId],
        options: &AuditOptions,
        named: &[Place],
        progress: Progress<'_>,
    ) -> Vec<EntryPoint> {
        let (db, found): (&Bodies, _) = (self, self.entries());
        let reader = Reader::new(db);
        let mut given: Vec<Entry> =
            options.scripts.iter().filter_map(|(name, dotted)| scripts::script(&reader, found, name, dotted)).collect();
        let is_script = |entry: &Entry| entry.kind == EntryKind::Main && given.iter().any(|it| it.home == entry.home);
        let found: Vec<&Entry> = found.iter().filter(|it| !is_script(it)).collect();
        let homes: FxHashSet<Place> = found.iter().copied().chain(&given).map(|it| it.home).collect();
        given.extend(
            named.iter().filter(|it| !homes.contains(it)).map(|it| scripts::named(&reader, self.entries(), it.scope)),
        );

        let files: FxHashSet<FileId> = files.iter().copied().collect();
        let mut entries: Vec<&Entry> =
            found.into_iter().chain(&given).filter(|it| files.contains(&it.home.scope.file)).collect();
        entries.sort_by_cached_key(|it| (engine.site(it.home), it.kind, it.name.clone(), it.methods.clone()));
        entries.dedup_by(|a, b| (a.home, &a.name, &a.methods) == (b.home, &b.name, &b.methods) && a.tracks == b.tracks);
        let count = AtomicUsize::new(0);
        let report = |entry: &&Entry| {
            let report = report::report(db, engine, entry, options.incidental);
            progress(count.fetch_add(1, Ordering::Relaxed) + 1, entries.len());
            report
        };
        let batches = entries.chunks(BATCH).flat_map(|batch| {
            engine.solve(&bodies(db, batch));
            parallel_map(batch, report)
        });
        let mut reports: Vec<EntryPoint> = batches.collect();
        reports.dedup();
        reports
    }

    fn functions(&self, is_wanted: &dyn Fn(&str) -> bool) -> Vec<Place> {
        let scopes = self.0.own_files().iter().flat_map(|file| self.0.scopes(*file));
        let names =
            scopes.filter(|it| self.scope(*it).kind == ScopeKind::Function).map(|it| (it, dotted_name(self, it)));
        names
            .filter(|(_, name)| !name.contains('<') && is_wanted(name))
            .map(|(scope, _)| Place { scope, mark: 0 })
            .collect()
    }

    fn crashes_in(&self, engine: &Engine, file: FileId) -> Vec<(ScopeId, Vec<Signal>)> {
        let is_here = |it: &&Entry| it.home.scope.file == file && it.kind != EntryKind::Main && it.inherited.is_none();
        let (entries, reader): (Vec<&Entry>, _) = (self.entries().iter().filter(is_here).collect(), Reader::new(self));
        engine.solve(&bodies(self, &entries));
        let mut crashes = indexmap::IndexMap::<ScopeId, Vec<Signal>>::new();
        for entry in entries {
            let mut fates =
                Fates::new(&reader, engine, entry.framework, &|it| it.is_shown() && it.kind == EscapeKind::Raise);
            entry.tracks.iter().for_each(|track| fates.follow(track));
            let specific = fates.crashes.iter().filter(|it| report::is_specific(entry, it));
            crashes.entry(entry.home.scope).or_default().extend(specific.map(|it| it.signal));
        }
        crashes.values_mut().for_each(|signals| signals.sort_by_cached_key(|it| report::rank(engine, *it)));
        crashes.into_iter().collect()
    }

    fn endings(&self, engine: &Engine, signal: Signal, left: &dyn Fn() -> FxHashSet<ScopeId>) -> Vec<Ending> {
        let Some(class) = self.raised(signal).map(|it| it.class).filter(|_| !self.entries().is_empty()) else {
            return Vec::new();
        };
        let (left, reader, mut endings) = (left(), Reader::new(self), Vec::<Ending>::new());
        let is_left = |stage: &Stage| matches!(stage, Stage::Run { scope, .. } | Stage::Around { scope, .. } if left.contains(scope));
        let is_it = |it: Signal| self.raised(it).is_some_and(|it| it.class == class);
        let entries =
            self.entries().iter().filter(|it| it.kind != EntryKind::Main && it.tracks.iter().flatten().any(is_left));
        let mut crashed: Vec<&Entry> = Vec::new();
        for entry in entries.take(MOST_ASKED) {
            let mut fates = Fates::new(&reader, engine, entry.framework, &is_it);
            for track in &entry.tracks {
                let is_other_source = |stage: &Stage| matches!(stage, Stage::Run { .. }) && !is_left(stage);
                fates.follow(&track.iter().filter(|it| !is_other_source(it)).cloned().collect::<Vec<_>>());
            }
            fates.handled.into_iter().for_each(|(_, it)| endings.extend((!endings.contains(&it)).then_some(it)));
            crashed.extend((!fates.crashes.is_empty()).then_some(entry));
        }
        endings.extend(crashed.first().map(|first| {
            let (title, more) = (
                [first.methods.join("|"), first.name.clone()].join(" "),
                if crashed.len() > 1 { " and more" } else { "" },
            );
            Ending {
                framework: first.framework,
                handler: None,
                effect: format!("crashes {}{more}", title.trim()),
                is_crash: true,
            }
        }));
        endings
    }
}
