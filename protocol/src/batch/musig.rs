//! MuSig2 (BIP 327) for tree transactions and chain swaps.
//!
//! The `musig2` crate uses a newer `secp256k1` than `bitcoin`; keys cross over as bytes, only here.

use bitcoin::{
    ScriptBuf, TapNodeHash, XOnlyPublicKey,
    hashes::Hash,
    key::{Keypair, TapTweak, TweakedPublicKey},
    secp256k1::{Message, PublicKey, rand, schnorr},
};
use musig2::{
    AggNonce, CompactSignature, KeyAggContext,
    secp::{Point, Scalar},
};
pub use musig2::{PartialSignature, PubNonce, SecNonce};

use crate::{Error, SECP};

/// The keys that sign for one output together.
#[derive(Clone, Debug)]
pub struct Cosigners {
    context: KeyAggContext,
    keys: Vec<PublicKey>,
    output_key: XOnlyPublicKey,
}

fn failure(error: impl ToString) -> Error {
    Error::Musig(error.to_string())
}

/// With both coordinates, which spares a square root.
fn point(key: &PublicKey) -> Result<Point, Error> {
    Point::from_slice(&key.serialize_uncompressed()).map_err(failure)
}

fn scalar(pair: &Keypair) -> Result<Scalar, Error> {
    Scalar::from_slice(&pair.secret_bytes()).map_err(failure)
}

impl Cosigners {
    /// `sweep_root` is the merkle root of the output's one leaf, the operator's sweep.
    pub fn new(mut keys: Vec<PublicKey>, sweep_root: TapNodeHash) -> Result<Self, Error> {
        keys.sort_by_key(PublicKey::serialize);
        Self::in_order(keys, sweep_root)
    }

    /// The order of the keys changes the aggregate.
    pub fn in_order(keys: Vec<PublicKey>, root: TapNodeHash) -> Result<Self, Error> {
        let points: Vec<_> = keys.iter().map(point).collect::<Result<_, _>>()?;
        if points.is_empty() {
            return Err(Error::Malformed("an empty list of cosigners"));
        }
        let context = KeyAggContext::new(points)
            .map_err(failure)?
            .with_taproot_tweak(root.as_byte_array())
            .map_err(failure)?;
        let output_key = if let [only] = keys[..] {
            // A single key is tweaked but not aggregated.
            let (tweaked, _) = only.x_only_public_key().0.tap_tweak(&SECP, Some(root));
            tweaked.to_x_only_public_key()
        } else {
            let aggregate: Point = context.aggregated_pubkey();
            XOnlyPublicKey::from_slice(&aggregate.serialize_xonly()).map_err(failure)?
        };
        Ok(Self { context, keys, output_key })
    }

    /// In the order in which they were aggregated.
    pub fn keys(&self) -> &[PublicKey] {
        &self.keys
    }

    pub fn output_key(&self) -> XOnlyPublicKey {
        self.output_key
    }

    /// The aggregate before its tweak, which a script-path spend shows.
    pub fn internal_key(&self) -> Result<XOnlyPublicKey, Error> {
        let aggregate: Point = self.context.aggregated_pubkey_untweaked();
        XOnlyPublicKey::from_slice(&aggregate.serialize_xonly()).map_err(failure)
    }

    pub fn script_pubkey(&self) -> ScriptBuf {
        ScriptBuf::new_p2tr_tweaked(TweakedPublicKey::dangerous_assume_tweaked(self.output_key))
    }

    /// A fresh secret nonce. It must never be stored, and signs one message only.
    pub fn nonce(&self, pair: &Keypair, message: &Message) -> Result<SecNonce, Error> {
        let seed: [u8; 32] = rand::random();
        let aggregate: Point = self.context.aggregated_pubkey();
        Ok(SecNonce::generate(seed, scalar(pair)?, aggregate, message.as_ref(), []))
    }

    /// `nonces` holds one public nonce for each cosigner, ours included, in any order.
    pub fn sign(
        &self,
        pair: &Keypair,
        secret_nonce: SecNonce,
        nonces: &[PubNonce],
        message: &Message,
    ) -> Result<PartialSignature, Error> {
        let sum = AggNonce::sum(nonces);
        musig2::sign_partial(&self.context, scalar(pair)?, secret_nonce, &sum, message.as_ref())
            .map_err(failure)
    }

    pub fn verify_partial(
        &self,
        (key, nonce): (&PublicKey, &PubNonce),
        partial: PartialSignature,
        nonces: &[PubNonce],
        message: &Message,
    ) -> Result<(), Error> {
        let sum = AggNonce::sum(nonces);
        musig2::verify_partial(&self.context, partial, &sum, point(key)?, nonce, message.as_ref())
            .map_err(failure)
    }

    pub fn combine(
        &self,
        partials: impl IntoIterator<Item = PartialSignature>,
        nonces: &[PubNonce],
        message: &Message,
    ) -> Result<schnorr::Signature, Error> {
        let sum = AggNonce::sum(nonces);
        let signature: CompactSignature =
            musig2::aggregate_partial_signatures(&self.context, &sum, partials, message.as_ref())
                .map_err(failure)?;
        schnorr::Signature::from_slice(&signature.serialize()).map_err(failure)
    }
}
