//! Each method's working for one channel, or the reason why it does not apply.

use super::ised::{self, Issue};
use super::{Method, Tier, Tissue, exclusion, exemption, mpe};
use crate::quantity::{Frequency, Length, Power, Unit, short};

/// One channel. Its powers are time-averaged maxima.
pub(crate) struct Source {
    pub frequency: Frequency,
    pub distance: Length,
    pub power: Power,
    pub eirp: Power,
    pub erp: Power,
    pub tissue: Tissue,
    pub tier: Tier,
}

/// A value against its limit, with labelled lines of working.
#[derive(Debug, Clone)]
pub(crate) struct Comparison {
    pub steps: Vec<(&'static str, String)>,
    pub value: f64,
    pub limit: f64,
    pub unit: Unit,
    pub passes: bool,
}

type Outcome = Result<Comparison, String>;

impl Comparison {
    /// Each side is a number and the working that leads up to it.
    fn new((value, how): (f64, String), (limit, why): (f64, String), unit: Unit) -> Self {
        let line = |working: String, number| format!("{working} = {}", unit.after(&short(number)));
        let steps = vec![("Value", line(how, value)), ("Limit", line(why, limit))];
        Self { steps, value, limit, unit, passes: value <= limit * (1.0 + 1e-12) }
    }

    /// The share of the limit that the value takes.
    pub(crate) fn share(&self) -> f64 {
        self.value / self.limit
    }

    pub(crate) fn working(&self) -> String {
        self.steps
            .iter()
            .map(|(label, line)| format!("{}: {line}", label.to_lowercase()))
            .collect::<Vec<_>>()
            .join("; ")
    }

    fn of_powers((value, how): (Power, &str), (limit, why): (Power, String)) -> Self {
        Self::new((value.mw(), how.into()), (limit.mw(), why), Unit::Milliwatt)
    }

    fn and(mut self, label: &'static str, line: Option<String>) -> Self {
        self.steps.extend(line.map(|line| (label, line)));
        self
    }
}

/// A method with the choices that it leaves.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Test {
    pub method: Method,
    pub tissue: Tissue,
    pub tier: Tier,
    pub issue: Issue,
}

impl Test {
    pub(crate) fn new(method: Method) -> Self {
        Self { method, tissue: Tissue::Body, tier: Tier::General, issue: Issue::Five }
    }

    /// `power` is whichever the method takes: conducted, ERP or EIRP.
    pub(crate) fn apply(self, power: Power, distance: Length, frequency: Frequency) -> Outcome {
        let source =
            Source { frequency, distance, power, eirp: power, erp: power, tissue: self.tissue, tier: self.tier };
        compare(self.method, self.issue, &source)
    }
}

pub(crate) fn all(source: &Source) -> Vec<(String, Outcome)> {
    let methods = [
        (Method::SarExclusion, Issue::Five, "KDB 447498 D01 4.3.1"),
        (Method::OneMilliwatt, Issue::Five, "47 CFR 1.1307(b)(3)(i)(A)"),
        (Method::SarExemption, Issue::Five, "47 CFR 1.1307(b)(3)(i)(B)"),
        (Method::MpeExemption, Issue::Five, "47 CFR 1.1307(b)(3)(i)(C)"),
        (Method::Mpe, Issue::Five, "47 CFR 1.1310"),
        (Method::IsedSarExemption, Issue::Five, "RSS-102 Issue 5 Table 1"),
        (Method::IsedSarExemption, Issue::Six, "RSS-102 Issue 6 Table 11"),
        (Method::IsedEirpExemption, Issue::Five, "RSS-102"),
        (Method::IsedPowerDensity, Issue::Five, "RSS-102"),
    ];
    methods
        .into_iter()
        .map(|(method, issue, clause)| (format!("{}, {clause}", method.title()), compare(method, issue, source)))
        .collect()
}

fn compare(method: Method, issue: Issue, source: &Source) -> Outcome {
    match method {
        Method::SarExclusion => sar_exclusion(source),
        Method::OneMilliwatt => one_milliwatt(source),
        Method::SarExemption => pth(source),
        Method::MpeExemption => erp_exemption(source),
        Method::Mpe => density(source, mpe::limit, "0.3 MHz to 100 GHz"),
        Method::IsedSarExemption => ised_sar(source, issue),
        Method::IsedEirpExemption => ised_eirp(source),
        Method::IsedPowerDensity => density(source, ised::density_limit, "10 MHz to 300 GHz"),
    }
}

fn floor_note(distance: Length) -> Option<String> {
    (distance < exclusion::FLOOR).then(|| format!("{} mm is raised to 5 mm", short(distance.mm())))
}

fn greater(conducted: Power, radiated: Power) -> Power {
    Power::from_mw(conducted.mw().max(radiated.mw()))
}

/// The factor for extremities as it appears in a limit's working.
fn times(tissue: Tissue) -> String {
    if tissue == Tissue::Body { String::new() } else { format!(" × {}", short(tissue.factor())) }
}

fn sar_exclusion(&Source { frequency, distance, power, tissue, .. }: &Source) -> Outcome {
    let threshold = exclusion::threshold(frequency, distance, tissue).filter(|_| distance <= mpe::MOBILE);
    let threshold = threshold.ok_or("It is for portable devices, within 20 cm of the body and up to 6 GHz.")?;
    let (limit, mhz, root) = (exclusion::numeric_threshold(tissue), frequency.mhz(), short(frequency.ghz()));
    let in_band = exclusion::RANGE_MHZ.contains(&mhz);
    if in_band && distance <= exclusion::NEAR {
        let used = exclusion::floored(distance);
        let formula = |mw: f64, mm: f64| format!("{} mW / {} mm × √{root}", short(mw), short(mm));
        let rounded = exclusion::rounded_value(power, distance, frequency);
        let value = (exclusion::value(power, used, frequency), formula(power.mw(), used.mm()));
        let mass = if tissue == Tissue::Body { "for 1-g SAR" } else { "for 10-g SAR" };
        let comparison =
            Comparison { passes: rounded <= limit, ..Comparison::new(value, (limit, mass.into()), Unit::One) };
        let decides = format!("{} = {rounded:.1}, which decides", formula(power.mw().round(), used.mm().round()));
        return Ok(comparison.and("Rounded", Some(decides)).and("Note", floor_note(distance)));
    }
    let beyond = format!("({} - 50)", short(distance.mm()));
    let working = match (in_band, distance > exclusion::NEAR) {
        (true, _) => format!("{limit} × 50 / √{root} + {beyond} × {} / 150", short(mhz.min(1500.0))),
        (false, true) => format!("({limit} × 50 / √0.1 + {beyond} × 100 / 150) × (1 + log(100 / {}))", short(mhz)),
        (false, false) => format!("½ × {limit} × 50 / √0.1 × (1 + log(100 / {}))", short(mhz)),
    };
    Ok(Comparison::of_powers((power, "conducted power"), (threshold, working)))
}

fn one_milliwatt(source: &Source) -> Outcome {
    let limit = (Power::from_mw(exemption::BLANKET_MW), "at any distance".into());
    Ok(Comparison::of_powers((source.power, "conducted power"), limit))
}

fn pth(&Source { frequency, distance, power, erp, tissue, .. }: &Source) -> Outcome {
    let pth = exemption::pth(frequency, distance).ok_or("It holds from 300 MHz to 6 GHz, and up to 40 cm.")?;
    let (at_20, cm) = (short(exemption::erp_20cm(frequency).mw()), exclusion::floored(distance).cm().min(20.0));
    let working =
        format!("{at_20} mW × ({} / 20)^{}{}", short(cm), short(exemption::exponent(frequency)), times(tissue));
    let value = (greater(power, erp), "the greater of conducted power and ERP");
    Ok(Comparison::of_powers(value, (Power::from_mw(pth.mw() * tissue.factor()), working))
        .and("Note", floor_note(distance)))
}

fn erp_exemption(&Source { frequency, distance, erp, .. }: &Source) -> Outcome {
    let least = short(exemption::near_field(frequency).mm());
    let limit = exemption::erp_threshold(frequency, distance)
        .ok_or(format!("It holds from 0.3 MHz to 100 GHz, and from a distance of λ/2π = {least} mm."))?;
    let at_one_metre = exemption::erp_formula(frequency, Length::from_metres(1.0)).mw() / 1000.0;
    let working = format!("{} W × {}²", short(at_one_metre), short(distance.metres()));
    Ok(Comparison::of_powers((erp, "ERP"), (limit, working)))
}

fn density(source: &Source, limit: fn(Frequency, Tier) -> Option<f64>, range: &str) -> Outcome {
    let &Source { frequency, distance, eirp, tier, .. } = source;
    let limit = limit(frequency, tier).ok_or(format!("Its limits run from {range}."))?;
    if !mpe::applies(frequency, distance) {
        return Err("Up to 6 GHz it needs at least 20 cm; closer than that, SAR decides.".into());
    }
    if distance.mm() == 0.0 {
        return Err("The far-field formula needs a distance above zero.".into());
    }
    let value = (mpe::density(eirp, distance), format!("{} mW / (4π × {}²)", short(eirp.mw()), short(distance.cm())));
    let who = if tier == Tier::General { "general population" } else { "occupational" };
    let comparison =
        Comparison::new(value, (limit, format!("{who} at {} MHz", short(frequency.mhz()))), Unit::MilliwattPerCm2);
    let reached = format!("the limit is reached at {} cm", short(mpe::safe_distance(eirp, limit).cm()));
    Ok(comparison.and("Distance", Some(reached)))
}

fn ised_sar(&Source { frequency, distance, power, eirp, tissue, .. }: &Source, issue: Issue) -> Outcome {
    let limit = ised::sar_limit(issue, frequency, distance).ok_or("It holds up to 6 GHz and up to 20 cm.")?;
    let working = format!("the table, interpolated to {} MHz{}", short(frequency.mhz()), times(tissue));
    let value = (greater(power, eirp), "the greater of conducted power and EIRP");
    let doubt = "these cells of the table were not compared with a published copy; look them up";
    let doubt = (!ised::is_confirmed(issue, frequency, distance)).then(|| doubt.into());
    Ok(Comparison::of_powers(value, (Power::from_mw(limit.mw() * tissue.factor()), working)).and("Note", doubt))
}

fn ised_eirp(&Source { frequency, distance, eirp, .. }: &Source) -> Outcome {
    // Exhibits for mobile devices state 20 cm as the least distance, and use this exemption there.
    if distance < mpe::MOBILE {
        return Err("It is for distances beyond 20 cm.".into());
    }
    Ok(Comparison::of_powers(
        (eirp, "EIRP"),
        (ised::eirp_limit(frequency), format!("at {} MHz", short(frequency.mhz()))),
    ))
}
