//! [`Spot`]: a value with the words around it, and what those say of it.

mod constant;
mod meanings;
mod naming;
mod pairing;
mod unrelated;

use crate::extract::label::Label;
use crate::extract::token::{Token, Value};

pub(super) const COMPARATORS: &str = "<≤>≥";

pub(super) const COMPARING_WORDS: &str =
    "less below under lower within exceed exceeds exceeding smaller than above against";

pub(super) const LINKS: &str = "is of to be equals was as at are";

/// A value with the words around it.
pub(super) struct Spot<'a> {
    pub value: &'a Value,
    pub before: &'a [Token],
    pub after: &'a [Token],
    /// The next word has a capital, as the start of another label has.
    pub is_before_label: bool,
    /// A wide gap parts it from the words before it.
    pub is_apart: bool,
    /// From the last mention of the statement to here.
    pub between: &'a [Token],
    pub label: Label,
}

impl Spot<'_> {
    pub(super) fn continues_chain(&self) -> bool {
        self.after.iter().find(|token| !token.is_sign(")")).is_some_and(|token| token.is_sign("=≈"))
    }
}
