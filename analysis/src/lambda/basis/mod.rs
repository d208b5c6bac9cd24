//! The parts of the Basis beyond the prelude. A program gets a part only if it names something in it, so that small
//! programs stay quick to compile, run and analyse. They are written as the prelude is.

use std::sync::OnceLock;

use jumpscope_syntax::Parse;
use jumpscope_syntax::lambda::{self, SyntaxKind};

use super::symbols::{Scopes, Space};

struct Part {
    /// The structures that it declares or adds to, and its unqualified names.
    names: &'static [&'static str],
    text: &'static str,
}

/// Each needs only those before it.
const PARTS: [Part; 9] = [
    Part {
        names: &["List", "ListPair", "ListMergeSort", "Option", "General", "Span"],
        text: include_str!("lists.lam"),
    },
    Part { names: &["Char", "String", "StringCvt", "Bool"], text: include_str!("text.lam") },
    Part { names: &["Int", "IntInf", "LargeInt", "Int64"], text: include_str!("integers.lam") },
    Part {
        names: &["Real", "Real64", "LargeReal", "Math", "IEEEReal", "floor", "ceil", "round", "trunc"],
        text: include_str!("reals.lam"),
    },
    Part { names: &["Word", "Word64", "LargeWord"], text: include_str!("words.lam") },
    Part { names: &["Vector", "Array", "Array2", "CharVector", "vector"], text: include_str!("vectors.lam") },
    Part { names: &["Substring", "substring"], text: include_str!("substrings.lam") },
    Part { names: &["TextIO", "IO", "OS", "CommandLine"], text: include_str!("system.lam") },
    Part { names: &["Control"], text: include_str!("control.lam") },
];

fn parse(index: usize) -> &'static Parse<SyntaxKind> {
    static PARSES: [OnceLock<Parse<SyntaxKind>>; PARTS.len()] = [const { OnceLock::new() }; PARTS.len()];
    PARSES[index].get_or_init(|| lambda::parse(PARTS[index].text))
}

/// The parts that these texts need beside the prelude, in order.
pub(super) fn needed<'p>(
    texts: impl Iterator<Item = &'p Parse<SyntaxKind>>,
    prelude: &Scopes,
) -> Vec<&'static Parse<SyntaxKind>> {
    let mut wanted = [false; PARTS.len()];
    let note = |wanted: &mut [bool], parse: &Parse<SyntaxKind>| {
        for token in parse.tokens() {
            let owner = |depth| token.parent_ancestors().nth(depth).map(|node| node.kind());
            let name = match token.kind() {
                SyntaxKind::Ident => token.text(),
                SyntaxKind::Hash if owner(0) == Some(SyntaxKind::VectorExpr) => "Vector",
                _ => continue,
            };
            // A part keeps its helpers in a structure within `Basis`.
            let head = name.split('.').find(|&step| step != "Basis").unwrap_or(name);
            if let Some(part) = PARTS.iter().position(|part| part.names.contains(&head)) {
                let space = if owner(1) == Some(SyntaxKind::NamedType) { Space::Type } else { Space::Value };
                wanted[part] |= prelude.find(name, space).is_none();
            }
        }
    };
    texts.for_each(|text| note(&mut wanted, text));
    for index in (0..PARTS.len()).rev() {
        if wanted[index] {
            note(&mut wanted, parse(index));
        }
    }
    (0..PARTS.len()).filter(|&index| wanted[index]).map(parse).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::lambda::compile;

    #[test]
    fn each_part_compiles_with_those_that_it_needs() {
        for (index, part) in PARTS.iter().enumerate() {
            assert_eq!(parse(index).errors(), [], "{}", part.names[0]);
            for name in part.names.iter().filter(|name| name.starts_with(char::is_uppercase) && **name != "Span") {
                assert_eq!(compile(&format!("open {name}")).diagnostics, [], "{name}");
            }
        }
    }
}
