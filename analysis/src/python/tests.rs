//! What an edit makes stale.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::Project;
use crate::engine::Engine;
use crate::fixture::MemoryHost;
use crate::program::{Incremental, Program, Stale};
use crate::source::{Language, PythonEnvironment, SourceFile, Sources};

const LIBRARY: &str = "
class Timeout(Exception): ...

def connect(url):
    if url:
        raise Timeout

def get(url):
    return connect(url)

def each(callback):
    callback()

class Reader:
    def read(self):
        raise Timeout

def load(reader: Reader):
    return reader.read()
";

const MAIN: &str = "
import vendor

LIMIT = 3

class Refused(Exception): ...

def refuse():
    raise Refused

def calm():
    pass

def fetch(url, reader):
    vendor.get(url)
    vendor.load(reader)

def visit():
    vendor.each(refuse)
";

/// The functions that must be lowered again after `old` is replaced by `new` in the project.
fn stale_after(old: &str, new: &str) -> BTreeSet<String> {
    let host = Arc::new(MemoryHost([("/lib/vendor.py".into(), LIBRARY.into())].into()));
    let environment =
        PythonEnvironment { roots: vec!["/project".into()], packages: vec!["/lib".into()], ..Default::default() };
    let sources = Arc::new(Sources::default());
    let set = |text: &str| {
        sources.set(SourceFile {
            path: "/project/main.py".into(),
            text: text.into(),
            language: Language::Python,
            own: true,
        })
    };
    let mut engine = Engine::new(sources.clone(), Project::new(sources.clone(), host, environment, true));
    let file = set(MAIN);
    engine.program.update(&[file], &[]);
    let solving: &Engine = &engine;
    solving.solve(&solving.general_bodies(&[file]));

    assert!(MAIN.contains(old));
    set(&MAIN.replacen(old, new, 1));
    let Stale::Bodies(stale) = engine.program.update(&[file], &[]) else { panic!("`{new}` made it start over") };
    let project = &engine.program;
    let scopes = stale.into_iter().filter_map(|body| project.lower(body).scope);
    scopes.map(|scope| format!("{}.{}", project.module_name(scope.file), project.qualified_name(scope))).collect()
}

fn check(old: &str, new: &str, expected: &[&str]) {
    assert_eq!(stale_after(old, new), expected.iter().map(|name| name.to_string()).collect(), "after `{new}`");
}

#[test]
fn an_edit_at_the_top_level_leaves_every_function() {
    check("import vendor", "import os\nimport vendor", &["main."]);
    check("LIMIT = 3", "LIMIT = 30", &["main."]);
    check("def calm", "def added(): pass\n\ndef calm", &["main.", "main.added"]);
}

#[test]
fn a_look_alike_or_a_subclass_in_the_project_leaves_the_library() {
    let added = ["main.", "main.Mine", "main.Mine.read"];
    check("def calm", "class Mine:\n    def read(self): raise Refused\n\ndef calm", &added);
    check("def calm", "class Mine(vendor.Reader):\n    def read(self): raise Refused\n\ndef calm", &added);
}

#[test]
fn an_edit_in_a_function_leaves_the_library_that_it_calls() {
    check("vendor.get(url)", "vendor.get(url + '/')", &["main.fetch"]);
    check("raise Refused", "raise KeyError", &["main.refuse"]);
}

#[test]
fn a_library_is_redone_only_for_what_it_was_handed() {
    check("def refuse():", "async def refuse():", &["main.refuse", "vendor.each"]);
}
