//! The end of an exit: the coin is on-chain, its delay runs, and it is spent to its destination.

use std::collections::BTreeMap;

use ararat_protocol::{Delay, Expiry, Height, Spend, tx};
use bitcoin::{Address, Amount, FeeRate, Transaction, Txid};

use super::{PATIENCE_BLOCKS, costs};
use crate::{
    Error, Result, Service,
    net::Spender,
    ops::{Context, Inputs, Outlook, Way, ancestry::Graph, ending, ledger::Ledger, send},
    store::{AssetMove, Bump, Claim, Coin, Confirmation, Exit, NewEntry, sum_holdings},
    view::{AssetEffect, EntryKind, ExitStage, Payee, Status},
};

/// Well within the size that nodes relay.
const MAX_COINS_IN_A_CLAIM: usize = 200;

struct Claimer<'a> {
    context: &'a Context,
    outlook: &'a Outlook,
    graph: &'a Graph,
}

/// A coin whose delay has run, and that no confirmed transaction has spent.
struct Ripe<'a> {
    exit: &'a mut Exit,
    is_in_mempool: bool,
}

pub async fn run(
    context: &Context,
    outlook: &Outlook,
    graph: &Graph,
    exits: Vec<&mut Exit>,
) -> Result<()> {
    let claimer = Claimer { context, outlook, graph };
    let explorer = &context.links()?.explorer;
    let mut by_destination: BTreeMap<_, Vec<Ripe>> = BTreeMap::new();
    let mut by_spender: BTreeMap<Txid, (Confirmation, Vec<&mut Exit>)> = BTreeMap::new();
    for exit in exits {
        let spender = explorer.spender(exit.coin).await?;
        if let Some(txid) = spender {
            // It may be a claim that we were cut off from recording, or another device's.
            let unrecorded = Bump { rate: exit.offer(outlook), since: outlook.tip.height };
            exit.claim = Some(Claim { txid, offer: exit.claim.map_or(unrecorded, |c| c.offer) });
        }
        if let Some(txid) = spender
            && let Some(block) = explorer.confirmation(txid).await?
        {
            by_spender.entry(txid).or_insert((block, Vec::new())).1.push(exit);
        } else if claimer.has_matured(exit).await? {
            exit.stage = ExitStage::Claiming;
            let group = by_destination.entry(exit.destination.clone()).or_default();
            group.push(Ripe { exit, is_in_mempool: spender.is_some() });
        } else {
            exit.stage = ExitStage::Waiting;
        }
    }
    for (txid, (block, exits)) in by_spender {
        claimer.conclude(txid, block, exits).await?;
    }
    for mut group in by_destination.into_values() {
        // A replacement would have to outbid the claim that waits, so newer coins go apart.
        group.sort_by_key(|ripe| (ripe.is_in_mempool, ripe.exit.claim.map(|claim| claim.txid)));
        let key = |ripe: &Ripe| ripe.is_in_mempool.then(|| ripe.exit.claim.map(|claim| claim.txid));
        for part in group.chunk_by_mut(|one, other| key(one) == key(other)) {
            for coins in part.chunks_mut(MAX_COINS_IN_A_CLAIM) {
                claimer.claim(coins).await?;
            }
        }
    }
    Ok(())
}

impl Claimer<'_> {
    /// By the chain's own height or median time, as BIP 68 counts them.
    async fn has_matured(&self, exit: &mut Exit) -> Result<bool> {
        let Some(Confirmation { height, .. }) = self.graph.confirmation(exit.coin.txid) else {
            return Ok(false);
        };
        let maturity = match (exit.maturity, self.coins([&*exit])?[0].address.contract.delay) {
            (Some((confirmed_at, maturity)), _) if confirmed_at == height => maturity,
            // A mempool takes what the next block could.
            (_, Delay::Blocks(blocks)) => {
                Expiry::Height(Height(height.0.saturating_add(blocks.into()).saturating_sub(1)))
            }
            (_, delay) => {
                let from = self.context.links()?.explorer.median_time_before(height).await?;
                Expiry::Time(from.plus(delay.nominal_seconds()))
            }
        };
        exit.maturity = Some((height, maturity));
        Ok(self.outlook.chain_has_reached(maturity))
    }

    fn coins<'e>(&self, exits: impl IntoIterator<Item = &'e Exit>) -> Result<Vec<Coin>> {
        self.context.store.read(|db| {
            let coin = |exit: &Exit| db.coin(exit.coin)?.ok_or_else(|| Error::not_found("coin"));
            exits.into_iter().map(coin).collect()
        })
    }

    /// Broadcasts one claim for coins with the same destination, or replaces one that stalled.
    async fn claim(&self, group: &mut [Ripe<'_>]) -> Result<()> {
        let (tip, first) = (self.outlook.tip.height, &group[0]);
        let last = first.exit.claim.map(|claim| claim.offer);
        let has_stalled = last.is_some_and(|last| tip.0 >= last.since.0 + PATIENCE_BLOCKS);
        if first.is_in_mempool && !has_stalled {
            return Ok(());
        }
        let offer = first.exit.offer(self.outlook);
        let wanted = match last {
            Some(last) if has_stalled => costs::raised(last.rate).max(self.outlook.fee_rate),
            last => last.map_or(offer, |last| last.rate.max(offer)),
        };
        let (is_in_mempool, to) = (first.is_in_mempool, first.exit.destination.clone());

        let coins = self.coins(group.iter().map(|ripe| &*ripe.exit))?;
        let Inputs { spends, keys, .. } = Inputs::new(coins, &self.context.keys, Way::Alone)?;
        let at = |rate| tx::claim(&spends, to.clone(), rate, &keys);
        let Some(cheapest) = at(FeeRate::BROADCAST_MIN)? else {
            return Self::hold_up(group, &Error::TooSmallToClaim);
        };
        // There is no deadline, so waiting beats giving miners over half of what could arrive.
        let spare = tx::total_of(&cheapest.output)? - to.minimal_non_dust();
        let most = costs::ceiling(spare / 2, cheapest.weight().to_vbytes_ceil());
        let rate = wanted.min(most.max(FeeRate::BROADCAST_MIN));
        if rate < wanted {
            Self::hold_up(
                group,
                &Error::FeesTooHigh { sat_per_vbyte: wanted.to_sat_per_vb_ceil() },
            )?;
            if is_in_mempool {
                return Ok(());
            }
        }

        let claim = at(rate)?.unwrap_or(cheapest);
        let outcome = self.context.links()?.explorer.broadcast(&claim).await;
        let offer = last.filter(|last| last.rate == rate).unwrap_or(Bump { rate, since: tip });
        for ripe in &mut *group {
            ripe.exit.claim = Some(Claim { txid: claim.compute_txid(), offer });
        }
        match outcome {
            Err(error @ Error::Refused { .. }) => Self::hold_up(group, &error),
            outcome => outcome,
        }
    }

    fn hold_up(group: &mut [Ripe<'_>], error: &Error) -> Result<()> {
        group.iter_mut().for_each(|ripe| ripe.exit.problem = Some(error.into()));
        Ok(())
    }

    /// Books coins that a confirmed transaction has spent, whoever made it.
    async fn conclude(
        &self,
        txid: Txid,
        block: Confirmation,
        mut exits: Vec<&mut Exit>,
    ) -> Result<()> {
        if exits.iter().any(|exit| exit.entry_id.is_none()) {
            let tx = self.context.links()?.explorer.transaction(txid).await?;
            let tx =
                tx.ok_or_else(|| Error::bad_answer(Service::Explorer, "a spend is unknown"))?;
            let coins = self.coins(exits.iter().map(|exit| &**exit))?;
            let Inputs { coins, spends, .. } = Inputs::new(coins, &self.context.keys, Way::Alone)?;
            let leaves: Option<Vec<_>> =
                spends.iter().map(|spend| leaf_spent(&tx, spend)).collect();
            let leaves =
                leaves.ok_or_else(|| Error::bad_answer(Service::Explorer, "a spend is false"))?;
            if spends.iter().zip(leaves).any(|(spend, leaf)| spend.leaf() != leaf) {
                coins.into_iter().try_for_each(|coin| self.book_loss(coin, txid))?;
                exits.iter_mut().for_each(|exit| exit.fail(&Error::SpentDuringExit));
                return Ok(());
            }
            // The exits are stored even after an error, so they change only once this is written.
            let id = self.context.with_ledger(false, |ledger| book_claim(ledger, &tx, &exits))?;
            exits.iter_mut().for_each(|exit| exit.entry_id = exit.entry_id.or(Some(id)));
        }
        for exit in exits {
            (exit.stage, exit.is_over) = (ExitStage::Done, self.outlook.is_buried(block));
        }
        Ok(())
    }

    /// The operator held a signature of ours for the coin, and has used it.
    fn book_loss(&self, coin: Coin, spender: Txid) -> Result<()> {
        match coin.locked_by {
            Some(id) if self.graph.steps.contains_key(&spender) => {
                send::complete_unasked(self.context, id)
            }
            None if !coin.is_spent => self
                .context
                .with_ledger(false, |ledger| ledger.spend(coin, Spender::Batch(spender))),
            // A forfeit means that the batch confirmed, which its operation sees for itself.
            _ => Ok(()),
        }
    }
}

/// The leaf through which `tx` spends a coin, if it does.
fn leaf_spent<'a>(tx: &'a Transaction, coin: &Spend) -> Option<&'a bitcoin::Script> {
    let input = tx.input.iter().find(|input| input.previous_output == coin.outpoint)?;
    Some(input.witness.taproot_leaf_script()?.script)
}

/// One row for a claim. A coin that an earlier claim booked before a reorganisation keeps its row.
fn book_claim(ledger: &Ledger, claim: &Transaction, exits: &[&mut Exit]) -> Result<i64> {
    let Ledger { db, outlook, .. } = ledger;
    let txid = claim.compute_txid();
    let (mut given, mut in_balance) = (Amount::ZERO, Amount::ZERO);
    let mut lost = Vec::new();
    for exit in exits.iter().filter(|exit| exit.entry_id.is_none()) {
        let coin = db.coin(exit.coin)?.ok_or_else(|| Error::not_found("coin"))?;
        lost.extend(coin.assets.iter().filter(|_| !coin.is_spent));
        given += coin.amount;
        in_balance += if coin.is_spent { Amount::ZERO } else { coin.amount };
        let holder = outlook.holder(&coin);
        db.save_coin(&coin.retained(txid, false))?;
        if let Some(holder) = holder {
            ending::yield_to_exit(db, holder, outlook.now)?;
        }
    }

    let amount = tx::total_of(&claim.output)?.min(given);
    let to = claim.output.first().map(|output| &output.script_pubkey);
    let to =
        to.and_then(|script| Address::from_script(script, outlook.terms.network.bitcoin()).ok());
    let payee =
        |to: Address| Payee { address: to.to_string(), amount_sat: amount.to_sat(), onchain: true };
    let entry_id = db.add_entry(NewEntry {
        fee: given - amount,
        recipients: to.map(payee).into_iter().collect(),
        txid: Some(txid),
        ..NewEntry::new(EntryKind::Exit, Status::Completed, outlook.now, amount)
    })?;
    db.edit_entry(entry_id, |entry| entry.change_sat = -in_balance.to_sat().cast_signed())?;
    db.set_asset_moves(entry_id, &AssetMove::all(AssetEffect::Lost, &sum_holdings(&lost)))?;
    for exit in exits {
        db.update_exit(&Exit { entry_id: exit.entry_id.or(Some(entry_id)), ..Exit::clone(exit) })?;
    }
    Ok(entry_id)
}
