//! CSV, with commas, semicolons or tabs.

use std::collections::BTreeMap;

use super::Row;
use crate::read::encoding::Cursor;
use crate::read::{Document, ReadError, Text, format, limits};

const SEPARATORS: [u8; 3] = [b',', b';', b'\t'];
/// How many records are looked at to find the separator.
const SAMPLE: usize = 200;

fn reader(source: &str, separator: u8) -> csv::Reader<&[u8]> {
    csv::ReaderBuilder::new().has_headers(false).flexible(true).delimiter(separator).from_reader(source.as_bytes())
}

/// The separator, if the text is CSV. Under another name than `.csv`, nearly every line must show it.
pub(in crate::read) fn separator(name: &str, source: &str) -> Option<u8> {
    if let Some(&stated) = source.strip_prefix("sep=").and_then(|rest| rest.as_bytes().first()) {
        return Some(stated);
    }
    let is_named = format::has_extension(name, &["csv", "tsv"]);
    let shows = |separator: u8| {
        source
            .lines()
            .take(SAMPLE)
            .filter(|line| !line.is_empty())
            .take(4)
            .any(|line| line.bytes().filter(|&byte| byte == separator).count() > 1)
    };
    // The share of records that have the commonest number of fields, in percent.
    let regularity = |separator: u8| {
        let (mut counts, mut total) = (BTreeMap::new(), 0);
        for record in reader(source, separator).into_byte_records().take(SAMPLE).flatten() {
            total += 1;
            *counts.entry(record.len()).or_insert(0) += usize::from(record.len() > if is_named { 1 } else { 2 });
        }
        counts.into_values().max().filter(|&most| most > 1).map_or(0, |most| most * 100 / total)
    };
    // Decimal commas are as regular as the semicolons between them, so a comma must win clearly.
    let likely = SEPARATORS.into_iter().filter(|&separator| is_named || separator != b'\t' && shows(separator));
    let weighed = likely.map(|separator| (regularity(separator), separator));
    let (share, separator) = weighed.max_by_key(|&(share, separator)| share * if separator == b',' { 2 } else { 3 })?;
    (share >= 80 || is_named && share > 0).then_some(separator)
}

pub(in crate::read) fn read(source: String, separator: u8) -> Result<Document, ReadError> {
    let (mut rows, mut count) = (BTreeMap::new(), 0);
    let (mut cursor, mut number) = (Cursor::new(&source, 1), 0);
    for record in reader(&source, separator).into_records() {
        let record = record.map_err(|cause| ReadError::Damaged("CSV file", cause.to_string()))?;
        cursor.seek(record.position().map_or(0, |position| position.byte() as usize));
        let mut row = Row::new();
        // The reader passes over empty lines, which part tables.
        number += 1 + u32::from(cursor.rest().starts_with('\n'));
        for (field, column) in record.iter().zip(0..) {
            // Quotes and separators are all that the source has beyond the fields' characters.
            let cell: Text = field.chars().filter_map(|own| cursor.find(|&(character, _)| character == own)).collect();
            row.extend((!cell.is_blank()).then(|| (column, cell.trimmed())));
        }
        count += row.len();
        limits::CELLS.check(count)?;
        rows.extend((!row.is_empty() && !record.as_slice().starts_with("sep=")).then_some((number, row)));
    }
    Ok(Document { blocks: super::blocks(&rows), source: Some(source), ..Document::default() })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::read::cells::shown;

    fn read_csv(source: &str) -> Vec<String> {
        shown(&read(source.to_owned(), separator("a.csv", source).unwrap()).unwrap().blocks)
    }

    #[test]
    fn semicolons_win_over_decimal_commas() {
        assert_eq!(
            read_csv("Title;;\nMode;P;S\nA;1,5;0,2\n;;\nB;2,5;0,3\n"),
            ["Title", "Mode|P|S", "A|1,5|0,2", "B|2,5|0,3"]
        );
    }

    #[test]
    fn tables_side_by_side_and_above_one_another_stay_apart() {
        let source = "Gain,2,,Mode,P\nLoss,1,,A,3\n,,,B,4\n\nf,d,S\n900,20,\"0,1\"\n";
        assert_eq!(read_csv(source), ["Gain|2", "Loss|1", "Mode|P", "A|3", "B|4", "f|d|S", "900|20|0,1"]);
    }

    #[test]
    fn prose_is_not_taken_for_csv() {
        assert_eq!(separator("a.txt", "One, two, three.\nPower: 3 dBm\nGain: 2 dBi\nFour, five, six.\n"), None);
    }
}
