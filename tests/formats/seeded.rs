//! The fuzz targets on a fixed few hundred inputs each. Whatever comes in, a report comes out.

use proptest::collection::vec;
use proptest::prelude::any;
use proptest::test_runner::{Config, RngAlgorithm, TestRng, TestRunner};
use rfaudit::{Report, Status};

use crate::inputs;

fn survives(target: fn(&[u8]) -> Vec<Report>, longest: usize) {
    let config = Config { cases: 300, failure_persistence: None, ..Config::default() };
    let mut runner = TestRunner::new_with_rng(config, TestRng::deterministic_rng(RngAlgorithm::default()));
    let outcome = runner.run(&vec(any::<u8>(), 0..longest), |bytes| {
        for report in target(&bytes) {
            assert_eq!(report.error.is_some(), report.status == Status::Unreadable);
            assert!(report.status != Status::Pass || !report.channels.is_empty());
        }
        Ok(())
    });
    outcome.unwrap();
}

#[test]
fn numbers() {
    survives(inputs::numbers, 12);
}

#[test]
fn equations() {
    survives(inputs::equations, 60);
}

#[test]
fn tables() {
    survives(inputs::tables, 150);
}

#[test]
fn docx() {
    survives(inputs::docx, 200);
}
