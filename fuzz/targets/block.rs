//! The block parser, and the analysis behind it.

#![no_main]

use jumpscope_analysis::Language;
use jumpscope_fuzz::{check_analysis, check_tree, on_deep_stack};

libfuzzer_sys::fuzz_target!(|text: &str| on_deep_stack(|| {
    let parse = jumpscope_syntax::block::parse(text);
    check_tree(text, &parse.syntax().to_string(), parse.errors());
    check_analysis("main.esc", Language::Block, text);
}));
