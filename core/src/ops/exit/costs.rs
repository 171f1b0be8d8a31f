//! What the steps of an exit cost, and which coins the fee money reaches to.

use std::collections::HashSet;

use ararat_protocol::Closure;
use bitcoin::{Amount, FeeRate, OutPoint, Txid};

use crate::{
    ops::{Outlook, ancestry::Graph},
    store::{Ancestor, Coin, Contract, Exit, Lineage},
};

/// The smallest taproot output, which each child must leave as change.
pub const LEAST_CHANGE: Amount = Amount::from_sat(330);

pub fn fee(rate: FeeRate, vbytes: u64) -> Amount {
    rate.fee_vb(vbytes).unwrap_or(Amount::MAX_MONEY).min(Amount::MAX_MONEY)
}

/// A child that spends an anchor and `coins` of the fee money, and keeps the change.
pub fn child_vbytes(coins: usize) -> u64 {
    const FRAME_ANCHOR_AND_CHANGE_WEIGHT: u64 = 42 + 165 + 172;
    const KEY_SPEND_WEIGHT: u64 = 230;
    (FRAME_ANCHOR_AND_CHANGE_WEIGHT + KEY_SPEND_WEIGHT * coins as u64).div_ceil(4)
}

pub fn of_step(step: &Ancestor, rate: FeeRate) -> Amount {
    fee(rate, step.outline.vbytes + child_vbytes(1))
}

/// For one coin, to a taproot address. Coins that are claimed together pay less.
pub fn of_claim(contract: &Contract, rate: FeeRate) -> Amount {
    const WEIGHT_WITHOUT_LEAF_AND_PATH: usize = 479;
    let leaf = Closure::delayed(contract.delay, contract.signer).script().len();
    let path = match contract.lock {
        // Four levels at most, and a preimage with its check.
        Some(_) => 32 * 4 + 61,
        None => 32 * contract.leaves.len().saturating_sub(1),
    };
    fee(rate, (WEIGHT_WITHOUT_LEAF_AND_PATH + leaf + path).div_ceil(4) as u64)
}

/// The whole exit of a coin that shares its steps with no other.
pub fn alone(coin: &Coin, lineage: Lineage, rate: FeeRate) -> Amount {
    let children = u64::from(lineage.steps) * child_vbytes(1);
    fee(rate, lineage.vbytes.saturating_add(children)) + of_claim(&coin.address.contract, rate)
}

/// What to have at hand for steps that cost `fee` today.
pub fn with_reserve(fee: Amount) -> Amount {
    if fee == Amount::ZERO { fee } else { fee + fee / 2 + LEAST_CHANGE }
}

/// The next offer after one that stalled: enough more for nodes to take the replacement.
pub fn raised(rate: FeeRate) -> FeeRate {
    let rate = rate.to_sat_per_kwu();
    FeeRate::from_sat_per_kwu(rate + (rate / 4).max(FeeRate::BROADCAST_MIN.to_sat_per_kwu()))
}

/// The rate at which `vbytes` would cost all of `amount`.
pub fn ceiling(amount: Amount, vbytes: u64) -> FeeRate {
    FeeRate::from_sat_per_kwu(amount.to_sat() * 250 / vbytes.max(1))
}

impl Exit {
    pub fn offer(&self, outlook: &Outlook) -> FeeRate {
        let usual = if self.keeps_rate { self.agreed_rate } else { outlook.fee_rate };
        self.raised.map_or(usual, |(_, raised)| raised.max(usual))
    }
}

/// How far the fee money goes.
pub struct Budget {
    /// The coins whose every step it pays for.
    pub funded: HashSet<OutPoint>,
    /// For all steps that are left, of every coin.
    pub fee_left: Amount,
    /// To add, with a reserve; nothing while every coin is funded.
    pub needed: Amount,
}

impl Budget {
    /// Coins that others can already act on come first, and then `exits` in their order.
    pub fn new(exits: &[Exit], graph: &Graph, outlook: &Outlook, money: Amount) -> Self {
        let open = exits.iter().filter(|exit| !exit.stage.has_ended());
        let mut open: Vec<_> = open.map(|exit| (exit, graph.is_exposed(exit.coin.txid))).collect();
        open.sort_by_key(|(_, is_exposed)| !is_exposed);

        let (mut counted, mut paid_for) = (HashSet::new(), HashSet::new());
        let mut spare = money.checked_sub(LEAST_CHANGE).unwrap_or_default();
        let (mut funded, mut fee_left) = (HashSet::new(), Amount::ZERO);
        for (exit, is_exposed) in &open {
            let (path, rate) = (graph.path([exit.coin.txid]), exit.offer(outlook));
            let beyond = |done: &HashSet<Txid>| {
                let steps = path.iter().filter(|step| !done.contains(&step.txid));
                steps.fold(Amount::ZERO, |sum, step| sum + still_owed(step, rate))
            };
            fee_left += beyond(&counted);
            counted.extend(path.iter().map(|step| step.txid));
            let left_over = spare.checked_sub(beyond(&paid_for));
            funded.extend(left_over.map(|_| exit.coin));
            if left_over.is_some() || *is_exposed {
                spare = left_over.unwrap_or_default();
                paid_for.extend(path.iter().map(|step| step.txid));
            }
        }
        let shortfall = with_reserve(fee_left).checked_sub(money).unwrap_or_default();
        // A payment of less could not be made on-chain.
        let shortfall = shortfall.max(LEAST_CHANGE);
        let needed = if funded.len() == open.len() { Amount::ZERO } else { shortfall };
        Self { funded, fee_left, needed }
    }
}

fn still_owed(step: &Ancestor, rate: FeeRate) -> Amount {
    let paid = step.bump.filter(|_| step.is_published()).map(|bump| of_step(step, bump.rate));
    let owed = of_step(step, rate).checked_sub(paid.unwrap_or_default());
    owed.filter(|_| step.confirmation().is_none()).unwrap_or_default()
}
