//! Looking addresses up in batches, and recording what they held.

use std::{
    collections::{HashMap, HashSet, hash_map::Entry},
    ops::Range,
};

use bitcoin::{OutPoint, Txid};
use futures::{StreamExt, stream::FuturesOrdered};

use super::{clues, edit, pace::Pace, scope::Scope};
use crate::{
    Result,
    background::deposits,
    net::{Links, Listed, Spender},
    ops::{Context, addresses},
    store::{Address, Db, Scan, Series},
};

const KEYS_PER_STEP: usize = 125;
/// Bounds a step, however many signers the operator announces.
const ADDRESSES_PER_STEP: usize = 2_000;

struct Candidate {
    series: Series,
    position: u32,
    address: Address,
}

/// Searches until no series has keys left. If one server fails, the other's part still goes on.
pub async fn run(context: &Context) -> Result<()> {
    let (mut indexer, mut explorer, mut pace) = (Ok(()), Ok(()), Pace::default());
    let mut studies = true;
    loop {
        let stored = context.store.read(|db| {
            let with_scope = |scan| Ok((Scope::load(db, &context.keys, &scan)?, scan));
            db.find::<Scan>()?.map(with_scope).transpose()
        })?;
        let Some((scope, scan)) = stored else { return Ok(()) };
        let answers = |series: &Series| {
            if series.form.is_deposit { explorer.is_ok() } else { indexer.is_ok() }
        };
        let batch = candidates(context, scope.unsearched(&scan).filter(|(s, _)| answers(s)))?;
        if batch.is_empty() {
            return indexer.and(explorer);
        }
        let (onchain, offchain): (Vec<_>, Vec<_>) =
            batch.into_iter().partition(|candidate| candidate.address.is_deposit);
        let links = context.links()?;
        let looks = look_at_deposits(context, &links, &onchain, &mut pace);
        // What the last step found is studied meanwhile. A failure leaves that for the end.
        let study = async {
            studies = studies && indexer.is_ok() && clues::study_ancestry(context).await.is_ok();
        };
        let (listed, (deposits_done, looked), ()) =
            tokio::join!(list(context, &offchain), looks, study);
        explorer = explorer.and(looked);
        let (offchain, found) = match listed {
            Ok(found) => (offchain, found),
            Err(error) => {
                indexer = Err(error);
                Default::default()
            }
        };
        record(context, &scope, offchain.iter().chain(&onchain[..deposits_done]), &found)?;
    }
}

fn candidates(
    context: &Context,
    unsearched: impl Iterator<Item = (Series, Range<u32>)>,
) -> Result<Vec<Candidate>> {
    let places = unsearched.flat_map(|(series, positions)| {
        positions.take(KEYS_PER_STEP).map(move |position| (series, position))
    });
    let mut owners = HashMap::new();
    let derive = |(series, position): (Series, u32)| {
        let key_index = series.derivation.key_index(position);
        let owner = match owners.entry(key_index) {
            Entry::Occupied(known) => *known.get(),
            Entry::Vacant(new) => {
                *new.insert(context.keys.keypair(key_index)?.x_only_public_key().0)
            }
        };
        let address = addresses::for_owner(owner, key_index, series.form)?;
        Ok(Candidate { series, position, address })
    };
    places.take(ADDRESSES_PER_STEP).map(derive).collect()
}

#[derive(Default)]
struct Found {
    coins: Vec<Listed>,
    /// The first output of each send that gave none of `coins`. Only an output dates a send.
    payees: Vec<Listed>,
}

async fn list(context: &Context, candidates: &[Candidate]) -> Result<Found> {
    let links = context.links()?;
    let scripts: Vec<_> = candidates.iter().map(|c| c.address.script.clone()).collect();
    let coins = links.operator.coins_on(&scripts, false).await?;
    let mut dated: HashSet<Txid> = coins.iter().map(|coin| coin.made_by).collect();
    let undated = coins.iter().filter_map(|coin| match coin.spent_by? {
        Spender::Payment(txid) if dated.insert(txid) => Some(OutPoint::new(txid, 0)),
        _ => None,
    });
    let payees = links.operator.coins_at(&undated.collect::<Vec<_>>()).await?;
    Ok(Found { coins, payees })
}

/// Gives how many were done before the first failure, so that an explorer that allows only a few
/// calls at a time still gets the scan to its end.
async fn look_at_deposits(
    context: &Context,
    links: &Links,
    candidates: &[Candidate],
    pace: &mut Pace,
) -> (usize, Result<()>) {
    let (mut asking, mut done) = (FuturesOrdered::new(), 0);
    loop {
        let at_once = pace.calls_at_once(links.explorer.was_rate_limited());
        let next = candidates.iter().take(done + at_once).skip(done + asking.len());
        asking.extend(next.map(|it| look_at_deposit(context, links, &it.address)));
        match asking.next().await {
            Some(Ok(())) => pace.count_answer(),
            ended => return (done, ended.unwrap_or(Ok(()))),
        }
        done += 1;
    }
}

async fn look_at_deposit(context: &Context, links: &Links, address: &Address) -> Result<()> {
    let onchain = addresses::onchain_form(address, context.network)?;
    if !links.explorer.is_used(&onchain).await? {
        return Ok(());
    }
    let spent = links.explorer.spent_deposits(&onchain).await?;
    context.with_ledger(true, |ledger| {
        ledger.db.add_address(address)?;
        addresses::mark_funded(ledger.db, address.key_index)?;
        for deposit in spent {
            // What became of one that is known already is for polling or its operation to say.
            if ledger.db.coin(deposit.outpoint)?.is_some() {
                continue;
            }
            let confirmation = Some(deposit.confirmation);
            ledger.observe_deposit(address, deposit.outpoint, deposit.amount, confirmation)?;
            if let Some(coin) = ledger.db.coin(deposit.outpoint)? {
                ledger.spend(coin, Spender::Batch(deposit.spent_by))?;
            }
        }
        Ok(())
    })?;
    deposits::poll_address(context, address, true).await
}

fn record<'a>(
    context: &Context,
    scope: &Scope,
    searched: impl Iterator<Item = &'a Candidate> + Clone,
    found: &Found,
) -> Result<()> {
    let paid: HashSet<_> = found.coins.iter().map(|coin| &coin.script).collect();
    context.with_ledger(true, |ledger| {
        let db = ledger.db;
        for Candidate { series, position, address } in searched.clone() {
            if paid.contains(&address.script) || scope.is_ours_to_watch(*series, *position) {
                db.add_address(address)?;
            }
        }
        ledger.observe(&found.coins)?;
        found.payees.iter().try_for_each(|output| date_send(db, output, ledger.outlook.now.0))?;

        edit(db, |scan| {
            searched.for_each(|candidate| scan.pass(candidate.series, candidate.position));
            scan.coins_to_study.extend(clues::worth_studying(&found.coins));
            scan.set_keys_scanned(scope.keys_scanned(scan));
        })
    })
}

fn date_send(db: &Db, output: &Listed, now: u64) -> Result<()> {
    for row in db.ledger_rows(output.made_by)?.iter().filter(|row| row.spends_ours) {
        db.edit_entry(row.id, |entry| entry.created_at = output.created_at.0.min(now))?;
    }
    Ok(())
}
