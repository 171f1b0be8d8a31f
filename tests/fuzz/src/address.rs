//! Arkade addresses, as text and as the bytes under a sound checksum.

use ararat_protocol::ArkAddress;
use bitcoin::bech32::{self, Bech32m, Hrp};

use crate::{Seeds, fixtures::ark_address};

pub fn check(data: &[u8]) -> bool {
    let encoded =
        ["ark", "tark"].map(|it| bech32::encode::<Bech32m>(Hrp::parse_unchecked(it), data));
    let texts = encoded.into_iter().flatten().chain([String::from_utf8_lossy(data).into_owned()]);
    texts.filter(|text| has_one_spelling(text)).count() > 0
}

fn has_one_spelling(text: &str) -> bool {
    let Ok(address) = text.parse::<ArkAddress>() else { return false };
    assert_eq!(address.to_string(), text.to_lowercase());
    assert_eq!(text.to_uppercase().parse(), Ok(address));
    assert_eq!(address.script_pubkey().as_bytes()[2..], address.output_key.serialize());
    true
}

pub fn seeds() -> Seeds {
    let text = ark_address().to_string();
    vec![bech32::decode(&text).unwrap().1, text.to_uppercase().into(), text.into()]
}
