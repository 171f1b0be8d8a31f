//! Off-chain coins and on-chain deposits.

use std::collections::BTreeMap;

use ararat_protocol::{Delay, Expiry, Height, Timestamp, asset::Holding};
use bitcoin::{Amount, OutPoint, Script, Txid};
use rusqlite::Row;
use serde::{Deserialize, Serialize};

use super::{
    Address, Db, Handover, OperationId,
    addresses::read_address,
    columns::{Columns, Json, Number, Text},
};
use crate::{Result, view::Problem};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Coin {
    pub outpoint: OutPoint,
    pub address: Address,
    pub amount: Amount,
    pub created_at: Timestamp,
    pub origin: Origin,
    pub assets: Vec<Holding>,
    pub upkeep: Upkeep,
    pub locked_by: Option<OperationId>,
    /// Never cleared: an index that lags must not revive a coin.
    pub is_spent: bool,
    /// Absent on a deposit, and on a spent coin whose ancestors were let go.
    pub proof: Option<Proof>,
    /// The rows of history, payments to us, that count only while this coin is verified.
    pub receipts: Vec<i64>,
    /// Whether it has an exit. That is stored with the exit, not here.
    pub is_exiting: bool,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(tag = "type", rename_all = "snake_case")]
pub enum Proof {
    Awaited(Doubt),
    Held(Lineage),
    /// The coin is spent, but its way out is kept: until it expires or, if we agreed to the batch
    /// that spent it, until that confirms.
    Retained {
        lineage: Lineage,
        spent_in: Txid,
        is_agreed: bool,
    },
}

/// How verifying a coin has gone.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct Doubt {
    /// Absent until the first try has ended.
    pub problem: Option<Problem>,
    pub failures: u32,
    pub retry_at: Timestamp,
    pub was_announced: bool,
}

/// What a coin's stored ancestors say about it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Lineage {
    /// When somebody else can first take any of it. Unknown until a commitment has confirmed.
    pub expiry: Option<Expiry>,
    /// Whether every commitment has confirmed.
    pub is_confirmed: bool,
    pub is_relayable: bool,
    /// The transactions still to publish, and their size.
    pub steps: u32,
    pub vbytes: u64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(tag = "type", rename_all = "snake_case")]
pub enum Origin {
    Offchain {
        expiry: Expiry,
        preconfirmed: bool,
        swept: bool,
        unrolled: bool,
    },
    Deposit {
        confirmation: Option<Confirmation>,
        /// The row of history that follows this deposit until it has boarded.
        entry_id: i64,
        /// Whether it is an earlier deposit that was taken back for a second try.
        reclaimed: bool,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Confirmation {
    pub height: Height,
    pub time: Timestamp,
}

impl Confirmation {
    /// When `delay` has run from this block. A time is the block's own, from which the median time
    /// that BIP 68 uses trails about as far at both ends.
    pub fn after(self, delay: Delay) -> Expiry {
        match delay {
            Delay::Blocks(blocks) => {
                Expiry::Height(Height(self.height.0.saturating_add(blocks.into())))
            }
            Delay::Intervals(_) => Expiry::Time(self.time.plus(delay.nominal_seconds())),
        }
    }
}

/// How renewing or boarding a coin has gone.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct Upkeep {
    pub failures: u32,
    pub rest: Rest,
    pub problem: Option<Problem>,
    /// The operator refused a group that it was in, so it goes alone and spoils no other.
    pub goes_alone: bool,
    pub warned: bool,
    /// A scan dug it up, so its arrival is not announced.
    pub is_old_news: bool,
    pub handover: Option<Handover>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub cancelled_send: Option<CancelledSend>,
}

/// A payment from this coin that an exit stopped after the operator may have seen it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct CancelledSend {
    pub txid: Txid,
    /// The operator then lists the coin as spent, though nobody has been paid.
    pub was_taken: bool,
}

/// A time during which nothing is tried unasked.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Rest {
    pub from: Timestamp,
    pub until: Timestamp,
}

impl Rest {
    pub fn new(from: Timestamp, seconds: u64) -> Self {
        Self { from, until: from.plus(seconds) }
    }
}

impl Coin {
    pub fn new(
        outpoint: OutPoint,
        address: Address,
        amount: Amount,
        at: Timestamp,
        origin: Origin,
    ) -> Self {
        Self {
            outpoint,
            address,
            amount,
            created_at: at,
            origin,
            assets: Vec::new(),
            upkeep: Upkeep::default(),
            locked_by: None,
            is_spent: false,
            proof: matches!(origin, Origin::Offchain { .. })
                .then(|| Proof::Awaited(Doubt::default())),
            receipts: Vec::new(),
            is_exiting: false,
        }
    }

    pub fn is_deposit(&self) -> bool {
        matches!(self.origin, Origin::Deposit { .. })
    }

    pub fn is_in_swap(&self) -> bool {
        self.address.contract.lock.is_some()
    }

    /// The payment for which the operator holds this coin, and which will not be finished.
    pub fn stranded_in(&self) -> Option<Txid> {
        self.upkeep.cancelled_send.filter(|send| send.was_taken).map(|send| send.txid)
    }

    pub fn lineage(&self) -> Option<Lineage> {
        match self.proof {
            Some(Proof::Held(lineage) | Proof::Retained { lineage, .. }) => Some(lineage),
            _ => None,
        }
    }

    pub fn doubt(&self) -> Option<&Doubt> {
        match &self.proof {
            Some(Proof::Awaited(doubt)) => Some(doubt),
            _ => None,
        }
    }

    /// This coin once `spent_in` has taken it, with its way out kept for a while.
    pub fn retained(self, spent_in: Txid, is_agreed: bool) -> Self {
        let proof = self.lineage().map(|lineage| Proof::Retained { lineage, spent_in, is_agreed });
        Self { is_spent: true, locked_by: None, proof, ..self }
    }

    /// As the operator states it.
    pub fn expiry(&self) -> Option<Expiry> {
        match self.origin {
            Origin::Offchain { expiry, .. } => Some(expiry),
            Origin::Deposit { .. } => None,
        }
    }
}

/// One holding for each asset, in the order of their ids.
pub fn sum_holdings<'a>(holdings: impl IntoIterator<Item = &'a Holding>) -> Vec<Holding> {
    let mut sums = BTreeMap::new();
    for holding in holdings {
        let sum: &mut u64 = sums.entry(holding.asset).or_default();
        *sum = sum.saturating_add(holding.amount);
    }
    sums.into_iter().map(|(asset, amount)| Holding { asset, amount }).collect()
}

fn read_coin(row: &Row) -> rusqlite::Result<Coin> {
    Ok(Coin {
        outpoint: row.text("outpoint")?,
        address: read_address(row)?,
        amount: row.number("amount")?,
        created_at: row.number("created_at")?,
        origin: row.json("origin")?,
        assets: row.json("assets")?,
        upkeep: row.json("upkeep")?,
        locked_by: row.get("locked_by")?,
        is_spent: row.get("is_spent")?,
        proof: row.maybe_json("proof")?,
        receipts: row.json("receipts")?,
        is_exiting: row.get("is_exiting")?,
    })
}

impl Db<'_> {
    fn coins_where(
        &self,
        index: &str,
        test: &str,
        params: impl rusqlite::Params,
    ) -> Result<Vec<Coin>> {
        let sql = format!(
            "SELECT *, outpoint IN (SELECT outpoint FROM exits WHERE is_over = 0) AS is_exiting
             FROM coins {index} CROSS JOIN addresses USING (script) WHERE {test}"
        );
        self.all(&sql, params, read_coin)
    }

    pub fn coin(&self, outpoint: OutPoint) -> Result<Option<Coin>> {
        Ok(self.coins_where("", "outpoint = ?", [Text(outpoint)])?.pop())
    }

    pub fn live_coins(&self) -> Result<Vec<Coin>> {
        self.coins_where("INDEXED BY coins_live", "is_spent = 0", [])
    }

    pub fn live_coins_on(&self, script: &Script) -> Result<Vec<Coin>> {
        let test = "is_spent = 0 AND script = ?";
        self.coins_where("INDEXED BY coins_live", test, [script.as_bytes()])
    }

    /// Spent coins that still have a proof, or await one.
    pub fn retained_coins(&self) -> Result<Vec<Coin>> {
        self.coins_where("INDEXED BY coins_retained", "is_spent = 1 AND proof IS NOT NULL", [])
    }

    /// Adds a coin, or stores all that can change about one.
    pub fn save_coin(&self, coin: &Coin) -> Result<()> {
        let sql = "INSERT INTO coins VALUES (?1, ?2, ?3, ?4, ?5, ?6, ?7, ?8, ?9, ?10, ?11)
                   ON CONFLICT DO UPDATE SET created_at = ?4, origin = ?5, upkeep = ?7,
                       locked_by = ?8, is_spent = max(is_spent, ?9), proof = ?10, receipts = ?11";
        let params = (
            Text(coin.outpoint),
            coin.address.script.as_bytes(),
            Number(coin.amount),
            Number(coin.created_at),
            Json(coin.origin),
            Json(&coin.assets),
            Json(&coin.upkeep),
            coin.locked_by,
            coin.is_spent,
            coin.proof.as_ref().map(Json),
            Json(&coin.receipts),
        );
        self.run(sql, params).map(drop)
    }

    /// For a deposit that never confirmed, or a coin that was misstated.
    pub fn forget_coin(&self, outpoint: OutPoint) -> Result<()> {
        self.run("DELETE FROM coins WHERE outpoint = ?", [Text(outpoint)]).map(drop)
    }
}
