//! Drops the options of a form that are not ticked.

use crate::extract::token::{Gap, Token};

/// An option is a few words. A box before more is a bullet, or a glyph that was lost.
const LONGEST: usize = 20;

/// `tokens` without what follows an empty box on its line. Where no box is ticked, none is an option.
pub(super) fn ticked(tokens: Vec<Token>) -> Vec<Token> {
    if !tokens.iter().any(|token| token.is_sign("☑")) {
        return tokens;
    }
    let is_unticked = |option: &&[Token]| {
        let after =
            option.get(1).filter(|next| next.word().is_some() || next.value().is_some_and(|value| value.get() > 7.5));
        option[0].is_sign("☐") && option.len() <= LONGEST && after.is_some()
    };
    let options = tokens.chunk_by(|_, next| !next.is_sign("☐☑") && next.gap < Gap::Wide);
    options.flat_map(|option| if is_unticked(&option) { &option[..1] } else { option }).cloned().collect()
}
