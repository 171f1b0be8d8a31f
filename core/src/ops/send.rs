//! An off-chain payment: submit, check the operator's half, sign ours, finalize.

use std::time::Duration;

use ararat_protocol::{
    Expiry, Terms, Timestamp,
    ancestry::packet_of,
    intent::{Intent, Message},
    offchain::{self, SignedTransfer, Transfer},
};
use ararat_wire::ErrorCode;
use bitcoin::{OutPoint, ScriptBuf, TxOut, Txid, WitnessProgram, WitnessVersion};
use serde::{Deserialize, Serialize};

use super::{
    Context, Inputs, LONGEST_PAUSE_SECONDS, addresses,
    assets::{self, Carriage},
    batch,
    ending::{self, Blame},
    executor::{State, Turn},
};
use crate::{
    Error, Result,
    net::{Countersigned, Failure, INDEX_PAUSES, Listed, Spender, scrub},
    store::{Coin, OperationId},
    view::Phase,
};

const INDEX_LAG: Duration = Duration::from_secs(1);
/// A repeated `FinalizeTx` is refused even if the first one worked, so the index gets this long to
/// show the outputs before the refusal is believed.
const DOUBT_SECONDS: u64 = 60;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Payment {
    pub coins: Vec<OutPoint>,
    pub outputs: Vec<TxOut>,
    /// Whether the last output is our change.
    pub has_change: bool,
    pub checkpoint_leaf: ScriptBuf,
    pub stage: Stage,
    /// Its txid, while the operator may hold it.
    #[serde(default)]
    pub submitted_as: Option<Txid>,
    /// Whether the first output is a swap's contract, which stays in the wallet.
    #[serde(default)]
    pub funds_swap: bool,
    /// From then on the operator is not shown it.
    #[serde(default)]
    pub not_after: Option<Timestamp>,
    /// Set on a swap's refund that its provider has signed, through the leaf that needs no wait.
    #[serde(default)]
    pub cosigned: Option<Transfer>,
    #[serde(default)]
    pub assets: Option<Carriage>,
}

impl Payment {
    pub fn new(coins: Vec<OutPoint>, outputs: Vec<TxOut>, has_change: bool, terms: &Terms) -> Self {
        let (checkpoint_leaf, stage) = (terms.checkpoint_leaf.clone(), Stage::Planned);
        Self {
            coins,
            outputs,
            has_change,
            checkpoint_leaf,
            stage,
            submitted_as: None,
            funds_swap: false,
            not_after: None,
            cosigned: None,
            assets: None,
        }
    }

    /// All but the anchor.
    pub fn all_outputs(&self) -> Vec<TxOut> {
        let extension = self.assets.iter().map(|carriage| &carriage.extension);
        self.outputs.iter().chain(extension).cloned().collect()
    }

    /// The outputs from this one on are our change, which assets can split in two.
    fn first_own(&self) -> usize {
        let plain = self.outputs.len() - usize::from(self.has_change);
        self.assets.as_ref().map_or(plain, |carriage| carriage.first_own.into())
    }
}

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(tag = "type", rename_all = "snake_case")]
pub enum Stage {
    /// The operator certainly does not hold it, so it can still fail cleanly.
    Planned,
    /// The operator may hold it. From here on it is finished, never replaced.
    Submitted,
    Signed {
        transfer: SignedTransfer,
    },
    /// `FinalizeTx` was refused and is not tried again.
    Refused {
        txid: Txid,
        detail: String,
        believed_at: Timestamp,
    },
}

struct Sending<'a> {
    context: &'a Context,
    id: OperationId,
    payment: Payment,
    inputs: Inputs,
    /// Whether `FinalizeTx` was certainly never sent.
    is_freshly_signed: bool,
}

pub async fn advance(context: &Context, id: OperationId, payment: Payment) -> Result<Turn> {
    let inputs = context.inputs(&payment.coins)?;
    let mut sending = Sending { context, id, payment, inputs, is_freshly_signed: false };
    let mut pauses = INDEX_PAUSES.into_iter();
    loop {
        let error = match sending.step().await {
            Ok(Some(turn)) => return Ok(turn),
            Ok(None) => continue,
            Err(error) => error,
        };
        match (pauses.next(), &sending.payment.stage) {
            (Some(pause), _)
                if !matches!(error, Error::CheckFailed { .. } | Error::TakenByExit) =>
            {
                tokio::time::sleep(pause).await;
            }
            (_, Stage::Planned) => return ending::fail(context, id, &error, &Blame::Nobody),
            _ => return Err(error),
        }
    }
}

/// Books a payment that we had signed, one of whose checkpoints turned up on the chain.
pub fn complete_unasked(context: &Context, id: OperationId) -> Result<()> {
    let Some(State::Send(payment)) = context.store.read(|db| db.operation_state(id))? else {
        return Ok(());
    };
    let inputs = context.inputs(&payment.coins)?;
    let sending = Sending { context, id, payment: *payment, inputs, is_freshly_signed: false };
    sending.complete(sending.transfer()?.txid()).map(drop)
}

impl Sending<'_> {
    /// `None` when the next step can follow at once.
    async fn step(&mut self) -> Result<Option<Turn>> {
        match self.payment.stage.clone() {
            Stage::Planned if self.context.is_past(self.payment.not_after)? => {
                self.fail(&Error::QuoteExpired)
            }
            Stage::Planned => {
                let change = self.payment.outputs.last().filter(|_| self.payment.has_change);
                if !batch::is_still_spendable(self.context, change.map(indexed_script))? {
                    return self.fail(&Error::TermsChanged);
                }
                self.payment.checkpoint_leaf = self.context.terms()?.checkpoint_leaf;
                self.submit(true).await
            }
            Stage::Submitted => self.resume().await,
            Stage::Signed { transfer } => self.finalize(&transfer).await,
            Stage::Refused { txid, detail, believed_at } => {
                self.judge_refusal(txid, detail, believed_at).await.map(Some)
            }
        }
    }

    fn enter(&mut self, stage: Stage, txid: Txid) -> Result<()> {
        let phase = if matches!(stage, Stage::Planned | Stage::Submitted) {
            Phase::Signing
        } else {
            Phase::Finishing
        };
        // Taken on only once it is stored, or a retry would act on what was never saved.
        let submitted_as = (!matches!(stage, Stage::Planned)).then_some(txid);
        let payment = Payment { stage, submitted_as, ..self.payment.clone() };
        self.context.store.write(|db| {
            for vout in payment.first_own()..payment.outputs.len() {
                db.expect_coin(OutPoint::new(txid, vout as u32), self.id)?;
            }
            if let Stage::Signed { transfer } = &payment.stage {
                db.add_steps(&transfer.steps()?, Some(self.id))?;
            }
            db.save_operation(self.id, phase, &State::Send(payment.clone().into()))
        })?;
        self.payment = payment;
        Ok(())
    }

    fn fail(&self, error: &Error) -> Result<Option<Turn>> {
        ending::fail(self.context, self.id, error, &Blame::Nobody).map(Some)
    }

    fn transfer(&self) -> Result<Transfer> {
        let Self { payment, inputs, .. } = self;
        let transfer = match &payment.cosigned {
            Some(transfer) => transfer.clone(),
            None => {
                Transfer::build(&inputs.spends, payment.all_outputs(), &payment.checkpoint_leaf)?
            }
        };
        let burns = payment.assets.as_ref().and_then(|carriage| carriage.burns);
        assets::check_nothing_burns(&transfer.ark_tx.unsigned_tx, &inputs.coins, burns)?;
        Ok(transfer)
    }

    /// Goes on after a `SubmitTx` whose outcome is unknown.
    async fn resume(&mut self) -> Result<Option<Turn>> {
        let transfer = self.transfer()?;
        let is_late = self.context.is_past(self.payment.not_after)?;
        // The index is asked first, since the proof in the next call would show a claim's preimage.
        if is_late && !self.was_taken(transfer.txid()).await? {
            return self.fail(&Error::QuoteExpired);
        }
        match look_up(|| self.fetch_pending(transfer.txid())).await? {
            Some(answer) => self.countersign(&transfer, &answer),
            None if is_late => Err(Error::OperatorBehind),
            None => self.submit(false).await,
        }
    }

    async fn was_taken(&self, txid: Txid) -> Result<bool> {
        let links = self.context.links()?;
        let spent_by_it = || async {
            let listing = links.operator.coins_at(&self.payment.coins).await?;
            if listing.is_empty() {
                return Err(Error::OperatorBehind);
            }
            Ok(listing.into_iter().find(|coin| coin.spent_by == Some(Spender::Payment(txid))))
        };
        Ok(look_up(spent_by_it).await?.is_some())
    }

    async fn submit(&mut self, is_first_try: bool) -> Result<Option<Turn>> {
        let transfer = self.transfer()?;
        let ark_tx = transfer.signed_ark_tx(&self.inputs.keys)?;
        let links = self.context.links()?;
        self.enter(Stage::Submitted, transfer.txid())?;

        let refusal = match links.operator.submit(&ark_tx, &transfer.unsigned_checkpoints()).await {
            Ok(answer) => return self.countersign(&transfer, &answer),
            Err(Failure::Unknown(error)) => return Err(error),
            Err(refusal) => refusal,
        };
        let code = refusal.code();
        if code == Some(ErrorCode::DigestMismatch) {
            if is_first_try {
                self.enter(Stage::Planned, transfer.txid())?;
            }
            self.context.refresh_terms().await?;
            return Err(Error::TermsChanged);
        }
        if refusal.says("duplicated offchain tx") {
            return Err(Error::OperatorBehind);
        }
        if !is_first_try || code == Some(ErrorCode::InternalError) {
            // "Already spent" may mean by this very payment, until the index names another.
            let listing = links.operator.coins_at(&self.payment.coins).await?;
            let is_ours = match listing.iter().find_map(|coin| coin.spent_by) {
                Some(spender) => spender == Spender::Payment(transfer.txid()),
                // An operator that does not know the coins cannot speak for the one that did.
                None => code == Some(ErrorCode::VtxoAlreadySpent) || listing.is_empty(),
            };
            if is_ours {
                return Err(Error::OperatorBehind);
            }
        }

        self.enter(Stage::Planned, transfer.txid())?;
        match code {
            _ if refusal.is_held_by_intent() => {
                // We hold these coins, so that intent is one that we walked away from.
                batch::withdraw(self.context, &self.inputs).await?;
                Err(refusal.into())
            }
            Some(ErrorCode::VtxoNotFound | ErrorCode::InternalError) => Err(refusal.into()),
            Some(ErrorCode::VtxoAlreadySpent) => self.fail(&Error::SpentElsewhere),
            _ => self.fail(&refusal.into()),
        }
    }

    async fn fetch_pending(&self, txid: Txid) -> Result<Option<Countersigned>> {
        let one_coin = &self.inputs.spends[..1];
        let proof = Intent::ownership(
            &Message::GetPendingTx { expire_at: 0 },
            one_coin,
            &self.inputs.keys,
        )?;
        let links = self.context.links()?;
        Ok(self.context.ask(|| links.operator.pending(txid, proof.clone())).await?)
    }

    fn countersign(&mut self, transfer: &Transfer, answer: &Countersigned) -> Result<Option<Turn>> {
        let signed = transfer.countersign(&answer.ark_tx, &answer.checkpoints, &self.inputs.keys);
        self.enter(
            Stage::Signed { transfer: signed.map_err(Error::check_failed)? },
            transfer.txid(),
        )?;
        self.is_freshly_signed = true;
        Ok(None)
    }

    async fn finalize(&mut self, transfer: &SignedTransfer) -> Result<Option<Turn>> {
        let txid = transfer.ark_tx.unsigned_tx.compute_txid();
        let is_first_try = std::mem::take(&mut self.is_freshly_signed);
        if !is_first_try && look_up(|| self.first_output(txid)).await?.is_some() {
            return self.complete(txid).map(Some);
        }
        let links = self.context.links()?;
        let failure =
            match self.context.ask(|| links.operator.finalize(txid, &transfer.checkpoints)).await {
                Ok(()) => return self.complete(txid).map(Some),
                Err(failure) => failure,
            };
        // These refusals come before the operator looks at the payment, so they spoil nothing.
        let harmless =
            [ErrorCode::DigestMismatch, ErrorCode::BuildVersionTooOld, ErrorCode::TxNotFound];
        match &failure {
            Failure::Refused { text, .. }
                if !failure.code().is_some_and(|c| harmless.contains(&c)) =>
            {
                // That is how a repeat is refused, and something on the way may have made one.
                let is_certain = is_first_try && failure.code() != Some(ErrorCode::InternalError);
                let now = self.context.clock.now();
                let believed_at = now.plus(if is_certain { 0 } else { DOUBT_SECONDS });
                self.enter(Stage::Refused { txid, detail: scrub(text), believed_at }, txid)?;
                Ok(None)
            }
            _ => Err(failure.into()),
        }
    }

    /// Outputs are listed once the payment is final.
    async fn first_output(&self, txid: Txid) -> Result<Option<Listed>> {
        let outpoint = OutPoint::new(txid, 0);
        let listing = self.context.links()?.operator.coins_at(&[outpoint]).await?;
        Ok(listing.into_iter().find(|coin| coin.outpoint == outpoint))
    }

    async fn judge_refusal(
        &self,
        txid: Txid,
        detail: String,
        believed_at: Timestamp,
    ) -> Result<Turn> {
        if look_up(|| self.first_output(txid)).await?.is_some() {
            return self.complete(txid);
        }
        if believed_at.is_awaited(self.context.clock.now(), DOUBT_SECONDS) {
            return Err(Error::OperatorBehind);
        }
        self.context.with_ledger(false, |ledger| {
            let operation = ledger.db.operation(self.id)?;
            if operation.phase == Phase::Stranded {
                return Ok(());
            }
            let state = State::Send(self.payment.clone().into());
            ledger.db.save_operation(self.id, Phase::Stranded, &state)?;
            let problem = (&Error::Stranded { detail }).into();
            ending::report_failure(ledger.db, &operation, &problem, ledger.outlook.now)
        })?;
        Ok(Turn::Waiting { seconds: LONGEST_PAUSE_SECONDS })
    }

    fn complete(&self, txid: Txid) -> Result<Turn> {
        let with_assets = self.payment.assets.as_ref().map(|_| self.transfer()).transpose()?;
        let packet = with_assets.and_then(|transfer| packet_of(&transfer.ark_tx.unsigned_tx));
        let mut holdings = packet.map(|packet| packet.holdings(txid)).unwrap_or_default();
        self.context.with_ledger(false, |ledger| {
            let expiries = self.inputs.coins.iter().filter_map(Coin::expiry);
            let expiry = expiries.min_by_key(|expiry| ledger.outlook.time_of(*expiry));
            let expiry = expiry.unwrap_or(Expiry::Time(ledger.outlook.now));
            let mut outputs: Vec<_> = (0..)
                .zip(&self.payment.outputs)
                .map(|(vout, output)| Listed {
                    outpoint: OutPoint::new(txid, vout),
                    script: indexed_script(output),
                    amount: output.value,
                    created_at: ledger.outlook.now,
                    expiry,
                    preconfirmed: true,
                    swept: offchain::is_sub_dust(&output.script_pubkey),
                    unrolled: false,
                    assets: holdings.remove(&(vout as u16)).unwrap_or_default(),
                    made_by: txid,
                    depth: 0,
                    spent_by: None,
                })
                .collect();
            let mut change = ledger.own_coins(&outputs.split_off(self.payment.first_own()))?;
            let rests = self.inputs.coins.iter().map(|coin| coin.upkeep.rest);
            if let Some(rest) = rests.min_by_key(|rest| rest.until) {
                change.iter_mut().for_each(|heir| heir.upkeep.rest = rest);
            }
            let entry_id = ledger.db.operation(self.id)?.entry_id;
            if let Some((carriage, entry_id)) = self.payment.assets.as_ref().zip(entry_id) {
                carriage.book(ledger.db, entry_id, txid)?;
            }
            let lockup = outputs.first().filter(|_| self.payment.funds_swap);
            change.extend(lockup.map(|lockup| ledger.own_coin(lockup)).transpose()?);
            ending::complete(ledger, self.id, txid, &self.inputs.coins, &change)?;
            // A payment to one of our own addresses shows as received at once.
            ledger.observe(&outputs)?;
            // Set aside now, so that the next quote has nothing to write.
            addresses::for_change(ledger.db, &self.context.keys)?;
            ledger.admit_proven(&[txid].into())
        })?;
        Ok(Turn::Ended)
    }
}

/// Looks for the effect of a call before it is repeated, and again once the index has had time:
/// the operator records the refusal of a repeat against the payment itself.
async fn look_up<T, Ask>(ask: impl Fn() -> Ask) -> Result<Option<T>>
where
    Ask: Future<Output = Result<Option<T>>>,
{
    if let Some(found) = ask().await? {
        return Ok(Some(found));
    }
    tokio::time::sleep(INDEX_LAG).await;
    ask().await
}

/// The script under which an output is listed, which for sub-dust is not the one that it has.
fn indexed_script(output: &TxOut) -> ScriptBuf {
    let script = &output.script_pubkey;
    let key = script.as_bytes().get(2..).filter(|_| offchain::is_sub_dust(script));
    let program = key.and_then(|key| WitnessProgram::new(WitnessVersion::V1, key).ok());
    program.map_or_else(|| script.clone(), |program| ScriptBuf::new_witness_program(&program))
}
