//! The Python tree builder, and the analysis behind it.

#![no_main]

use jumpscope_analysis::Language;
use jumpscope_fuzz::{check_analysis, check_tree, on_deep_stack};
use jumpscope_syntax::AstNode;

libfuzzer_sys::fuzz_target!(|text: &str| on_deep_stack(|| {
    let parse = jumpscope_syntax::python::parse(text);
    check_tree(text, &parse.tree(text).syntax().to_string(), parse.errors());
    check_analysis("main.py", Language::Python, text);
}));
