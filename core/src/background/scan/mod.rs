//! Finding a wallet's money from its secret alone.
//!
//! Every stage saves what it has done. A look-up that fails leaves the scan unfinished, without
//! holding up the stages that do not need it: it is never taken for an unused address.

mod clues;
mod lost_sends;
mod pace;
mod scope;
mod search;

use std::collections::HashSet;

use self::scope::Scope;
use crate::{
    Result,
    ops::{Context, addresses},
    store::{Db, Scan, SwapSearch},
};

/// Goes on with the stored scan, if there is one.
pub async fn resume(context: &Context) -> Result<()> {
    let mut sends_taken_up = HashSet::new();
    while context.store.read(|db| db.find::<Scan>())?.is_some() {
        // Those from a backup may not name the signer of today.
        context.ensure_fresh_terms().await?;
        let (searched, asked) = tokio::join!(search::run(context), clues::ask_delegates(context));
        let studied = clues::study_ancestry(context).await;
        if searched.is_ok() && context.store.read(|db| has_keys_left(context, db))? {
            continue;
        }
        let outcome = searched.and(asked).and(studied);
        if lost_sends::finish(context, outcome.is_ok(), &mut sends_taken_up).await? {
            continue;
        }
        outcome?;
        context.store.write(|db| conclude(context, db))?;
    }
    Ok(())
}

fn has_keys_left(context: &Context, db: &Db) -> Result<bool> {
    let Some(scan) = db.find::<Scan>()? else { return Ok(false) };
    Ok(Scope::load(db, &context.keys, &scan)?.unsearched(&scan).next().is_some())
}

/// Ends the scan, unless it was started again meanwhile.
fn conclude(context: &Context, db: &Db) -> Result<()> {
    let Some(scan) = db.find::<Scan>()? else { return Ok(()) };
    let scope = Scope::load(db, &context.keys, &scan)?;
    if scope.unsearched(&scan).next().is_some() {
        return Ok(());
    }
    for (series, count) in scope.maybe_handed_out() {
        for position in 0..count {
            addresses::watch(
                db,
                &context.keys,
                series.derivation.key_index(position),
                series.form,
            )?;
        }
    }
    db.put(&SwapSearch::default())?;
    db.remove::<Scan>()
}

/// Changes the stored scan, unless another task has ended it.
fn edit(db: &Db, change: impl FnOnce(&mut Scan)) -> Result<()> {
    let Some(mut scan) = db.find::<Scan>()? else { return Ok(()) };
    change(&mut scan);
    db.put(&scan)
}
