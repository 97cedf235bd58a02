//! Audits RF exposure reports: reads an exhibit, redoes every calculation in it, and points at the
//! number that is wrong.
//!
//! ```
//! use rfaudit::{Options, Rule, Status, audit_bytes};
//!
//! let exhibit = "RF exposure: SAR test exclusion under KDB 447498 D01
//! (3.16 mW / 5 mm) × √2.480 GHz = 0.79, which is under 3.0.";
//! let report = &audit_bytes("earbuds.txt", exhibit.as_bytes(), &Options::default())[0];
//! assert_eq!(report.status, Status::Fail);
//!
//! let slip = report.findings.iter().find(|finding| finding.rule == Rule::WrongFigure).unwrap();
//! assert_eq!(slip.stated.as_ref().unwrap().text, "0.79");
//! assert_eq!(format!("{:.3}", slip.recomputed.unwrap()), "0.995");
//! ```
//!
//! These functions work in the caller's process. A malformed PDF can loop or exhaust the memory there,
//! so for files that you do not trust, run the `rfaudit` command, which reads them under limits.

#![warn(missing_docs)]

mod audit;
#[doc(hidden)]
pub mod cli;
mod diff;
mod examine;
mod extract;
mod options;
mod output;
mod quantity;
mod read;
mod recompute;
mod regulation;
mod report;

pub use audit::{audit_bytes, audit_file};
pub use options::{Ocr, Options, PdfReader};
pub use quantity::Location;
pub use regulation::Method;
pub use report::{Channel, Direction, Excerpt, Figure, Finding, Outcome, Report, Rule, Severity, Stated, Status};
