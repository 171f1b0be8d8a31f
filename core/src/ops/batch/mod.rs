//! Joining a batch: to board deposits, to renew or recover coins, to redeem a note, or to pay
//! on-chain.

mod outcome;
mod registration;
mod session;

use std::time::Duration;

use ararat_protocol::{
    SECP, Timestamp,
    asset::Packet,
    batch::Request,
    intent::{Intent, Message},
    note::Note,
};
use bitcoin::{
    Amount, OutPoint, ScriptBuf, TxOut, Txid,
    secp256k1::{SecretKey, rand},
};
use serde::{Deserialize, Serialize};
use tokio::time::{Instant, sleep};

use self::outcome::Outcome;
use super::{
    Context, Inputs,
    ending::{self, Blame},
    executor::{State, Turn},
};
use crate::{
    Error, Result,
    store::{Db, OperationId, backup::Restored},
    view::Phase,
};

/// Failing in more batches than this risks a ban, so the operation then gives up.
const MAX_FAILED_BATCHES: u32 = 2;
const PATIENCE_CYCLES: u64 = 5;
const PATIENCE_SLACK_SECONDS: u64 = 20;
/// A batch ends within its cycle, give or take this.
const GRACE: Duration = Duration::from_secs(5);
const POLL: Duration = Duration::from_millis(500);
/// A new coin must be spendable for at least this long under its operator key.
const SIGNER_MARGIN_SECONDS: u64 = 3_600;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Batch {
    /// All off-chain coins, all deposits, or one note.
    pub inputs: Vec<OutPoint>,
    #[serde(default)]
    pub note: Option<Note>,
    /// Our own come first. The very first carries the inputs' assets.
    pub offchain_outputs: Vec<TxOut>,
    pub own_outputs: usize,
    pub onchain_outputs: Vec<TxOut>,
    /// How far the fee may rise if the operator asks for more than was planned.
    pub max_fee: Amount,
    /// From then on it is not registered.
    #[serde(default)]
    pub not_after: Option<Timestamp>,
    /// Stored before registering: a deposit's intent cannot be withdrawn, only resumed.
    cosigner: Option<SecretKey>,
    intent_id: Option<String>,
    /// Whether a registration was ever sent, even if no id came back.
    was_sent: bool,
    /// While a batch that we confirmed for could still go through, with or without us.
    engaged_until: Option<Timestamp>,
    /// When we last confirmed for a batch, which may be days before we learn how it ended.
    #[serde(default)]
    joined_at: Option<Timestamp>,
    /// The newest batch's lifetime, as the operator states delays.
    lifetime: u64,
    /// Every tree transaction that we cosigned; one of them may be our leaf.
    cosigned: Vec<Txid>,
    /// Every commitment that passed our checks.
    approved: Vec<Approval>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
struct Approval {
    commitment: Txid,
    leaf: Option<Txid>,
}

impl Batch {
    pub fn new(
        inputs: Vec<OutPoint>,
        own_outputs: Vec<TxOut>,
        others_outputs: Vec<TxOut>,
        onchain_outputs: Vec<TxOut>,
        max_fee: Amount,
    ) -> Self {
        let offchain_outputs = [&own_outputs[..], &others_outputs].concat();
        Self {
            inputs,
            note: None,
            cosigner: (!offchain_outputs.is_empty())
                .then(|| SecretKey::new(&mut rand::thread_rng())),
            offchain_outputs,
            own_outputs: own_outputs.len(),
            onchain_outputs,
            max_fee,
            not_after: None,
            intent_id: None,
            was_sent: false,
            engaged_until: None,
            joined_at: None,
            lifetime: 0,
            cosigned: Vec::new(),
            approved: Vec::new(),
        }
    }

    pub fn request(&self, inputs: &Inputs) -> Result<Request> {
        // An intent's input 0 is its message.
        let holdings: Vec<_> =
            (1..).zip(&inputs.coins).map(|(vin, coin)| (vin, &coin.assets[..])).collect();
        let mut request = Request {
            offchain_outputs: self.offchain_outputs.clone(),
            onchain_outputs: self.onchain_outputs.clone(),
            assets: Packet::carry(&holdings, 0).map_err(ararat_protocol::Error::from)?,
            cosigner: self.cosigner.map(|secret| secret.public_key(&SECP)),
            ..Request::default()
        };
        let side = if inputs.are_deposits() { &mut request.deposits } else { &mut request.coins };
        side.clone_from(&inputs.spends);
        Ok(request)
    }
}

impl Inputs {
    fn are_deposits(&self) -> bool {
        self.coins.iter().any(|coin| coin.is_deposit())
    }
}

/// One turn of a batch operation.
struct Joining<'a> {
    context: &'a Context,
    id: OperationId,
    batch: Batch,
    inputs: Inputs,
    deadline: Instant,
}

/// Why a visit to the operator ended with no batch finalized.
enum Setback {
    /// A broken connection or a quiet stream: worth another try at once.
    Interrupted(Error),
    BatchFailed(Error),
    /// The operator did something that another try would not mend.
    Abandoned(Error),
    /// The operator refused the intent, and holds none of ours that we could resume.
    Refused(Error, Blame),
}

impl From<Error> for Setback {
    fn from(error: Error) -> Self {
        match error {
            Error::Unreachable { .. } => Self::Interrupted(error),
            _ => Self::Abandoned(error),
        }
    }
}

pub async fn advance(context: &Context, id: OperationId, batch: Batch) -> Result<Turn> {
    let patience = context.terms()?.cycle_seconds * PATIENCE_CYCLES + PATIENCE_SLACK_SECONDS;
    let deadline = Instant::now() + Duration::from_secs(patience);
    let inputs = match &batch.note {
        Some(note) => Inputs::of_note(note)?,
        None => context.inputs(&batch.inputs)?,
    };
    Joining { context, id, inputs, batch, deadline }.run().await
}

impl Joining<'_> {
    async fn run(mut self) -> Result<Turn> {
        if self.has_missed_its_time()? {
            // The timeout path needs these deposits free, and must not wait for the operator.
            return match self.broadcast_approval().await? {
                Some(approval) => self.complete(approval).await,
                None => self.fail(&Error::BatchTimedOut, &Blame::Nobody),
            };
        }
        let mut failed_batches = 0;
        let mut last_error = Error::BatchTimedOut;
        // One from a backup only looks: the old device may have given it up.
        let restored = self.context.store.read(|db| db.find::<Restored>())?;
        let mut must_stop = restored.is_some_and(|restored| restored.signed.contains(&self.id));
        loop {
            let is_late = Instant::now() >= self.deadline;
            self.bound_engagement()?;
            match self.outcome().await {
                Ok(Outcome::Settled(approval)) => return self.complete(approval).await,
                Ok(Outcome::SpentElsewhere) if self.batch.note.is_some() => {
                    return self.fail(&Error::NoteUsed, &Blame::Nobody);
                }
                Ok(Outcome::SpentElsewhere) => {
                    return self.fail(&Error::SpentElsewhere, &Blame::Nobody);
                }
                Ok(Outcome::Undecided) if is_late => return Err(Error::BatchUnconfirmed),
                Err(error) if is_late && self.is_committed() => return Err(error),
                Err(error) if is_late => return self.give_up(error).await,
                Ok(Outcome::Undecided) | Err(_) => sleep(POLL).await,
                Ok(Outcome::Unspent) if is_late || must_stop => {
                    return self.give_up(last_error).await;
                }
                Ok(Outcome::Unspent) => match self.attend().await {
                    Ok(()) => {}
                    Err(Setback::Refused(error, blame)) => return self.fail(&error, &blame),
                    Err(Setback::Abandoned(error)) => (last_error, must_stop) = (error, true),
                    Err(Setback::BatchFailed(error)) => {
                        failed_batches += 1;
                        (last_error, must_stop) = (error, failed_batches >= MAX_FAILED_BATCHES);
                    }
                    Err(Setback::Interrupted(error)) => {
                        last_error = error;
                        sleep(POLL).await;
                    }
                },
            }
        }
    }

    fn has_missed_its_time(&self) -> Result<bool> {
        let outlook = self.context.store.read(|db| self.context.outlook(db))?;
        Ok(self.inputs.coins.iter().any(|coin| coin.is_deposit() && outlook.has_expired(coin)))
    }

    /// When a batch that begins now has certainly ended.
    fn end_of_batch(&self) -> Result<Timestamp> {
        Ok(self.context.clock.now().plus(self.context.terms()?.cycle_seconds + GRACE.as_secs()))
    }

    /// A clock that was ahead and has been put right would keep the inputs locked for as long.
    fn bound_engagement(&mut self) -> Result<()> {
        let latest = Some(self.end_of_batch()?);
        if self.batch.engaged_until <= latest {
            return Ok(());
        }
        self.batch.engaged_until = latest;
        let save =
            |db: &Db| db.save_operation(self.id, db.operation(self.id)?.phase, &self.state());
        self.context.store.write(save)
    }

    /// Whether the operator may have all it needs to spend our inputs.
    fn is_committed(&self) -> bool {
        self.batch.engaged_until.is_some() || !self.batch.approved.is_empty()
    }

    fn save(&self, phase: Phase) -> Result<()> {
        self.context.store.write(|db| db.save_operation(self.id, phase, &self.state()))
    }

    fn state(&self) -> State {
        State::Batch(self.batch.clone().into())
    }

    fn fail(&self, error: &Error, blame: &Blame) -> Result<Turn> {
        ending::fail(self.context, self.id, error, blame)
    }

    async fn give_up(&self, error: Error) -> Result<Turn> {
        if !self.inputs.are_deposits() {
            // If this fails the intent stays queued, harmless until the coins' next use clears it.
            // A claim's stays too, unless it is known to be there: the proof shows the preimage.
            if self.batch.not_after.is_none() || self.batch.intent_id.is_some() {
                let _ = withdraw(self.context, &self.inputs).await;
            }
            return self.fail(&error, &Blame::Nobody);
        }
        if self.batch.intent_id.is_some() {
            return Err(error);
        }
        self.fail(&error, &Blame::Nobody)
    }
}

/// Deletes any queued intent that holds one of these coins.
pub async fn withdraw(context: &Context, inputs: &Inputs) -> Result<()> {
    let proof = Intent::ownership(&Message::Delete { expire_at: 0 }, &inputs.spends, &inputs.keys)?;
    let links = context.links()?;
    match context.ask(|| links.operator.withdraw(proof.clone())).await {
        Err(failure) if !failure.says("no matching intents") => Err(failure.into()),
        _ => Ok(()),
    }
}

/// Whether the operator still signs for our `scripts`, which were made under earlier terms.
pub fn is_still_spendable(
    context: &Context,
    scripts: impl IntoIterator<Item = ScriptBuf>,
) -> Result<bool> {
    context.store.read(|db| {
        let outlook = context.outlook(db)?;
        let soon = outlook.now.plus(SIGNER_MARGIN_SECONDS);
        scripts.into_iter().try_fold(true, |all, script| {
            let signer = db.address(&script)?.map(|address| address.contract.signer);
            Ok(all && signer.is_some_and(|signer| outlook.terms.signs_with(signer, soon)))
        })
    })
}
