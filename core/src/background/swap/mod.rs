//! Seeing swaps through. The index and the chain decide how one ended; a provider's word only
//! explains.
//!
//! A turn holds no lock. Each write reads the swap again, so turns can run side by side.

pub mod recovery;

mod incoming;
mod inflow;
mod joint_refund;
mod outgoing;
mod payout;
mod provider;
mod rescue;
mod updates;

use std::{sync::Arc, time::Duration};

use ararat_protocol::Timestamp;
use bitcoin::{Amount, Script};
use futures::{FutureExt, future::join_all};

pub use self::{payout::fee_reserve, rescue::exit_if_operator_is_gone};
use crate::{
    Error, Result,
    net::{Listed, Spender},
    ops::{
        Context, Outlook, executor,
        ledger::Ledger,
        plan::{self, Plan},
        swap::{self, books},
    },
    store::{Coin, Db, Operation, OperationId, Swap},
    view::{Phase, Problem, SwapRoute, SwapStage, WorkKind},
};

const LIVELY_POLL: Duration = Duration::from_secs(2);
/// A Lightning payment that takes longer than this can take days.
const LIVELY_SECONDS: u64 = 600;
const QUIET_SECONDS: u64 = 6 * 3_600;
/// The longest pause after a claim that failed.
const CLAIM_RETRY_SECONDS: u64 = 30;

#[derive(Clone, Copy)]
pub struct Turn<'a> {
    pub context: &'a Arc<Context>,
    /// Whether what failed before is tried again before its time.
    pub retries_now: bool,
    pub joins_batches: bool,
}

/// Gives every open swap a turn, and then the operations that they have under way.
pub async fn tend(turn: Turn<'_>) -> Result<Vec<OperationId>> {
    let swaps = turn.context.store.read(|db| db.open_swaps())?;
    let turns = join_all(swaps.iter().map(|swap| turn.take(&swap.lockup)));
    // The next pass tries both again.
    let (started, ..) =
        tokio::join!(turns, recovery::when_due(turn).boxed(), inflow::cosign_claims(turn).boxed());
    Ok(started.into_iter().flatten().collect())
}

/// Beside the passes, looks often at the swaps that somebody is waiting for.
pub async fn follow(context: &Arc<Context>) {
    let turn = Turn { context, retries_now: false, joins_batches: true };
    tokio::join!(poll_lively(turn), updates::listen(turn).boxed());
}

async fn poll_lively(turn: Turn<'_>) {
    let context = turn.context;
    loop {
        let lively = context.store.until(|db| {
            let mut swaps = db.open_swaps()?;
            if !swaps.is_empty() {
                let now = context.outlook(db)?.now;
                swaps.retain(|swap| is_lively(swap, now));
            }
            Ok(Some(swaps).filter(|swaps| !swaps.is_empty()))
        });
        let swaps = lively.await.unwrap_or_default();
        join_all(swaps.iter().map(|swap| turn.take(&swap.lockup))).await;
        tokio::time::sleep(LIVELY_POLL).await;
    }
}

fn is_lively(swap: &Swap, now: Timestamp) -> bool {
    match (swap.route, swap.stage) {
        // Its address can stay open for days, and nothing happens before a block.
        (SwapRoute::OnchainReceive, SwapStage::AwaitingPayment) => false,
        (_, SwapStage::AwaitingPayment) => {
            // Whoever asks an offer for an invoice pays it at once, or never.
            let is_stale =
                swap.for_offer.is_some() && now >= swap.created_at.plus(LIVELY_SECONDS / 10);
            !is_stale && now < swap.offer.valid_until.plus(LIVELY_SECONDS / 10)
        }
        (_, SwapStage::Claiming) => now < swap.claim_by(),
        (SwapRoute::LightningSend, _) => now < swap.created_at.plus(LIVELY_SECONDS),
        _ => false,
    }
}

/// When a pass should look at a swap again, at the latest.
pub fn next_due(outlook: &Outlook, swap: &Swap) -> Timestamp {
    let block = outlook.now.plus(outlook.terms.network.block_seconds());
    match (swap.route, swap.stage) {
        (SwapRoute::LightningReceive, _) => outlook.now.plus(60),
        // Not for the whole wait, since the coin may need an exit before it expires.
        (SwapRoute::LightningSend, SwapStage::AwaitingRefund) => {
            swap.refund_at().min(outlook.now.plus(QUIET_SECONDS)).max(block)
        }
        _ => block,
    }
}

impl Turn<'_> {
    /// One swap's turn. What goes wrong becomes that swap's problem, and holds up no other.
    pub async fn take(self, lockup: &Script) -> Option<OperationId> {
        match self.advance(lockup).boxed().await {
            Ok(started) => started,
            Err(error) => {
                tracing::info!(code = error.code(), "a swap's turn failed");
                let _ = self.edit(lockup, |ledger, mut swap| {
                    // Where the money is matters more than that a server is away.
                    let is_told = matches!(error, Error::Unreachable { .. })
                        && matches!(swap.stage, SwapStage::AwaitingRefund | SwapStage::Checking);
                    let (stage, problem) = (swap.stage, Some(Problem::from(&error)));
                    if is_told {
                        Ok(())
                    } else {
                        books::enter(ledger.db, &mut swap, stage, problem)
                    }
                });
                None
            }
        }
    }

    async fn advance(self, lockup: &Script) -> Result<Option<OperationId>> {
        let load = |db: &Db| {
            let swap = db.swap(lockup)?;
            Ok((operation_of(db, &swap)?, swap))
        };
        let (running, swap) = self.context.store.read(load)?;
        // A claim has a deadline, so it does not wait out an operation's back-off.
        let is_urgent = |operation: &Operation| {
            swap.is_incoming()
                && operation.kind == WorkKind::Send
                && operation.phase != Phase::Stranded
        };
        if swap.stage.has_ended() || running.as_ref().is_some_and(|running| !is_urgent(running)) {
            return Ok(None);
        }
        if running.is_none() {
            match (self.follow_exit(&swap)?, swap.is_incoming()) {
                (false, true) if swap.inflow.is_some() => inflow::advance(self, &swap).await?,
                (false, true) => incoming::advance(self, &swap).await?,
                (false, false) => outgoing::advance(self, &swap).await?,
                // A claim that has shown the preimage must confirm, whatever becomes of the lockup.
                (true, _) if swap.has_payout_claim() => payout::advance(self, &swap).await?,
                (true, _) => {}
            }
        }
        let started = self.context.store.read(load)?.0.map(|operation| operation.id);
        started.map(|id| executor::launch(self.context, id).map(|_| id)).transpose()
    }

    /// Whether an exit has the swap's coins, or has ended it.
    fn follow_exit(self, swap: &Swap) -> Result<bool> {
        let exits = self.context.store.read(|db| {
            let exits = swap.coins.iter().filter_map(|coin| db.exit(*coin).transpose());
            exits.collect::<Result<Vec<_>>>()
        })?;
        if exits.iter().any(|exit| !exit.stage.has_ended()) {
            self.enter(swap, SwapStage::Exiting, None)?;
        } else if exits.iter().any(|exit| exit.entry_id.is_some()) {
            let proof = swap::secret(&self.context.keys, swap)?;
            self.edit(&swap.lockup, |ledger, swap| books::exited(ledger, swap, proof))?;
        } else {
            return Ok(false);
        }
        Ok(true)
    }

    /// One write on the swap as it is now, unless it has ended or an operation has taken it over.
    fn edit(self, lockup: &Script, edit: impl FnOnce(&Ledger, Swap) -> Result<()>) -> Result<()> {
        self.context.with_ledger(false, |ledger| {
            let swap = ledger.db.swap(lockup)?;
            if swap.stage.has_ended() || operation_of(ledger.db, &swap)?.is_some() {
                return Ok(());
            }
            edit(ledger, swap)
        })
    }

    /// Does nothing if the swap has moved on since `seen`.
    fn enter(self, seen: &Swap, stage: SwapStage, problem: Option<Problem>) -> Result<()> {
        if (seen.stage, &seen.problem) == (stage, &problem) {
            return Ok(());
        }
        self.edit(&seen.lockup, |ledger, mut swap| match swap.stage == seen.stage {
            true => books::enter(ledger.db, &mut swap, stage, problem),
            false => Ok(()),
        })
    }

    fn outlook(self) -> Result<Outlook> {
        self.context.store.read(|db| self.context.outlook(db))
    }

    /// What a spend of the contract paid to the swap's key, if that is all that was `due`. Less
    /// could be a provider dressing up its own spend as ours.
    async fn paid_to_us(self, swap: &Swap, spender: Spender, due: Amount) -> Result<Vec<Listed>> {
        let mut addresses = self.context.store.read(|db| db.addresses_of_key(swap.key_index))?;
        addresses.retain(|address| !address.is_deposit);
        let scripts: Vec<_> = addresses.into_iter().map(|address| address.script).collect();
        let mut listing = self.context.links()?.operator.coins_on(&scripts, false).await?;
        listing.retain(|coin| coin.made_by == spender.txid() && scripts.contains(&coin.script));
        let fee = match spender {
            Spender::Payment(_) => Amount::ZERO,
            Spender::Batch(_) => self.outlook()?.settings.fee_limit(due).min(due / 20),
        };
        listing.retain(|coin| coin.amount >= due - fee);
        Ok(listing)
    }

    /// Starts the claim or the refund, unless one that failed has not rested yet.
    fn start_release(self, lockup: &Script, stage: SwapStage) -> Result<()> {
        self.edit(lockup, |Ledger { db, outlook, .. }, mut swap| {
            let coins = db.coins_of(&swap)?;
            let is_rested = |coin: &Coin| {
                let soon = coin.upkeep.rest.from.plus(CLAIM_RETRY_SECONDS);
                let is_urgent = swap.is_incoming() && soon <= outlook.now;
                self.retries_now
                    || is_urgent
                    || coin.upkeep.failures == 0
                    || outlook.is_rested(coin)
            };
            let needs_batch = coins.iter().any(|coin| outlook.is_past_spending(coin));
            // A refund would show a payment that arrived as failed, to be made again.
            if !are_free(&coins) || (needs_batch && !self.joins_batches) || swap.may_pay_out() {
                return Ok(());
            }
            if !coins.iter().all(is_rested) {
                let problem = coins.iter().find_map(|coin| coin.upkeep.problem.clone());
                return books::enter(db, &mut swap, stage, problem);
            }
            let plan = plan::swap::release(db, &self.context.keys, outlook, &swap, coins)?;
            self.start(db, outlook, swap, stage, plan)
        })
    }

    /// Whether `spender` is a claim or refund of ours that was never finalized, which now goes on.
    fn resume_release(self, lockup: &Script, stage: SwapStage, spender: Spender) -> Result<bool> {
        let mut is_ours = false;
        self.edit(lockup, |Ledger { db, outlook, .. }, swap| {
            let (keys, coins) = (&self.context.keys, db.coins_of(&swap)?);
            if !are_free(&coins) {
                return Ok(());
            }
            let plan =
                plan::swap::unfinished_release(db, keys, outlook, &swap, coins, spender.txid())?;
            is_ours = plan.is_some();
            plan.map_or(Ok(()), |plan| self.start(db, outlook, swap, stage, plan))
        })?;
        Ok(is_ours)
    }

    fn start(
        self,
        db: &Db,
        outlook: &Outlook,
        mut swap: Swap,
        stage: SwapStage,
        plan: Plan,
    ) -> Result<()> {
        swap.operation_id = Some(plan.start(db, outlook.now, None)?);
        if swap.is_incoming() {
            swap.proof = swap::secret(&self.context.keys, &swap)?;
        }
        books::enter(db, &mut swap, stage, None)
    }
}

fn are_free(coins: &[Coin]) -> bool {
    let is_free = |coin: &Coin| !coin.is_spent && !coin.is_exiting && coin.locked_by.is_none();
    !coins.is_empty() && coins.iter().all(is_free)
}

fn operation_of(db: &Db, swap: &Swap) -> Result<Option<Operation>> {
    Ok(db.unfinished_operations()?.into_iter().find(|op| Some(op.id) == swap.operation_id))
}
