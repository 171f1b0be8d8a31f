//! Reading, signing, checking and finishing the PSBTs that Arkade exchanges.

pub mod fields;
mod signatures;
pub mod text;

use bitcoin::{
    Psbt, Script, Transaction, Weight, Witness, XOnlyPublicKey, psbt::Input, taproot::ControlBlock,
};

pub use signatures::{Sighashes, adopt_signatures, sign, sign_all, verify, verify_all};

use crate::{Closure, Error};

/// The largest commitment that nodes relay, with the fields of all its inputs, is under half of it.
const MAX_BASE64_CHARACTERS: usize = 4 << 20;

pub fn decode(base64: &str) -> Result<Psbt, Error> {
    if base64.len() > MAX_BASE64_CHARACTERS {
        let limit = MAX_BASE64_CHARACTERS;
        return Err(Error::OverLimit { what: "a PSBT", limit, unit: "characters" });
    }
    base64.parse().map_err(|_| Error::Malformed("a PSBT"))
}

pub(crate) fn assemble(unsigned_tx: Transaction, inputs: Vec<Input>) -> Psbt {
    Psbt {
        outputs: vec![Default::default(); unsigned_tx.output.len()],
        unsigned_tx,
        inputs,
        version: 0,
        xpub: Default::default(),
        proprietary: Default::default(),
        unknown: Default::default(),
    }
}

/// The one leaf through which an input is spent.
pub fn leaf_of(psbt: &Psbt, index: usize) -> Result<(&ControlBlock, &Script), Error> {
    let leaves = psbt.inputs.get(index).map(|input| &input.tap_scripts);
    let only = leaves.filter(|leaves| leaves.len() == 1).and_then(|leaves| leaves.iter().next());
    only.map(|(control, (script, _))| (control, script.as_script()))
        .ok_or(Error::LeafMismatch { index })
}

/// The keys that must sign an input, in script order. A note has none.
pub fn signers_of(psbt: &Psbt, index: usize) -> Result<Vec<XOnlyPublicKey>, Error> {
    let (_, leaf) = leaf_of(psbt, index)?;
    if is_hash_lock(leaf) { Ok(Vec::new()) } else { Ok(Closure::decode(leaf)?.keys) }
}

/// Whether a leaf is `SHA256 <hash> EQUAL`, the script of a note.
pub fn is_hash_lock(leaf: &Script) -> bool {
    matches!(leaf.as_bytes(), [0xa8, 0x20, hash @ .., 0x87] if hash.len() == 32)
}

/// The weight that the transaction will have once everyone has signed.
pub fn signed_weight(psbt: &Psbt) -> Result<Weight, Error> {
    let placeholder = |index: usize, _: &XOnlyPublicKey| {
        let flagged = psbt.inputs[index].sighash_type.is_some_and(|flag| flag.to_u32() != 0);
        Ok(vec![0; 64 + usize::from(flagged)])
    };
    Ok(with_witnesses(psbt, placeholder)?.weight())
}

/// The broadcastable form of a PSBT whose inputs are all fully signed through a leaf.
pub fn extract(psbt: &Psbt) -> Result<Transaction, Error> {
    with_witnesses(psbt, |index, key| {
        let hash = leaf_of(psbt, index)?.1.tapscript_leaf_hash();
        let signature = psbt.inputs[index].tap_script_sigs.get(&(*key, hash));
        let missing = || Error::MissingSignature { txid: psbt.unsigned_tx.compute_txid(), index };
        Ok(signature.ok_or_else(missing)?.to_vec())
    })
}

fn with_witnesses(
    psbt: &Psbt,
    signature: impl Fn(usize, &XOnlyPublicKey) -> Result<Vec<u8>, Error>,
) -> Result<Transaction, Error> {
    let mut tx = psbt.unsigned_tx.clone();
    for (index, (txin, input)) in tx.input.iter_mut().zip(&psbt.inputs).enumerate() {
        let (control_block, leaf) = leaf_of(psbt, index)?;
        let signers = signers_of(psbt, index)?;
        let mut items: Vec<_> =
            signers.iter().rev().map(|key| signature(index, key)).collect::<Result<_, _>>()?;
        items.extend(fields::condition(input)?.unwrap_or_default());
        items.extend([leaf.to_bytes(), control_block.serialize()]);
        txin.witness = Witness::from_slice(&items);
    }
    Ok(tx)
}
