//! Shows parts of a machine's state on one line: with values put for variables, and perhaps cut down to a width.

use jumpscope_analysis::lambda::ConId;

use super::env::Env;
use super::moves::Frame;
use super::name::Name;
use super::print;
use super::shared::{Stack, deeper};
use super::term::{Declaration, Form, Literal, Pattern, Rule, Rules, Term};
use super::value::{Tag, Value};

/// The widths for the term in focus, and for one frame.
pub(super) const FOCUS: usize = 64;
pub(super) const FRAME: usize = 36;

const FRAMES_SHOWN: usize = 4;
const PARTS_SHOWN: usize = 10;

/// Even a whole term is cut after this many nodes: one that shares its parts can be exponentially long.
const MOST_NODES: usize = 200_000;

/// How much is shown. Seized stacks go by their names, except in `Short`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Extent {
    Short,
    /// Three times as wide.
    Wide,
    Whole,
}

/// How a text writes stacks.
#[derive(Clone, Copy)]
pub(super) struct Notation {
    empty: &'static str,
    /// Whether `empty` also stands beneath the first entry.
    shows_bottom: bool,
    separator: &'static str,
    hole: &'static str,
    /// Whether the frame of a `handle` is a bare hole, its rules being on another stack.
    has_markers: bool,
    extent: Extent,
}

pub(super) const HARPER: Notation =
    Notation {
        empty: "ε", shows_bottom: true, separator: "; ", hole: "–", has_markers: false, extent: Extent::Short
    };
pub(super) const NOTES: Notation = Notation {
    empty: "Ø",
    shows_bottom: false,
    separator: " :: ",
    hole: "[·]",
    has_markers: true,
    extent: Extent::Short,
};

impl Notation {
    pub(super) fn at(self, extent: Extent) -> Notation {
        Notation { extent, ..self }
    }

    fn at_most(&self, count: usize) -> usize {
        if self.extent == Extent::Whole { usize::MAX } else { count }
    }

    pub(super) fn term(&self, term: &Term, width: usize) -> String {
        self.fit(width, |reader, depth| print::line(&reader.term(term, &Env::default(), depth)))
    }

    pub(super) fn rules(&self, rules: &[Rule], env: &Env, width: usize) -> String {
        self.fit(width, |reader, depth| print::rules_line(&reader.rules(rules, env, depth - 1)))
    }

    pub(super) fn stack(&self, stack: &Stack<Frame>) -> String {
        self.frames(stack, usize::MAX, |frame| self.term(frame, FRAME))
    }

    fn frames(&self, stack: &Stack<Frame>, count: usize, mut show: impl FnMut(&Term) -> String) -> String {
        let frames = stack.iter().take(count).map(|frame| match frame.term.form {
            Form::Handle(_) if self.has_markers => self.hole.to_owned(),
            // Else it would read as two frames.
            Form::Construct(_) if self.has_markers => format!("({})", show(&frame.plug(Term::text(self.hole)))),
            _ => show(&frame.plug(Term::text(self.hole))),
        });
        self.sequence(frames, stack.len())
    }

    /// A stack of `len` entries, given from the top, of which the lower ones are only counted.
    pub(super) fn sequence(&self, entries: impl Iterator<Item = String>, len: usize) -> String {
        let mut shown: Vec<String> = entries.take(self.at_most(FRAMES_SHOWN)).collect();
        let hidden = len - shown.len();
        if hidden > 0 {
            shown.push(format!("⟨{hidden} more⟩"));
        } else if len == 0 || self.shows_bottom {
            shown.push(self.empty.to_owned());
        }
        shown.reverse();
        shown.join(self.separator)
    }

    /// The deepest view that is no wider than `width`, or else the shallowest.
    fn fit(&self, width: usize, view: impl Fn(&mut Reader<'_>, usize) -> String) -> String {
        let reader = || Reader { notation: self, is_cut: false, room: MOST_NODES };
        let width = match self.extent {
            Extent::Short => width,
            Extent::Wide => 3 * width,
            Extent::Whole => return view(&mut reader(), usize::MAX),
        };
        let mut best = None;
        for depth in 1..width {
            let mut reader = reader();
            let text = view(&mut reader, depth);
            if text.chars().count() <= width || best.is_none() {
                best = Some(text);
            } else {
                break;
            }
            if !reader.is_cut {
                break;
            }
        }
        best.unwrap_or_default()
    }
}

/// Reads terms and values back as plain terms, down to a depth.
struct Reader<'a> {
    notation: &'a Notation,
    is_cut: bool,
    /// How many more nodes it may read.
    room: usize,
}

/// `E#2` for the second exception that one declaration has made.
fn numbered(tag: &Tag) -> Name {
    match tag.generation {
        0 | 1 => tag.name.clone(),
        nth => Name::new(&format!("{}#{nth}", tag.name.text), None, tag.name.sort, tag.name.author),
    }
}

impl Reader<'_> {
    fn cut(&mut self) -> Term {
        self.is_cut = true;
        Term::text("…")
    }

    fn read(&mut self, node: impl FnOnce(&mut Self) -> Term) -> Term {
        let Some(room) = self.room.checked_sub(1) else { return self.cut() };
        self.room = room;
        deeper(|| node(self))
    }

    fn term(&mut self, term: &Term, env: &Env, depth: usize) -> Term {
        self.read(|this| this.term_node(term, env, depth))
    }

    fn value(&mut self, value: &Value, depth: usize) -> Term {
        self.read(|this| this.value_node(value, depth))
    }

    fn term_node(&mut self, term: &Term, env: &Env, depth: usize) -> Term {
        let below = depth.saturating_sub(1);
        let form = match &term.form {
            Form::Closed(term, env) => return self.term(term, env, depth),
            Form::Value(value) => return self.value(value, depth),
            Form::Variable(name) => {
                return env.get(name).map_or_else(|| term.clone(), |value| self.value(&value, depth));
            }
            Form::Literal(literal) => return self.value(&Value::Literal(literal.clone()), depth),
            Form::Constructor(name) => return Form::Constructor(numbered(&env.tag(name))).leaf(),
            Form::Raised(packet) => return Form::Raise.of([self.value(&packet.exception, below)]),
            Form::Operator(_) | Form::Text(_) | Form::Tuple | Form::List if term.operands.is_empty() => {
                return term.clone();
            }
            _ if depth == 0 => return self.cut(),
            // `f a b` is one level.
            Form::Apply => {
                let (function, argument) = (&term.operands[0], &term.operands[1]);
                let own = if let Form::Apply = function.form { depth } else { below };
                return Form::Apply.of([self.term(function, env, own), self.term(argument, env, below)]);
            }
            Form::Construct(name) => Form::Construct(numbered(&env.tag(name))),
            Form::Handle(rules) => Form::Handle(self.rules(rules, env, below)),
            Form::Let(Declaration::Fun(group), body) if self.notation.extent != Extent::Whole => {
                let name = group[0].name.clone().unwrap_or_else(|| Name::fresh("f"));
                let heading = Declaration::function(&name, group[0].clauses[0].patterns.clone(), Term::text("…"));
                Form::Let(heading, self.term(body, env, below))
            }
            form => form.map(&mut |part| self.term(part, env, below)),
        };
        form.of(self.parts(term.operands.iter(), |this, operand| this.term(operand, env, below)))
    }

    fn rules(&mut self, rules: &[Rule], env: &Env, depth: usize) -> Rules {
        let rule = |rule: &Rule| {
            let pattern = match &rule.pattern {
                Pattern::Constructor(name, inner) => Pattern::Constructor(numbered(&env.tag(name)), inner.clone()),
                other => other.clone(),
            };
            Rule { pattern, body: self.term(&rule.body, env, depth) }
        };
        rules.iter().map(rule).collect()
    }

    fn parts<T>(&mut self, mut parts: impl Iterator<Item = T>, read: impl Fn(&mut Self, T) -> Term) -> Vec<Term> {
        let count = self.notation.at_most(PARTS_SHOWN).min(self.room.max(PARTS_SHOWN));
        let mut shown: Vec<Term> = parts.by_ref().take(count).map(|part| read(self, part)).collect();
        shown.extend(parts.next().map(|_| Term::text("…")));
        shown
    }

    fn value_node(&mut self, value: &Value, depth: usize) -> Term {
        let part = |this: &mut Self, part: &Value| this.value(part, depth.saturating_sub(1));
        match value {
            Value::Unit => Term::unit(),
            Value::Literal(Literal::String(text)) if text.len() > self.notation.at_most(FRAME) => {
                Term::text(&format!("{}…", Literal::String(text[..FRAME / 2].into())))
            }
            Value::Literal(literal) => Form::Literal(literal.clone()).leaf(),
            _ if value.is(ConId::NIL) => Form::List.leaf(),
            Value::Tag(tag) => Form::Constructor(numbered(tag)).leaf(),
            Value::Operator(operator) => Form::Operator(*operator).leaf(),
            Value::Cells(cells) => Term::text(&format!("ℓ{}", cells.number)),
            Value::Closure(closure) => match &closure.function().name {
                Some(name) if depth > 0 || closure.arguments.is_empty() => {
                    Term::variable(name).apply(self.parts(closure.arguments.iter(), part))
                }
                _ => self.term(&Form::Fn(closure.group.clone()).leaf(), &closure.env, depth),
            },
            Value::Suspended(term) => self.term(term, &Env::default(), depth),
            Value::Continuation(continuation) if self.notation.extent != Extent::Short => {
                Term::text(&continuation.name())
            }
            Value::Continuation(continuation) => {
                let notation = self.notation;
                let show = |frame: &Term| print::line(&self.term(frame, &Env::default(), depth - 1));
                let stack =
                    if depth > 1 { notation.frames(&continuation.control, 2, show) } else { print::line(&self.cut()) };
                Term::text(&format!("cont({stack})"))
            }
            _ if depth == 0 => self.cut(),
            Value::Data(_) if value.is(ConId::CONS) => Form::List.of(self.parts(value.elements(), part)),
            Value::Data(data) => Form::Construct(numbered(&data.0)).of(self.parts(data.1.parts().iter(), part)),
            Value::Tuple(parts) => Form::Tuple.of(self.parts(parts.iter(), part)),
        }
    }
}
