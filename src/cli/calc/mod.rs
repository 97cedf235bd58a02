//! `rfaudit calc`: one channel under every method, with the working.

mod value;

use crate::regulation::assessment::{Comparison, Source};

use super::{Exit, Failure, print};
use crate::quantity::{Frequency, Gain, Length, Power, Unit, from_decibels, short, to_decibels};
use crate::regulation::{Tier, Tissue, conversion};

pub(super) const EXAMPLES: &str = "\
Examples:
  rfaudit calc --frequency 2480MHz --power 1±1dBm --distance 5mm
  rfaudit calc --frequency 5.8GHz --power 17+-1.5dBm --distance 20cm --gain 4dBi
  rfaudit calc --frequency 915MHz --power 25mW --distance 10mm --duty-cycle 12.5% --extremity";

#[derive(Debug, clap::Args)]
pub(super) struct Calc {
    /// The channel's frequency, such as 2480MHz
    #[arg(long, value_parser = value::frequency)]
    frequency: Frequency,
    /// Conducted power, such as 3.2mW or 5dBm, or with its tolerance 4±1dBm or 4+-1dBm
    #[arg(long, value_parser = value::power, allow_hyphen_values = true)]
    power: value::TuneUp,
    /// The separation from the body, such as 5mm or 20cm
    #[arg(long, value_parser = value::distance)]
    distance: Length,
    /// Antenna gain, in dBi or dBd [default: 0dBi]
    #[arg(long, value_parser = value::gain, allow_hyphen_values = true)]
    gain: Option<Gain>,
    /// Loss between the transmitter and the antenna, such as 0.5dB
    #[arg(long, value_name = "LOSS", value_parser = value::loss)]
    cable_loss: Option<f64>,
    /// The share of the time that the source transmits, such as 50%
    #[arg(long, value_name = "SHARE", value_parser = value::duty_cycle)]
    duty_cycle: Option<f64>,
    /// Use the 10-g limits for hands, wrists, feet and ankles
    #[arg(long)]
    extremity: bool,
    /// Use the occupational limits of power density
    #[arg(long)]
    occupational: bool,
}

pub(super) fn run(args: &Calc) -> Result<Exit, Failure> {
    let (source, powers) = source(args);
    let mut sheet = rows(&powers);
    for (title, outcome) in crate::regulation::assessment::all(&source) {
        sheet += &match outcome {
            Ok(comparison) => format!("\n{title}: {}", shown(comparison)),
            Err(reason) => format!("\n{title}: does not apply\n  {reason}\n"),
        };
    }
    print(&sheet)
}

/// The channel's powers, and the steps that lead to them.
fn source(args: &Calc) -> (Source, Vec<(&'static str, String)>) {
    let both = |power: Power| format!("{} dBm = {} mW", decibels(power.dbm()), short(power.mw()));
    let value::TuneUp { nominal, tolerance_db } = args.power;
    let mut power = Power::from_mw(nominal.mw() * from_decibels(tolerance_db));
    let sum = if tolerance_db > 0.0 {
        format!("{} {} = ", decibels(nominal.dbm()), term(tolerance_db))
    } else {
        String::new()
    };
    let mut steps = vec![("Power", sum + &both(power))];
    if let Some(share) = args.duty_cycle {
        let average = Power::from_mw(power.mw() * share);
        steps.push(("Average", format!("{} mW × {} % = {}", short(power.mw()), short(share * 100.0), both(average))));
        power = average;
    }
    let (gain, loss) = (args.gain.map_or(0.0, Gain::dbi), args.cable_loss.unwrap_or(0.0));
    let eirp = conversion::eirp(power, Gain::from_dbi(gain - loss));
    let erp = conversion::erp(eirp);
    let lost = args.cable_loss.map(|loss| format!(" {} dB", term(-loss))).unwrap_or_default();
    let assumed = if args.gain.is_none() { " (0 dBi is assumed; set it with --gain)" } else { "" };
    steps.push(("EIRP", format!("{} dBm {} dBi{lost} = {}{assumed}", decibels(power.dbm()), term(gain), both(eirp))));
    steps.push(("ERP", format!("{} dBm {} dB = {}", decibels(eirp.dbm()), term(-Gain::DIPOLE_DBI), both(erp))));
    let tissue = if args.extremity { Tissue::Extremity } else { Tissue::Body };
    let tier = if args.occupational { Tier::Occupational } else { Tier::General };
    (Source { frequency: args.frequency, distance: args.distance, power, eirp, erp, tissue, tier }, steps)
}

fn shown(Comparison { mut steps, value, limit, unit, passes }: Comparison) -> String {
    let margin = to_decibels(limit / value);
    let against = |number| Unit::after(unit, &short(number));
    steps.push(("Margin", format!("{} dB ({} against {})", decibels(margin), against(value), against(limit))));
    let indented: String = rows(&steps).lines().map(|line| format!("  {line}\n")).collect();
    format!("{}\n{indented}", if passes { "passes" } else { "fails" })
}

fn rows(steps: &[(&str, String)]) -> String {
    steps.iter().map(|(label, working)| format!("{label:9}{working}\n")).collect()
}

fn decibels(value: f64) -> String {
    short((value * 100.0).round() / 100.0)
}

/// `+ 2` or `- 2.15`.
fn term(db: f64) -> String {
    format!("{} {}", if db < 0.0 { '-' } else { '+' }, decibels(db.abs()))
}
