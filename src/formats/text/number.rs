//! Real and complex numbers, as Python, Fortran, MATLAB, Julia, Mathematica and spreadsheets write them.

use std::borrow::Cow;

use dashu_int::IBig;
use dashu_ratio::RBig;
use num_complex::Complex64;

use crate::formats::chunk::to_text;

const NOT_A_NUMBER: &str = "is not a number";
const TOO_SMALL: &str = "is too small for f64, which would make it 0; rescale it";
/// Longer whole numbers would make a fraction slow to reduce.
const MAX_FRACTION_DIGITS: usize = 2000;

/// Which marks are known to be decimal marks in a file. The other kind is still read as one, except in
/// a number such as 1,234 where it could also separate thousands.
#[derive(Clone, Copy, Debug)]
pub struct Marks {
    pub point: bool,
    pub comma: bool,
}

/// A number in plain notation at the start of `text`, and its length. Refuses one that underflows.
#[inline]
pub fn parse_plain(text: &[u8]) -> Option<(f64, usize)> {
    let (value, length) = fast_float2::parse_partial::<f64, _>(text).ok()?;
    (value != 0.0 || !has_nonzero_digit(&text[..length])).then_some((value, length))
}

fn has_nonzero_digit(number: &[u8]) -> bool {
    number.iter().take_while(|byte| !byte.eq_ignore_ascii_case(&b'e')).any(|byte| matches!(byte, b'1'..=b'9'))
}

/// Whether `mark` stands in `text` as a thousands separator would.
pub fn could_group_thousands(text: &[u8], mark: u8) -> bool {
    let digits = text.strip_prefix(b"-").or(text.strip_prefix(b"+")).unwrap_or(text);
    let Some(at) = digits.iter().position(|&byte| byte == mark) else { return false };
    let before = &digits[..at];
    let after = &digits[at + 1..];
    (1..=3).contains(&at) && before[0] != b'0' && after.len() == 3 && before.iter().chain(after).all(u8::is_ascii_digit)
}

/// A field, short and safe enough to print in a message.
pub fn shown(field: &[u8]) -> String {
    let text = to_text(field);
    let mut shown: String =
        text.chars().take(40).map(|letter| if letter.is_control() { '?' } else { letter }).collect();
    if text.chars().nth(40).is_some() {
        shown.push('…');
    }
    shown
}

/// The field in ASCII, with minus signs and exponent letters as a plain parser wants them.
pub fn respell(field: &[u8]) -> Vec<u8> {
    let text: String = to_text(field)
        .chars()
        .filter_map(|letter| match letter {
            '\u{2212}' | '\u{2010}'..='\u{2013}' | '\u{fe63}' | '\u{ff0d}' => Some('-'),
            'd' | 'D' => Some('e'),
            '\u{feff}' | '\u{200b}' | '\u{200e}' | '\u{200f}' => None,
            space if space.is_whitespace() => Some(' '),
            other => Some(other),
        })
        .collect();
    text.trim().replace("*^", "e").into_bytes()
}

impl Marks {
    pub const ANY: Self = Self { point: true, comma: true };

    /// The field's value, or the end of a sentence that says what is wrong with it.
    pub fn parse(self, field: &[u8]) -> Result<Complex64, &'static str> {
        if field.is_empty() {
            return Err("is empty; write 0 for a missing term");
        }
        if let Some((value, _)) = parse_plain(field).filter(|&(_, length)| self.point && length == field.len()) {
            return Ok(value.into());
        }
        self.complex(field).or_else(|_| self.complex(&respell(field)))
    }

    fn complex(self, text: &[u8]) -> Result<Complex64, &'static str> {
        let text = match text {
            [b'(', inner @ .., b')'] => match split_pair(inner) {
                Some((re, im)) => return Ok(Complex64::new(self.real(re)?, self.real(im)?)),
                // Accountants write -5 so, and nobody else does.
                None if imaginary_unit(inner.trim_ascii()).is_none() => {
                    return Err("is in parentheses, which could mean either sign; write it plainly");
                }
                None => inner.trim_ascii(),
            },
            bare => bare,
        };
        if matches!(text, b"I" | b"i") {
            return Ok(Complex64::I);
        }
        let is_product = text.contains(&b'*');
        let Some(text) = imaginary_unit(text) else { return Ok(self.real(text)?.into()) };
        let is_joint = |&at: &usize| matches!(text[at], b'+' | b'-') && !text[at - 1].eq_ignore_ascii_case(&b'e');
        let (re, im) = text.split_at((1..text.len()).rfind(is_joint).unwrap_or(0));
        let (sign, size) = match im {
            [b'-', size @ ..] => (-1.0, size),
            [b'+', size @ ..] | size => (1.0, size),
        };
        if size.contains(&b'/') && !is_product {
            return Err("could have the imaginary unit above or below the line; write it as in 1/3*I");
        }
        // NumPy's savetxt has written 1+-2j.
        let re = re.strip_suffix(b"+").unwrap_or(re);
        let re = if re.is_empty() { 0.0 } else { self.real(re)? };
        let size = if size.trim_ascii().is_empty() && !text.is_empty() { 1.0 } else { self.real(size)? };
        Ok(Complex64::new(re, sign * size))
    }

    fn real(self, text: &[u8]) -> Result<f64, &'static str> {
        let text = text.trim_ascii();
        if let Some(slash) = memchr::memchr(b'/', text) {
            return fraction(&text[..slash], &text[slash + 1..]);
        }
        if (!self.point && could_group_thousands(text, b'.')) || (!self.comma && could_group_thousands(text, b',')) {
            return Err(
                "could have a decimal mark or a thousands separator; save the file without thousands separators",
            );
        }
        let mut text = Cow::from(text);
        if let Some(comma) = memchr::memchr(b',', &text).filter(|&at| text.get(at + 1).is_some_and(u8::is_ascii_digit))
        {
            text.to_mut()[comma] = b'.';
        }
        // Fortran drops the letter to make room for a third digit.
        if let [mantissa @ .., b'0'..=b'9', b'+' | b'-', b'1'..=b'3', b'0'..=b'9', b'0'..=b'9'] = &text[..]
            && mantissa.contains(&b'.')
        {
            let at = text.len() - 4;
            text.to_mut().insert(at, b'e');
        }
        match parse_plain(&text) {
            Some((value, length)) if length == text.len() => Ok(value),
            None if fast_float2::parse::<f64, _>(&text).is_ok() => Err(TOO_SMALL),
            _ if text.iter().filter(|byte| b".,' ".contains(byte)).count() > 0
                && text.iter().all(|byte| b"+-0123456789.,' ".contains(byte)) =>
            {
                Err("is not a number; if it has thousands separators, save the file without them")
            }
            _ => Err(NOT_A_NUMBER),
        }
    }
}

/// The f64 nearest to a quotient of whole numbers. Julia doubles the slash.
fn fraction(above: &[u8], below: &[u8]) -> Result<f64, &'static str> {
    let whole = |text: &[u8]| {
        let text = std::str::from_utf8(text.trim_ascii()).ok().filter(|text| text.len() <= MAX_FRACTION_DIGITS);
        text.filter(|text| !text.contains('_')).and_then(|text| text.parse::<IBig>().ok()).ok_or(NOT_A_NUMBER)
    };
    let above = whole(above)?;
    let below = whole(below.strip_prefix(b"/").unwrap_or(below))?;
    if below.is_zero() {
        return Err("divides by zero");
    }
    let exact = RBig::from_parts_signed(above, below);
    Some(exact.to_f64().value()).filter(|&value| value != 0.0 || exact.is_zero()).ok_or(TOO_SMALL)
}

/// The two parts of Fortran's `1.0,2.0`, or `1,0;2,0` with decimal commas.
fn split_pair(inner: &[u8]) -> Option<(&[u8], &[u8])> {
    let at = memchr::memchr(b';', inner).or_else(|| memchr::memchr(b',', inner))?;
    imaginary_unit(inner.trim_ascii()).is_none().then(|| (&inner[..at], &inner[at + 1..]))
}

/// What stands before the imaginary unit, if `text` ends in one.
fn imaginary_unit(text: &[u8]) -> Option<&[u8]> {
    let ([rest @ .., b'i', b'm'] | [rest @ .., b'i' | b'j' | b'I' | b'J']) = text else { return None };
    Some(rest.strip_suffix(b"*").unwrap_or(rest))
}
