//! The few Esplora calls that the wallet makes.

mod history;
mod sources;

use std::collections::HashMap;

use ararat_protocol::{Height, Network, Timestamp};
use bitcoin::{Address, Amount, FeeRate, OutPoint, Transaction, Txid, consensus::encode};
use serde::{Deserialize, de::DeserializeOwned};
use serde_json::Value;

use self::sources::Sources;
use super::{http, scrub};
use crate::{
    Error, Result, Servers, Service,
    store::{Confirmation, Tip},
};

const CONFIRMATION_TARGET_BLOCKS: u32 = 6;
/// Ten times the highest rate that Bitcoin has seen, so that no sum of fees overflows.
pub const MAX_SAT_PER_VBYTE: u32 = 20_000;
const MAX_PRICES_BYTES: usize = 64 << 10;
const NEWEST_BLOCKS: &str = "blocks";

pub struct Explorer(Sources);

#[derive(Clone, Copy, Debug, Deserialize)]
struct Block {
    height: Height,
    timestamp: Timestamp,
    mediantime: Timestamp,
}

#[derive(Clone, Copy, Debug, Deserialize)]
pub struct Utxo {
    pub txid: Txid,
    pub vout: u32,
    pub value: Amount,
    pub status: TxStatus,
}

impl Utxo {
    pub fn outpoint(&self) -> OutPoint {
        OutPoint::new(self.txid, self.vout)
    }
}

#[derive(Clone, Copy, Debug, Deserialize)]
pub struct TxStatus {
    confirmed: bool,
    block_height: Option<Height>,
    block_time: Option<Timestamp>,
}

impl TxStatus {
    pub fn confirmation(&self) -> Option<Confirmation> {
        self.confirmed
            .then_some(Confirmation { height: self.block_height?, time: self.block_time? })
    }
}

fn unreadable(what: &str) -> Error {
    Error::bad_answer(Service::Explorer, format_args!("{what} is malformed"))
}

fn refused(words: &str) -> Error {
    Error::Refused { service: Service::Explorer, detail: scrub(words) }
}

impl Explorer {
    pub fn new(servers: &Servers) -> Result<Self> {
        Sources::new(
            [&servers.esplora].into_iter().chain(&servers.spare_esploras),
            servers.dialer()?,
        )
        .map(Self)
    }

    /// From now on only servers of this network are believed.
    pub fn work_on(&self, network: Network) {
        self.0.work_on(network);
    }

    pub async fn tip(&self, network: Network, seen_at: Timestamp) -> Result<Tip> {
        self.work_on(network);
        let blocks: Vec<Block> = self.json(NEWEST_BLOCKS, "the list of blocks").await?;
        let newest = blocks.into_iter().max_by_key(|block| block.height);
        let Block { height, timestamp, mediantime } =
            newest.ok_or_else(|| unreadable("the tip"))?;
        Ok(Tip { height, time: timestamp, median_time: mediantime, seen_at })
    }

    /// The time from which BIP 68 counts for the outputs of a block: its parent's median time.
    pub async fn median_time_before(&self, height: Height) -> Result<Timestamp> {
        let parent = Height(height.0.saturating_sub(1));
        let blocks: Vec<Block> = self.json(&format!("blocks/{}", parent.0), "a block").await?;
        let block = blocks.into_iter().find(|block| block.height == parent);
        block.map(|block| block.mediantime).ok_or_else(|| unreadable("a block"))
    }

    pub async fn utxos(&self, address: &Address) -> Result<Vec<Utxo>> {
        self.json(&format!("address/{address}/utxo"), "a list of outputs").await
    }

    /// Whether an address was ever paid, even if it is empty now.
    pub async fn is_used(&self, address: &Address) -> Result<bool> {
        #[derive(Deserialize)]
        struct Summary {
            chain_stats: Stats,
            mempool_stats: Stats,
        }
        #[derive(Deserialize)]
        struct Stats {
            tx_count: u64,
        }
        let summary: Summary = self.json(&format!("address/{address}"), "an address").await?;
        Ok(summary.chain_stats.tx_count > 0 || summary.mempool_stats.tx_count > 0)
    }

    /// A transaction in the chain or the mempool, checked against its txid.
    pub async fn transaction(&self, txid: Txid) -> Result<Option<Transaction>> {
        let decode = |body: &[u8]| {
            let tx = encode::deserialize_hex::<Transaction>(String::from_utf8_lossy(body).trim());
            tx.ok()
                .filter(|tx| tx.compute_txid() == txid)
                .ok_or_else(|| unreadable("a transaction"))
        };
        self.0.get(&format!("tx/{txid}/hex"), |body| body.map(decode).transpose()).await
    }

    pub async fn confirmation(&self, txid: Txid) -> Result<Option<Confirmation>> {
        let status: Option<TxStatus> =
            self.maybe_json(&format!("tx/{txid}/status"), "a status").await?;
        Ok(status.and_then(|status| status.confirmation()))
    }

    pub async fn spender(&self, OutPoint { txid, vout }: OutPoint) -> Result<Option<Txid>> {
        #[derive(Deserialize)]
        struct Outspend {
            txid: Option<Txid>,
        }
        let path = format!("tx/{txid}/outspend/{vout}");
        Ok(self.maybe_json::<Outspend>(&path, "a spend").await?.and_then(|spend| spend.txid))
    }

    /// A rate for confirmation within about an hour, and never under the relay minimum.
    pub async fn fee_rate(&self) -> Result<FeeRate> {
        let by_target: HashMap<u32, f64> = self.json("fee-estimates", "the fee estimates").await?;
        let nearest =
            by_target.iter().min_by_key(|(blocks, _)| blocks.abs_diff(CONFIRMATION_TARGET_BLOCKS));
        let sats_per_kwu = nearest.map_or(0, |(_, per_vbyte)| (per_vbyte * 250.0).ceil() as u64);
        let highest = FeeRate::from_sat_per_vb_u32(MAX_SAT_PER_VBYTE);
        Ok(FeeRate::from_sat_per_kwu(sats_per_kwu).clamp(FeeRate::BROADCAST_MIN, highest))
    }

    /// Whole units of each currency for one bitcoin. Empty where the explorer has no prices.
    pub async fn prices(&self) -> Result<HashMap<String, u64>> {
        let read = |body: &[u8]| match body.len() {
            ..=MAX_PRICES_BYTES => parse::<HashMap<String, Value>>(body, "a price"),
            _ => Err(http::too_large(Service::Explorer, MAX_PRICES_BYTES)),
        };
        let fields = self.0.get("v1/prices", |body| body.map(read).transpose()).await?;
        let is_currency =
            |code: &str| code.len() == 3 && code.bytes().all(|c| c.is_ascii_uppercase());
        let prices = fields.into_iter().flatten().filter(|(code, _)| is_currency(code));
        let whole =
            |price: Value| price.as_f64().filter(|price| *price >= 1.0).map(|p| p.round() as u64);
        Ok(prices.filter_map(|(code, price)| Some((code, whole(price)?))).collect())
    }

    pub async fn broadcast(&self, tx: &Transaction) -> Result<()> {
        self.0.post("tx", encode::serialize_hex(tx), |_| Ok(())).await
    }

    /// A parent that pays no fee, with the child that pays for both.
    pub async fn broadcast_package(&self, parent: &Transaction, child: &Transaction) -> Result<()> {
        #[derive(Deserialize)]
        struct Verdict {
            package_msg: String,
            #[serde(default, rename = "tx-results")]
            results: HashMap<String, Outcome>,
        }
        #[derive(Deserialize)]
        struct Outcome {
            error: Option<String>,
        }
        let judge = |body: &[u8]| {
            let Verdict { package_msg, mut results } =
                serde_json::from_slice(body).map_err(|_| unreadable("its verdict"))?;
            let mut error_of =
                |tx: &Transaction| results.remove(&tx.compute_wtxid().to_string())?.error;
            match package_msg.as_str() {
                "success" => Ok(()),
                _ => Err(refused(&error_of(child).or(error_of(parent)).unwrap_or(package_msg))),
            }
        };
        // Unless told, a node refuses a transaction that pays somebody's sub-dust coin.
        let burns = parent.output.iter().filter(|output| output.script_pubkey.is_op_return());
        let path = match burns.map(|output| output.value).max().filter(|sats| *sats > Amount::ZERO)
        {
            Some(burned) => format!("txs/package?maxburnamount={:.8}", burned.to_btc()),
            None => "txs/package".into(),
        };
        let package = Value::from([parent, child].map(encode::serialize_hex).to_vec());
        self.0.post(&path, package.to_string(), judge).await
    }

    async fn json<T: DeserializeOwned>(&self, path: &str, what: &str) -> Result<T> {
        let absent = || http::unreachable(Service::Explorer, "it answered 404 Not Found");
        self.0.get(path, |body| parse(body.ok_or_else(absent)?, what)).await
    }

    async fn maybe_json<T: DeserializeOwned>(&self, path: &str, what: &str) -> Result<Option<T>> {
        self.0.get(path, |body| body.map(|body| parse(body, what)).transpose()).await
    }
}

fn parse<T: DeserializeOwned>(body: &[u8], what: &str) -> Result<T> {
    serde_json::from_slice(body).map_err(|_| unreadable(what))
}
