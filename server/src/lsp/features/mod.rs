//! One module for each editor feature: it asks the analysis, and puts the answer in LSP's terms.

pub(super) mod actions;
pub(super) mod call_hierarchy;
pub(super) mod completion;
pub(super) mod diagnostics;
pub(super) mod hints;
pub(super) mod hover;
pub(super) mod map;
pub(super) mod navigation;
pub(super) mod reach;
