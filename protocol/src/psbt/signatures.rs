//! Script-path signatures.

use bitcoin::{
    Psbt, TapLeafHash, TapSighashType, Transaction, TxOut, XOnlyPublicKey,
    key::Keypair,
    secp256k1::Message,
    sighash::{Prevouts, SighashCache},
    taproot::Signature,
};

use super::{leaf_of, signers_of};
use crate::{Error, SECP, script::unspendable_key};

/// The messages that a transaction's inputs sign, with the hashing they share done once.
pub struct Sighashes {
    cache: SighashCache<Transaction>,
    prevouts: Vec<TxOut>,
}

impl Sighashes {
    pub fn new(psbt: &Psbt) -> Result<Self, Error> {
        let prevouts: Option<_> = psbt.inputs.iter().map(|i| i.witness_utxo.clone()).collect();
        let prevouts = prevouts.ok_or(Error::Malformed("an input without its previous output"))?;
        Ok(Self::with_prevouts(psbt.unsigned_tx.clone(), prevouts))
    }

    pub fn with_prevouts(tx: Transaction, prevouts: Vec<TxOut>) -> Self {
        Self { cache: SighashCache::new(tx), prevouts }
    }

    /// For a script-path spend of `leaf`, or a key-path spend without one.
    pub fn message(
        &mut self,
        index: usize,
        leaf: Option<TapLeafHash>,
        flag: TapSighashType,
    ) -> Result<Message, Error> {
        let no_code_separator = leaf.map(|leaf| (leaf, u32::MAX));
        self.cache
            .taproot_signature_hash(
                index,
                &Prevouts::All(&self.prevouts),
                None,
                no_code_separator,
                flag,
            )
            .map(Message::from)
            .map_err(|_| Error::Malformed("an input to sign"))
    }

    pub(crate) fn check(
        &mut self,
        index: usize,
        (key, leaf): (XOnlyPublicKey, TapLeafHash),
        signature: Option<&Signature>,
    ) -> Result<Signature, Error> {
        let Some(signature) = signature else {
            return Err(Error::MissingSignature { txid: self.txid(), index });
        };
        let message = self.message(index, Some(leaf), signature.sighash_type)?;
        SECP.verify_schnorr(&signature.signature, &message, &key)
            .map(|()| *signature)
            .map_err(|_| Error::InvalidSignature { txid: self.txid(), index })
    }

    fn txid(&self) -> bitcoin::Txid {
        self.cache.transaction().compute_txid()
    }
}

/// Signs the given inputs with whichever of `keys` their leaves name.
pub fn sign(
    psbt: &mut Psbt,
    indexes: impl IntoIterator<Item = usize>,
    keys: &[Keypair],
) -> Result<(), Error> {
    let mut sighashes = Sighashes::new(psbt)?;
    let keys: Vec<_> = keys.iter().map(|pair| (pair.x_only_public_key().0, pair)).collect();
    for index in indexes {
        let leaf = leaf_of(psbt, index)?.1.tapscript_leaf_hash();
        let signers = signers_of(psbt, index)?;
        let input = &mut psbt.inputs[index];
        let sighash_type =
            input.taproot_hash_ty().map_err(|_| Error::Malformed("a sighash flag"))?;
        let message = sighashes.message(index, Some(leaf), sighash_type)?;
        let ours: Vec<_> = signers
            .iter()
            .filter_map(|signer| keys.iter().find(|(key, _)| key == signer))
            .collect();
        if ours.is_empty() && !signers.is_empty() {
            return Err(Error::NoKey { index });
        }
        for (key, pair) in ours {
            let signature = SECP.sign_schnorr(&message, pair);
            input.tap_script_sigs.insert((*key, leaf), Signature { signature, sighash_type });
        }
    }
    Ok(())
}

pub fn sign_all(psbt: &mut Psbt, keys: &[Keypair]) -> Result<(), Error> {
    sign(psbt, 0..psbt.inputs.len(), keys)
}

/// Checks that each given input's leaf belongs to the output it spends, that every signature
/// on it is valid, and that only `excused` keys of the leaf have not signed. Conditions are not
/// evaluated.
pub fn verify(
    psbt: &Psbt,
    indexes: impl IntoIterator<Item = usize>,
    excused: &[XOnlyPublicKey],
) -> Result<(), Error> {
    let mut sighashes = Sighashes::new(psbt)?;
    for index in indexes {
        let (control_block, leaf) = leaf_of(psbt, index)?;
        let input = &psbt.inputs[index];
        let committed = input.witness_utxo.as_ref().and_then(taproot_key).is_some_and(|key| {
            control_block.internal_key == unspendable_key()
                && control_block.verify_taproot_commitment(&SECP, key, leaf)
        });
        if !committed {
            return Err(Error::LeafMismatch { index });
        }
        let leaf = leaf.tapscript_leaf_hash();
        for (&(key, signed_leaf), signature) in &input.tap_script_sigs {
            if signed_leaf != leaf {
                return Err(Error::InvalidSignature { txid: sighashes.txid(), index });
            }
            sighashes.check(index, (key, leaf), Some(signature))?;
        }
        let is_settled = |key: &XOnlyPublicKey| {
            excused.contains(key) || input.tap_script_sigs.contains_key(&(*key, leaf))
        };
        if !signers_of(psbt, index)?.iter().all(is_settled) {
            return Err(Error::MissingSignature { txid: sighashes.txid(), index });
        }
    }
    Ok(())
}

pub fn verify_all(psbt: &Psbt, excused: &[XOnlyPublicKey]) -> Result<(), Error> {
    verify(psbt, 0..psbt.inputs.len(), excused)
}

/// Copies into `ours` the signatures of every signer but `own_keys`, each checked against `ours`.
/// Nothing else in `theirs` is believed, and a signature that `ours` has already is not asked for.
pub fn adopt_signatures(
    ours: &mut Psbt,
    theirs: &Psbt,
    own_keys: &[XOnlyPublicKey],
) -> Result<(), Error> {
    let mut sighashes = Sighashes::new(ours)?;
    for index in 0..ours.inputs.len() {
        let leaf = leaf_of(ours, index)?.1.tapscript_leaf_hash();
        for key in signers_of(ours, index)?.into_iter().filter(|key| !own_keys.contains(key)) {
            let held_by =
                |psbt: &Psbt| psbt.inputs.get(index)?.tap_script_sigs.get(&(key, leaf)).copied();
            let offered = held_by(ours).or_else(|| held_by(theirs));
            let signature = sighashes.check(index, (key, leaf), offered.as_ref())?;
            if signature.sighash_type != TapSighashType::Default {
                return Err(Error::InvalidSignature { txid: sighashes.txid(), index });
            }
            ours.inputs[index].tap_script_sigs.insert((key, leaf), signature);
        }
    }
    Ok(())
}

fn taproot_key(output: &TxOut) -> Option<XOnlyPublicKey> {
    let script = &output.script_pubkey;
    script.is_p2tr().then(|| XOnlyPublicKey::from_slice(&script.as_bytes()[2..]).ok())?
}
