//! Printed numbers: their value and precision, their unit, and where they stand.

mod location;

pub use location::Location;
pub(crate) use location::Origin;
