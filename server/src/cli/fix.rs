//! `check --fix` and `check --diff`: applies the safe fixes, to the files or only to a patch.

use std::io::{self, IsTerminal, Write};
use std::sync::Arc;

use indexmap::IndexMap;
use jumpscope_analysis::{CodeAction, Edit, FileId, Language, Workspace};
use similar::TextDiff;

use super::console::Console;
use super::findings;
use crate::files::{self, notebook, paths};
use crate::problem::Problem;
use crate::render::printable;
use crate::settings::Settings;

/// Fixes that overlap wait for the next round, and one fix can bring another diagnostic to light.
const MAX_ROUNDS: usize = 20;

/// A file whose text in the workspace has been fixed.
pub(super) struct Fixed {
    file: FileId,
    before: Arc<str>,
    pub(super) count: usize,
}

/// Changes the workspace, and nothing on disk.
pub(super) fn apply(workspace: &mut Workspace, files: &[FileId], settings: &Settings) -> Vec<Fixed> {
    let mut fixed: IndexMap<FileId, Fixed> = IndexMap::new();
    let mut pending: Vec<FileId> = files.iter().copied().filter(|&file| can_fix(workspace, file)).collect();
    for _ in 0..MAX_ROUNDS {
        let found = findings::diagnostics(workspace, &pending, settings, findings::Hints::None, &|_, _| ());
        let fixes = pending.iter().zip(found).map(|(&file, diagnostics)| {
            let source = workspace.file(file);
            let actions = workspace.safe_fixes(file, &diagnostics, &settings.for_analysis(&source.path, false));
            (file, source, apart(actions))
        });
        let fixes: Vec<_> = fixes.filter(|(_, _, (count, _))| *count > 0).collect();
        let texts = fixes.iter().map(|(_, source, (_, edits))| {
            (source.path.clone(), source.language, Edit::apply_all(&source.text, edits).into())
        });
        workspace.set_files(texts.collect());
        pending.clear();
        for (file, source, (count, _)) in fixes {
            if workspace.has_syntax_errors(file) {
                workspace.set_file(&source.path, source.language, source.text.clone());
            } else {
                fixed.entry(file).or_insert(Fixed { file, before: source.text.clone(), count: 0 }).count += count;
                pending.push(file);
            }
        }
    }
    fixed.into_values().collect()
}

/// A notebook's text here is not what its file holds.
pub(super) fn can_fix(workspace: &Workspace, file: FileId) -> bool {
    !notebook::is_notebook(&workspace.file(file).path)
}

/// As many of the fixes as touch no other: their number, and their edits in order.
fn apart(actions: Vec<CodeAction>) -> (usize, Vec<Edit>) {
    let extent = |action: &CodeAction| action.edits.iter().map(|edit| edit.range).reduce(|all, it| all.cover(it));
    let mut actions: Vec<_> = actions.into_iter().filter_map(|action| Some((extent(&action)?, action))).collect();
    actions.sort_by_key(|(extent, _)| extent.start());
    actions.dedup_by(|(later, _), (kept, _)| later.start() <= kept.end());
    (actions.len(), actions.into_iter().flat_map(|(_, action)| action.edits).collect())
}

/// A file that cannot be written gets its old text back, so that its diagnostics are reported after all.
pub(super) fn save(workspace: &mut Workspace, fixed: &mut Vec<Fixed>, problems: &mut Vec<Problem>) {
    fixed.retain(|Fixed { file, before, .. }| {
        let now = workspace.file(*file);
        let saved = files::write::edited(&now.path, now.language == Language::Python, before, &now.text);
        if saved.is_err() {
            workspace.set_file(&now.path, now.language, before.clone());
        }
        saved.map_err(|problem| problems.push(problem)).is_ok()
    });
}

/// A patch for `patch -p1` or `git apply`. A terminal is spared the control characters that a patch must keep.
pub(super) fn write_diff(workspace: &Workspace, fixed: &[Fixed], console: &mut Console) -> io::Result<()> {
    for Fixed { file, before, .. } in fixed {
        let now = workspace.file(*file);
        let name = printable(&paths::display(&now.path)).trim_start_matches('/').to_owned();
        // A tab tells `patch` where a name with spaces ends.
        let end = if name.contains(' ') { "\t" } else { "" };
        let diff = TextDiff::from_lines(&**before, &*now.text);
        let patch = diff.unified_diff().header(&format!("a/{name}{end}"), &format!("b/{name}{end}")).to_string();
        match io::stdout().is_terminal() {
            true => {
                patch.lines().try_for_each(|line| writeln!(console, "{}", printable(&line.replace('\t', "    "))))?
            }
            false => console.write_all(patch.as_bytes())?,
        }
    }
    Ok(())
}
