//! The regulation as pure functions, one file per rule. Nothing here knows a document.

mod method;

pub use method::Method;
