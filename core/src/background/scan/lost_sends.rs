//! Finishing the sends that another device submitted and never finalized.
//!
//! The books need no help: such a send's coins are listed as spent, and its change is found once
//! it exists.

use std::{
    collections::{BTreeMap, HashSet},
    time::Duration,
};

use ararat_protocol::{
    Closure, Terms, VtxoScript,
    intent::{Intent, Message},
    offchain::{SignedTransfer, Transfer},
    psbt,
};
use ararat_wire::ErrorCode;
use bitcoin::{OutPoint, Psbt, ScriptBuf, Txid};
use tokio::time::sleep;

use super::edit;
use crate::{
    Error, Result,
    net::{Countersigned, Failure, INDEX_PAUSES, Spender, scrub},
    ops::{Context, Inputs, executor::State},
    store::{Db, Scan},
    view::{EventKind, Problem, WorkKind},
};

/// A device that is not lost finalizes within this time. If we came first, the operator would
/// refuse that device, which would then take its coins for stranded.
const GRACE: Duration = Duration::from_secs(3);
/// These refusals come before the operator looks at the payment, so they spoil nothing.
const HARMLESS_REFUSALS: [ErrorCode; 3] =
    [ErrorCode::DigestMismatch, ErrorCode::BuildVersionTooOld, ErrorCode::TxNotFound];

/// Gives whether any send was taken up, after which its change is still to be found. Unless
/// `knows_all_coins`, one that spends an unknown coin is left for later.
pub async fn finish(
    context: &Context,
    knows_all_coins: bool,
    taken_up: &mut HashSet<Txid>,
) -> Result<bool> {
    let mut ready = Vec::new();
    for (txid, coin) in pending(context).await? {
        if taken_up.contains(&txid) {
            return Err(Error::OperatorBehind);
        }
        let Some(answer) = fetch(context, txid, coin).await? else { continue };
        let Some(inputs) = own_inputs(context, &answer)? else {
            if knows_all_coins {
                let error = Error::check_failed("a pending payment spends a coin that is not ours");
                abandon(context, txid, &error)?;
            }
            continue;
        };
        if is_ours_to_finish(context, &inputs, &answer.ark_tx)? {
            continue;
        }
        match countersign(txid, &inputs, &answer, context.terms()?) {
            Ok(transfer) => ready.push((txid, transfer)),
            Err(error) => abandon(context, txid, &Error::check_failed(error))?,
        }
    }
    if ready.is_empty() {
        return Ok(false);
    }
    // Saved first, so that the change is looked for even if we are cut off.
    context.store.write(|db| edit(db, Scan::repeat_offchain))?;
    sleep(GRACE).await;
    for (txid, transfer) in ready {
        taken_up.insert(txid);
        finalize(context, txid, &transfer).await?;
    }
    Ok(true)
}

/// The sends of our coins that wait to be finalized, each with one of those coins.
async fn pending(context: &Context) -> Result<BTreeMap<Txid, OutPoint>> {
    let scripts = context.store.read(|db| db.used_offchain_scripts())?;
    let listing = context.links()?.operator.pending_coins_on(&scripts).await?;
    context.store.read(|db| {
        let abandoned = db.find::<Scan>()?.map(|scan| scan.abandoned_sends).unwrap_or_default();
        let mut sends = BTreeMap::new();
        for coin in listing {
            if let Some(Spender::Payment(txid)) = coin.spent_by
                && !abandoned.contains(&txid)
                && let Some(ours) = db.coin(coin.outpoint)?
                // History shows that one as failed, so the payee may have been paid since.
                && ours.upkeep.cancelled_send.is_none_or(|send| send.txid != txid)
            {
                sends.insert(txid, coin.outpoint);
            }
        }
        Ok(sends)
    })
}

async fn fetch(context: &Context, txid: Txid, coin: OutPoint) -> Result<Option<Countersigned>> {
    let (links, Inputs { spends, keys, .. }) = (context.links()?, context.inputs(&[coin])?);
    let proof = Intent::ownership(&Message::GetPendingTx { expire_at: 0 }, &spends, &keys)?;
    Ok(context.ask(|| links.operator.pending(txid, proof.clone())).await?)
}

/// The coins that a send spends, in its order. `None` unless all are ours.
fn own_inputs(context: &Context, answer: &Countersigned) -> Result<Option<Inputs>> {
    let coin_by_checkpoint: BTreeMap<_, _> = (answer.checkpoints.iter().map(|c| &c.unsigned_tx))
        .filter_map(|tx| Some((tx.compute_txid(), tx.input.first()?.previous_output)))
        .collect();
    let inputs = answer.ark_tx.unsigned_tx.input.iter();
    let coins = inputs.map(|input| coin_by_checkpoint.get(&input.previous_output.txid).copied());
    let Some(coins) = coins.collect::<Option<Vec<_>>>() else { return Ok(None) };
    for coin in &coins {
        if context.store.read(|db| db.coin(*coin))?.is_none() {
            return Ok(None);
        }
    }
    context.inputs(&coins).map(Some)
}

/// Whether an operation of this wallet is making that very send.
fn is_ours_to_finish(context: &Context, inputs: &Inputs, ark_tx: &Psbt) -> Result<bool> {
    let Some(holder) = inputs.coins.first().and_then(|coin| coin.locked_by) else {
        return Ok(false);
    };
    let state = context.store.read(|db| db.operation_state(holder))?;
    let outputs = &ark_tx.unsigned_tx.output;
    Ok(matches!(state, Some(State::Send(payment)) if outputs.starts_with(&payment.outputs)))
}

/// Rebuilds a send from our own coins, and signs its checkpoints only if it already bears our
/// signature and the operator's. Of the operator's copy, nothing is believed but what those cover.
fn countersign(
    txid: Txid,
    inputs: &Inputs,
    Countersigned { ark_tx, checkpoints }: &Countersigned,
    terms: Terms,
) -> Result<SignedTransfer, ararat_protocol::Error> {
    use ararat_protocol::Error::{CheckpointScript, LeafMismatch, TransactionSwapped};

    // The operator may have changed this leaf since, but it must have been a safe one.
    let terms =
        Terms { checkpoint_leaf: checkpoint_leaf(ark_tx).ok_or(CheckpointScript)?, ..terms };
    terms.check()?;
    let outputs = ark_tx.unsigned_tx.output.split_last().map_or(&[][..], |(_anchor, rest)| rest);
    let transfer = Transfer::build(&inputs.spends, outputs.to_vec(), &terms.checkpoint_leaf)?;
    if transfer.txid() != txid {
        return Err(TransactionSwapped { expected: transfer.txid(), got: txid });
    }
    psbt::adopt_signatures(&mut transfer.ark_tx.clone(), ark_tx, &[])?;

    // `FinalizeTx` checks the trees in the copy that was submitted, and a refusal is for good.
    for (index, (ours, theirs)) in transfer.ark_tx.inputs.iter().zip(&ark_tx.inputs).enumerate() {
        let declared = VtxoScript::new(psbt::fields::tap_tree(theirs)?.unwrap_or_default())?;
        if ours.witness_utxo.as_ref().is_none_or(|o| o.script_pubkey != declared.script_pubkey()) {
            return Err(LeafMismatch { index });
        }
    }
    transfer.countersign(ark_tx, checkpoints, &inputs.keys)
}

fn checkpoint_leaf(ark_tx: &Psbt) -> Option<ScriptBuf> {
    let leaves = psbt::fields::tap_tree(ark_tx.inputs.first()?).ok()??;
    leaves.into_iter().find(|leaf| Closure::decode(leaf).is_ok_and(|c| c.exit_delay().is_some()))
}

async fn finalize(context: &Context, txid: Txid, transfer: &SignedTransfer) -> Result<()> {
    if !pending(context).await?.contains_key(&txid) {
        return Ok(());
    }
    let links = context.links()?;
    let refusal = match context.ask(|| links.operator.finalize(txid, &transfer.checkpoints)).await {
        Ok(()) => None,
        Err(failure) if failure.code().is_some_and(|code| HARMLESS_REFUSALS.contains(&code)) => {
            return Err(failure.into());
        }
        Err(Failure::Refused { text, .. }) => Some(Error::Stranded { detail: scrub(&text) }),
        Err(Failure::Unknown(error)) => return Err(error),
    };
    // A refusal may only mean that the other device was faster, which the index will show.
    for pause in INDEX_PAUSES {
        sleep(pause).await;
        if !pending(context).await?.contains_key(&txid) {
            return context.store.write(|db| clear_problem(db, txid));
        }
    }
    abandon(context, txid, &refusal.ok_or(Error::OperatorBehind)?)
}

/// An earlier scan may have given up on the send.
fn clear_problem(db: &Db, txid: Txid) -> Result<()> {
    let rows = db.ledger_rows(txid)?;
    rows.iter().try_for_each(|row| db.edit_entry(row.id, |entry| entry.problem = None).map(drop))
}

/// Stops trying a send, and says why: in its row of the history, and as an event.
fn abandon(context: &Context, txid: Txid, error: &Error) -> Result<()> {
    tracing::info!(code = error.code(), "another device's send cannot be finished");
    let problem = Problem::from(error);
    context.store.write(|db| {
        for row in db.ledger_rows(txid)? {
            let entry = db.edit_entry(row.id, |entry| entry.problem = Some(problem.clone()))?;
            let failed = EventKind::Failed {
                work: WorkKind::Send,
                entry_id: Some(entry.id),
                amount_sat: entry.amount_sat,
                problem: problem.clone(),
            };
            db.announce(context.outlook(db)?.now, &failed)?;
        }
        edit(db, |scan| scan.abandoned_sends.push(txid))
    })
}
