//! LaTeX as OCR writes it, flattened to the plain notation that every reader uses.

use crate::read::Text;

#[rustfmt::skip]
const SYMBOLS: &[(&str, &str)] = &[
    ("le", "≤"), ("leq", "≤"), ("leqslant", "≤"), ("leqq", "≤"), ("ge", "≥"), ("geq", "≥"), ("geqslant", "≥"),
    ("lt", "<"), ("gt", ">"), ("approx", "≈"), ("simeq", "≈"), ("sim", "~"), ("pm", "±"), ("times", "×"), ("cdot", "·"),
    ("bullet", "·"), ("ast", "*"), ("div", "/"), ("pi", "π"), ("Pi", "π"), ("mu", "μ"), ("lambda", "λ"), ("sum", "Σ"),
    ("Sigma", "Σ"), ("chi", "x"), ("log", "log"), ("lg", "log"), ("max", "max"), ("min", "min"), ("sqrt", "√"),
    ("quad", "  "), ("qquad", "  "), ("rightarrow", "→"), ("Rightarrow", "→"), ("to", "→"), ("lceil", "["), ("rceil", "]"),
    ("square", "☐"), ("Box", "☐"), ("boxtimes", "☑"), ("blacksquare", "☑"), ("surd", "√"),
];

/// What a pair of braces belongs to.
#[derive(Clone, Copy, PartialEq)]
enum Group {
    Silent,
    Hidden,
    Bracketed,
    Numerator,
    Denominator,
}

pub(super) fn flatten(text: Text) -> Text {
    let line = text.as_str();
    if !line.contains(['$', '\\']) && !line.contains("_{") && !line.contains("^{") {
        return text;
    }
    let mut plain = Text::default();
    let mut open: Vec<Group> = Vec::new();
    let mut next = Group::Silent;
    let (mut resume, mut is_math) = (0, false);
    for ((at, character), (_, origin)) in line.char_indices().zip(text.chars()) {
        if at < resume {
            continue;
        }
        let rest = &line[at + character.len_utf8()..];
        let mut buffer = [0; 4];
        let output: &str = match character {
            '$' => {
                is_math ^= !rest.starts_with('$');
                ""
            }
            '&' | '_' => "",
            '~' if is_math && !rest.starts_with(|c: char| c.is_ascii_digit() || c == '-') => " ",
            ' ' if next != Group::Silent || plain.as_str().ends_with(' ') && !open.is_empty() => "",
            '\\' => {
                let name = &rest[..rest.bytes().take_while(u8::is_ascii_alphabetic).count()];
                let escaped = rest.chars().next().filter(|_| name.is_empty());
                resume = at + 1 + name.len() + escaped.map_or(0, char::len_utf8);
                next = match name {
                    "frac" | "dfrac" | "tfrac" => Group::Numerator,
                    "sqrt" if rest[name.len()..].trim_start().starts_with('{') => Group::Bracketed,
                    "begin" | "end" | "tag" | "label" => Group::Hidden,
                    _ => Group::Silent,
                };
                match escaped {
                    Some('{' | '}' | '%') => &rest[..1],
                    Some('!' | '(' | ')' | '[' | ']') => "",
                    Some(_) => " ",
                    None => SYMBOLS.iter().find(|(command, _)| *command == name).map_or("", |(_, symbol)| symbol),
                }
            }
            // OCR takes an asterisk for a superscript.
            '^' if rest.starts_with('*') || rest.starts_with("{*}") => "",
            '^' => {
                next = if rest.starts_with('{') { Group::Bracketed } else { Group::Silent };
                "^"
            }
            '{' => {
                open.push(std::mem::replace(&mut next, Group::Silent));
                match open.last() {
                    Some(Group::Numerator) => "((",
                    Some(Group::Bracketed | Group::Denominator) => "(",
                    _ => "",
                }
            }
            '}' => match open.pop() {
                Some(Group::Numerator) => {
                    next = Group::Denominator;
                    ")/"
                }
                Some(Group::Denominator) => "))",
                Some(Group::Bracketed) => ")",
                _ => "",
            },
            _ => {
                next = Group::Silent;
                character.encode_utf8(&mut buffer)
            }
        };
        if open.last() != Some(&Group::Hidden) {
            output.chars().for_each(|character| plain.push(character, origin));
        }
    }
    plain
}
