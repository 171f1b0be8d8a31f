//! Lists of recipients in CSV.

use ararat_core::fuzzing::list::{self, MAX_RECIPIENTS, Row};
use bitcoin::Amount;

use crate::{Seeds, fixtures::*};

pub fn check(data: &[u8]) -> bool {
    let Ok(rows) = list::read(data, NETWORK) else { return false };
    assert!((1..=MAX_RECIPIENTS).contains(&rows.len()));
    assert!(rows.is_sorted_by(|above, below| above.line < below.line));
    assert!(rows.iter().all(|row| !row.destination.is_empty() && row.amount <= Amount::MAX_MONEY));

    // The same list in its plainest form pays the same.
    let is_plain = |row: &Row| row.destination.chars().all(char::is_alphanumeric);
    let payment = |row: &Row| format!("{},{}\n", row.destination, row.amount.to_sat());
    if rows.iter().all(is_plain) {
        let plain: String = rows.iter().map(payment).collect();
        let again = list::read(format!("address,amount_sat\n{plain}").as_bytes(), NETWORK);
        assert_eq!(again.map(|rows| rows.iter().map(payment).collect()), Ok(plain));
    }
    true
}

pub fn seeds() -> Seeds {
    let to = ark_address();
    let plain = format!("address,amount_sat\n{to},21000\nb,\"1,000,000\"\n");
    vec![
        plain.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        plain.into(),
        "\u{feff}Wages\r\n;;\r\nName;Amount (BTC);Address\r\nZoë;0,5;a\r\n".into(),
        "sats\taddress\tnote\r330.00\ta\t12\r".into(),
    ]
}
