//! Any code action on a random program gives a program that is as well formed, and that has lost the diagnostic.

use std::collections::BTreeSet;

use jumpscope_analysis::fixture::Fixture;
use jumpscope_analysis::{Code, Settings, Severity, TextRange, Workspace};
use jumpscope_semantics::lambda::{Features, generate};

use crate::programs::{NAMES, program, seeds};

const MALFORMED: [Code; 5] =
    [Code::SyntaxError, Code::TypeError, Code::UndeclaredName, Code::IllegalEscape, Code::InvalidDirective];

/// Tries the actions on each diagnostic of the first file and on a few of its lines. Returns their titles' first words.
fn try_all(seed: u64, name: &str, text: &str) -> Vec<String> {
    let Fixture { mut workspace, file, .. } = Fixture::new(name, text);
    let severities = [(Code::PotentiallyAborted, None), (Code::UncaughtException, Some(Severity::Warning))].into();
    let settings = Settings { severities, hints: true, ..Settings::default() };
    let codes = |workspace: &Workspace| -> Vec<Code> {
        workspace.diagnostics(file, &settings).iter().map(|found| found.code).collect()
    };
    let count = |codes: &[Code], code| codes.iter().filter(|&&it| it == code).count();
    let (source, before, lines) = (workspace.file(file), codes(&workspace), workspace.line_index(file));
    let random = &mut fastrand::Rng::with_seed(seed);
    let mut places: Vec<TextRange> = workspace.diagnostics(file, &settings).iter().map(|it| it.range).collect();
    random.shuffle(&mut places);
    places.truncate(4);
    places.extend((0..2).filter_map(|_| lines.line_range(random.u32(1..=lines.line_count()))));
    let actions: Vec<_> = places.iter().flat_map(|&place| workspace.code_actions(file, place, &settings)).collect();
    let mut tried = BTreeSet::new();
    for action in &actions {
        let text = action.apply(&source.text);
        if tried.insert(text.clone()) {
            workspace.set_file(&source.path, source.language, text.as_str().into());
            let after = codes(&workspace);
            let is_sound = MALFORMED.iter().all(|&code| count(&after, code) <= count(&before, code));
            // Removing a dead handler can show that the one it shadowed is dead too.
            let is_fewer = |code| count(&after, code) < count(&before, code) || after.len() < before.len();
            let is_fixed = action.fixes.as_ref().is_none_or(|fixed| is_fewer(fixed.code));
            assert!(is_sound && is_fixed, "seed {seed}: {action:?}\n{}\nbecame, with {after:?}:\n{text}", source.text);
        }
    }
    actions.iter().filter_map(|action| Some(action.title.split(' ').next()?.to_owned())).collect()
}

fn assert_includes(tried: impl Iterator<Item = String>, expected: &[&str]) {
    let tried: BTreeSet<String> = tried.collect();
    assert!(expected.iter().all(|word| tried.contains(*word)), "{tried:?}");
}

#[test]
fn lambda() {
    let tried = seeds(12).flat_map(|seed| try_all(seed, "a.lam", &generate(seed, Features::ALL)));
    assert_includes(tried, &["Wrap", "Remove", "Ignore"]);
}

#[test]
fn python() {
    let tried = seeds(4).flat_map(|seed| {
        let random = &mut fastrand::Rng::with_seed(seed);
        let files = NAMES.iter().map(|name| format!("//- {name}\n{}", program(random, name)));
        try_all(seed, "", &files.collect::<String>())
    });
    assert_includes(tried, &["Wrap", "Ignore"]);
}
