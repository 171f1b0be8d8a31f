//! The cryptography that no client can do without, straight from the libraries that Ararat uses.
//! Keys and nonces start as bytes, as in BIP 340 and BIP 327.

use std::hint::black_box;

use ararat_protocol::{SECP, script::unspendable_key};
use ararat_sandbox::client::random_key;
use bitcoin::{
    TapNodeHash, XOnlyPublicKey,
    key::TapTweak,
    secp256k1::{Message, rand::random},
};
use musig2::{
    AggNonce, KeyAggContext, PartialSignature, PubNonce, SecNonce,
    secp::{Point, Scalar},
};

use crate::meter::cpu_millis_of;

/// Milliseconds of CPU to check this many signatures.
pub fn signature_checks(count: usize) -> f64 {
    let sign = |_| {
        let (key, message) = (random_key(), Message::from_digest(random()));
        (key.x_only_public_key().0.serialize(), message, SECP.sign_schnorr(&message, &key))
    };
    let signed: Vec<_> = (0..count).map(sign).collect();
    cpu_millis_of(|| {
        for (key, message, signature) in &signed {
            let key = XOnlyPublicKey::from_slice(key).unwrap();
            SECP.verify_schnorr(signature, message, &key).unwrap();
        }
    })
}

/// Milliseconds of CPU to work out this many taproot outputs from the roots of their trees.
pub fn taproot_checks(count: usize) -> f64 {
    let roots: Vec<_> = (0..count).map(|_| TapNodeHash::assume_hidden(random())).collect();
    cpu_millis_of(|| {
        for root in roots {
            black_box(unspendable_key().tap_tweak(&SECP, Some(root)));
        }
    })
}

/// Milliseconds of CPU for one of `participants` to renew one coin: at each node of its branch a
/// partial signature and a check of the whole one, then two signatures for its intent and one for
/// its forfeit.
pub fn part_in_batch(participants: usize) -> f64 {
    let (ours, message): (_, [u8; 32]) = (random_key(), random());
    let secret = Scalar::from_slice(&ours.secret_bytes()).unwrap();
    let cosigner = |_| {
        let key = random_key().public_key().serialize();
        let nonce =
            SecNonce::build_with_pubkey(random::<[u8; 32]>(), Point::from_slice(&key).unwrap());
        (key, nonce.build().public_nonce().serialize())
    };
    // The operator signs every node too, in the place that we leave free.
    let others: Vec<_> = (0..participants).map(cosigner).collect();
    let depth = participants.ilog2() as usize + 1;

    let signing = cpu_millis_of(|| {
        for others in (0..depth).map(|level| &others[..participants >> level]) {
            let keys = others.iter().map(|(key, _)| Point::from_slice(key).unwrap());
            let context = KeyAggContext::new(keys.chain([secret.base_point_mul()])).unwrap();
            let context = context.with_taproot_tweak(&message).unwrap();
            let joint: Point = context.aggregated_pubkey();
            let nonce = SecNonce::generate(random::<[u8; 32]>(), secret, joint, message, []);
            let nonces = others.iter().map(|(_, nonce)| PubNonce::from_bytes(nonce).unwrap());
            let sum = AggNonce::sum(nonces.chain([nonce.public_nonce()]).collect::<Vec<_>>());
            let partial = musig2::sign_partial(&context, secret, nonce, &sum, message);
            black_box::<PartialSignature>(partial.unwrap());
        }
        for _ in 0..3 {
            black_box(SECP.sign_schnorr(&Message::from_digest(message), &ours));
        }
    });
    signing + signature_checks(depth)
}
