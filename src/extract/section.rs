//! Finds the exposure section of a longer radio test report.
//!
//! The other sections are full of powers and limits that are not about exposure.

use super::claims::{holds, is_title, squashed};
use crate::read::{Block, Text};

/// What the other sections of a radio or EMC report are called.
const OTHER_TESTS: [&str; 16] = [
    "spuriousemission",
    "radiatedemission",
    "conductedemission",
    "bandedge",
    "dbbandwidth",
    "occupiedbandwidth",
    "spectraldensity",
    "dwelltime",
    "hoppingchannel",
    "frequencystability",
    "antennarequirement",
    "testsetup",
    "restrictedband",
    "photograph",
    "testequipment",
    "channelseparation",
];

/// For each block, whether it belongs to the exhibit. All do unless this is a longer report.
pub(super) fn exposure_blocks(blocks: &[Block]) -> Vec<bool> {
    let titles: Vec<Option<String>> = blocks.iter().map(title).collect();
    let is_other = |title: &str| OTHER_TESTS.iter().any(|test| title.contains(test));
    // A short sentence may speak of a test, and is no title.
    let is_named =
        |test: &&&str| titles.iter().flatten().any(|title| title.contains(**test) && !title.starts_with("the"));
    let named = OTHER_TESTS.iter().filter(is_named);
    if named.filter(|test| !matches!(**test, "photograph" | "testsetup" | "testequipment")).count() < 2 {
        return vec![true; blocks.len()];
    }
    let mut is_inside = false;
    let follow = |title: &Option<String>| {
        if let Some(title) = title {
            is_inside = !is_other(title)
                && (is_inside || is_title(title) && !holds(title, "447498|rss102|warning|statement|pass|compli"));
            is_inside |= holds(title, "exposurecompliance");
        }
        is_inside
    };
    titles.iter().map(follow).collect()
}

/// Whether one of the first titles names an exposure exhibit.
pub(super) fn is_headed(blocks: &[Block], inside: &[bool]) -> bool {
    let titles = blocks.iter().filter_map(title).filter(|title| !title.is_empty());
    !inside.contains(&false)
        && titles.take(12).any(|title| is_title(&title) && !holds(&title, "warning|statement|notice|regulatory"))
}

/// The squashed text of a heading, or of a line that is short enough to be one.
fn title(block: &Block) -> Option<String> {
    // `Channel separation: 1 MHz` is a fact.
    let is_fact = |text: &Text| {
        text.as_str()
            .split_once(':')
            .is_some_and(|(_, value)| value.trim_start().starts_with(|c: char| c.is_ascii_digit() || c == '-'))
    };
    let is_short =
        |text: &Text| !is_fact(text) && text.as_str().len() <= 90 && text.as_str().split_whitespace().count() <= 9;
    match block {
        Block::Heading(text) => Some(squashed(text.as_str())),
        Block::Line(text) if is_short(text) && !text.as_str().contains("....") => Some(squashed(text.as_str())),
        _ => None,
    }
}
