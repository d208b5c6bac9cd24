//! The examples and the test programs print their `.out` files, on every machine and after every rewrite.

use super::rewrites::check_rewrites;
use super::{agreed, files};

fn programs() -> impl Iterator<Item = (String, String)> {
    let all = [files("examples/lambda", "lam"), files("tests/lambda", "lam")].concat();
    all.into_iter().map(|(path, text)| (text, std::fs::read_to_string(path.with_extension("out")).unwrap()))
}

#[test]
fn on_every_machine() {
    programs().for_each(|(text, expected)| assert_eq!(agreed(&text), expected, "{text}"));
}

#[test]
fn after_every_rewrite() {
    for (text, expected) in programs() {
        for rewritten in check_rewrites(&text) {
            assert_eq!(agreed(&rewritten), expected, "{rewritten}");
        }
    }
}
