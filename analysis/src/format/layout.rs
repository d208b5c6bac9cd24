//! From a syntax tree to text, by a language's [`Rules`], with each comment where its author put it.
//!
//! A line break that the author made is kept wherever the rules allow one. So is every break that formatting makes,
//! which is why formatting twice changes nothing more.

use std::mem;

use jumpscope_syntax::TextRange;
use pretty::{Arena, DocAllocator, DocBuilder};
use rowan::{NodeOrToken, SyntaxElement, SyntaxNode};

use super::{Gap, Rules, Space};
use crate::cancel;

/// The length of a line, without its comments. Indentation stops growing here too, which keeps the output linear.
const WIDTH: usize = 100;
/// How much further a line is indented that only a comment has broken.
const CONTINUATION: u8 = 2;

type Doc<'a> = DocBuilder<'a, Arena<'a>>;

pub(super) fn render<K: Rules>(root: &SyntaxNode<K>, text: &str) -> String {
    let arena = Arena::new();
    let layout = Layout { arena: &arena, text };
    let (parts, end) = layout.parts(root);
    let doc = layout.node(root, parts, 0);
    let doc = doc.append(layout.comments(&end, root.first_child().is_none())).append(arena.hardline());
    let rendered = doc.pretty(WIDTH).to_string();
    if rendered.trim().is_empty() { String::new() } else { rendered }
}

/// How much white space the author wrote.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
enum Width {
    #[default]
    None,
    Blank,
    NewLine,
    EmptyLine,
}

impl Width {
    fn of(space: &str) -> Width {
        match space.matches('\n').count().max(space.matches('\r').count()) {
            0 => Width::Blank,
            1 => Width::NewLine,
            _ => Width::EmptyLine,
        }
    }
}

/// What the author wrote before a part: comments, each after some white space, and then more white space.
#[derive(Default)]
struct Trivia {
    comments: Vec<(Width, TextRange)>,
    last: Width,
}

type Parts<K> = Vec<(Trivia, SyntaxElement<K>)>;

struct Layout<'a> {
    arena: &'a Arena<'a>,
    text: &'a str,
}

impl<'a> Layout<'a> {
    /// Also gives the trivia after the last part, which only the root has.
    fn parts<K: Rules>(&self, node: &SyntaxNode<K>) -> (Parts<K>, Trivia) {
        let (mut parts, mut trivia, mut open) = (Vec::new(), Trivia::default(), vec![node.children_with_tokens()]);
        while let Some(children) = open.last_mut() {
            match children.next() {
                None => _ = open.pop(),
                Some(NodeOrToken::Node(child)) if K::is_spliced(&child) => open.push(child.children_with_tokens()),
                Some(it) if it.kind() == K::WHITESPACE => trivia.last = Width::of(&self.text[it.text_range()]),
                Some(it) if it.kind() == K::COMMENT => {
                    trivia.comments.push((mem::take(&mut trivia.last), it.text_range()))
                }
                Some(part) => parts.push((mem::take(&mut trivia), part)),
            }
        }
        (parts, trivia)
    }

    /// `depth` is the indentation so far.
    fn part<K: Rules>(&self, part: &SyntaxElement<K>, depth: usize) -> Doc<'a> {
        match part {
            NodeOrToken::Node(node) => self.node(node, self.parts(node).0, depth),
            NodeOrToken::Token(token) => self.arena.text(&self.text[token.text_range()]),
        }
    }

    /// A node is a row of segments. Each starts at a gap that can be a new line, and runs up to the next such gap.
    fn node<K: Rules>(&self, node: &SyntaxNode<K>, parts: Parts<K>, depth: usize) -> Doc<'a> {
        cancel::check();
        let indent = |wanted: u8| if depth < WIDTH { wanted } else { 0 };
        let Some((leading, first)) = parts.first() else { return self.arena.nil() };
        let mut done = self.comments(leading, true);
        let mut segment = self.white(if leading.comments.is_empty() { Width::None } else { leading.last });
        segment += self.part(first, depth);
        let (mut start, mut has_lines) = (Gap(Space::Nothing, 0), false);
        let close = |segment: Doc<'a>, Gap(space, indent): Gap| {
            if space == Space::Fill { segment.group() } else { segment }.nest(indent.into())
        };
        for ((_, before), (trivia, after)) in parts.iter().zip(&parts[1..]) {
            let Gap(space, wanted) = K::gap(node, before, after);
            let (comments, white) = (self.comments(trivia, false), self.space(space, trivia));
            if matches!(space, Space::Nothing | Space::Blank | Space::AsWritten) {
                let own = indent(if trivia.has_line_break() { wanted.max(CONTINUATION) } else { wanted });
                let part = self.part(after, depth + usize::from(start.1 + own));
                segment += comments.append(white).append(part).nest(own.into());
                continue;
            }
            done += close(segment, start);
            if K::ends_heading(before) {
                done = done.group();
            }
            // A comment before a closing keyword belongs to the body.
            let closes = wanted == 0 && space == Space::Line;
            done += comments.nest(if closes { start.1 } else { indent(wanted) }.into());
            start = Gap(space, indent(wanted));
            has_lines |= space == Space::Line;
            segment = white.append(self.part(after, depth + usize::from(start.1)));
        }
        done += close(segment, start);
        let done = if has_lines { done.group() } else { done };
        if K::is_aligned(node) { self.aligned(done) } else { done }
    }

    fn aligned(&self, doc: Doc<'a>) -> Doc<'a> {
        let arena = self.arena;
        arena.column(move |column| if column < WIDTH { doc.clone().align() } else { doc.clone() }.into_doc())
    }

    /// A comment takes no room, so it never makes the code beside it break.
    fn comments(&self, trivia: &Trivia, starts_file: bool) -> Doc<'a> {
        self.arena.concat(trivia.comments.iter().enumerate().map(|(index, &(width, range))| {
            let comment = self.arena.alloc(pretty::Doc::BorrowedText(&self.text[range]));
            let comment = DocBuilder(self.arena, pretty::Doc::RenderLen(0, comment).into());
            self.white(if starts_file && index == 0 { Width::None } else { width }).append(comment)
        }))
    }

    /// The white space directly before a part.
    fn space(&self, space: Space, trivia: &Trivia) -> Doc<'a> {
        let (has_comments, written) = (!trivia.comments.is_empty(), trivia.last);
        match space {
            _ if has_comments && trivia.has_line_break() => self.white(written.max(Width::Blank)),
            Space::Nothing if !has_comments => self.arena.nil(),
            Space::Nothing | Space::AsWritten => self.white(written.min(Width::Blank)),
            Space::Blank => self.white(Width::Blank),
            Space::NewLine => self.white(written.max(Width::NewLine)),
            Space::Fill | Space::Line if written >= Width::NewLine => self.white(Width::NewLine),
            Space::Fill | Space::Line => self.arena.line(),
        }
    }

    fn white(&self, width: Width) -> Doc<'a> {
        match width {
            Width::None => self.arena.nil(),
            Width::Blank => self.arena.space(),
            Width::NewLine => self.arena.hardline(),
            Width::EmptyLine => self.arena.hardline().append(self.arena.hardline()),
        }
    }
}

impl Trivia {
    /// Whether there is a comment, with a line break before or after it.
    fn has_line_break(&self) -> bool {
        self.comments.iter().any(|(before, _)| self.last.max(*before) >= Width::NewLine)
    }
}
