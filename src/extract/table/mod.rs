//! Reads a grid into columns of mentions, with a record for each row.

mod cell;
mod fit;
mod forms;
mod guess;
mod header;
mod layout;
mod repair;
mod row;
mod series;
mod stray;

pub(super) use cell::is_channel_frequency;

use std::sync::Arc;

use super::draft::{self, Draft};
use super::exhibit::{Printed, Record};
use super::key::Key;
use super::meaning::Kind;
use super::{Reader, prose};
use crate::quantity::Interval;
use crate::read::{Table, Text};
use cell::{Cell, Row};
use header::Header;
use layout::Part;
use series::Series;

/// What parts the cells of a row where it is quoted.
const SEPARATOR: &str = " | ";

pub(super) fn read(reader: &mut Reader, table: &Table) {
    let width = table.rows.iter().map(Vec::len).max().unwrap_or(0);
    let used: Vec<usize> = (0..width)
        .filter(|&at| table.rows.iter().any(|row| row.get(at).is_some_and(|cell| !cell.is_blank())))
        .collect();
    let cells = |row: &Vec<Text>| {
        used.iter().map(|&at| Cell::new(row.get(at).cloned().unwrap_or_default(), reader.comma)).collect()
    };
    let mut lines = Text::default();
    let section = reader.section.clone();
    let mut rows: Vec<Row> = table.rows.iter().map(cells).collect();
    let is_boxed =
        |row: &Row, sign| row.first().is_some_and(|first| matches!(&first.tokens[..], [only] if only.is_sign(sign)));
    if rows.iter().any(|row| is_boxed(row, "☑")) {
        rows.retain(|row| !is_boxed(row, "☐"));
    }
    for part in layout::parts(rows, table.inferred) {
        match part {
            Part::Line(row) => lines.join('\n', &as_line(row.iter().map(|cell| &cell.text))),
            Part::Figures { header, body } => {
                prose::read(reader, &std::mem::take(&mut lines));
                if !header.is_empty() {
                    reader.last_header = header::join(&header, table.inferred);
                } else if reader.last_header.len() != body[0].len() {
                    reader.last_header = vec![Text::default(); body[0].len()];
                }
                if !figures(reader, &body, table.inferred) {
                    header
                        .iter()
                        .chain(&body)
                        .for_each(|row| lines.join('\n', &as_line(row.iter().map(|cell| &cell.text))));
                }
            }
        }
    }
    prose::read(reader, &lines);
    reader.section = section;
}

/// A row as one line, with a wide gap between its cells.
pub(super) fn as_line<'a>(cells: impl Iterator<Item = &'a Text>) -> Text {
    let mut line = Text::default();
    let mut last = None;
    for cell in cells.filter(|cell| last.replace(*cell) != Some(*cell)) {
        line.join_with(
            "  ",
            &cell
                .chars()
                .map(|(character, origin)| (if character == '\n' { ' ' } else { character }, origin))
                .collect(),
        );
    }
    line
}

/// Reads rows under the reader's last header. False if they turn out to be no table of figures.
fn figures(reader: &mut Reader, body: &[Row], is_inferred: bool) -> bool {
    let headers = header::read(&reader.last_header, &reader.caption, reader.comma);
    let mut all_series = series::of(&headers, body);
    let clashes =
        headers.iter().filter(|header| header.label.unit().is_some_and(|unit| header.label.clashes_with(unit)));
    let is_doubted = reader.doubts_header || clashes.count() >= 2;
    all_series.iter_mut().for_each(|series| series.is_guessed |= is_doubted && !series.has_own_unit);
    // Cells whose own units belie their header stand under another table's.
    let belies = |series: &&Series| {
        series.has_own_unit
            && headers[series.column]
                .label
                .unit()
                .is_some_and(|unit| unit.dimension() != series.meanings[0].unit.dimension())
    };
    if is_inferred && all_series.iter().filter(belies).count() >= 3 {
        return false;
    }
    fit::rename_conversions(&mut all_series);
    fit::name_guessed(&mut all_series, &reader.exhibit.claims.cited);
    let is_unlabelled =
        |series: &Series| series.is_guessed || series.has_own_unit && !headers[series.column].label.names_quantity();
    // One number under a few words is a sentence that happens to line up.
    let is_lone = is_inferred
        && !reader.is_in_flowed_table
        && body.len() == 1
        && all_series.len() == 1
        && headers.iter().any(|header| header.tokens.len() > 10);
    if is_lone || all_series.len() < 3 && all_series.iter().all(is_unlabelled) {
        return false;
    }
    for header in &headers {
        let cited = reader.exhibit.claims.note(&header.tokens, header.text.as_str());
        reader.method = reader.method.or(cited);
    }
    let garbled = stray::gather(&mut all_series, body);
    let numbered = headers.iter().zip(&body[0]).filter(|(_, cell)| cell.is_numeric);
    reader.figure_headers = numbered.map(|(header, _)| header.text.clone()).collect();
    let frequencies = series::frequencies(&all_series, body, is_inferred);
    let keys = row_keys(reader, &headers, body, &all_series, &frequencies, is_inferred);
    let first_record = reader.exhibit.records.len();
    reader.tables += 1;
    for row in body {
        let mut texts = row.iter().filter(|cell| !cell.is_numeric);
        let sum = texts.find(|cell| cell.tokens.iter().any(|token| token.is_sign("+&")));
        reader.exhibit.records.push(Record {
            mentions: Vec::new(),
            table: Some(reader.tables),
            is_inferred,
            is_flowed: reader.is_in_flowed_table,
            method: reader.method,
            cues: row::cues(row),
            admits_failure: row.iter().zip(&headers).any(|(cell, header)| row::admits_failure(cell, header)),
            parts: sum.map_or_else(Vec::new, |cell| Key::parts(&cell.tokens, cell.text.as_str())),
        });
    }
    let grid = Grid {
        body,
        first_record,
        keys,
        frequencies,
        is_inferred,
        contexts: body.iter().map(|row| quoted(row)).collect(),
    };
    reader.exhibit.garbled.extend(garbled.into_iter().filter_map(|(row, column, span)| grid.print(row, column, &span)));
    let mut last: Option<(usize, Vec<(usize, usize)>)> = None;
    for series in all_series {
        let (column, header) = (series.column, &headers[series.column]);
        let twins = last.take().filter(|(own, _)| *own == column && series.is_twin).map(|(_, twins)| twins);
        last = Some((column, grid.add(reader, series, header, &twins.unwrap_or_default())));
    }
    true
}

fn quoted(row: &[Cell]) -> Arc<str> {
    Arc::from(row.iter().map(|cell| cell.text.as_str().replace('\n', " ")).collect::<Vec<_>>().join(SEPARATOR))
}

fn row_keys(
    reader: &Reader,
    headers: &[Header],
    body: &[Row],
    all_series: &[Series],
    frequencies: &[Option<Interval>],
    is_inferred: bool,
) -> Vec<Arc<Key>> {
    let mut keys = vec![Key::default(); body.len()];
    for (column, header) in headers.iter().enumerate() {
        let holds_figures = all_series.iter().any(|series| {
            series.column == column && !series.has_own_unit && series.meanings[0].kind != Kind::Frequency
        });
        let is_frequency =
            all_series.iter().any(|series| series.column == column && series.meanings[0].kind == Kind::Frequency);
        for (key, owner) in keys.iter_mut().zip(row::owners(body, column, frequencies, is_inferred)) {
            let cell = owner.map(|owner| &body[owner][column]);
            if let Some(cell) = cell.filter(|cell| {
                !holds_figures
                    && !(cell.is_numeric
                        && (is_frequency && cell.values().all(|value| value.get() > 7.0 || value.unit.is_none())
                            || cell.values().any(|value| value.unit.is_some()) && !is_frequency))
            }) {
                key.absorb(row::key(cell, header));
            }
        }
    }
    let finish = |(mut key, frequency): (Key, &Option<Interval>)| {
        key.frequency = *frequency;
        Arc::new(key.within(&reader.section))
    };
    keys.into_iter().zip(frequencies).map(finish).collect()
}

/// The body of a table whose records have been made.
struct Grid<'a> {
    body: &'a [Row],
    first_record: usize,
    keys: Vec<Arc<Key>>,
    frequencies: Vec<Option<Interval>>,
    is_inferred: bool,
    contexts: Vec<Arc<str>>,
}

impl Grid<'_> {
    fn print(&self, row: usize, column: usize, span: &std::ops::Range<usize>) -> Option<Printed> {
        let cells = &self.body[row];
        let offset = cells[..column].iter().map(|cell| cell.text.as_str().len() + SEPARATOR.len()).sum();
        Printed::new(&cells[column].text, span, &self.contexts[row], offset)
    }

    /// Adds one series as a column. `twins` and the result are rows with their mentions.
    fn add(
        &self,
        reader: &mut Reader,
        series: Series,
        header: &Header,
        twins: &[(usize, usize)],
    ) -> Vec<(usize, usize)> {
        let facts = self.header_facts(reader, header, series.entries.first().map_or(0, |(row, _)| *row));
        let mut owned = vec![0..0; self.body.len()];
        for (row, owner) in
            row::owners(self.body, series.column, &self.frequencies, self.is_inferred).into_iter().enumerate()
        {
            let Some(mut owner) = owner.filter(|_| series.spreads() || !self.body[row][series.column].is_blank())
            else {
                continue;
            };
            if row > 0 && self.body[owner][series.column].is_copy_of(&self.body[row - 1][series.column]) {
                owner = owned[..row].iter().rposition(|rows| !rows.is_empty()).unwrap_or(owner);
            }
            owned[owner] = if owned[owner].is_empty() { row } else { owned[owner].start }..row + 1;
        }
        let (mut rows, mut drafts) = (Vec::new(), Vec::new());
        for (row, value) in series.entries.iter().filter(|(row, _)| !owned[*row].is_empty()) {
            let is_merged = owned[*row].len() > 1 && series.meanings[0].kind != Kind::Frequency;
            let mut key = Arc::clone(&self.keys[*row]);
            if is_merged {
                key = Arc::new(
                    key.shared_with(&self.keys[owned[*row].end - 1]).shared_with(&self.keys[owned[*row].start]),
                );
            }
            if !header.key.is_empty() {
                key = Arc::new(header.key.clone().tagging(&key));
            }
            let print = |span: &_| self.print(*row, series.column, span);
            let Some(mut draft) = Draft::new(value, series.meanings[0], self.first_record + row, &key, print) else {
                continue;
            };
            draft.mention.records = self.first_record + owned[*row].start..self.first_record + owned[*row].end;
            draft.mention.attached.clone_from(&facts);
            draft.mention.twin = twins.binary_search_by_key(row, |(row, _)| *row).ok().map(|at| twins[at].1);
            rows.push(*row);
            drafts.push(draft);
        }
        let first =
            draft::commit(&mut reader.exhibit, header.text.as_str(), series.meanings, series.is_guessed, drafts);
        rows.into_iter().zip(first..).collect()
    }

    /// Values in a header, such as the distance in `S at 20 cm`.
    fn header_facts(&self, reader: &mut Reader, header: &Header, row: usize) -> Vec<usize> {
        let (context, key) = (Arc::from(header.text.as_str()), Arc::new(header.key.clone()));
        let mut facts = Vec::new();
        for (at, token) in header.tokens.iter().enumerate() {
            let Some(value) = token.value().filter(|value| value.unit.is_some() || is_channel_frequency(value)) else {
                continue;
            };
            let is_bound = at > 0 && header.tokens[at - 1].is_sign("<≤>≥") && value.get() != 5.0;
            let meanings = series::fact_meanings(header, value);
            let Some(&meaning) = meanings.first().filter(|_| !is_bound) else { continue };
            let print = |span: &_| Printed::new(&header.text, span, &context, 0);
            let record = reader.exhibit.records.len();
            reader.exhibit.records.push(Record {
                mentions: Vec::new(),
                table: None,
                ..reader.exhibit.records[self.first_record + row].clone()
            });
            facts.extend(
                Draft::new(value, meaning, record, &key, print).map(|draft| {
                    draft::commit(&mut reader.exhibit, header.text.as_str(), meanings, false, vec![draft])
                }),
            );
        }
        facts
    }
}
