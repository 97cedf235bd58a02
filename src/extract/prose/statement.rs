//! Cuts a passage into statements: sentences, and lines that stand alone.

use std::ops::Range;

use crate::extract::token::{Gap, Lexeme, Token};

const ABBREVIATIONS: &str =
    "max min freq ant no approx avg ave calc incl inc sec ch eq fig est ref dist pwr cond tol num meas vs";
/// A line that ends in one of these is not finished.
const OPEN_WORDS: &str = "is are of the a an to at and or with than be by for in about under below";
/// Keeps the work on one statement small, whatever the input.
const LONGEST: usize = 400;

pub(super) fn split(tokens: &[Token], text: &str, range: Range<usize>) -> Vec<Range<usize>> {
    let mut statements = Vec::new();
    let mut start = range.start;
    for at in range.clone().skip(1) {
        if starts_anew(&tokens[start..at], &tokens[at..], text) || at - start >= LONGEST {
            statements.push(start..at);
            start = at;
        }
    }
    statements.extend((start < range.end).then_some(start..range.end));
    statements
}

fn starts_anew(so_far: &[Token], ahead: &[Token], text: &str) -> bool {
    let (Some((last, earlier)), [next, following @ ..]) = (so_far.split_last(), ahead) else { return false };
    let is_lower_case = text[next.span.clone()].starts_with(char::is_lowercase);
    if last.is_sign(".") && next.gap > Gap::None {
        let is_abbreviation = earlier
            .last()
            .is_some_and(|token| token.is_word(ABBREVIATIONS) || token.word().is_some_and(|word| word.len() == 1));
        // `e.i.r.p.` may end a sentence as well.
        let is_abbreviation = is_abbreviation
            && !(next.gap >= Gap::Line
                && next.word().is_some()
                && !is_lower_case
                && earlier.iter().rev().nth(1).is_some_and(|token| token.is_sign("."))
                && earlier.len() > 10);
        let is_list_number = earlier.len() == 1;
        // `(…) . [√f]`
        if last.gap == Gap::Space
            && next.gap == Gap::Space
            && next.is_sign("([√")
            && earlier.last().is_some_and(|close| close.is_sign(")]"))
        {
            return false;
        }

        return !(is_abbreviation || is_list_number || is_lower_case && next.gap < Gap::Line);
    }
    if next.gap < Gap::Line {
        return false;
    }
    let is_definition = following.first().is_some_and(|token| token.is_sign("=:")) && next.word().is_some();
    let is_bullet = next.is_sign("·*") && following.first().is_some_and(|token| token.word().is_some());
    let is_title =
        following.first().is_some_and(|token| token.is_sign(".") || token.word().is_some() && token.gap < Gap::Line)
            && next.value().is_some_and(|value| value.unit.is_none());
    let goes_on = match &next.lexeme {
        Lexeme::Sign(sign) => {
            "=≈×·*/+<≤".contains(*sign)
                || *sign == '('
                    && following.first().is_some_and(|token| token.value().is_none() && !token.is_sign("(["))
        }
        Lexeme::Unit(_) => true,
        Lexeme::Word(_) => is_lower_case,
        Lexeme::Value(_) => {
            !is_title
                && (last.is_sign(":)]") || matches!(last.lexeme, Lexeme::Word(_) | Lexeme::Unit(_)))
                && following.iter().take(3).all(|token| !token.is_sign(":"))
        }
    };
    let is_open = last.is_sign("=≈×·*/+(,<≤") || last.is_word(OPEN_WORDS) && earlier.len() > 2;
    is_definition || is_bullet || !(goes_on || is_open)
}
