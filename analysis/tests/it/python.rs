//! Python's verdicts and diagnostics, on the files in `fixtures/python`, whose comments state the results.
//!
//! `#: ...` states all that leaves the first construct that starts on its line: `free`, or the escapes in any order.
//! A raise goes by the last part of its class's name, with `~` if it is implicit; `*f` is the parameter `f`.
//! `# shows: ...` states the classes among them that are not incidental.
//! `# expect: CODE` states an error or warning. One that nobody expects fails the test.

use std::collections::BTreeSet;

use jumpscope_analysis::fixture::Fixture;
use jumpscope_analysis::{ClassifyOptions, Construct, ConstructKind, EscapeKind, FileId, Settings};

fn escapes(construct: &Construct) -> BTreeSet<String> {
    let names = construct.escapes.iter().map(|escape| match escape.kind {
        EscapeKind::Raise => {
            format!("{}{}", if escape.implicit { "~" } else { "" }, escape.name.rsplit('.').next().unwrap())
        }
        EscapeKind::Parameter => format!("*{}", escape.name),
        kind => kind.name().to_owned(),
    });
    names.collect()
}

fn faults(fixture: &Fixture, file: FileId) -> Vec<String> {
    let workspace = &fixture.workspace;
    let (source, lines) = (workspace.file(file), workspace.line_index(file));
    let constructs = workspace.classify(file, ClassifyOptions::default()).constructs;
    let diagnostics = workspace.diagnostics(file, &Settings::default());
    let mut faults = Vec::new();
    for (number, line) in (1..).zip(source.text.lines()) {
        let mut differ = |found: BTreeSet<String>, stated: &str| {
            let stated = stated.split(',').map(str::trim).filter(|it| !["", "free"].contains(it)).map(String::from);
            if found != stated.collect() {
                faults.push(format!("{}:{number}: {}\n    found {found:?}", source.path.display(), line.trim()));
            }
        };
        let is_meant = |it: &&Construct| {
            lines.line(it.anchor.start()) == number
                && ![ConstructKind::Module, ConstructKind::Definition].contains(&it.kind)
        };
        if let Some((_, stated)) = line.split_once("# shows:") {
            let escapes = constructs.iter().find(is_meant).expect(line).escapes.iter();
            let shown = escapes.filter(|it| it.kind == EscapeKind::Raise && !it.incidental);
            differ(shown.map(|it| it.name.rsplit('.').next().unwrap().to_owned()).collect(), stated);
        }
        if let Some((_, stated)) = line.split_once("#: ") {
            differ(escapes(constructs.iter().find(is_meant).expect(line)), stated);
        }
        let reported = diagnostics.iter().filter(|it| lines.line(it.range.start()) == number);
        differ(reported.map(|it| it.code.to_string()).collect(), line.split_once("# expect: ").unwrap_or_default().1);
    }
    faults
}

fn check(text: &str) {
    let fixture = Fixture::new("main.py", text);
    let others = text.lines().filter_map(|line| line.strip_prefix("//- ")).filter(|name| !name.starts_with('/'));
    let mut files: Vec<_> =
        others.map(|name| fixture.workspace.find(&std::path::Path::new("/project").join(name)).unwrap()).collect();
    files.extend(files.is_empty().then_some(fixture.file));
    let faults: Vec<_> = files.into_iter().flat_map(|file| faults(&fixture, file)).collect();
    assert!(faults.is_empty(), "\n{}", faults.join("\n"));
}

macro_rules! fixtures {
    ($($name:ident),*) => {$(
        #[test]
        fn $name() {
            check(include_str!(concat!("../fixtures/python/", stringify!($name), ".py")));
        }
    )*};
}

fixtures!(
    statements, raises, callbacks, classes, flags, hooks, laziness, managers, imports, unknowns, warnings, bugs, shown,
    deliberate
);

#[test]
fn a_closure_nested_too_deep_forgets_what_it_captured() {
    for (depth, stated) in [(16, "A"), (17, "unknown")] {
        let line = |level: usize, text: &str| format!("{}{text}\n", " ".repeat(level));
        let headers: String = (1..=depth).map(|level| line(level, "def inner():")).collect();
        let calls: String = (1..=depth).rev().map(|level| line(level, "inner()")).collect();
        let outer = format!("def outer(f):\n{headers}{}{calls}", line(depth + 1, "f()"));
        check(&format!("class A(Exception): pass\ndef bad(): raise A\n{outer}outer(bad)  #: {stated}\n"));
    }
}

#[test]
fn a_long_initialiser_remembers_only_what_it_stores_as_it_is() {
    for (lines, stated) in [(1, "A"), (200, "unknown")] {
        let work = "        total = 1 + 2\n".repeat(lines);
        check(&format!(
            "class A(Exception): pass
def bad(fails=[]):
    if fails: raise A
class Job:
    def __init__(self, first, second):
{work}        self.first = first
        self.rest = (second, 0)
Job(bad, bad).first()  #: A
Job(bad, bad).rest[0]()  #: {stated}
"
        ));
    }
}

#[test]
fn a_very_large_argument_is_unknown_to_its_callee() {
    for (count, stated) in [(23, "A"), (24, "unknown")] {
        let steps: String = (0..count).map(|it| format!("def step{it}(): raise A\n")).collect();
        let names: String = (0..count).map(|it| format!("step{it}, ")).collect();
        let run = "def run(steps):\n    for step in steps: step()";
        check(&format!("class A(Exception): pass\n{steps}{run}\nrun([{names}])  #: {stated}\n"));
    }
}

#[test]
fn an_exit_in_a_long_helper_is_swallowed_only_perhaps() {
    for (lines, is_warned) in [(1, true), (200, false)] {
        let work = "    print(mode)\n".repeat(lines);
        let text = format!(
            "def run(mode):\n{work}    if mode: raise SystemExit(1)\ndef main(mode):\n    try: run(mode)\n    except: print()\n"
        );
        let found = |hints| Fixture::new("main.py", &text).diagnostics(&Settings { hints, ..Settings::default() });
        assert!(found(true).contains("swallowed-raise"));
        assert_eq!(found(false).contains("swallowed-raise"), is_warned);
    }
}
