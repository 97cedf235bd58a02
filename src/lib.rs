//! Audits RF exposure reports: reads an exhibit, redoes every calculation in it, and points at the
//! number that is wrong.

#![warn(missing_docs)]

mod audit;
#[doc(hidden)]
pub mod cli;
mod examine;
mod extract;
mod options;
mod output;
mod quantity;
mod read;
mod regulation;
mod report;

pub use audit::{audit_bytes, audit_file};
pub use options::{Ocr, Options, PdfReader};
pub use quantity::Location;
pub use regulation::Method;
pub use report::{Channel, Direction, Excerpt, Figure, Finding, Outcome, Report, Rule, Severity, Stated, Status};
