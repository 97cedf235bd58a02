//! Markdown emphasis, escapes and inline HTML.

use crate::read::Text;

/// Each is replaced where it stands, in any letter case.
#[rustfmt::skip]
const REPLACEMENTS: &[(&str, &str)] = &[
    ("\t", "  "), ("`", ""), ("\\*", "*"), ("\\_", "_"), ("\\~", "~"), ("\\<", "<"), ("\\>", ">"), ("\\#", "#"),
    ("<br>", "\n"), ("<br/>", "\n"), ("<br />", "\n"), (" <sub>", ""), ("<sub>", ""), ("</sub>", ""),
    ("&lt;", "<"), ("&gt;", ">"), ("&amp;", "&"), ("&nbsp;", " "), ("&le;", "≤"), ("&plusmn;", "±"),
];

/// Tags that only style their text.
const STYLES: [&str; 17] =
    ["a", "b", "big", "center", "code", "div", "em", "font", "i", "li", "mark", "ol", "p", "span", "strong", "u", "ul"];

/// The tag that `text` starts with, and what stands for it.
fn tag(text: &str) -> Option<(&str, &'static str)> {
    let inner = text.strip_prefix('<')?;
    let inner = &inner[..inner.bytes().take(200).position(|byte| byte == b'>')?];
    let (name, attributes) = inner.split_once(' ').unwrap_or((inner, ""));
    let replacement = match name.trim_start_matches('/').to_ascii_lowercase().as_str() {
        // `x <a and y> b` is no tag.
        _ if !attributes.is_empty() && !attributes.contains('=') => return None,
        "input" if attributes.contains("checked") => "☑",
        "input" => "☐",
        "math" => "$",
        "li" | "p" | "div" if name.starts_with('/') => " ",
        name => STYLES.contains(&name).then_some("")?,
    };
    Some((&text[..inner.len() + 2], replacement))
}

pub(super) fn strip(text: &Text) -> Text {
    let line = text.as_str();
    if !line.contains(['\t', '`', '\\', '<', '&', '*']) {
        return text.clone();
    }
    let mut plain = Text::default();
    let mut resume = 0;
    let mut closing = "";
    for ((at, character), (_, origin)) in line.char_indices().zip(text.chars()) {
        if at < resume {
            continue;
        }
        let rest = &line[at..];
        let starts = |mark: &str| rest.get(..mark.len()).is_some_and(|start| start.eq_ignore_ascii_case(mark));
        let (mark, replacement) = if let Some(tag) = [" <sup>", "<sup>"].into_iter().find(|tag| starts(tag)) {
            let is_simple = rest[tag.len()..].trim_start_matches(|c: char| c.is_alphanumeric()).starts_with('<');
            closing = if is_simple { "" } else { ")" };
            (tag, if is_simple { "^" } else { "^(" })
        } else if starts("</sup>") {
            ("</sup>", closing)
        } else if starts("**") {
            let is_power = line[..at].ends_with(|c: char| c.is_ascii_digit() || c == ')')
                && rest[2..].starts_with(|c: char| c.is_ascii_digit() || c == '(');
            ("**", if is_power { "^" } else { "" })
        } else {
            tag(rest).or_else(|| REPLACEMENTS.iter().copied().find(|(mark, _)| starts(mark))).unwrap_or_default()
        };
        resume = at + mark.len();
        match mark {
            "" => plain.push(character, origin),
            _ => replacement.chars().for_each(|character| plain.push(character, origin)),
        }
    }
    plain
}
