//! One spelling for each symbol, whatever the font or keyboard: `㎒` is `MHz`, `²` is `^2`, every
//! dash is `-`, and the Symbol font's private code points are the signs that they show.

use unicode_normalization::char::decompose_compatible;

use super::{Block, Document, Text};

pub(crate) fn normalize(document: &mut Document) {
    for block in &mut document.blocks {
        match block {
            Block::Line(text) | Block::Heading(text) => respell(text),
            Block::Table(table) => table.rows.iter_mut().flatten().for_each(respell),
        }
    }
    document.margins.iter_mut().for_each(respell);
}

pub(super) fn respell(text: &mut Text) {
    if text.as_str().bytes().all(|byte| byte == b'\n' || (b' '..=b'~').contains(&byte)) {
        return;
    }
    let mut plain = Text::default();
    let mut raised = false;
    for (character, origin) in text.chars() {
        let is_raised = matches!(character, '¹' | '²' | '³' | '⁰' | '⁴'..='⁻');
        if is_raised && !raised {
            plain.push('^', origin);
        }
        raised = is_raised;
        match character {
            '\u{200B}'..='\u{200F}' | '\u{2060}' | '\u{FEFF}' | '\r' => {}
            // Decomposing would only split off the accent.
            'À'..='ž' => plain.push(sign(character), origin),
            _ => decompose_compatible(character, |part| plain.push(sign(part), origin)),
        }
    }
    *text = plain;
}

fn sign(character: char) -> char {
    match character {
        '\u{2010}'..='\u{2015}' | '−' | '\u{AD}' => '-',
        '≦' | '⩽' | '\u{F0A3}' => '≤',
        '≧' | '⩾' | '\u{F0B3}' => '≥',
        '⋅' | '∙' | '•' | 'ꞏ' | '・' | '\u{F0D7}' | '\u{F0B7}' => '·',
        '✕' | '⨯' | '\u{F0B4}' => '×',
        '∗' => '*',
        '⁄' | '∕' | '÷' | '\u{F0B8}' => '/',
        '∼' | '〜' => '~',
        'Π' | '∏' | 'п' | '\u{F070}' | '\u{F050}' => 'π',
        '∑' | '\u{F053}' | '\u{F0E5}' => 'Σ',
        '\u{F06D}' => 'μ',
        '\u{F06C}' => 'λ',
        '\u{F0B1}' => '±',
        '\u{F0D6}' => '√',
        '\u{F0BB}' | '≅' | '≃' | '≒' => '≈',
        // The Symbol font has ASCII's digits and punctuation at their usual codes.
        '\u{F020}'..='\u{F03F}' | '\u{F05B}' | '\u{F05D}' => char::from(character as u8),
        '□' | '❑' | '◻' | '\u{F06F}' | '\u{F0A8}' => '☐',
        '☒' | '⊠' | '■' | '▣' | '\u{F078}' | '\u{F0FD}' | '\u{F0FE}' => '☑',
        'ƒ' => 'f',
        '’' => '\'',
        '。' => '.',
        '【' => '[',
        '】' => ']',
        '\n' => '\n',
        _ if character.is_control() => ' ',
        _ => character,
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::quantity::Origin;

    #[test]
    fn symbols_get_one_spelling() {
        let mut text = Text::new("２\u{A0}480 ㎒, −3 ㏈m ＜ 4\u{F070}R², 10⁻³", Origin::Line { line: 1, column: 1 });
        respell(&mut text);
        assert_eq!(text.as_str(), "2 480 MHz, -3 dBm < 4πR^2, 10^-3");
    }
}
