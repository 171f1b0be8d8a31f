//! Leaving without the operator: publish a coin's ancestors in order, wait out its delay, claim it.
//!
//! The chain is the state. Each turn works out from it what every coin needs next, so a restart or
//! a reorganisation needs no handling of its own; the stored stage is what the last turn found.

pub mod costs;
pub mod fee_wallet;
pub mod plan;

mod claim;
mod publish;

use std::collections::BTreeMap;

use ararat_protocol::Timestamp;
use bitcoin::{FeeRate, ScriptBuf};

use self::costs::Budget;
use super::{
    Context, Outlook,
    ancestry::Graph,
    ending,
    ownership::{self, Ownership},
};
use crate::{
    Error, Result,
    store::{Coin, Db, Exit, FeeEstimate},
    view::{EventKind, ExitMilestone, ExitStage},
};

/// How many blocks an offer may wait before it is raised.
const PATIENCE_BLOCKS: u32 = 3;

/// Takes a coin into an exit; with no `rate`, at the explorer's estimate as it changes.
pub fn begin(
    db: &Db,
    outlook: &Outlook,
    graph: &Graph,
    coin: &Coin,
    (destination, rate): (ScriptBuf, Option<FeeRate>),
    is_unasked: bool,
) -> Result<()> {
    // One that has signed the coin away stays, since the operator can still complete it.
    if let Some(holder) = outlook.holder(coin).filter(|holder| !holder.phase.has_signed()) {
        ending::yield_to_exit(db, holder, outlook.now)?;
    }
    db.add_exit(&Exit {
        coin: coin.outpoint,
        amount: coin.amount,
        destination,
        agreed_rate: rate.unwrap_or(outlook.fee_rate),
        keeps_rate: rate.is_some(),
        raised: None,
        is_unasked,
        is_disputed: coin.is_spent,
        stage: ExitStage::NeedsFeeMoney,
        history: Vec::new(),
        problem: None,
        transactions: graph.path([coin.outpoint.txid]).len() as u32,
        maturity: None,
        claim: None,
        entry_id: None,
        is_over: false,
    })
}

pub async fn refresh_estimate(context: &Context) -> Result<()> {
    let rate = context.links()?.explorer.fee_rate().await?;
    context.store.write(|db| db.put(&FeeEstimate { rate, seen_at: context.clock.now() }))
}

/// Gives every exit a turn, unless someone else is. The chain must have been surveyed just before.
pub async fn advance(context: &Context) -> Result<()> {
    if context.store.read(|db| db.watched_exits())?.is_empty() {
        return Ok(());
    }
    let Some(_ownership) = Ownership::take(&context.dir, ownership::EXITS)? else { return Ok(()) };
    let (_, funds) = tokio::try_join!(refresh_estimate(context), fee_wallet::refresh(context))?;
    let load = |db: &Db| Ok((context.outlook(db)?, Graph::load(db)?, db.watched_exits()?));
    let (outlook, graph, mut exits) = context.store.read(load)?;

    for exit in &mut exits {
        exit.raised = exit.raised.filter(|(step, _)| graph.confirmation(*step).is_none());
    }
    let budget = Budget::new(&exits, &graph, &outlook, funds.total());
    let (mut onchain, mut offchain) = (Vec::new(), Vec::new());
    for exit in &mut exits {
        let coin = context.store.read(|db| db.coin(exit.coin))?;
        let is_ours_to_take = exit.is_disputed || exit.entry_id.is_some();
        exit.problem = None;
        match graph.lineage(exit.coin.txid, &outlook) {
            _ if coin.is_none_or(|coin| coin.is_spent && !is_ours_to_take) => {
                exit.fail(&Error::SpentDuringExit);
            }
            Err(error @ Error::CommitmentUnknown) => {
                (exit.stage, exit.problem) = (ExitStage::Publishing, Some((&error).into()));
            }
            Err(error) => exit.fail(&error),
            Ok(lineage) if lineage.steps == 0 => onchain.push(exit),
            Ok(_) => offchain.push(exit),
        }
    }

    let published = publish::run(context, &outlook, &graph, &budget, funds, offchain).await;
    let claimed = claim::run(context, &outlook, &graph, onchain).await;
    context.store.write(|db| record(db, exits, outlook.now))?;
    published.and(claimed)
}

impl Exit {
    fn fail(&mut self, error: &Error) {
        (self.stage, self.problem, self.is_over) = (ExitStage::Failed, Some(error.into()), true);
        self.claim = None;
    }
}

/// Stores the exits, and announces those that have entered another stage.
fn record(db: &Db, exits: Vec<Exit>, now: Timestamp) -> Result<()> {
    let mut news = BTreeMap::new();
    for mut exit in exits {
        if exit.history.last().is_none_or(|last| last.stage != exit.stage) {
            exit.history.push(ExitMilestone { stage: exit.stage, at: now.0 });
            *news.entry((exit.stage, exit.is_unasked)).or_default() += exit.amount.to_sat();
        }
        db.update_exit(&exit)?;
        if let Some(coin) = db.coin(exit.coin)?.filter(|coin| exit.is_over && coin.is_spent) {
            db.save_coin(&Coin { proof: None, ..coin })?;
        }
    }
    news.into_iter().try_for_each(|((stage, is_unasked), amount_sat)| {
        db.announce(now, &EventKind::Exit { stage, amount_sat, is_unasked })
    })
}
