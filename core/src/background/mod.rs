//! The work that nobody asks for: learning what changed, verifying it, finishing what is
//! unfinished, boarding, renewing and watching the chain.

pub mod delegation;
pub mod deposits;
pub mod scan;
pub mod swap;
pub mod sync;
pub mod verify;
pub mod watchtower;

mod backoff;
mod offers;
mod subscription;
mod upkeep;

use std::{sync::Arc, time::Duration};

use ararat_protocol::Timestamp;
use futures::{
    FutureExt, TryFutureExt,
    future::{join, join_all},
};
use tokio::time::timeout;

pub use self::sync::Reach;
use self::verify::Lead;
use crate::{
    Error, Result, Servers,
    backup::{self, catch_up},
    ops::{Context, LONGEST_PAUSE_SECONDS, executor},
    store::{Db, Health, Operation, OperationId},
    view::{EventKind, Phase, Problem, Report, WorkKind},
};

/// How long a renewal waits for the chain's time before going by the device's.
const TIP_PATIENCE: Duration = Duration::from_secs(3);
/// How long it waits for new coins to be verified, which may show them to be due.
const PROOF_PATIENCE: Duration = Duration::from_secs(10);

#[derive(Clone, Copy)]
pub struct Pass {
    pub reach: Reach,
    /// Whether operations that were put aside get a turn before their time.
    pub retries_now: bool,
    /// Whether batches may be joined. One left halfway counts against our coins.
    pub joins_batches: bool,
}

/// One pass, which then waits for the operations that it set going. It can be cut off anywhere.
pub async fn maintain(context: &Arc<Context>, reach: Reach, budget: Duration) -> Result<Report> {
    let last_event = context.store.read(|db| db.last_event_id())?;
    let joins_batches = budget.as_secs() >= 2 * context.terms()?.cycle_seconds;
    let work = async {
        let started =
            pass(context, Pass { reach, retries_now: true, joins_batches }).boxed().await?;
        let has_started = !started.is_empty();
        let turns =
            join_all(started.into_iter().map(|id| executor::see_through(context, id))).await;
        turns.into_iter().try_for_each(|turn| turn.map(drop))?;
        upkeep::warn(context)?;
        if has_started && context.store.read(|db| db.get::<Health>())?.operator.is_none() {
            look_after_new_coins(context, None).boxed().await?;
        }
        Ok::<_, Error>(())
    };
    let finished = timeout(budget, work).await.ok().transpose()?.is_some();
    let next_due_at = upkeep::next_due(context)?.map(|at| at.0);
    context.store.read(|db| {
        let outlook = context.outlook(db)?;
        Ok(Report {
            finished,
            events: db.events_after(last_event)?,
            problems: [outlook.health.operator, outlook.health.explorer]
                .into_iter()
                .flatten()
                .collect(),
            unfinished: outlook.operations.into_iter().map(Into::into).collect(),
            next_due_at,
        })
    })
}

/// All that a coin needs between its arrival and the next pass.
pub async fn look_after_new_coins(context: &Arc<Context>, lead: Option<Lead>) -> Result<()> {
    verify::awaited_coins_with(context, false, lead).await?;
    // The next pass tries again.
    let _ = delegation::tend(context).boxed().await;
    backup::keep_current(context).await;
    Ok(())
}

/// The long-running task: a pass on each timer and wake-up, with the subscription beside it.
pub async fn run(context: &Arc<Context>) -> Result<()> {
    loop {
        // Starting afresh closes the connections that were made under another proxy setting.
        let proxy = |db: &Db| db.get::<Servers>().map(|servers| servers.proxy);
        let first = context.store.read(proxy)?;
        let changed =
            context.store.until(|db| Ok(proxy(db).is_ok_and(|now| now != first).then_some(())));
        tokio::select! {
            ended = run_connected(context).boxed() => return ended,
            Ok(()) = changed => {}
        }
    }
}

async fn run_connected(context: &Arc<Context>) -> Result<()> {
    let passes = async {
        let mut retries_now = true;
        loop {
            let outcome =
                pass(context, Pass { reach: Reach::Routine, retries_now, joins_batches: true })
                    .boxed()
                    .await;
            if let Err(error) = outcome {
                tracing::warn!(code = error.code(), "a background pass failed");
            }
            retries_now = false;
            let _ = timeout(pause(context).unwrap_or(TIP_PATIENCE), context.wake.notified()).await;
        }
    };
    let (listening, following) = (subscription::listen(context), swap::follow(context));
    let answering = offers::serve(context).boxed();
    context.while_open(async { tokio::join!(passes, listening, following, answering).0 }).await
}

fn pause(context: &Context) -> Result<Duration> {
    let outlook = context.store.read(|db| context.outlook(db))?;
    let until_due =
        upkeep::next_due(context)?.map(|at| at.since(outlook.now)).filter(|seconds| *seconds > 0);
    Ok(Duration::from_secs(outlook.settings.poll_seconds.min(until_due.unwrap_or(u64::MAX))))
}

/// Gives the operations that it launched. The two servers are asked side by side, so that one
/// that hangs holds up nothing that needs only the other.
async fn pass(context: &Arc<Context>, pass: Pass) -> Result<Vec<OperationId>> {
    backup::funding::before_resuming(context).boxed().await?;
    let terms = context.refresh_terms().boxed().shared();
    let tip = deposits::refresh_tip(context).boxed().shared();

    let offchain = async {
        let (terms, synced) = tokio::join!(terms.clone(), sync::poll(context, pass.reach).boxed());
        let mut started = Vec::new();
        if terms.is_ok() {
            let _ = timeout(TIP_PATIENCE, tip.clone()).await;
            let verified = verify::awaited_coins(context, pass.retries_now).boxed().shared();
            let _ = timeout(PROOF_PATIENCE, verified.clone()).await;
            if pass.joins_batches {
                upkeep::renew(context)?;
            }
            let fits = |operation: &Operation| match operation.kind {
                WorkKind::Send => true,
                kind => pass.joins_batches && kind != WorkKind::Reclaim,
            };
            started = resume(context, pass, fits)?;
            verified.await?;
            let _ = delegation::tend(context).boxed().await;
        }
        Ok::<_, Error>((terms.and(synced).err(), started))
    };
    let onchain = async {
        let watched = tip.clone().and_then(|()| watchtower::watch(context).map(Ok)).boxed();
        let polled = deposits::poll(context, pass.reach).map(Ok).boxed();
        let mut problem = match tokio::try_join!(watched, polled) {
            Ok((watched, polled)) => watched.and(polled).err(),
            Err(without_tip) => return Ok((Some(without_tip), Vec::new())),
        };
        let has_operator = terms.clone().await.is_ok();
        let boards = has_operator && pass.joins_batches;
        if boards {
            upkeep::board(context)?;
            problem = problem.or(upkeep::reclaim(context).await.err());
        }
        let overdue = upkeep::overdue_boardings(context)?;
        let started = resume(context, pass, |operation| match operation.kind {
            WorkKind::Send => false,
            // The operator may have broadcast the batch before it went away.
            _ if operation.phase == Phase::Finishing && !has_operator => true,
            WorkKind::Board => boards || overdue.contains(&operation.id),
            kind => kind == WorkKind::Reclaim,
        })?;
        Ok((problem, started))
    };
    let swaps = async {
        let _ = timeout(TIP_PATIENCE, join(terms.clone(), tip.clone())).await;
        let Pass { retries_now, joins_batches, .. } = pass;
        swap::tend(swap::Turn { context, retries_now, joins_batches }).boxed().await
    };
    let ((operator_error, mut started), (explorer_error, more), for_swaps) =
        tokio::try_join!(offchain, onchain, swaps)?;
    started.extend(more.into_iter().chain(for_swaps));
    started.sort_unstable();
    started.dedup();

    let is_online = operator_error.is_none() && explorer_error.is_none();
    record_health(context, operator_error, explorer_error)?;
    swap::exit_if_operator_is_gone(context)?;
    upkeep::warn(context)?;
    if is_online && let Err(error) = finish_restore(context).boxed().await {
        tracing::info!(code = error.code(), "the scan stopped early");
    }
    context.with_ledger(false, |ledger| ledger.prune())?;
    backup::keep_current(context).await;
    Ok(started)
}

/// Goes on with what a restore left to do, if anything. What a scan finds is verified even if it
/// then stops early.
pub async fn finish_restore(context: &Context) -> Result<()> {
    catch_up::check_coins(context).await?;
    let scanned = scan::resume(context).await;
    verify::awaited_coins(context, false).await?;
    scanned?;
    catch_up::conclude(context).await
}

fn resume(
    context: &Arc<Context>,
    pass: Pass,
    fits: impl Fn(&Operation) -> bool,
) -> Result<Vec<OperationId>> {
    let outlook = context.store.read(|db| context.outlook(db))?;
    let is_due =
        |at: Timestamp| pass.retries_now || !at.is_awaited(outlook.now, LONGEST_PAUSE_SECONDS);
    let due =
        outlook.operations.iter().filter(|operation| fits(operation) && is_due(operation.retry_at));
    due.map(|operation| executor::launch(context, operation.id).map(|_| operation.id)).collect()
}

fn record_health(
    context: &Context,
    operator: Option<Error>,
    explorer: Option<Error>,
) -> Result<()> {
    let (operator, explorer) =
        (operator.as_ref().map(Problem::from), explorer.as_ref().map(Problem::from));
    context.store.write(|db| {
        let outlook = context.outlook(db)?;
        let was_online = outlook.health.operator.is_none() && outlook.health.explorer.is_none();
        match operator.clone().or(explorer.clone()) {
            Some(problem) if was_online => {
                db.announce(outlook.now, &EventKind::Offline { problem })?
            }
            None if !was_online => db.announce(outlook.now, &EventKind::Online)?,
            _ => {}
        }
        let last_sync_at = if operator.is_none() {
            Some(context.clock.now())
        } else {
            outlook.health.last_sync_at
        };
        // With both away it may be this device that is offline.
        let lost_at = outlook.health.operator_lost_at.or(explorer.is_none().then_some(outlook.now));
        let operator_lost_at = lost_at.filter(|_| operator.is_some());
        db.put(&Health { last_sync_at, operator, explorer, operator_lost_at })
    })
}
