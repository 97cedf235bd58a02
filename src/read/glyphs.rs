//! One spelling for each symbol, whatever the font or keyboard.

use super::Document;

pub(crate) fn normalize(_document: &mut Document) {}
