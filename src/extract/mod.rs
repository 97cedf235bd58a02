//! Document to exhibit.

/// Whether a page's raw text speaks of RF exposure.
pub(crate) fn bears_on_exposure(text: &str) -> bool {
    text.contains("xposure") || text.contains("EXPOSURE") || text.contains("SAR") || text.contains("MPE")
}
