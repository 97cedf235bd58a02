//! A report's channels against their limits. The scale is logarithmic, since one report can hold
//! channels at a thousandth of the limit and at nine tenths of it.

use super::escape;
use crate::output::text::{self, share_of_limit};
use crate::report::Channel;

const MOST_BARS: usize = 12;
/// The labels of the scale, a decade apart. It runs from a decade before the first to one after the last.
const TICKS: [&str; 4] = ["0.1 %", "1 %", "10 %", "limit"];

pub(super) fn plot(channels: &[Channel]) -> String {
    if channels.is_empty() {
        return String::new();
    }
    let mut worst_first: Vec<_> = channels.iter().collect();
    worst_first.sort_by(|a, b| text::by_exposure(b, a));
    let caption = match channels.len() {
        n if n > MOST_BARS => format!("The worst {MOST_BARS} of {n} channels"),
        _ => "Channel".to_owned(),
    };
    let scale = TICKS.map(|tick| format!("<span>{tick}</span>")).concat();
    let mut html = format!(
        "<table class=\"plot\"><thead><tr><th>{caption}<th>Method<th><div class=\"scale\">{scale}</div><th>Recomputed</thead>\n"
    );
    html.extend(worst_first.into_iter().take(MOST_BARS).map(bar));
    html + "</table>\n"
}

fn bar(channel: &Channel) -> String {
    let frequency = channel.frequency_mhz.map(|mhz| format!("{} MHz", text::significant(mhz, 7)));
    let name = channel.mode.iter().cloned().chain(frequency).collect::<Vec<_>>().join(", ");
    let name = if name.is_empty() { channel.location.to_string() } else { name };
    let ticks = TICKS.len() as f64;
    let decades = share_of_limit(channel).max(f64::MIN_POSITIVE).log10();
    let width = ((decades + ticks) / (ticks + 1.0) * 100.0).clamp(0.5, 100.0);
    let (class, verdict) = if channel.passes { ("within", "") } else { ("over", ", over the limit") };
    format!(
        "<tr class=\"{class}\" title=\"{}\"><td>{}<td>{}<td><div class=\"track\"><i style=\"width:{width:.1}%\"></i></div><td>{}{verdict}\n",
        escape(&channel.working),
        escape(&name),
        channel.method.title(),
        escape(&text::against_limit(channel)),
    )
}
