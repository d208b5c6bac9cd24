//! One block file, as the engine and the interpreter see it.

use jumpscope_syntax::block::{self, SyntaxKind, ast};
use jumpscope_syntax::{AstNode, Parse, TextRange, TextSize};

use super::dialect::{Dialect, Variant};
use super::legality::Legality;
use super::lower::{Layout, Site};
use super::tree::{BindingId, Form, StmtId, Tree};
use super::{notes, resolve};
use crate::diagnostic::Diagnostic;
use crate::flow::{Body, BodyId, Place, ScopeId, Signal};
use crate::program::{Mark, Match, Program, Topic};
use crate::report::{ConstructKind, Note, Verdict};
use crate::source::{FileId, SourceFile};

pub struct BlockProgram {
    file: FileId,
    parse: Parse<SyntaxKind>,
    tree: Tree,
    variant: Variant,
    least: Variant,
    /// The `dialect` line.
    header: Option<TextRange>,
    diagnostics: Vec<Diagnostic>,
    layout: Layout,
}

impl BlockProgram {
    pub fn new(file: FileId, source: &SourceFile) -> BlockProgram {
        let parse = block::parse(&source.text);
        let (tree, scoping) = resolve::resolve(file, &parse);
        let header = ast::Program::cast(parse.syntax()).and_then(|program| program.dialect());
        let dialect = header.as_ref().and_then(|header| Dialect::from_name(header.name()?.text()));
        let variant = Variant {
            dialect: dialect.unwrap_or(Dialect::Unrestricted),
            sealed_loops: header.as_ref().is_some_and(|header| header.sealed_loops().is_some()),
        };
        let header = header.map(|header| header.syntax().text_range());
        let legality = Legality::new(&tree);
        let mut diagnostics: Vec<Diagnostic> = parse.errors().iter().map(Diagnostic::from).chain(scoping).collect();
        diagnostics.extend(header.into_iter().flat_map(|header| legality.diagnostics(&tree, file, variant, header)));
        diagnostics.sort_by_key(|diagnostic| diagnostic.range.start());
        let layout = Layout::new(file, &tree);
        BlockProgram { file, parse, tree, variant, least: legality.least(), header, diagnostics, layout }
    }

    pub fn tree(&self) -> &Tree {
        &self.tree
    }

    /// The language that the header names.
    pub fn variant(&self) -> Variant {
        self.variant
    }

    /// The strictest language that has this program.
    pub fn least_variant(&self) -> Variant {
        self.least
    }

    /// The mistakes in syntax, scoping and dialect, in order. A program with any has no meaning.
    pub fn errors(&self) -> &[Diagnostic] {
        &self.diagnostics
    }
}

impl Program for BlockProgram {
    fn own_files(&self) -> Vec<FileId> {
        vec![self.file]
    }

    fn scopes(&self, file: FileId) -> Vec<ScopeId> {
        (0..self.layout.scopes.len() as u32).map(|index| ScopeId { file, index }).collect()
    }

    fn mark_count(&self, scope: ScopeId) -> u32 {
        self.layout.scopes[scope.index as usize].len() as u32
    }

    fn mark(&self, place: Place) -> Mark {
        self.layout.mark(&self.tree, place)
    }

    fn general_body(&self, scope: ScopeId) -> BodyId {
        BodyId(scope.index)
    }

    fn lower(&self, body: BodyId) -> Body {
        self.layout.lower(&self.tree, body)
    }

    /// Block has no patterns: each esc-block takes exactly its own escape.
    fn catches(&self, _pattern: u32, _signal: Signal) -> Match {
        Match::Never
    }

    fn signal_name(&self, signal: Signal) -> String {
        self.tree[self.tree.binding(BindingId(signal.id)).symbol].to_owned()
    }

    fn is_named(&self, _scope: ScopeId, signal: Signal, name: &str) -> bool {
        !signal.is_unknown() && self.signal_name(signal) == name
    }

    fn comments(&self, _file: FileId) -> Vec<TextRange> {
        self.parse.comments()
    }

    fn static_diagnostics(&self, _file: FileId) -> Vec<Diagnostic> {
        let sorts = if self.parse.errors().is_empty() { super::sorts::diagnostics(&self.tree) } else { Vec::new() };
        [self.diagnostics.clone(), sorts].concat()
    }

    fn dialects(&self) -> Option<(String, String)> {
        Some((self.variant.to_string(), self.least.dialect.to_string()))
    }

    fn kind_verdict(&self, kind: ConstructKind) -> Option<Verdict> {
        Some(self.variant.kind_verdict(kind))
    }

    fn notes(&self, place: Place) -> Vec<Note> {
        let (Site::Construct(id) | Site::Landing(id)) = self.layout.site(place);
        self.tree[id].form.kind().map_or_else(Vec::new, |kind| notes::construct(self.variant, kind))
    }

    fn topic(&self, _file: FileId, offset: TextSize) -> Option<Topic> {
        if let Some(word) =
            self.parse.tokens().find(|it| it.kind() == SyntaxKind::VarKw && it.text_range().contains(offset))
        {
            let block = word.parent()?.parent()?.text_range();
            let is_meant =
                |&id: &StmtId| matches!(self.tree[id].form, Form::VarBlock { .. }) && self.tree[id].range == block;
            let place = self.layout.place(self.tree.ids().find(is_meant)?);
            return Some(Topic { range: word.text_range(), place, notes: self.notes(place) });
        }
        let range = self.header.filter(|header| header.contains(offset))?;
        Some(Topic {
            range,
            place: self.layout.place(self.tree.root()),
            notes: notes::header(self.variant, self.least),
        })
    }
}
