//! A few lines of rich text, and their forms as Markdown and as plain text.

use std::fmt::Write;

use anstream::adapter::strip_str;
use clap::builder::styling::{AnsiColor, Style};
use jumpscope_analysis::Span;

use super::printable;

#[derive(Debug, Clone, PartialEq)]
enum Piece {
    Text(String),
    Strong(String),
    Code(String),
    Link(String, Span),
    /// Code of several lines. It ends its line.
    Listing(String),
}

#[derive(Debug, Clone, Default, PartialEq)]
pub(crate) struct Line {
    /// 0 for a paragraph, 1 for an item of a list, 2 for a detail under an item.
    depth: usize,
    pieces: Vec<Piece>,
}

impl Line {
    pub(super) fn at_depth(depth: usize) -> Line {
        Line { depth, pieces: Vec::new() }
    }

    pub(super) fn text(self, text: impl Into<String>) -> Line {
        self.with(Piece::Text(text.into()))
    }

    pub(super) fn strong(self, text: impl Into<String>) -> Line {
        self.with(Piece::Strong(text.into()))
    }

    pub(super) fn code(self, text: impl Into<String>) -> Line {
        self.with(Piece::Code(text.into()))
    }

    /// Inline if it is one line.
    pub(super) fn listing(self, text: &str) -> Line {
        if text.contains('\n') { self.with(Piece::Listing(text.to_owned())) } else { self.text(" ").code(text) }
    }

    pub(super) fn link(self, text: impl Into<String>, target: Span) -> Line {
        self.with(Piece::Link(text.into(), target))
    }

    /// Adds up to `room` of the items, and counts the rest.
    pub(super) fn list<T>(mut self, items: &[T], room: usize, separator: &str, add: impl Fn(Line, &T) -> Line) -> Line {
        // "and 1 more" is no shorter than the item.
        let room = if items.len() - 1.min(items.len()) <= room { items.len() } else { room };
        for (index, item) in items.iter().take(room).enumerate() {
            self = add(if index == 0 { self } else { self.text(separator) }, item);
        }
        if items.len() > room { self.text(format!(" and {} more", items.len() - room)) } else { self }
    }

    pub(super) fn append(mut self, other: Line) -> Line {
        self.pieces.extend(other.pieces);
        self
    }

    pub(super) fn is_detail(&self) -> bool {
        self.depth == 2
    }

    /// Drops its first piece, if that is this text.
    pub(super) fn strip_prefix(&mut self, text: &str) {
        if matches!(self.pieces.first(), Some(Piece::Text(first)) if first == text) {
            self.pieces.remove(0);
        }
    }

    fn with(mut self, piece: Piece) -> Line {
        self.pieces.push(piece);
        self
    }
}

/// With colours for a terminal.
pub(crate) fn styled(lines: &[Line]) -> String {
    const STRONG: Style = Style::new().bold();
    const CODE: Style = AnsiColor::Cyan.on_default();
    let mut out = String::new();
    for line in lines {
        out.push_str(["", "- ", "    "][line.depth]);
        for piece in &line.pieces {
            let _ = match piece {
                Piece::Text(text) | Piece::Link(text, _) => write!(out, "{}", printable(text)),
                Piece::Strong(text) => write!(out, "{STRONG}{}{STRONG:#}", printable(text)),
                Piece::Code(text) => write!(out, "{CODE}{}{CODE:#}", printable(text)),
                Piece::Listing(text) => write!(out, "{CODE}{}{CODE:#}", indented(text)),
            };
        }
        out.push('\n');
    }
    out
}

pub(crate) fn plain(lines: &[Line]) -> String {
    strip_str(&styled(lines)).to_string()
}

pub(crate) fn markdown(lines: &[Line], address: impl Fn(Span) -> String) -> String {
    let mut out = String::new();
    let mut in_list = false;
    for line in lines {
        if !out.is_empty() {
            out.push_str(if in_list && line.depth > 0 { "\n" } else { "\n\n" });
        }
        in_list = line.depth > 0;
        out.push_str(["", "- ", "  - "][line.depth]);
        for piece in &line.pieces {
            let _ = match piece {
                Piece::Text(text) => write!(out, "{}", escape(text)),
                Piece::Strong(text) => write!(out, "**{}**", escape(text)),
                Piece::Code(text) => write!(out, "{}", code_span(text)),
                Piece::Listing(text) => write!(out, "\n{}", indented(text)),
                Piece::Link(text, target) => {
                    write!(
                        out,
                        "[{}]({})",
                        escape(text),
                        address(*target).replace('(', "%28").replace(')', "%29").replace(' ', "%20")
                    )
                }
            };
        }
    }
    out
}

/// In Markdown this is a code block, and one that nothing in the text can close.
fn indented(text: &str) -> String {
    text.lines().flat_map(|line| ["\n    ".into(), printable(line)]).collect()
}

/// Escapes no more than it must, since some editors show Markdown as it is written.
fn escape(text: &str) -> String {
    let characters: Vec<char> = printable(text).chars().collect();
    let is_word = |index: usize| characters.get(index).is_some_and(|character| character.is_alphanumeric());
    let mut out = String::new();
    for (index, &character) in characters.iter().enumerate() {
        let within_word = is_word(index.wrapping_sub(1)) && is_word(index + 1);
        if "\\`*[]<>&|~$".contains(character) || character == '_' && !within_word {
            out.push('\\');
        }
        out.push(character);
    }
    out
}

fn code_span(text: &str) -> String {
    let longest_run = text.split(|character| character != '`').map(str::len).max().unwrap_or(0);
    let (fence, pad) = ("`".repeat(longest_run + 1), if longest_run > 0 || text.is_empty() { " " } else { "" });
    format!("{fence}{pad}{}{pad}{fence}", printable(text))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn users_text_stays_text() {
        let line = Line::default().text("<b>[x](y) __init__ a_b *\n").code("`a`\u{1B}[31m");
        assert_eq!(
            markdown(std::slice::from_ref(&line), |_| String::new()),
            "\\<b\\>\\[x\\](y) \\_\\_init\\_\\_ a_b \\* `` `a`\u{FFFD}[31m ``"
        );
        assert_eq!(plain(&[line]), "<b>[x](y) __init__ a_b * `a`\u{FFFD}[31m\n");
    }
}
