//! Every seed that has failed. The ignored ones run in `scripts/simulate kept`.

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

macro_rules! seeds {
    ($($(#[$attribute:meta])* $name:ident: $seed:literal;)*) => {
        $(#[test] $(#[$attribute])* fn $name() { passes($seed) })*
    };
}

seeds! {
    a_boarding_booked_late: 9;
    a_reorganisation_during_an_exit: 13;
    a_clock_ahead_during_a_batch: 23;
    #[ignore] a_withdrawal_booked_late_after_a_full_disk: 25;
    #[ignore] a_withdrawal_booked_late_after_a_kill: 30;
    #[ignore] a_refund_of_a_delivered_payment: 56;
    #[ignore] an_exit_of_one_stuck_coin_of_two: 68;
    #[ignore] a_renewal_under_a_clock_ahead: 84;
    #[ignore] another_renewal_under_a_clock_ahead: 115;
    #[ignore] a_failed_boarding_under_a_clock_ahead: 169;
    #[ignore] a_failed_exit_of_a_submitted_coin: 226;
    a_full_disk_as_a_claim_is_booked: 243;
    #[ignore] a_sweep_after_an_exit_was_undone: 583;
    #[ignore] a_recovery_after_a_clock_ahead: 776;
    #[ignore] a_recovery_that_ended_without_us: 778;
}
