//! Cuts a byte stream into messages that tower-lsp is sure to accept, since one that it refuses ends the server.

use std::io::{self, BufRead, Read};

use serde::Deserialize;
use serde_json::{Value, json};
use tower_lsp::jsonrpc::{ErrorCode, Id, Request, Response};

const MAX_BODY_BYTES: u64 = 64 << 20;
const MAX_HEADER_BYTES: usize = 4096;
const LENGTH_HEADER: &[u8] = b"content-length:";

/// Stands in for a bad message. Its parameters are the error to answer with.
pub(super) const MALFORMED: &str = "$/jumpscope/malformed";

/// The messages of an LSP stream, up to `exit`. Each is a whole frame, with one header and a valid JSON-RPC body.
pub(super) struct Frames<R> {
    input: R,
    exited: bool,
}

impl<R: BufRead> Frames<R> {
    pub(super) fn new(input: R) -> Frames<R> {
        Frames { input, exited: false }
    }

    /// `None` at the end of the input.
    fn message(&mut self) -> Option<Value> {
        let Some(length) = self.headers()? else {
            return Some(malformed(Id::Null, ErrorCode::ParseError, "a message lacks a valid Content-Length header"));
        };
        let mut body = self.input.by_ref().take(length);
        if length > MAX_BODY_BYTES {
            io::copy(&mut body, &mut io::sink()).ok()?;
            let message = format!("a message is larger than {} MiB", MAX_BODY_BYTES >> 20);
            return Some(malformed(Id::Null, ErrorCode::InvalidRequest, &message));
        }
        let mut bytes = Vec::new();
        body.read_to_end(&mut bytes).ok()?;
        (bytes.len() as u64 == length).then(|| parse(&bytes))
    }

    /// Reads up to an empty line, and gives the length stated on the way.
    fn headers(&mut self) -> Option<Option<u64>> {
        let (mut length, mut started) = (None, false);
        loop {
            let line = self.line()?.to_ascii_lowercase();
            if line.trim_ascii().is_empty() {
                if started {
                    return Some(length);
                }
                continue;
            }
            started = true;
            // After a wrong length, the header follows the rest of that body on the same line.
            if let Some(at) = memchr::memmem::rfind(&line, LENGTH_HEADER).filter(|&at| !line[..at].ends_with(b"-")) {
                length = String::from_utf8_lossy(&line[at + LENGTH_HEADER.len()..]).trim().parse().ok();
            }
        }
    }

    /// The next line, or the end of it if it is very long.
    fn line(&mut self) -> Option<Vec<u8>> {
        let mut line = Vec::new();
        while !line.ends_with(b"\n") {
            line.drain(..line.len().saturating_sub(MAX_HEADER_BYTES));
            let count = self.input.by_ref().take(MAX_HEADER_BYTES as u64).read_until(b'\n', &mut line).ok()?;
            if count == 0 {
                return None;
            }
        }
        Some(line)
    }
}

impl<R: BufRead> Iterator for Frames<R> {
    type Item = Vec<u8>;

    fn next(&mut self) -> Option<Vec<u8>> {
        if self.exited {
            return None;
        }
        let message = self.message()?;
        self.exited = message["method"] == "exit";
        let body = message.to_string();
        Some(format!("Content-Length: {}\r\n\r\n{body}", body.len()).into_bytes())
    }
}

fn parse(body: &[u8]) -> Value {
    let mut body = String::from_utf8_lossy(body).into_owned().into_bytes();
    replace_lone_surrogates(&mut body);
    let message: Value = match serde_json::from_slice(&body) {
        Ok(message) => message,
        Err(error) => return malformed(Id::Null, ErrorCode::ParseError, &error.to_string()),
    };
    let (checked, id) = match message.get("method") {
        Some(_) => (Request::deserialize(&message).map(drop), Id::deserialize(&message["id"]).unwrap_or(Id::Null)),
        // A response's id is one of ours, and must not be answered.
        None if message.is_object() => (Response::deserialize(&message).map(drop), Id::Null),
        None => return malformed(Id::Null, ErrorCode::InvalidRequest, "a message must be a JSON object"),
    };
    match checked {
        Ok(()) => message,
        Err(error) => malformed(id, ErrorCode::InvalidRequest, &error.to_string()),
    }
}

fn malformed(id: Id, code: ErrorCode, message: &str) -> Value {
    json!({"jsonrpc": "2.0", "id": id, "method": MALFORMED, "params": {"code": code.code(), "message": message}})
}

/// Editors can hold half a surrogate pair, and Rust cannot. U+FFFD is as wide in UTF-16, so columns stay right.
fn replace_lone_surrogates(json: &mut [u8]) {
    let unit_at = |json: &[u8], at: usize| {
        let digits = json.get(at..at + 6)?.strip_prefix(b"\\u")?;
        u16::from_str_radix(str::from_utf8(digits).ok()?, 16).ok()
    };
    let mut at = 0;
    while let Some(skipped) = json.get(at..).and_then(|rest| memchr::memchr(b'\\', rest)) {
        at += skipped;
        at += match (unit_at(json, at), unit_at(json, at + 6)) {
            (Some(0xD800..=0xDBFF), Some(0xDC00..=0xDFFF)) => 12,
            (Some(0xD800..=0xDFFF), _) => {
                json[at..at + 6].copy_from_slice(b"\\uFFFD");
                6
            }
            _ => 2,
        };
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_lone_surrogates_are_replaced() {
        let mut json = br#""\uD83D\uDE00 \uD800 \udc00\uD800\uD83D\uDE00 \\uD800 \"#.to_vec();
        replace_lone_surrogates(&mut json);
        assert_eq!(json, br#""\uD83D\uDE00 \uFFFD \uFFFD\uFFFD\uD83D\uDE00 \\uD800 \"#);
    }

    #[test]
    fn nothing_follows_exit_or_a_cut_body() {
        let exit = "Content-Length: 33\r\n\r\n{\"jsonrpc\":\"2.0\",\"method\":\"exit\"}";
        assert_eq!(Frames::new(exit.repeat(2).as_bytes()).collect::<Vec<_>>(), [exit.as_bytes()]);
        assert_eq!(Frames::new(&exit.as_bytes()[..40]).count(), 0);
    }
}
