//! A number as printed: its value and its last place.

use super::Interval;

/// What a comma before exactly three digits means, as in `2,402`. Other commas speak for themselves.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(crate) enum Comma {
    #[default]
    Thousands,
    Decimal,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Number {
    pub value: f64,
    /// One unit in the last printed place.
    pub step: f64,
}

impl Number {
    /// Reads the unsigned number that `text` starts with, and says how many bytes it took.
    pub(crate) fn parse_prefix(text: &str, comma: Comma) -> Option<(Self, usize)> {
        let bytes = text.as_bytes();
        let digits = |from: usize| bytes.iter().skip(from).take_while(|byte| byte.is_ascii_digit()).count();
        let whole = digits(0);
        let mut end = whole;
        if (1..=3).contains(&whole) && bytes[0] != b'0' {
            let mut grouped = end;
            while bytes.get(grouped) == Some(&b',') && digits(grouped + 1) == 3 {
                grouped += 4;
            }
            if comma == Comma::Thousands
                || grouped > end + 4
                || bytes.get(grouped) == Some(&b'.') && digits(grouped + 1) > 0
            {
                end = grouped;
            }
        }
        let mut plain = text[..end].replace(',', "");
        let places = digits(end + 1);
        let in_list = bytes.get(end + 1 + places) == Some(&b',') && digits(end + 2 + places) > 0;
        let has_point = match bytes.get(end) {
            Some(b'.') => places > 0,
            Some(b',') => places > 0 && (1..=4).contains(&end) && !in_list && !(end == 4 && places == 4),
            _ => false,
        };
        if has_point {
            plain = format!("{plain}.{}", &text[end + 1..end + 1 + places]);
            end += 1 + places;
        }
        let (exponent, length) = exponent(&text[end..]).unwrap_or((0, 0));
        let value: f64 = if exponent == 0 { plain.parse() } else { format!("{plain}e{exponent}").parse() }.ok()?;
        let step = 10f64.powi(exponent - if has_point { places.min(300) as i32 } else { 0 });
        value.is_finite().then_some((Self { value, step }, end + length))
    }

    /// Everything that rounds to this number.
    pub(crate) fn rounds_from(self) -> Interval {
        Interval::around(self.value, self.step * 0.500_000_1)
    }

    pub(crate) fn is_whole(self) -> bool {
        self.step >= 1.0
    }

    /// Decimal places when written without an exponent.
    pub(crate) fn places(self) -> usize {
        (-self.step.log10()).round().clamp(0.0, 15.0) as usize
    }

    pub(crate) fn significant_digits(self) -> u32 {
        ((self.value.abs() / self.step).round() as u64).checked_ilog10().map_or(0, |digits| digits + 1)
    }
}

/// `E-06`, `× 10^-7`, `x 10^(-7)`, or `x 10-7` with the superscript lost.
fn exponent(text: &str) -> Option<(i32, usize)> {
    let rest = match text.strip_prefix(['e', 'E']) {
        Some(rest) => rest,
        None => {
            let rest = text.trim_start_matches(' ').strip_prefix(['x', 'X', '×', '*', '·'])?;
            let rest = rest.trim_start_matches(' ').strip_prefix("10")?;
            let raised = rest.strip_prefix('^').unwrap_or(rest);
            // A positive power is an ordinary factor, as in `/10^6 × 10^3`.
            (raised.starts_with('-') || rest.starts_with("^(-")).then_some(raised)?
        }
    };
    let (rest, closing) = rest.strip_prefix('(').map_or((rest, ""), |inner| (inner, ")"));
    let signed = usize::from(rest.starts_with(['+', '-']));
    let length = signed + rest[signed..].bytes().take_while(u8::is_ascii_digit).count();
    let after = rest[length..].strip_prefix(closing)?;
    let goes_on = after.strip_prefix('.').is_some_and(|more| more.starts_with(|c: char| c.is_ascii_digit()));
    let exponent = rest[..length].parse().ok().filter(|_| length - signed <= 2 && !goes_on)?;
    Some((exponent, text.len() - after.len()))
}

/// A value to four significant digits (five from 100 up), without trailing zeros.
pub(crate) fn short(value: f64) -> String {
    if value == 0.0 || !value.is_finite() {
        return format!("{}", value.abs());
    }
    let magnitude = value.abs().log10().floor() as i32;
    if !(-6..=12).contains(&magnitude) {
        return format!("{value:.3e}");
    }
    let places = if magnitude >= 2 { 4 - magnitude } else { 3 - magnitude }.max(0) as usize;
    let text = format!("{value:.places$}");
    if places == 0 { text } else { text.trim_end_matches('0').trim_end_matches('.').to_owned() }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(text: &str, comma: Comma) -> (f64, usize, &str) {
        let (number, length) = Number::parse_prefix(text, comma).unwrap();
        (number.value, number.places(), &text[length..])
    }

    #[test]
    fn commas() {
        assert_eq!(read("1,500 MHz", Comma::Thousands), (1500.0, 0, " MHz"));
        assert_eq!(read("2,402", Comma::Decimal), (2.402, 3, ""));
        assert_eq!(read("0,602", Comma::Thousands), (0.602, 3, ""));
        assert_eq!(read("1,258.93", Comma::Decimal), (1258.93, 2, ""));
        assert_eq!(read("1,6,11", Comma::Decimal), (1.0, 0, ",6,11"));
        assert_eq!(read("2402,2480", Comma::Thousands), (2402.0, 0, ",2480"));
    }

    #[test]
    fn exponents() {
        assert_eq!(read("1,25E-06", Comma::Decimal), (1.25e-6, 8, ""));
        assert_eq!(read("7.82 x 10-7 <", Comma::Thousands), (7.82e-7, 9, " <"));
        assert_eq!(read("3.1×10^(-3)", Comma::Thousands), (0.0031, 4, ""));
        assert_eq!(read("2 × 10^(-3/10)", Comma::Thousands), (2.0, 0, " × 10^(-3/10)"));
        assert_eq!(read("2 × 10^-0.3", Comma::Thousands), (2.0, 0, " × 10^-0.3"));
        assert_eq!(read("20em", Comma::Thousands), (20.0, 0, "em"));
    }

    #[test]
    fn short_forms() {
        assert_eq!([0.55308, 2402.0, 433.92, -0.00112, 5.0].map(short), ["0.5531", "2402", "433.92", "-0.00112", "5"]);
    }
}
