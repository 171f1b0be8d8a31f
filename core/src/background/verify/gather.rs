//! Fetching, checking and storing the ancestors of one coin that are not stored yet.

use std::collections::{HashMap, HashSet};

use ararat_protocol::{
    ancestry::{ChainTime, Claim, Foundation, Role, Source},
    intent::{Intent, Message},
    psbt,
};
use bitcoin::{OutPoint, Transaction, Txid};
use futures::{StreamExt, TryStreamExt, future::join_all, stream};

use super::CALLS_AT_ONCE;
use crate::{
    Error, Result,
    net::{INDEX_PAUSES, Listed, Pedigree},
    ops::{Context, Inputs, Way},
    store::Db,
};

/// The batches that one coin may descend from, each of which costs the explorer a call.
const MAX_COMMITMENTS: usize = 1_000;
/// The index may lag a payment, and a token may run out in the middle of its use.
const QUICK_RETRIES: usize = 3;

/// What the new part of a history rests on.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Touches {
    /// Somebody may have spent that already, so the explorer must be asked.
    Chain,
    StoredSteps,
}

/// A start on a coin's history, made from an event while the index is asked about the coin. It is
/// believed no more than any other answer, and dropped if it leads nowhere.
pub struct Lead {
    pub(super) txid: Txid,
    start: Start,
}

enum Start {
    /// The event brought all that is missing.
    Whole(Claim),
    Listed(Pedigree),
}

/// The explorer's answers about commitments, asked for before the tree that needs them has come.
type Commitments = HashMap<Txid, Result<Option<Transaction>>>;

impl Lead {
    /// For the first of `coins` that is a new payment to us. `txs` came in the same event.
    pub async fn from_event(context: &Context, coins: &[Listed], txs: &[String]) -> Option<Self> {
        let first_new = |db: &Db| {
            for hint in coins.iter().filter(|hint| hint.spent_by.is_none()) {
                let is_known = db.has_ancestor(hint.outpoint.txid)?;
                match db.address(&hint.script)? {
                    Some(at) if !is_known && at.contract.lock.is_none() => {
                        return Ok(Some(hint.to_coin(at)));
                    }
                    _ => {}
                }
            }
            Ok(None)
        };
        let coin = context.store.read(first_new).ok()??;
        let (at, txid) = (coin.outpoint, coin.outpoint.txid);
        let claim = Claim::new(txid, txs.iter().flat_map(|text| psbt::decode(text)).collect());
        let parents: Vec<_> = claim.foundations().iter().map(|parent| parent.txid).collect();
        if context.store.read(|db| unknown(db, &parents)).ok()?.is_empty() {
            return Some(Self { txid, start: Start::Whole(claim) });
        }
        let inputs = Inputs::new(vec![coin], &context.keys, Way::WithOperator).ok()?;
        Some(Self { txid, start: Start::Listed(pedigree(context, at, inputs).await.ok()?) })
    }

    async fn follow(self, context: &Context) -> Result<Touches> {
        match self.start {
            Start::Whole(claim) => check(context, claim, &HashSet::new(), &HashMap::new()).await,
            Start::Listed(pedigree) => fetch(context, self.txid, pedigree).await,
        }
    }
}

/// Stores a coin's ancestors, checked.
pub async fn gather(context: &Context, coin: OutPoint, lead: Option<Lead>) -> Result<Touches> {
    if context.store.read(|db| db.has_ancestor(coin.txid))? {
        return Ok(Touches::Chain);
    }
    if let Some(lead) = lead
        && let outcome @ (Ok(_) | Err(Error::Unreachable { .. })) = lead.follow(context).await
    {
        return outcome;
    }
    let mut pauses = INDEX_PAUSES.into_iter().take(QUICK_RETRIES);
    loop {
        let fetched = async {
            let pedigree = pedigree(context, coin, context.inputs(&[coin])?).await?;
            fetch(context, coin.txid, pedigree).await
        };
        match (fetched.await, pauses.next()) {
            (Err(Error::HistoryWithheld { .. }), Some(pause)) => tokio::time::sleep(pause).await,
            (outcome, _) => return outcome,
        }
    }
}

async fn pedigree(context: &Context, coin: OutPoint, inputs: Inputs) -> Result<Pedigree> {
    // The only proof that an incoming swap's coin is ours would give away the preimage.
    let is_secret = inputs.spends.iter().any(|spend| !spend.condition.is_empty());
    let prove =
        || Intent::ownership(&Message::GetData { expire_at: 0 }, &inputs.spends, &inputs.keys);
    let proof = (!is_secret).then(prove).transpose()?;
    context.links()?.operator.pedigree(coin, proof).await
}

async fn fetch(context: &Context, coin: Txid, mut pedigree: Pedigree) -> Result<Touches> {
    let links = context.links()?;
    let offchain: HashSet<Txid> = pedigree.txids.iter().copied().collect();
    pedigree.txids = context.store.read(|db| unknown(db, &pedigree.txids))?;

    let ask = async |txid| (txid, links.explorer.transaction(txid).await);
    let early = async { Ok(join_all(pedigree.commitments().take(CALLS_AT_ONCE).map(ask)).await) };
    let (psbts, early) = tokio::try_join!(links.operator.ancestors(&pedigree), early)?;
    check(context, Claim::new(coin, psbts), &offchain, &early.into_iter().collect()).await
}

/// The operator listed `offchain` as off-chain, so the explorer is not asked for those.
async fn check(
    context: &Context,
    claim: Claim,
    offchain: &HashSet<Txid>,
    early: &Commitments,
) -> Result<Touches> {
    if claim.foundations().len() > MAX_COMMITMENTS {
        return Err(Error::false_history(format!("it rests on over {MAX_COMMITMENTS} batches")));
    }
    let sources = stream::iter(claim.foundations().to_vec()).map(|mut foundation| {
        foundation.may_be_onchain &= !offchain.contains(&foundation.txid);
        source(context, foundation, early)
    });
    let sources: HashMap<_, _> = sources.buffer_unordered(CALLS_AT_ONCE).try_collect().await?;
    let stored = sources.iter().filter(|(_, source)| source.role != Role::Commitment);
    let stored: Vec<Txid> = stored.map(|(txid, _)| *txid).collect();
    let has_commitment = stored.len() < sources.len();

    let outlook = context.store.read(|db| context.outlook(db))?;
    let now = ChainTime { height: outlook.tip.height, median_time: outlook.tip.median_time };
    let steps = claim.verify(sources, &outlook.terms, now).map_err(|error| match error {
        ararat_protocol::Error::MissingSignature { .. } => withheld("a signature is missing"),
        error => Error::false_history(error),
    })?;
    context.store.write(|db| {
        if !unknown(db, &stored)?.is_empty() {
            // They were pruned while we checked, so the next try fetches them too.
            return Err(withheld("a transaction is missing"));
        }
        db.add_steps(&steps, None)?;
        let is_offchain = !has_commitment && !db.is_any_ancestor_sighted()?;
        Ok(if is_offchain { Touches::StoredSteps } else { Touches::Chain })
    })
}

async fn source(
    context: &Context,
    Foundation { txid, may_be_onchain }: Foundation,
    early: &Commitments,
) -> Result<(Txid, Source)> {
    let (role, tx) = match context.store.read(|db| db.step(txid))? {
        Some(step) => (step.outline.role, step.tx),
        None if may_be_onchain => {
            let answer = match early.get(&txid) {
                Some(answer) => answer.clone(),
                None => context.links()?.explorer.transaction(txid).await,
            };
            (Role::Commitment, answer?.ok_or(Error::CommitmentUnknown)?)
        }
        None => return Err(withheld("a transaction is missing")),
    };
    Ok((txid, Source { role, outputs: tx.output }))
}

fn unknown(db: &Db, txids: &[Txid]) -> Result<Vec<Txid>> {
    let stored = db.ancestors()?;
    Ok(txids.iter().filter(|txid| !stored.contains_key(*txid)).copied().collect())
}

fn withheld(detail: &str) -> Error {
    Error::HistoryWithheld { detail: detail.into() }
}
