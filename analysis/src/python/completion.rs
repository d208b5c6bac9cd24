//! Completion after `except`.

use jumpscope_syntax::TextSize;

use super::fixes::{self, spelling::Speller};
use crate::engine::Witness;
use crate::ide::completion::{completion, offered};
use crate::ide::fixes::Text;
use crate::ide::{HandlerCompletion, Typing};
use crate::workspace::Workspace;

pub(super) fn after_except(workspace: &Workspace, typing: &Typing<'_>) -> Option<Vec<HandlerCompletion>> {
    let &Typing { file, before, range, .. } = typing;
    let head = before.trim_end_matches(|c: char| c.is_alphanumeric() || c.is_whitespace() || "_.,(*".contains(c));
    let keyword = head.len() + before[head.len()..].rfind("except")?;
    let listed = before[keyword + "except".len()..].trim_start_matches([' ', '\t', '*']);
    let is_in_tuple = listed.starts_with('(') && listed.trim_end().ends_with([',', '(']);
    if !(listed.is_empty() || is_in_tuple) {
        return None;
    }
    let subject = workspace.subject_at(file, TextSize::new(keyword as u32))?;
    let (solved, catch) = (&subject.solved, *subject.catches().first()?);
    let (text, tree) = (Text(workspace.line_index(file)), fixes::parse(&workspace.file(file).text));
    let speller = Speller::new(solved.engine, subject.place.scope, &tree, Some(range.end()));
    let complete = |witness: Witness| {
        let (label, import) = speller.spell(witness.signal)?;
        let import = speller.import(&text, import, range.start()).pop();
        let is_new = !listed.split([',', '(']).any(|name| name.trim() == label);
        is_new.then(|| completion(solved, &witness, label, range, import))
    };
    Some(offered(solved, catch).into_iter().filter_map(complete).collect())
}
