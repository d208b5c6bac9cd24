//! Code actions: what each writes, and that the result parses, keeps its comments and has lost the diagnostic.

mod block;
mod lambda;
mod python;

use expect_test::Expect;
use jumpscope_analysis::fixture::Fixture;
use jumpscope_analysis::{Code, CodeAction, Settings, Severity, TextRange};

fn settings() -> Settings {
    let severities = [(Code::UndocumentedRaise, Some(Severity::Warning)), (Code::PotentiallyAborted, None)].into();
    Settings { severities, hints: true, ..Settings::default() }
}

/// Applies an action, and checks what must hold of every one.
fn apply(fixture: &mut Fixture, action: &CodeAction) -> String {
    let (file, workspace) = (fixture.workspace.file(fixture.file), &mut fixture.workspace);
    let codes = |workspace: &jumpscope_analysis::Workspace| -> Vec<Code> {
        workspace.diagnostics(fixture.file, &settings()).iter().map(|found| found.code).collect()
    };
    let (before, text) = (codes(workspace), action.apply(&file.text));
    workspace.set_file(&file.path, file.language, text.as_str().into());
    let count = |codes: &[Code], code| codes.iter().filter(|&&it| it == code).count();
    let after = codes(workspace);
    for code in [Code::SyntaxError, Code::TypeError, Code::UndeclaredName, Code::InvalidDirective] {
        assert!(count(&after, code) <= count(&before, code), "{code} after `{}`:\n{text}", action.title);
    }
    if let Some(fixed) = &action.fixes {
        assert!(count(&after, fixed.code) < count(&before, fixed.code), "`{}` left:\n{text}", action.title);
    }
    assert_eq!(text.matches("keep").count(), file.text.matches("keep").count(), "`{}` gave:\n{text}", action.title);
    workspace.set_file(&file.path, file.language, file.text.clone());
    text
}

/// Tries every action on every line, with each kind of line break, and shows the one at the cursor that `title` starts.
fn check(name: &str, text: &str, title: &str, expected: Expect) {
    let mut results = ["\n", "\r\n"].map(|newline| {
        let (own, others) = text.split_at(text.find("//- ").unwrap_or(text.len()));
        let mut fixture = Fixture::new(name, &(own.trim_start_matches('\n').replace('\n', newline) + others));
        let lines = fixture.workspace.line_index(fixture.file);
        for line in (1..=lines.line_count()).filter_map(|line| lines.line_range(line)) {
            for action in fixture.workspace.code_actions(fixture.file, line, &settings()) {
                apply(&mut fixture, &action);
            }
        }
        let actions = fixture.workspace.code_actions(fixture.file, TextRange::empty(fixture.offset), &settings());
        let Some(action) = actions.iter().find(|action| action.title.starts_with(title)) else {
            return "not offered".into();
        };
        changed_lines(lines.text(), &apply(&mut fixture, action), newline)
    });
    assert_eq!(results[0], results[1]);
    expected.assert_eq(&std::mem::take(&mut results[0]));
}

/// From the first line that changed to the last.
fn changed_lines(old: &str, new: &str, newline: &str) -> String {
    let (old, new): (Vec<_>, Vec<_>) = (old.split(newline).collect(), new.split(newline).collect());
    let start = old.iter().zip(&new).take_while(|(a, b)| a == b).count();
    let end = old[start..].iter().rev().zip(new[start..].iter().rev()).take_while(|(a, b)| a == b).count();
    let removed = (old.len() - end - start).checked_sub(new.len() - end - start).filter(|&lines| lines > 0);
    let lines = new[start..new.len() - end].iter().map(|line| format!("|{line}\n"));
    lines.chain(removed.map(|lines| format!("{lines} fewer lines\n"))).collect()
}
