//! Questions about patterns: what they bind, and what they cover.

use jumpscope_analysis::lambda::ConId;

use super::name::{Name, Sort};
use super::shared::deeper;
use super::term::{Declaration, Function, Pattern, Rule, Rules, Term};

/// A match that takes more work than this to judge counts as not exhaustive.
const FUEL: usize = 100_000;

impl Pattern {
    pub(super) fn of(name: &Name) -> Pattern {
        Pattern::Variable(name.clone())
    }

    /// A single part stands for itself.
    pub(super) fn tuple(mut parts: Vec<Pattern>) -> Pattern {
        if parts.len() == 1 { parts.remove(0) } else { Pattern::Tuple(parts.into()) }
    }

    pub(super) fn parts(&self) -> &[Pattern] {
        match self {
            Pattern::Wildcard | Pattern::Variable(_) | Pattern::Literal(_) | Pattern::Constructor(_, None) => &[],
            Pattern::Tuple(parts) | Pattern::List(parts) => parts,
            Pattern::Constructor(_, Some(inner))
            | Pattern::Ref(inner)
            | Pattern::As(_, inner)
            | Pattern::Typed(inner, _) => std::slice::from_ref(inner),
        }
    }

    /// The same node with each of its parts changed.
    pub(super) fn map(&self, mut change: impl FnMut(&Pattern) -> Pattern) -> Pattern {
        deeper(|| match self {
            Pattern::Constructor(name, Some(inner)) => Pattern::Constructor(name.clone(), Some(change(inner).into())),
            Pattern::Tuple(parts) => Pattern::Tuple(parts.iter().map(change).collect()),
            Pattern::List(parts) => Pattern::List(parts.iter().map(change).collect()),
            Pattern::Ref(inner) => Pattern::Ref(change(inner).into()),
            Pattern::As(name, inner) => Pattern::As(name.clone(), change(inner).into()),
            Pattern::Typed(inner, annotation) => Pattern::Typed(change(inner).into(), annotation.clone()),
            leaf => leaf.clone(),
        })
    }

    pub(super) fn variables(&self) -> Vec<Name> {
        let (mut found, mut pending) = (Vec::new(), vec![self]);
        while let Some(pattern) = pending.pop() {
            if let Pattern::Variable(name) | Pattern::As(name, _) = pattern {
                found.push(name.clone());
            }
            pending.extend(pattern.parts().iter().rev());
        }
        found
    }

    /// Without the names and annotations around it.
    pub(super) fn shape(&self) -> &Pattern {
        let mut pattern = self;
        while let Pattern::As(_, inner) | Pattern::Typed(inner, _) = pattern {
            pattern = inner;
        }
        pattern
    }

    pub(super) fn is_irrefutable(&self) -> bool {
        matches!(self, Pattern::Wildcard | Pattern::Variable(_)) || is_exhaustive([std::slice::from_ref(self)])
    }

    /// Whether it plainly takes all that the other takes.
    pub(super) fn covers(&self, other: &Pattern) -> bool {
        match (self.shape(), other.shape()) {
            (Pattern::Constructor(a, _), Pattern::Constructor(b, _)) if a != b => false,
            (own @ Pattern::Constructor(..), Pattern::Constructor(..)) => {
                own.parts().iter().all(Pattern::is_irrefutable)
            }
            (own, _) => own.is_irrefutable(),
        }
    }
}

impl Declaration {
    pub(super) fn variables(&self) -> Vec<Name> {
        match self {
            Declaration::Val(pattern, ..) => pattern.variables(),
            Declaration::Fun(group) => group.iter().filter_map(|function| function.name.clone()).collect(),
            _ => Vec::new(),
        }
    }
}

/// Whether some row fits any values.
pub(super) fn is_exhaustive<'a>(rows: impl IntoIterator<Item = &'a [Pattern]>) -> bool {
    exhausts(rows.into_iter().map(|row| row.iter().rev().cloned().collect()).collect(), &mut { FUEL })
}

/// The outermost constructor of a pattern.
#[derive(PartialEq, Eq, PartialOrd, Ord, Clone, Copy)]
enum Key {
    Only,
    Nil,
    Cons,
    Named(u64),
}

/// Its key, the number of keys that its type has if they can be listed, and its parts. `None` if it takes anything.
fn split(pattern: &Pattern) -> Option<(Key, Option<usize>, Vec<Pattern>)> {
    let pattern = pattern.shape();
    let parts = pattern.parts().to_vec();
    Some(match pattern {
        Pattern::Tuple(_) | Pattern::Ref(_) => (Key::Only, Some(1), parts),
        Pattern::Literal(_) => (Key::Only, None, parts),
        Pattern::List(all) if all.is_empty() => (Key::Nil, Some(2), parts),
        Pattern::List(all) => {
            (Key::Cons, Some(2), vec![Pattern::Tuple([all[0].clone(), Pattern::List(all[1..].into())].into())])
        }
        Pattern::Constructor(name, _) => {
            let key = match name.constructor() {
                Some(ConId::NIL) => Key::Nil,
                Some(ConId::CONS) => Key::Cons,
                _ => Key::Named(name.id),
            };
            (key, if let Sort::Constructor { family, .. } = name.sort { family } else { None }, parts)
        }
        _ => return None,
    })
}

/// Each row has its first column last.
fn exhausts(mut rows: Vec<Vec<Pattern>>, fuel: &mut usize) -> bool {
    let Some(left) = fuel.checked_sub(rows.len()).filter(|_| !rows.is_empty()) else { return false };
    *fuel = left;
    if rows[0].is_empty() {
        return true;
    }
    let heads: Vec<_> = rows.iter_mut().map(|row| row.pop().as_ref().and_then(split)).collect();
    let mut keys: Vec<_> = heads.iter().flatten().map(|(key, family, parts)| (*key, *family, parts.len())).collect();
    keys.sort_unstable();
    keys.dedup();
    let rows_for = |chosen: Option<(Key, usize)>| -> Vec<Vec<Pattern>> {
        let row_for = |(row, head): (&Vec<Pattern>, &Option<(Key, _, Vec<Pattern>)>)| match (head, chosen) {
            (None, _) => Some([row.clone(), vec![Pattern::Wildcard; chosen.map_or(0, |(_, width)| width)]].concat()),
            (Some((own, _, parts)), Some((key, _))) if *own == key => {
                Some(row.iter().chain(parts.iter().rev()).cloned().collect())
            }
            _ => None,
        };
        rows.iter().zip(&heads).filter_map(row_for).collect()
    };
    deeper(|| match keys.first().is_some_and(|&(_, family, _)| family == Some(keys.len())) {
        true => keys.iter().all(|&(key, _, width)| exhausts(rows_for(Some((key, width))), fuel)),
        false => exhausts(rows_for(None), fuel),
    })
}

/// The rules, with one more for whatever they miss.
pub(super) fn completed(rules: &[Rule], otherwise: Term) -> Rules {
    let is_total = is_exhaustive(rules.iter().map(|rule| std::slice::from_ref(&rule.pattern)));
    rules.iter().cloned().chain((!is_total).then_some(Rule { pattern: Pattern::Wildcard, body: otherwise })).collect()
}

impl Function {
    pub(super) fn is_total(&self) -> bool {
        is_exhaustive(self.clauses.iter().map(|clause| &clause.patterns[..]))
    }
}
