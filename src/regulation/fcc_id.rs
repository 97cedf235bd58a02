//! The form of an FCC ID: 47 CFR 2.926.

const LONGEST_PRODUCT_CODE: usize = 14;

/// What is wrong with `id`, if anything.
pub(crate) fn fault(id: &str) -> Option<&'static str> {
    let grantee_length = match id.chars().next() {
        Some('A'..='Z') => 3,
        Some('2'..='9') => 5,
        _ => return Some("a grantee code starts with a capital or a digit from 2 to 9"),
    };
    if !id.chars().all(|c| c.is_ascii_uppercase() || c.is_ascii_digit() || c == '-') {
        return Some("only capitals, digits and hyphens are allowed");
    }
    match id.split_at_checked(grantee_length) {
        None | Some((_, "")) => Some("the product code is missing"),
        Some((grantee, _)) if grantee.contains(['0', '1']) => Some("a grantee code has no 0 or 1; O or I may be meant"),
        Some((grantee, _)) if grantee.contains('-') => Some("the grantee code is too short"),
        Some((_, product)) if product.len() > LONGEST_PRODUCT_CODE => Some("the product code is over 14 characters"),
        Some(_) => None,
    }
}
