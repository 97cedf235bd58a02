//! Running headers and footers: what stands at the edge of several pages, alike but for the page number.

use std::collections::{HashMap, HashSet};

use super::{Item, Sheet};
use crate::read::Text;
use crate::read::cells::is_figure;

/// The share of a page's height, at its top and at its bottom, that a running header can take.
const ZONE: f32 = 0.16;
/// Within this share, it need not stand apart from the body.
const EDGE: f32 = 0.085;

/// Takes running headers and footers off the sheets, and returns each once.
pub(super) fn take(sheets: &mut [Sheet]) -> Vec<Text> {
    let keys: Vec<Vec<Option<String>>> =
        sheets.iter().map(|sheet| sheet.items.iter().map(|item| key(sheet, item)).collect()).collect();
    let mut counts: HashMap<&String, usize> = HashMap::new();
    for keys in &keys {
        keys.iter().flatten().collect::<HashSet<_>>().into_iter().for_each(|key| *counts.entry(key).or_default() += 1);
    }
    let needed = (sheets.len() / 4).max(2);
    let (mut margins, mut seen) = (Vec::new(), HashSet::new());
    for (sheet, keys) in sheets.iter_mut().zip(&keys) {
        let runs = |key: &&Option<String>| key.as_ref().is_some_and(|key| counts[key] >= needed || is_folio(key));
        let (count, items) = (keys.len(), &sheet.items);
        let is_apart = |at: usize| match (at.checked_sub(1).map(|above| items[above].area()), items.get(at)) {
            (Some(above), Some(below)) => {
                let below = below.area();
                let inset = (above.bottom - sheet.area.top).min(sheet.area.bottom - below.top);
                below.top - above.bottom > 9.0 || inset < EDGE * sheet.area.height()
            }
            _ => true,
        };
        let head = (0..=keys.iter().take_while(runs).count()).rfind(|&at| is_apart(at)).unwrap_or(0);
        let foot = (count - keys[head..].iter().rev().take_while(runs).count()..count).find(|&at| is_apart(at));
        let footer = sheet.items.split_off(foot.unwrap_or(count));
        for item in sheet.items.drain(..head).chain(footer) {
            margins.extend(item.lines().into_iter().filter(|line| seen.insert(masked(line.as_str(), sheet.number))));
        }
        margins.extend(sheet.sideways.drain(..).filter(|line| seen.insert(line.as_str().to_owned())));
    }
    margins
}

/// What must recur for the item to be a running one; `None` if it cannot be one.
fn key(sheet: &Sheet, item: &Item) -> Option<String> {
    let (area, zone) = (item.area(), ZONE * sheet.area.height());
    let is_at_edge = area.bottom < sheet.area.top + zone || area.top > sheet.area.bottom - zone;
    // The repeated header of a long table recurs too, and a table with figures is no letterhead.
    let is_tabular = match item {
        Item::Line(line) => line.phrases.len() > 4,
        Item::Table(table) => {
            table.columns.len() > 4 || table.rows.iter().flatten().any(|cell| is_figure(cell.as_str()))
        }
    };
    if !is_at_edge || is_tabular {
        return None;
    }
    let text: String = item.lines().iter().map(|line| masked(line.as_str(), sheet.number)).collect();
    (!text.contains('=')).then_some(text)
}

/// The text without spaces, and with `#` for a page number: `Page 7`, `7 of 9`, `7/9`, `7 (9)` or the
/// page's own number by itself.
fn masked(text: &str, page: u32) -> String {
    let characters: Vec<char> = text.to_lowercase().chars().collect();
    let runs: Vec<String> =
        characters.chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit()).map(String::from_iter).collect();
    let mut key = String::new();
    for (index, run) in runs.iter().enumerate() {
        let before = index.checked_sub(1).map_or("", |at| &runs[at]);
        let after = runs.get(index + 1).map_or("", String::as_str);
        let is_apart = |gap: &str, edge: bool| edge || gap.contains("  ");
        let is_alone = is_apart(before, index <= 1 && before.trim().len() <= 1)
            && is_apart(after, index + 2 >= runs.len() && after.trim().len() <= 1);
        let is_counted = ["/", "of", "("].contains(&after.trim()) && (before.is_empty() || before.ends_with(' '));
        let is_labelled =
            before.trim_end_matches([':', '.', ' ']).ends_with("page") || before.trim_end().ends_with('第');
        match run.parse::<u32>() {
            Ok(number) if is_labelled || is_counted && number <= page + 2 || is_alone && number.abs_diff(page) <= 2 => {
                key.push('#')
            }
            _ => key.extend(run.chars().filter(|c| !c.is_whitespace())),
        }
    }
    key
}

fn is_folio(key: &str) -> bool {
    let rest = key.trim_start_matches("page").trim_matches(['-', ':']);
    let total = rest.strip_prefix("#/").or(rest.strip_prefix("#of"));
    rest == "#" || total.is_some_and(|total| total.parse::<u32>().is_ok())
}
