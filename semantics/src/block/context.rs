//! Puts into words a statement, and the continuation and the environment that its clause is given.

use jumpscope_analysis::block::clauses::Tag;
use jumpscope_analysis::block::tree::{Form, StmtId, Symbol, Tree, Value};
use jumpscope_analysis::{TextRange, TextSize};
use rustc_hash::FxHashSet;

use super::meaning::{Change, Closure, Environment, Function, Meaning, Scope};
use super::phrase::Phrase;

/// A continuation that is not shown in full has at most this many parts.
const PARTS_SHOWN: usize = 6;
/// Likewise for the characters of a statement.
const STATEMENT_WIDTH: usize = 28;

/// Writes a continuation as what it does in turn, with `▸` between the parts.
pub(super) struct Describer<'a> {
    pub(super) tree: &'a Tree,
    pub(super) source: &'a str,
    pub(super) is_full: bool,
}

impl Describer<'_> {
    pub(super) fn continuation(&self, c: &Function) -> String {
        self.chain(Vec::new(), c)
    }

    /// Each procedure and escape that can be named, the innermost first.
    pub(super) fn environment(&self, e: &Environment) -> Vec<(Symbol, String)> {
        let (mut entries, mut seen, mut wrappers, mut is_hidden) =
            (Vec::new(), FxHashSet::default(), Vec::new(), false);
        for (change, _) in std::iter::successors(e.0.as_deref(), |(_, earlier)| earlier.0.as_deref()) {
            match change {
                Change::Hide => is_hidden = true,
                Change::Wrap(_, scope) if scope.level == 0 => wrappers.push(format!("rest {}", self.name(scope))),
                Change::Wrap(_, scope) => wrappers.push(format!("back to {}", self.name(scope))),
                Change::Substitute(key, _) if key.is_way_back || !seen.insert(key.name) => {}
                Change::Substitute(key, Meaning::Tagged(Tag::Proc, _)) => entries.push((key.name, "proc".to_owned())),
                Change::Substitute(key, Meaning::Tagged(_, k)) if !is_hidden => {
                    entries.push((key.name, format!("esc ({})", self.chain(wrappers.clone(), k))));
                }
                Change::Substitute(..) => {}
            }
        }
        entries
    }

    fn chain(&self, mut parts: Vec<String>, mut function: &Function) -> String {
        let most = if self.is_full { usize::MAX } else { PARTS_SHOWN };
        while parts.len() <= most {
            let Function::Made(made) = function else {
                parts.push("nullc".to_owned());
                break;
            };
            let next = match &made.0 {
                Closure::Ms(phrase, next, _) => {
                    parts.push(format!("Ms⟦{}⟧", self.phrase(*phrase)));
                    Some(next)
                }
                Closure::Rest { name, next, .. } => {
                    parts.push(format!("rest {}", &self.tree[*name]));
                    Some(next)
                }
                // The body of an escape ends the description: what follows it is what follows its block.
                Closure::Lambda(_, scope)
                    if let Form::EscBlock { body, .. } = self.tree[scope.phrase.construct()].form =>
                {
                    parts.push(format!("Ms⟦{}⟧", self.phrase(Phrase::Written(body))));
                    None
                }
                Closure::Lambda(_, call) => {
                    parts.push(format!("copy out of {}", self.name(call)));
                    if let Meaning::Function(next) = &call.slots[0] { Some(next) } else { None }
                }
                Closure::Spent => None,
            };
            let Some(next) = next else { break };
            function = next;
        }
        if parts.len() > most {
            parts.truncate(most);
            parts.push("…".to_owned());
        }
        parts.join(" ▸ ")
    }

    fn name(&self, scope: &Scope) -> &str {
        self.tree[scope.phrase.construct()].form.name().map_or("", |name| &self.tree[name.symbol])
    }

    fn phrase(&self, phrase: Phrase) -> String {
        let whole = &self.tree[phrase.construct()];
        let range = match (phrase, &whole.form) {
            (Phrase::Omitted(_), _) => return "skip".to_owned(),
            (Phrase::Remainder(_, done), Form::Sequence(parts)) => {
                TextRange::new(self.tree[parts[done as usize]].range.start(), whole.range.end())
            }
            _ => whole.range,
        };
        on_one_line(&self.source[range], if self.is_full { usize::MAX } else { STATEMENT_WIDTH })
    }
}

/// A statement's text before its first inner statement.
pub(super) fn head(tree: &Tree, source: &str, statement: StmtId) -> TextRange {
    let range = tree[statement].range;
    let end = tree[statement].form.parts().first().map_or(range.end(), |&part| tree[part].range.start());
    TextRange::at(range.start(), TextSize::of(source[TextRange::new(range.start(), end)].trim_end()))
}

/// That text on one line, in at most `width` characters.
pub fn heading(tree: &Tree, source: &str, statement: StmtId, width: usize) -> String {
    on_one_line(&source[head(tree, source, statement)], width)
}

/// As in `x = 1, y = true`.
pub fn list(tree: &Tree, variables: &[(Symbol, Value)]) -> String {
    variables.iter().map(|&(name, value)| format!("{} = {value}", &tree[name])).collect::<Vec<_>>().join(", ")
}

fn on_one_line(text: &str, width: usize) -> String {
    let text = text.split_whitespace().take(width).collect::<Vec<_>>().join(" ");
    if text.chars().count() <= width { text } else { text.chars().take(width - 1).chain(['…']).collect() }
}
