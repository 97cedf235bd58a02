//! Splits a line or a cell into words, signs, units and values. Cells and prose share this lexer.

use std::ops::Range;

use crate::quantity::{Comma, Dimension, Number, Unit};

#[derive(Debug, Clone, PartialEq)]
pub(super) struct Token {
    pub lexeme: Lexeme,
    pub span: Range<usize>,
    /// What parts it from the token before.
    pub gap: Gap,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Gap {
    None,
    Space,
    Wide,
    Line,
    Paragraph,
}

#[derive(Debug, Clone, PartialEq)]
pub(super) enum Lexeme {
    /// In lower case. Names such as `802.11b` and clause numbers such as `4.3.1` are words.
    Word(String),
    /// A unit with no number before it, as in a header.
    Unit(Unit),
    Sign(char),
    Value(Value),
}

/// A number with its sign, and the bytes that hold it.
#[derive(Debug, Clone, PartialEq)]
pub(super) struct Digits {
    pub number: Number,
    pub span: Range<usize>,
}

#[derive(Debug, Clone, PartialEq)]
pub(super) struct Value {
    pub digits: Digits,
    pub unit: Option<Unit>,
    pub spread: Spread,
}

#[derive(Debug, Clone, PartialEq)]
pub(super) enum Spread {
    None,
    /// `4±1` or `4 +1/-2`.
    Tolerance {
        up: Digits,
        down: f64,
    },
    /// `±1` or `+1/-2` alone; the value is the upper part.
    Alone {
        down: f64,
    },
    /// `2402-2480` or `2~4`; the value is the first end.
    Range(Digits),
}

impl Token {
    pub(super) fn value(&self) -> Option<&Value> {
        if let Lexeme::Value(value) = &self.lexeme { Some(value) } else { None }
    }

    pub(super) fn word(&self) -> Option<&str> {
        if let Lexeme::Word(word) = &self.lexeme { Some(word) } else { None }
    }

    pub(super) fn is_sign(&self, signs: &str) -> bool {
        matches!(self.lexeme, Lexeme::Sign(sign) if signs.contains(sign))
    }

    /// Whether it is one of the words that spaces part in `words`.
    pub(super) fn is_word(&self, words: &str) -> bool {
        self.word().is_some_and(|word| words.split(' ').any(|listed| listed == word))
    }
}

impl Value {
    pub(super) fn get(&self) -> f64 {
        self.digits.number.value
    }

    pub(super) fn is_of(&self, dimension: Dimension) -> bool {
        self.unit.is_some_and(|unit| unit.dimension() == dimension)
    }
}

/// In a cell a dash between two numbers is a range; in prose it may be a subtraction.
pub(super) fn tokens(text: &str, comma: Comma, in_cell: bool) -> Vec<Token> {
    let lexer = Lexer { text, comma, in_cell };
    let mut tokens: Vec<Token> = Vec::new();
    let mut end = 0;
    loop {
        let at = text.len() - text[end..].trim_start().len();
        let Some(first) = text[at..].chars().next() else { return tokens };
        let gap = match (text[end..at].matches('\n').count(), at - end) {
            (0, 0) => Gap::None,
            (0, 1) => Gap::Space,
            (0, _) => Gap::Wide,
            (1, _) => Gap::Line,
            _ => Gap::Paragraph,
        };
        let (lexeme, next) = lexer.lexeme(at, first, tokens.last(), gap);
        tokens.push(Token { lexeme, span: at..next, gap });
        end = next;
    }
}

struct Lexer<'a> {
    text: &'a str,
    comma: Comma,
    in_cell: bool,
}

impl Lexer<'_> {
    fn lexeme(&self, at: usize, first: char, before: Option<&Token>, gap: Gap) -> (Lexeme, usize) {
        let rest = &self.text[at..];
        let follows_operand =
            before.is_some_and(|token| !matches!(token.lexeme, Lexeme::Sign(_)) || token.is_sign(")]}π"));
        let may_be_number = match first {
            '-' | '+' if rest[1..].starts_with(' ') => {
                before.map_or(self.in_cell, |token| token.is_sign("=:(") && gap < Gap::Line)
            }
            '-' => !follows_operand || gap > Gap::None,
            '+' => !follows_operand || gap > Gap::Space,
            '.' => !(gap == Gap::None && (follows_operand || before.is_some_and(|token| token.is_sign(".")))),
            // OCR takes a zero for a letter.
            'O' | 'o' => rest[1..].starts_with("dB") || rest[1..].starts_with('.') && self.digits(at + 1).is_some(),
            _ => first.is_ascii_digit(),
        };
        if let Some((up, down, end)) = self.tolerance(at) {
            let (unit, end) = self.unit_after(end);
            return (Lexeme::Value(Value { digits: up, unit, spread: Spread::Alone { down } }), end);
        }
        if may_be_number && let Some(found) = self.value(at) {
            return found;
        }
        // OCR takes a root sign for a letter.
        if matches!(first, 'V' | 'v' | 'J')
            && matches!(rest.as_bytes(), [_, b'0'..=b'9', b'.', b'0'..=b'9', ..])
            && before.is_some_and(|token| token.is_sign("*×·") || token.is_word("x"))
            && gap < Gap::Wide
        {
            return (Lexeme::Sign('√'), at + 1);
        }
        // `DB77` is a model.
        let is_code = |length: usize| {
            length <= 2
                && rest[..length].chars().all(|c| c.is_ascii_uppercase())
                && rest[length..].starts_with(|c: char| c.is_ascii_digit())
        };
        if let Some((unit, length)) = Unit::parse_prefix(rest).filter(|(_, length)| !is_code(*length)) {
            // `m`, `W` and `meter` are units only where a unit is expected.
            let is_plain = length == 1 && first != '%' || length > 4 && unit.dimension() == Dimension::Length;
            let is_expected = before.is_some_and(|token| token.is_sign("([/,") || token.is_word("in"))
                && (first != 'M' || length > 1);
            if !is_plain || is_expected || self.in_cell && length == rest.len() {
                return (Lexeme::Unit(unit), at + length);
            }
        }
        if first.is_alphanumeric() && !"πΣλ".contains(first) {
            return self.word(at);
        }
        let (sign, length) = match rest.get(..2) {
            Some("<=" | "=<") => ('≤', 2),
            Some(">=") => ('≥', 2),
            // A dotted leader ties a label to its value.
            Some("..") => (':', rest.len() - rest.trim_start_matches('.').len()),
            Some(":=") => ('=', 2),
            Some("=>" | "->") => ('→', 2),
            _ => (first, first.len_utf8()),
        };
        (Lexeme::Sign(sign), at + length)
    }

    fn word(&self, at: usize) -> (Lexeme, usize) {
        let rest = &self.text[at..];
        let is_digit = |text: &str| text.starts_with(|c: char| c.is_ascii_digit());
        let mut length = 0;
        for (offset, character) in rest.char_indices().take(48) {
            let (done, ahead) = (&rest[..offset], &rest[offset..]);
            let is_point = character == '.' && done.ends_with(|c: char| c.is_ascii_digit()) && is_digit(&ahead[1..]);
            // A number may lean on a word: `x1000`, `is2.5mW`, `CDMA1900MHz`.
            let leans = || {
                let has_unit = self.digits(at + offset).is_some_and(|digits| {
                    let after = &self.text[digits.span.end..];
                    Unit::parse_prefix(after).is_some_and(|(_, length)| length > 1)
                });
                matches!(done, "x" | "X" | "sqrt")
                    || matches!(done, "log" | "Log" | "lg") && !ahead.starts_with("10")
                    || has_unit && !done.eq_ignore_ascii_case("erp")
            };
            let starts_number = character.is_ascii_digit() && !done.is_empty() && done.chars().all(char::is_alphabetic);
            if !(character.is_alphanumeric() || is_point) || "πΣλ".contains(character) || starts_number && leans() {
                break;
            }
            length = offset + character.len_utf8();
        }
        length += usize::from(length == 3 && rest.starts_with("ANT+"));
        // `Sub-GHz` names a radio.
        length += if rest.get(..7).is_some_and(|name| name.eq_ignore_ascii_case("sub-ghz")) { 4 } else { 0 };
        (Lexeme::Word(rest[..length].to_lowercase()), at + length)
    }

    /// `None` for a name that starts with digits.
    fn value(&self, at: usize) -> Option<(Lexeme, usize)> {
        let digits = self.digits(at)?;
        let after = &self.text[digits.span.end..];
        let printed = &self.text[digits.span.clone()];
        if let ("1" | "10", Some(rest)) =
            (printed, ["-g", " g", " - g", "- g", "-G"].iter().find_map(|form| after.strip_prefix(form)))
            && !rest.starts_with(char::is_alphabetic)
        {
            return Some((Lexeme::Word(format!("{printed}g")), self.text.len() - rest.len()));
        }
        let (mut unit, mut end) = self.unit_after(digits.span.end);
        // In the header `Ant 1 (dBi)` the unit is the column's.
        let name = self.text[..at].trim_end();
        if self.in_cell
            && printed.len() == 1
            && name.ends_with(|c: char| c.is_alphabetic() || ".^".contains(c))
            && !name.ends_with(" at")
            && self.text[..end].ends_with([')', ']'])
        {
            (unit, end) = (None, digits.span.end);
        }
        let is_factor =
            ["x", "X", "π", "log", "Log", "lg", "pi", "Pi", "sqrt"].iter().any(|next| after.starts_with(next));
        let is_clause = after.strip_prefix('.').is_some_and(|rest| rest.starts_with(|c: char| c.is_ascii_digit()));
        let is_name = unit.is_none() && after.starts_with(char::is_alphabetic) && !is_factor;
        // Only decibels can be negative, so the dash before a power in mW is punctuation.
        let is_dash = digits.number.value < 0.0 && unit.is_some_and(|unit| !unit.is_decibel());
        if is_clause || is_name || is_dash || printed.starts_with("802.1") {
            return None;
        }
        let mut spread = Spread::None;
        let next = self.skip(end, &[' ', '\n']);
        let (opened, inner) = if self.text[next..].starts_with('(') { (true, next + 1) } else { (false, next) };
        if let Some((up, down, after)) =
            self.tolerance(inner).filter(|_| unit.is_none_or(|unit| unit.dimension() != Dimension::Frequency))
        {
            let (own, after) = self.unit_after(after);
            end = after + usize::from(opened && self.text[after..].starts_with(')'));
            unit = unit.or(own.map(|own| if own == Unit::Db { Unit::Dbm } else { own }));
            if unit.is_none() {
                (unit, end) = self
                    .unit_after(end + usize::from(self.text[..at].ends_with('(') && self.text[end..].starts_with(')')));
            }
            spread = Spread::Tolerance { up, down };
        } else if let Some((upper, own, after)) = self.range(&digits, unit, next) {
            (unit, end, spread) = (own.or(unit), after, Spread::Range(upper));
        }
        Some((Lexeme::Value(Value { digits, unit, spread }), end))
    }

    /// The second end of a range whose dash stands at `at`.
    fn range(&self, first: &Digits, unit: Option<Unit>, at: usize) -> Option<(Digits, Option<Unit>, usize)> {
        let mark = ["~", "to ", "to\n", "----", "---", "--", "-"]
            .into_iter()
            .find(|mark| self.text[at..].starts_with(mark))?;
        let start = self.skip(at + mark.len(), &[' ', '\n']);
        let mut upper = self.digits(start)?;
        let (own, end) = self.unit_after(upper.span.end);
        let is_frequency = |unit: Option<Unit>| unit.is_some_and(|unit| unit.dimension() == Dimension::Frequency);
        if let (Some(unit), Some(own)) = (unit, own) {
            if unit.dimension() != own.dimension() {
                return None;
            }
            upper.number.value = own.convert(upper.number.value, unit);
        }
        let (low, high) = (first.number.value, upper.number.value);
        let is_band = is_frequency(own)
            || low == 0.3 && [1.34, 3.0].contains(&high)
            || low >= 300.0 && own.is_none()
            || low > 0.0
                && high >= 30.0
                && high / low > 5.0
                && self.text[first.span.end..].starts_with('-')
                && high.fract() == 0.0;
        (high > low && (!mark.starts_with('-') || self.in_cell || is_band)).then_some((upper, unit.or(own), end))
    }

    /// `±1`, `+/-1` or `+1/-2`: the part above, the size of the part below, and the end.
    fn tolerance(&self, at: usize) -> Option<(Digits, f64, usize)> {
        let rest = &self.text[at..];
        if let Some(mark) = ["±", "+/-", "+ /-", "+/ -", "+ / -", "+-"].into_iter().find(|mark| rest.starts_with(mark))
        {
            let up = self.digits(self.skip(at + mark.len(), &[' ']))?;
            return Some((up.clone(), up.number.value, up.span.end));
        }
        let first = self.digits(at).filter(|_| rest.starts_with(['+', '-']))?;
        let slash = self.skip(self.unit_after(first.span.end).1, &[' ']);
        let start = self.skip(slash + self.text[slash..].starts_with('/').then_some(1)?, &[' ']);
        let second = self.digits(start)?;
        let end = second.span.end;
        match (&rest[..1], self.text[start..].get(..1)?) {
            ("+", "-") => Some((first, -second.number.value, end)),
            ("-", "+") => Some((second, -first.number.value, end)),
            _ => None,
        }
    }

    fn digits(&self, at: usize) -> Option<Digits> {
        let rest = &self.text[at..];
        let start = if rest.starts_with(['-', '+']) { at + 1 + usize::from(rest[1..].starts_with(' ')) } else { at };
        let start = start + usize::from(self.text[start..].starts_with(['O', 'o']));
        let bare = &self.text[start..];
        let (mut number, mut length) = match Number::parse_prefix(bare, self.comma) {
            None if rest.starts_with(['O', 'o']) => (Number { value: 0.0, step: 1.0 }, 0),
            found => found?,
        };
        // `2 480 MHz`
        if (length == 1 || length == 2 && self.text[..at].trim_end().ends_with([':', '=']))
            && number.value >= 1.0
            && let Some(group) = bare[length..].strip_prefix(' ')
        {
            let is_group = group.bytes().take_while(u8::is_ascii_digit).count() == 3;
            if let Some((low, more)) = Number::parse_prefix(group, self.comma).filter(|_| is_group) {
                let after = group[more..].trim_start();
                // In `Band 5 824 ~ 849` the upper end has no thousands.
                let upper = after
                    .strip_prefix(['-', '~'])
                    .map(|upper| upper.trim_start().bytes().take_while(u8::is_ascii_digit).count());
                let is_range = upper.is_some_and(|digits| digits != 3);
                let is_channel = number.value == 2.0 && (400.0..484.0).contains(&low.value);
                if is_channel
                    || after.starts_with('M')
                    || is_range
                    || self.text[..at].trim_end().ends_with('~')
                    || self.in_cell && after.is_empty()
                {
                    (number, length) = (Number { value: number.value * 1000.0 + low.value, ..low }, length + 1 + more);
                }
            }
        }
        // `0.017 1`, with its decimals in groups of three.
        if number.places() == 3
            && let Some(group) = bare[length..].strip_prefix(' ')
        {
            let count = group.bytes().take_while(u8::is_ascii_digit).count();
            let after = group[count..].trim_start_matches(' ');
            let ends = if self.in_cell { after.is_empty() } else { after.starts_with("mW/") };
            if let Some(digits) = group[..count].parse::<f64>().ok().filter(|_| (1..=3).contains(&count) && ends) {
                let step = number.step / 10f64.powi(count as i32);
                (number, length) = (Number { value: number.value + digits * step, step }, length + 1 + count);
            }
        }
        if rest.starts_with('-') {
            number.value = -number.value;
        }
        Some(Digits { number, span: if rest.starts_with('+') { start } else { at }..start + length })
    }

    /// The unit after a number, bare or in brackets, and where the two end.
    fn unit_after(&self, end: usize) -> (Option<Unit>, usize) {
        let at = self.skip(end, &[' ', '\n']);
        let is_bracketed = self.text[at..].starts_with(['(', '[']);
        let start = if is_bracketed { self.skip(at + 1, &[' ']) } else { at };
        let Some((unit, length)) = Unit::parse_prefix(&self.text[start..]) else { return (None, end) };
        // `1M` is a data rate, and a lone letter on the next line starts something else.
        if length == 1 && (self.text[start..].starts_with('M') || !self.in_cell && self.text[end..at].contains('\n')) {
            return (None, end);
        }
        let close = self.skip(start + length, &[' ']);
        // Across a wide gap, a unit that goes on with more words starts the next column.
        if !self.in_cell
            && !is_bracketed
            && at - end > 1
            && close == start + length + 1
            && self.text[close..].starts_with(['+', '='])
        {
            return (None, end);
        }
        match (is_bracketed, self.text[close..].starts_with([')', ']'])) {
            (false, _) => (Some(unit), start + length),
            (true, true) => (Some(unit), close + 1),
            (true, false) => (None, end),
        }
    }

    fn skip(&self, at: usize, blanks: &[char]) -> usize {
        self.text.len() - self.text[at..].trim_start_matches(blanks).len()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn values(text: &str) -> Vec<String> {
        let show = |value: &Value| {
            let spread = match &value.spread {
                Spread::None => String::new(),
                Spread::Tolerance { up, down } => format!("+{}-{down}", up.number.value),
                Spread::Alone { down } => format!("/{down}"),
                Spread::Range(upper) => format!("..{}", upper.number.value),
            };
            format!("{}{spread}{}", value.get(), value.unit.map_or("", Unit::symbol))
        };
        tokens(text, Comma::Thousands, false).iter().filter_map(Token::value).map(show).collect()
    }

    #[test]
    fn tune_up_in_its_forms() {
        assert_eq!(
            values("4±1dBm, 4 dBm (+1/-2 dB), -2~4 dBm, +/- 3dB"),
            ["4+1-1dBm", "4+1-2dBm", "-2..4dBm", "3/3dB"]
        );
    }

    #[test]
    fn a_dash_is_a_sign_a_range_or_a_subtraction() {
        assert_eq!(
            values("P=-4.2 dBm, 2 402-2 480 MHz, 2.1dBm-0.6dBi, f: 61 250 MHz"),
            ["-4.2dBm", "2402..2480MHz", "2.1dBm", "0.6dBi", "61250MHz"]
        );
    }

    #[test]
    fn names_and_clauses_are_no_values() {
        assert_eq!(values("802.11b 2.4G BLE 1M under 4.3.1 for 1-g SAR, OdBi"), ["0dBi"]);
    }
}
