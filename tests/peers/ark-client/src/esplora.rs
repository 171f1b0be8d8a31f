//! The client's view of the chain, which it leaves to its user to supply.

use std::collections::HashMap;

use ark_client::{Blockchain, Error, SpendStatus, TxStatus};
use ark_core::ExplorerUtxo;
use bitcoin::{
    Address, Amount, OutPoint, Transaction, Txid,
    consensus::{deserialize, encode::serialize_hex},
};
use reqwest::{RequestBuilder, Response, StatusCode};
use serde::{Deserialize, de::DeserializeOwned};
use serde_json::Value;

pub struct Esplora {
    url: String,
    http: reqwest::Client,
}

#[derive(Deserialize)]
struct Status {
    block_height: Option<u64>,
    block_time: Option<u32>,
}

#[derive(Deserialize)]
struct Utxo {
    txid: Txid,
    vout: u32,
    value: u64,
    status: Status,
}

#[derive(Deserialize)]
struct Outspend {
    txid: Option<Txid>,
}

impl Esplora {
    pub fn new(url: &str) -> reqwest::Result<Self> {
        let http = reqwest::Client::builder().no_proxy().tls_certs_only([]).build()?;
        Ok(Self { url: url.into(), http })
    }

    fn get(&self, path: &str) -> RequestBuilder {
        self.http.get(format!("{}{path}", self.url))
    }

    fn post(&self, path: &str) -> RequestBuilder {
        self.http.post(format!("{}{path}", self.url))
    }
}

async fn send(request: RequestBuilder) -> reqwest::Result<Response> {
    request.send().await?.error_for_status()
}

async fn read<T: DeserializeOwned>(request: RequestBuilder) -> Result<T, Error> {
    send(request).await.map_err(Error::consumer)?.json().await.map_err(Error::consumer)
}

impl Blockchain for Esplora {
    /// Unspent ones only: boarding needs no more.
    async fn find_outpoints(&self, address: &Address) -> Result<Vec<ExplorerUtxo>, Error> {
        let utxos: Vec<Utxo> = read(self.get(&format!("/address/{address}/utxo"))).await?;
        if utxos.is_empty() {
            return Ok(Vec::new());
        }
        let tip: u64 = read(self.get("/blocks/tip/height")).await?;
        let describe = |Utxo { txid, vout, value, status }| ExplorerUtxo {
            outpoint: OutPoint { txid, vout },
            amount: Amount::from_sat(value),
            confirmation_blocktime: status.block_time.map(u64::from),
            confirmations: status.block_height.map_or(0, |height| tip.saturating_sub(height) + 1),
            is_spent: false,
        };
        Ok(utxos.into_iter().map(describe).collect())
    }

    async fn find_tx(&self, txid: &Txid) -> Result<Option<Transaction>, Error> {
        let response = match send(self.get(&format!("/tx/{txid}/raw"))).await {
            Err(error) if error.status() == Some(StatusCode::NOT_FOUND) => return Ok(None),
            response => response.map_err(Error::consumer)?,
        };
        let bytes = response.bytes().await.map_err(Error::consumer)?;
        deserialize(&bytes).map(Some).map_err(Error::consumer)
    }

    async fn get_tx_status(&self, txid: &Txid) -> Result<TxStatus, Error> {
        let status: Status = read(self.get(&format!("/tx/{txid}/status"))).await?;
        Ok(TxStatus { confirmed_at: status.block_time.map(i64::from) })
    }

    async fn get_output_status(&self, txid: &Txid, vout: u32) -> Result<SpendStatus, Error> {
        let outspend: Outspend = read(self.get(&format!("/tx/{txid}/outspend/{vout}"))).await?;
        Ok(SpendStatus { spend_txid: outspend.txid })
    }

    async fn broadcast(&self, tx: &Transaction) -> Result<(), Error> {
        send(self.post("/tx").body(serialize_hex(tx))).await.map(drop).map_err(Error::consumer)
    }

    async fn get_fee_rate(&self) -> Result<f64, Error> {
        let by_target: HashMap<u16, f64> = read(self.get("/fee-estimates")).await?;
        by_target.get(&1).copied().ok_or_else(|| Error::consumer("no estimate for the next block"))
    }

    async fn broadcast_package(&self, txs: &[&Transaction]) -> Result<(), Error> {
        let package: Vec<_> = txs.iter().map(serialize_hex).collect();
        let answer: Value = read(self.post("/txs/package").json(&package)).await?;
        match answer["package_msg"].as_str() {
            Some("success") => Ok(()),
            _ => Err(Error::consumer(format!("the package was refused: {answer}"))),
        }
    }
}
