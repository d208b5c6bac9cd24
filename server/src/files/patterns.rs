//! `.gitignore` patterns, as git reads them and as settings give them.

use std::path::{Path, PathBuf};

use ignore::gitignore::{Gitignore, GitignoreBuilder};

/// The patterns of one setting.
#[derive(Debug, Clone)]
pub(crate) struct Patterns {
    root: PathBuf,
    lines: Vec<String>,
    matcher: Gitignore,
    /// Otherwise a bare name also matches in a folder outside the root that the user has named.
    is_confined: bool,
}

impl PartialEq for Patterns {
    fn eq(&self, other: &Patterns) -> bool {
        self.root == other.root && self.lines == other.lines
    }
}

impl Patterns {
    /// Braces match themselves, as in git, and also stand for alternatives, as in a shell.
    pub(crate) fn new(root: &Path, lines: &[String]) -> Patterns {
        let relative =
            lines.iter().map(|line| line.strip_prefix('.').filter(|rest| rest.starts_with('/')).unwrap_or(line));
        let matcher = build(root, relative.flat_map(|line| [line.to_owned(), literal_braces(line)]));
        Patterns { root: root.to_owned(), lines: lines.to_vec(), matcher, is_confined: false }
    }

    pub(crate) fn confined(self, is_confined: bool) -> Patterns {
        Patterns { is_confined, ..self }
    }

    /// Whether they match the path, or a folder around it. Nothing outside their root is matched.
    pub(crate) fn cover(&self, path: &Path, is_folder: bool) -> bool {
        let inner = path.strip_prefix(&self.root).ok().filter(|inner| !inner.as_os_str().is_empty());
        inner.is_some_and(|inner| self.matcher.matched_path_or_any_parents(inner, is_folder).is_ignore())
    }

    /// Whether they match the path itself, for a walk that has passed the folders around it.
    pub(super) fn name(&self, path: &Path, is_folder: bool) -> bool {
        (!self.is_confined || path.starts_with(&self.root)) && self.matcher.matched(path, is_folder).is_ignore()
    }
}

pub(crate) fn parse(pattern: &str) -> Result<String, String> {
    let mut builder = GitignoreBuilder::new("");
    builder.add_line(None, &literal_braces(pattern)).map(|_| pattern.to_owned()).map_err(|error| error.to_string())
}

/// The rules in one of git's own files, for the paths beneath `root`.
pub(super) fn of_file(root: &Path, file: &Path) -> Option<Gitignore> {
    Some(build(root, super::read_if_present(file, None)?.lines().map(literal_braces)))
}

/// A bad pattern is passed over, as git does.
fn build(root: &Path, lines: impl Iterator<Item = String>) -> Gitignore {
    let mut builder = GitignoreBuilder::new(root);
    for line in lines {
        let _ = builder.add_line(None, &line);
    }
    builder.build().unwrap_or_else(|_| Gitignore::empty())
}

fn literal_braces(pattern: &str) -> String {
    let (mut literal, mut is_escaped, mut in_class) = (String::new(), false, false);
    for character in pattern.chars() {
        match character {
            _ if is_escaped => {}
            '[' | ']' => in_class = character == '[',
            '{' | '}' if !in_class => literal.push('\\'),
            _ => {}
        }
        is_escaped = character == '\\' && !is_escaped;
        literal.push(character);
    }
    literal
}
