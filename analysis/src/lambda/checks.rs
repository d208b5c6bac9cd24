//! Lambda's own diagnostics: rules that get nothing, matches that lack a case, and misspelt exceptions.

use jumpscope_syntax::{TextRange, TextSize};

use super::layout::Item;
use super::program::LambdaProgram;
use super::symbols::Space;
use super::{Compiled, ConId, PatId, PatKind, Symbol, Target};
use crate::diagnostic::{Code, Diagnostic};
use crate::engine::{Engine, Solved};
use crate::flow::{Flow, Signal};
use crate::report::EscapeKind;
use crate::source::Span;

/// How many letters of a name may be wrong for another to be suggested.
const SLIPS: usize = 2;

impl Compiled {
    /// The values that can be named at a place, the innermost first.
    pub(super) fn visible_values(&self, at: TextSize) -> Vec<&Symbol> {
        let in_scope = |it: &&Symbol| Space::of(it.kind) == Space::Value && it.scope.contains_inclusive(at);
        let mut visible: Vec<&Symbol> = self.symbols.iter().rev().filter(in_scope).collect();
        visible.sort_by_key(|it| std::cmp::Reverse(it.scope.start()));
        let mut seen = rustc_hash::FxHashSet::default();
        visible.retain(|it| seen.insert(&it.name));
        visible
    }

    /// The name of a variable that stands for a whole pattern and is spelt like a constructor.
    fn capitalised(&self, pattern: PatId) -> Option<(&str, TextRange)> {
        let PatKind::Variable(variable) = self.tree[pattern].kind else { return None };
        let (name, range) = (&self.tree[variable].name, self.tree[variable].origin?);
        let is_used = || self.symbols.iter().any(|it| it.origin == Some(range) && !it.uses.is_empty());
        (name.starts_with(char::is_uppercase) && !is_used()).then_some((name, range))
    }

    /// The constructor of the pattern's type that a [`capitalised`](Self::capitalised) variable is spelt most like.
    pub(super) fn meant_by(&self, pattern: PatId) -> Option<(&str, ConId)> {
        let (written, range) = self.capitalised(pattern)?;
        let &super::Type::Constructor(owner, _) = self.types.get(self.types.of_pat(pattern)) else { return None };
        let candidates = self.visible_values(range.start()).into_iter().filter_map(|symbol| match symbol.target {
            Target::Constructor(id) if self.tree[id].owner == owner => Some((symbol.name.as_str(), id)),
            _ => None,
        });
        let distance = |name: &str| strsim::damerau_levenshtein(&written.to_lowercase(), &name.to_lowercase());
        let is_near = |name: &str| distance(name) <= SLIPS.min(written.chars().count() - 1).min(name.len() - 1);
        candidates.filter(|(name, _)| is_near(name)).min_by_key(|(name, _)| distance(name))
    }

    fn suggestion(&self, pattern: PatId) -> String {
        self.meant_by(pattern).map(|(name, _)| format!("; did you mean `{name}`?")).unwrap_or_default()
    }

    fn is_sound(&self, range: TextRange) -> bool {
        !self.has_error_in(range) && !self.is_damaged(range)
    }
}

impl LambdaProgram {
    pub(super) fn shadowed_handlers(&self) -> impl Iterator<Item = Diagnostic> {
        let (compiled, tree) = (&self.compiled, &self.compiled.tree);
        self.coverage.shadowed.iter().filter_map(|&(pattern, earlier)| {
            let (range, earlier) = (tree[pattern].origin?, tree[earlier].origin?);
            let message = "this handler never runs: an earlier one takes all that it could get";
            let diagnostic = Diagnostic::new(Code::ShadowedHandler, range, message);
            (!compiled.has_error_in(earlier.cover(range)) && !compiled.is_damaged(range))
                .then(|| diagnostic.with_related(Span { file: self.file, range: earlier }, "the earlier handler"))
        })
    }

    pub(super) fn redundant_rules(&self) -> impl Iterator<Item = Diagnostic> {
        let (compiled, tree) = (&self.compiled, &self.compiled.tree);
        self.coverage.redundant.iter().filter_map(|redundant| {
            let range = redundant.patterns.iter().filter_map(|&it| tree[it].origin).reduce(TextRange::cover)?;
            compiled.is_sound(range.cover(tree[redundant.first].origin?)).then_some(())?;
            let message = "this rule never applies: the earlier ones take all that it could get";
            let diagnostic = Diagnostic::new(Code::RedundantRule, range, message);
            let Some(catch_all) = redundant.catch_all else { return Some(diagnostic) };
            let note = match compiled.capitalised(catch_all) {
                Some((name, _)) => {
                    format!("`{name}` is no constructor, so this takes everything{}", compiled.suggestion(catch_all))
                }
                None => "this takes everything".to_owned(),
            };
            Some(diagnostic.with_related(Span { file: self.file, range: tree[catch_all].origin? }, note))
        })
    }

    pub(super) fn incomplete_matches(&self) -> impl Iterator<Item = Diagnostic> {
        self.coverage.missing.iter().filter_map(|(item, example)| {
            let (range, anchor, message) = match *item {
                Item::Binding(pattern) => {
                    let range = self.compiled.tree[pattern].origin?;
                    (range, range, format!("this pattern does not fit `{example}`, and would raise `Bind`"))
                }
                item => {
                    self.layout.place(item)?;
                    let mark = self.layout.mark(&self.compiled, &self.text, item);
                    (mark.range, mark.anchor, format!("no rule takes `{example}`, which would raise `Match`"))
                }
            };
            self.compiled.is_sound(range).then(|| Diagnostic::new(Code::IncompleteMatch, anchor, message))
        })
    }

    /// What to add if a dead handler covers another exception of its name, as in `exception Empty … hd l handle Empty`.
    pub(super) fn namesake(&self, engine: &Engine, handler: TextRange) -> Option<String> {
        let tree = &self.compiled.tree;
        let pattern = PatId(tree.pats.iter().rposition(|it| it.origin == Some(handler))? as u32);
        let &PatKind::Constructor(own, _) = tree.tested(pattern) else { return None };
        let place = self.layout.place(Item::Handler(pattern))?;
        let solved = engine.scope(place.scope);
        let mut covered = solved.nodes().find(|&node| solved.own_place(node) == Some(place))?;
        while let Flow::Catch(catch) = solved.flow(covered) {
            covered = catch.from;
        }
        let name = &tree[own].name;
        let is_namesake = |it: Signal| it.kind == EscapeKind::Raise && tree[ConId(it.id)].name == *name;
        let other = ConId(solved.outcome(covered).signals.filter(is_namesake).last()?.id);
        Some(match tree[other].origin {
            _ if other == own => return None,
            None => format!("; it raises the built-in `{name}`, which yours hides"),
            Some(_) => format!("; it raises another `{name}`, since each declaration makes a new exception"),
        })
    }

    /// `f () handle Ngo => 0`, where `Neg` is meant: `Ngo` is a variable, and takes every exception.
    pub(super) fn misspelt_exceptions(&self, solved: &Solved<'_>) -> Vec<Diagnostic> {
        let check = |node| {
            let place = solved.own_place(node).filter(|_| matches!(solved.flow(node), Flow::Catch(_)))?;
            let Item::Handler(pattern) = self.layout.item(place) else { return None };
            let (name, range) = self.compiled.capitalised(pattern)?;
            // Text that could not be read may have declared it.
            self.compiled.parse.errors().is_empty().then_some(())?;
            let caught = solved.received(node).filter(|signal| signal.kind == EscapeKind::Raise);
            let caught =
                if caught.is_empty() { String::new() } else { format!(" ({})", solved.engine.listing(&caught)) };
            let suggestion = self.compiled.suggestion(pattern);
            let message = format!("`{name}` is no exception, so this catches everything{caught}{suggestion}");
            Some(Diagnostic::new(Code::InvalidHandler, range, message))
        };
        solved.nodes().filter_map(check).collect()
    }
}
