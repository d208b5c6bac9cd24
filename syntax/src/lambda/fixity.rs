//! Which names are infix, and how tightly they bind.

use std::collections::HashMap;

use rowan::TextSize;

use super::{SyntaxKind, ast, plain_spelling};
use crate::AstNode;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Fixity {
    /// From 0 to 9; the higher binds more tightly.
    pub precedence: u8,
    pub groups_right: bool,
}

/// A name's fixity from an offset on.
#[derive(Debug, Clone)]
pub struct FixityChange {
    pub from: TextSize,
    pub name: String,
    pub fixity: Option<Fixity>,
}

impl ast::Decl {
    /// The fixities that hold after it, and because of it.
    pub fn fixity_changes(&self) -> Vec<FixityChange> {
        let inner = match self {
            ast::Decl::LocalDecl(local) => local.shown(),
            ast::Decl::AbstypeDecl(abstype) => abstype.body(),
            ast::Decl::FixityDecl(decl) => {
                let find = |kind| rowan::ast::support::token(decl.syntax(), kind);
                let precedence = find(SyntaxKind::Integer).and_then(|it| it.text().parse().ok()).unwrap_or(0).min(9);
                let groups_right = find(SyntaxKind::InfixrKw).is_some();
                let fixity = find(SyntaxKind::NonfixKw).is_none().then_some(Fixity { precedence, groups_right });
                let from = decl.syntax().text_range().end();
                return decl
                    .names()
                    .map(|name| FixityChange { from, name: name.syntax().to_string(), fixity })
                    .collect();
            }
            _ => None,
        };
        inner.iter().flat_map(ast::Declarations::declarations).flat_map(|decl| decl.fixity_changes()).collect()
    }
}

/// The fixity that a name has until a declaration changes it: that of Standard ML.
pub fn fixity(name: &str) -> Option<Fixity> {
    let (precedence, groups_right) = match plain_spelling(name) {
        "*" | "/" | "div" | "mod" => (7, false),
        "+" | "-" | "^" => (6, false),
        "::" | "@" => (5, true),
        "=" | "<>" | "<" | "<=" | ">" | ">=" => (4, false),
        ":=" | "o" => (3, false),
        "before" => (0, false),
        _ => return None,
    };
    Some(Fixity { precedence, groups_right })
}

/// The declarations of fixity that are in scope.
#[derive(Default)]
pub(super) struct Fixities<'t> {
    declared: HashMap<&'t str, Vec<Option<Fixity>>>,
    order: Vec<&'t str>,
}

impl<'t> Fixities<'t> {
    pub(super) fn get(&self, name: &str) -> Option<Fixity> {
        self.declared.get(name).and_then(|stack| stack.last().copied()).unwrap_or_else(|| fixity(name))
    }

    pub(super) fn declare(&mut self, name: &'t str, fixity: Option<Fixity>) {
        self.declared.entry(name).or_default().push(fixity);
        self.order.push(name);
    }

    pub(super) fn count(&self) -> usize {
        self.order.len()
    }

    /// Forgets all but the first `count`, and returns them, the last one first.
    pub(super) fn truncate(&mut self, count: usize) -> Vec<(&'t str, Option<Fixity>)> {
        let names = self.order.drain(count..).rev();
        names.filter_map(|name| Some((name, self.declared.get_mut(name)?.pop()?))).collect()
    }
}
