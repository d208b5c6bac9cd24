//! Prints terms as lambda text: whole programs with layout, and parts of a state on one line.

mod declarations;
mod spelling;
mod terms;

use std::rc::Rc;

use jumpscope_syntax::lambda::fixity;
use pretty::{Arena, DocAllocator, DocBuilder};

use super::term::{Declaration, Pattern, Program, Rule, Term};
use spelling::{Record, Speller};

const WIDTH: usize = 100;
/// Deeper text is indented no further, so that the output grows in step with the program.
const DEEPEST_INDENT: isize = 60;

type Doc<'a> = DocBuilder<'a, Arena<'a>>;

/// How tightly the text at some place must hold together.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Level {
    Free,
    /// A `|` follows, which an open match would take for its own.
    BeforeBar,
    OrElse,
    AndAlso,
    Infix(u8),
    Application,
    Atom,
}

struct Printer<'a> {
    arena: &'a Arena<'a>,
    speller: Speller,
    indent: isize,
}

pub(super) fn program(program: &Program) -> String {
    let record = {
        let arena = Arena::new();
        let mut printer = Printer { arena: &arena, speller: Speller::Recording(Record::default()), indent: 0 };
        printer.top_level(program, |_| {});
        if let Speller::Recording(record) = printer.speller { record } else { Record::default() }
    };
    let (spelt, aliases) = record.decide(&program.built_in.0);
    let mut text: String = aliases.iter().map(|[alias, meaning]| format!("exception {alias} = {meaning}\n")).collect();
    let arena = Arena::new();
    let mut printer = Printer { arena: &arena, speller: Speller::Replaying(spelt.into_iter()), indent: 0 };
    let mut was_tall = false;
    printer.top_level(program, |item| {
        let item = item.pretty(WIDTH).to_string();
        let is_tall = item.contains('\n');
        text.push_str(if (is_tall || was_tall) && !text.is_empty() { "\n" } else { "" });
        text.extend(item.lines().flat_map(|line| [line.trim_end(), "\n"]));
        was_tall = is_tall;
    });
    text
}

fn on_one_line(print: impl for<'a> FnOnce(&mut Printer<'a>) -> Doc<'a>) -> String {
    let arena = Arena::new();
    let doc = print(&mut Printer { arena: &arena, speller: Speller::Verbatim, indent: 0 });
    doc.group().pretty(usize::MAX / 2).to_string()
}

pub(super) fn line(term: &Term) -> String {
    on_one_line(|printer| printer.term(term, Level::Free))
}

pub(super) fn rules_line(rules: &[Rule]) -> String {
    on_one_line(|printer| printer.rules(rules))
}

pub(super) fn pattern_line(pattern: &Pattern) -> String {
    on_one_line(|printer| printer.pattern(pattern, Level::Atom))
}

/// The levels of an infix name itself, and of its left and right operands.
fn infix_levels(text: &str) -> Option<[Level; 3]> {
    let fixity = fixity(text)?;
    let (own, tighter) = (Level::Infix(fixity.precedence), Level::Infix(fixity.precedence + 1));
    Some(if fixity.groups_right { [own, tighter, own] } else { [own, own, tighter] })
}

impl<'a> Printer<'a> {
    fn top_level(&mut self, program: &Program, mut emit: impl FnMut(Doc<'a>)) {
        let last = program.declarations.len().checked_sub(1).filter(|_| program.result.is_some());
        for (index, declaration) in program.declarations.iter().enumerate() {
            emit(self.declaration(declaration) + if Some(index) == last { ";" } else { "" });
        }
        program.result.iter().for_each(|result| emit(self.term(result, Level::Free)));
    }

    fn text(&self, text: &str) -> Doc<'a> {
        self.arena.text(text.to_owned())
    }

    fn line(&self) -> Doc<'a> {
        self.arena.line()
    }

    fn is_trace(&self) -> bool {
        matches!(self.speller, Speller::Verbatim)
    }

    /// Breaks every group around it, except in a trace.
    fn new_line(&self) -> Doc<'a> {
        if self.is_trace() { self.line() } else { self.arena.hardline() }
    }

    /// Comes before a first rule, to put it above the text of the rules that have a `|`.
    fn first_rule(&self) -> Doc<'a> {
        self.line() + self.text("  ").flat_alt(self.arena.nil())
    }

    /// A name that is not between its operands. The space keeps `*)` from ending a comment.
    fn nonfix(&self, text: &Rc<str>) -> Doc<'a> {
        match fixity(text).is_some() || text.starts_with('*') || text.ends_with('*') {
            true => self.text(&format!("op {text}{}", if text.ends_with('*') { " " } else { "" })),
            false => self.text(text),
        }
    }

    fn join(&self, parts: Vec<Doc<'a>>, separator: Doc<'a>) -> Doc<'a> {
        self.arena.intersperse(parts, separator)
    }

    fn enclose(&self, doc: Doc<'a>, own: Level, needed: Level) -> Doc<'a> {
        if own < needed { (self.text("(") + self.nest(1, doc) + ")").group() } else { doc }
    }

    fn nest(&self, by: isize, doc: Doc<'a>) -> Doc<'a> {
        if self.indent < DEEPEST_INDENT { doc.nest(by) } else { doc }
    }

    fn indented(&mut self, by: isize, print: impl FnOnce(&mut Self) -> Doc<'a>) -> Doc<'a> {
        self.indent += by;
        let doc = print(self);
        self.indent -= by;
        self.nest(by, doc)
    }

    /// A term that goes on a new line, indented, if its group does not fit.
    fn block(&mut self, by: isize, term: &Term, level: Level) -> Doc<'a> {
        self.indented(by, |this| this.line() + this.term(term, level))
    }

    fn scoped<T>(&mut self, print: impl FnOnce(&mut Self) -> T) -> T {
        let scope = self.speller.scope();
        let printed = print(self);
        self.speller.close(scope);
        printed
    }

    fn declarations(&mut self, declarations: &[Declaration]) -> Doc<'a> {
        let docs = declarations.iter().map(|declaration| self.declaration(declaration)).collect();
        self.join(docs, self.new_line())
    }
}
