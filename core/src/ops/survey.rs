//! Asking the chain what has become of our coins' ancestors.

use std::{
    collections::{HashMap, HashSet},
    sync::Arc,
};

use bitcoin::{OutPoint, Txid};
use futures::{StreamExt, TryStreamExt, stream};

use super::{Context, Outlook, ancestry::Graph};
use crate::{
    Result,
    net::Explorer,
    store::{Ancestor, Confirmation, Proof, Sighting, Tip},
};

const CALLS_AT_ONCE: usize = 8;

type Spenders = HashMap<OutPoint, Option<Txid>>;

/// Surveys for every coin that has a proof or awaits one, and updates the proofs. Where nothing was
/// published, that is one call for each batch that they come from.
pub async fn all(context: &Context) -> Result<()> {
    let (mut stored, mut renewals) = (HashSet::new(), HashSet::new());
    let tip: Tip = context.store.read(|db| {
        for coin in [db.live_coins()?, db.retained_coins()?].concat() {
            if db.has_ancestor(coin.outpoint.txid)? {
                stored.insert(coin.outpoint.txid);
            }
            if let Some(Proof::Retained { spent_in, is_agreed: true, .. }) = coin.proof {
                renewals.insert(spent_in);
            }
        }
        db.get()
    })?;
    run(context, stored.iter().copied().collect(), renewals).await?;
    context.with_ledger(false, |ledger| {
        ledger.db.set_surveyed_at(tip.height)?;
        ledger.review()?;
        ledger.admit_proven(&stored)
    })
}

/// For the coins made by these transactions.
pub async fn of(context: &Context, txids: Vec<Txid>) -> Result<()> {
    run(context, txids, HashSet::new()).await
}

/// All is stored in one write, so that no commitment is known before what spends it is.
async fn run(context: &Context, coins: Vec<Txid>, mut commitments: HashSet<Txid>) -> Result<()> {
    let (mut graph, outlook) =
        context.store.read(|db| Ok((Graph::load(db)?, context.outlook(db)?)))?;
    let path = graph.path(coins);
    commitments.extend(graph.foundations(&path));
    commitments.retain(|txid| !graph.confirmation(*txid).is_some_and(|c| outlook.is_buried(c)));
    let mut unasked: Vec<Txid> = path.iter().map(|step| step.txid).collect();
    let links = context.links()?;
    let explorer = &links.explorer;

    let found = stream::iter(commitments).map(|txid| commitment(explorer, txid));
    let found = found.buffer_unordered(CALLS_AT_ONCE).try_collect::<Vec<_>>();
    let ask = |input| async move { explorer.spender(input).await.map(|spender| (input, spender)) };
    let early = stream::iter(batch_outputs(&graph, &path)).map(ask).buffer_unordered(CALLS_AT_ONCE);
    let (found, early) = tokio::try_join!(found, early.try_collect::<Spenders>())?;
    for (txid, status) in &found {
        match status {
            Some(confirmation) => graph.commitments.insert(*txid, *confirmation),
            None => graph.commitments.remove(txid),
        };
    }

    let mut seen = Vec::new();
    loop {
        let due: Vec<Ancestor> = unasked
            .extract_if(.., |txid| is_worth_asking(&graph, &graph.steps[txid], &outlook))
            .collect::<Vec<_>>()
            .into_iter()
            .map(|txid| graph.steps[&txid].clone())
            .collect();
        if due.is_empty() {
            break;
        }
        let looks = stream::iter(due).map(|step| look(explorer, &early, &graph, &outlook, step));
        let looked: Vec<Ancestor> = looks.buffer_unordered(CALLS_AT_ONCE).try_collect().await?;
        for step in looked {
            seen.push((step.txid, step.sighting));
            if step != graph.steps[&step.txid] {
                Arc::make_mut(&mut graph.steps).insert(step.txid, step);
            }
        }
    }

    context.store.write(|db| {
        for (txid, status) in found {
            status.map_or_else(|| db.forget_commitment(txid), |c| db.save_commitment(txid, c))?;
        }
        seen.into_iter().try_for_each(|(txid, sighting)| db.set_sighting(txid, sighting))
    })
}

/// The outputs of commitments that `path` spends. They are asked about beside the commitments
/// themselves, which saves a round trip, unless those were last seen unconfirmed.
fn batch_outputs(graph: &Graph, path: &[&Ancestor]) -> Vec<OutPoint> {
    let unseen = path.iter().filter(|step| step.sighting.is_none());
    let is_wanted = |input: &&OutPoint| {
        !graph.steps.contains_key(&input.txid) && graph.commitments.get(&input.txid) != Some(&None)
    };
    unseen.flat_map(|step| &step.outline.inputs).filter(is_wanted).copied().collect()
}

/// No status if the explorer does not know it at all.
async fn commitment(
    explorer: &Explorer,
    txid: Txid,
) -> Result<(Txid, Option<Option<Confirmation>>)> {
    let confirmation = explorer.confirmation(txid).await?;
    let is_known = confirmation.is_some() || explorer.transaction(txid).await?.is_some();
    Ok((txid, is_known.then_some(confirmation)))
}

fn is_worth_asking(graph: &Graph, step: &Ancestor, outlook: &Outlook) -> bool {
    match step.sighting {
        Some(Sighting::Confirmed(block) | Sighting::Beaten(block)) => !outlook.is_buried(block),
        Some(Sighting::InMempool { .. }) => true,
        None => step.parents().any(|parent| graph.confirmation(parent).is_some()),
    }
}

/// The step with what the chain shows of it now.
async fn look(
    explorer: &Explorer,
    early: &Spenders,
    graph: &Graph,
    outlook: &Outlook,
    step: Ancestor,
) -> Result<Ancestor> {
    for input in &step.outline.inputs {
        if step.sighting.is_none() && graph.confirmation(input.txid).is_none() {
            continue;
        }
        let spender = match early.get(input) {
            Some(spender) => *spender,
            None => explorer.spender(*input).await?,
        };
        let Some(spender) = spender else { continue };
        let sighting = match (spender == step.txid, explorer.confirmation(spender).await?) {
            (true, Some(block)) => Sighting::Confirmed(block),
            (true, None) => match step.sighting {
                Some(known @ Sighting::InMempool { .. }) => known,
                _ => Sighting::InMempool { since: outlook.tip.height },
            },
            (false, Some(block)) => Sighting::Beaten(block),
            // A rival that has not confirmed can still be outbid.
            (false, None) => continue,
        };
        return Ok(Ancestor { sighting: Some(sighting), ..step });
    }
    Ok(Ancestor { sighting: None, ..step })
}
