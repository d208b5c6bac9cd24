//! Keeps the first of the errors that ruff reports for each mistake.
//!
//! After a mistake ruff stumbles through the rest of the statement, and may misread the layout of the lines that
//! follow. Two mistakes in one statement therefore show one after the other.

use ruff_python_ast::ModModule;
use ruff_python_ast::token::{Token, TokenKind};
use ruff_python_parser::{LexicalErrorType, ParseError, ParseErrorType, Parsed};
use ruff_text_size::Ranged;

use super::range_of;
use crate::{SyntaxError, SyntaxErrorKind};

pub(super) fn first_of_each_mistake(text: &str, parsed: &Parsed<ModModule>) -> Vec<SyntaxError> {
    if parsed.errors().is_empty() {
        return Vec::new();
    }
    let mut errors: Vec<&ParseError> = parsed.errors().iter().collect();
    errors.sort_by_key(|error| error.start());
    // One missing triple quote turns all later strings into code, and all later code into strings.
    if parsed.tokens().iter().any(|token| is_unclosed_long_string(text, token)) {
        errors.truncate(1);
    }
    let lines = logical_lines(text, parsed.tokens());
    let unclosed = unclosed_brackets(parsed.tokens());

    let mut kept = Vec::new();
    // The first line after the statement, and after the top-level statement, that went wrong.
    let (mut statement_end, mut top_level_end) = (None, None);
    for error in errors {
        let offset = error.start().to_usize();
        let index = lines.partition_point(|line| line.start <= offset).saturating_sub(1);
        let line = &lines[index];
        if statement_end.is_some_and(|end| index < end) {
            continue;
        }
        let misread_layout = offset <= line.first_token && top_level_end.is_some_and(|end| index <= end)
            || !kept.is_empty()
                && matches!(error.error, ParseErrorType::ExpectedToken { expected: TokenKind::Dedent, .. });
        if !misread_layout {
            kept.push(describe(text, error, line, &unclosed));
        }
        // A missing block is reported on its header, though the mistake may be in the line meant to start it.
        let lacks_block =
            matches!(&error.error, ParseErrorType::OtherError(message) if message.contains("indented block"));
        let index = index + usize::from(lacks_block && offset > line.first_token);
        // A misread line may itself be sound, and so may its body.
        statement_end = Some(if misread_layout { index + 1 } else { next_statement(&lines, index, line.indent) });
        if top_level_end.is_none_or(|end| index >= end) {
            top_level_end = Some(next_statement(&lines, index, 0));
        }
    }
    kept
}

/// A logical line, with the blank lines and comments before it.
struct Line {
    start: usize,
    first_token: usize,
    indent: usize,
    /// It starts with a token that no statement starts with, such as `else` or `)`.
    continues: bool,
}

/// Always at least one line; the last one is empty if the text ends with a line break.
fn logical_lines(text: &str, tokens: &[Token]) -> Vec<Line> {
    use TokenKind as T;
    let empty = |start| Line { start, first_token: text.len(), indent: 0, continues: false };
    let mut lines = Vec::new();
    let mut start = 0;
    for tokens in tokens.split_inclusive(|token| token.kind() == T::Newline) {
        let is_code = |token: &&Token| !token.kind().is_trivia() && !matches!(token.kind(), T::Indent | T::Dedent);
        // Ruff gives a dedent that matches no outer level as an unknown token over the indentation.
        let first = tokens.iter().filter(is_code).find(|token| !text[token.range()].trim().is_empty());
        if let Some(first) = first {
            let first_token = first.start().to_usize();
            let indent = text[..first_token].bytes().rev().take_while(|byte| matches!(byte, b' ' | b'\t')).count();
            let continues =
                matches!(first.kind(), T::Else | T::Elif | T::Except | T::Finally | T::Rpar | T::Rsqb | T::Rbrace);
            lines.push(Line { start, first_token, indent, continues });
            start = tokens.last().map_or(start, |last| last.end().to_usize());
        }
    }
    if lines.is_empty() || text[..start].ends_with(['\n', '\r']) {
        lines.push(empty(start));
    }
    lines
}

/// The first line after `index` that starts a statement at no more than this indentation.
fn next_statement(lines: &[Line], index: usize, indent: usize) -> usize {
    (index + 1..lines.len()).find(|&next| lines[next].indent <= indent && !lines[next].continues).unwrap_or(lines.len())
}

fn is_unclosed_long_string(text: &str, token: &Token) -> bool {
    let unprefixed = || text[token.range()].trim_start_matches(|c: char| c.is_ascii_alphabetic());
    token.kind() == TokenKind::Unknown && ["\"\"\"", "'''"].iter().any(|quotes| unprefixed().starts_with(quotes))
}

/// The opening brackets that nothing closes, in source order.
fn unclosed_brackets(tokens: &[Token]) -> Vec<Token> {
    let mut open = Vec::new();
    for token in tokens {
        match token.kind() {
            TokenKind::Lpar | TokenKind::Lsqb | TokenKind::Lbrace => open.push(*token),
            TokenKind::Rpar | TokenKind::Rsqb | TokenKind::Rbrace => drop(open.pop()),
            _ => {}
        }
    }
    open
}

/// Ruff notices an unclosed bracket only on some later line; the bracket is the better place to point at.
fn describe(text: &str, error: &ParseError, line: &Line, unclosed: &[Token]) -> SyntaxError {
    let before = &unclosed[..unclosed.partition_point(|bracket| bracket.start() < error.start())];
    let bracket = before.last().filter(|bracket| {
        let start = bracket.start().to_usize();
        error.error == ParseErrorType::Lexical(LexicalErrorType::Eof)
            || start >= line.start && text[start..error.end().to_usize()].contains(['\n', '\r'])
    });
    let (message, range) = match bracket {
        Some(bracket) => (format!("This `{}` is never closed", &text[bracket.range()]), range_of(bracket)),
        None => (error.error.to_string(), range_of(error)),
    };
    SyntaxError { kind: SyntaxErrorKind::Invalid, message, range }
}
