//! Where something was printed.
//!
//! Every character of a document carries an [`Origin`], which is small and cheap to copy. A
//! [`Location`] is the form that users see, made from the origins of a number's two ends.

use std::fmt;

use serde::{Deserialize, Serialize};

/// Hundredths of a point, so that origins can be compared and hashed.
const PAGE_GRID: f32 = 100.0;

/// Where one character was printed. Lines, pages, rows and the like count from 1.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) enum Origin {
    /// In a text file; the column counts characters.
    Line { line: u32, column: u32 },
    /// On a PDF page. Made by [`Origin::on_page`].
    Page { page: u32, edges: [i32; 4], ocr: bool },
    /// In a workbook; `sheet` indexes the document's sheet names.
    Cell { sheet: u16, row: u32, column: u32, offset: u32 },
    /// In a Word file; paragraphs inside tables count too.
    Paragraph { paragraph: u32, offset: u32, ocr: bool },
}

impl Origin {
    /// `edges` are left, top, right and bottom in points, from the top left of the page as shown.
    pub(crate) fn on_page(page: u32, edges: [f32; 4], ocr: bool) -> Self {
        let edges = edges.map(|edge| (edge * PAGE_GRID).round() as i32);
        Self::Page { page, edges, ocr }
    }

    /// The origin of the character `count` places further along the same run of text.
    pub(crate) fn advanced(mut self, count: u32) -> Self {
        match &mut self {
            Self::Line { column: at, .. } | Self::Cell { offset: at, .. } | Self::Paragraph { offset: at, .. } => {
                *at = at.saturating_add(count)
            }
            Self::Page { .. } => {}
        }
        self
    }

    /// Whether the character was recognised in a picture, and so may be misread.
    pub(crate) fn is_ocr(self) -> bool {
        matches!(self, Self::Page { ocr: true, .. } | Self::Paragraph { ocr: true, .. })
    }
}

/// Where a number was printed. Which fields are set depends on the file's format.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Location {
    /// Line of a text file, from 1.
    pub line: Option<u32>,
    /// Character within that line, from 1.
    pub column: Option<u32>,
    /// Page of a PDF, from 1.
    pub page: Option<u32>,
    /// Left, top, right and bottom on that page, in points from its top left corner.
    pub bounds: Option<[f32; 4]>,
    /// Sheet of a workbook.
    pub sheet: Option<String>,
    /// Cell of that sheet, such as `F12`.
    pub cell: Option<String>,
    /// Paragraph of a Word file, from 1.
    pub paragraph: Option<u32>,
}

impl Location {
    /// The place of the text that runs from `first` to `last`.
    pub(crate) fn spanning(first: Origin, last: Origin, sheets: &[String]) -> Self {
        let mut place = Self::default();
        match first {
            Origin::Line { line, column } => (place.line, place.column) = (Some(line), Some(column)),
            Origin::Page { page, edges: a, .. } => {
                let b = match last {
                    Origin::Page { page: other, edges, .. } if other == page => edges,
                    _ => a,
                };
                let union = [a[0].min(b[0]), a[1].min(b[1]), a[2].max(b[2]), a[3].max(b[3])];
                place.page = Some(page);
                place.bounds = Some(union.map(|edge| edge as f32 / PAGE_GRID));
            }
            Origin::Cell { sheet, row, column, .. } => {
                place.sheet = sheets.get(usize::from(sheet)).cloned();
                place.cell = Some(format!("{}{row}", column_letters(column)));
            }
            Origin::Paragraph { paragraph, .. } => place.paragraph = Some(paragraph),
        }
        place
    }

    /// A key that sorts places in reading order.
    pub(crate) fn order(&self) -> impl Ord + use<> {
        let cell = self.cell.as_deref().map(|cell| {
            let (letters, row) = cell.split_at(cell.find(|c: char| c.is_ascii_digit()).unwrap_or(0));
            (row.parse::<u32>().unwrap_or(0), letters.len(), letters.to_owned())
        });
        let spot = self.bounds.map(|[left, _, _, bottom]| ((bottom / 4.0) as i32, left as i32));
        (self.page, spot, self.line, self.column, self.paragraph, self.sheet.clone(), cell)
    }
}

impl fmt::Display for Location {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self { page: Some(page), .. } => write!(f, "page {page}"),
            Self { line: Some(line), .. } => write!(f, "line {line}"),
            Self { sheet: Some(sheet), cell: Some(cell), .. } => write!(f, "{sheet}!{cell}"),
            Self { paragraph: Some(paragraph), .. } => write!(f, "paragraph {paragraph}"),
            _ => write!(f, "an unknown place"),
        }
    }
}

fn column_letters(mut column: u32) -> String {
    let mut letters = String::new();
    while column > 0 {
        letters.insert(0, char::from(b'A' + ((column - 1) % 26) as u8));
        column = (column - 1) / 26;
    }
    letters
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_cell_is_named_as_excel_names_it() {
        let at = Origin::Cell { sheet: 0, row: 7, column: 28, offset: 0 };
        assert_eq!(Location::spanning(at, at, &["MPE".into()]).to_string(), "MPE!AB7");
    }

    #[test]
    fn a_box_covers_both_ends() {
        let first = Origin::on_page(2, [10.0, 20.0, 15.0, 30.0], false);
        let last = Origin::on_page(2, [25.0, 19.0, 30.0, 30.0], false);
        assert_eq!(Location::spanning(first, last, &[]).bounds, Some([10.0, 19.0, 30.0, 30.0]));
    }
}
