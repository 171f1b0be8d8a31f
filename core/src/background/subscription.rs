//! Hearing of payments as they happen. Events are hints: only the index's answer is recorded, and
//! polling finds whatever the stream drops.

use std::{convert::Infallible, sync::Arc};

use tokio::{sync::Semaphore, time::sleep};

use super::{backoff::Backoff, verify::Lead};
use crate::{
    Error, Result,
    net::{Hint, INDEX_PAUSES, Links, Listed},
    ops::Context,
};

const SCRIPTS_PER_CALL: u32 = 1_000;
/// Further events wait in the stream, so that a flood of them cannot pile up tasks.
const EVENTS_AT_ONCE: usize = 256;

pub async fn listen(context: &Arc<Context>) {
    let (mut backoff, room) = (Backoff::new(), Arc::new(Semaphore::new(EVENTS_AT_ONCE)));
    loop {
        let Err(error) = subscribe(context, &room).await;
        tracing::info!(code = error.code(), "the subscription ended");
        backoff.wait().await;
    }
}

async fn subscribe(context: &Arc<Context>, room: &Arc<Semaphore>) -> Result<Infallible> {
    let links = context.links()?;
    let (id, newest) = watch_more(context, &links, String::new(), 0).await?;
    // Catches up on what happened while nobody listened.
    context.wake.notify_one();

    let receive = async {
        let mut subscription = links.operator.subscription(id.clone()).await?;
        loop {
            let place = room.clone().acquire_owned().await;
            let (hinted, shared) = (subscription.next().await?, context.clone());
            context.tasks.spawn(async move {
                let _place = place;
                shared.while_open(confirm(&shared, hinted)).await
            });
        }
    };
    let extend = async {
        let mut newest = newest;
        loop {
            newest = watch_more(context, &links, id.clone(), newest).await?.1;
        }
    };
    tokio::select! {
        ended = receive => ended,
        ended = extend => ended,
    }
}

/// Waits for addresses newer than `after` and subscribes to the next lot of them. Gives the
/// subscription's id and the newest address in it.
async fn watch_more(
    context: &Context,
    links: &Links,
    id: String,
    after: i64,
) -> Result<(String, i64)> {
    let fresh = context.store.until(|db| {
        if db.get::<crate::Servers>()? != links.servers {
            return Err(Error::TermsChanged);
        }
        Ok(Some(db.addresses_after(false, after, SCRIPTS_PER_CALL)?)
            .filter(|fresh| !fresh.is_empty()))
    });
    let (ids, scripts): (Vec<_>, Vec<_>) =
        fresh.await?.into_iter().map(|(id, a)| (id, a.script)).unzip();
    Ok((links.operator.watch(&id, &scripts).await?, ids.into_iter().max().unwrap_or(after)))
}

async fn confirm(context: &Arc<Context>, Hint { coins, txs }: Hint) -> Result<()> {
    let mut ours = Vec::new();
    context.store.write(|db| {
        for coin in coins {
            if db.address(&coin.script)?.is_some() {
                // Should this task fail, the next poll starts here.
                db.poll_soon(&coin.script)?;
                ours.push(coin);
            }
        }
        Ok(())
    })?;
    let (recorded, lead) =
        tokio::join!(record(context, &ours), Lead::from_event(context, &ours, &txs));
    recorded?;
    super::look_after_new_coins(context, lead).await
}

/// Asks the index about an event's coins until the two agree.
async fn record(context: &Context, hinted: &[Listed]) -> Result<()> {
    let outpoints: Vec<_> = hinted.iter().map(|coin| coin.outpoint).collect();
    let mut pauses = INDEX_PAUSES.into_iter();
    loop {
        let listing = context.links()?.operator.coins_at(&outpoints).await?;
        let agrees = hinted.iter().all(|hint| {
            let listed = listing.iter().find(|coin| coin.outpoint == hint.outpoint);
            listed.is_some_and(|coin| coin.spent_by.is_some() || hint.spent_by.is_none())
        });
        match pauses.next() {
            Some(pause) if !agrees => sleep(pause).await,
            _ => {
                super::deposits::look_behind_leaves(context, &listing).await?;
                return context.with_ledger(false, |ledger| ledger.observe(&listing));
            }
        }
    }
}
