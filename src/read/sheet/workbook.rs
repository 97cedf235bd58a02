//! Excel workbooks. A figure is read as the sheet shows it, not to the precision that is stored.

use std::collections::BTreeMap;
use std::io::Cursor;

use calamine::{DataRef, Reader, SheetType, SheetVisible, Xlsx, XlsxError};

use super::Row;
use crate::quantity::{Location, Origin};
use crate::read::{Archive, Block, Document, Gap, ReadError, Text, limits};

type Workbook<'a> = Xlsx<Cursor<&'a [u8]>>;

impl From<XlsxError> for ReadError {
    fn from(cause: XlsxError) -> Self {
        Self::Damaged("workbook", cause.to_string())
    }
}

pub(in crate::read) fn read(bytes: &[u8]) -> Result<Document, ReadError> {
    limits::UNPACKED_SIZE.check(Archive::open(bytes)?.unpacked_size())?;
    let mut workbook = Xlsx::new(Cursor::new(bytes))?;
    let shown = workbook.sheets_metadata().iter().filter(|sheet| sheet.visible == SheetVisible::Visible);
    let sheets: Vec<String> =
        shown.filter(|sheet| sheet.typ == SheetType::WorkSheet).map(|it| it.name.clone()).collect();
    let (mut blocks, mut gaps) = (Vec::new(), Vec::new());
    for (name, sheet) in sheets.iter().zip(0..=u16::MAX) {
        let origin = |(row, column): (u32, u32)| Origin::Cell {
            sheet,
            row: row.saturating_add(1),
            column: column.saturating_add(1),
            offset: 0,
        };
        let rows = rows(&mut workbook, name, origin)?;
        if !rows.is_empty() {
            blocks.push(Block::Heading(name.chars().map(|character| (character, origin((0, 0)))).collect()));
            blocks.extend(super::blocks(&rows));
        }
        gaps.extend(unsaved_formula(&mut workbook, name)?.map(|at| Gap {
            location: Location::spanning(origin(at), origin(at), &sheets),
            whole_page: true,
            reason: "formulas were saved without their results; open the workbook in Excel and save it again".into(),
        }));
    }
    Ok(Document { blocks, gaps, sheets, ..Document::default() })
}

fn rows(
    workbook: &mut Workbook,
    name: &str,
    origin: impl Fn((u32, u32)) -> Origin,
) -> Result<BTreeMap<u32, Row>, ReadError> {
    let merges = workbook.merge_cells_by_sheet_name(name)?;
    let mut cells = workbook.worksheet_cells_reader(name)?;
    let (mut rows, mut count) = (BTreeMap::<u32, Row>::new(), 0_u64);
    while let Some((cell, style)) = cells.next_cell_with_style_id()? {
        let format = cells.styles().get(style).and_then(|style| style.number_format.as_ref());
        let text = displayed(cell.get_value(), format.map_or("General", |format| &format.format_code));
        if !text.trim().is_empty() {
            let (row, column) = cell.get_position();
            rows.entry(row).or_default().insert(column, Text::new(text.trim(), origin((row, column))));
            count += 1;
            limits::CELLS.check(count)?;
        }
    }
    let last_column = rows.values().filter_map(|row| row.keys().next_back()).max().copied().unwrap_or(0);
    for merge in merges {
        let Some(cell) = rows.get(&merge.start.0).and_then(|row| row.get(&merge.start.1)).cloned() else { continue };
        let columns = merge.start.1..=merge.end.1.min(last_column);
        for (_, row) in rows.range_mut(merge.start.0..=merge.end.0.max(merge.start.0)) {
            row.extend(columns.clone().map(|column| (column, cell.clone())));
            count += columns.clone().count() as u64;
            limits::CELLS.check(count)?;
        }
    }
    Ok(rows)
}

fn displayed(value: &DataRef, format: &str) -> String {
    let number = |value: f64| ssfmt::format_default(value, format).unwrap_or_else(|_| value.to_string());
    match value {
        DataRef::Int(value) => number(*value as f64),
        DataRef::Float(value) => number(*value),
        DataRef::DateTime(date) => number(date.as_f64()),
        DataRef::String(text) | DataRef::DateTimeIso(text) | DataRef::DurationIso(text) => text.clone(),
        DataRef::SharedString(text) => (*text).to_owned(),
        DataRef::Bool(truth) => truth.to_string().to_uppercase(),
        DataRef::Error(error) => error.to_string(),
        DataRef::Empty => String::new(),
    }
}

/// The first formula, if none on the sheet has a result: scripts write workbooks so.
fn unsaved_formula(workbook: &mut Workbook, name: &str) -> Result<Option<(u32, u32)>, ReadError> {
    let mut cells = workbook.worksheet_cells_reader(name)?;
    let mut first = None;
    while let Some(cell) = cells.next_cell_with_formula()? {
        match (&cell.formula, &cell.value) {
            (Some(_), DataRef::Empty) => first = first.or(Some(cell.pos)),
            (Some(_), _) => return Ok(None),
            _ => {}
        }
    }
    Ok(first)
}
