//! What each rule means. `docs/rules.md` is the one source: it is compiled in and cut into its
//! sections here, for `rfaudit explain`, SARIF and the HTML page.

use crate::report::Rule;

const PAGE: &str = include_str!("../../docs/rules.md");

/// A rule's section, in Markdown.
pub(crate) fn markdown(rule: Rule) -> String {
    let heading = format!("## {}", rule.name());
    let section = PAGE.lines().skip_while(|&line| line != heading).skip(1).take_while(|line| !line.starts_with("## "));
    section.collect::<Vec<_>>().join("\n").trim().to_owned()
}

/// A rule's section as plain text.
pub(crate) fn plain(rule: Rule) -> String {
    markdown(rule).replace("- **", "").replace("**", "")
}

/// The sentence that opens a rule's section.
pub(crate) fn summary(rule: Rule) -> String {
    plain(rule).lines().next().unwrap_or_default().to_owned()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_page_has_a_section_for_each_rule_and_no_other() {
        let headings: Vec<_> = PAGE.lines().filter_map(|line| line.strip_prefix("## ")).collect();
        assert_eq!(headings, Rule::ALL.iter().map(|rule| rule.name()).collect::<Vec<_>>());
    }

    #[test]
    fn each_section_is_complete() {
        for &rule in Rule::ALL {
            assert!(summary(rule).ends_with('.'), "{rule:?} must open with a sentence on one line");
            for part in ["\nLevel: ", "\nClause: ", "\nExample: ", "\nFix: "] {
                assert!(plain(rule).contains(part), "{rule:?} lacks {part}");
            }
        }
    }
}
