//! The one place where bytes become text.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use jumpscope_analysis::LineColumn;

use crate::problem::Problem;

#[derive(Debug)]
pub(crate) struct Decoded {
    /// Without a byte-order mark. Line breaks are left as they are.
    pub(crate) text: String,
    /// Says why, if the encoding had to be guessed.
    pub(crate) doubt: Option<Problem>,
}

/// Goes by a byte-order mark, then by a `coding:` line if `is_python`, then tries UTF-8, then Windows-1252.
pub(crate) fn decode(bytes: Vec<u8>, is_python: bool) -> Result<Decoded, Problem> {
    let mut decoded = match bytes.as_slice() {
        [0xFF, 0xFE, 0, 0, rest @ ..] => utf32(rest, u32::from_le_bytes),
        [0, 0, 0xFE, 0xFF, rest @ ..] => utf32(rest, u32::from_be_bytes),
        [0xFF, 0xFE, rest @ ..] => decode_as(UTF_16LE, rest),
        [0xFE, 0xFF, rest @ ..] => decode_as(UTF_16BE, rest),
        [0xEF, 0xBB, 0xBF, rest @ ..] => utf8(rest.to_vec()),
        _ => match unmarked_utf16(&bytes) {
            Some(encoding) => decode_as(encoding, &bytes),
            None if is_python => python(bytes),
            None => utf8(bytes),
        },
    };
    if let Some(offset) = decoded.text.find('\0') {
        return Err(
            Problem::error("holds a NUL byte, so it is a binary file, not text").at_offset(&decoded.text, offset)
        );
    }
    // DOS editors and `copy` end a file with Ctrl-Z.
    if decoded.text.ends_with('\x1A') {
        decoded.text.pop();
    }
    Ok(decoded)
}

/// The text `new` in the encoding, and with the marks, that `old` has in `bytes`. `None` if that would lose anything.
pub(super) fn encode_like(bytes: &[u8], is_python: bool, old: &str, new: &str) -> Option<Vec<u8>> {
    let declared = coding_line(bytes).filter(|_| is_python).and_then(|(_, name)| python_codec(&name));
    type Encoder<'a> = &'a dyn Fn(&str) -> Vec<u8>;
    let encoders: [Encoder<'_>; 7] = [
        &|text| declared.unwrap_or(UTF_8).encode(text).0.into_owned(),
        &|text| text.into(),
        &|text| WINDOWS_1252.encode(text).0.into_owned(),
        &|text| text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        &|text| text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        &|text| text.chars().map(u32::from).flat_map(u32::to_le_bytes).collect(),
        &|text| text.chars().map(u32::from).flat_map(u32::to_be_bytes).collect(),
    ];
    let marks = [("", ""), ("\u{FEFF}", ""), ("", "\x1A"), ("\u{FEFF}", "\x1A")];
    let mut ways = encoders.iter().flat_map(|encode| marks.map(|(first, last)| (encode, first, last)));
    let (encode, first, last) = ways.find(|(encode, first, last)| encode(&[first, old, last].concat()) == bytes)?;
    let encoded = encode(&[first, new, last].concat());
    decode(encoded.clone(), is_python).is_ok_and(|again| again.text == new).then_some(encoded)
}

/// Programs are mostly ASCII, so in UTF-16 most of every second byte is zero, and hardly any of the others.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let sample = &bytes[..bytes.len().min(512)];
    if !bytes.len().is_multiple_of(2) || !sample.contains(&0) {
        return None;
    }
    let zeros = |first: usize| sample.iter().skip(first).step_by(2).filter(|&&byte| byte == 0).count();
    let fits = |high: usize, low: usize| high * 4 > sample.len() && low * 4 < high;
    let (even, odd) = (zeros(0), zeros(1));
    fits(odd, even).then_some(UTF_16LE).or(fits(even, odd).then_some(UTF_16BE))
}

fn decode_as(encoding: &'static Encoding, bytes: &[u8]) -> Decoded {
    let (text, damaged) = encoding.decode_without_bom_handling(bytes);
    with_replacements(text.into_owned(), damaged, encoding.name())
}

fn utf32(bytes: &[u8], unit: fn([u8; 4]) -> u32) -> Decoded {
    let characters = bytes.chunks(4).map(|chunk| chunk.try_into().ok().map(unit).and_then(char::from_u32));
    let damaged = characters.clone().any(|character| character.is_none());
    with_replacements(characters.map(|character| character.unwrap_or('\u{FFFD}')).collect(), damaged, "UTF-32")
}

fn with_replacements(text: String, damaged: bool, encoding: &str) -> Decoded {
    let doubt = damaged.then(|| text.find('\u{FFFD}')).flatten().map(|offset| {
        Problem::warning(format!("is not valid {encoding}; the bad bytes were read as U+FFFD")).at_offset(&text, offset)
    });
    Decoded { text, doubt }
}

/// Keeps what is valid, because a file edited with two editors can mix both encodings.
fn utf8(bytes: Vec<u8>) -> Decoded {
    let error = match String::from_utf8(bytes) {
        Ok(text) => return Decoded { text, doubt: None },
        Err(error) => error,
    };
    let (bytes, valid) = (error.as_bytes(), error.utf8_error().valid_up_to());
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        text.push_str(&WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0);
    }
    let message = format!(
        "byte 0x{:02X} is not UTF-8 and was read as Windows-1252; save the file as UTF-8 to remove the doubt",
        bytes[valid]
    );
    Decoded { doubt: Some(Problem::warning(message).at_offset(&text, valid)), text }
}

fn python(bytes: Vec<u8>) -> Decoded {
    let Some((line, name)) = coding_line(&bytes) else { return utf8(bytes) };
    match python_codec(&name) {
        Some(encoding) if encoding == UTF_8 => utf8(bytes),
        Some(encoding) => decode_as(encoding, &bytes),
        None if bytes.is_ascii() => utf8(bytes),
        None => {
            let decoded = utf8(bytes);
            let guess = if decoded.doubt.is_some() { "Windows-1252" } else { "UTF-8" };
            let doubt = Problem::warning(format!("the encoding `{name}` is not supported; read as {guess}"));
            Decoded { doubt: Some(doubt.at(LineColumn { line, column: 1 })), ..decoded }
        }
    }
}

/// PEP 263: a comment on the first line, or on the second if the first holds no code.
fn coding_line(bytes: &[u8]) -> Option<(u32, String)> {
    let head = String::from_utf8_lossy(&bytes[..bytes.len().min(1024)]).replace("\r\n", "\n");
    let lines = head.split(['\n', '\r']).take(2).map(str::trim_start);
    (1..).zip(lines.take_while(|line| line.is_empty() || line.starts_with('#'))).find_map(|(number, line)| {
        let rest = line.split("coding").skip(1).find_map(|rest| rest.strip_prefix([':', '=']))?.trim_start();
        let name: String = rest.chars().take_while(|c| c.is_ascii_alphanumeric() || "-_.".contains(*c)).collect();
        (!name.is_empty()).then_some((number, name))
    })
}

/// Python's codec names differ from the web's labels mostly in punctuation.
fn python_codec(name: &str) -> Option<&'static Encoding> {
    let name = name.to_ascii_lowercase().replace('_', "-");
    let name = ["-unix", "-dos", "-mac", "-sig"].iter().find_map(|suffix| name.strip_suffix(suffix)).unwrap_or(&name);
    let label = match name {
        "cp932" => "shift_jis",
        "cp936" => "gbk",
        "cp949" | "euckr" => "euc-kr",
        "cp950" => "big5",
        "cp874" => "windows-874",
        "eucjp" => "euc-jp",
        "mac-roman" | "macroman" => "macintosh",
        "mac-cyrillic" => "x-mac-cyrillic",
        "latin" | "iso-latin-1" => "latin1",
        "latin-9" | "latin9" => "iso-8859-15",
        // A file that was saved again as UTF-8 often keeps such a line.
        "ascii" | "us-ascii" | "u8" | "utf" => "utf-8",
        other => other,
    };
    let found = [label.to_owned(), label.replace('-', "")].into_iter().find_map(|l| Encoding::for_label(l.as_bytes()));
    // The line was just read as ASCII, which rules out UTF-16.
    found.map(Encoding::output_encoding)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn text(bytes: &[u8]) -> String {
        let decoded = decode(bytes.to_vec(), true).unwrap();
        assert_eq!(decoded.doubt, None);
        decoded.text
    }

    #[test]
    fn unicode_with_and_without_a_mark() {
        let source = "größe = '😀'\r\n";
        for mark in ["\u{FEFF}", ""] {
            let marked = format!("{mark}{source}");
            assert_eq!(text(marked.as_bytes()), source);
            assert_eq!(text(&marked.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>()), source);
            assert_eq!(
                text(&"x = 'größe'".encode_utf16().flat_map(u16::to_be_bytes).collect::<Vec<_>>()),
                "x = 'größe'"
            );
        }
        assert_eq!(text(&"\u{FEFF}é😀".chars().flat_map(|c| (c as u32).to_le_bytes()).collect::<Vec<_>>()), "é😀");
    }

    #[test]
    fn coding_lines() {
        assert!(text(b"# -*- coding: latin_1 -*-\n'\xE9'").ends_with("'é'"));
        assert!(text(b"#!/bin/python\r\n# vim: fileencoding=koi8-r\r\n'\xD6'").ends_with("'ж'"));
        assert!(text(b"\r# coding=cp932\r'\x82\xA0'").ends_with("'あ'"));
        assert!(text("x = 1\n# coding: latin-1\n'é'".as_bytes()).ends_with("'é'"));
        assert!(text("# coding: utf-16\n'é'".as_bytes()).ends_with("'é'"));
    }

    #[test]
    fn a_guess_names_its_place() {
        let decoded = decode(b"# \xC3\xA9\nx = '\x80'".to_vec(), true).unwrap();
        assert_eq!(decoded.text, "# é\nx = '€'");
        assert_eq!(decoded.doubt.unwrap().position, Some(LineColumn { line: 2, column: 6 }));
        let doubt = decode(b"# coding: cp437\n'\x80'".to_vec(), true).unwrap().doubt.unwrap();
        assert_eq!(doubt.message, "the encoding `cp437` is not supported; read as Windows-1252");
    }

    #[test]
    fn binary_files_are_refused() {
        for bytes in [&b"\x7FELF\x02\x01\x01\0\0\0\0\0"[..], &[0; 64], b"\x89PNG\r\n\x1A\n\0\0\0\rIHDR"] {
            assert!(decode(bytes.to_vec(), true).unwrap_err().message.contains("binary"));
        }
    }
}
