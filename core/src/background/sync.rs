//! Polling the operator's index, at a cost that does not grow with the wallet's age.

use std::collections::{BTreeMap, HashSet};

use bitcoin::{OutPoint, ScriptBuf};

use crate::{
    Result,
    backup::catch_up,
    net::Listed,
    ops::Context,
    store::{Address, Coin, Db},
};

/// Which addresses a pass asks about. All include those with a live coin, those of the newest
/// requests, and a slice of the others in rotation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reach {
    /// For a task that runs again soon: open requests' deposit addresses take turns, since each
    /// costs the explorer a call.
    Routine,
    /// Every open request.
    Open,
    /// Every address, with its spent coins.
    Full,
}

const NEWEST_REQUESTS: u32 = 10;
const OFFCHAIN_SLICE: u32 = 100;
const DEPOSIT_SLICE: u32 = 10;

pub(super) fn addresses_to_poll(
    context: &Context,
    db: &Db,
    reach: Reach,
    is_deposit: bool,
) -> Result<Vec<Address>> {
    let (open, slice) = match (reach, is_deposit) {
        (Reach::Full, _) => (0, u32::MAX),
        (Reach::Routine, true) => (DEPOSIT_SLICE, DEPOSIT_SLICE),
        (Reach::Open, true) => (u32::MAX, DEPOSIT_SLICE),
        (_, false) => (u32::MAX, OFFCHAIN_SLICE),
    };
    let groups = [
        db.addresses_with_live_coins(is_deposit)?,
        db.addresses_awaiting_payment(is_deposit, context.outlook(db)?.now, open)?,
        db.addresses_lately_shared(is_deposit, NEWEST_REQUESTS)?,
        if is_deposit { Vec::new() } else { db.addresses_in_orders()? },
        db.addresses_next_in_rotation(is_deposit, slice)?,
    ];
    let distinct: BTreeMap<_, _> =
        groups.into_iter().flatten().map(|a| (a.script.clone(), a)).collect();
    Ok(distinct.into_values().collect())
}

pub async fn poll(context: &Context, reach: Reach) -> Result<()> {
    catch_up::check_coins(context).await?;
    let (addresses, live) = context
        .store
        .read(|db| Ok((addresses_to_poll(context, db, reach, false)?, db.live_coins()?)))?;
    let scripts: Vec<ScriptBuf> = addresses.iter().map(|address| address.script.clone()).collect();
    let links = context.links()?;
    let mut listing = links.operator.coins_on(&scripts, reach != Reach::Full).await?;

    // A coin missing from the list may be spent, or merely missed: only asking for it tells.
    let listed: HashSet<_> = listing.iter().map(|coin: &Listed| coin.outpoint).collect();
    let missing = live.iter().filter(|coin| !coin.is_deposit() && !listed.contains(&coin.outpoint));
    // Another device may have finished a payment that we cancelled.
    let payees = live.iter().filter_map(Coin::stranded_in).map(|txid| OutPoint::new(txid, 0));
    let missing: Vec<_> = missing.map(|coin| coin.outpoint).chain(payees).collect();
    listing.extend(links.operator.coins_at(&missing).await?);
    super::deposits::look_behind_leaves(context, &listing).await?;

    context.with_ledger(false, |ledger| {
        ledger.observe(&listing)?;
        ledger.db.mark_polled(&addresses)
    })
}
