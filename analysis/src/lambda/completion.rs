//! Completion at the head of a handler's rule.

use jumpscope_syntax::TextSize;

use super::{ConId, fixes};
use crate::engine::Witness;
use crate::flow::{Flow, NodeId};
use crate::ide::completion::{completion, offered};
use crate::ide::{HandlerCompletion, Typing};
use crate::source::{Language, Span};
use crate::workspace::Workspace;

/// A rule that is still being typed is a syntax error, so a copy of the file is analysed in which it is whole.
pub(super) fn in_rule(workspace: &Workspace, typing: &Typing<'_>) -> Option<Vec<HandlerCompletion>> {
    let &Typing { file, before, range, after } = typing;
    ["handle", "unless", "|"].iter().find(|&word| before.trim_end().ends_with(word))?;
    let line = after.split(['\n', '\r', '|']).next().unwrap_or_default();
    let (rule, rest) = match line.find("=>") {
        Some(arrow) => ("_ ", &after[arrow..]),
        None => ("_ => fail ", after),
    };
    let text = [before, rule, rest].concat();
    let compiled = workspace.compile_as(file, &text);
    let head = fixes::rule_at(&compiled.parse.syntax(), range.start())?;
    let head = fixes::opener(&head)?.text_range().cover_offset(range.start());
    let mut copy = workspace.sibling();
    let id = copy.set_file(&workspace.file(file).path, Language::Lambda, text.as_str().into());
    let engine = copy.engine(id)?;
    let mut places = engine.file_marks(id).filter(|(_, mark)| head.contains_inclusive(mark.anchor.start()));
    let (solved, catch) = places.find_map(|(place, _)| {
        let solved = engine.scope(place.scope);
        let is_head =
            |&node: &NodeId| matches!(solved.flow(node), Flow::Catch(_)) && solved.own_place(node) == Some(place);
        solved.nodes().find(is_head).map(|catch| (solved, catch))
    })?;
    let complete = |witness: Witness| {
        let label = fixes::pattern(&compiled, ConId(witness.signal.id), range.start())?;
        let mut found = completion(&solved, &witness, label, range, None);
        if found.origin.range.start() > range.start() {
            found.origin.range = found.origin.range + TextSize::of(&*workspace.file(file).text) - TextSize::of(&text);
        }
        Some(HandlerCompletion { origin: Span { file, ..found.origin }, ..found })
    };
    Some(offered(&solved, catch).into_iter().filter_map(complete).collect())
}
