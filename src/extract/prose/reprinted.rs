//! Drops the regulation's tables of limits, where conversion has run them into the text.

use crate::extract::token::{Lexeme, Spread, Token, Value};

/// Numbers that say whose they are: those of 47 CFR 1.1310, of the ERP thresholds and of RSS-102's reference levels.
#[allow(clippy::approx_constant, reason = "3.142 is a coefficient of RSS-102")]
const TELLING: [f64; 29] = [
    27.46, 0.0728, 58.07, 0.154, 8.944, 22.06, 0.05852, 1.291, 3.142, 0.008335, 0.3417, 616_000.0, 150_000.0, 1.34,
    614.0, 1.63, 1842.0, 4.89, 824.0, 2.19, 61.4, 0.163, 27.5, 0.073, 100_000.0, 1920.0, 3450.0, 3.83, 0.0128,
];
/// Their other numbers.
const COMMON: [f64; 21] = [
    0.25, 0.5, 0.02619, 0.6834, 10.0, 20.0, 48.0, 6000.0, 0.2, 0.3, 1.0, 2.0, 3.0, 5.0, 6.0, 19.2, 30.0, 100.0, 180.0,
    300.0, 900.0,
];
const LAST_EDGE: f64 = 1500.0;

fn numbers(value: &Value) -> impl Iterator<Item = f64> {
    let upper = if let Spread::Range(upper) = &value.spread { Some(upper.number.value) } else { None };
    std::iter::once(value.get()).chain(upper).map(f64::abs)
}

fn is_cell(token: &Token) -> bool {
    let is_listed = |number: f64| TELLING.contains(&number) || COMMON.contains(&number) || number == LAST_EDGE;
    match &token.lexeme {
        Lexeme::Value(value) => value.unit.is_none() && numbers(value).all(is_listed),
        Lexeme::Word(_) => token.is_word("f f2 r r2 r2f n a na"),
        Lexeme::Sign(sign) => "()*/-^<≤~.†".contains(*sign),
        Lexeme::Unit(_) => false,
    }
}

/// `tokens` with a full stop in place of each stretch of such a table.
pub(super) fn without_limit_tables(tokens: Vec<Token>) -> Vec<Token> {
    let mut kept = Vec::with_capacity(tokens.len());
    for stretch in tokens.chunk_by(|a, b| is_cell(a) && is_cell(b)) {
        let values = || stretch.iter().filter_map(Token::value);
        let telling = values().flat_map(numbers).filter(|number| TELLING.contains(number)).count();
        let ranges = values().filter(|value| matches!(value.spread, Spread::Range(_))).count();
        match stretch.iter().position(|token| token.value().is_some()) {
            Some(first) if telling + ranges >= 2 && values().count() >= 3 => {
                kept.extend_from_slice(&stretch[..first]);
                kept.push(Token { lexeme: Lexeme::Sign('.'), ..stretch[first].clone() });
                // A bracket at the end opens the next title.
                kept.extend(
                    stretch
                        .iter()
                        .rposition(|token| token.value().is_some())
                        .into_iter()
                        .flat_map(|last| stretch[last + 1..].iter().skip_while(|token| !token.is_sign("(")).cloned()),
                );
            }
            _ => kept.extend_from_slice(stretch),
        }
    }
    kept
}
