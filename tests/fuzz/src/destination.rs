//! Whatever is pasted or scanned: as it is, and with each bech32 checksum in it made sound.

use std::time::Duration;

use ararat_core::input::{Method, parse_destination, payment_uri};
use ararat_protocol::{Network, SECP, note::Note};
use bitcoin::{
    Address, Amount,
    bech32::{self, Bech32, Bech32m, Checksum, Fe32, Fe32IterExt, Hrp},
    hashes::{Hash, sha256},
};
use lightning_invoice::{Currency, InvoiceBuilder, PaymentSecret};

use crate::{Seeds, bolt12::OFFER, fixtures::*};

const CHECKSUM_CHARACTERS: usize = 6;

pub fn check(data: &[u8]) -> bool {
    let text = String::from_utf8_lossy(data);
    let pieces = text.split_inclusive(|c: char| !c.is_ascii_alphanumeric());
    let mended: String = pieces.map(|piece| mend(piece).unwrap_or_else(|| piece.into())).collect();
    check_on(&text, NETWORK)
        | check_on(&mended, Network::Bitcoin)
        | (mended != text && check_on(&mended, NETWORK))
}

fn check_on(text: &str, network: Network) -> bool {
    let Ok(read) = parse_destination(text, network) else { return false };
    assert!(!read.methods.is_empty() && read.methods.is_sorted_by_key(Method::kind));
    assert!(read.amount.is_none_or(|amount| amount <= Amount::MAX_MONEY));
    assert!(read.asset.is_none() || read.amount.is_none());
    read.label.iter().chain(&read.message).for_each(|words| assert_printable(words));
    for method in &read.methods {
        assert!(method.amount().is_none() || method.amount() == read.amount);
        // History and contacts keep this spelling, and pay by it.
        let again = parse_destination(&method.to_string(), network).map(|it| it.methods);
        assert_eq!(again, Ok(vec![method.clone()]));
    }
    if let Method::Ark(address) = &read.methods[0] {
        let uri = payment_uri(None, &address.to_string(), read.amount, read.label.as_deref(), None);
        let again = parse_destination(&uri, network).unwrap();
        assert_eq!((again.amount, again.label), (read.amount, read.label));
    }
    true
}

/// `piece` is a word, and the character that ends it.
fn mend(piece: &str) -> Option<String> {
    fn encode<Kind: Checksum>(prefix: &Hrp, symbols: Vec<Fe32>) -> String {
        symbols.into_iter().with_checksum::<Kind>(prefix).chars().collect()
    }
    let word = piece.trim_end_matches(|c: char| !c.is_ascii_alphanumeric());
    let (prefix, symbols) = word.rsplit_once('1').filter(|(prefix, _)| *prefix != "lno")?;
    let symbols = symbols.get(..symbols.len().checked_sub(CHECKSUM_CHARACTERS)?)?;
    let is_old_kind =
        prefix.starts_with("ln") || (!prefix.ends_with("ark") && symbols.starts_with('q'));
    let symbols = symbols.chars().map(Fe32::from_char).collect::<Result<_, _>>().ok()?;
    let encode = if is_old_kind { encode::<Bech32> } else { encode::<Bech32m> };
    Some(encode(&Hrp::parse(prefix).ok()?, symbols) + &piece[word.len()..])
}

pub fn seeds() -> Seeds {
    let invoice = InvoiceBuilder::new(Currency::Regtest)
        .description("Tea".into())
        .amount_milli_satoshis(5_000_000)
        .payment_hash(sha256::Hash::hash(&[]))
        .payment_secret(PaymentSecret([1; 32]))
        .duration_since_epoch(Duration::from_secs(NOW.0))
        .min_final_cltv_expiry_delta(144)
        .build_signed(|hash| SECP.sign_ecdsa_recoverable(hash, &KEYS[OWNER].secret_key()))
        .unwrap()
        .to_string();
    let (ark, note) = (ark_address().to_string(), Note::new([8; 32], 500));
    let onchain = own_script().onchain_address(NETWORK).to_string();
    let link = bech32::encode::<Bech32>(Hrp::parse_unchecked("lnurl"), b"https://a.example/p?x=1");
    let (link, amount) = (link.unwrap(), Some(Amount::from_sat(5_000)));
    let texts = [
        payment_uri(Some(&onchain), &ark, amount, Some("Café & tea"), Some(&invoice)),
        format!("bitcoin:?ark={ark}&assetid={}&amount=2.5&message=Hi", holding(40, 1).asset),
        format!("bitcoin:?req-lno={}&lightning=zoe@a.example&bcrt={onchain}", *OFFER),
        format!("BITCOIN:{}?AMOUNT=1", onchain.to_uppercase()),
        format!("https://a.example/?lightning={link}"),
        format!("https://a.example/#web+arkade://{note}"),
        format!("lightning:{invoice}"),
        Address::p2pkh(
            bitcoin::PublicKey::new(KEYS[OWNER].public_key()),
            Network::Bitcoin.bitcoin(),
        )
        .to_string(),
        "₿Zoe+tea@a.example".into(),
        "lnurlp://a.example/p".into(),
        "lnurlw://abc.onion:80/w?k1=1".into(),
        OFFER.to_string(),
        note.to_string(),
        link,
        ark,
    ];
    texts.map(Vec::from).into()
}
