//! A right exhibit draws no error whatever its layout, and one changed figure draws an error on it.

use std::f64::consts::PI;

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use rfaudit::{Options, Report, Severity, Status, audit_bytes};

#[derive(Debug, Clone)]
struct Channel {
    mhz: f64,
    nominal_dbm: f64,
    gain_dbi: f64,
}

#[derive(Debug, Clone)]
struct Exhibit {
    /// SAR exclusion, MPE or Pth.
    method: usize,
    channels: Vec<Channel>,
    /// Chooses the spelling and unit of each column.
    styles: Vec<usize>,
    digits: i32,
    order: Vec<usize>,
    /// Tabs, pipes, HTML, aligned, or pipes with the table on its side.
    syntax: usize,
}

struct Column {
    header: String,
    cells: Vec<String>,
    is_derived: bool,
}

fn exhibits() -> impl Strategy<Value = Exhibit> {
    // The gain stays under the least change below, or a changed power could be taken for the EIRP.
    let channel = (prop::sample::select(vec![2402.0, 2412.0, 2441.0, 2480.0]), -8..=0, -20..=10);
    let channel = channel.prop_map(|(mhz, dbm, gain)| Channel {
        mhz,
        nominal_dbm: f64::from(dbm) / 2.0 + 2.0,
        gain_dbi: f64::from(gain) / 10.0,
    });
    let order = Just((0..8).collect::<Vec<usize>>()).prop_shuffle();
    (0..3usize, prop::collection::vec(channel, 2..6), prop::collection::vec(0..6usize, 8), 3..6, order, 0..5usize)
        .prop_map(|(method, channels, styles, digits, order, syntax)| Exhibit {
            method,
            channels,
            styles,
            digits,
            order,
            syntax,
        })
}

fn significant(value: f64, digits: i32) -> String {
    format!("{value:.places$}", places = (digits - 1 - value.log10().floor() as i32).max(0) as usize)
}

impl Exhibit {
    fn columns(&self) -> Vec<Column> {
        let mm = [5.0, 200.0, 10.0][self.method];
        let mw = |channel: &Channel| 10f64.powf((channel.nominal_dbm + 1.0) / 10.0);
        let pth = |ghz: f64| 3060.0 * (mm / 200.0f64).powf((3060.0 * ghz.sqrt() / 60.0).log10());
        let declared = |value: f64| ((value * 1e6).round() / 1e6).to_string();
        let derived = |value: f64| significant(value, self.digits);
        let mut styles = self.styles.iter();
        let mut column = |forms: &[(&str, f64)], is_derived: bool, cell: &dyn Fn(&Channel, f64) -> String| {
            let (header, scale) = forms[styles.next().unwrap() % forms.len()];
            Column {
                header: header.to_owned(),
                cells: self.channels.iter().map(|channel| cell(channel, scale)).collect(),
                is_derived,
            }
        };
        let mut columns = vec![
            column(&[("Frequency (MHz)", 1.0), ("Freq. [GHz]", 1e-3)], false, &|channel, scale| {
                declared(channel.mhz * scale)
            }),
            column(&[("Tune-up (dBm)", 1.0), ("Target power (dBm)", 1.0)], false, &|channel, _| {
                format!("{}±1", channel.nominal_dbm)
            }),
            column(&[("Max. tune-up power (mW)", 1.0), ("Tune-up limit (W)", 1e-3)], true, &|channel, scale| {
                derived(mw(channel) * scale)
            }),
            column(&[("Distance (mm)", 1.0), ("Separation (cm)", 0.1), ("R (m)", 1e-3)], false, &|_, scale| {
                declared(mm * scale)
            }),
            column(&[("Antenna gain (dBi)", 1.0), ("G [dBi]", 1.0)], false, &|channel, _| {
                format!("{:.1}", channel.gain_dbi)
            }),
        ];
        columns.push(match self.method {
            0 => column(&[("Result", 1.0), ("Exclusion value", 1.0)], true, &|channel, _| {
                derived(mw(channel) / mm * (channel.mhz / 1e3).sqrt())
            }),
            1 => column(&[("Power density (mW/cm²)", 1.0), ("S (W/m2)", 10.0)], true, &|channel, scale| {
                derived(mw(channel) * 10f64.powf(channel.gain_dbi / 10.0) / (4.0 * PI * 400.0) * scale)
            }),
            _ => column(&[("Pth (mW)", 1.0), ("Threshold (W)", 1e-3)], true, &|channel, scale| {
                derived(pth(channel.mhz / 1e3) * scale)
            }),
        });
        let mut placed: Vec<(usize, Column)> = self.order.iter().copied().zip(columns).collect();
        placed.sort_by_key(|(place, _)| *place);
        placed.into_iter().map(|(_, column)| column).collect()
    }

    fn text(&self, columns: &[Column]) -> String {
        let lines: Vec<Vec<&str>> = columns
            .iter()
            .map(|column| std::iter::once(&column.header).chain(&column.cells).map(String::as_str).collect())
            .collect();
        let rows: Vec<Vec<&str>> = if self.syntax == 4 {
            lines
        } else {
            (0..lines[0].len()).map(|row| lines.iter().map(|line| line[row]).collect()).collect()
        };
        let line = |row: &Vec<&str>| match self.syntax {
            0 => row.join("\t"),
            2 => format!("<tr><td>{}</td></tr>", row.join("</td><td>")),
            3 => row.iter().map(|cell| format!("{cell:^27}")).collect(),
            _ => format!("| {} |", row.join(" | ")),
        };
        let mut table = rows.iter().map(line).collect::<Vec<_>>().join("\n");
        if self.syntax == 2 {
            table = format!("<table>\n{table}\n</table>");
        }
        let rule = ["KDB 447498 D01 v06", "47 CFR 1.1310", "47 CFR 1.1307(b)(3)(i)(B)"][self.method];
        format!("RF exposure evaluation under {rule}.\n\nFCC ID: 2AXYZ-G1\n\n{table}\n\nThe device complies.\n")
    }
}

fn audit(text: &str) -> Report {
    audit_bytes("generated.txt", text.as_bytes(), &Options::default()).remove(0)
}

fn messages(report: &Report) -> Vec<&str> {
    report.findings.iter().map(|finding| finding.message.as_str()).collect()
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 300, rng_seed: RngSeed::Fixed(447_498), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn a_right_exhibit_passes(exhibit in exhibits()) {
        let text = exhibit.text(&exhibit.columns());
        let report = audit(&text);
        prop_assert_eq!(report.status, Status::Pass, "{}{:#?}", text, messages(&report));
    }

    #[test]
    fn a_changed_figure_is_blamed(exhibit in exhibits(), which in 0..2usize, row in 0..5usize, factor in prop::sample::select(vec![1.37, 1.9, 2.7])) {
        let mut columns = exhibit.columns();
        let cells = &mut columns.iter_mut().filter(|column| column.is_derived).nth(which).unwrap().cells;
        let row = row % cells.len();
        cells[row] = significant(cells[row].parse::<f64>().unwrap() * factor, exhibit.digits);
        let wrong = cells[row].clone();
        let text = exhibit.text(&columns);
        let report = audit(&text);
        let blamed: Vec<&str> = report.findings.iter().filter(|finding| finding.severity == Severity::Error).filter_map(|finding| finding.stated.as_ref()).map(|stated| stated.text.as_str()).collect();
        prop_assert_eq!(blamed, [wrong.as_str()], "{}{:#?}", text, messages(&report));
    }
}
