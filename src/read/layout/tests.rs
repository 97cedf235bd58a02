//! Small pages, set by hand in a 10 pt font whose letters are 5 pt wide.

use super::*;
use crate::read::cells::shown;

fn page(number: u32, texts: &[(f32, f32, &str)], rules: &[[f32; 4]]) -> Page {
    let glyphs = texts.iter().flat_map(|&(left, base, text)| {
        text.chars().zip(0_u8..).map(move |(character, index)| {
            let at = (left + 5.0 * f32::from(index), base);
            Glyph { character, at, advance: 5.0, size: 10.0, turn: Turn(0), bold: false, ocr: false }
        })
    });
    let rules = rules.iter().map(|&[left, top, right, bottom]| Area { left, top, right, bottom }).collect();
    Page { number, area: Area::between((0.0, 0.0), (600.0, 800.0)), glyphs: glyphs.collect(), rules, ..Page::default() }
}

fn grid(xs: &[f32], ys: &[f32]) -> Vec<[f32; 4]> {
    let down = xs.iter().map(|&x| [x, ys[0], x, ys[ys.len() - 1]]);
    down.chain(ys.iter().map(|&y| [xs[0], y, xs[xs.len() - 1], y])).collect()
}

fn read(pages: &[Page]) -> Vec<String> {
    shown(&document(pages.iter().flat_map(sheets).collect()).blocks)
}

#[test]
fn a_figure_that_wraps_in_its_cell_is_one_figure() {
    let texts = [(55.0, 212.0, "S"), (105.0, 212.0, "0.0042"), (105.0, 224.0, "4")];
    assert_eq!(read(&[page(1, &texts, &grid(&[50.0, 100.0, 140.0], &[200.0, 230.0]))]), ["S|0.00424"]);
}

#[test]
fn rows_need_no_rules_between_them() {
    let texts = [
        (55.0, 218.0, "GFSK"),
        (105.0, 212.0, "2402"),
        (155.0, 212.0, "1.5"),
        (105.0, 224.0, "2480"),
        (155.0, 224.0, "1.7"),
    ];
    let rules = grid(&[50.0, 100.0, 150.0, 200.0], &[200.0, 230.0]);
    assert_eq!(read(&[page(1, &texts, &rules)]), ["GFSK|2402|1.5", "GFSK|2480|1.7"]);
}

#[test]
fn an_underlined_figure_over_a_word_is_no_fraction() {
    let texts = [(50.0, 200.0, "P = 1.64 mW"), (70.0, 212.0, "Pass")];
    assert_eq!(read(&[page(1, &texts, &[[70.0, 201.0, 90.0, 201.5]])]), ["P = 1.64 mW", "Pass"]);
}

#[test]
fn text_printed_twice_for_bold_is_read_once() {
    assert_eq!(read(&[page(1, &[(50.0, 200.0, "0.55 mW"), (50.3, 200.0, "0.55 mW")], &[])]), ["0.55 mW"]);
}

#[test]
fn a_repeated_header_is_dropped_and_a_new_one_starts_a_table() {
    let part = |number, top: f32, label, figure| {
        let texts = [
            (55.0, top + 12.0, "Mode"),
            (105.0, top + 12.0, label),
            (55.0, top + 27.0, "A"),
            (105.0, top + 27.0, figure),
        ];
        page(number, &texts, &grid(&[50.0, 100.0, 150.0], &[top, top + 15.0, top + 30.0]))
    };
    let pages = [part(1, 700.0, "dBm", "1"), part(2, 60.0, "dBm", "2"), part(3, 60.0, "mW", "3")];
    assert_eq!(read(&pages), ["Mode|dBm", "A|1", "A|2", "Mode|mW", "A|3"]);
}

#[test]
fn labels_and_values_in_one_box_pair_up_by_line() {
    let lines = [("Power", "25 W"), ("Duty", "50 %"), ("Gain", "2 dBi")].into_iter().zip([212.0, 224.0, 236.0]);
    let texts: Vec<_> = lines.flat_map(|((label, value), base)| [(55.0, base, label), (105.0, base, value)]).collect();
    let rules = grid(&[50.0, 100.0, 150.0], &[200.0, 242.0]);
    assert_eq!(read(&[page(1, &texts, &rules)]), ["Power|25 W", "Duty|50 %", "Gain|2 dBi"]);
}
