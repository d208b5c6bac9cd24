//! The framing of LSP messages: whatever comes in, tower-lsp accepts all that comes out.

#![no_main]

// The one file, so that the rest of the server need not be built.
#[path = "../../server/src/lsp/transport/framing.rs"]
mod framing;

use std::io::BufReader;

use framing::Frames;
use tower_lsp::jsonrpc::{Request, Response};

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    check(input);
    // The fuzzer seldom hits on the right length by itself.
    check(&[format!("Content-Length: {}\r\n\r\n", input.len()).as_bytes(), input].concat());
});

fn check(input: &[u8]) {
    let frames: Vec<Vec<u8>> = Frames::new(input).collect();
    let trickled: Vec<Vec<u8>> = Frames::new(BufReader::with_capacity(3, input)).collect();
    assert_eq!(frames, trickled, "the frames depend on how the bytes arrive");
    for frame in frames {
        let (header, body) = str::from_utf8(&frame).unwrap().split_once("\r\n\r\n").unwrap();
        assert_eq!(header, format!("Content-Length: {}", body.len()));
        assert!(serde_json::from_str::<Request>(body).is_ok() || serde_json::from_str::<Response>(body).is_ok());
    }
}
