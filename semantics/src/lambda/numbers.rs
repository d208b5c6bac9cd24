//! Reals and words: their primitives, none of which raises, and how a real is written.

use jumpscope_analysis::lambda::{Primitive, Real};

use super::term::Literal;
use super::value::Value;

/// How many significant digits `Real.toString` gives.
pub(super) const DIGITS: usize = 12;
/// No real has a digit other than 0 beyond this many.
const MOST_DIGITS: i64 = 1100;

/// `None` if the operands do not suit the primitive.
pub(super) fn operate(primitive: Primitive, operands: &[Value]) -> Option<Literal> {
    use Primitive::*;
    use Value::Literal as L;
    let (real, text) =
        (|value| Literal::Real(Real::new(value)), |text: String| Literal::String(text.as_bytes().into()));
    Some(match (primitive, operands) {
        (RealFromInt, [L(Literal::Int(n))]) => real(*n as f64),
        (RealToInt, [L(Literal::Real(x))]) => Literal::Int(x.get() as i64),
        (RealToString, [L(Literal::Real(x))]) => text(general(x.get(), DIGITS)),
        (RealParse, [L(Literal::String(text))]) => real(parse(text).unwrap_or(f64::NAN)),
        (RealFormat, [L(Literal::Char(letter)), L(Literal::Int(digits)), L(Literal::Real(x))]) => {
            let (x, digits) = (x.get(), (*digits).clamp(0, MOST_DIGITS) as usize);
            text(match letter {
                b'E' if x.is_finite() => format!("{x:.digits$E}").replace('-', "~"),
                b'F' if x.is_finite() => format!("{x:.digits$}").replace('-', "~"),
                _ => general(x, digits.max(1)),
            })
        }
        (_, [L(Literal::Real(x))]) => real(on_real(primitive)?(x.get())),
        (_, [L(Literal::Real(x)), L(Literal::Real(y))]) => real(on_reals(primitive, x.get(), y.get())?),
        (WordFromInt, [L(Literal::Int(n))]) => Literal::Word(n.cast_unsigned()),
        (WordToInt, [L(Literal::Word(w))]) => Literal::Int(w.cast_signed()),
        (WordNegate, [L(Literal::Word(w))]) => Literal::Word(w.wrapping_neg()),
        (_, [L(Literal::Word(a)), L(Literal::Word(b))]) => Literal::Word(on_words(primitive, *a, *b)?),
        _ => return None,
    })
}

fn on_real(primitive: Primitive) -> Option<fn(f64) -> f64> {
    use Primitive::*;
    Some(match primitive {
        RealNegate => |x: f64| -x,
        RealAbs => f64::abs,
        RealFloor => f64::floor,
        RealCeil => f64::ceil,
        RealTrunc => f64::trunc,
        RealRound => f64::round_ties_even,
        Sqrt => f64::sqrt,
        Sin => f64::sin,
        Cos => f64::cos,
        Tan => f64::tan,
        Asin => f64::asin,
        Acos => f64::acos,
        Atan => f64::atan,
        Exp => f64::exp,
        Ln => f64::ln,
        Log10 => f64::log10,
        Sinh => f64::sinh,
        Cosh => f64::cosh,
        Tanh => f64::tanh,
        _ => return None,
    })
}

fn on_reals(primitive: Primitive, x: f64, y: f64) -> Option<f64> {
    Some(match primitive {
        Primitive::RealAdd => x + y,
        Primitive::RealSubtract => x - y,
        Primitive::RealMultiply => x * y,
        Primitive::RealDivide => x / y,
        Primitive::RealRem => x % y,
        Primitive::Atan2 => x.atan2(y),
        Primitive::Pow => x.powf(y),
        _ => return None,
    })
}

fn on_words(primitive: Primitive, a: u64, b: u64) -> Option<u64> {
    let shift = b.min(64) as u32;
    Some(match primitive {
        Primitive::WordAdd => a.wrapping_add(b),
        Primitive::WordSubtract => a.wrapping_sub(b),
        Primitive::WordMultiply => a.wrapping_mul(b),
        Primitive::WordQuotient => a.checked_div(b).unwrap_or(0),
        Primitive::WordAnd => a & b,
        Primitive::WordOr => a | b,
        Primitive::WordXor => a ^ b,
        Primitive::WordShiftLeft => a.unbounded_shl(shift),
        Primitive::WordShiftRight => a.unbounded_shr(shift),
        Primitive::WordShiftSigned => a.cast_signed().unbounded_shr(shift).cast_unsigned(),
        _ => return None,
    })
}

/// With at most so many significant digits, and with an exponent only if it is large or small, as in SML/NJ.
pub(super) fn general(x: f64, digits: usize) -> String {
    let sign = if x.is_sign_negative() && !x.is_nan() { "~" } else { "" };
    let scientific = format!("{:.*e}", digits - 1, x.abs());
    let Some((mantissa, Ok(exponent))) = scientific.split_once('e').map(|(it, power)| (it, power.parse::<i32>()))
    else {
        return format!("{sign}{}", scientific.to_lowercase());
    };
    let all = mantissa.replace('.', "");
    let (significant, places) = (all.trim_end_matches('0'), exponent.unsigned_abs() as usize);
    let unsigned = if exponent < -4 || exponent >= digits as i32 {
        let (first, rest) = significant.split_at(1);
        format!(
            "{first}{}{rest}E{}{places:02}",
            if rest.is_empty() { "" } else { "." },
            if exponent < 0 { "~" } else { "" }
        )
    } else if exponent < 0 {
        format!("0.{}{significant}", "0".repeat(places - 1))
    } else {
        format!("{}.{}", &all[..=places], significant.get(places + 1..).filter(|it| !it.is_empty()).unwrap_or("0"))
    };
    format!("{sign}{unsigned}")
}

/// A literal that is read back as the same real.
pub(super) fn exact(x: f64) -> String {
    format!("{x:?}").replace("inf", "1E999").replace('-', "~")
}

/// The real that a text starts with, after any blanks.
fn parse(text: &[u8]) -> Option<f64> {
    let text: Vec<u8> = text.trim_ascii_start().iter().map(|&byte| if byte == b'~' { b'-' } else { byte }).collect();
    let signed = |at: usize| at + usize::from(matches!(text.get(at), Some(b'+' | b'-')));
    let digits = |at: usize| at + text[at..].iter().take_while(|byte| byte.is_ascii_digit()).count();
    let mut end = digits(signed(0));
    if text.get(end) == Some(&b'.') && digits(end + 1) > end + 1 {
        end = digits(end + 1);
    }
    if matches!(text.get(end), Some(b'e' | b'E')) && digits(signed(end + 1)) > signed(end + 1) {
        end = digits(signed(end + 1));
    }
    str::from_utf8(&text[..end]).ok()?.parse().ok()
}
