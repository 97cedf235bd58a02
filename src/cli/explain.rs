//! `rfaudit explain`: the list of rules, or all about one.

use super::{Exit, Failure, print};
use crate::Rule;
use crate::output::rules;

pub(super) fn run(rule: Option<Rule>) -> Result<Exit, Failure> {
    let Some(rule) = rule else {
        let list: String =
            Rule::ALL.iter().map(|&rule| format!("{:24}{}\n", rule.name(), rules::summary(rule))).collect();
        return print(&format!(
            "{list}\n`rfaudit explain RULE` gives a rule's clause, an example and the usual fix.\n"
        ));
    };
    print(&format!("{}\n\n{}\n", rule.name(), rules::plain(rule)))
}
