//! The seeds that every test run plays.

use crate::launch::{CAN_MOUNT, launch};

fn passes(seed: u64) {
    if !crate::can_run() {
        return;
    }
    if !*CAN_MOUNT {
        ararat_tests::skip("its full disks, which need a mount namespace");
    }
    let outcome = launch(seed);
    assert!(outcome.has_passed, "{}", outcome.steps);
}

#[test]
fn seed_1() {
    passes(1);
}
