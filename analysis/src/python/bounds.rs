//! Where precision is traded for time. Past a bound, an answer is unknown besides, or a callee is judged for any argument.

/// Above this many functions and classes, nearly every call reaches most of a project, and the usual bounds take minutes.
const VAST_PROJECT: usize = 30_000;

#[derive(Debug, Clone, Copy)]
pub(super) struct Bounds {
    /// Queries in a row.
    pub(super) fuel: u8,
    /// The fuel for what call sites pass.
    pub(super) callers_fuel: u8,
    /// The most fuel for the result of a long function.
    pub(super) long_fuel: u8,
    /// Calls in a row that pass on known arguments. After those, only callables are passed on.
    pub(super) depth: u8,
    /// An argument from a family with more classes than this is not passed on.
    pub(super) family: usize,
    /// Instances of classes with source in one value.
    pub(super) instances: usize,
    /// Overrides that a call through the base class may run.
    pub(super) overrides: usize,
    /// Functions whose results one call may give.
    pub(super) results: usize,
    /// A name with more call sites than this says too little about any one function.
    pub(super) call_sites: usize,
}

impl Bounds {
    pub(super) fn for_project(scopes: usize) -> Bounds {
        if scopes <= VAST_PROJECT {
            return Bounds::default();
        }
        Bounds {
            fuel: 6,
            callers_fuel: 2,
            long_fuel: 2,
            depth: 1,
            family: 64,
            instances: 3,
            overrides: 10,
            results: 4,
            call_sites: 10,
        }
    }
}

impl Default for Bounds {
    fn default() -> Bounds {
        Bounds {
            fuel: 7,
            callers_fuel: 4,
            long_fuel: 3,
            depth: 3,
            family: 128,
            instances: 8,
            overrides: 40,
            results: 12,
            call_sites: 24,
        }
    }
}
