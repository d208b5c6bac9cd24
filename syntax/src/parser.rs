//! The machinery under our recursive-descent parsers: lookahead, markers, errors, recovery and limits.
//!
//! A grammar needs no checks of its own against deep nesting or a lack of progress. When either occurs the parser
//! gives up: it reports once and from then on sees only `EOF`. So every loop of a grammar must end at `EOF`.

use std::cell::Cell;

use rowan::{TextRange, TextSize};

use crate::kind::{Kind, TokenSet};
use crate::tree::{self, Parse};
use crate::{SyntaxError, SyntaxErrorKind};

/// The deepest tree that is accepted. Passes over a tree may recurse this deep, on a large stack.
pub const MAX_DEPTH: usize = 5_000;
/// How often one token may be looked at. Closing every open node at one token stays far below it.
const MAX_LOOKS: usize = 200 * MAX_DEPTH;
/// After an error, this many tokens must fit before another is reported: the rest would be its echoes.
const TOKENS_TO_RECOVER: usize = 3;

#[derive(Debug, Clone, Copy)]
pub(crate) struct Token<K> {
    pub(crate) kind: K,
    pub(crate) range: TextRange,
}

/// A lexer's output: tokens that cover the text, trivia included.
pub(crate) struct Lexed<K> {
    pub(crate) tokens: Vec<Token<K>>,
    errors: Vec<SyntaxError>,
}

impl<K: Kind> Lexed<K> {
    pub(crate) fn new() -> Self {
        Lexed { tokens: Vec::new(), errors: Vec::new() }
    }

    /// Adds the next `length` bytes as a token.
    pub(crate) fn push(&mut self, kind: K, length: usize) {
        let start = self.tokens.last().map_or(TextSize::new(0), |token| token.range.end());
        self.tokens.push(Token { kind, range: TextRange::at(start, TextSize::new(length as u32)) });
    }

    /// Reports the token just pushed. The parser then adds no error of its own there.
    pub(crate) fn error(&mut self, message: impl Into<String>) {
        let range = self.tokens.last().map_or(TextRange::default(), |token| token.range);
        self.errors.push(SyntaxError { kind: SyntaxErrorKind::Invalid, message: message.into(), range });
    }
}

#[derive(Clone, Copy)]
pub(crate) enum Event<K> {
    /// `kind` is `None` until the marker is completed. `parent` is a later start that wraps this one.
    Start {
        kind: Option<K>,
        parent: Option<usize>,
    },
    Token(K),
    Finish,
    Nothing,
}

pub(crate) struct Parser<'t, K> {
    text: &'t str,
    lexed: Lexed<K>,
    /// The tokens that are not trivia.
    tokens: Vec<Token<K>>,
    position: usize,
    events: Vec<Event<K>>,
    /// For each open marker, the height of its tallest child so far.
    heights: Vec<usize>,
    errors: Vec<SyntaxError>,
    doubts: Vec<SyntaxError>,
    /// How many more tokens must fit before errors are reported again.
    recovering: usize,
    /// How many of the lexer's errors have been reached.
    lexical_errors: usize,
    looks: Cell<usize>,
    too_deep: bool,
}

impl<'t, K: Kind> Parser<'t, K> {
    pub(crate) fn new(text: &'t str, lexed: Lexed<K>) -> Self {
        let tokens = lexed.tokens.iter().copied().filter(|token| !token.kind.is_trivia()).collect();
        let mut parser = Parser {
            text,
            lexed,
            tokens,
            position: 0,
            events: Vec::new(),
            heights: Vec::new(),
            errors: Vec::new(),
            doubts: Vec::new(),
            recovering: 0,
            lexical_errors: 0,
            looks: Cell::new(0),
            too_deep: false,
        };
        parser.note_lexical_errors();
        parser
    }

    /// Puts all that was parsed, and any tokens that are left, under a node of kind `root`.
    pub(crate) fn finish(mut self, root: K) -> Parse<K> {
        if !self.too_deep && self.position < self.tokens.len() {
            let message = "the parser cannot continue here";
            self.errors.push(SyntaxError {
                kind: SyntaxErrorKind::Invalid,
                message: message.into(),
                range: self.range(),
            });
        }
        self.errors.append(&mut self.lexed.errors);
        self.errors.append(&mut self.doubts);
        self.errors.sort_by_key(|error| error.range.start());
        tree::build(self.text, &self.lexed.tokens, self.events, root, self.errors)
    }

    fn gave_up(&self) -> bool {
        self.too_deep || self.looks.get() > MAX_LOOKS
    }

    pub(crate) fn nth(&self, n: usize) -> K {
        self.looks.set(self.looks.get() + 1);
        self.tokens.get(self.position + n).filter(|_| !self.gave_up()).map_or(K::EOF, |token| token.kind)
    }

    pub(crate) fn current(&self) -> K {
        self.nth(0)
    }

    pub(crate) fn at(&self, kind: K) -> bool {
        self.current() == kind
    }

    pub(crate) fn at_any(&self, set: TokenSet<K>) -> bool {
        set.contains(self.current())
    }

    /// The current token's text.
    pub(crate) fn text(&self) -> &'t str {
        &self.text[self.range()]
    }

    /// The text of the token `n` places ahead.
    pub(crate) fn nth_text(&self, n: usize) -> &'t str {
        self.tokens.get(self.position + n).map_or("", |token| &self.text[token.range])
    }

    /// The current token's range; at the end, the empty range after the last token.
    pub(crate) fn range(&self) -> TextRange {
        let end = || TextRange::empty(self.tokens.last().map_or(TextSize::new(0), |token| token.range.end()));
        self.tokens.get(self.position).map_or_else(end, |token| token.range)
    }

    /// Takes the current token. At the end it does nothing.
    pub(crate) fn bump(&mut self) {
        self.bump_as(self.current());
    }

    /// Takes the current token as one of another kind, such as a name that is a keyword in this place.
    pub(crate) fn bump_as(&mut self, kind: K) {
        if !self.at(K::EOF) {
            self.events.push(Event::Token(kind));
            self.position += 1;
            self.looks.set(0);
            self.recovering = self.recovering.saturating_sub(1);
            self.note_lexical_errors();
        }
    }

    fn note_lexical_errors(&mut self) {
        let reached = self.tokens.get(self.position).map_or(TextSize::of(self.text), |token| token.range.end());
        while self.lexed.errors.get(self.lexical_errors).is_some_and(|error| error.range.end() <= reached) {
            self.lexical_errors += 1;
            self.recovering = TOKENS_TO_RECOVER;
        }
    }

    pub(crate) fn eat(&mut self, kind: K) -> bool {
        let found = self.at(kind);
        if found {
            self.bump();
        }
        found
    }

    /// Takes a keyword or punctuation, or reports that it is missing.
    pub(crate) fn expect(&mut self, kind: K) -> bool {
        let found = self.eat(kind);
        if !found {
            self.expected(&kind.text().map_or_else(|| "a name".to_owned(), |text| format!("`{text}`")));
        }
        found
    }

    /// Reports "expected `what`, found …" at the current token.
    pub(crate) fn expected(&mut self, what: &str) {
        self.error(self.expectation(what));
    }

    /// Like [`expected`](Self::expected), and then says what to do.
    pub(crate) fn advise(&mut self, what: &str, advice: &str) {
        self.error(format!("{}: {advice}", self.expectation(what)));
    }

    /// Notes that the current token is accepted only by us.
    pub(crate) fn doubt(&mut self, message: String) {
        self.doubts.push(SyntaxError { kind: SyntaxErrorKind::Nonstandard, message, range: self.range() });
    }

    /// How many tokens ahead the first one is that passes a test, within a short way.
    pub(crate) fn find_ahead(&self, mut test: impl FnMut(K, &str) -> bool) -> Option<usize> {
        const REACH: usize = 100;
        let mut ahead = self.tokens[self.position..].iter().take(REACH);
        ahead.position(|token| test(token.kind, &self.text[token.range]))
    }

    fn expectation(&self, what: &str) -> String {
        const SHOWN: usize = 24;
        let mut found = String::new();
        for character in self.text().chars().take(SHOWN) {
            match character {
                '"' | '\'' | '\\' => found.push(character),
                _ => found.extend(character.escape_debug()),
            }
        }
        if self.text().chars().nth(SHOWN).is_some() {
            found.push('…');
        }
        let found = if found.is_empty() { "the end of the file".to_owned() } else { format!("`{found}`") };
        format!("expected {what}, found {found}")
    }

    /// Reports a mistake at the current token, unless it follows closely on another.
    pub(crate) fn error(&mut self, message: impl Into<String>) {
        self.error_at(self.range(), message);
    }

    pub(crate) fn error_at(&mut self, range: TextRange, message: impl Into<String>) {
        if self.recovering == 0 && !self.gave_up() {
            self.errors.push(SyntaxError { kind: SyntaxErrorKind::Invalid, message: message.into(), range });
        }
        self.recovering = TOKENS_TO_RECOVER;
    }

    /// How many errors have been reported so far.
    pub(crate) fn error_count(&self) -> usize {
        self.errors.len()
    }

    /// Like [`expect`](Self::expect), but an error since `error_count` was taken is held to explain a missing token.
    pub(crate) fn expect_unless_explained(&mut self, kind: K, error_count: usize) -> bool {
        if self.errors.len() > error_count && !self.at(kind) {
            self.recovering = TOKENS_TO_RECOVER;
        }
        self.expect(kind)
    }

    /// Whether the current token is the first of its line.
    pub(crate) fn starts_line(&self) -> bool {
        let previous = self.position.checked_sub(1).map(|previous| self.tokens[previous].range.end());
        previous.is_none_or(|end| self.text[TextRange::new(end, self.range().start())].contains(['\n', '\r']))
    }

    /// Puts the current token in an error node, without a report.
    pub(crate) fn skip(&mut self) {
        let marker = self.start();
        self.bump();
        marker.complete(self, K::ERROR);
        self.recovering = TOKENS_TO_RECOVER;
    }

    /// Puts the tokens before the next one in `stop`, if there are any, in an error node, without a report.
    pub(crate) fn skip_until(&mut self, stop: TokenSet<K>) {
        if self.at(K::EOF) || self.at_any(stop) {
            return;
        }
        let marker = self.start();
        while !self.at(K::EOF) && !self.at_any(stop) {
            self.bump();
        }
        marker.complete(self, K::ERROR);
        self.recovering = TOKENS_TO_RECOVER;
    }

    /// Opens a node. Markers are finished in the reverse order of their starts.
    pub(crate) fn start(&mut self) -> Marker {
        self.open(0)
    }

    fn open(&mut self, height: usize) -> Marker {
        self.heights.push(height);
        if self.heights.len() + height > MAX_DEPTH && !self.gave_up() {
            let message = format!("nested more than {MAX_DEPTH} levels deep, counting each operator of a chain");
            self.errors.push(SyntaxError { kind: SyntaxErrorKind::LimitExceeded, message, range: self.range() });
            self.too_deep = true;
        }
        self.events.push(Event::Start { kind: None, parent: None });
        Marker { event: self.events.len() - 1, finished: false }
    }

    fn close(&mut self, marker: &mut Marker) -> usize {
        marker.finished = true;
        let height = self.heights.pop().unwrap_or(0) + 1;
        if let Some(parent) = self.heights.last_mut() {
            *parent = height.max(*parent);
        }
        height
    }
}

/// An open node, which must be completed.
#[must_use]
pub(crate) struct Marker {
    event: usize,
    finished: bool,
}

impl Marker {
    pub(crate) fn complete<K: Kind>(mut self, parser: &mut Parser<'_, K>, kind: K) -> Completed {
        parser.events[self.event] = Event::Start { kind: Some(kind), parent: None };
        parser.events.push(Event::Finish);
        Completed { event: self.event, height: parser.close(&mut self) }
    }
}

impl Drop for Marker {
    fn drop(&mut self) {
        debug_assert!(self.finished || std::thread::panicking(), "a marker must be completed");
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Completed {
    event: usize,
    height: usize,
}

impl Completed {
    /// Opens a node around this one, as for the left operand of an operator.
    pub(crate) fn precede<K: Kind>(self, parser: &mut Parser<'_, K>) -> Marker {
        let marker = parser.open(self.height);
        if let Event::Start { parent, .. } = &mut parser.events[self.event] {
            *parent = Some(marker.event);
        }
        marker
    }
}
