//! [`ReadError`]: why a file could not be read, and what the user can do about it.

use super::limits::Limit;

#[derive(Debug, thiserror::Error)]
pub(crate) enum ReadError {
    #[error("the file is empty")]
    Empty,
    /// The kind of file, and the cause.
    #[error("the {0} is damaged: {1}")]
    Damaged(&'static str, String),
    #[error("the file is locked: {0}")]
    Locked(&'static str),
    #[error("over the limit of {0}")]
    Over(Limit),
    #[error("the file is {0}")]
    Unsupported(&'static str),
}

impl ReadError {
    /// A PDF that `password` did not open.
    pub(super) fn locked(password: Option<&str>) -> Self {
        Self::Locked(if password.is_some() {
            "the password does not open it"
        } else {
            "give its password with --password"
        })
    }
}
