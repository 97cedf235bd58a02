//! What the readers of tables share: merged cells spread over a grid, and boxes told from tables.

use super::{Block, Table, Text, limits};

/// Once a table takes this many bytes, its further rows are read as running text.
const MOST_FILLED: usize = 32 << 20;

/// Whether a cell holds a number and nothing but signs with it, such as `-3.5`, `4 ± 1` or `1.2E-3`.
pub(super) fn is_figure(text: &str) -> bool {
    let bare = text.trim().trim_start_matches(['-', '−', '+', '<', '≤', '±', '.', ' ']);
    bare.starts_with(|c: char| c.is_ascii_digit())
        && bare.ends_with(|c: char| c.is_ascii_digit() || c == '%')
        && bare.chars().all(|c| c.is_ascii_digit() || ".,-+±~Ee% ".contains(c))
}

/// A row as one line, with wide gaps between its cells and each merged cell once.
pub(super) fn as_line(row: &[Text]) -> Text {
    let mut line = Text::default();
    for copies in row.chunk_by(|a, b| a == b) {
        let flat: Text = copies[0].chars().map(|(c, origin)| (if c == '\n' { ' ' } else { c }, origin)).collect();
        line.join_with("  ", &flat.trimmed());
    }
    line
}

/// A cell as markup gives it.
#[derive(Debug, Default)]
pub(super) struct Cell {
    pub blocks: Vec<Block>,
    /// How many further columns and rows it covers.
    pub more_columns: usize,
    pub more_rows: usize,
    /// It is the lower part of the cell above.
    pub continues: bool,
}

impl Cell {
    fn text(&self) -> Text {
        let mut text = Text::default();
        for block in &self.blocks {
            if let Block::Line(line) | Block::Heading(line) = block {
                text.join('\n', &line.trimmed());
            }
        }
        text
    }
}

/// The blocks of a table in markup. A row that only frames paragraphs or another table gives those.
pub(super) fn blocks(rows: Vec<Vec<Cell>>) -> Vec<Block> {
    let is_box = rows.iter().all(|row| row.len() < 2);
    let (mut blocks, mut grid) = (Vec::new(), Vec::<Vec<Text>>::new());
    // For each column, how many more rows its last cell covers.
    let mut covered: Vec<usize> = Vec::new();
    let mut filled = 0;
    for cells in rows {
        let is_frame = |cell: &Cell| {
            cell.blocks.iter().any(|block| matches!(block, Block::Table(_)))
                || cells.len() == 1 && cell.blocks.len() > 3
        };
        // A few bytes of markup can ask for any number of copies of a cell.
        if is_box || filled > MOST_FILLED || cells.iter().any(is_frame) {
            blocks.extend(table(std::mem::take(&mut grid)));
            blocks.extend(cells.into_iter().flat_map(|cell| cell.blocks));
            covered.clear();
            continue;
        }
        let above = |column: usize| grid.last().and_then(|row| row.get(column)).cloned().unwrap_or_default();
        let mut row = Vec::new();
        let mut cells = cells.into_iter();
        while row.len() < limits::COLUMNS {
            let column = row.len();
            if let Some(left @ 1..) = covered.get_mut(column) {
                *left -= 1;
                row.push(above(column));
            } else if let Some(cell) = cells.next() {
                let end = (column + 1).saturating_add(cell.more_columns).min(limits::COLUMNS);
                row.resize(end, if cell.continues { above(column) } else { cell.text() });
                covered.resize(covered.len().max(end), 0);
                covered[column..end].fill(cell.more_rows);
            } else if covered.iter().skip(column).any(|&left| left > 0) {
                row.push(Text::default());
            } else {
                break;
            }
        }
        filled += row.iter().map(|cell| size_of::<Text>() + cell.as_str().len()).sum::<usize>();
        grid.push(row);
        // What does not fit the grid is still read, as running text.
        blocks.extend(cells.flat_map(|cell| cell.blocks));
    }
    blocks.extend(table(grid));
    blocks
}

/// The rows that hold text, made equally long.
pub(super) fn table(mut rows: Vec<Vec<Text>>) -> Option<Block> {
    rows.retain(|row| !row.iter().all(Text::is_blank));
    let width = rows.iter().map(Vec::len).max()?;
    rows.iter_mut().for_each(|row| row.resize(width, Text::default()));
    Some(Block::Table(Table { rows, inferred: false }))
}

/// Each line as it is, and each table row with `|` between its cells.
#[cfg(test)]
pub(super) fn shown(blocks: &[Block]) -> Vec<String> {
    let row = |row: &Vec<Text>| row.iter().map(Text::as_str).collect::<Vec<_>>().join("|");
    let show = |block: &Block| match block {
        Block::Line(text) | Block::Heading(text) => vec![text.as_str().to_owned()],
        Block::Table(table) => table.rows.iter().map(row).collect(),
    };
    blocks.iter().flat_map(show).filter(|line| !line.is_empty()).collect()
}
