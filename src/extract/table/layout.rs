//! Finds a grid's titles, headers and bodies, and which way round it is.

use std::collections::HashSet;

use super::cell::{self, Cell, Row};
use super::repair;
use crate::extract::token::{Token, Value};
use crate::extract::vocabulary::Cue;
use crate::quantity::Dimension;

pub(super) enum Part {
    /// A title, a note, or a label with its value.
    Line(Row),
    /// Rows of figures. Their header is empty if they go on from an earlier part.
    Figures { header: Vec<Row>, body: Vec<Row> },
}

pub(super) fn parts(mut rows: Vec<Row>, is_inferred: bool) -> Vec<Part> {
    rows.retain(|row| row.iter().any(|cell| !cell.is_blank()));
    drop_serial_numbers(&mut rows);
    if is_listing(&rows) {
        return listing(rows);
    }
    let mut parts = Vec::new();
    let (mut header, mut body): (Vec<Row>, Vec<Row>) = (Vec::new(), Vec::new());
    let mut rows = rows.into_iter().peekable();
    while let Some(row) = rows.next() {
        let is_fact = body.last().is_some_and(|above| is_fact(&row, above));
        let has_figures =
            !is_fact && row.iter().any(|cell| cell.is_numeric) && !heads_columns(&row, rows.peek(), body.is_empty());
        // In aligned text a lone word in a header may be a piece of any column's label.
        let is_line = is_single(&row)
            && !(is_inferred && body.is_empty() && row[0].is_blank())
            && !(body.is_empty() && !header.is_empty() && row[0].is_blank());
        let is_header = !has_figures
            && !is_fact
            && !is_line
            && (body.is_empty() || row.iter().filter(|cell| cell.is_label()).count() >= 2);
        if (is_line || is_header) && !body.is_empty() {
            figures(std::mem::take(&mut header), std::mem::take(&mut body), is_inferred, &mut parts);
        }
        match () {
            _ if is_line && !has_figures => parts.push(Part::Line(row)),
            _ if is_header => {
                // A list of labels and values may run straight into the table below it.
                if filled(&row) >= 4
                    && header.iter().all(|above| filled(above) == 2 && !above[0].is_blank() && !above[1].is_blank())
                {
                    parts.extend(header.drain(..).map(Part::Line));
                }
                header.push(row);
            }
            _ if has_figures => body.push(row),
            _ => parts.push(Part::Line(row)),
        }
    }
    figures(header, body, is_inferred, &mut parts);
    parts
}

fn figures(mut header: Vec<Row>, mut body: Vec<Row>, is_inferred: bool, parts: &mut Vec<Part>) {
    if body.is_empty() {
        parts.extend(header.into_iter().map(Part::Line));
        return;
    }
    let count = body.len();
    body.retain(|row| !cell::is_reprinted(row));
    if body.len() * 2 > count {
        repair::mend(&mut header, &mut body, is_inferred);
        parts.push(Part::Figures { header, body });
    }
}

/// Blanks a first column that only counts the rows of a list of quantities.
fn drop_serial_numbers(rows: &mut [Row]) {
    let numbered = || rows.iter().filter(|row| row.len() > 2 && row[0].is_numeric);
    let counts =
        numbered().zip(1..).all(|(row, count)| row[0].figure().is_some_and(|value| value.get() == f64::from(count)));
    if counts && numbered().count() >= 3 && numbered().filter(|row| row[1].is_label()).count() * 2 > numbered().count()
    {
        rows.iter_mut().for_each(|row| row[0] = Cell::default());
    }
}

/// Whether the row is a label with its own unit and one value, below the rows of a table.
fn is_fact(row: &[Cell], above: &[Cell]) -> bool {
    let count = |row: &[Cell]| row.iter().filter(|cell| cell.is_numeric).count();
    let is_named = |cell: &Cell| {
        let label = cell.label();
        label.names_quantity() && !label.units.is_empty() && !label.cues.any(&[Cue::Total, Cue::Limit])
    };
    count(row) == 1 && count(above) >= 3 && lead(row).iter().any(is_named)
}

fn filled(row: &[Cell]) -> usize {
    row.iter().filter(|cell| !cell.is_blank()).count()
}

/// Whether the row is one cell, merged or alone.
fn is_single(row: &[Cell]) -> bool {
    let mut filled = row.iter().filter(|cell| !cell.is_blank());
    filled.next().is_some_and(|first| !first.is_numeric && filled.all(|cell| cell.is_copy_of(first)))
}

/// Whether a row's numbers head columns, as channels or distances do.
fn heads_columns(row: &[Cell], next: Option<&Row>, is_at_top: bool) -> bool {
    let figures: Vec<_> = row.iter().enumerate().filter_map(|(at, cell)| Some((at, cell.figure()?))).collect();
    let labels = row.iter().filter(|cell| cell.is_label()).count();
    let is_tag = |(at, value): &(usize, &_)| {
        let below = next.and_then(|next| next.get(*at)).and_then(Cell::figure);
        cell::is_channel_frequency(value) && !below.is_some_and(cell::is_channel_frequency)
            || value.is_of(Dimension::Length) && below.is_none_or(|below| below.unit != value.unit)
    };
    let is_stray = |(_, value): &(usize, &Value)| value.digits.number.is_whole() || value.unit.is_some();
    next.is_some()
        && (figures.len() >= 2 && figures.iter().all(is_tag)
            || labels >= 4 && figures.len() == 1 && row[figures[0].0].tokens[0].is_sign("<≤")
            || is_at_top
                && (labels > figures.len() && figures.iter().all(is_stray)
                    || figures.iter().all(|(_, value)| value.get() == 2.0)))
}

/// The cells of a row before its first figure.
fn lead(row: &[Cell]) -> &[Cell] {
    &row[..row.iter().position(|cell| cell.is_numeric).unwrap_or(row.len())]
}

/// Whether the quantities are named down the side and not along the top.
fn is_listing(rows: &[Row]) -> bool {
    let with_figures: Vec<&Row> = rows.iter().take(200).filter(|row| row.iter().any(|cell| cell.is_numeric)).collect();
    let is_named =
        |cell: &Cell| cell.is_label() && (!cell.label().cues.has(Cue::Total) || cell.label().cues.has(Cue::Power));
    let names: Vec<&str> = with_figures
        .iter()
        .filter_map(|row| Some(lead(row).iter().rfind(|cell| is_named(cell))?.text.as_str()))
        .collect();
    let (named, distinct) = (names.len(), names.iter().collect::<HashSet<_>>().len());
    let is_heading =
        |cell: &&Cell| cell.is_label() && !cell.tokens.iter().any(|token| token.is_word("value values result"));
    let headings = rows
        .iter()
        .take_while(|row| !row.iter().any(|cell| cell.is_numeric))
        .map(|row| row.iter().skip(1).filter(is_heading).count())
        .max()
        .unwrap_or(0);
    let is_colon = |cell: &Cell| {
        cell.tokens.first().into_iter().chain(cell.tokens.last()).any(|token: &Token| token.is_sign(":="))
    };
    let colons = with_figures.iter().filter(|row| row.iter().any(is_colon)).count();
    let width = rows.first().map_or(0, Vec::len);
    with_figures.is_empty()
        || named * 2 > with_figures.len() && distinct > headings
        || colons * 2 > with_figures.len()
        || headings == 0 && width <= 2 && rows.len() == with_figures.len()
}

/// A listing with several columns of figures is a table on its side; any other is read as lines.
fn listing(rows: Vec<Row>) -> Vec<Part> {
    let is_pair = |pair: &[Cell]| {
        let units = pair.iter().map(|cell| cell.figure().map(|value| value.unit)).collect::<Option<Vec<_>>>();
        units.is_some_and(|units| units[0] == units[1]) && !pair[0].is_copy_of(&pair[1])
    };
    let is_wide = |row: &Row| row.windows(2).any(is_pair);
    // One row of figures is enough under a row that names their channels.
    let is_long = |row: &Row| is_wide(row) && row.iter().filter(|cell| cell.is_numeric).count() >= 3;
    let is_headed = rows.windows(2).any(|pair| {
        is_long(&pair[1]) && pair[0].iter().all(|cell| !cell.is_numeric) && filled(&pair[0]) == filled(&pair[1])
    });
    if rows.iter().filter(|row| is_wide(row)).count() < 2 && !is_headed {
        return rows.into_iter().map(Part::Line).collect();
    }
    let mut parts = Vec::new();
    for group in rows.chunk_by(|a, b| is_single(a) == is_single(b)) {
        if !group.iter().any(is_wide) {
            parts.extend(group.iter().cloned().map(Part::Line));
            continue;
        }
        let holds_figures = |column: &usize| group.iter().filter(|row| is_wide(row)).any(|row| row[*column].is_numeric);
        let turned = |column: usize| group.iter().map(|row| row[column].clone()).collect::<Row>();
        let (body, header): (Vec<usize>, Vec<usize>) = (0..group[0].len()).partition(holds_figures);
        parts.push(Part::Figures {
            header: header.into_iter().map(turned).collect(),
            body: body.into_iter().map(turned).collect(),
        });
    }
    parts
}
