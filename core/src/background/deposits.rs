//! Following the chain: its tip, and deposits from the mempool on.

use bitcoin::TxOut;
use futures::{StreamExt, stream};

use super::sync::{Reach, addresses_to_poll};
use crate::{
    Error, Result, Service,
    net::{Explorer, Listed, Spender, Utxo},
    ops::{Context, addresses},
    store::{Address, CheckedExplorer, Coin, Tip},
};

/// A usual pass then asks about its deposit addresses in two rounds.
pub(super) const CALLS_AT_ONCE: usize = 12;

pub async fn refresh_tip(context: &Context) -> Result<()> {
    let links = context.links()?;
    let tip = links.explorer.tip(context.network, context.clock.now()).await?;
    let checked = links.explorer.checked_first().map(|url| CheckedExplorer(url.into()));
    context.store.write(|db| {
        checked.iter().try_for_each(|checked| db.put(checked))?;
        db.put::<Tip>(&tip)
    })
}

/// One address that fails does not keep the others from being seen.
pub async fn poll(context: &Context, reach: Reach) -> Result<()> {
    let addresses = context.store.read(|db| addresses_to_poll(context, db, reach, true))?;
    let look = |address: Address| async move {
        poll_address(context, &address, false).await.map(|()| address)
    };
    let mut outcomes = stream::iter(addresses).map(look).buffer_unordered(CALLS_AT_ONCE);
    let (mut polled, mut outcome) = (Vec::new(), Ok(()));
    while let Some(next) = outcomes.next().await {
        match next {
            Ok(address) => polled.push(address),
            Err(error) => outcome = Err(error),
        }
    }
    context.store.write(|db| db.mark_polled(&polled)).and(outcome)
}

/// Run before recording `listing`. A batch's leaf that we did not expect may be our own deposit,
/// boarded by another copy of the wallet, and must not be taken for a payment.
pub(super) async fn look_behind_leaves(context: &Context, listing: &[Listed]) -> Result<()> {
    let deposits = context.store.read(|db| {
        for leaf in listing.iter().filter(|coin| !coin.preconfirmed) {
            if db.coin(leaf.outpoint)?.is_none() && !db.is_expected(leaf.outpoint)? {
                return db.addresses_with_live_coins(true);
            }
        }
        Ok(Vec::new())
    })?;
    for address in &deposits {
        // With the explorer away it is better to show the coin than to hide it.
        if poll_address(context, address, false).await.is_err() {
            break;
        }
    }
    Ok(())
}

pub(super) async fn poll_address(
    context: &Context,
    address: &Address,
    is_scanning: bool,
) -> Result<()> {
    let links = context.links()?;
    let known = context.store.read(|db| db.live_coins_on(&address.script))?;
    let utxos = links.explorer.utxos(&addresses::onchain_form(address, context.network)?).await?;

    for utxo in &utxos {
        if context.store.read(|db| db.coin(utxo.outpoint()))?.is_none() {
            check_against_transaction(&links.explorer, address, utxo).await?;
        }
        context.with_ledger(is_scanning, |ledger| {
            ledger.observe_deposit(address, utxo.outpoint(), utxo.value, utxo.status.confirmation())
        })?;
    }
    for coin in known.iter().filter(|coin| coin.locked_by.is_none()) {
        if !utxos.iter().any(|utxo| utxo.outpoint() == coin.outpoint) {
            explain_absence(context, &links.explorer, coin).await?;
        }
    }
    Ok(())
}

/// The amount is signed over later, so it must be the transaction's and not only the explorer's.
async fn check_against_transaction(
    explorer: &Explorer,
    address: &Address,
    utxo: &Utxo,
) -> Result<()> {
    let claimed = TxOut { value: utxo.value, script_pubkey: address.script.clone() };
    match explorer.transaction(utxo.txid).await? {
        Some(tx)
            if tx.output.get(utxo.vout as usize) == Some(&claimed)
                && claimed.value <= bitcoin::Amount::MAX_MONEY =>
        {
            Ok(())
        }
        _ => Err(Error::bad_answer(Service::Explorer, "a deposit is not in its transaction")),
    }
}

async fn explain_absence(context: &Context, explorer: &Explorer, coin: &Coin) -> Result<()> {
    let spender = explorer.spender(coin.outpoint).await?;
    if spender.is_none() && explorer.transaction(coin.outpoint.txid).await?.is_some() {
        return Ok(());
    }
    context.with_ledger(false, |ledger| {
        // An operation may have taken it up while we asked.
        let coin = ledger
            .db
            .coin(coin.outpoint)?
            .filter(|coin| !coin.is_spent && coin.locked_by.is_none());
        match (coin, spender) {
            (Some(coin), Some(txid)) => ledger.spend(coin, Spender::Batch(txid)),
            (Some(coin), None) => ledger.drop_deposit(&coin),
            (None, _) => Ok(()),
        }
    })
}
