//! After any edits, creations and deletions, the server answers as one that has just been started.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use fastrand::Rng;
use jumpscope_analysis::fixture::MemoryHost;
use jumpscope_analysis::{ClassifyOptions, Escape, Language, PythonEnvironment, Settings, Span, Workspace};
use serde_json::{Value, json};

use crate::client::{Client, range};
use crate::programs::{NAMES, edited, program, seeds};
use crate::project::Project;

/// The one replacement that turns a text into another.
fn difference<'a>(old: &str, new: &'a str) -> (Value, &'a str) {
    fn shared(old: impl Iterator<Item = char>, new: impl Iterator<Item = char>) -> usize {
        old.zip(new).take_while(|(old, new)| old == new).map(|(same, _)| same.len_utf8()).sum()
    }
    let start = shared(old.chars(), new.chars());
    let tail = shared(old[start..].chars().rev(), new[start..].chars().rev());
    let position = |offset: usize| {
        let line = old[..offset].rsplit('\n').next().unwrap();
        (old[..offset].matches('\n').count() as u32, line.encode_utf16().count() as u32)
    };
    (range(position(start), position(old.len() - tail)), &new[start..new.len() - tail])
}

struct History<'p> {
    project: &'p Project,
    client: Client<'p>,
    buffers: BTreeMap<&'static str, String>,
    random: Rng,
}

impl History<'_> {
    fn step(&mut self, version: i32) {
        let name = *self.random.choice(&NAMES).unwrap();
        let path = self.project.path(name);
        match (self.random.u8(..10), self.buffers.get_mut(name)) {
            (0, _) => {
                self.project.write(name, program(&mut self.random, name));
                self.client.changed_on_disk(&[name]);
            }
            (1, _) if name.starts_with("pkg") && self.random.bool() => {
                let _ = fs::remove_dir_all(self.project.path("pkg"));
                self.client.changed_on_disk(&["pkg"]);
            }
            (1, _) => {
                let _ = fs::remove_file(path);
                self.client.changed_on_disk(&[name]);
            }
            (2, None) => {
                let other = *self.random.choice(&NAMES).unwrap();
                if fs::rename(path, self.project.path(other)).is_ok() {
                    self.client.changed_on_disk(&[name, other]);
                }
            }
            (_, None) => {
                let text = fs::read_to_string(path).unwrap_or_else(|_| program(&mut self.random, name));
                self.client.open(name, &text);
                self.buffers.insert(name, text);
            }
            (2, Some(text)) => {
                self.project.write(name, text);
                self.client.notify("textDocument/didSave", self.client.document(name));
            }
            (3, Some(_)) => {
                self.buffers.remove(name);
                self.client.close(name);
            }
            (_, Some(text)) => {
                let new = edited(&mut self.random, name, text);
                let (range, replacement) = difference(text, &new);
                self.client.edit(name, version, range, replacement);
                *text = new;
            }
        }
    }
}

/// Each file's diagnostics, lenses and hints, and a question about each function, escape and handler.
fn answers(client: &mut Client, project: &Project, buffers: &BTreeMap<&str, String>) -> Vec<(String, Value)> {
    let mut questions = Vec::new();
    for name in NAMES {
        let whole = json!({"textDocument": {"uri": client.uri(name)}, "range": range((0, 0), (999, 0))});
        questions.extend(["diagnostic", "codeLens", "inlayHint"].map(|method| (method, whole.clone())));
        let text =
            buffers.get(name).cloned().or_else(|| fs::read_to_string(project.path(name)).ok()).unwrap_or_default();
        for (number, line) in (0..).zip(text.lines()) {
            for (keyword, method) in
                [("def", "hover"), ("raise", "definition"), ("except", "references"), ("esc", "hover")]
            {
                let Some(column) = line.find(&format!("{keyword} ")) else { continue };
                let mut at = client.at(name, number, column as u32);
                at["context"] = json!({"includeDeclaration": false});
                questions.push((method, at));
            }
        }
    }
    let ask = |(method, params): (&str, Value)| {
        (format!("{method} {params}"), client.request(&format!("textDocument/{method}"), params))
    };
    questions.into_iter().map(ask).collect()
}

#[test]
fn any_history_ends_as_a_fresh_start() {
    for seed in seeds(2) {
        let (project, mut random) = (Project::new(&[(".gitignore", "made.py")]), Rng::with_seed(seed));
        NAMES.iter().for_each(|name| project.write(name, program(&mut random, name)));
        let mut history =
            History { project: &project, client: Client::start(&project), buffers: BTreeMap::new(), random };
        let mut version = 1;
        for round in 0..6 {
            for _ in 0..history.random.usize(1..9) {
                version += 1;
                history.step(version);
            }
            let mut fresh = Client::start(&project);
            history.buffers.iter().for_each(|(name, text)| fresh.open(name, text));
            let expected = answers(&mut fresh, &project, &history.buffers);
            assert!(expected.iter().any(|(_, answer)| answer["contents"].is_object()));
            for ((question, lived), (_, expected)) in
                answers(&mut history.client, &project, &history.buffers).iter().zip(&expected)
            {
                assert!(
                    lived == expected,
                    "seed {seed}, round {round}: {question}\n{lived}\n{expected}\n{:#?}",
                    history.buffers
                );
            }
        }
    }
}

type Files = BTreeMap<&'static str, String>;

fn path(name: &str) -> PathBuf {
    Path::new("/project").join(name)
}

fn workspace(files: &Files) -> Workspace {
    let mut workspace = Workspace::new(Arc::new(MemoryHost::default()));
    workspace.set_python_environment(PythonEnvironment { roots: vec![path("")], ..PythonEnvironment::default() });
    let text = |(name, text): (&&str, &String)| (path(name), Language::Python, text.as_str().into());
    workspace.set_files(files.iter().map(text).collect());
    workspace
}

/// Every diagnostic, and every escape of every construct with its witness and landing places.
fn findings(workspace: &Workspace, files: &Files) -> Vec<String> {
    let place = |span: &Span| format!("{}@{:?}", workspace.file(span.file).path.display(), span.range);
    let mut lines = Vec::new();
    for (name, file) in files.keys().map(|name| (name, workspace.find(&path(name)).unwrap())) {
        for found in workspace.diagnostics(file, &Settings { hints: true, ..Settings::default() }) {
            lines.push(format!("{name}@{:?} {}", found.range, found.message));
        }
        for construct in workspace.classify(file, ClassifyOptions { kind: None, landings: true }).constructs {
            let head = format!("{name}@{:?} {} completes={}", construct.range, construct.kind, construct.completes);
            for Escape { name, origin, via, lands, .. } in &construct.escapes {
                let way: Vec<_> = via.iter().map(|step| &step.span).chain([origin]).chain(lands).map(place).collect();
                lines.push(format!("{head} {name} {way:?}"));
            }
            lines.push(head);
        }
    }
    lines
}

/// Without the server, a comparison is cheap enough to follow each edit, which leaves no stale answer time to heal.
#[test]
fn each_python_edit_leaves_the_analysis_as_a_fresh_one() {
    let names: Vec<&str> = NAMES.into_iter().filter(|name| name.ends_with(".py")).collect();
    for seed in seeds(3) {
        let random = &mut Rng::with_seed(seed);
        let mut files: Files = names.iter().map(|&name| (name, program(random, name))).collect();
        let mut lived = workspace(&files);
        for step in 0..20 {
            let name = *random.choice(&names).unwrap();
            let old = files.remove(name);
            if random.u8(..12) == 0 {
                lived.remove_file(&path(name));
            } else {
                let new = edited(random, name, old.as_deref().unwrap_or_default());
                lived.set_file(path(name), Language::Python, new.as_str().into());
                files.insert(name, new);
            }
            let (found, expected) = (findings(&lived, &files), findings(&workspace(&files), &files));
            assert!(expected.iter().any(|line| line.ends_with("]")), "no escape was compared");
            if let Some(at) = (0..found.len().max(expected.len())).find(|&at| found.get(at) != expected.get(at)) {
                files.iter().for_each(|(name, text)| eprintln!("//- {name}\n{text}"));
                eprintln!("{name} was:\n{}", old.unwrap_or_default());
                panic!("seed {seed}, step {step}:\nlived {:?}\nfresh {:?}", found.get(at), expected.get(at));
            }
        }
    }
}
