//! Wallets that pay, swap, renew and exit at random while things go wrong. See docs/simulation.md.

mod accounts;
mod alarms;
mod audit;
mod books;
mod device;
mod dice;
mod disk;
mod findings;
mod http_line;
mod journal;
mod launch;
mod lull;
mod mishaps;
mod owner;
mod plan;
mod report;
mod run;
mod seeds;
mod soak;
mod world;

use ararat_sandbox::OperatorKind;

/// If not, the test is skipped, which has been said aloud.
fn can_run() -> bool {
    let is_builtin = ararat_tests::operator_under_test() == OperatorKind::Builtin;
    if !is_builtin {
        ararat_tests::skip("needs the builtin operator to set its clock");
    }
    is_builtin
}
