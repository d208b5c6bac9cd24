//! The formatter of block and lambda. It changes only the white space between tokens, so it can lose nothing else.

mod layout;

use jumpscope_syntax::{Kind, Parse, TextRange, TextSize};
use rowan::{SyntaxElement, SyntaxNode};

use crate::diagnostic::{Code, Diagnostic};
use crate::ide::Edit;
use crate::source::FileId;
use crate::workspace::Workspace;

/// How a language is laid out.
pub(crate) trait Rules: Kind {
    fn parse(text: &str) -> Parse<Self>;

    /// Whether the node's children are laid out as if they were its parent's.
    fn is_spliced(node: &SyntaxNode<Self>) -> bool;

    /// Whether its lines are indented from the column where it starts, and not from the line's own indentation.
    fn is_aligned(_node: &SyntaxNode<Self>) -> bool {
        false
    }

    /// What stands between two neighbouring parts of `node`.
    fn gap(node: &SyntaxNode<Self>, before: &SyntaxElement<Self>, after: &SyntaxElement<Self>) -> Gap;

    /// Whether the parts up to this one form a heading, which stays on one line if only the rest needs more.
    fn ends_heading(part: &SyntaxElement<Self>) -> bool;
}

/// The white space between two parts, and the indentation of the second within their node.
#[derive(Clone, Copy)]
pub(crate) struct Gap(pub(crate) Space, pub(crate) u8);

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Space {
    Nothing,
    Blank,
    /// Nothing or a blank, as the author has it.
    AsWritten,
    /// A blank, or a new line if what follows does not fit or the author began one.
    Fill,
    /// All of these in a node are blanks, or all are new lines: if it does not fit, or the author began one.
    Line,
    NewLine,
}

impl Workspace {
    /// The edits that format a file, in order; none for Python. It is an error if the file has a syntax error or
    /// exceeds a limit.
    pub fn format(&self, file: FileId) -> Result<Vec<Edit>, Diagnostic> {
        let source = self.file(file);
        source.language.support().format(&source.text)
    }
}

pub(crate) fn format<K: Rules>(text: &str) -> Result<Vec<Edit>, Diagnostic> {
    let parse = K::parse(text);
    if let Some(error) = parse.errors().iter().map(Diagnostic::from).min_by_key(|it| it.code != Code::LimitExceeded) {
        return Err(error);
    }
    let formatted = layout::render(&parse.syntax(), text);
    let (old, new) = (words(&parse), words(&K::parse(&formatted)));
    // Two tokens that were joined must not have become one.
    if !old.iter().map(|&word| &text[word]).eq(new.iter().map(|&word| &formatted[word])) {
        return Err(Diagnostic::new(Code::SyntaxError, TextRange::default(), "formatting would change a token"));
    }
    let line_end = match text.find(['\n', '\r']).map(|at| &text[at..]) {
        Some(rest) if rest.starts_with("\r\n") => "\r\n",
        Some(rest) => &rest[..1],
        None => "\n",
    };
    let edit = |(range, wanted): (TextRange, TextRange)| {
        let wanted = &formatted[wanted];
        // Empty lines are not indented.
        let text_after = line_end.repeat(wanted.matches('\n').count()) + wanted.rsplit('\n').next().unwrap_or_default();
        (text[range] != text_after).then_some(Edit { range, text: text_after })
    };
    Ok(spaces(&old, text).zip(spaces(&new, &formatted)).filter_map(edit).collect())
}

/// The tokens and comments.
fn words<K: Kind>(parse: &Parse<K>) -> Vec<TextRange> {
    parse.tokens().filter(|token| token.kind() != K::WHITESPACE).map(|token| token.text_range()).collect()
}

/// What lies before, between and after the words, without a byte-order mark.
fn spaces(words: &[TextRange], text: &str) -> impl Iterator<Item = TextRange> {
    let first = if text.starts_with('\u{feff}') { TextSize::of('\u{feff}') } else { TextSize::new(0) };
    let starts = [first].into_iter().chain(words.iter().map(|word| word.end()));
    let ends = words.iter().map(|word| word.start()).chain([TextSize::of(text)]);
    starts.zip(ends).map(|(start, end)| TextRange::new(start, end))
}
