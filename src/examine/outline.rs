//! [`Outline`]: what was read from a file, for `rfaudit extract`.

use std::collections::BTreeMap;
use std::fmt;

use serde::{Deserialize, Serialize};

use crate::diff::Audit;
use crate::extract::{self, Standing};
use crate::read::{Block, Document, Text};
use crate::recompute;
use crate::report::Outcome;

/// `Display` is the form for people.
#[derive(Debug, Serialize, Deserialize)]
pub(crate) struct Outline {
    fcc_ids: Vec<String>,
    methods_cited: Vec<String>,
    /// Every grid that the reader found, cell by cell.
    grids: Vec<Vec<Vec<String>>>,
    /// The grids that hold figures, with what each column was taken for.
    tables: Vec<Vec<Column>>,
    facts: Vec<Entry>,
    equations: Vec<Entry>,
    unread: Vec<String>,
}

#[derive(Debug, Serialize, Deserialize)]
struct Column {
    header: String,
    /// The meaning rests on the look of the numbers, because the header was not understood.
    guessed: bool,
    cells: Vec<Entry>,
}

#[derive(Debug, Serialize, Deserialize)]
struct Entry {
    place: String,
    /// The words before a fact, or the left side of an equation.
    label: String,
    text: String,
    meaning: String,
    unit: String,
    mode: Option<String>,
    /// `declared`, `quoted`, `operand`, or the outcome of recomputing it.
    status: String,
    working: Option<String>,
}

pub(crate) fn outline(document: &Document) -> Outline {
    let exhibit = extract::exhibit(document);
    let recomputed = recompute::exhibit(&exhibit);
    let audit = Audit::new(document, &recomputed);
    let (mut tables, mut facts, mut equations) = (BTreeMap::<usize, Vec<Column>>::new(), Vec::new(), Vec::new());
    for column in exhibit.columns.iter().filter(|column| !column.mentions.is_empty()) {
        let first = column.mentions.start;
        let entries = |label: &str| column.mentions.clone().map(|id| entry(&audit, id, label)).collect::<Vec<_>>();
        match (exhibit.record_of(first).table, &exhibit.mentions[first].equation) {
            (Some(table), _) => tables.entry(table).or_default().push(Column {
                header: column.label.clone(),
                guessed: column.is_guessed,
                cells: entries(""),
            }),
            (None, Some(equation)) => equations.extend(entries(&equation.text)),
            (None, None) => facts.extend(entries(&column.label)),
        }
    }
    let grid = |block: &Block| match block {
        Block::Table(table) => Some(
            table
                .rows
                .iter()
                .map(|row| row.iter().map(Text::as_str).map(|cell| cell.replace('\n', " ")).collect())
                .collect(),
        ),
        _ => None,
    };
    Outline {
        fcc_ids: exhibit.ids.iter().map(extract::joined).collect(),
        methods_cited: exhibit
            .claims
            .cited
            .iter()
            .map(|method| if method.is_canadian() { "RSS-102" } else { method.title() }.to_owned())
            .collect(),
        grids: document.blocks.iter().filter_map(grid).collect(),
        tables: tables.into_values().collect(),
        facts,
        equations,
        unread: document.gaps.iter().map(|gap| format!("{}: {}", gap.location, gap.reason)).collect(),
    }
}

fn entry(audit: &Audit, id: usize, label: &str) -> Entry {
    let (stated, meaning) = (audit.stated(id), audit.scope.meaning(id));
    let check = audit.scope.verdict(id).and_then(|verdict| verdict.check.as_ref());
    let status = match (check.map(|check| check.outcome), audit.scope.mention(id).standing) {
        (Some(Outcome::Agrees), _) => "agrees",
        (Some(Outcome::Rounding), _) => "rounding",
        (Some(Outcome::Differs), _) => "differs",
        (Some(_), _) => "unchecked",
        (None, Standing::Operand) => "operand",
        (None, Standing::Quoted) => "quoted",
        (None, _) => "declared",
    };
    let working = check.and_then(|check| {
        check.reading.as_ref().map(|reading| reading.estimate.working(meaning.unit)).or_else(|| check.remark.clone())
    });
    Entry {
        place: stated.location.to_string(),
        label: label.to_owned(),
        text: stated.text,
        meaning: meaning.name().to_owned(),
        unit: meaning.unit.symbol().to_owned(),
        mode: audit.mode(id),
        status: status.to_owned(),
        working,
    }
}

impl fmt::Display for Outline {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let or_none = |items: &[String]| if items.is_empty() { "none".to_owned() } else { items.join(", ") };
        writeln!(f, "FCC ID: {}\nMethods cited: {}", or_none(&self.fcc_ids), or_none(&self.methods_cited))?;
        for (grid, number) in self.grids.iter().zip(1..) {
            writeln!(f, "\nGrid {number}")?;
            grid.iter().try_for_each(|row| writeln!(f, "  | {} |", row.join(" | ")))?;
        }
        for (table, number) in self.tables.iter().zip(1..) {
            writeln!(f, "\nTable of figures {number}")?;
            for (column, first) in table.iter().filter_map(|column| Some((column, column.cells.first()?))) {
                let cells: Vec<String> = column
                    .cells
                    .iter()
                    .map(|cell| {
                        if cell.status == "declared" {
                            cell.text.clone()
                        } else {
                            format!("{} ({})", cell.text, cell.status)
                        }
                    })
                    .collect();
                let how = if column.guessed { "guessed to be" } else { "is" };
                writeln!(f, "  \"{}\" {how} {}: {}", column.header, first.quantity(), cells.join(", "))?;
            }
        }
        for (title, entries) in [("Facts", &self.facts), ("Equations", &self.equations)]
            .into_iter()
            .filter(|(_, entries)| !entries.is_empty())
        {
            writeln!(f, "\n{title}")?;
            for entry in entries {
                let mode = entry.mode.as_ref().map_or(String::new(), |mode| format!(" for {mode}"));
                writeln!(
                    f,
                    "  {}: \"{}\" {} is {}{mode} ({})",
                    entry.place,
                    entry.label,
                    entry.text,
                    entry.quantity(),
                    entry.status
                )?;
            }
        }
        self.unread.iter().try_for_each(|gap| writeln!(f, "\nNot read, {gap}"))
    }
}

impl Entry {
    fn quantity(&self) -> String {
        if self.unit.is_empty() { self.meaning.clone() } else { format!("{} in {}", self.meaning, self.unit) }
    }
}
