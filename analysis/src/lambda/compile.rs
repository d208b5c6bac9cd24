//! From text to a resolved and typed program, on top of the prelude.

use std::path::PathBuf;
use std::sync::{Arc, LazyLock};

use jumpscope_syntax::lambda::{self, SyntaxKind};
use jumpscope_syntax::{Parse, TextRange};
use rustc_hash::FxHashSet;

use super::files::{Files, Surroundings};
use super::infer::Inferred;
use super::resolve::{Outline, Resolver};
use super::show::Printer;
use super::{Symbol, Tree, Type, TypeId, Types, basis};
use crate::diagnostic::{Code, Diagnostic};
use crate::source::FileId;

/// The file of a text that is in no workspace.
const LONE_FILE: FileId = FileId(0);

static PRELUDE: LazyLock<(Resolver, Inferred)> = LazyLock::new(|| {
    let parse = lambda::parse(include_str!("prelude.lam"));
    let (mut resolver, mut inferred) = (Resolver::new(), Inferred::default());
    resolver.library(&parse);
    let mistyped = inferred.extend(LONE_FILE, (&resolver.tree, &resolver.outline, ""), &resolver.tree.prelude, None);
    debug_assert_eq!((parse.errors(), &resolver.diagnostics[..], &mistyped[..]), (&[][..], &[][..], &[][..]));
    inferred.share();
    (resolver, inferred)
});

/// A resolved and typed program.
#[derive(Debug, Clone)]
pub struct Compiled {
    pub tree: Tree,
    pub types: Types,
    /// Errors of syntax, scope and type, in order. Only a program without any may be run or rewritten.
    pub diagnostics: Vec<Diagnostic>,
    pub parse: Parse<SyntaxKind>,
    /// Every declared name with its uses, the prelude's first.
    pub symbols: Vec<Symbol>,
    pub(crate) outline: Outline,
    path: PathBuf,
    /// Each path that `use` tried, and what it held.
    pub(crate) used: Vec<(PathBuf, Option<Arc<str>>)>,
}

/// Compiles a text that is in no workspace, and so can `use` nothing. Deeply nested text needs a large stack.
pub fn compile(text: &str) -> Compiled {
    compile_file(LONE_FILE, text, Surroundings::none())
}

/// Like [`compile`], for a file among others. The related places of its diagnostics are in `file`.
pub fn compile_file(file: FileId, text: &str, around: Surroundings<'_>) -> Compiled {
    let mut files = Files::new(text, around);
    let (mut resolver, mut inferred) = PRELUDE.clone();
    let (typed, named) = (resolver.tree.prelude.len(), resolver.scopes.symbols.len());
    for part in basis::needed(files.all.iter().map(|file| &file.parse), &resolver.scopes) {
        resolver.library(part);
    }
    resolver.program(file, &files);
    let Resolver { mut tree, mut scopes, outline, mut diagnostics, .. } = resolver;
    let untyped = [&tree.prelude[typed..], &tree.top_level].concat();
    diagnostics.extend(inferred.extend(file, (&tree, &outline, text), &untyped, tree.result));
    let diagnostics = worth_showing(diagnostics, &files, &outline);
    scopes.name_members(named);
    let mut symbols = scopes.symbols;
    files.forget_places(&mut tree, &mut symbols);
    let (parse, types) = (files.all.swap_remove(0).parse, inferred.finish());
    let mut compiled =
        Compiled { tree, types, diagnostics, parse, symbols, outline, path: around.path.into(), used: files.read };
    compiled.elaborate();
    compiled
}

/// Adds the syntax errors, and leaves out each error that another explains or repeats.
fn worth_showing(mut errors: Vec<Diagnostic>, files: &Files, outline: &Outline) -> Vec<Diagnostic> {
    let unread: Vec<Diagnostic> = files.all.iter().flat_map(|file| file.parse.errors()).map(Diagnostic::from).collect();
    let shown_at = |error: &Diagnostic| files.site(error.range.start()).unwrap_or(error.range).start();
    // Text that could not be read explains the errors in its declaration, and may have declared any name.
    let lost_names = unread.iter().map(shown_at).chain(outline.lost_names).min();
    let root = files.all[0].parse.syntax();
    let misread = outline.misread.iter().filter(|&&range| root.text_range().contains_range(range));
    let is_binding = |kind| matches!(kind, SyntaxKind::ValBinding | SyntaxKind::Function | SyntaxKind::ExprDecl);
    let around = |&range| root.covering_element(range).ancestors().filter(|it| is_binding(it.kind())).last();
    let misread: FxHashSet<TextRange> = misread.take(100).filter_map(around).map(|it| it.text_range()).collect();
    errors.retain(|error| {
        let start = error.range.start();
        let next = outline.damaged.partition_point(|damaged| damaged.end() <= start);
        let is_explained = match error.code {
            Code::UndeclaredName => lost_names.is_some_and(|from| from <= shown_at(error)),
            Code::TypeError => misread.iter().any(|range| range.contains(start)),
            _ => false,
        };
        !is_explained && !outline.damaged.get(next).is_some_and(|damaged| damaged.contains(start))
    });
    // A functor's copies repeat its errors, and a used file gets only its first.
    let (mut seen, mut sites) = (FxHashSet::default(), FxHashSet::default());
    let mut copies: Vec<TextRange> = outline.functors.iter().map(|functor| functor.range).collect();
    copies.sort_by_key(|range| range.end());
    errors.retain(|error| {
        let is_copied = copies.get(copies.partition_point(|it| it.end() <= error.range.start()));
        let is_copied = is_copied.is_some_and(|it| it.contains_range(error.range));
        seen.insert((error.range, error.code, (!is_copied).then(|| error.message.clone())))
    });
    let (own, foreign): (Vec<_>, Vec<_>) = unread.into_iter().partition(|it| files.site(it.range.start()).is_none());
    let mut errors = [foreign, errors, own].concat();
    errors.retain(|error| files.site(error.range.start()).is_none_or(|site| sites.insert(site)));
    errors.iter_mut().for_each(|error| files.place(error));
    errors.sort_by_key(|error| error.range.start());
    errors
}

impl Compiled {
    /// Compiles another text in this program's place, with the files that this one has read.
    pub fn recompile(&self, text: &str) -> Compiled {
        let read = |path: &std::path::Path| self.used.iter().find(|(tried, _)| tried == path)?.1.clone();
        compile_file(LONE_FILE, text, Surroundings { path: &self.path, read: &read })
    }

    /// Whether a range starts in a top-level declaration that has a syntax error.
    pub(super) fn is_damaged(&self, range: TextRange) -> bool {
        let next = self.outline.damaged.partition_point(|damaged| damaged.end() <= range.start());
        self.outline.damaged.get(next).is_some_and(|damaged| damaged.contains(range.start()))
    }

    pub(super) fn has_error_in(&self, range: TextRange) -> bool {
        let next = self.diagnostics.partition_point(|error| error.range.start() < range.start());
        self.diagnostics.get(next).is_some_and(|error| error.range.start() < range.end())
    }

    /// A type as Standard ML writes it. A very large one is cut short.
    pub fn show(&self, id: TypeId) -> String {
        self.printer().show(id)
    }

    pub(super) fn printer(&self) -> Printer<'_, impl FnMut(TypeId) -> (Type, Option<String>)> {
        Printer::new(&self.tree, |id| (self.types.names.get(&id).unwrap_or_else(|| self.types.get(id)).clone(), None))
    }
}
