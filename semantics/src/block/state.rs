//! The paper's states: immutable functions from names to values.

use std::rc::Rc;

use jumpscope_analysis::block::tree::{Symbol, Value};

const WIDTH: usize = 8;

/// A trie, so that a substitution shares nearly all of the state that it is made from.
#[derive(Clone, Default)]
pub(super) struct State(Option<Rc<Node>>);

#[derive(Clone, Default)]
struct Node {
    values: [Option<Value>; WIDTH],
    /// Each further key is in the state at its remainder, under its quotient less one.
    further: Option<Rc<[State; WIDTH]>>,
}

impl State {
    pub(super) fn get(&self, name: Symbol) -> Option<Value> {
        let (mut node, mut key) = (self.0.as_ref()?, name.0 as usize);
        while key >= WIDTH {
            (node, key) = (node.further.as_ref()?[key % WIDTH].0.as_ref()?, key / WIDTH - 1);
        }
        node.values[key]
    }

    /// `self[name ← value]`.
    pub(super) fn with(mut self, name: Symbol, value: Option<Value>) -> State {
        if self.get(name) != value {
            let (mut node, mut key) = (Rc::make_mut(self.0.get_or_insert_default()), name.0 as usize);
            while key >= WIDTH {
                let next = &mut Rc::make_mut(node.further.get_or_insert_default())[key % WIDTH];
                (node, key) = (Rc::make_mut(next.0.get_or_insert_default()), key / WIDTH - 1);
            }
            node.values[key] = value;
        }
        self
    }
}
