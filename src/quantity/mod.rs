//! Printed numbers: their value and precision, their unit, and where they stand.

mod interval;
mod location;
mod measure;
mod number;
mod unit;

pub(crate) use interval::Interval;
pub use location::Location;
pub(crate) use location::Origin;
pub(crate) use measure::{Frequency, Gain, Length, Power, from_decibels, to_decibels};
pub(crate) use number::{Comma, Number, short};
pub(crate) use unit::{Dimension, Unit};
