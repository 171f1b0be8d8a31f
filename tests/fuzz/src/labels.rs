//! Labels as BIP 329.

use ararat_core::fuzzing::labels::{self, Label, Subject};

use crate::{Seeds, fixtures::*};

pub fn check(data: &[u8]) -> bool {
    let Ok(mut read) = labels::read(data) else { return false };
    read.iter().for_each(|label| assert_printable(&label.text));
    read.retain(|label| label.subject != Subject::Other);
    assert_eq!(labels::read(labels::write(&read).as_bytes()), Ok(read));
    true
}

pub fn seeds() -> Seeds {
    let subjects =
        [Subject::Transaction(txid(1).to_string()), Subject::Address(ark_address().to_string())];
    let text =
        labels::write(&subjects.map(|subject| Label { subject, text: "Café \"☕\"".into() }));
    let other = r#"{"Type": "output", "ref": "a:0", "label": null, "spendable": true}"#;
    vec![text.encode_utf16().flat_map(u16::to_le_bytes).collect(), text.into(), other.into()]
}
