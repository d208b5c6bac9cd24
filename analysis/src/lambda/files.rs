//! The files of one program: the user's own, and those that it reads with `use`.
//!
//! They are compiled as if they stood one after another, so each has offsets of its own. Afterwards only the first
//! keeps its places, and a mistake in another is shown at the `use` that led to it.

use std::path::{Component, Path, PathBuf};
use std::sync::Arc;

use jumpscope_syntax::lambda::{self, FixityChange, SyntaxKind, ast};
use jumpscope_syntax::{AstNode, Parse, TextRange, TextSize};
use rustc_hash::FxHashMap;

use super::symbols::Symbol;
use super::{Origin, Tree};
use crate::diagnostic::Diagnostic;
use crate::line_index::LineIndex;

const MOST_FILES: usize = 100;
const MOST_BYTES: usize = 4 << 20;

/// Where a program stands, and how to read the files around it.
#[derive(Clone, Copy)]
pub struct Surroundings<'a> {
    pub path: &'a Path,
    pub read: &'a dyn Fn(&Path) -> Option<Arc<str>>,
}

impl Surroundings<'_> {
    /// Those of a text that is no file.
    pub(super) fn none() -> Surroundings<'static> {
        Surroundings { path: Path::new(""), read: &|_| None }
    }
}

pub(super) struct File {
    /// Of its text, after as many blanks as the files before it are long.
    pub(super) parse: Parse<SyntaxKind>,
    /// As `use` names it.
    name: String,
    text: Arc<str>,
    range: TextRange,
    /// The `use` in the first file that leads to it.
    site: Origin,
}

#[derive(Default)]
pub(super) struct Files {
    pub(super) all: Vec<File>,
    /// Where each `use` starts, with the number of its file or with what is wrong.
    uses: FxHashMap<TextSize, Result<usize, String>>,
    /// Each path that was tried, and what it held.
    pub(super) read: Vec<(PathBuf, Option<Arc<str>>)>,
}

/// The name in `use "name"`, `val _ = use "name"` or `val () = use ("name")`.
pub(super) fn used_name(decl: &ast::Decl) -> Option<String> {
    let value = match decl {
        ast::Decl::ExprDecl(statement) => statement.value(),
        ast::Decl::ValDecl(val) => val.bindings().next().filter(|_| val.bindings().count() == 1)?.value(),
        _ => None,
    };
    let ast::Expr::ApplyExpr(call) = value? else { return None };
    let ast::Expr::NameExpr(function) = call.function()? else { return None };
    let argument = match call.argument().filter(|_| function.syntax().text() == "use")? {
        ast::Expr::ParenExpr(parenthesized) => parenthesized.inner()?,
        argument => argument,
    };
    let ast::Expr::Literal(literal) = argument else { return None };
    if let ast::Constant::String(name) = literal.value()? { String::from_utf8(name).ok() } else { None }
}

fn declarations(parse: &Parse<SyntaxKind>) -> Vec<ast::Decl> {
    ast::Program::cast(parse.syntax()).iter().flat_map(ast::Program::declarations).collect()
}

/// Without its `.` and `..`.
fn tidy(path: &Path) -> PathBuf {
    let mut tidy = PathBuf::new();
    for component in path.components() {
        match component {
            Component::CurDir => {}
            Component::ParentDir if tidy.file_name().is_some() => _ = tidy.pop(),
            other => tidy.push(other),
        }
    }
    tidy
}

impl Files {
    pub(super) fn new(text: &str, around: Surroundings<'_>) -> Files {
        let mut files = Files::default();
        files.add(String::new(), text.into(), None, &mut vec![around.path.into()], Vec::new(), around);
        files
    }

    /// Returns the changes of fixity up to the file's end. `open` has the paths of the files that are being read.
    fn add(
        &mut self,
        name: String,
        text: Arc<str>,
        site: Origin,
        open: &mut Vec<PathBuf>,
        mut changes: Vec<FixityChange>,
        around: Surroundings<'_>,
    ) -> Vec<FixityChange> {
        let (index, start) = (self.all.len(), self.all.last().map_or(0, |last| usize::from(last.range.end()) + 1));
        let padded = " ".repeat(start) + &text;
        let range = TextRange::new(TextSize::new(start as u32), TextSize::of(&padded));
        changes.iter_mut().for_each(|change| change.from = range.start());
        let parse = lambda::parse_with(&padded, &changes);
        let (decls, mut foreign) = (declarations(&parse), changes.clone());
        let inherited = foreign.len();
        self.all.push(File { parse, name, text, range, site });
        for decl in decls {
            changes.extend(decl.fixity_changes());
            let (Some(name), at) = (used_name(&decl), decl.syntax().text_range()) else { continue };
            let used = self.find(&name, open, around).map(|(path, text)| {
                let (index, known) = (self.all.len(), changes.len());
                open.push(path);
                changes = self.add(name, text, site.or(Some(at)), open, std::mem::take(&mut changes), around);
                open.pop();
                foreign.extend(changes[known..].iter().map(|change| FixityChange { from: at.end(), ..change.clone() }));
                index
            });
            self.uses.insert(at.start(), used);
        }
        if foreign.len() > inherited {
            self.all[index].parse = lambda::parse_with(&padded, &foreign);
        }
        changes
    }

    /// Looks beside the file that names it, then beside those that use that one.
    fn find(&mut self, name: &str, open: &[PathBuf], around: Surroundings<'_>) -> Result<(PathBuf, Arc<str>), String> {
        let shown = name.escape_debug();
        let too_much =
            || format!("`use` reads at most {MOST_FILES} files and {} MiB for one program", MOST_BYTES >> 20);
        if self.all.len() > MOST_FILES || self.read.len() > MOST_FILES * MOST_FILES {
            return Err(too_much());
        }
        for path in open.iter().rev().map(|user| tidy(&user.with_file_name("").join(name))) {
            if open.contains(&path) {
                return Err(format!("`{shown}` is already being read, so this `use` would never end"));
            }
            let text = (around.read)(&path);
            self.read.push((path.clone(), text.clone()));
            match text {
                Some(text) if usize::from(self.end()) + text.len() > MOST_BYTES => return Err(too_much()),
                Some(text) => return Ok((path, text)),
                None => {}
            }
        }
        Err(format!("cannot read `{shown}`; `use` looks for it in the folder of this file"))
    }

    pub(super) fn end(&self) -> TextSize {
        self.all.last().map_or(TextSize::new(0), |last| last.range.end())
    }

    pub(super) fn used_at(&self, range: TextRange) -> Result<usize, String> {
        self.uses.get(&range.start()).cloned().unwrap_or_else(|| Err("put this `use` after a `;`".into()))
    }

    fn at(&self, offset: TextSize) -> &File {
        &self.all[self.all.partition_point(|file| file.range.start() <= offset) - 1]
    }

    /// The `use` that leads to an offset, unless that is in the first file.
    pub(super) fn site(&self, offset: TextSize) -> Origin {
        self.at(offset).site
    }

    /// Moves a diagnostic of a used file to its `use`.
    pub(super) fn place(&self, diagnostic: &mut Diagnostic) {
        diagnostic.related.retain(|related| self.site(related.span.range.start()).is_none());
        let file = self.at(diagnostic.range.start());
        if let Some(site) = file.site {
            let line = LineIndex::new(file.text.clone()).line(diagnostic.range.start() - file.range.start());
            diagnostic.message = format!("in `{}`, line {line}: {}", file.name.escape_debug(), diagnostic.message);
            diagnostic.range = site;
        }
    }

    /// Takes away the places of all that the used files hold. What they declare is declared at the `use`.
    pub(super) fn forget_places(&self, tree: &mut Tree, symbols: &mut [Symbol]) {
        if self.all.len() == 1 {
            return;
        }
        let site = |origin: &Origin| self.site((*origin)?.start());
        let nodes = (tree.exprs.iter_mut().map(|it| &mut it.origin))
            .chain(tree.pats.iter_mut().map(|it| &mut it.origin))
            .chain(tree.decls.iter_mut().map(|it| &mut it.origin))
            .chain(tree.functions.iter_mut().map(|it| &mut it.origin))
            .chain(tree.annotations.iter_mut().map(|it| &mut it.origin));
        nodes.filter(|origin| site(origin).is_some()).for_each(|origin| *origin = None);
        let names = (tree.variables.iter_mut().map(|it| &mut it.origin))
            .chain(tree.constructors.iter_mut().map(|it| &mut it.origin))
            .chain(tree.type_constructors.iter_mut().map(|it| &mut it.origin));
        names.for_each(|origin| *origin = site(origin).map(|site| TextRange::empty(site.start())).or(*origin));
        let end = self.all[0].range.end();
        for symbol in symbols {
            symbol.uses.retain(|range| range.start() < end);
            if let Some(site) = self.site(symbol.scope.start()) {
                let is_kept = symbol.scope.end() == self.end();
                symbol.scope = if is_kept { TextRange::new(site.end(), end) } else { TextRange::default() };
                (symbol.origin, symbol.extent) = (None, None);
            } else {
                symbol.scope = TextRange::new(symbol.scope.start(), symbol.scope.end().min(end));
            }
        }
    }
}
