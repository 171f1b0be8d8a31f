//! Checkpoints and Ark transactions, spent through a leaf that is shared with the operator.

use std::{collections::HashMap, rc::Rc};

use bitcoin::{
    Psbt, Script, ScriptBuf, TapLeafHash, TapSighashType, Transaction, TxIn, TxOut, Txid, Weight,
    Witness, XOnlyPublicKey,
    absolute::LockTime,
    hashes::{Hash, hash160, sha256},
    psbt::Input,
    taproot::Signature,
};

use super::{ChainTime, Role, Step};
use crate::{
    Closure, Delay, Error, Terms, VtxoScript,
    offchain::SignedTransfer,
    psbt::{self, Sighashes, fields},
    tx,
};

/// BIP 431's limit on version 3 transactions.
const MAX_WEIGHT: Weight = Weight::from_wu(40_000);
/// Nodes relay no tapscript spend with a larger witness item.
const MAX_WITNESS_ITEM_BYTES: usize = 80;

/// Leaves that were read. A coin's leaf comes again in its checkpoint, and each key in it costs a
/// square root.
#[derive(Default)]
pub(super) struct Leaves(HashMap<ScriptBuf, Rc<Closure>>);

impl Leaves {
    fn read(&mut self, leaf: &Script) -> Result<Rc<Closure>, Error> {
        if let Some(known) = self.0.get(leaf) {
            return Ok(known.clone());
        }
        Ok(self.0.entry(leaf.to_owned()).or_insert(Closure::decode(leaf)?.into()).clone())
    }

    fn read_all(&mut self, leaves: &[ScriptBuf]) -> Result<Vec<Rc<Closure>>, Error> {
        leaves.iter().map(|leaf| self.read(leaf)).collect()
    }
}

fn window(closures: &[Rc<Closure>]) -> Option<Delay> {
    closures.iter().filter_map(|it| it.exit_delay()).min_by_key(|delay| delay.nominal_seconds())
}

impl SignedTransfer {
    /// The checkpoints and then the Ark transaction, which have been checked.
    pub fn steps(&self) -> Result<Vec<Step>, Error> {
        let mut leaves = Leaves::default();
        let finish = |(psbt, role): (&Psbt, Role)| {
            let mut closures = Vec::new();
            for input in &psbt.inputs {
                closures.extend(leaves.read_all(&fields::tap_tree(input)?.unwrap_or_default())?);
            }
            Ok(Step::new(psbt::extract(psbt)?, role, window(&closures)))
        };
        let checkpoints = self.checkpoints.iter().map(|psbt| (psbt, Role::Checkpoint));
        checkpoints.chain([(&self.ark_tx, Role::Payment)]).map(finish).collect()
    }
}

/// Nothing of theirs goes into the step but the transaction, and what is checked here against the
/// outputs that it spends: tap trees, conditions and signatures.
pub(super) fn check(
    txid: Txid,
    theirs: &Psbt,
    parents: &[(Role, TxOut)],
    (terms, now): (&Terms, ChainTime),
    leaves: &mut Leaves,
) -> Result<Step, Error> {
    let fault = |fault| Error::BadAncestor { txid, fault };
    let mut tx = theirs.unsigned_tx.clone();
    let role = match parents {
        [(Role::Tree | Role::Payment, _)] if tx.output.len() == 2 => Role::Checkpoint,
        [_, ..] if parents.iter().all(|(role, _)| *role == Role::Checkpoint) => Role::Payment,
        _ => return Err(fault("is neither a checkpoint nor a payment from checkpoints")),
    };
    check_form(&tx, parents, now).map_err(fault)?;

    let prevouts = parents.iter().map(|(_, prevout)| prevout.clone()).collect();
    let (mut sighashes, mut all_closures) =
        (Sighashes::with_prevouts(tx.clone(), prevouts), Vec::new());
    for (index, (_, prevout)) in parents.iter().enumerate() {
        let leaf = psbt::leaf_of(theirs, index)?.1;
        let input = &theirs.inputs[index];
        let script = VtxoScript::new(fields::tap_tree(input)?.unwrap_or_default())?;
        if script.script_pubkey() != prevout.script_pubkey {
            return Err(Error::LeafMismatch { index });
        }
        let control_block = script.control_block(leaf).ok_or(Error::NoUsableLeaf)?;
        let condition = fields::condition(input)?.unwrap_or_default();
        let (closures, closure) = (leaves.read_all(script.leaves())?, leaves.read(leaf)?);
        check_script(txid, &closures, role, terms)?;
        if closure.exit_delay().is_some() {
            return Err(fault("spends a coin without the operator"));
        }
        check_guard(&tx, &tx.input[index], &closure, &condition).map_err(fault)?;

        let leaf_hash = leaf.tapscript_leaf_hash();
        let mut signed: Vec<_> = offered(&closure, leaf_hash, input).map_err(fault)?;
        // A false signature tells more than a missing one, which an indexer may only withhold.
        signed.sort_by_key(|(_, signature)| signature.is_none());
        let check = |(key, signature): &(_, Option<&Signature>)| {
            Ok(sighashes.check(index, (*key, leaf_hash), *signature)?.to_vec())
        };
        let mut items = signed.iter().map(check).collect::<Result<Vec<_>, Error>>()?;
        items.reverse();
        items.extend(condition.into_iter().chain([leaf.to_bytes(), control_block.serialize()]));
        tx.input[index].witness = Witness::from_slice(&items);
        all_closures.extend(closures);
    }
    if tx.weight() > MAX_WEIGHT {
        return Err(fault("is too large to relay"));
    }
    Ok(Step::new(tx, role, window(&all_closures)))
}

/// What lets the transaction be broadcast as soon as its parents confirm, with a child paying.
fn check_form(
    tx: &Transaction,
    parents: &[(Role, TxOut)],
    now: ChainTime,
) -> Result<(), &'static str> {
    if tx.version != tx::VIRTUAL_TX_VERSION {
        return Err("is not version 3");
    }
    let is_final = match tx.lock_time {
        LockTime::Blocks(height) => height.to_consensus_u32() <= now.height.0,
        LockTime::Seconds(time) => u64::from(time.to_consensus_u32()) < now.median_time.0,
    };
    let is_delayed = tx.input.iter().any(|input| input.sequence.is_relative_lock_time());
    if is_delayed || (tx.is_lock_time_enabled() && !is_final) {
        return Err("is timelocked");
    }
    let (anchors, others): (Vec<_>, Vec<_>) = tx.output.iter().partition(|o| **o == tx::anchor());
    if anchors.len() != 1 {
        return Err("lacks its anchor");
    }
    let relays = |TxOut { value, script_pubkey: script }: &TxOut| {
        tx::is_data(script) || (script.is_p2tr() && *value >= script.minimal_non_dust())
    };
    if !others.into_iter().all(relays) {
        return Err("has an output that nodes would not relay");
    }
    let given = tx::total(parents.iter().map(|(_, output)| output.value));
    if given.is_err() || tx::total_of(&tx.output) != given {
        return Err("does not pay out exactly what it spends");
    }
    Ok(())
}

/// Every other way to spend the output must need the operator, or leave us time to get in first.
fn check_script(
    txid: Txid,
    closures: &[Rc<Closure>],
    role: Role,
    terms: &Terms,
) -> Result<(), Error> {
    let fault = |fault| Err(Error::BadAncestor { txid, fault });
    for closure in closures {
        match closure.exit_delay() {
            None if closure.keys.iter().any(|key| terms.has_signed_with(*key)) => {}
            None => return fault("spends a coin that can move without the operator"),
            Some(delay) if role == Role::Checkpoint => terms.check_exit_delay(delay)?,
            Some(delay) if **closure == Closure::delayed(delay, terms.forfeit_key) => {
                terms.check_checkpoint_delay(delay)?;
            }
            Some(_) => return fault("spends a checkpoint that somebody else can sweep"),
        }
    }
    Ok(())
}

/// Whether the leaf's script would get as far as its signatures.
fn check_guard(
    tx: &Transaction,
    txin: &TxIn,
    closure: &Closure,
    witness: &[Vec<u8>],
) -> Result<(), &'static str> {
    if let Some(locktime) = closure.locktime()
        && !(txin.sequence.enables_absolute_lock_time() && locktime.is_implied_by(tx.lock_time))
    {
        return Err("does not meet its leaf's locktime");
    }
    match (closure.condition(), witness) {
        (None, []) => Ok(()),
        (Some(condition), [preimage]) if opens(condition, preimage) => Ok(()),
        _ => Err("does not meet its leaf's condition, or has one that is no hash lock"),
    }
}

fn opens(condition: &Script, preimage: &[u8]) -> bool {
    // SIZE 32 EQUALVERIFY
    const IS_32_BYTES: [u8; 4] = [0x82, 0x01, 0x20, 0x88];
    let sized = condition.as_bytes().strip_prefix(&IS_32_BYTES).filter(|_| preimage.len() == 32);
    preimage.len() <= MAX_WITNESS_ITEM_BYTES
        && match sized.unwrap_or(condition.as_bytes()) {
            // HASH160 or SHA256, the hash, EQUAL
            [0xa9, 0x14, hash @ .., 0x87] => *hash == hash160::Hash::hash(preimage)[..],
            [0xa8, 0x20, hash @ .., 0x87] => *hash == sha256::Hash::hash(preimage)[..],
            _ => false,
        }
}

/// Each key of the leaf in its order, with its signature if there is one.
fn offered<'a>(
    closure: &Closure,
    leaf: TapLeafHash,
    input: &'a Input,
) -> Result<Vec<(XOnlyPublicKey, Option<&'a Signature>)>, &'static str> {
    let is_binding =
        |it: &Signature| matches!(it.sighash_type, TapSighashType::Default | TapSighashType::All);
    let with_signature = |key: &XOnlyPublicKey| match input.tap_script_sigs.get(&(*key, leaf)) {
        Some(signature) if !is_binding(signature) => {
            Err("has a signature that would fit another transaction too")
        }
        signature => Ok((*key, signature)),
    };
    closure.keys.iter().map(with_signature).collect()
}
