//! Types with unknowns, for the typing of states.

use jumpscope_analysis::lambda::{Tree, TyConId};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::lambda::shared::deeper;

/// The level of an unknown that a scheme is polymorphic in.
const GENERIC: u32 = u32::MAX;
/// The rest of a longer type is shown as `…`.
const LONGEST_SHOWN: usize = 400;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Ty(usize);

#[derive(Clone, Copy)]
pub(super) struct Scheme {
    pub(super) body: Ty,
    is_polymorphic: bool,
}

impl Scheme {
    pub(super) fn of(body: Ty) -> Scheme {
        Scheme { body, is_polymorphic: false }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Head {
    Named(TyConId),
    Tuple,
    Function,
}

#[derive(Clone)]
enum Node {
    Unknown { level: u32 },
    Same(Ty),
    Known(Head, Vec<Ty>),
}

#[derive(Default)]
pub(super) struct Unifier {
    nodes: Vec<Node>,
    /// How many declarations that may be generalised are open.
    pub(super) level: u32,
}

impl Unifier {
    fn add(&mut self, node: Node) -> Ty {
        self.nodes.push(node);
        Ty(self.nodes.len() - 1)
    }

    pub(super) fn fresh(&mut self) -> Ty {
        self.add(Node::Unknown { level: self.level })
    }

    /// An unknown that is never generalised.
    pub(super) fn global(&mut self) -> Ty {
        self.add(Node::Unknown { level: 0 })
    }

    pub(super) fn make(&mut self, head: Head, parts: &[Ty]) -> Ty {
        self.add(Node::Known(head, parts.to_vec()))
    }

    fn find(&self, mut ty: Ty) -> Ty {
        while let Node::Same(next) = self.nodes[ty.0] {
            ty = next;
        }
        ty
    }

    fn unknowns(&self, ty: Ty) -> Vec<(Ty, u32)> {
        let (mut found, mut seen, mut pending) = (Vec::new(), FxHashSet::default(), vec![ty]);
        while let Some(ty) = pending.pop().map(|ty| self.find(ty)) {
            match &self.nodes[ty.0] {
                Node::Unknown { level } => found.push((ty, *level)),
                Node::Known(_, parts) if !parts.is_empty() && seen.insert(ty) => pending.extend(parts),
                _ => {}
            }
        }
        found
    }

    pub(super) fn unify(&mut self, a: Ty, b: Ty) -> bool {
        let (a, b) = (self.find(a), self.find(b));
        match (self.nodes[a.0].clone(), self.nodes[b.0].clone()) {
            _ if a == b => return true,
            (Node::Known(left, these), Node::Known(right, those)) => {
                let mut pairs = these.iter().zip(&those);
                if left != right || these.len() != those.len() || !deeper(|| pairs.all(|(&a, &b)| self.unify(a, b))) {
                    return false;
                }
            }
            (Node::Unknown { level }, _) => {
                for (unknown, own) in self.unknowns(b) {
                    if unknown == a {
                        return false;
                    }
                    self.nodes[unknown.0] = Node::Unknown { level: level.min(own) };
                }
            }
            _ => return self.unify(b, a),
        }
        self.nodes[a.0] = Node::Same(b);
        true
    }

    pub(super) fn generalise(&mut self, body: Ty) -> Scheme {
        let mut free = self.unknowns(body);
        free.retain(|&(_, level)| level > self.level);
        free.iter().for_each(|(unknown, _)| self.nodes[unknown.0] = Node::Unknown { level: GENERIC });
        Scheme { body, is_polymorphic: !free.is_empty() }
    }

    pub(super) fn instance(&mut self, scheme: Scheme) -> Ty {
        if scheme.is_polymorphic { self.copy(scheme.body, &mut FxHashMap::default()) } else { scheme.body }
    }

    fn copy(&mut self, ty: Ty, copies: &mut FxHashMap<Ty, Ty>) -> Ty {
        let ty = self.find(ty);
        if let Some(&copy) = copies.get(&ty) {
            return copy;
        }
        let copy = match self.nodes[ty.0].clone() {
            Node::Unknown { level: GENERIC } => self.fresh(),
            Node::Known(head, parts) => {
                let parts = deeper(|| parts.into_iter().map(|part| self.copy(part, copies)).collect());
                self.add(Node::Known(head, parts))
            }
            _ => ty,
        };
        copies.insert(ty, copy);
        copy
    }

    pub(super) fn show(&self, ty: Ty, tree: &Tree) -> String {
        let mut text = String::new();
        self.write(ty, 0, tree, &mut Vec::new(), &mut text);
        text
    }

    pub(super) fn show_frame(&self, from: Ty, to: Ty, tree: &Tree) -> String {
        let (mut text, mut unknowns) = (String::new(), Vec::new());
        self.write(from, 1, tree, &mut unknowns, &mut text);
        text.push_str(" ⇒ ");
        self.write(to, 1, tree, &mut unknowns, &mut text);
        text
    }

    /// `tightness` is 1 left of an arrow, and 2 in a product or before a type's name.
    fn write(&self, ty: Ty, tightness: u8, tree: &Tree, unknowns: &mut Vec<Ty>, text: &mut String) {
        let ty = self.find(ty);
        if text.len() > LONGEST_SHOWN {
            return text.push('…');
        }
        let Node::Known(head, parts) = &self.nodes[ty.0] else {
            let index = unknowns.iter().position(|&seen| seen == ty).unwrap_or(unknowns.len());
            unknowns.extend((index == unknowns.len()).then_some(ty));
            text.push('\'');
            return text.extend(std::iter::repeat_n(char::from(b'a' + (index % 26) as u8), index / 26 + 1));
        };
        if let Head::Named(name) = head
            && let Some(labels) = tree[*name].labels()
        {
            for (index, (label, &part)) in labels.iter().zip(parts.iter()).enumerate() {
                text.extend([if index == 0 { "{" } else { ", " }, label, " : "]);
                deeper(|| self.write(part, 0, tree, unknowns, text));
            }
            return text.push('}');
        }
        let (separator, is_enclosed) = match head {
            Head::Tuple if parts.is_empty() => return text.push_str("unit"),
            Head::Tuple => (" * ", tightness > 1),
            Head::Function => (" -> ", tightness > 0),
            Head::Named(_) => (", ", parts.len() > 1),
        };
        text.push_str(if is_enclosed { "(" } else { "" });
        for (index, &part) in parts.iter().enumerate() {
            text.push_str(if index > 0 { separator } else { "" });
            let tightness = if *head == Head::Function { u8::from(index == 0) } else { 2 };
            deeper(|| self.write(part, tightness, tree, unknowns, text));
        }
        text.push_str(if is_enclosed { ")" } else { "" });
        if let Head::Named(name) = head {
            text.push_str(if parts.is_empty() { "" } else { " " });
            text.push_str(&tree[*name].name);
        }
    }
}
