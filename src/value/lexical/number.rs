//! Signs and digits, and advice on numbers that are spelt some other way.

use crate::diagnostic::Invalid;
use crate::diagnostic::wording::{quoted, sensitive_or};
use crate::value::advice::{Advice, malformed, write_instead};

/// Whether `text` is negative, and what follows its sign.
#[inline]
pub(crate) fn split_sign(text: &str) -> (bool, &str) {
    match text.as_bytes().first() {
        Some(b'-') => (true, &text[1..]),
        Some(b'+') => (false, &text[1..]),
        _ => (false, text),
    }
}

/// The digits at the start of `text`, and the rest.
pub(crate) fn split_digits(text: &str) -> (&str, &str) {
    text.split_at(text.bytes().take_while(u8::is_ascii_digit).count())
}

/// Whether `text` is one or more digits.
pub(crate) fn is_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

/// The digits before and after the point of an unsigned decimal. One of the two may be empty.
pub(crate) fn split_decimal(text: &str) -> Option<(&str, &str)> {
    let (whole, rest) = split_digits(text);
    let (fraction, rest) = rest.strip_prefix('.').map_or(("", rest), split_digits);
    (rest.is_empty() && whole.len() + fraction.len() > 0).then_some((whole, fraction))
}

/// Refuses text that is no number, for a type that takes fractions.
#[cold]
pub(crate) fn not_a_number(text: &str) -> Invalid {
    let Some(pointed) = with_decimal_point(text) else {
        return malformed(text, "expected a number such as `1.5`", "not a number", advice(text));
    };
    match ungrouped(text) {
        Some(plain) => {
            let pointed = quoted(&pointed);
            let help = format!(
                "write {} if the comma separates thousands, or else {pointed}",
                quoted(&plain)
            );
            Invalid::new("expected a number with no comma")
                .with_label("has a comma")
                .with_advice(text, Advice::to_write(plain, help))
        }
        None => Invalid::new(format_args!(
            "expected a decimal point{}",
            sensitive_or(format_args!(", as in {}", quoted(&pointed)), "")
        ))
        .with_label("has a comma")
        .with_advice(text, write_instead(&pointed).only_reading()),
    }
}

/// Refuses text that is no whole number.
#[cold]
pub(crate) fn not_a_whole_number(text: &str, reason: &str) -> Invalid {
    let pointed = with_decimal_point(text);
    let number = pointed.as_deref().unwrap_or(text);
    let Some((whole, fraction)) = split_decimal(split_sign(number).1) else {
        let (label, advice) = if is_scientific(text) {
            ("has an exponent", Some("write out all the digits".into()))
        } else {
            ("not a number", advice(text))
        };
        return malformed(text, reason, label, advice);
    };
    // `1,000` and `1.000` are a thousand to some and one to others.
    let advice = if fraction.len() == 3 && is_first_group(whole) {
        let plain = text.replace([',', '.'], "");
        let shown = quoted(&plain);
        let help = format!(
            "if the mark separates thousands, write {shown}; a fraction is not allowed here"
        );
        Advice::to_write(plain, help)
    } else if !whole.is_empty() && fraction.bytes().all(|digit| digit == b'0') {
        write_instead(&number[..number.find('.').unwrap_or(number.len())])
    } else {
        "a fraction is not allowed here: round the number".into()
    };
    malformed(text, reason, "not a whole number", Some(advice))
}

/// Whether `text` is a number with an exponent.
pub(crate) fn is_scientific(text: &str) -> bool {
    text.split_once(['e', 'E']).is_some_and(|(mantissa, exponent)| {
        split_decimal(split_sign(mantissa).1).is_some() && is_digits(split_sign(exponent).1)
    })
}

fn advice(text: &str) -> Option<Advice> {
    if let Some(plain) = ungrouped(text) {
        Some(write_instead(&plain).after("leave out the separators: "))
    } else if let Some(decimal) = in_base_ten(text) {
        Some(write_instead(&decimal).after("only decimal digits are allowed: "))
    } else {
        let unit = unit(text)?;
        let shown = quoted(unit);
        let help =
            format!("write the number alone, without {shown}, in the unit that is expected here");
        Some(Advice::to_write(text.replacen(unit, "", 1).trim(), help))
    }
}

/// `1.5` for `1,5`.
fn with_decimal_point(text: &str) -> Option<String> {
    let pointed = text.contains(',').then(|| text.replacen(',', ".", 1))?;
    let is_number = split_decimal(split_sign(&pointed).1).is_some() || is_scientific(&pointed);
    (is_number && !text.ends_with(',')).then_some(pointed)
}

fn is_first_group(digits: &str) -> bool {
    is_digits(digits) && digits.len() <= 3 && !digits.starts_with('0')
}

/// `1234.5` for `1,234.5`, `1.234,5`, `1 234,5` and the like.
fn ungrouped(text: &str) -> Option<String> {
    let (is_negative, unsigned) = split_sign(text);
    let (first, rest) = split_digits(unsigned);
    let separator = rest.chars().next().filter(|c| ",._' \u{2019}".contains(*c))?;
    let is_point = |c: char| c != separator && matches!(c, '.' | ',');
    let (groups, fraction) = rest.split_once(is_point).unwrap_or((rest, ""));
    let is_grouped = is_first_group(first)
        && groups.split(separator).skip(1).all(|group| group.len() == 3 && is_digits(group))
        && (fraction.is_empty() || is_digits(fraction));
    is_grouped.then(|| {
        let sign = if is_negative { "-" } else { "" };
        let point = if fraction.is_empty() { "" } else { "." };
        format!("{sign}{first}{}{point}{fraction}", groups.replace(separator, ""))
    })
}

/// `255` for `0xFF`.
fn in_base_ten(text: &str) -> Option<String> {
    let (is_negative, unsigned) = split_sign(text);
    let prefixes = [("0x", 16), ("0X", 16), ("#", 16), ("0o", 8), ("0b", 2)];
    let value = prefixes.into_iter().find_map(|(prefix, radix)| {
        u128::from_str_radix(unsigned.strip_prefix(prefix)?, radix).ok()
    })?;
    Some(format!("{}{value}", if is_negative { "-" } else { "" }))
}

/// `px` for `12px`, and `$` for `$5`.
fn unit(text: &str) -> Option<&str> {
    let is_currency = |c: char| "$€£¥".contains(c);
    let unsigned = split_sign(text).1;
    let (number, unit) = if unsigned.starts_with(is_currency) {
        let number = unsigned.trim_start_matches(is_currency);
        (number, &unsigned[..unsigned.len() - number.len()])
    } else {
        let is_unit = |c: char| c.is_alphabetic() || is_currency(c) || "%°/".contains(c);
        unsigned.split_at(unsigned.trim_end_matches(is_unit).len())
    };
    (!unit.is_empty() && split_decimal(number.trim()).is_some()).then_some(unit)
}
