//! What the operator remembers across a restart: coins, sends, batches, assets and convictions.

use std::collections::{BTreeSet, HashMap, VecDeque};

use ararat_protocol::Delay;
use ararat_protocol::asset::{AssetId, Holding, Metadata};
use ararat_wire::ErrorCode;
use ararat_wire::ark::*;
use bitcoin::consensus::encode::serialize_hex;
use bitcoin::{Amount, OutPoint, Psbt, Script, ScriptBuf, Transaction, TxOut, Txid};

use super::Answer;
use super::batch::Tree;
use super::refuse::Refuse;

const CONVICTION_SECONDS: u64 = 300;
const CONVICTIONS_FOR_A_BAN: usize = 3;

#[derive(Default)]
pub struct Ledger {
    pub coins: HashMap<OutPoint, Coin>,
    by_script: HashMap<ScriptBuf, Vec<OutPoint>>,
    /// Accepted Ark transactions.
    pub sends: HashMap<Txid, Payment>,
    /// Finalized sends whose coins are not listed yet, each with the millisecond when they will be.
    pub unindexed: VecDeque<(u64, Txid)>,
    /// By commitment txid.
    pub batches: HashMap<Txid, Batch>,
    /// The intents that took part in a batch, by the txid of their proof.
    pub intents: HashMap<Txid, Intent>,
    /// Every transaction as the indexer gives it: a PSBT, or hex once it is on the chain.
    pub txs: HashMap<Txid, String>,
    pub assets: HashMap<AssetId, Issued>,
    /// Spent coins that are on the chain, until nothing is left to do about them.
    pub frauds: HashMap<OutPoint, Fraud>,
    /// When each of a script's convictions ends.
    convictions: HashMap<ScriptBuf, Vec<u64>>,
}

#[derive(Clone, Default)]
pub struct Coin {
    pub outpoint: OutPoint,
    pub amount: Amount,
    /// Taproot, even for a sub-dust coin.
    pub script: ScriptBuf,
    pub assets: Vec<Holding>,
    pub created_at: u64,
    /// The millisecond when it was made, spent or unrolled. A sweep leaves it as it is.
    pub updated_at: u64,
    pub origin: Origin,
    pub swept: bool,
    pub unrolled: bool,
    pub spent: Option<Spent>,
}

/// Where a coin comes from. All of it is empty for a note.
#[derive(Clone, Default)]
pub struct Origin {
    pub expires_at: u64,
    /// The batch that expires first.
    pub root: Option<Txid>,
    /// The roots of the coins that it was made from, which may not be all batches behind it.
    pub commitments: BTreeSet<Txid>,
    /// The number of Ark transactions since a batch.
    pub depth: u32,
}

#[derive(Clone, Copy)]
pub enum Spent {
    Sent { checkpoint: Txid, ark_txid: Txid },
    Settled { forfeit: Option<Txid>, commitment: Txid },
}

#[derive(Clone, Copy)]
pub enum Fraud {
    Seen,
    /// The checkpoint was sent, and its output is swept unless the Ark transaction follows in time.
    Checkpointed,
}

pub struct Payment {
    pub ark_tx: Psbt,
    /// By the coin that each spends.
    pub checkpoints: HashMap<OutPoint, Psbt>,
    /// False once `FinalizeTx` has been called, whether it was accepted or refused.
    pub open: bool,
    pub created_at: u64,
    pub origin: Origin,
}

pub struct Batch {
    pub started_at: u64,
    pub ended_at: u64,
    pub lifetime: Delay,
    pub tree: Tree,
    pub connectors: Tree,
    pub forfeits: Vec<Txid>,
    pub spent: Vec<OutPoint>,
    pub sweeps: Vec<Txid>,
    pub progress: Progress,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Progress {
    Broadcast,
    Confirmed,
    /// Every output of the tree is either swept or unrolled.
    Over,
}

pub struct Issued {
    pub control: Option<AssetId>,
    pub metadata: Metadata,
}

impl Ledger {
    pub fn add_coins(&mut self, coins: &[Coin]) {
        for coin in coins {
            if self.coins.insert(coin.outpoint, coin.clone()).is_none() {
                self.by_script.entry(coin.script.clone()).or_default().push(coin.outpoint);
            }
        }
    }

    pub fn coins_on(&self, script: &Script) -> impl Iterator<Item = &Coin> + use<'_> {
        self.by_script.get(script).into_iter().flatten().filter_map(|at| self.coins.get(at))
    }

    /// Gives the coin as it is afterwards.
    pub fn spend(&mut self, outpoint: OutPoint, how: Spent, now_millis: u64) -> Option<Coin> {
        let coin = self.coins.get_mut(&outpoint)?;
        (coin.spent, coin.updated_at) = (Some(how), now_millis);
        Some(coin.clone())
    }

    pub fn add_psbts<'a>(&mut self, psbts: impl IntoIterator<Item = &'a Psbt>) {
        let entry = |psbt: &Psbt| (psbt.unsigned_tx.compute_txid(), psbt.to_string());
        self.txs.extend(psbts.into_iter().map(entry));
    }

    /// The send that has spent a coin and made none yet.
    pub fn pending_send(&self, coin: &Coin) -> Option<Txid> {
        let Some(Spent::Sent { ark_txid, .. }) = coin.spent else { return None };
        let unfinished = self.coins_of(ark_txid).next().is_none() && !coin.unrolled;
        unfinished.then_some(ark_txid)
    }

    /// The coins that a send has made.
    pub fn coins_of(&self, txid: Txid) -> impl Iterator<Item = &Coin> {
        let outputs = self.sends.get(&txid).map_or(0, |send| send.ark_tx.outputs.len());
        (0..).take(outputs).filter_map(move |vout| self.coins.get(&OutPoint::new(txid, vout)))
    }

    /// The coins and all that were made from them by sends, spent ones included.
    pub fn with_descendants(&self, coins: impl IntoIterator<Item = OutPoint>) -> Vec<OutPoint> {
        let mut unvisited: Vec<_> = coins.into_iter().filter_map(|c| self.coins.get(&c)).collect();
        let mut found = BTreeSet::new();
        while let Some(coin) = unvisited.pop() {
            if found.insert(coin.outpoint)
                && let Some(Spent::Sent { ark_txid, .. }) = coin.spent
            {
                unvisited.extend(self.coins_of(ark_txid));
            }
        }
        found.into_iter().collect()
    }

    pub fn mark_swept(&mut self, coins: &[OutPoint]) {
        for outpoint in coins {
            self.coins.entry(*outpoint).and_modify(|coin| coin.swept = true);
        }
    }

    pub fn convict(&mut self, scripts: impl IntoIterator<Item = ScriptBuf>, now: u64) {
        for script in BTreeSet::from_iter(scripts) {
            self.convictions.entry(script).or_default().push(now + CONVICTION_SECONDS);
        }
    }

    pub fn check_not_banned(&self, coin: OutPoint, script: &Script, now: u64) -> Answer<()> {
        let running = self.convictions.get(script).into_iter().flatten().filter(|end| now < **end);
        if running.count() < CONVICTIONS_FOR_A_BAN {
            return Ok(());
        }
        Err(ErrorCode::VtxoBanned.for_coin(coin, "has a script that is banned for failing batches"))
    }
}

impl Coin {
    pub fn is_note(&self) -> bool {
        self.origin.root.is_none()
    }

    pub fn is_expired(&self, now: u64) -> bool {
        now >= self.origin.expires_at
    }

    /// Whether its owner could still take it on-chain.
    pub fn needs_forfeit(&self, now: u64) -> bool {
        !(self.swept || self.unrolled || self.is_note() || self.is_expired(now))
    }

    pub fn prevout(&self) -> TxOut {
        TxOut { value: self.amount, script_pubkey: self.script.clone() }
    }

    pub fn indexed(&self) -> IndexerVtxo {
        let (spent_by, ark_txid, settled_by) = match self.spent {
            Some(Spent::Sent { checkpoint, ark_txid }) => (Some(checkpoint), Some(ark_txid), None),
            Some(Spent::Settled { forfeit, commitment }) => (forfeit, None, Some(commitment)),
            None => (None, None, None),
        };
        let text = |txid: Option<Txid>| txid.map(|txid| txid.to_string()).unwrap_or_default();
        let asset =
            |held: &Holding| IndexerAsset { asset_id: held.asset.to_string(), amount: held.amount };
        IndexerVtxo {
            outpoint: Some(indexed_outpoint(self.outpoint)),
            created_at: self.created_at.cast_signed(),
            expires_at: self.origin.expires_at.cast_signed(),
            amount: self.amount.to_sat(),
            script: self.script.to_hex_string(),
            is_preconfirmed: self.origin.depth > 0,
            is_swept: self.swept,
            is_unrolled: self.unrolled,
            is_spent: self.spent.is_some(),
            spent_by: text(spent_by),
            commitment_txids: self.origin.commitments.iter().map(Txid::to_string).collect(),
            settled_by: text(settled_by),
            ark_txid: text(ark_txid),
            assets: self.assets.iter().map(asset).collect(),
            depth: self.origin.depth,
        }
    }

    /// The same facts in the message of the transaction stream.
    fn streamed(&self) -> Vtxo {
        let coin = self.indexed();
        let asset = |IndexerAsset { asset_id, amount }| Asset { asset_id, amount };
        Vtxo {
            outpoint: Some(streamed_outpoint(&self.outpoint)),
            amount: coin.amount,
            script: coin.script,
            created_at: coin.created_at,
            expires_at: coin.expires_at,
            commitment_txids: coin.commitment_txids,
            is_preconfirmed: coin.is_preconfirmed,
            is_swept: coin.is_swept,
            is_unrolled: coin.is_unrolled,
            is_spent: coin.is_spent,
            spent_by: coin.spent_by,
            settled_by: coin.settled_by,
            ark_txid: coin.ark_txid,
            assets: coin.assets.into_iter().map(asset).collect(),
            depth: coin.depth,
        }
    }
}

pub fn indexed_outpoint(outpoint: OutPoint) -> IndexerOutpoint {
    IndexerOutpoint { txid: outpoint.txid.to_string(), vout: outpoint.vout }
}

fn streamed_outpoint(outpoint: &OutPoint) -> Outpoint {
    Outpoint { txid: outpoint.txid.to_string(), vout: outpoint.vout }
}

/// What one transaction did to the coins, as streams tell it.
pub struct Change {
    pub tx: Transaction,
    pub text: String,
    pub created: Vec<Coin>,
    pub spent: Vec<Coin>,
    pub swept: Vec<OutPoint>,
    pub checkpoints: HashMap<OutPoint, Psbt>,
}

impl Change {
    pub fn onchain(tx: Transaction) -> Self {
        let (created, spent, swept, checkpoints) = Default::default();
        Self { text: serialize_hex(&tx), tx, created, spent, swept, checkpoints }
    }

    pub fn notification(&self) -> TxNotification {
        TxNotification {
            txid: self.tx.compute_txid().to_string(),
            tx: self.text.clone(),
            spent_vtxos: self.spent.iter().map(Coin::streamed).collect(),
            spendable_vtxos: self.created.iter().map(Coin::streamed).collect(),
            checkpoint_txs: self.checkpoint_txs(|txid, tx| TxData { txid, tx }),
            swept_vtxos: self.swept.iter().map(streamed_outpoint).collect(),
        }
    }

    /// The part of a subscription's event that is the same for every subscriber.
    pub fn event(&self) -> IndexerSubscriptionEvent {
        let bare = |outpoint: &OutPoint| IndexerVtxo {
            outpoint: Some(indexed_outpoint(*outpoint)),
            ..IndexerVtxo::default()
        };
        IndexerSubscriptionEvent {
            txid: self.tx.compute_txid().to_string(),
            tx: self.text.clone(),
            checkpoint_txs: self.checkpoint_txs(|txid, tx| IndexerTxData { txid, tx }),
            swept_vtxos: self.swept.iter().map(bare).collect(),
            ..IndexerSubscriptionEvent::default()
        }
    }

    fn checkpoint_txs<T>(&self, data: fn(String, String) -> T) -> HashMap<String, T> {
        let entries = self.checkpoints.iter().map(|(coin, psbt)| {
            (coin.to_string(), data(psbt.unsigned_tx.compute_txid().to_string(), psbt.to_string()))
        });
        entries.collect()
    }
}
