//! A run as the stepper shows it, in no language's terms.

use std::collections::BTreeMap;

use jumpscope_analysis::TextRange;
use serde::Serialize;

/// Byte offsets in the program's text.
pub type Place = [u32; 2];

pub(crate) fn place(range: TextRange) -> Place {
    [range.start().into(), range.end().into()]
}

#[derive(Debug, Default, Serialize)]
pub struct Recording {
    pub moments: Vec<Moment>,
    /// The frames of all stacks. A stack is the index of its top frame, so stacks share what they have in common.
    pub frames: Vec<Frame>,
    pub continuations: Vec<Seized>,
    /// What the rules that were used say, by their names.
    pub rules: BTreeMap<&'static str, String>,
}

/// A state with the rule that led to it, or a judgement with the rule that concludes it.
#[derive(Debug, Default, Serialize)]
pub struct Moment {
    pub number: u64,
    pub rule: &'static str,
    pub place: Option<Place>,
    /// What is done with the focus, such as "evaluates".
    pub verb: &'static str,
    pub focus: String,
    pub stack: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub control: Option<Control>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub judgement: Option<Judgement>,
    /// Further parts of the state, each with a label.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub facts: Vec<(&'static str, String)>,
    #[serde(skip_serializing_if = "String::is_empty")]
    pub prints: String,
}

/// How a step concerns control.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Control {
    /// A handler is pushed.
    Install,
    /// An escape starts.
    Escape,
    Unwind,
    Land,
    Seize,
    Throw,
}

/// Premises come before their conclusion.
#[derive(Debug, Serialize)]
pub struct Judgement {
    pub depth: usize,
    /// With its arrow.
    pub result: String,
}

#[derive(Debug, Serialize)]
pub struct Frame {
    pub below: Option<usize>,
    pub text: String,
    /// Its type, or its kind of construct.
    pub sort: Option<String>,
    pub is_handler: bool,
    pub place: Option<Place>,
}

#[derive(Debug, Serialize)]
pub struct Seized {
    pub name: String,
    /// The variable that its `letcc` binds.
    pub variable: String,
    pub stack: Option<usize>,
    /// The index of the moment that seizes it.
    pub moment: usize,
}
