//! One report on the page: each finding's working beside the place where its figure is printed.

use std::cmp::Reverse;

use super::{badge, escape, plot};
use crate::output::{Crop, text};
use crate::report::{Finding, Report, Stated, Status};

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
    let mut findings: Vec<_> = report.findings.iter().collect();
    findings.sort_by_key(|finding| (finding.waived.is_some(), Reverse(finding.severity)));
    html.extend(findings.into_iter().map(|finding| article(finding, crops)));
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
    // Inputs from elsewhere in the report are shown too; those on the same line are in view already.
    let mut shown = Vec::new();
    for stated in finding.stated.iter().chain(&finding.related) {
        let line = stated.excerpt.as_ref().map(|excerpt| &excerpt.text);
        if shown.len() < 3 && !shown.contains(&line) && (shown.is_empty() || line.is_some()) {
            html += &figure(stated, crops);
            shown.push(line);
        }
    }
    html + "</div></article>\n"
}

fn figure(stated: &Stated, crops: &[Crop]) -> String {
    let view =
        match (crops.iter().find(|crop| crop.of == stated.location), stated.excerpt.as_ref().and_then(text::parts)) {
            (Some(crop), _) => {
                format!("<img alt=\"{} on its page\" src=\"data:image/png;base64,{}\">", escape(&stated.text), crop.png)
            }
            (None, Some(parts)) => {
                let [before, number, after] = parts.map(escape);
                format!("<pre>{before}<mark>{number}</mark>{after}</pre>")
            }
            (None, None) => format!("<pre><mark>{}</mark></pre>", escape(&stated.text)),
        };
    format!("<figure>{view}<figcaption>{}</figcaption></figure>\n", escape(&stated.location.to_string()))
}
