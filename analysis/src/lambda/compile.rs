//! From text to a resolved and typed program, on top of the prelude.

use std::sync::LazyLock;

use jumpscope_syntax::lambda::{self, SyntaxKind};
use jumpscope_syntax::{Parse, TextRange};

use super::infer::Inferred;
use super::resolve::{Outline, Resolver};
use super::show::Printer;
use super::{Symbol, Tree, TypeId, Types};
use crate::diagnostic::{Code, Diagnostic};
use crate::source::FileId;

/// The file of a text that is in no workspace.
const LONE_FILE: FileId = FileId(0);

static PRELUDE: LazyLock<(Resolver, Inferred)> = LazyLock::new(|| {
    let parse = lambda::parse(include_str!("prelude.lam"));
    let (mut resolver, mut inferred) = (Resolver::new(), Inferred::default());
    resolver.program(None, &parse);
    let mistyped = inferred.extend(LONE_FILE, (&resolver.tree, &resolver.outline), &resolver.tree.prelude, None);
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
}

/// Compiles a text that is in no workspace. Deeply nested text needs a large stack.
pub fn compile(text: &str) -> Compiled {
    compile_file(LONE_FILE, text)
}

/// Like [`compile`], with the related places of its diagnostics in `file`.
pub fn compile_file(file: FileId, text: &str) -> Compiled {
    let parse = lambda::parse(text);
    let (mut resolver, mut inferred) = PRELUDE.clone();
    resolver.program(Some(file), &parse);
    let Resolver { tree, scopes, outline, mut diagnostics, .. } = resolver;
    diagnostics.extend(inferred.extend(file, (&tree, &outline), &tree.top_level, tree.result));
    // Text that could not be read explains the errors in its declaration, and may have declared any name.
    let first_mistake = parse.errors().first().map(|error| error.range.start());
    diagnostics.retain(|diagnostic| {
        let start = diagnostic.range.start();
        let next = outline.damaged.partition_point(|damaged| damaged.end() <= start);
        let may_be_declared = diagnostic.code == Code::UndeclaredName && first_mistake.is_some_and(|it| it <= start);
        !may_be_declared && !outline.damaged.get(next).is_some_and(|damaged| damaged.contains(start))
    });
    diagnostics.extend(parse.errors().iter().map(Diagnostic::from));
    diagnostics.sort_by_key(|diagnostic| diagnostic.range.start());
    Compiled { tree, types: inferred.finish(), diagnostics, parse, symbols: scopes.symbols, outline }
}

impl Compiled {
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
        Printer::new(&self.tree, |id| (self.types.get(id).clone(), None)).show(id)
    }
}
