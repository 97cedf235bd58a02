//! Plain text and Markdown, as typed or as OCR and `pdftotext` write them.
//!
//! Tables come with tabs, with pipes, as embedded HTML, or merely lined up.

mod delimited;
mod latex;
mod markup;

use super::align::{self, Chunk, PlacedLine};
use super::{Block, Document, Text, glyphs, html};
use crate::quantity::Origin;

pub(crate) fn read(source: String) -> Document {
    let lines: Vec<&str> = source.split('\n').collect();
    let mut blocks = Vec::new();
    let mut loose = Vec::new();
    let mut at = 0;
    while at < lines.len() {
        let (rest, number) = (&lines[at..], at as u32 + 1);
        let found =
            embedded_html(rest, number).or_else(|| delimited::table(rest, number)).or_else(|| heading(rest[0], number));
        match found {
            Some((length, found)) => {
                blocks.extend(align::blocks(&std::mem::take(&mut loose)));
                blocks.extend(found);
                at += length;
            }
            None => {
                loose.extend(placed(&cleaned(&numbered(rest[0], number)), number));
                at += 1;
            }
        }
    }
    blocks.extend(align::blocks(&loose));
    Document { blocks, source: Some(source), ..Document::default() }
}

fn numbered(line: &str, number: u32) -> Text {
    Text::new(line, Origin::Line { line: number, column: 1 })
}

/// The text without its markup. A tab becomes a wide gap.
fn cleaned(text: &Text) -> Text {
    let mut text = latex::flatten(markup::strip(text));
    glyphs::respell(&mut text);
    text
}

fn heading(line: &str, number: u32) -> Option<(usize, Vec<Block>)> {
    let title = line.strip_prefix('#')?.trim_start_matches('#').strip_prefix(' ')?;
    let text = numbered(line, number).slice(line.len() - title.len()..line.len());
    Some((1, vec![Block::Heading(cleaned(&text).trimmed())]))
}

fn embedded_html(lines: &[&str], number: u32) -> Option<(usize, Vec<Block>)> {
    let holds = |line: &str, tag: &str| line.contains('<') && line.to_ascii_lowercase().contains(tag);
    if !holds(lines[0], "<table") {
        return None;
    }
    let length = lines.iter().position(|line| holds(line, "</table")).map_or(lines.len(), |last| last + 1);
    let mut blocks = html::blocks(&lines[..length].join("\n"), number);
    for block in &mut blocks {
        match block {
            Block::Table(table) => table.rows.iter_mut().flatten().for_each(|cell| *cell = cleaned(cell)),
            Block::Line(text) | Block::Heading(text) => *text = cleaned(text),
        }
    }
    Some((length, blocks))
}

/// Splits a line at its wide gaps. A blank line or a rule has no chunks and is left out.
fn placed(text: &Text, number: u32) -> Option<PlacedLine> {
    let line = text.as_str();
    if line.chars().all(|c| " -=_+".contains(c)) && line.trim().len() != 1 {
        return None;
    }
    let column = |byte: usize| match text.origin_at(byte) {
        Some(Origin::Line { column, .. }) => column as f32,
        _ => 0.0,
    };
    let mut chunks = Vec::new();
    let mut start = 0;
    for part in line.split("  ") {
        let (from, to) = (start + part.len() - part.trim_start().len(), start + part.trim_end().len());
        if from < to {
            chunks.push(Chunk { text: text.slice(from..to), left: column(from), right: column(to - 1) + 1.0 });
        }
        start += part.len() + 2;
    }
    Some(PlacedLine { chunks, top: number as f32 })
}

#[cfg(test)]
pub(super) mod tests {
    use super::*;

    /// Each line as it is, and each table row with `|` between its cells.
    pub(in crate::read) fn shown(source: &str) -> Vec<String> {
        let show = |block: &Block| match block {
            Block::Line(text) | Block::Heading(text) => vec![text.as_str().to_owned()],
            Block::Table(table) => {
                table.rows.iter().map(|row| row.iter().map(Text::as_str).collect::<Vec<_>>().join("|")).collect()
            }
        };
        read(source.to_owned()).blocks.iter().flat_map(show).collect()
    }

    #[test]
    fn markup_and_latex_become_plain_text() {
        assert_eq!(
            shown(r"**S** = $\frac{2 \text{ mW}}{5} \cdot \sqrt{2.48} \le 3$"),
            ["S = ((2 mW)/(5)) · √(2.48) ≤ 3"]
        );
        assert_eq!(
            shown(r"P<sub>th</sub>, cm <sup>2</sup>, 3\*4, $10^{0.1}$, $5^* P_{max}$"),
            ["Pth, cm^2, 3*4, 10^(0.1), 5* Pmax"]
        );
    }

    #[test]
    fn pipes_and_tabs_give_the_same_grid() {
        let grid = ["Mode|P\n(mW)", "A|2"];
        assert_eq!(shown("| Mode | P<br>(mW) |\n|---|:-:|\n| A | 2 |"), grid);
        assert_eq!(shown("Mode\tP<br>(mW)\nA\t2"), grid);
    }
}
