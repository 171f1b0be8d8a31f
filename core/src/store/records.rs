//! Records of which the wallet has one each.

use std::cell::RefCell;

use ararat_protocol::{Height, Terms, Timestamp};
use bitcoin::FeeRate;
use rusqlite::types::{FromSql, FromSqlError, FromSqlResult, ValueRef};
use serde::{Deserialize, Serialize, de::DeserializeOwned};

use super::{Db, Delegate, FeeFunds, QuotedKeys, Scan, columns::Json};
use crate::{
    Error, Result, Servers, Settings,
    view::{BackupStatus, Problem},
};

pub trait Record: Serialize + DeserializeOwned {
    const NAME: &'static str;

    fn parse(json: &str) -> serde_json::Result<Self> {
        serde_json::from_str(json)
    }
}

impl Record for Terms {
    const NAME: &'static str = "terms";

    /// Nearly every step reads them, and each of their keys costs a square root.
    fn parse(json: &str) -> serde_json::Result<Self> {
        thread_local!(static LAST: RefCell<Option<(String, Terms)>> = const { RefCell::new(None) });
        LAST.with_borrow_mut(|last| match last {
            Some((text, terms)) if text == json => Ok(terms.clone()),
            _ => Ok(last.insert((json.into(), serde_json::from_str(json)?)).1.clone()),
        })
    }
}

struct Parsed<R>(R);

impl<R: Record> FromSql for Parsed<R> {
    fn column_result(value: ValueRef<'_>) -> FromSqlResult<Self> {
        R::parse(value.as_str()?).map(Self).map_err(FromSqlError::other)
    }
}

macro_rules! records {
    ($($type:ty => $name:literal,)*) => {
        $(impl Record for $type {
            const NAME: &'static str = $name;
        })*
    };
}

records! {
    Servers => "servers",
    Settings => "settings",
    Tip => "tip",
    Surveyed => "surveyed",
    CheckedExplorer => "checked_explorer",
    KeyUse => "key_use",
    Scan => "scan",
    Health => "health",
    Lifetime => "lifetime",
    FeeEstimate => "fee_estimate",
    FeeFunds => "fee_funds",
    Delegate => "delegate",
    BackupStatus => "backup",
    QuotedKeys => "quoted_keys",
}

/// The newest block that the explorer has shown.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Tip {
    pub height: Height,
    pub time: Timestamp,
    pub median_time: Timestamp,
    /// When, by the device's clock.
    pub seen_at: Timestamp,
}

/// The URL of the first explorer, once it has shown itself to be of our chain.
#[derive(PartialEq, Eq, Serialize, Deserialize)]
pub struct CheckedExplorer(pub String);

/// The tip when the chain was last asked about every coin's history.
#[derive(Serialize, Deserialize)]
pub(super) struct Surveyed(Height);

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct KeyUse {
    /// The first key that was never handed out.
    pub next: u32,
    /// The first key above the highest that has held money. A restore counts its gap from here.
    pub funded: u32,
    /// The key set aside for change and renewals, until a coin lands on it.
    pub spare: Option<u32>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct Health {
    pub last_sync_at: Option<Timestamp>,
    pub operator: Option<Problem>,
    pub explorer: Option<Problem>,
    /// Since when every pass has missed the operator.
    pub operator_lost_at: Option<Timestamp>,
}

/// How long the newest batch that paid us lasts. Operators do not announce this beforehand.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Lifetime {
    pub seconds: u64,
}

/// The chain's fee rate, as the explorer last gave it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct FeeEstimate {
    pub rate: FeeRate,
    pub seen_at: Timestamp,
}

impl Db<'_> {
    pub fn find<R: Record>(&self) -> Result<Option<R>> {
        let sql = "SELECT value FROM records WHERE name = ?";
        self.one(sql, [R::NAME], |row| row.get(0).map(|Parsed(record)| record))
    }

    /// For records that every wallet has from its creation.
    pub fn get<R: Record>(&self) -> Result<R> {
        self.find()?.ok_or(Error::DatabaseMissing)
    }

    pub fn put<R: Record>(&self, record: &R) -> Result<()> {
        let sql = "INSERT INTO records VALUES (?1, ?2)
                   ON CONFLICT DO UPDATE SET value = ?2 WHERE value != ?2";
        self.run(sql, (R::NAME, Json(record))).map(drop)
    }

    pub fn surveyed_at(&self) -> Result<Height> {
        Ok(self.find()?.map_or(Height(0), |Surveyed(height)| height))
    }

    pub fn set_surveyed_at(&self, tip: Height) -> Result<()> {
        self.put(&Surveyed(tip))
    }

    pub fn remove<R: Record>(&self) -> Result<()> {
        self.run("DELETE FROM records WHERE name = ?", [R::NAME]).map(drop)
    }
}
