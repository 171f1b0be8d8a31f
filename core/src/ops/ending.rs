//! The bookkeeping at an operation's end, each as one write.

use ararat_protocol::{Timestamp, note::Note, tx};
use bitcoin::{Amount, OutPoint, Txid};

use super::{
    Context, addresses,
    executor::{State, Turn},
    ledger::Ledger,
    swap::books,
};
use crate::{
    Error, Result,
    store::{CancelledSend, Coin, Db, NewEntry, Operation, OperationId, Origin, Rest, Upkeep},
    view::{EntryKind, EventKind, Phase, Problem, Status, SwapStage, WorkKind},
};

/// Swaps an operation's inputs for the coins that it made for us.
pub fn complete(
    ledger: &Ledger,
    id: OperationId,
    txid: Txid,
    inputs: &[Coin],
    own_outputs: &[Coin],
) -> Result<()> {
    let Ledger { db, outlook, .. } = ledger;
    let operation = db.operation(id)?;
    if operation.has_ended {
        return Ok(());
    }
    db.end_operation(id, None)?;
    swap_coins(ledger, operation.kind, txid, inputs, own_outputs)?;
    if let Some(swap) = db.swap_of_operation(id)? {
        return books::after_operation(ledger, swap, txid, inputs, own_outputs);
    }

    let sum = |coins: &[Coin]| tx::total(coins.iter().map(|coin| coin.amount));
    let (kept, cost) = (sum(own_outputs)?, sum(inputs)? - sum(own_outputs)?);
    let (amount_sat, fee_sat) = (kept.to_sat(), cost.to_sat());
    let event = match (operation.entry_id, operation.kind) {
        (Some(entry_id), _) => {
            let entry = db.edit_entry(entry_id, |entry| {
                (entry.status, entry.problem) = (Status::Completed, None);
                entry.txid = Some(txid.to_string());
                entry.change_sat = -cost.to_sat().cast_signed();
                entry.fee_sat = cost.to_sat().saturating_sub(entry.amount_sat);
            })?;
            charge_deposits(db, inputs, Amount::ZERO, Status::Completed)?;
            EventKind::PaymentSent {
                entry_id,
                amount_sat: entry.amount_sat,
                fee_sat: entry.fee_sat,
            }
        }
        (None, WorkKind::Board) => {
            charge_deposits(db, inputs, cost, Status::Completed)?;
            EventKind::Boarded { amount_sat, fee_sat }
        }
        (None, WorkKind::Reclaim) => {
            charge_deposits(db, inputs, cost, Status::Pending)?;
            EventKind::Reclaimed { amount_sat, fee_sat }
        }
        (None, _) => {
            if cost > Amount::ZERO {
                let row =
                    NewEntry::new(EntryKind::Renewal, Status::Completed, outlook.now, Amount::ZERO);
                db.add_entry(NewEntry { fee: cost, txid: Some(txid), ..row })?;
            }
            EventKind::Renewed { amount_sat, fee_sat }
        }
    };
    db.announce(outlook.now, &event)
}

/// Books the coin that a note became. Like any payment, it counts once it is verified.
pub fn redeem(
    ledger: &Ledger,
    id: OperationId,
    commitment: Txid,
    note: &Note,
    mut coins: Vec<Coin>,
) -> Result<()> {
    let Ledger { db, outlook, .. } = ledger;
    if db.operation(id)?.has_ended {
        return Ok(());
    }
    db.end_operation(id, None)?;
    let fee = note.amount() - tx::total(coins.iter().map(|coin| coin.amount))?;
    let row = NewEntry::new(EntryKind::Received, Status::Pending, outlook.now, note.amount());
    let entry_id = db.add_entry(NewEntry { fee, txid: Some(commitment), ..row })?;
    db.set_redeemed(entry_id, note.outpoint())?;
    for coin in &mut coins {
        coin.receipts.push(entry_id);
        db.save_coin(coin)?;
        addresses::mark_funded(db, coin.address.key_index)?;
    }
    Ok(())
}

fn swap_coins(
    ledger: &Ledger,
    kind: WorkKind,
    txid: Txid,
    inputs: &[Coin],
    own_outputs: &[Coin],
) -> Result<()> {
    let mut unproven = Vec::new();
    for input in inputs {
        // Its proof may have changed while the operation ran.
        let input = ledger.db.coin(input.outpoint)?.ok_or_else(|| Error::not_found("coin"))?;
        if input.doubt().is_some() {
            unproven.extend(&input.receipts);
        }
        let mut spent = input.retained(txid, true);
        if kind == WorkKind::Send {
            spent.proof = None;
        }
        ledger.db.save_coin(&spent)?;
    }
    ledger.db.void_orders(inputs)?;
    for output in own_outputs {
        // Payments whose coins never verified count once the coin made from them does.
        let receipts = std::mem::take(&mut unproven);
        ledger.db.save_coin(&Coin { receipts, ..output.clone() })?;
        if !output.is_in_swap() {
            addresses::mark_funded(ledger.db, output.address.key_index)?;
        }
    }
    ledger.honour(&unproven)
}

/// Spreads a fee over the deposits' own rows by their size, so that each stays one row.
fn charge_deposits(db: &Db, inputs: &[Coin], fee: Amount, status: Status) -> Result<()> {
    let mut fee_left = u128::from(fee.to_sat());
    let mut sats_left: u128 = inputs.iter().map(|coin| u128::from(coin.amount.to_sat())).sum();
    for coin in inputs {
        let Origin::Deposit { entry_id, .. } = coin.origin else { continue };
        let sats = u128::from(coin.amount.to_sat());
        let share = (fee_left * sats).checked_div(sats_left).unwrap_or_default();
        (fee_left, sats_left) = (fee_left - share, sats_left - sats);
        db.edit_entry(entry_id, |entry| {
            entry.status = status;
            entry.fee_sat += share as u64;
            entry.change_sat -= share as i64;
        })?;
    }
    Ok(())
}

/// Whose fault a failed renewal or boarding was, which decides who waits before the next try.
pub enum Blame {
    Nobody,
    /// The operator refused the group without saying which coin it minded.
    Group,
    Coin(OutPoint),
}

/// Ends an operation that certainly moved nothing, and frees its coins.
pub fn fail(context: &Context, id: OperationId, error: &Error, blame: &Blame) -> Result<Turn> {
    tracing::info!(operation = id, code = error.code(), "failed");
    let problem = Problem::from(error);
    context.store.write(|db| {
        let (outlook, operation) = (context.outlook(db)?, db.operation(id)?);
        if operation.has_ended {
            return Ok(());
        }
        for coin in db.live_coins()?.into_iter().filter(|coin| coin.locked_by == Some(id)) {
            let is_blameless = matches!(blame, Blame::Coin(culprit) if *culprit != coin.outpoint);
            if operation.entry_id.is_some() || is_blameless {
                continue;
            }
            let failures = coin.upkeep.failures + 1;
            let mut pause = outlook.back_off_seconds(failures);
            if let Some(left) =
                outlook.expires_at(&coin).map(|at| at.since(outlook.now)).filter(|s| *s > 0)
            {
                // Leave room for several more tries before the deadline.
                pause = pause.min((left / 4).max(outlook.terms.cycle_seconds));
            }
            let upkeep = Upkeep {
                failures,
                rest: Rest::new(outlook.now, pause),
                problem: Some(problem.clone()),
                goes_alone: coin.upkeep.goes_alone || !matches!(blame, Blame::Nobody),
                ..coin.upkeep
            };
            db.save_coin(&Coin { upkeep, ..coin })?;
        }
        // A swap tries its claim or refund again, and tells of the outcome itself.
        let swap = db.swap_of_operation(id)?;
        if operation.entry_id.is_some() || swap.is_none() {
            report_failure(db, &operation, &problem, outlook.now)?;
        }
        if let Some(mut swap) = swap {
            let is_unfunded = swap.stage == SwapStage::Funding;
            let stage = if is_unfunded { SwapStage::Abandoned } else { swap.stage };
            books::enter(db, &mut swap, stage, Some(problem.clone()))?;
        }
        db.end_operation(id, Some(&problem))
    })?;
    Ok(Turn::Ended)
}

impl Phase {
    /// Whether the operator may have all that it needs to spend the operation's coins.
    pub(super) fn has_signed(self) -> bool {
        matches!(self, Self::Finishing | Self::Stranded)
    }
}

/// Ends an operation from outside, because an exit has taken one of its coins.
pub fn yield_to_exit(db: &Db, operation: &Operation, now: Timestamp) -> Result<()> {
    let problem = Problem::from(&Error::TakenByExit);
    if operation.entry_id.is_some() && operation.phase != Phase::Stranded {
        report_failure(db, operation, &problem, now)?;
    }
    if let Some(State::Send(payment)) = db.operation_state(operation.id)?
        && let Some(txid) = payment.submitted_as
    {
        let was_taken = operation.phase.has_signed();
        for mut coin in db.live_coins()? {
            if coin.locked_by == Some(operation.id) {
                coin.upkeep.cancelled_send = Some(CancelledSend { txid, was_taken });
                db.save_coin(&coin)?;
            }
        }
    }
    db.end_operation(operation.id, Some(&problem))
}

pub fn report_failure(
    db: &Db,
    operation: &Operation,
    problem: &Problem,
    now: Timestamp,
) -> Result<()> {
    let Operation { kind: work, entry_id, amount, .. } = *operation;
    if let Some(entry_id) = entry_id {
        db.edit_entry(entry_id, |entry| {
            (entry.status, entry.problem) = (Status::Failed, Some(problem.clone()));
        })?;
    }
    let problem = problem.clone();
    db.announce(now, &EventKind::Failed { work, entry_id, amount_sat: amount.to_sat(), problem })
}
