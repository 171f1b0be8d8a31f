//! Fetching and checking the history of coins that await their proof.

mod gather;

use std::collections::HashMap;

use bitcoin::Txid;
use futures::{StreamExt, stream};

pub use self::gather::Lead;
use self::gather::{Touches, gather};
use super::deposits::CALLS_AT_ONCE;
use crate::{
    Result,
    ops::{Context, LONGEST_PAUSE_SECONDS, assets, survey},
    store::{Coin, Doubt},
};

const COINS_PER_WRITE: usize = 200;

/// A coin that fails is recorded with its reason, and is no error. With `retries_now`, those that
/// failed before do not wait for their time.
pub async fn awaited_coins(context: &Context, retries_now: bool) -> Result<()> {
    awaited_coins_with(context, retries_now, None).await
}

pub async fn awaited_coins_with(
    context: &Context,
    retries_now: bool,
    mut lead: Option<Lead>,
) -> Result<()> {
    let _alone = context.verifying.lock().await;
    let coins = context.store.read(|db| {
        let now = context.outlook(db)?.now;
        let mut coins = [db.live_coins()?, db.retained_coins()?].concat();
        let waits = |doubt: &Doubt| doubt.retry_at.is_awaited(now, LONGEST_PAUSE_SECONDS);
        coins.retain(|coin| coin.doubt().is_some_and(|doubt| retries_now || !waits(doubt)));
        // Of two coins that spend the same money, the older is believed.
        coins.sort_by_key(|coin| coin.created_at);
        Ok(coins)
    })?;
    // First, so that the news of a payment can name its assets.
    assets::describe_new(context).await?;
    for coins in coins.chunks(COINS_PER_WRITE) {
        verify(context, coins, &mut lead).await?;
    }
    Ok(())
}

async fn verify(context: &Context, coins: &[Coin], lead: &mut Option<Lead>) -> Result<()> {
    // Coins of one transaction have one history.
    let distinct: HashMap<_, _> = coins.iter().map(|c| (c.outpoint.txid, c.outpoint)).collect();
    let gather = |(txid, coin)| {
        let lead = lead.take_if(|lead| lead.txid == txid);
        async move { (txid, gather(context, coin, lead).await) }
    };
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
