//! The values of literals.

/// `None` if it does not fit in 64 bits.
pub(super) fn integer(text: &str) -> Option<i64> {
    let digits = text.trim_start_matches('~');
    let magnitude = digits.strip_prefix("0x").map_or_else(|| digits.parse(), |hex| u64::from_str_radix(hex, 16));
    let magnitude = i128::from(magnitude.ok()?);
    i64::try_from(if text.starts_with('~') { -magnitude } else { magnitude }).ok()
}

/// One that is too large is infinite.
pub(super) fn real(text: &str) -> Option<f64> {
    text.replace('~', "-").parse().ok()
}

/// `None` if it does not fit in 64 bits.
pub(super) fn word(text: &str) -> Option<u64> {
    let digits = text.strip_prefix("0w")?;
    digits.strip_prefix('x').map_or_else(|| digits.parse(), |hex| u64::from_str_radix(hex, 16)).ok()
}

/// The length of the string that `text` starts with. One that is not closed ends with its line.
pub(super) fn string_length(text: &str) -> usize {
    let bytes = text.as_bytes();
    let mut at = 1;
    while let Some(&byte) = bytes.get(at) {
        match (byte, bytes.get(at + 1)) {
            (b'"', _) => return at + 1,
            (b'\n' | b'\r', _) => break,
            (b'\\', Some(b'"' | b'\\')) => at += 2,
            (b'\\', Some(b'^')) if bytes.get(at + 2) == Some(&b'\\') => at += 3,
            (b'\\', _) => {
                let gap = bytes[at + 1..].iter().take_while(|byte| byte.is_ascii_whitespace()).count();
                at += if gap > 0 && bytes.get(at + 1 + gap) == Some(&b'\\') { gap + 2 } else { 1 };
            }
            _ => at += 1,
        }
    }
    at
}

pub(super) fn string(text: &str) -> Result<Vec<u8>, &'static str> {
    let mut value = Vec::new();
    let mut rest = text.as_bytes().get(1..).unwrap_or_default();
    loop {
        rest = match rest {
            [] => return Err("expected `\"` to end this string"),
            [b'"', ..] => return Ok(value),
            [b'\\', after @ ..] => {
                let (byte, length) = escape(after)
                    .ok_or(r#"expected an escape such as `\n`, `\t`, `\"`, `\\` or `\065` after `\` in this string"#)?;
                value.extend(byte);
                &after[length..]
            }
            [byte, after @ ..] => {
                value.push(*byte);
                after
            }
        };
    }
}

pub(super) fn character(text: &str) -> Result<u8, &'static str> {
    match string(text.trim_start_matches('#'))?[..] {
        [byte] => Ok(byte),
        _ => Err("expected one character of one byte"),
    }
}

/// What follows a backslash: its byte, unless it is a gap, and its length.
fn escape(text: &[u8]) -> Option<(Option<u8>, usize)> {
    let code = |digits: &[u8], radix| {
        let code = digits.iter().try_fold(0, |code, &digit| Some(code * radix + char::from(digit).to_digit(radix)?));
        u8::try_from(code?).ok()
    };
    let (byte, length) = match *text.first()? {
        b'a' => (7, 1),
        b'b' => (8, 1),
        b't' => (b'\t', 1),
        b'n' => (b'\n', 1),
        b'v' => (11, 1),
        b'f' => (12, 1),
        b'r' => (b'\r', 1),
        byte @ (b'"' | b'\\') => (byte, 1),
        b'^' => (text.get(1).filter(|byte| (b'@'..=b'_').contains(byte))? - b'@', 2),
        b'u' => (code(text.get(1..5)?, 16)?, 5),
        b'0'..=b'9' => (code(text.get(..3)?, 10)?, 3),
        _ => {
            let gap = text.iter().take_while(|byte| byte.is_ascii_whitespace()).count();
            return (text.get(gap) == Some(&b'\\')).then_some((None, gap + 1));
        }
    };
    Some((Some(byte), length))
}
