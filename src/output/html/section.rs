//! One report on the page: each finding's working beside the place where its figure is printed.

use std::cmp::Reverse;

use base64::prelude::{BASE64_STANDARD, Engine};

use super::{badge, escape, plot};
use crate::output::{Crop, text};
use crate::quantity::Location;
use crate::report::{Finding, Report, Stated, Status};

/// In one report. Further findings show their line as text, which keeps the page small.
const MOST_PICTURES: usize = 20;

pub(super) fn section(id: &str, report: &Report, crops: &[Crop]) -> String {
    let mut html = format!("<section id=\"{id}\">\n<h2>{} {}", badge(report.status), escape(&report.path));
    html += " <a class=\"up\" href=\"#top\">Summary</a></h2>\n";
    let checked = text::figures_checked(report);
    let facts = [
        (!report.fcc_ids.is_empty()).then(|| format!("FCC ID {}", report.fcc_ids.join(", "))),
        (!report.methods.is_empty()).then(|| text::methods(report)),
        (!checked.is_empty()).then(|| format!("{checked} figures recomputed")),
        (report.status == Status::Skipped).then(|| "Not an RF exposure exhibit".to_owned()),
    ];
    html +=
        &format!("<p class=\"facts\">{}</p>\n", escape(&facts.into_iter().flatten().collect::<Vec<_>>().join(" · ")));
    if let Some(cause) = &report.error {
        html += &format!("<p class=\"cause\">{}</p>\n", escape(cause));
    }
    html.extend(gravest_first(report).into_iter().map(|finding| article(finding, crops)));
    html + &plot::plot(&report.channels) + "</section>\n"
}

fn article(finding: &Finding, crops: &[Crop]) -> String {
    let level = if finding.waived.is_some() { "waived" } else { text::severity(finding.severity) };
    let rule = finding.rule.name();
    let mut html = format!("<article class=\"{level}\" data-rule=\"{rule}\"><div>\n");
    html += &format!("<p class=\"kind\"><b>{level}</b> <a href=\"#{rule}\">{rule}</a></p>\n");
    html += &format!("<h3>{}</h3>\n", escape(&finding.message));
    html.extend(finding.working.iter().map(|working| format!("<p class=\"working\">{}</p>\n", escape(working))));
    html.extend(finding.notes.iter().map(|note| format!("<p>{}</p>\n", escape(note))));
    html.extend(finding.waived.iter().map(|reason| format!("<p>Waived: {}</p>\n", escape(reason))));
    html += "</div><div>\n";
    html.extend(in_view(finding).into_iter().map(|stated| figure(stated, crops)));
    html + "</div></article>\n"
}

fn gravest_first(report: &Report) -> Vec<&Finding> {
    let mut findings: Vec<_> = report.findings.iter().collect();
    findings.sort_by_key(|finding| (finding.waived.is_some(), Reverse(finding.severity)));
    findings
}

/// A finding's figure, and its inputs from elsewhere in the report. Those on the same line are in view already.
fn in_view(finding: &Finding) -> Vec<&Stated> {
    let (mut lines, mut shown) = (Vec::new(), Vec::new());
    for stated in finding.stated.iter().chain(&finding.related) {
        let line = stated.excerpt.as_ref().map(|excerpt| &excerpt.text);
        if shown.len() < 3 && !lines.contains(&line) && (shown.is_empty() || line.is_some()) {
            shown.push(stated);
            lines.push(line);
        }
    }
    shown
}

/// The places on a PDF's pages that a report's section would show as pictures.
pub(crate) fn places_to_picture(report: &Report) -> Vec<Location> {
    let mut places = Vec::new();
    for Stated { location, .. } in gravest_first(report).into_iter().flat_map(|it| in_view(it).into_iter().take(1)) {
        if location.bounds.is_some() && places.len() < MOST_PICTURES && !places.contains(location) {
            places.push(location.clone());
        }
    }
    places
}

fn figure(stated: &Stated, crops: &[Crop]) -> String {
    let view =
        match (crops.iter().find(|crop| crop.of == stated.location), stated.excerpt.as_ref().and_then(text::parts)) {
            (Some(crop), _) => {
                let png = BASE64_STANDARD.encode(&crop.png);
                format!("<img alt=\"{} on its page\" src=\"data:image/png;base64,{png}\">", escape(&stated.text))
            }
            (None, Some(parts)) => {
                let [before, number, after] = parts.map(escape);
                format!("<pre>{before}<mark>{number}</mark>{after}</pre>")
            }
            (None, None) if stated.text.is_empty() => String::new(),
            (None, None) => format!("<pre><mark>{}</mark></pre>", escape(&stated.text)),
        };
    format!("<figure>{view}<figcaption>{}</figcaption></figure>\n", escape(&stated.location.to_string()))
}
