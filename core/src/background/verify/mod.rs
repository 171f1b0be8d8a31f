//! Fetching and checking the history of coins that await their proof.

use std::collections::{HashMap, HashSet};

use ararat_protocol::{
    ancestry::{ChainTime, Claim, Foundation, Role, Source},
    intent::{Intent, Message},
};
use bitcoin::{OutPoint, Txid};
use futures::{StreamExt, TryStreamExt, stream};

use super::deposits::CALLS_AT_ONCE;
use crate::{
    Error, Result,
    net::INDEX_PAUSES,
    ops::{Context, assets, survey},
    store::{Coin, Db},
};

/// The batches that one coin may descend from, each of which costs the explorer a call.
const MAX_COMMITMENTS: usize = 1_000;
const COINS_PER_WRITE: usize = 200;
/// The index may lag a payment, and a token may run out in the middle of its use.
const QUICK_RETRIES: usize = 3;

/// A coin that fails is recorded with its reason, and is no error. With `retries_now`, those that
/// failed before do not wait for their time.
pub async fn awaited_coins(context: &Context, retries_now: bool) -> Result<()> {
    let _alone = context.verifying.lock().await;
    let coins = context.store.read(|db| {
        let now = context.outlook(db)?.now;
        let mut coins = [db.live_coins()?, db.retained_coins()?].concat();
        coins.retain(|coin| coin.doubt().is_some_and(|doubt| retries_now || doubt.retry_at <= now));
        // Of two coins that spend the same money, the older is believed.
        coins.sort_by_key(|coin| coin.created_at);
        Ok(coins)
    })?;
    // First, so that the news of a payment can name its assets.
    assets::describe_new(context).await?;
    for coins in coins.chunks(COINS_PER_WRITE) {
        verify(context, coins).await?;
    }
    Ok(())
}

async fn verify(context: &Context, coins: &[Coin]) -> Result<()> {
    // Coins of one transaction have one history.
    let distinct: HashMap<_, _> = coins.iter().map(|c| (c.outpoint.txid, c.outpoint)).collect();
    let gather = |(txid, coin)| async move { (txid, gather(context, coin).await) };
    let mut gathered: HashMap<Txid, Result<Touches>> =
        stream::iter(distinct).map(gather).buffer_unordered(CALLS_AT_ONCE).collect().await;

    let on_chain = gathered.iter().filter(|(_, outcome)| **outcome == Ok(Touches::Chain));
    let on_chain: Vec<Txid> = on_chain.map(|(txid, _)| *txid).collect();
    if !on_chain.is_empty()
        && let Err(error) = survey::of(context, on_chain.clone()).await
    {
        gathered.extend(on_chain.into_iter().map(|txid| (txid, Err(error.clone()))));
    }

    context.with_ledger(false, |ledger| {
        let mut whole = Vec::new();
        for outpoint in coins.iter().map(|coin| coin.outpoint) {
            let coin = ledger.db.coin(outpoint)?.filter(|coin| coin.doubt().is_some());
            match (coin, &gathered[&outpoint.txid]) {
                (Some(coin), Err(error)) => ledger.doubt(coin, error)?,
                (coin, _) => whole.extend(coin),
            }
        }
        ledger.judge(whole)?.into_iter().try_for_each(|(coin, error)| ledger.doubt(coin, &error))
    })
}

/// What the new part of a history rests on.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Touches {
    /// Somebody may have spent that already, so the explorer must be asked.
    Chain,
    StoredSteps,
}

/// Stores a coin's ancestors, checked.
async fn gather(context: &Context, coin: OutPoint) -> Result<Touches> {
    if context.store.read(|db| db.has_ancestor(coin.txid))? {
        return Ok(Touches::Chain);
    }
    let mut pauses = INDEX_PAUSES.into_iter().take(QUICK_RETRIES);
    loop {
        match (fetch(context, coin).await, pauses.next()) {
            (Err(Error::HistoryWithheld { .. }), Some(pause)) => tokio::time::sleep(pause).await,
            (outcome, _) => return outcome,
        }
    }
}

async fn fetch(context: &Context, coin: OutPoint) -> Result<Touches> {
    let (links, inputs) = (context.links()?, context.inputs(&[coin])?);
    // The only proof that an incoming swap's coin is ours would give away the preimage.
    let is_secret = inputs.spends.iter().any(|spend| !spend.condition.is_empty());
    let prove =
        || Intent::ownership(&Message::GetData { expire_at: 0 }, &inputs.spends, &inputs.keys);
    let proof = (!is_secret).then(prove).transpose()?;
    let mut pedigree = links.operator.pedigree(coin, proof).await?;
    let offchain: HashSet<Txid> = pedigree.txids.iter().copied().collect();
    pedigree.txids = context.store.read(|db| unknown(db, &pedigree.txids))?;

    let claim = Claim::new(coin.txid, links.operator.ancestors(&pedigree).await?);
    if claim.foundations().len() > MAX_COMMITMENTS {
        return Err(Error::false_history(format!("it rests on over {MAX_COMMITMENTS} batches")));
    }
    let sources = stream::iter(claim.foundations().to_vec()).map(|mut foundation| {
        foundation.may_be_onchain &= !offchain.contains(&foundation.txid);
        source(context, foundation)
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

async fn source(context: &Context, foundation: Foundation) -> Result<(Txid, Source)> {
    let Foundation { txid, may_be_onchain } = foundation;
    let (role, tx) = match context.store.read(|db| db.step(txid))? {
        Some(step) => (step.outline.role, step.tx),
        None if may_be_onchain => {
            let tx = context.links()?.explorer.transaction(txid).await?;
            (Role::Commitment, tx.ok_or(Error::CommitmentUnknown)?)
        }
        None => return Err(withheld("a transaction is missing")),
    };
    Ok((txid, Source { role, outputs: tx.output }))
}

fn unknown(db: &Db, txids: &[Txid]) -> Result<Vec<Txid>> {
    let if_unknown = |txid: &Txid| Ok((!db.has_ancestor(*txid)?).then_some(*txid));
    txids.iter().map(if_unknown).filter_map(Result::transpose).collect()
}

fn withheld(detail: &str) -> Error {
    Error::HistoryWithheld { detail: detail.into() }
}
