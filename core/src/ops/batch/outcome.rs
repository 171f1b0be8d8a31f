//! Finding out what became of our inputs, from the chain first and the operator second.

use ararat_protocol::Expiry;
use bitcoin::{OutPoint, Txid};

use super::{Approval, Joining};
use crate::{
    Result,
    net::{INDEX_PAUSES, Links, Listed, Spender},
    ops::{ending, executor::Turn},
    store::{Rest, sum_holdings},
};

pub(super) enum Outcome {
    /// Nothing has happened to them and nothing is under way, so it is safe to try or to stop.
    Unspent,
    Undecided,
    Settled(Approval),
    SpentElsewhere,
}

impl Joining<'_> {
    pub(super) async fn outcome(&self) -> Result<Outcome> {
        if !self.batch.was_sent {
            return Ok(Outcome::Unspent);
        }
        let links = self.context.links()?;
        match self.broadcast_approval().await {
            Ok(Some(approval)) => return Ok(Outcome::Settled(approval)),
            // Only the chain can say whether an on-chain payment was made.
            Err(error) if !self.batch.onchain_outputs.is_empty() => return Err(error),
            _ => {}
        }

        let leaves = self.batch.cosigned.iter().map(|txid| OutPoint::new(*txid, 0));
        let asked: Vec<_> = leaves.chain(self.batch.inputs.iter().copied()).collect();
        let listing = links.operator.coins_at(&asked).await?;
        let (inputs, leaves): (Vec<_>, Vec<_>) =
            listing.iter().partition(|coin| self.batch.inputs.contains(&coin.outpoint));
        if let Some(leaf) =
            leaves.iter().find(|leaf| self.batch.cosigned.contains(&leaf.outpoint.txid))
        {
            let claim = Approval { commitment: leaf.made_by, leaf: Some(leaf.outpoint.txid) };
            return self.weigh(&links, claim).await;
        }

        let is_engaged =
            self.batch.engaged_until.is_some_and(|until| self.context.clock.now() < until);
        let spender = match inputs.iter().find_map(|coin| coin.spent_by) {
            None if self.inputs.are_deposits() => self.deposit_spender(&links).await?,
            spender => spender,
        };
        match spender {
            Some(Spender::Batch(txid))
                if self.batch.approved.iter().any(|a| a.commitment == txid) =>
            {
                Ok(Outcome::Undecided)
            }
            // Expired coins need no signature, so a batch without a tree can end without us.
            Some(Spender::Batch(commitment))
                if self.batch.cosigner.is_none() && self.is_committed() =>
            {
                self.weigh(&links, Approval { commitment, leaf: None }).await
            }
            _ if is_engaged => Ok(Outcome::Undecided),
            Some(_) => Ok(Outcome::SpentElsewhere),
            None => Ok(Outcome::Unspent),
        }
    }

    /// The commitment that we approved and the explorer knows, if there is one.
    pub(super) async fn broadcast_approval(&self) -> Result<Option<Approval>> {
        for approval in self.batch.approved.iter().rev() {
            if self.context.links()?.explorer.transaction(approval.commitment).await?.is_some() {
                return Ok(Some(*approval));
            }
        }
        Ok(None)
    }

    /// Holds the operator's claim of success against the chain. An explorer that is down does not
    /// hold up a renewal.
    async fn weigh(&self, links: &Links, claim: Approval) -> Result<Outcome> {
        let request = self.batch.request(&self.inputs)?;
        match links.explorer.transaction(claim.commitment).await {
            Ok(Some(tx)) if request.check_onchain_outputs(&tx).is_ok() => {
                Ok(Outcome::Settled(claim))
            }
            Ok(Some(_)) => Ok(Outcome::SpentElsewhere),
            Ok(None) => Ok(Outcome::Undecided),
            Err(_) if request.onchain_outputs.is_empty() && request.deposits.is_empty() => {
                Ok(Outcome::Settled(claim))
            }
            Err(error) => Err(error),
        }
    }

    async fn deposit_spender(&self, links: &Links) -> Result<Option<Spender>> {
        for deposit in &self.batch.inputs {
            if let Some(txid) = links.explorer.spender(*deposit).await? {
                return Ok(Some(Spender::Batch(txid)));
            }
        }
        Ok(None)
    }

    pub(super) async fn complete(&self, Approval { commitment, leaf }: Approval) -> Result<Turn> {
        let indexed = self.indexed(leaf).await;
        // With the explorer away the operator is believed for now, unless that would vouch for a
        // payment that never verified, or for a note.
        let was_ours = self.batch.note.is_none()
            && self.inputs.coins.iter().all(|coin| coin.doubt().is_none());
        let is_believed = was_ours
            || matches!(self.context.links()?.explorer.transaction(commitment).await, Ok(Some(_)));
        let assets = sum_holdings(self.inputs.coins.iter().flat_map(|coin| &coin.assets));
        self.context.with_ledger(false, |ledger| {
            let now = ledger.outlook.now;
            let made_at = self.batch.joined_at.map_or(now, |at| at.min(now));
            let guess = (made_at, Expiry::Time(made_at.plus(self.batch.lifetime)));
            let (created_at, expiry) = indexed.map_or(guess, |coin| (coin.created_at, coin.expiry));
            let outputs = leaf.iter().flat_map(|leaf| (0..).map(|vout| OutPoint::new(*leaf, vout)));
            let outputs: Vec<_> = outputs
                .zip(&self.batch.offchain_outputs)
                .map(|(outpoint, output)| Listed {
                    outpoint,
                    script: output.script_pubkey.clone(),
                    amount: output.value,
                    created_at,
                    expiry,
                    preconfirmed: false,
                    swept: false,
                    unrolled: false,
                    assets: if outpoint.vout == 0 { assets.clone() } else { Vec::new() },
                    made_by: commitment,
                    depth: 0,
                    spent_by: None,
                })
                .collect();
            let (own, others) = outputs.split_at(self.batch.own_outputs.min(outputs.len()));
            let mut own = ledger.own_coins(own)?;
            for coin in &mut own {
                // Whatever a clock or the index says later, one renewal does not set off another.
                coin.upkeep.rest = Rest::new(made_at, self.batch.lifetime / 4);
                ledger.outlook.learn_lifetime(ledger.db, coin)?;
            }
            match &self.batch.note {
                Some(note) => ending::redeem(ledger, self.id, commitment, note, own)?,
                None => ending::complete(ledger, self.id, commitment, &self.inputs.coins, &own)?,
            }
            if is_believed {
                ledger.db.add_commitment(commitment)?;
            }
            ledger.observe(others)?;
            ledger.admit_proven(&leaf.into_iter().collect())
        })?;
        Ok(Turn::Ended)
    }

    /// Our leaf as the index lists it, if it does so soon. Sync corrects a guess later.
    async fn indexed(&self, leaf: Option<Txid>) -> Option<Listed> {
        let (outpoint, links) = (OutPoint::new(leaf?, 0), self.context.links().ok()?);
        for pause in INDEX_PAUSES {
            if let Some(coin) = links.operator.coins_at(&[outpoint]).await.ok()?.pop() {
                return Some(coin);
            }
            tokio::time::sleep(pause).await;
        }
        None
    }
}
