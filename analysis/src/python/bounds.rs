//! Where precision is traded for time. Past a bound an answer is unknown besides, or a callee is judged for any argument.
//!
//! None depends on the size of the project, so adding an unrelated file changes no answer.

/// Results and attributes that depend on each other in a row.
pub(super) const FUEL: u8 = 6;
/// The same within what call sites pass. Nothing that has so little asks about call sites again, so there is no cycle.
pub(super) const CALL_SITE_FUEL: u8 = 3;
/// The same within the result of a long function, and in questions about a function's shape.
pub(super) const SHORT_FUEL: u8 = 3;
/// A function with more expressions than the first counts as long, and one with no more than the second as short.
pub(super) const LONG_BODY: usize = 300;
pub(super) const SHORT_BODY: usize = 40;
/// Expressions in a function for each of its tests to be decided for each call. In a longer one, only those are that
/// have a say in whether a `raise` is reached.
pub(super) const EVERY_TEST: usize = 60;
/// Expressions in a function for a call to decide the tests of its callees too.
pub(super) const INHERITED_TESTS: usize = 100;
/// Expressions evaluated for one answer.
pub(super) const STEPS: usize = 2000;
/// Definitions in a chain, within one answer.
pub(super) const CHAIN: u32 = 500;
/// Tests in a row that say more of one variable.
pub(super) const NARROWINGS: usize = 32;
/// Rounds until the values in a loop stop growing.
pub(super) const ROUNDS: u32 = 4;
/// Imports and aliases followed for one name.
pub(super) const ALIAS_STEPS: u32 = 200;

/// Things that one value can be, and how many of them may be instances of classes with source, or constants.
pub(super) const ATOMS: usize = 64;
pub(super) const INSTANCES: usize = 8;
/// Values within each other. This is what keeps the number of contexts finite.
pub(super) const NESTING: u8 = 6;
/// Items of a tuple or of `**kwargs` that are followed one by one.
pub(super) const ITEMS: usize = 8;
/// Functions around a closure whose arguments it remembers.
pub(super) const CLOSURES: usize = 16;

/// Calls in a row that pass on known objects; only a short function passes them further. The receiver, callables and
/// tested constants are passed on without end.
pub(super) const DEPTH: u8 = 2;
/// Functions that one call may run, for each to be told of more than its receiver and what decides its conditions.
pub(super) const WIDE_CALL: usize = 3;
/// Values within each other in an argument for a function of the project, so that recursion soon stops adding more.
pub(super) const ARGUMENT_NESTING: u8 = 3;
/// Things in an argument, with all that they hold or were made with.
pub(super) const ARGUMENT_SIZE: usize = 24;
/// Things that an object can be, for it to be passed on.
pub(super) const ARGUMENT_WIDTH: usize = 3;
/// Classes in the family of an object that is passed on.
pub(super) const FAMILY: usize = 128;
/// The same for a receiver to be passed on without end.
pub(super) const RECEIVER_FAMILY: usize = 512;
/// Ancestors of a class.
pub(super) const ANCESTORS: usize = 200;
/// Overrides that a call through the base class may run.
pub(super) const OVERRIDES: usize = 40;
/// The same in a family that is past [`RECEIVER_FAMILY`].
pub(super) const OVERRIDES_IN_VAST_FAMILY: usize = 6;
/// Functions whose results one call may give.
pub(super) const RESULTS: usize = 12;
/// Call sites that are read to guess a parameter; also stores into one attribute or container.
pub(super) const SITES: usize = 32;
