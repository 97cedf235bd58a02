//! Names the columns of a table that has lost its header, by the formulas that hold between them.
//!
//! Only a relation that most rows bear out, to several digits, names a column.

use super::guess;
use super::series::Series;
use crate::extract::meaning::{Kind, Meaning};
use crate::extract::token::{Spread, Value};
use crate::extract::vocabulary::{Cue, Cues};
use crate::quantity::{Frequency, Length, Power, Unit, from_decibels};
use crate::regulation::{Method, Tissue, exclusion, mpe};

const MOST_ROWS: usize = 12;
const MOST_COLUMNS: usize = 16;
/// Inputs are rounded too, so a relation holds to this share.
const SLACK: f64 = 0.003;

/// A column with the unit that it is taken in.
type Role = (usize, Kind, Unit);

struct Table<'a> {
    all: &'a [Series],
    rows: Vec<usize>,
    /// How many of them must bear a relation out.
    least_rows: usize,
    may_be_mpe: bool,
}

/// A column that is headed as a limit, but converts the power before it in every row, has lost its own header.
pub(super) fn rename_conversions(all: &mut [Series]) {
    for at in 1..all.len() {
        let [before, own] = [at - 1, at].map(|at| all[at].meanings[0]);
        let rows: Vec<usize> = all[at].entries.iter().take(MOST_ROWS).map(|(row, _)| *row).collect();
        let table = Table { all, least_rows: rows.len(), rows, may_be_mpe: false };
        let is_pair =
            (before.kind, before.unit, own.kind, own.unit) == (Kind::Power, Unit::Dbm, Kind::Limit, Unit::Milliwatt);
        if is_pair && table.holds(at, 2, |row| table.get((at - 1, before.kind, before.unit), row, own.unit)) {
            all[at].meanings = vec![Meaning { unit: own.unit, ..before }];
        }
    }
}

pub(super) fn name_guessed(all: &mut [Series], cited: &[Method]) {
    if all.len() > MOST_COLUMNS || !all.iter().any(|series| series.is_guessed) {
        return;
    }
    let fullest = all.iter().max_by_key(|series| series.entries.len());
    let rows: Vec<usize> =
        fullest.map_or_else(Vec::new, |series| series.entries.iter().take(MOST_ROWS).map(|(row, _)| *row).collect());
    let mut table =
        Table { all, least_rows: rows.len(), rows, may_be_mpe: cited.is_empty() || cited.contains(&Method::Mpe) };
    let search = |table: &Table| (1..all.len()).find_map(|result| table.result(result));
    let in_every_row = search(&table);
    table.least_rows = table.rows.len() / 2 + 1;
    let Some(mut roles) = in_every_row.or_else(|| search(&table)) else { return };
    let result = roles[0].0;
    let mut nominal = None;
    for at in 0.. {
        let Some(&role) = roles.get(at) else { break };
        let found = table.conversion(role, role.0, &roles).map(|role| vec![role]).or_else(|| table.terms(role, &roles));
        if let Some([(power, ..), (_, Kind::Tolerance, _)]) = found.as_deref() {
            nominal = Some(*power);
        }
        roles.extend(found.into_iter().flatten());
    }
    for (kind, unit) in [(Kind::Gain, Unit::Numeric), (Kind::Power, Unit::Milliwatt)] {
        let is_linear = |role: &Role| {
            table
                .conversion(*role, all.len(), &[*role])
                .is_some_and(|source| !all[source.0].is_guessed || roles.contains(&source))
        };
        let linear: Vec<Role> = table.free(result, kind, unit, &roles).into_iter().filter(is_linear).collect();
        roles.extend(linear);
    }
    for at in (0..all.len()).filter(|&at| all[at].is_guessed).collect::<Vec<_>>() {
        let cues = if nominal == Some(at) { Cues::of(&[Cue::Nominal]) } else { Cues::default() };
        let meaning = |kind, unit| vec![Meaning { kind, unit, cues }];
        let meanings = match roles.iter().find(|role| role.0 == at) {
            Some(&(_, kind, unit))
                if (kind, unit) == (all[at].meanings[0].kind, all[at].meanings[0].unit) && nominal != Some(at) =>
            {
                vec![all[at].meanings[0]]
            }
            Some(&(_, kind, unit)) => meaning(kind, unit),
            None if at < result && all[at].meanings[0].kind >= Kind::Limit => meaning(Kind::Unknown, Unit::One),
            None if at < result => continue,
            None => guess::after_result(),
        };
        all[at].meanings = meanings;
    }
}

impl Table<'_> {
    /// A merged cell stands for the rows below it too.
    fn value(&self, column: usize, row: usize) -> Option<&Value> {
        let entries = &self.all[column].entries;
        entries.get(entries.partition_point(|(own, _)| *own <= row).saturating_sub(1)).map(|(_, value)| value)
    }

    /// The top of a tune-up range, and otherwise the number.
    fn get(&self, (column, _, unit): Role, row: usize, wanted: Unit) -> f64 {
        let top = |value: &Value| match &value.spread {
            Spread::Tolerance { up, .. } => value.get() + up.number.value,
            Spread::Range(upper) => upper.number.value,
            _ => value.get(),
        };
        self.value(column, row).map_or(f64::NAN, |value| unit.convert(top(value), wanted))
    }

    /// The ways to take the columns before `end` as `kind`, the nearest first.
    fn roles(&self, end: usize, kind: Kind, units: &[Unit]) -> Vec<Role> {
        let of = |at: usize| {
            let (series, own) = (&self.all[at], self.all[at].meanings[0]);
            let is_open = series.is_guessed && own.kind != Kind::Frequency;
            let units = if is_open { units } else { std::slice::from_ref(&series.meanings[0].unit) };
            units.iter().filter(move |_| is_open || own.kind == kind).map(move |&unit| (at, kind, unit))
        };
        (0..end).rev().flat_map(of).collect()
    }

    /// Whether most rows of `column` are what `formula` gives, with `least` digits among them.
    fn holds(&self, column: usize, least: u32, formula: impl Fn(usize) -> f64) -> bool {
        let fitting = self.rows.iter().filter_map(|&row| {
            let number = self.value(column, row)?.digits.number;
            ((formula(row) - number.value).abs() <= number.step / 2.0 + SLACK * number.value.abs()).then_some(number)
        });
        let mut fitting: Vec<_> = fitting.collect();
        let count = fitting.len();
        fitting.dedup();
        count >= self.least_rows && fitting.iter().map(|number| number.significant_digits()).sum::<u32>() >= least
    }

    /// The roles of a result and its inputs, if `column` is an exclusion value, an estimated SAR or a density.
    fn result(&self, column: usize) -> Option<Vec<Role>> {
        let some = |roles: Vec<Role>| roles.into_iter().map(Some).chain([None]).collect::<Vec<_>>();
        let distances = |unit, least: Length| {
            let mut roles = self.roles(column, Kind::Distance, &[unit]);
            roles.retain(|&role| {
                self.rows.iter().all(|&row| {
                    self.get(role, row, unit).fract() == 0.0 && self.get(role, row, Unit::Millimetre) >= least.mm()
                })
            });
            some(roles)
        };
        let length = |role: Option<Role>, row, usual| {
            role.map_or(usual, |role| Length::from_mm(self.get(role, row, Unit::Millimetre)))
        };
        let frequency = (0..column).rev().find(|&at| self.all[at].meanings[0].kind == Kind::Frequency);
        let frequency = frequency.map(|at| (at, Kind::Frequency, self.all[at].meanings[0].unit));
        let found = |kind, unit, inputs: [Option<Role>; 3], formula: &dyn Fn(usize) -> f64| {
            let roles: Vec<Role> = std::iter::once((column, kind, unit)).chain(inputs.into_iter().flatten()).collect();
            let is_distinct = (1..roles.len()).all(|at| roles[..at].iter().all(|other| other.0 != roles[at].0));
            let is_free = self.all[column].is_guessed || self.all[column].meanings.iter().any(|own| own.kind == kind);
            (is_free && is_distinct && self.holds(column, 3, formula)).then_some(roles)
        };
        self.roles(column, Kind::Power, &[Unit::Milliwatt, Unit::Dbm]).into_iter().find_map(|power| {
            let mw = |row| self.get(power, row, Unit::Milliwatt);
            let near = distances(Unit::Millimetre, exclusion::FLOOR).into_iter().find_map(|distance| {
                let frequency = frequency?;
                let value = |row| {
                    let at = Frequency::from_mhz(self.get(frequency, row, Unit::Megahertz));
                    exclusion::value(Power::from_mw(mw(row)), length(distance, row, exclusion::FLOOR), at)
                };
                let inputs = [Some(power), distance, None];
                let sar = |row| value(row) / exclusion::sar_divisor(Tissue::Body);
                found(Kind::ExclusionValue, Unit::One, inputs, &value)
                    .or_else(|| found(Kind::EstimatedSar, Unit::WattPerKg, inputs, &sar))
            });
            let far = |gain: Option<Role>| {
                distances(Unit::Centimetre, mpe::MOBILE).into_iter().find_map(|distance| {
                    let eirp = |row| mw(row) * gain.map_or(1.0, |gain| self.get(gain, row, Unit::Numeric));
                    let density = |row| mpe::density(Power::from_mw(eirp(row)), length(distance, row, mpe::MOBILE));

                    found(Kind::Density, Unit::MilliwattPerCm2, [Some(power), gain, distance], &density)
                })
            };
            let mut gains = self.roles(column, Kind::Gain, &[Unit::Numeric, Unit::Dbi]);
            // Power and gain multiply, so only their size tells which is which.
            gains.retain(|&gain| {
                let is_lesser = |&row: &usize| (0.1..=mw(row).min(100.0)).contains(&self.get(gain, row, Unit::Numeric));
                !self.all[gain.0].is_guessed || !self.all[power.0].is_guessed || self.rows.iter().any(is_lesser)
            });
            near.or_else(|| some(gains).into_iter().filter(|_| self.may_be_mpe).find_map(far))
        })
    }

    fn free(&self, end: usize, kind: Kind, unit: Unit, taken: &[Role]) -> Vec<Role> {
        let mut roles = self.roles(end, kind, &[unit]);
        roles.retain(|role| role.2 == unit && taken.iter().all(|other| other.0 != role.0));
        roles
    }

    /// The column in decibels, before `end`, that a power in mW or a numeric gain comes from.
    fn conversion(&self, (column, kind, unit): Role, end: usize, taken: &[Role]) -> Option<Role> {
        let decibels = match unit {
            Unit::Milliwatt => Unit::Dbm,
            Unit::Numeric => Unit::Dbi,
            _ => return None,
        };
        let is_source = |&role: &Role| self.holds(column, 2, |row| from_decibels(self.get(role, row, decibels)));
        self.free(end, kind, decibels, taken).into_iter().find(is_source)
    }

    /// The power, and the tolerance or gain, that a power in dBm is the sum of.
    fn terms(&self, (column, _, unit): Role, taken: &[Role]) -> Option<Vec<Role>> {
        let powers = self.free(column, Kind::Power, Unit::Dbm, taken).into_iter().filter(|_| unit == Unit::Dbm);
        let others = [(Kind::Tolerance, Unit::Db), (Kind::Gain, Unit::Dbi)];
        let pairs = powers.flat_map(|power| {
            others
                .into_iter()
                .flat_map(move |(kind, unit)| self.free(column, kind, unit, taken))
                .map(move |term| (power, term))
        });
        let is_sum = |&(power, term): &(Role, Role)| {
            let own = |row| self.get(term, row, term.2);
            let is_tolerance =
                self.rows.iter().all(|&row| (0.5..=3.0).contains(&own(row)) && (own(row) * 2.0).fract() == 0.0);
            let is_likely =
                if term.1 == Kind::Tolerance { is_tolerance } else { self.rows.iter().all(|&row| own(row) < 15.0) };
            power.0 < term.0 && is_likely && self.holds(column, 2, |row| self.get(power, row, Unit::Dbm) + own(row))
        };
        pairs.into_iter().find(is_sum).map(|(power, term)| vec![power, term])
    }
}
