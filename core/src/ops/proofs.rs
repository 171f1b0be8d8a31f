//! Which coins count as verified, and what follows for the payments that they arrived with.

use std::collections::{HashMap, HashSet};

use ararat_protocol::ancestry;
use bitcoin::{OutPoint, Txid};

use super::{LONGEST_PAUSE_SECONDS, ancestry::Graph, credit, ledger::Ledger};
use crate::{
    Error, Result,
    store::{Coin, Doubt, Lineage, Proof},
    view::{CoinState, Entry, EntryKind, EventKind, Problem, Status},
};

impl Ledger<'_> {
    /// Admits each of `coins` that the stored steps prove, and gives the others with the reason.
    /// The chain must have been surveyed since their steps were stored.
    pub fn judge(&self, coins: Vec<Coin>) -> Result<Vec<(Coin, Error)>> {
        if coins.is_empty() {
            return Ok(Vec::new());
        }
        let graph = Graph::load(self.db)?;
        let (is_contested, mut refused) = (graph.is_contested(), Vec::new());
        for coin in coins {
            match self.prove(&graph, is_contested, &coin) {
                Ok(lineage) => self.admit(coin, lineage)?,
                Err(error) => refused.push((coin, error)),
            }
        }
        Ok(refused)
    }

    /// As [`judge`](Self::judge), for the coins of these transactions that await their proof.
    pub fn admit_proven(&self, txids: &HashSet<Txid>) -> Result<()> {
        let mut coins = self.db.live_coins()?;
        coins.retain(|coin| coin.doubt().is_some() && txids.contains(&coin.outpoint.txid));
        self.judge(coins).map(drop)
    }

    fn prove(&self, graph: &Graph, is_contested: bool, coin: &Coin) -> Result<Lineage> {
        let OutPoint { txid, vout } = coin.outpoint;
        if let Some(step) = self.db.step(txid)? {
            ancestry::check_coin(&step, vout, &coin.address.script, coin.amount)
                .and_then(|()| ancestry::check_holdings(&step.tx, vout, &coin.assets))
                .map_err(Error::false_history)?;
        }
        let lineage = graph.lineage(txid, self.outlook)?;
        // The history of money that the operator can sweep proves nothing.
        if lineage.expiry.is_some_and(|expiry| self.outlook.time_of(expiry) <= self.outlook.now) {
            return Err(Error::ExpiredUnchecked);
        }
        if !coin.assets.is_empty() {
            let mut steps = HashMap::new();
            for ancestor in graph.path([txid]) {
                steps.extend(self.db.step(ancestor.txid)?.map(|step| (ancestor.txid, step)));
            }
            ancestry::check_assets(txid, &coin.assets, &steps).map_err(Error::false_history)?;
        }
        if is_contested {
            // Of two histories that spend the same output only one can confirm: the first stands.
            let coins = [self.db.live_coins()?, self.db.retained_coins()?].concat();
            let held = coins.iter().filter(|other| other.lineage().is_some());
            let together = graph.path(held.map(|other| other.outpoint.txid).chain([txid]));
            ancestry::check_distinct(together.iter().map(|step| &step.outline))
                .map_err(|_| Error::false_history("another coin here spends the same money"))?;
        }
        Ok(lineage)
    }

    /// Brings the proofs of verified coins up to date with what the chain shows.
    pub fn review(&self) -> Result<()> {
        let graph = Graph::load(self.db)?;
        for coin in self.db.live_coins()? {
            let Some(known) = coin.lineage() else { continue };
            match graph.lineage(coin.outpoint.txid, self.outlook) {
                Ok(lineage) if lineage == known => {}
                Ok(lineage) => {
                    self.db.save_coin(&Coin { proof: Some(Proof::Held(lineage)), ..coin })?
                }
                // A sweep is how an expired coin ends, and it stays recoverable.
                Err(Error::HistorySpent) if self.outlook.is_past_spending(&coin) => {}
                Err(error) => self.demote(coin, &error)?,
            }
        }
        Ok(())
    }

    fn admit(&self, mut coin: Coin, lineage: Lineage) -> Result<()> {
        coin.upkeep.goes_alone &= !coin.doubt().is_some_and(|doubt| doubt.was_announced);
        coin.proof = (!coin.is_spent).then_some(Proof::Held(lineage));
        self.db.save_coin(&coin)?;
        Ledger { is_scanning: coin.upkeep.is_old_news, ..*self }.honour(&coin.receipts)
    }

    /// Lets payments count, now that their money is known to be real.
    pub(super) fn honour(&self, receipts: &[i64]) -> Result<()> {
        for entry in self.open_receipts(receipts)? {
            self.set_status(entry.id, Status::Completed, None)?;
            self.count_income(entry.id)?;
        }
        Ok(())
    }

    /// For a coin that was spent before it was verified. Its money is gone either way, but a
    /// request is never marked paid on the operator's word.
    pub(super) fn write_off(&self, coin: Coin, problem: Option<Problem>) -> Result<()> {
        let is_disproved = problem.as_ref().is_some_and(|problem| problem.code == "false_history");
        for entry in self.open_receipts(&coin.receipts)? {
            self.set_status(entry.id, Status::Completed, problem.clone())?;
            self.db.detach_request(entry.id)?;
            if is_disproved {
                self.db.set_ambiguous(entry.id, false)?;
            }
        }
        self.db.save_coin(&Coin { is_spent: true, proof: None, ..coin })
    }

    /// Records why a coin could not be verified this time.
    pub fn doubt(&self, mut coin: Coin, error: &Error) -> Result<()> {
        let is_passing = matches!(error, Error::Unreachable { .. } | Error::BadAnswer { .. });
        let mut doubt = coin.doubt().cloned().unwrap_or_default();
        let is_final = matches!(error, Error::FalseHistory { .. } | Error::HistorySpent);
        // Anything else may only be a server that lags, so it must fail twice.
        let is_telling = is_final || (!is_passing && doubt.failures > 0);
        if coin.is_spent && (is_telling || *error == Error::ExpiredUnchecked) {
            return self.write_off(coin, Some(error.into()));
        }
        let problem = Problem::from(error);
        for entry in self.open_receipts(&coin.receipts)? {
            self.set_status(entry.id, Status::Pending, Some(problem.clone()))?;
        }
        doubt.failures += u32::from(!is_passing);
        let pause = if is_passing { 0 } else { 1 << doubt.failures.min(12) };
        doubt.retry_at = self.outlook.now.plus(pause.min(LONGEST_PAUSE_SECONDS));
        doubt.problem = Some(problem.clone());
        coin.proof = Some(Proof::Awaited(doubt.clone()));

        let is_unverified = self.outlook.state_if_free(&coin) == CoinState::Unverified;
        if is_telling && is_unverified && !doubt.was_announced {
            let amount_sat = coin.amount.to_sat();
            self.db.announce(self.outlook.now, &EventKind::Unverified { amount_sat, problem })?;
            coin.proof = Some(Proof::Awaited(Doubt { was_announced: true, ..doubt }));
            // If it is forged, the operator refuses any renewal that it is part of.
            coin.upkeep.goes_alone = true;
        }
        self.db.save_coin(&coin)
    }

    /// For a coin that was verified, until the chain changed.
    fn demote(&self, coin: Coin, error: &Error) -> Result<()> {
        for id in &coin.receipts {
            if self.db.find_entry(*id)?.is_some_and(|entry| entry.kind == EntryKind::Received) {
                self.set_status(*id, Status::Pending, None)?;
                credit::count(self.db, *id, false, self.outlook.now)?;
            }
        }
        self.doubt(coin, error)
    }

    /// A row may have been folded into another since.
    pub(super) fn open_receipts(&self, receipts: &[i64]) -> Result<Vec<Entry>> {
        let entries = receipts.iter().filter_map(|id| self.db.find_entry(*id).transpose());
        let mut entries: Vec<_> = entries.collect::<Result<_>>()?;
        entries.retain(|entry| entry.status == Status::Pending);
        Ok(entries)
    }

    fn set_status(&self, entry_id: i64, status: Status, problem: Option<Problem>) -> Result<()> {
        self.db
            .edit_entry(entry_id, |entry| (entry.status, entry.problem) = (status, problem))
            .map(drop)
    }

    /// Lets go of the ancestors that no coin and no operation needs any more.
    pub fn prune(&self) -> Result<()> {
        let (graph, mut coins) = (Graph::load(self.db)?, self.db.live_coins()?);
        // Only our own signature can have spent an input of a step that was checked.
        let signed_away = graph.steps.values().flat_map(|step| &step.outline.inputs);
        let signed_away: HashSet<_> = signed_away.collect();
        let mut commitments = HashSet::new();
        for coin in self.db.retained_coins()? {
            if let Some(Proof::Retained { lineage, spent_in, is_agreed }) = coin.proof {
                let expiry = lineage.expiry.or(coin.expiry()).map(|at| self.outlook.time_of(at));
                let is_obsolete = expiry.is_none_or(|at| at <= self.outlook.now)
                    || (is_agreed && graph.confirmation(spent_in).is_some())
                    || signed_away.contains(&coin.outpoint);
                if is_obsolete && !coin.is_exiting {
                    self.db.save_coin(&Coin { proof: None, ..coin })?;
                    continue;
                }
                commitments.insert(spent_in);
            }
            coins.push(coin);
        }

        let held = graph.steps.values().filter(|step| step.held_by.is_some()).map(|step| step.txid);
        let needed = graph.path(coins.iter().map(|coin| coin.outpoint.txid).chain(held));
        commitments.extend(graph.foundations(&needed));
        let needed: HashSet<_> = needed.iter().map(|step| step.txid).collect();
        let mut steps = graph.steps.keys().filter(|txid| !needed.contains(*txid));
        steps.try_for_each(|txid| self.db.forget_ancestor(*txid))?;
        let mut unneeded = graph.commitments.keys().filter(|txid| !commitments.contains(*txid));
        unneeded.try_for_each(|txid| self.db.forget_commitment(*txid))
    }
}
