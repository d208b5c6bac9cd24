//! Work on many files, a batch at a time and with progress.

use std::sync::atomic::{AtomicUsize, Ordering};

use super::Workspace;
use crate::cancel::parallel_map;
use crate::checks::Check;
use crate::diagnostic::Diagnostic;
use crate::report::Classification;
use crate::settings::{ClassifyOptions, Progress, Settings};
use crate::source::FileId;

/// Bulk work solves this many files together, which lowers their bodies in parallel and none of them twice.
const BATCH: usize = 64;

impl Workspace {
    /// Solves all of the user's Python files ahead of the questions that need them, counting files.
    pub fn index(&self, progress: Progress<'_>) {
        let Some(engine) = self.python_files.iter().next().map(|_| self.python_engine()) else { return };
        let files = engine.program.own_files();
        for (at, batch) in files.chunks(BATCH).enumerate() {
            engine.solve(&engine.general_bodies(batch));
            progress(at * BATCH + batch.len(), files.len());
        }
        files.first().map(|&file| engine.landings(file));
    }

    /// The diagnostics of each file, in parallel.
    pub fn diagnostics_of(
        &self,
        files: &[FileId],
        settings: &Settings,
        progress: Progress<'_>,
    ) -> Vec<Vec<Diagnostic>> {
        let entry_points = self.entry_points(settings, files);
        let plan = |&file: &FileId| {
            Some(Check::plan(self.engine(file).filter(|_| self.file(file).own)?, file, settings, &entry_points))
        };
        let check_batch = |batch: &[FileId], done: &(dyn Fn() + Sync)| {
            let checks = parallel_map(batch, plan);
            let python = batch.iter().zip(&checks).filter(|(file, _)| self.python_files.contains(file));
            let bodies: Vec<_> = python.flat_map(|(_, check)| check).flat_map(Check::bodies).collect();
            if let Some(engine) = bodies.first().map(|_| self.python_engine()) {
                engine.solve(&bodies);
            }
            let mut all = parallel_map(&checks, |check| (check.as_ref().map_or_else(Vec::new, Check::run), done()).0);
            for (found, engine) in
                all.iter_mut().zip(batch).filter_map(|(found, file)| Some((found, self.programs.get(file)?)))
            {
                found.iter_mut().for_each(|diagnostic| engine.program.explain_further(engine, diagnostic));
            }
            (all, bodies)
        };
        in_batches(files, progress, |batch, done| match self.python.get().filter(|_| !self.expects_edits) {
            Some(_) => self.python_engine().shedding(|| check_batch(batch, done)),
            None => check_batch(batch, done).0,
        })
    }

    /// The classification of each file, in parallel.
    pub fn classify_all(
        &self,
        files: &[FileId],
        options: ClassifyOptions,
        progress: Progress<'_>,
    ) -> Vec<Classification> {
        in_batches(files, progress, |batch, done| {
            let python: Vec<FileId> = batch.iter().copied().filter(|file| self.python_files.contains(file)).collect();
            if let Some(engine) = python.first().map(|_| self.python_engine()) {
                engine.solve(&engine.general_bodies(&python));
                options.landings.then(|| engine.landings(python[0]));
            }
            parallel_map(batch, |&file| (self.classify(file, options), done()).0)
        })
    }
}

/// Gives `work` the files a batch at a time, with a function to call when it has done one.
fn in_batches<T>(
    files: &[FileId],
    progress: Progress<'_>,
    work: impl Fn(&[FileId], &(dyn Fn() + Sync)) -> Vec<T>,
) -> Vec<T> {
    let count = AtomicUsize::new(0);
    let done = || progress(count.fetch_add(1, Ordering::Relaxed) + 1, files.len());
    files.chunks(BATCH).flat_map(|batch| work(batch, &done)).collect()
}
