//! What an on-chain address was paid and has since spent.

use std::collections::HashMap;

use bitcoin::{Address, Amount, OutPoint, ScriptBuf, Txid};
use serde::Deserialize;

use super::{Explorer, TxStatus};
use crate::{Result, store::Confirmation};

/// At 25 transactions a page. Older deposits show in the history as the coins that they became.
const MAX_PAGES: usize = 200;
/// Inputs and payments that are remembered across pages. A batch has an input for each deposit.
const MAX_ENTRIES: usize = 1_000_000;

pub struct SpentDeposit {
    pub outpoint: OutPoint,
    pub amount: Amount,
    pub confirmation: Confirmation,
    pub spent_by: Txid,
}

#[derive(Deserialize)]
struct Summary {
    txid: Txid,
    vin: Vec<Input>,
    vout: Vec<Output>,
    status: TxStatus,
}

#[derive(Deserialize)]
struct Input {
    txid: Txid,
    vout: u32,
}

#[derive(Deserialize)]
struct Output {
    scriptpubkey: ScriptBuf,
    value: Amount,
}

impl Explorer {
    /// Oldest first.
    pub async fn spent_deposits(&self, address: &Address) -> Result<Vec<SpentDeposit>> {
        let script = address.script_pubkey();
        let (mut paid, mut spenders) = (Vec::new(), HashMap::new());
        let mut path = format!("address/{address}/txs");
        for _ in 0..MAX_PAGES {
            let page: Vec<Summary> = self.json(&path, "an address's history").await?;
            let mut last_confirmed = None;
            for Summary { txid, vin, vout, status } in page {
                spenders.extend(vin.iter().map(|from| (OutPoint::new(from.txid, from.vout), txid)));
                let Some(confirmation) = status.confirmation() else { continue };
                last_confirmed = Some(txid);
                for (index, Output { scriptpubkey, value }) in (0..).zip(vout) {
                    if scriptpubkey == script && value <= Amount::MAX_MONEY {
                        paid.push((OutPoint::new(txid, index), value, confirmation));
                    }
                }
            }
            let has_room = paid.len() + spenders.len() < MAX_ENTRIES;
            let Some(txid) = last_confirmed.filter(|_| has_room) else { break };
            path = format!("address/{address}/txs/chain/{txid}");
        }
        let if_spent = |(outpoint, amount, confirmation)| {
            let spent_by = *spenders.get(&outpoint)?;
            Some(SpentDeposit { outpoint, amount, confirmation, spent_by })
        };
        Ok(paid.into_iter().rev().filter_map(if_spent).collect())
    }
}
