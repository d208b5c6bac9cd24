//! The threads that analysis runs on, and what becomes of a panic there.

use std::any::Any;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::thread::Builder;

use jumpscope_analysis::Workspace;

use crate::files::{Disk, Text};
use crate::problem::Problem;

/// Room for recursion up to the limits on nesting. Only the pages that are touched cost memory.
const STACK_BYTES: usize = 256 << 20;

/// Starts rayon's pool. Unless `count` is given, it has a thread per core.
pub(crate) fn start_pool(count: Option<usize>) -> Result<(), rayon::ThreadPoolBuildError> {
    rayon::ThreadPoolBuilder::new().num_threads(count.unwrap_or(0)).stack_size(STACK_BYTES).build_global()
}

/// A thread outside the pool that may run analysis too.
pub(crate) fn deep(name: &str) -> Builder {
    Builder::new().name(name.to_owned()).stack_size(STACK_BYTES)
}

/// Turns a panic into its message, so that a fault on one file or request spares the others.
pub(crate) fn guarded<T>(work: impl FnOnce() -> T) -> Result<T, String> {
    catch_unwind(AssertUnwindSafe(work)).map_err(|panic| describe_panic(&*panic))
}

/// After loading several files has panicked: those that do so alone, so that the rest can be loaded without them.
pub(crate) fn faulty(texts: &[Text]) -> Vec<(Text, Problem)> {
    let fault = |text: &Text| guarded(|| Workspace::new(Arc::new(Disk)).set_files(vec![text.clone()])).err();
    texts.iter().filter_map(|text| Some((text.clone(), Problem::error(fault(text)?).in_file(&text.0)))).collect()
}

pub(crate) fn describe_panic(panic: &(dyn Any + Send)) -> String {
    let text = panic.downcast_ref::<String>().map(String::as_str).or_else(|| panic.downcast_ref::<&str>().copied());
    format!("internal error: {}", text.unwrap_or("a panic"))
}
