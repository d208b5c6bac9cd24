//! Workspaces written as one string, for tests here and in other crates.
//!
//! A line `//- NAME` starts a file; text before the first one is the file named by [`Fixture::new`]. `$0` marks the
//! cursor. Files under `/lib/` are installed packages, those under `/std/` the standard library, and any other name is
//! the user's own, under `/project/`.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use jumpscope_syntax::TextSize;

use crate::{FileId, Host, Language, PythonEnvironment, Settings, Span, Workspace};

/// A host whose files are all in memory.
#[derive(Debug, Clone, Default)]
pub struct MemoryHost(pub BTreeMap<PathBuf, String>);

impl Host for MemoryHost {
    fn read(&self, path: &Path) -> Option<String> {
        self.0.get(path).cloned()
    }

    fn list(&self, folder: &Path) -> (Vec<String>, Vec<String>) {
        let (mut files, mut folders) = (Vec::new(), BTreeSet::new());
        for rest in self.0.keys().filter_map(|path| path.strip_prefix(folder).ok()) {
            let mut parts = rest.iter().map(|part| part.to_string_lossy().into_owned());
            match (parts.next(), parts.next()) {
                (Some(file), None) => files.push(file),
                (folder, _) => folders.extend(folder),
            }
        }
        (files, folders.into_iter().collect())
    }
}

pub struct Fixture {
    pub workspace: Workspace,
    /// The file with the cursor, or else the user's first.
    pub file: FileId,
    /// The cursor, or else 0.
    pub offset: TextSize,
}

impl Fixture {
    /// Panics unless there is a file of the user's.
    pub fn new(first_name: &str, text: &str) -> Fixture {
        let root = Path::new("/project");
        let mut files = vec![(root.join(first_name), String::new())];
        for line in text.strip_prefix('\n').unwrap_or(text).split_inclusive('\n') {
            match (line.strip_prefix("//- "), files.last_mut()) {
                (None, Some((_, text))) => text.push_str(line),
                (name, _) => files.extend(name.map(|name| (root.join(name.trim()), String::new()))),
            }
        }
        if files.len() > 1 && files[0].1.is_empty() {
            files.remove(0);
        }
        let cursor = files.iter_mut().find_map(|(path, text)| {
            let offset = text.find("$0")?;
            text.replace_range(offset..offset + 2, "");
            Some((path.clone(), TextSize::new(offset as u32)))
        });
        let mut workspace = Workspace::new(Arc::new(MemoryHost(files.iter().cloned().collect())));
        workspace.set_python_environment(PythonEnvironment {
            roots: vec![root.into()],
            standard_library: files.iter().any(|(path, _)| path.starts_with("/std")).then(|| "/std".into()),
            packages: vec!["/lib".into()],
            ..PythonEnvironment::default()
        });
        let own = files.into_iter().filter(|(path, _)| path.starts_with(root)).map(|(path, text)| {
            let language = match path.extension().and_then(|extension| extension.to_str()) {
                Some("esc") => Language::Block,
                Some("lam") => Language::Lambda,
                _ => Language::Python,
            };
            (path, language, text.into())
        });
        let first = workspace.set_files(own.collect())[0];
        let (file, offset) = cursor
            .and_then(|(path, offset)| Some((workspace.library_file(&path)?, offset)))
            .unwrap_or((first, 0.into()));
        Fixture { workspace, file, offset }
    }

    /// `LINE:COLUMN`, after the file's name if it is another file.
    pub fn position(&self, span: Span) -> String {
        let at = self.workspace.line_index(span.file).line_column(span.range.start());
        let path = &self.workspace.file(span.file).path;
        let name = path.strip_prefix("/project").unwrap_or(path).display();
        let name = if span.file == self.file { String::new() } else { format!("{name}:") };
        format!("{name}{}:{}", at.line, at.column)
    }

    /// A line `LINE:COLUMN CODE: MESSAGE` for each diagnostic, and an indented one for each related place.
    pub fn diagnostics(&self, settings: &Settings) -> String {
        let mut lines = String::new();
        for diagnostic in self.workspace.diagnostics(self.file, settings) {
            let at = self.position(Span { file: self.file, range: diagnostic.range });
            lines += &format!("{at} {}: {}\n", diagnostic.code, diagnostic.message);
            for related in &diagnostic.related {
                lines += &format!("  {} {}\n", self.position(related.span), related.message);
            }
        }
        lines
    }
}
