//! One connection to the operator's batch stream, from registering to the batch's end.

use std::time::Duration;

use ararat_protocol::{
    Delay, SECP, ancestry,
    batch::{EventKind, Participant, Settlement, Step},
};
use ararat_wire::ark;
use bitcoin::{OutPoint, Txid};
use tokio::time::{Instant, timeout_at};

use super::{Approval, GRACE, Joining, Setback};
use crate::{
    Error, Result,
    net::{Failure, Operator, scrub},
    view::Phase,
};

/// After this many cycles unchosen, we check that the operator still has the intent.
const QUIET_CYCLES: u32 = 2;

impl Joining<'_> {
    /// `Ok` once the operator says that a commitment we approved was broadcast.
    pub(super) async fn attend(&mut self) -> Result<(), Setback> {
        let links = self.context.links()?;
        let topics = self.batch.request(&self.inputs)?.topics();
        // Opened first, since nothing is replayed.
        let events = self.context.ask(|| links.operator.batch_events(topics.clone())).await;
        let mut events = events.map_err(Error::from)?;
        let intent_id = self.register().await?;

        let terms = self.context.terms()?;
        let cycle = Duration::from_secs(terms.cycle_seconds);
        let cosigner = self.batch.cosigner.map(|secret| secret.keypair(&SECP));
        let mut participant =
            Participant::new(self.batch.request(&self.inputs)?, terms, &intent_id, cosigner);
        let mut wait_until = self.deadline.min(Instant::now() + cycle * QUIET_CYCLES + GRACE);
        loop {
            let event = timeout_at(wait_until, events.next()).await;
            let event = event
                .map_err(|_| Setback::Interrupted(Error::BatchTimedOut))?
                .map_err(Error::from)?;
            let announced = match event.kind {
                EventKind::Started { expiry, .. } => expiry.unsigned_abs(),
                _ => self.batch.lifetime,
            };
            let step = match participant.handle(event) {
                Ok(Some(step)) => step,
                Ok(None) => continue,
                Err(violation) => return Err(self.walk_away(Error::check_failed(violation))),
            };
            match &step {
                Step::Confirm if Instant::now() >= self.deadline => {
                    return Err(Setback::Interrupted(Error::BatchTimedOut));
                }
                Step::Confirm => {
                    wait_until = Instant::now() + cycle + GRACE;
                    self.batch.lifetime = announced;
                    self.batch.engaged_until = Some(self.end_of_batch()?);
                    let outlook = self.context.store.read(|db| self.context.outlook(db))?;
                    self.batch.joined_at = Some(outlook.now);
                    self.save(Phase::Signing)?;
                }
                Step::SubmitNonces { nonces, .. } => {
                    self.expect(nonces.keys().filter_map(|txid| txid.parse().ok()).collect())?;
                }
                Step::SubmitSignatures { .. } => {}
                Step::Settle(settlement) => {
                    self.approve(settlement).await.map_err(|error| self.walk_away(error))?;
                }
                Step::Finalized(_) => return Ok(()),
                Step::Failed { reason } => {
                    (self.batch.engaged_until, self.batch.intent_id) = (None, None);
                    self.save(Phase::WaitingForBatch)?;
                    return Err(Setback::BatchFailed(Error::BatchFailed { detail: scrub(reason) }));
                }
            }
            // Whether an answer got through shows in what the stream brings next.
            if let Err(failure) = self.answer(&links.operator, step, &intent_id).await {
                tracing::info!(
                    operation = self.id,
                    code = Error::from(failure).code(),
                    "answer not taken"
                );
            }
        }
    }

    /// Before we have signed our inputs away, the batch can only fail without us. The exception is
    /// expired coins alone, which need no forfeit: a payment from them, or a tree that we cosigned.
    fn walk_away(&mut self, error: Error) -> Setback {
        let outlook = self.context.store.read(|db| self.context.outlook(db));
        let needs_forfeit =
            |coin| outlook.as_ref().is_ok_and(|o| o.state_if_free(coin).is_spendable());
        let has_cosigned = !self.batch.cosigned.is_empty() && !self.inputs.are_deposits();
        let may_go_on = (has_cosigned || !self.batch.onchain_outputs.is_empty())
            && !self.inputs.coins.iter().any(needs_forfeit);
        if self.batch.approved.is_empty() && !may_go_on {
            self.batch.engaged_until = None;
        }
        Setback::Abandoned(error)
    }

    /// Reserves the coins that these tree transactions would give us.
    fn expect(&mut self, txids: Vec<Txid>) -> Result<()> {
        self.batch.cosigned.extend(&txids);
        self.context.store.write(|db| {
            for txid in txids {
                for vout in 0..self.batch.own_outputs as u32 {
                    db.expect_coin(OutPoint::new(txid, vout), self.id)?;
                }
            }
            db.save_operation(self.id, Phase::Signing, &self.state())
        })
    }

    /// Stores the way out of the new coins, once sure that the outputs were made for this intent
    /// and are not another's shown to us a second time.
    async fn approve(&mut self, settlement: &Settlement) -> Result<()> {
        let commitment = settlement.commitment_txid();
        let approval =
            Approval { commitment, leaf: settlement.branch().last().map(|tx| tx.compute_txid()) };
        if self.batch.approved.contains(&approval) {
            return Ok(());
        }
        // With a tree, our fresh cosigner key in it proves that the commitment is new.
        if approval.leaf.is_none()
            && self.context.links()?.explorer.transaction(commitment).await?.is_some()
        {
            return Err(Error::check_failed("the commitment transaction is an old one"));
        }
        let mut batch = self.batch.clone();
        batch.approved.push(approval);
        let lifetime = Delay::from_operator(batch.lifetime.cast_signed())?;
        self.context.store.write(|db| {
            if let Some(leaf) = approval.leaf
                && db.has_ancestor(leaf)?
            {
                return Err(Error::check_failed("one leaf is offered for two of our requests"));
            }
            db.add_steps(&ancestry::Step::of_branch(settlement.branch(), lifetime), Some(self.id))?;
            db.save_operation(self.id, Phase::Finishing, &super::State::Batch(batch.clone().into()))
        })?;
        self.batch = batch;
        Ok(())
    }

    async fn answer(
        &self,
        operator: &Operator,
        step: Step,
        intent_id: &str,
    ) -> Result<(), Failure> {
        let context = self.context;
        let pubkey =
            self.batch.cosigner.map(|key| key.public_key(&SECP).to_string()).unwrap_or_default();
        match step {
            Step::Confirm => {
                let request = ark::ConfirmRegistrationRequest { intent_id: intent_id.to_owned() };
                context.ask(|| operator.confirm(request.clone())).await
            }
            Step::SubmitNonces { batch_id, nonces: tree_nonces } => {
                let request = ark::SubmitTreeNoncesRequest { batch_id, pubkey, tree_nonces };
                context.ask(|| operator.submit_nonces(request.clone())).await
            }
            Step::SubmitSignatures { batch_id, signatures: tree_signatures } => {
                let request =
                    ark::SubmitTreeSignaturesRequest { batch_id, pubkey, tree_signatures };
                context.ask(|| operator.submit_signatures(request.clone())).await
            }
            Step::Settle(settlement) => match settlement.sign(&self.inputs.keys) {
                Ok(Some(signed)) => context.ask(|| operator.authorize(signed.clone())).await,
                Ok(None) => Ok(()),
                Err(error) => Err(Failure::Unknown(error.into())),
            },
            Step::Finalized(_) | Step::Failed { .. } => Ok(()),
        }
    }
}
