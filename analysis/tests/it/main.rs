//! The integration tests of the analysis.

mod audit;
mod block;
mod block_clauses;
mod block_generator;
mod block_reference;
mod checks;
mod fixes;
mod format;
mod hover;
mod ide;
mod lambda_escapes;
mod lambda_messages;
mod lambda_types;
mod manual;
mod names;
mod one_run;
mod python;
mod python_callers;
mod python_edits;
