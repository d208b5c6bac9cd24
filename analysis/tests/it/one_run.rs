//! A command that runs once keeps less in memory, and gives the same answers.

use std::path::PathBuf;
use std::sync::Arc;

use jumpscope_analysis::fixture::MemoryHost;
use jumpscope_analysis::{Code, Diagnostic, Language, PythonEnvironment, Settings, Workspace};

/// More than are solved together.
const FILES: usize = 100;

/// The diagnostics of the last file, whose `main` calls the first file's `load` through all the others.
fn last_diagnostics(mut workspace: Workspace) -> Vec<Diagnostic> {
    let text = |number: usize| match number {
        0 => "def load(strict):\n    if strict: raise LookupError\ndef main(): load(True)\n".to_owned(),
        _ => format!("import m{0}\ndef main(): m{0}.main()\n", number - 1),
    };
    let file = |number| (PathBuf::from(format!("/project/m{number}.py")), Language::Python, text(number).into());
    workspace.set_python_environment(PythonEnvironment { roots: vec!["/project".into()], ..Default::default() });
    let files = workspace.set_files((0..FILES).map(file).collect());
    let settings = Settings { hints: true, entry_points: vec![format!("m{}.main", FILES - 1)], ..Default::default() };
    let found = workspace.diagnostics_of(&files, &settings, &|_, _| {}).pop().unwrap();
    let uncaught = found.iter().find(|it| it.code == Code::UncaughtException).unwrap();
    assert_eq!(uncaught.related[0].span.file, files[0]);
    found
}

#[test]
fn a_witness_leads_through_functions_that_were_checked_long_before() {
    let host = || Arc::new(MemoryHost::default());
    assert_eq!(last_diagnostics(Workspace::for_one_run(host())), last_diagnostics(Workspace::new(host())));
}
