//! Amounts as people type them.

use ararat_core::input::{Separators, Unit, format_amount, parse_amount};
use bitcoin::Amount;

use crate::Seeds;

const LOCALES: [Separators; 3] = [
    Separators { group: Some(','), decimal: '.' },
    Separators { group: Some('.'), decimal: ',' },
    Separators { group: Some('\u{202f}'), decimal: ',' },
];

pub fn check(data: &[u8]) -> bool {
    let text = String::from_utf8_lossy(data);
    let mut is_accepted = false;
    for unit in [Unit::Sat, Unit::Btc] {
        let read = [None, Some('.'), Some(',')].map(|mark| parse_amount(&text, unit, mark).ok());
        let mut amounts = read.into_iter().flatten();
        let Some(amount) = amounts.next() else { continue };
        assert!(amounts.all(|other| other == amount), "the locale changes the amount");
        assert!(amount <= Amount::MAX_MONEY);
        assert_eq!(significant(&amount.to_sat().to_string()), significant(&text));
        for locale in LOCALES {
            let shown = format_amount(amount, unit, locale);
            assert_eq!(parse_amount(&shown, Unit::Sat, Some(locale.decimal)), Ok(amount));
        }
        is_accepted = true;
    }
    is_accepted
}

/// No digit may be dropped or made up, wherever the decimal mark was taken to be.
fn significant(text: &str) -> String {
    text.replace(|c: char| !c.is_ascii_digit(), "").trim_matches('0').into()
}

pub fn seeds() -> Seeds {
    let shown = |locale| {
        [Unit::Sat, Unit::Btc]
            .map(|it| format_amount(Amount::from_sat(123_456_789_012), it, locale))
    };
    let typed = ["₿5000", "0,5", "1,00,000", "0.00 021 000 bitcoin"].map(String::from);
    LOCALES.into_iter().flat_map(shown).chain(typed).map(Vec::from).collect()
}
