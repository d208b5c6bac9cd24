//! What a hover adds for block: a construct's clause and what its form guarantees, and the header's alternatives.

use super::clauses::Definition;
use super::dialect::{Dialect, KINDS, Variant};
use crate::report::{ConstructKind, Note, Verdict};

fn is_free(variant: Variant, kind: ConstructKind) -> bool {
    variant.kind_verdict(kind) == Verdict::AbortionFree
}

pub(super) fn construct(variant: Variant, kind: ConstructKind) -> Vec<Note> {
    let mut notes = vec![Note { text: guarantee(variant, kind), code: None }];
    notes.extend(Definition::of(variant).clause(kind).map(|clause| {
        let shows = if is_free(variant, kind) { "guarantees" } else { "does not guarantee" };
        Note { text: format!("Its clause {shows} termination: {}.", clause.reason()), code: Some(clause.to_string()) }
    }));
    notes
}

fn guarantee(variant: Variant, kind: ConstructKind) -> String {
    if is_free(variant, kind) {
        return format!("In dialect {variant}, every {kind} is abortion-free.");
    }
    let sealed = Variant { sealed_loops: true, ..variant };
    let stricter = Dialect::ALL[1..].iter().rev().map(|&dialect| Variant { dialect, ..variant });
    let remedy = stricter.chain([sealed]).find(|&stricter| is_free(stricter, kind));
    let remedy = remedy.map(|stricter| format!("; {stricter} does")).unwrap_or_default();
    format!("Dialect {variant} does not guarantee that every {kind} is abortion-free{remedy}.")
}

/// `least` is the strictest language that has the program.
pub(super) fn header(variant: Variant, least: Variant) -> Vec<Note> {
    let free = |keep: &dyn Fn(ConstructKind) -> bool| {
        let kinds: Vec<&str> = KINDS.into_iter().filter(|&kind| keep(kind)).map(ConstructKind::name).collect();
        match kinds.split_last() {
            _ if kinds.len() == KINDS.len() => "construct".to_owned(),
            Some((last, others @ [_, ..])) => format!("{} and {last}", others.join(", ")),
            _ => kinds.concat(),
        }
    };
    let section = variant.dialect.section();
    let always = free(&|kind| is_free(variant, kind));
    let mut lines = vec![format!("In dialect {variant} (section {section}), every {always} is abortion-free.")];
    lines.push(if !variant.includes(least) {
        let sealed_loops = variant.sealed_loops && least.sealed_loops;
        format!("This program needs dialect {}.", Variant { sealed_loops, ..least })
    } else if least.includes(variant) {
        "No stricter dialect allows this program.".to_owned()
    } else if least.dialect == Dialect::None {
        "Dialect none would do, and would guarantee that of every construct.".to_owned()
    } else {
        let gained = free(&|kind| is_free(least, kind) && !is_free(variant, kind));
        format!("Dialect {least} would do, and would guarantee that of every {gained} too.")
    });
    lines.into_iter().map(|text| Note { text, code: None }).collect()
}
