//! Completion at the head of a handler: what the code that it covers really raises.

use jumpscope_syntax::{TextRange, TextSize};

use super::fixes::python::{self, spelling::Speller};
use super::fixes::{Edit, Text, lambda};
use crate::engine::{Effort, Solved, Witness};
use crate::explain::glance;
use crate::flow::{Flow, NodeId};
use crate::report::EscapeKind;
use crate::source::{FileId, Language, Span};
use crate::workspace::Workspace;

const MAX_COMPLETIONS: usize = 40;

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct HandlerCompletion {
    /// The text that replaces `range`.
    pub label: String,
    /// The name that is being typed.
    pub range: TextRange,
    /// The exception's full name.
    pub name: String,
    pub implicit: bool,
    pub origin: Span,
    /// An import that the label needs.
    pub import: Option<Edit>,
}

impl Workspace {
    /// After `except`, `handle` or `unless`, best first; anywhere else, nothing.
    pub fn handler_completions(&self, file: FileId, offset: TextSize) -> Vec<HandlerCompletion> {
        let source = self.file(file);
        let (Some(before), Some(after)) = (source.text.get(..offset.into()), source.text.get(offset.into()..)) else {
            return Vec::new();
        };
        let is_name = |c: char| c.is_alphanumeric() || matches!(c, '_' | '.');
        let (before, after) = (before.trim_end_matches(is_name), after.trim_start_matches(is_name));
        let range = TextRange::new(TextSize::of(before), TextSize::of(&*source.text) - TextSize::of(after));
        match source.language {
            Language::Python => self.after_except(file, before, range).unwrap_or_default(),
            Language::Lambda => self.in_rule(file, before, range, after).unwrap_or_default(),
            Language::Block => Vec::new(),
        }
    }

    /// A rule that is still being typed is a syntax error, so a copy of the file is analysed in which it is whole.
    fn in_rule(&self, file: FileId, before: &str, range: TextRange, after: &str) -> Option<Vec<HandlerCompletion>> {
        ["handle", "unless", "|"].iter().find(|&word| before.trim_end().ends_with(word))?;
        let line = after.split(['\n', '\r', '|']).next().unwrap_or_default();
        let (rule, rest) = match line.find("=>") {
            Some(arrow) => ("_ ", &after[arrow..]),
            None => ("_ => fail ", after),
        };
        let text = [before, rule, rest].concat();
        let compiled = crate::lambda::compile(&text);
        let head = lambda::rule_at(&compiled.parse.syntax(), range.start())?;
        let head = lambda::opener(&head)?.text_range().cover_offset(range.start());
        let mut copy = self.sibling();
        let id = copy.set_file(&self.file(file).path, Language::Lambda, text.as_str().into());
        let engine = copy.engine(id)?;
        let mut places = engine.file_marks(id).filter(|(_, mark)| head.contains_inclusive(mark.anchor.start()));
        let (solved, catch) = places.find_map(|(place, _)| {
            let solved = engine.scope(place.scope);
            let is_head =
                |&node: &NodeId| matches!(solved.flow(node), Flow::Catch(_)) && solved.own_place(node) == Some(place);
            solved.nodes().find(is_head).map(|catch| (solved, catch))
        })?;
        let complete = |witness: Witness| {
            let label = lambda::pattern(&compiled, &engine.escape_name(&witness), range.start());
            let mut found = completion(&solved, &witness, label, range, None);
            if found.origin.range.start() > range.start() {
                found.origin.range = found.origin.range + TextSize::of(&*self.file(file).text) - TextSize::of(&text);
            }
            HandlerCompletion { origin: Span { file, ..found.origin }, ..found }
        };
        Some(offered(&solved, catch).into_iter().map(complete).collect())
    }

    fn after_except(&self, file: FileId, before: &str, range: TextRange) -> Option<Vec<HandlerCompletion>> {
        let head = before.trim_end_matches(|c: char| c.is_alphanumeric() || c.is_whitespace() || "_.,(*".contains(c));
        let keyword = head.len() + before[head.len()..].rfind("except")?;
        let listed = before[keyword + "except".len()..].trim_start_matches([' ', '\t', '*']);
        let is_in_tuple = listed.starts_with('(') && listed.trim_end().ends_with([',', '(']);
        if !(listed.is_empty() || is_in_tuple) {
            return None;
        }
        let subject = self.subject_at(file, TextSize::new(keyword as u32))?;
        let (solved, catch) = (&subject.solved, *subject.catches().first()?);
        let (text, tree) = (Text(self.line_index(file)), python::parse(&self.file(file).text));
        let speller = Speller::new(solved.engine, subject.place.scope, &tree, Some(range.end()));
        let complete = |witness: Witness| {
            let (label, import) = speller.spell(witness.signal)?;
            let import = speller.import(&text, import, range.start()).pop();
            let is_new = !listed.split([',', '(']).any(|name| name.trim() == label);
            is_new.then(|| completion(solved, &witness, label, range, import))
        };
        Some(offered(solved, catch).into_iter().filter_map(complete).collect())
    }
}

/// The exceptions that the earlier handlers leave for a `Catch`.
fn offered(solved: &Solved<'_>, catch: NodeId) -> Vec<Witness> {
    let Flow::Catch(head) = solved.flow(catch) else { return Vec::new() };
    let raised = solved.outcome(head.from).signals.filter(|signal| signal.kind == EscapeKind::Raise);
    glance(solved, solved.guarded(catch), &raised, MAX_COMPLETIONS, &Effort::default())
}

fn completion(
    solved: &Solved<'_>,
    witness: &Witness,
    label: String,
    range: TextRange,
    import: Option<Edit>,
) -> HandlerCompletion {
    let (name, origin) = (solved.engine.escape_name(witness), witness.origin().origin());
    HandlerCompletion { label, range, name, implicit: witness.signal.implicit, origin, import }
}
