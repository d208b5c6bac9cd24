//! Python, through ruff's parser: an AST of bounded depth, one error per mistake, and a lossless tree on demand.

pub mod ast;
mod errors;
mod kind;
mod limits;
#[cfg(test)]
mod tests;
mod tree;

use ruff_python_ast::token::{TokenKind, Tokens};
use ruff_python_ast::{AtomicNodeIndex, ModModule, PythonVersion, Suite};
use ruff_python_parser::{Mode, ParseOptions};
use ruff_text_size::Ranged;

use crate::{SyntaxError, TextRange};

pub use kind::{Python, SyntaxKind, SyntaxNode, SyntaxToken};
pub use limits::MAX_DEPTH;

/// A parsed Python file. Past a limit it has no statements, no comments and one error.
#[derive(Debug)]
pub struct Parsed {
    module: ModModule,
    tokens: Tokens,
    errors: Vec<SyntaxError>,
}

/// Parses the syntax of any Python from 3.8 to 3.14, recovering from mistakes.
pub fn parse(text: &str) -> Parsed {
    limits::with_stack_for(text, || parse_within_limits(text)).unwrap_or_else(|error| Parsed {
        module: ModModule { node_index: AtomicNodeIndex::NONE, range: Default::default(), body: Suite::new() },
        tokens: Tokens::new(Vec::new()),
        errors: vec![error],
    })
}

fn parse_within_limits(text: &str) -> Result<Parsed, SyntaxError> {
    limits::check_text(text)?;
    // Ruff lists what the target version lacks apart from the errors, and we ignore that list.
    let options = ParseOptions::from(Mode::Module).with_target_version(PythonVersion::PY314);
    let parsed = ruff_python_parser::parse_unchecked(text, options).try_into_module().expect("parsed as a module");
    limits::check_module(parsed.syntax())?;
    let errors = errors::first_of_each_mistake(text, &parsed);
    let tokens = parsed.tokens().clone();
    Ok(Parsed { module: parsed.into_syntax(), tokens, errors })
}

impl Parsed {
    /// Ruff's AST, at most [`MAX_DEPTH`] levels deep even if each `elif` is taken as a nested `if`.
    pub fn module(&self) -> &ModModule {
        &self.module
    }

    pub fn errors(&self) -> &[SyntaxError] {
        &self.errors
    }

    /// Each comment, from its `#` to the end of its line, in source order.
    pub fn comments(&self) -> Vec<TextRange> {
        self.tokens.iter().filter(|token| token.kind() == TokenKind::Comment).map(range_of).collect()
    }

    /// Builds the tree that prints back as `text`, which must be the text that was parsed.
    pub fn tree(&self, text: &str) -> ast::Module {
        ast::Module::new(limits::with_stack_for(text, || tree::build(text, &self.module, &self.tokens)))
    }
}

/// The range of one of ruff's nodes or tokens, as the type that the rest of Jumpscope uses.
pub fn range_of(ranged: impl Ranged) -> TextRange {
    TextRange::new(ranged.start().to_u32().into(), ranged.end().to_u32().into())
}
