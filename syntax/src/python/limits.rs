//! Bounds the depth of a Python AST, so that whatever walks or drops it may recurse.
//!
//! Ruff sets no limit. It grows its stack for most of its recursion, but not to mark assignment targets or to drop a
//! tree. So a short text is parsed on a stack that holds its worst case, a long one is first lexed for runaway
//! nesting, and the exact depth is then taken from the AST.

use ruff_python_ast::token::TokenKind;
use ruff_python_ast::visitor::source_order::{SourceOrderVisitor, TraversalSignal};
use ruff_python_ast::{AnyNodeRef, ModModule};
use ruff_python_parser::Mode;
use ruff_python_parser::lexer::lex;
use ruff_text_size::Ranged;

use super::range_of;
use crate::{SyntaxError, SyntaxErrorKind, TextRange, TextSize};

/// The deepest AST that [`super::parse`] returns. CPython 3.11 itself compiles no more than about 3,000 levels.
pub const MAX_DEPTH: usize = 4_000;

const MAX_BYTES: usize = 64 << 20;
/// A text of at most this many bytes is too short to nest beyond the stack that we reserve.
const SHORT_TEXT: usize = 48 << 10;
/// Tokens give only an estimate of the depth, so they get more room than the AST.
const MAX_ESTIMATE: usize = 4 * MAX_DEPTH;
const STACK_PER_BYTE: usize = if cfg!(debug_assertions) { 16 << 10 } else { 4 << 10 };
/// No byte opens more nodes than this: in `f(f(`, a `(` opens a call and its arguments.
const LEVELS_PER_BYTE: usize = 4;

/// Runs `work` with stack enough to parse, walk and drop `text`. Only the pages that it touches cost anything.
pub(super) fn with_stack_for<T>(text: &str, work: impl FnOnce() -> T) -> T {
    let size = (text.len().min(SHORT_TEXT) + 64) * STACK_PER_BYTE;
    stacker::maybe_grow(size, size, work)
}

/// Refuses a text that would cost the parser too much.
pub(super) fn check_text(text: &str) -> Result<(), SyntaxError> {
    if text.len() > MAX_BYTES {
        return Err(exceeded(format!("this file is larger than {} MiB", MAX_BYTES >> 20), TextSize::new(0)));
    }
    if text.len() <= SHORT_TEXT || !runs_away(text) {
        return Ok(());
    }
    // Ruff's lexer keeps its positions to itself, so search for the shortest prefix that runs away.
    let (mut fits, mut fails) = (0, text.len());
    while fails - fits > 1 {
        let middle = fits.midpoint(fails);
        if runs_away(&text[..text.floor_char_boundary(middle)]) { fails = middle } else { fits = middle }
    }
    Err(too_deep(TextSize::of(&text[..text.floor_char_boundary(fits)])))
}

/// What is known of the depth inside one pair of brackets, since its last comma.
#[derive(Default)]
struct Group {
    closer: Option<TokenKind>,
    /// The levels around the opening bracket.
    outside: usize,
    operators: usize,
    /// The depth of the deepest group that was closed.
    inner: usize,
    /// The depth of the deepest element before the last comma.
    earlier: usize,
    /// Lambdas before their colon, and yields: a comma ends neither.
    unfinished: usize,
}

impl Group {
    fn depth(&self) -> usize {
        self.operators + self.inner
    }
}

fn runs_away(text: &str) -> bool {
    use TokenKind as T;
    let mut lexer = lex(text, Mode::Module);
    let mut enclosing: Vec<Group> = Vec::new();
    let mut group = Group::default();
    let mut indents = 0usize;
    loop {
        match lexer.next_token() {
            T::EndOfFile => return false,
            T::Indent => indents += 1,
            T::Dedent => indents = indents.saturating_sub(1),
            T::Newline => (enclosing, group) = Default::default(),
            opener @ (T::Lpar | T::Lsqb | T::Lbrace) => {
                let closer = match opener {
                    T::Lpar => T::Rpar,
                    T::Lsqb => T::Rsqb,
                    _ => T::Rbrace,
                };
                group.operators += 1;
                let inside =
                    Group { closer: Some(closer), outside: group.outside + group.operators, ..Group::default() };
                enclosing.push(std::mem::replace(&mut group, inside));
            }
            closer if Some(closer) == group.closer => {
                let depth = group.depth().max(group.earlier);
                group = enclosing.pop().unwrap_or_default();
                group.inner = group.inner.max(depth);
            }
            T::Comma | T::Semi if group.unfinished == 0 => {
                group.earlier = group.earlier.max(group.depth());
                (group.operators, group.inner) = (0, 0);
            }
            T::Colon => group.unfinished = group.unfinished.saturating_sub(1),
            T::Lambda | T::Yield => {
                group.operators += 1;
                group.unfinished += 1;
            }
            T::Dot | T::Tilde | T::Not | T::If | T::Await | T::Async | T::ColonEqual | T::As => group.operators += 1,
            other => group.operators += usize::from(other.as_binary_operator().is_some()),
        }
        if indents + group.outside + group.depth() > MAX_ESTIMATE {
            return true;
        }
    }
}

/// Refuses an AST that is deeper than [`MAX_DEPTH`].
pub(super) fn check_module(module: &ModModule) -> Result<(), SyntaxError> {
    let mut gauge = Gauge::default();
    gauge.visit_body(&module.body);
    gauge.too_deep_at.map_or(Ok(()), |offset| Err(too_deep(offset)))
}

#[derive(Default)]
struct Gauge {
    depth: usize,
    /// The depth to go back to on leaving each open node.
    outer: Vec<usize>,
    too_deep_at: Option<TextSize>,
}

impl<'a> SourceOrderVisitor<'a> for Gauge {
    fn enter_node(&mut self, node: AnyNodeRef<'a>) -> TraversalSignal {
        // A clause deepens the clauses after it, too.
        self.depth += usize::from(matches!(node, AnyNodeRef::ElifElseClause(_)));
        self.outer.push(self.depth);
        self.depth += 1;
        if self.depth > MAX_DEPTH {
            self.too_deep_at.get_or_insert(range_of(node).start());
        }
        // Nearly every statement is too short to reach the limit, which makes this walk cheap.
        let worst = self.depth + (node.range().len().to_usize() + 1) * LEVELS_PER_BYTE;
        if worst <= MAX_DEPTH || self.too_deep_at.is_some() { TraversalSignal::Skip } else { TraversalSignal::Traverse }
    }

    fn leave_node(&mut self, _: AnyNodeRef<'a>) {
        self.depth = self.outer.pop().unwrap_or_default();
    }
}

fn too_deep(offset: TextSize) -> SyntaxError {
    exceeded(format!("this code is nested or chained more than {MAX_DEPTH} levels deep"), offset)
}

fn exceeded(cause: String, offset: TextSize) -> SyntaxError {
    let message = format!("{cause}, so the file is not analysed");
    SyntaxError { kind: SyntaxErrorKind::LimitExceeded, message, range: TextRange::empty(offset) }
}
