//! What a hover adds for block: the dialect's guarantee for a kind of construct.

use super::dialect::{Dialect, Variant};
use crate::report::{ConstructKind, Note, Verdict};

pub(super) fn construct(variant: Variant, kind: ConstructKind) -> Vec<Note> {
    vec![Note { text: guarantee(variant, kind), code: None }]
}

fn guarantee(variant: Variant, kind: ConstructKind) -> String {
    let is_free = |variant: &Variant| variant.kind_verdict(kind) == Verdict::AbortionFree;
    if is_free(&variant) {
        return format!("In dialect {variant}, every {kind} is abortion-free.");
    }
    let sealed = Variant { sealed_loops: true, ..variant };
    let stricter = Dialect::ALL[1..].iter().rev().map(|&dialect| Variant { dialect, ..variant });
    match stricter.chain([sealed]).find(is_free) {
        Some(stricter) => {
            format!("Dialect {variant} does not guarantee that every {kind} is abortion-free; {stricter} does.")
        }
        None => format!("Dialect {variant} does not guarantee that every {kind} is abortion-free."),
    }
}
