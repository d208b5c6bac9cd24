//! The baseline: a file that lists what `check` and `audit` found before, so that only what is new fails.
//!
//! An entry holds no line number, so it outlives edits around it.

use std::collections::{BTreeMap, BTreeSet, HashSet};
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::console::Console;
use super::project::Project;
use crate::files::{self, paths};
use crate::problem::Problem;
use crate::render::counted;

const VERSION: u64 = 1;

#[derive(clap::Args)]
pub(super) struct BaselineFlags {
    /// Fail only on what this file does not list
    #[arg(long, value_name = "FILE")]
    baseline: Option<PathBuf>,
    /// List all that is found in this file, and exit with 0
    #[arg(long, value_name = "FILE", conflicts_with = "baseline")]
    write_baseline: Option<PathBuf>,
}

/// The part of the file that a command reads and writes. It leaves the other as it is.
#[derive(Clone, Copy)]
pub(super) enum Section {
    Check,
    Audit,
}

/// What tells one finding from another.
#[derive(Debug, Clone, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Key {
    /// Absolute.
    pub(super) path: PathBuf,
    pub(super) function: String,
    /// A diagnostic's code, or the class of a crash.
    pub(super) code: String,
    /// The source from its start to the end of that line.
    pub(super) text: String,
    /// What it lists. With fewer names it is still the same finding, and with any other it is a new one.
    pub(super) names: BTreeSet<String>,
}

#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Entry {
    /// From the baseline's folder, with `/` on every platform.
    path: String,
    #[serde(default, skip_serializing_if = "String::is_empty")]
    function: String,
    code: String,
    #[serde(default, skip_serializing_if = "String::is_empty")]
    text: String,
    #[serde(default, skip_serializing_if = "BTreeSet::is_empty")]
    names: BTreeSet<String>,
}

impl Entry {
    fn place(&self) -> [&str; 4] {
        [&self.path, &self.function, &self.code, &self.text]
    }
}

#[derive(Default, Deserialize)]
#[serde(deny_unknown_fields)]
struct Contents {
    #[serde(rename = "version")]
    _version: u64,
    #[serde(default)]
    check: Vec<Entry>,
    #[serde(default)]
    audit: Vec<Entry>,
}

pub(super) struct Baseline {
    path: PathBuf,
    section: Section,
    is_written: bool,
    contents: Contents,
}

pub(super) struct Sifted {
    /// For each key, whether the baseline lacks it.
    pub(super) is_new: Vec<bool>,
    summary: String,
}

impl Sifted {
    /// One line for people.
    pub(super) fn summary(&self) -> &str {
        &self.summary
    }
}

impl BaselineFlags {
    /// A file that is to be written is read too: it may hold the other section, or be no baseline at all.
    pub(super) fn open(&self, section: Section) -> Result<Option<Baseline>, Problem> {
        let Some(path) = self.baseline.as_ref().or(self.write_baseline.as_ref()) else { return Ok(None) };
        let (path, is_written) = (paths::absolute(path), self.write_baseline.is_some());
        let contents = match path.metadata() {
            Err(_) if is_written => Contents::default(),
            Ok(metadata) if is_written && metadata.len() == 0 => Contents::default(),
            Err(error) if error.kind() == std::io::ErrorKind::NotFound => {
                return Err(Problem::error("does not exist; make it with --write-baseline").in_file(&path));
            }
            _ => parse(&files::read(&path, None)?.text).map_err(|problem| problem.in_file(&path))?,
        };
        Ok(Some(Baseline { path, section, is_written, contents }))
    }
}

fn parse(text: &str) -> Result<Contents, Problem> {
    let damaged = |error| {
        let problem = Problem::in_json("is damaged, or is no baseline", &error);
        let cause = if text.contains("\n<<<<<<<") { " (it holds a merge conflict)" } else { "" };
        Problem { message: format!("{}{cause}; mend it, or delete it and write it anew", problem.message), ..problem }
    };
    let document: Value = serde_json::from_str(text).map_err(damaged)?;
    match document["version"].as_u64() {
        Some(VERSION) => serde_json::from_str(text).map_err(damaged),
        Some(version) if version > VERSION => Err(Problem::error(format!(
            "is a baseline of version {version}, and this Jumpscope reads up to version {VERSION}; upgrade Jumpscope"
        ))),
        _ => Err(Problem::error(format!("is damaged, or is no baseline: expected `\"version\": {VERSION}`"))),
    }
}

impl Baseline {
    /// Compares what was found with the file, or else writes it there. Call it once all problems have been reported.
    pub(super) fn sift(mut self, project: &Project, keys: Vec<Key>, console: &Console) -> Result<Sifted, Problem> {
        let folder = paths::real(self.path.parent().unwrap_or(&self.path));
        let entry = |Key { path, function, code, text, names }| Entry {
            path: relative(&folder, &path),
            function,
            code,
            text,
            names,
        };
        let found: Vec<Entry> = keys.into_iter().map(entry).collect();
        let checked = project.files.iter().map(|&file| relative(&folder, &project.workspace.file(file).path));
        let checked: HashSet<String> = checked.collect();
        // Of a file that was not looked at, this run knows nothing.
        let was_looked_for = |entry: &Entry| checked.contains(&entry.path) || !folder.join(&entry.path).exists();
        let listed = match self.section {
            Section::Check => &mut self.contents.check,
            Section::Audit => &mut self.contents.audit,
        };
        let name = paths::display(&self.path);
        if !self.is_written {
            let (is_new, unused) = compare(&found, listed);
            let known = is_new.iter().filter(|is_new| !**is_new).count();
            let mut summary = format!("{name} lists {}", counted(known, "known finding"));
            if let gone @ 1.. = unused.into_iter().filter(|entry| was_looked_for(entry)).count() {
                summary += &format!(", and {gone} no longer found; --write-baseline drops those");
            }
            return Ok(Sifted { is_new, summary: summary + "." });
        }
        if console.has_trouble() {
            return Err(Problem::error("was not written, because of the errors above").in_file(&self.path));
        }
        let summary = format!("Wrote {} to {name}.", counted(found.len(), "finding"));
        let is_new = vec![false; found.len()];
        listed.retain(|entry| !was_looked_for(entry));
        listed.extend(found);
        files::write::atomically(&self.path, self.contents.into_text().as_bytes())?;
        Ok(Sifted { is_new, summary })
    }
}

/// Which of `found` are new, and which of `listed` stand for none of them. An entry stands for one finding at most.
fn compare<'a>(found: &[Entry], listed: &'a [Entry]) -> (Vec<bool>, Vec<&'a Entry>) {
    let mut unused: BTreeMap<[&str; 4], Vec<&Entry>> = BTreeMap::new();
    listed.iter().for_each(|entry| unused.entry(entry.place()).or_default().push(entry));
    let mut is_new = vec![true; found.len()];
    // Equal ones go first, so that none loses its entry to a finding that would fit another.
    for fits in [<BTreeSet<String>>::eq, BTreeSet::is_subset] {
        for (finding, is_new) in found.iter().zip(&mut is_new).filter(|(_, is_new)| **is_new) {
            let Some(entries) = unused.get_mut(&finding.place()) else { continue };
            if let Some(index) = entries.iter().position(|entry| fits(&finding.names, &entry.names)) {
                entries.swap_remove(index);
                *is_new = false;
            }
        }
    }
    (is_new, unused.into_values().flatten().collect())
}

impl Contents {
    /// Sorted, with one entry to a line, so that a change is easy to review.
    fn into_text(self) -> String {
        let section = |mut entries: Vec<Entry>| {
            entries.sort();
            let lines = entries.iter().filter_map(|entry| serde_json::to_string(entry).ok());
            let lines: Vec<String> = lines.map(|line| format!("\n    {line}")).collect();
            format!("[{}\n  ]", lines.join(","))
        };
        let (check, audit) = (section(self.check), section(self.audit));
        format!("{{\n  \"version\": {VERSION},\n  \"check\": {check},\n  \"audit\": {audit}\n}}\n")
    }
}

/// The way from a real folder to a file, so that the baseline holds in any checkout and from any working directory.
fn relative(folder: &Path, file: &Path) -> String {
    let around = paths::real(file.parent().unwrap_or(file));
    let shared = folder.iter().zip(&around).take_while(|(one, other)| one == other).count();
    let up = folder.iter().skip(shared).map(|_| "..".into());
    let down = around.iter().skip(shared).chain(file.file_name()).map(|name| name.to_string_lossy());
    up.chain(down).collect::<Vec<_>>().join("/")
}
