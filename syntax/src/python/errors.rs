//! Keeps the first of the errors that ruff reports for each mistake.

use ruff_python_ast::ModModule;
use ruff_python_parser::Parsed;

use super::range_of;
use crate::{SyntaxError, SyntaxErrorKind};

pub(super) fn first_of_each_mistake(text: &str, parsed: &Parsed<ModModule>) -> Vec<SyntaxError> {
    let mut errors: Vec<_> = parsed.errors().iter().collect();
    errors.sort_by_key(|error| error.location.start());
    let mut kept = Vec::new();
    let mut resume = 0;
    for error in errors {
        let start = error.location.start().to_usize();
        if start >= resume {
            resume = next_definition(text, start) + 1;
            kept.push(SyntaxError {
                kind: SyntaxErrorKind::Invalid,
                message: error.error.to_string(),
                range: range_of(error),
            });
        }
    }
    kept
}

/// The start of the first definition after `offset`, by which the parser has found its feet again.
fn next_definition(text: &str, mut offset: usize) -> usize {
    for (index, line) in text[offset..].split_inclusive(['\n', '\r']).enumerate() {
        if index > 0 && ["def ", "class ", "async def "].iter().any(|keyword| line.starts_with(keyword)) {
            break;
        }
        offset += line.len();
    }
    offset
}
