//! An operator's fee programs.

use ararat_protocol::fees::{FeeInput, FeePrograms, FeeSchedule, InputKind};
use bitcoin::Amount;

use crate::{Seeds, fixtures::NOW};

pub fn check(data: &[u8]) -> bool {
    let offchain_input = String::from_utf8_lossy(data).into_owned();
    let programs = FeePrograms { offchain_input, ..FeePrograms::default() };
    let Ok(schedule) = FeeSchedule::compile(&programs) else { return false };
    let (amount, kind) = (Amount::from_sat(21_000), InputKind::Vtxo);
    let input = FeeInput::Offchain { amount, expiry: NOW.plus(600), birth: NOW.minus(600), kind };
    let Ok(fee) = schedule.input_fee(&input, NOW) else { return false };
    assert!(fee <= Amount::MAX_MONEY);
    // A fee that is shown must be the fee that is paid.
    assert_eq!(schedule.registration_fee(&[input], &[], &[], NOW), Ok(fee));
    true
}

pub fn seeds() -> Seeds {
    let programs = [
        "amount * 0.01 + 200.0",
        "inputType == 'note' || expiry - now() < 3600.0 ? 0.0 : weight / (now() - birth)",
        "[1.0, amount].map(x, x * 2.0)[1] + {'a': 1.0}.a",
        "[1, 2].exists(n, n in [2]) && inputType.startsWith('v') ? double(size('é') % 2) : 0.0",
        "double((timestamp('2030-01-01T00:00:00Z') + duration('5m')).getHours('+01:00'))",
        "double(int(string(uint(amount))) - -1) + double(size(bytes('a')))",
    ];
    programs.map(Vec::from).into()
}
