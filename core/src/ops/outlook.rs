//! What each coin is good for at one moment, and when that changes.

use ararat_protocol::{Expiry, Height, Network, Terms, Timestamp};
use bitcoin::{Amount, FeeRate};

use super::{LONGEST_PAUSE_SECONDS, exit::costs};
use crate::{
    Error, Result, Settings,
    store::{Coin, Confirmation, Db, FeeEstimate, Health, Lifetime, Operation, Origin, Tip},
    view::{CoinState, Phase, Problem, WorkKind},
};

/// `arkd`'s default, assumed until a batch shows the real one.
const USUAL_LIFETIME_SECONDS: u64 = 7 * 86_400;
/// No batch that the wallet would join lives for less, outside regtest.
const SHORTEST_LIFETIME_SECONDS: u64 = 86_400;
/// How far the explorer may pull our time ahead. Without a bound it could make every coin due.
const MAX_CHAIN_LEAD_SECONDS: u64 = 2 * 86_400;
/// No reorganisation is expected to undo this many blocks.
const BURIED_DEPTH: u32 = 6;
/// A history this long is renewed early if its exit would cost over a twentieth of the coin.
const LONG_HISTORY_STEPS: u32 = 50;
/// And this long, at any cost: publishing it would take over a day.
const LONGEST_HISTORY_STEPS: u32 = 200;

pub struct Outlook {
    /// The later of the device's time and the chain tip's.
    pub now: Timestamp,
    device_time: Timestamp,
    pub terms: Terms,
    pub settings: Settings,
    pub tip: Tip,
    surveyed_at: Height,
    pub health: Health,
    pub operations: Vec<Operation>,
    /// What payments in progress take out of the coins that they hold.
    pub outgoing: Amount,
    /// The chain's, as last seen.
    pub fee_rate: FeeRate,
    pub lifetime_seconds: u64,
    /// The coins come from a backup, and any may have been spent since.
    pub has_unchecked_coins: bool,
}

impl Outlook {
    pub fn load(db: &Db, device_time: Timestamp) -> Result<Self> {
        let tip: Tip = db.get()?;
        let operations = db.unfinished_operations()?;
        let mut outgoing = Amount::ZERO;
        for entry_id in operations.iter().filter_map(|operation| operation.entry_id) {
            outgoing += Amount::from_sat(db.entry(entry_id)?.change_sat.unsigned_abs());
        }
        Ok(Self {
            now: device_time.max(tip.time.min(device_time.plus(MAX_CHAIN_LEAD_SECONDS))),
            device_time,
            terms: db.get()?,
            settings: db.get()?,
            tip,
            surveyed_at: db.surveyed_at()?,
            health: db.find()?.unwrap_or_default(),
            operations,
            outgoing,
            has_unchecked_coins: db.has_unchecked_coins()?,
            fee_rate: db.find::<FeeEstimate>()?.map_or(FeeRate::BROADCAST_MIN, |known| known.rate),
            lifetime_seconds: db.find::<Lifetime>()?.map_or(USUAL_LIFETIME_SECONDS, |l| l.seconds),
        })
    }

    /// A height becomes a cautious time, as if blocks came a third faster than they should. It
    /// counts from the last tip seen, so it keeps running down while the explorer is away.
    pub fn time_of(&self, expiry: Expiry) -> Timestamp {
        match expiry {
            Expiry::Time(time) => time,
            Expiry::Height(height) => {
                let blocks = u64::from(height.0.saturating_sub(self.tip.height.0));
                let from = self.tip.seen_at.max(self.tip.time).min(self.now);
                from.plus(blocks * self.terms.network.block_seconds() * 3 / 4)
            }
        }
    }

    pub fn earliest(&self, deadlines: impl IntoIterator<Item = Expiry>) -> Option<Expiry> {
        deadlines.into_iter().min_by_key(|deadline| self.time_of(*deadline))
    }

    /// Blocks that came while the wallet was not looking do not count: they may have replaced it.
    pub fn is_buried(&self, block: Confirmation) -> bool {
        self.surveyed_at.0.saturating_sub(block.height.0) >= BURIED_DEPTH - 1
    }

    /// When a coin expires, by its history or sooner if the operator says so; or when a confirmed
    /// deposit's timeout path opens.
    pub fn deadline(&self, coin: &Coin) -> Option<Expiry> {
        match coin.origin {
            Origin::Offchain { expiry, .. } => {
                self.earliest([expiry].into_iter().chain(coin.lineage().and_then(|l| l.expiry)))
            }
            Origin::Deposit { confirmation, .. } => {
                Some(confirmation?.after(coin.address.contract.delay))
            }
        }
    }

    pub fn expires_at(&self, coin: &Coin) -> Option<Timestamp> {
        self.deadline(coin).map(|deadline| self.time_of(deadline))
    }

    pub fn is_estimate(&self, coin: &Coin) -> bool {
        matches!(self.deadline(coin), Some(Expiry::Height(_)))
    }

    pub fn has_expired(&self, coin: &Coin) -> bool {
        self.expires_at(coin).is_some_and(|at| at <= self.now)
    }

    pub fn is_past_spending(&self, coin: &Coin) -> bool {
        matches!(coin.origin, Origin::Offchain { swept: true, .. }) || self.has_expired(coin)
    }

    /// Whether the chain, by its own time, would take a deposit's timeout path. BIP 68 counts from
    /// a median time that is earlier than the block's own, so this errs on the late side.
    pub fn is_reclaimable(&self, deposit: &Coin) -> bool {
        deposit.is_deposit() && self.deadline(deposit).is_some_and(|at| self.chain_has_reached(at))
    }

    /// About when [`chain_has_reached`](Self::chain_has_reached) will hold.
    pub fn time_chain_reaches(&self, moment: Expiry) -> Timestamp {
        let seconds_left = match moment {
            Expiry::Time(time) => time.since(self.tip.median_time),
            Expiry::Height(height) => {
                let blocks = height.0.saturating_sub(self.tip.height.0);
                u64::from(blocks) * self.terms.network.block_seconds()
            }
        };
        self.tip.time.plus(seconds_left).max(self.now)
    }

    pub fn chain_has_reached(&self, moment: Expiry) -> bool {
        match moment {
            Expiry::Time(time) => time <= self.tip.median_time,
            Expiry::Height(height) => height <= self.tip.height,
        }
    }

    pub fn holder(&self, coin: &Coin) -> Option<&Operation> {
        self.operations.iter().find(|operation| Some(operation.id) == coin.locked_by)
    }

    pub fn state(&self, coin: &Coin) -> CoinState {
        match self.holder(coin) {
            Some(holder) if holder.phase == Phase::Stranded && coin.is_exiting => {
                CoinState::Exiting
            }
            Some(holder) if holder.phase == Phase::Stranded => CoinState::Stuck,
            Some(holder) if holder.kind != WorkKind::Board && !coin.is_in_swap() => {
                CoinState::Locked
            }
            _ => self.state_if_free(coin),
        }
    }

    pub fn state_if_free(&self, coin: &Coin) -> CoinState {
        match coin.origin {
            Origin::Deposit { .. } if self.has_expired(coin) => CoinState::Reclaimable,
            Origin::Deposit { .. } => CoinState::Boarding,
            _ if coin.is_exiting => CoinState::Exiting,
            _ if coin.stranded_in().is_some() => CoinState::Stuck,
            _ if coin.is_in_swap() => CoinState::Swapping,
            Origin::Offchain { unrolled: true, .. } => CoinState::Stuck,
            _ if coin.amount < self.terms.dust => CoinState::SubDust,
            _ if self.is_past_spending(coin) => CoinState::Recoverable,
            _ if coin.doubt().is_some() || self.has_unchecked_coins => CoinState::Unverified,
            _ if !self.terms.signs_with(coin.address.contract.signer, self.now) => CoinState::Stuck,
            Origin::Offchain { preconfirmed: true, .. } => CoinState::Preconfirmed,
            Origin::Offchain { .. } => CoinState::Settled,
        }
    }

    /// Never more than half a lifetime, or a fresh coin would already be due.
    pub fn renewal_lead_seconds(&self) -> u64 {
        self.settings.renew_before_seconds.min(self.lifetime_seconds / 2)
    }

    /// When a coin should be renewed: ahead of its expiry, or of its signer's cutoff. A delegate
    /// gets the first try.
    pub fn due_at(&self, coin: &Coin) -> Option<Timestamp> {
        let state = self.state_if_free(coin);
        let is_current = state.is_spendable() || state == CoinState::Unverified;
        let (end, lead) =
            (self.safe_until(coin).filter(|_| is_current)?, self.renewal_lead_seconds());
        // A handover from before the end was known may be for a time after it.
        let handover = coin.upkeep.handover.filter(|order| order.renews_at < end.minus(lead / 2));
        let delegates_turn = handover.map(|order| order.renews_at.plus(lead / 4));
        Some(delegates_turn.unwrap_or_default().clamp(end.minus(lead), end.minus(lead / 2)))
    }

    /// Until when a coin can be spent or renewed as it is.
    pub fn safe_until(&self, coin: &Coin) -> Option<Timestamp> {
        self.expires_at(coin).into_iter().chain(self.cutoff(coin)).min()
    }

    /// From when the operator no longer signs for a coin.
    pub fn cutoff(&self, coin: &Coin) -> Option<Timestamp> {
        let mut retired = self.terms.deprecated_signers.iter();
        retired.find(|old| old.key == coin.address.contract.signer)?.cutoff
    }

    pub fn renews_at(&self, coin: &Coin) -> Option<Timestamp> {
        let due = self.due_at(coin)?;
        let wanted = if self.is_hard_to_exit(coin) { due.min(coin.created_at) } else { due };
        Some(wanted.max(self.rests_until(coin)))
    }

    /// Whether a renewal would make a coin much easier to take out, so that it need not be due.
    fn is_hard_to_exit(&self, coin: &Coin) -> bool {
        coin.lineage().is_some_and(|lineage| {
            let is_costly = costs::alone(coin, lineage, self.fee_rate) > coin.amount / 20;
            !lineage.is_relayable
                || lineage.steps >= LONGEST_HISTORY_STEPS
                || (lineage.steps >= LONG_HISTORY_STEPS && is_costly)
        })
    }

    pub fn is_rested(&self, coin: &Coin) -> bool {
        self.rests_until(coin) <= self.now
    }

    /// A rest that began well in the future was set by a clock that has since been put right.
    fn rests_until(&self, coin: &Coin) -> Timestamp {
        let rest = coin.upkeep.rest;
        let has_failed = coin.upkeep.failures > 0;
        let leeway = if has_failed { 0 } else { MAX_CHAIN_LEAD_SECONDS };
        let is_stale = rest.from.since(self.now) > leeway;
        // Leaving a retired key cannot set off another renewal, so only failures delay it.
        let is_waived = !has_failed
            && (self.cutoff(coin).is_some() || self.is_half_over(coin) || self.was_swept(coin));
        if is_stale || is_waived { rest.until.min(self.now) } else { rest.until }
    }

    /// Whether the device, the chain and the operator all agree that half of a renewed coin's life
    /// has passed. Its rest, a quarter of that life, was then dated by a clock that was ahead.
    fn is_half_over(&self, coin: &Coin) -> bool {
        let (rest, proven) = (coin.upkeep.rest, coin.lineage().and_then(|lineage| lineage.expiry));
        let Some((proven, listed)) = proven.zip(coin.expiry()) else { return false };
        let end = self.time_of(proven).max(self.time_of(listed));
        end.since(self.device_time.min(self.tip.time)) <= 2 * rest.until.since(rest.from)
    }

    /// Whether the chain bears out the end of a coin that has no proven expiry.
    fn was_swept(&self, coin: &Coin) -> bool {
        let problem = coin.doubt().and_then(|doubt| doubt.problem.as_ref());
        self.is_past_spending(coin)
            && problem.is_some_and(|it| it.code == Error::HistorySpent.code())
    }

    /// What stands in the way of renewing or boarding a coin.
    pub fn obstacle(&self, coin: &Coin) -> Option<Problem> {
        let of_holder = self.holder(coin).and_then(|holder| holder.problem.as_ref());
        self.health.operator.as_ref().or(of_holder).or(coin.upkeep.problem.as_ref()).cloned()
    }

    /// Whether a coin is due and nothing is on course to renew it.
    pub fn is_in_danger(&self, coin: &Coin) -> bool {
        let is_neglected = !self.settings.auto_renew && coin.locked_by.is_none();
        self.due_at(coin).is_some_and(|due| due <= self.now)
            && (is_neglected || self.obstacle(coin).is_some())
    }

    /// How long to wait after failing `failures` times: doubling, up to an hour.
    pub fn back_off_seconds(&self, failures: u32) -> u64 {
        (self.terms.cycle_seconds << failures.saturating_sub(1).min(12)).min(LONGEST_PAUSE_SECONDS)
    }

    /// Learns the operator's lifetime from a new coin. A batch's leaf shows it; any other coin
    /// shows only that it is at least so long.
    pub fn learn_lifetime(&self, db: &Db, coin: &Coin) -> Result<()> {
        let Origin::Offchain { expiry, preconfirmed, .. } = coin.origin else { return Ok(()) };
        let span = self.time_of(expiry).since(coin.created_at);
        let at_least = match db.find::<Lifetime>()? {
            _ if !preconfirmed => 0,
            Some(known) => known.seconds,
            None if self.terms.network == Network::Regtest => 0,
            None => USUAL_LIFETIME_SECONDS,
        };
        let floor =
            if self.terms.network == Network::Regtest { 0 } else { SHORTEST_LIFETIME_SECONDS };
        db.put(&Lifetime { seconds: span.max(at_least).max(floor) })
    }
}
