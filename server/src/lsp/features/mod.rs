//! One module for each editor feature: it asks the analysis, and puts the answer in LSP's terms.

pub(super) mod diagnostics;
pub(super) mod hover;
pub(super) mod map;
