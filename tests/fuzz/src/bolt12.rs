//! BOLT 12's fields, and offers, requests and invoices made of them. Requests and invoices are
//! signed anew, so that a change gets past the signature.

use std::sync::LazyLock;

use ararat_protocol::{
    SECP,
    bolt12::{Draft, Fields, Gateway, Offer, Price, Purchase, Request, billed_amount, read_offer},
    swap::boltz::Bill,
};
use bitcoin::{
    Amount,
    bech32::{self, Hrp, NoChecksum, primitives::decode::CheckedHrpstring},
    hashes::{Hash, sha256},
};
use lightning::{
    ln::{channelmanager::PaymentId, inbound_payment::ExpandedKey},
    offers::{invoice, invoice_request, nonce::Nonce},
    util::ser::Writeable,
};

use crate::{Seeds, fixtures::*};

const PRICE: Amount = Amount::from_sat(5_000);
const NOTE: &str = "Thanks";
const PAYER_KEY: u64 = 88;
const SIGNATURE: u64 = 240;

pub(crate) static OFFER: LazyLock<Offer> = LazyLock::new(|| {
    let draft = Draft {
        network: NETWORK,
        node: KEYS[SIGNER].public_key(),
        metadata: vec![9; 16],
        amount: Some(PRICE),
        description: Some("Tea".into()),
        expires_at: Some(NOW.plus(600)),
    };
    draft.build(KEYS[OWNER].public_key(), &KEYS[FORFEIT]).unwrap()
});

pub fn check(data: &[u8]) -> bool {
    Fields::read(data).is_ok() && (check_offer(data) | check_request(data) | check_invoice(data))
}

fn text(prefix: &str, bytes: &[u8]) -> String {
    bech32::encode::<NoChecksum>(Hrp::parse_unchecked(prefix), bytes).unwrap()
}

fn check_offer(data: &[u8]) -> bool {
    let Ok(offer) = read_offer(&text("lno", data)) else { return false };
    assert_eq!(offer.to_string(), text("lno", data));
    let sats = Price::of(&offer).and_then(|price| price.at_rate(1));
    assert!(sats.is_none_or(|sats| sats <= Amount::MAX_MONEY));
    true
}

/// No request gets an invoice for less than the price.
fn check_request(data: &[u8]) -> bool {
    let own = with_field(data, PAYER_KEY, &KEYS[STRANGER].public_key().serialize());
    let bytes = signed(&own, invoice_request::SIGNATURE_TAG, STRANGER);
    let Ok(request) = Request::check(&bytes, &OFFER, NETWORK, NOW) else { return false };
    assert!(request.amount() >= PRICE);
    let Some(bill) = answer(&request) else { return false };
    assert_eq!(billed_amount(&bill.text), Some(bill.amount));
    true
}

fn answer(request: &Request) -> Option<Bill> {
    let gateway = Gateway { node: KEYS[SIGNER].public_key(), min_cltv: 144 };
    request.answer(sha256::Hash::hash(&[]), gateway, (&KEYS[OWNER], &KEYS[FORFEIT]), NOW, 600).ok()
}

fn check_invoice(data: &[u8]) -> bool {
    let purchase = Purchase { offer: &OFFER, amount: PRICE, note: Some(NOTE), network: NETWORK };
    let from = |signer| text("lni", &signed(data, invoice::SIGNATURE_TAG, signer));
    assert!(purchase.prove(&from(STRANGER), NOW).is_err());
    let Ok(bill) = purchase.prove(&from(OWNER), NOW) else { return false };
    assert!(billed_amount(&bill.text) == Some(PRICE) && bill.expires_at > NOW);
    true
}

fn signed(data: &[u8], tag: &str, signer: usize) -> Vec<u8> {
    let digest = Fields::read(data).unwrap().digest(tag);
    with_field(data, SIGNATURE, &SECP.sign_schnorr_no_aux_rand(&digest, &KEYS[signer]).serialize())
}

/// Replaces a field's value, if it has one of that length.
fn with_field(data: &[u8], kind: u64, value: &[u8]) -> Vec<u8> {
    let mut bytes = data.to_vec();
    if let Some(old) = Fields::read(data).unwrap().get(kind).filter(|it| it.len() == value.len()) {
        bytes[data.element_offset(&old[0]).unwrap()..][..value.len()].copy_from_slice(value);
    }
    bytes
}

pub fn seeds() -> Seeds {
    let (key, nonce) = (ExpandedKey::new([5; 32]), Nonce::try_from(&[6; 16][..]).unwrap());
    let request = (OFFER.request_invoice(&key, nonce, &*SECP, PaymentId([7; 32])))
        .and_then(|request| request.chain(NETWORK.bitcoin()))
        .and_then(|request| request.amount_msats(PRICE.to_sat() * 1_000))
        .and_then(|request| request.payer_note(NOTE.into()).build_and_sign())
        .unwrap()
        .encode();
    let bill = answer(&Request::check(&request, &OFFER, NETWORK, NOW).unwrap()).unwrap();
    let invoice = CheckedHrpstring::new::<NoChecksum>(&bill.text).unwrap().byte_iter().collect();
    vec![OFFER.encode(), request, invoice]
}
