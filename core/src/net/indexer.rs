//! IndexerService: which coins exist, and a stream that hints at changes.

use std::time::Duration;

use ararat_protocol::{
    Expiry, Timestamp,
    asset::{AssetId, Holding, Metadata},
    intent::Intent,
    psbt,
};
use ararat_wire::ark::{
    self, get_subscription_response::Data, indexer_service_client::IndexerServiceClient,
};
use bitcoin::{Amount, OutPoint, Psbt, ScriptBuf, Txid, hex::FromHex};
use futures::{StreamExt, TryStreamExt, stream};
use tonic::{Streaming, transport::Channel};

use super::{
    Failure, Operator,
    operator::{MAX_MESSAGE_BYTES, answer},
};
use crate::{Error, Result, Service};

/// The index lags the operator. These pauses between look-ups give it about 13 seconds.
pub const INDEX_PAUSES: [Duration; 9] = {
    const fn ms(count: u64) -> Duration {
        Duration::from_millis(count)
    }
    [ms(25), ms(50), ms(100), ms(200), ms(400), ms(800), ms(1_600), ms(3_200), ms(6_400)]
};
const ITEMS_PER_CALL: usize = 250;
const CALLS_AT_ONCE: usize = 4;
/// Heartbeats come every minute, so this much silence means a dead connection.
const MAX_SILENCE: Duration = Duration::from_secs(150);
/// Room for some 10,000 coins. Polling finds those of a larger event.
const MAX_EVENT_BYTES: usize = 4 << 20;

/// A coin as the operator's index describes it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Listed {
    pub outpoint: OutPoint,
    pub script: ScriptBuf,
    pub amount: Amount,
    pub created_at: Timestamp,
    pub expiry: Expiry,
    pub preconfirmed: bool,
    pub swept: bool,
    pub unrolled: bool,
    pub assets: Vec<Holding>,
    /// Payments since its batch, which orders coins made in the same second.
    pub depth: u32,
    /// The Ark transaction that made it, or for a batch's leaf the commitment.
    pub made_by: Txid,
    pub spent_by: Option<Spender>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Spender {
    Payment(Txid),
    Batch(Txid),
}

impl Spender {
    pub fn txid(self) -> Txid {
        let (Self::Payment(txid) | Self::Batch(txid)) = self;
        txid
    }
}

impl Listed {
    fn read(vtxo: ark::IndexerVtxo) -> Option<Self> {
        let outpoint = vtxo.outpoint?;
        let outpoint = OutPoint::new(outpoint.txid.parse().ok()?, outpoint.vout);
        let commitment = vtxo.commitment_txids.first().and_then(|txid| txid.parse().ok());
        let spent_by = match (vtxo.settled_by.parse(), vtxo.ark_txid.parse()) {
            _ if !vtxo.is_spent => None,
            (Ok(commitment), _) => Some(Spender::Batch(commitment)),
            (_, Ok(payment)) => Some(Spender::Payment(payment)),
            _ => Some(Spender::Payment(vtxo.spent_by.parse().ok()?)),
        };
        let assets = vtxo
            .assets
            .iter()
            .map(|held| Some(Holding { asset: held.asset_id.parse().ok()?, amount: held.amount }));
        Some(Self {
            outpoint,
            script: ScriptBuf::from_hex(&vtxo.script).ok()?,
            amount: Some(Amount::from_sat(vtxo.amount))
                .filter(|sats| *sats <= Amount::MAX_MONEY)?,
            created_at: Timestamp(vtxo.created_at.try_into().ok()?),
            expiry: Expiry::from_number(vtxo.expires_at.try_into().ok()?),
            preconfirmed: vtxo.is_preconfirmed,
            swept: vtxo.is_swept,
            unrolled: vtxo.is_unrolled,
            assets: assets.collect::<Option<_>>()?,
            made_by: commitment.filter(|_| !vtxo.is_preconfirmed).unwrap_or(outpoint.txid),
            depth: vtxo.depth,
            spent_by,
        })
    }
}

/// An asset as the operator's index describes it.
pub struct AssetRecord {
    pub supply: u128,
    pub metadata: Metadata,
    pub control: Option<AssetId>,
}

impl AssetRecord {
    fn read(reply: &ark::GetAssetResponse) -> Option<Self> {
        let control = Some(&reply.control_asset).filter(|id| !id.is_empty());
        Some(Self {
            supply: reply.supply.parse().ok()?,
            metadata: match &Vec::from_hex(&reply.metadata).ok()?[..] {
                [] => Metadata::default(),
                bytes => Metadata::from_bytes(bytes).ok()?,
            },
            control: control.map(|id| id.parse()).transpose().ok()?,
        })
    }
}

/// What a subscription says of one transaction.
pub struct Hint {
    /// Those that it made or spent, other people's among them.
    pub coins: Vec<Listed>,
    /// The transaction and its checkpoints, unread.
    pub txs: Vec<String>,
}

pub struct Subscription {
    stream: Streaming<ark::GetSubscriptionResponse>,
}

impl Operator {
    pub(super) fn indexer(&self) -> IndexerServiceClient<Channel> {
        IndexerServiceClient::new(self.channel.clone()).max_decoding_message_size(MAX_MESSAGE_BYTES)
    }

    /// The coins on `scripts`: with `unspent_only`, an answer that does not grow with age.
    pub async fn coins_on(&self, scripts: &[ScriptBuf], unspent_only: bool) -> Result<Vec<Listed>> {
        let filter = ark::GetVtxosRequest { renewable_only: unspent_only, ..Default::default() };
        self.list_on(scripts, filter).await
    }

    /// The coins on `scripts` that a send has taken which is not finalized.
    pub async fn pending_coins_on(&self, scripts: &[ScriptBuf]) -> Result<Vec<Listed>> {
        let filter = ark::GetVtxosRequest { pending_only: true, ..Default::default() };
        self.list_on(scripts, filter).await
    }

    async fn list_on(
        &self,
        scripts: &[ScriptBuf],
        filter: ark::GetVtxosRequest,
    ) -> Result<Vec<Listed>> {
        let requests = scripts.chunks(ITEMS_PER_CALL).map(|chunk| ark::GetVtxosRequest {
            scripts: chunk.iter().map(|script| script.to_hex_string()).collect(),
            ..filter.clone()
        });
        self.list(requests.collect()).await
    }

    /// Those of `outpoints` that the index knows, spent or not.
    pub async fn coins_at(&self, outpoints: &[OutPoint]) -> Result<Vec<Listed>> {
        let requests = outpoints.chunks(ITEMS_PER_CALL).map(|chunk| ark::GetVtxosRequest {
            outpoints: chunk.iter().map(OutPoint::to_string).collect(),
            ..Default::default()
        });
        self.list(requests.collect()).await
    }

    async fn list(&self, requests: Vec<ark::GetVtxosRequest>) -> Result<Vec<Listed>> {
        let call = |request| async move { answer(self.indexer().get_vtxos(request)).await };
        let replies: Vec<_> =
            stream::iter(requests).map(call).buffered(CALLS_AT_ONCE).try_collect().await?;
        let coins: Option<_> =
            replies.into_iter().flat_map(|r| r.vtxos).map(Listed::read).collect();
        coins.ok_or_else(|| Error::bad_answer(Service::Operator, "a coin is malformed"))
    }

    /// `None` for an asset that was never issued.
    pub async fn asset(&self, asset: AssetId) -> Result<Option<AssetRecord>> {
        let request = ark::GetAssetRequest { asset_id: asset.to_string() };
        let reply = match answer(self.indexer().get_asset(request)).await.map_err(Error::from) {
            // `arkd` reports this as a fault of its own, so only the text tells.
            Err(Error::Unreachable { detail, .. } | Error::Refused { detail, .. })
                if detail.ends_with("not found") =>
            {
                return Ok(None);
            }
            reply => reply?,
        };
        let malformed = || Error::bad_answer(Service::Operator, "an asset is malformed");
        AssetRecord::read(&reply).ok_or_else(malformed).map(Some)
    }

    /// Up to `limit` of the checkpoints that lead to the one coin of `proof`, nearest first. They
    /// are unchecked, and any that cannot be read is left out.
    pub async fn nearest_checkpoints(
        &self,
        proof: Intent,
        limit: usize,
    ) -> Result<Vec<Psbt>, Failure> {
        let intent = ark::IndexerIntent { proof: proof.proof.to_string(), message: proof.message };
        let auth = Some(ark::get_vtxo_chain_request::Auth::Intent(intent));
        let request = ark::GetVtxoChainRequest { auth, ..Default::default() };
        let reply = answer(self.indexer().get_vtxo_chain(request)).await?;
        let links = reply.chain.into_iter();
        let checkpoints =
            links.filter(|link| link.r#type() == ark::IndexerChainedTxType::Checkpoint);
        let txids: Vec<_> = checkpoints.map(|link| link.txid).take(limit).collect();
        if txids.is_empty() {
            return Ok(Vec::new());
        }
        let auth = Some(ark::get_virtual_txs_request::Auth::Token(reply.auth_token));
        let request = ark::GetVirtualTxsRequest { txids, auth, page: None };
        let reply = answer(self.indexer().get_virtual_txs(request)).await?;
        Ok(reply.txs.iter().take(limit).filter_map(|text| psbt::decode(text).ok()).collect())
    }

    /// Adds scripts to a subscription, or with an empty `id` starts one. Gives its id.
    pub async fn watch(&self, id: &str, scripts: &[ScriptBuf]) -> Result<String, Failure> {
        let request = ark::SubscribeForScriptsRequest {
            scripts: scripts.iter().map(|script| script.to_hex_string()).collect(),
            subscription_id: id.to_owned(),
        };
        let reply = answer(self.indexer().subscribe_for_scripts(request)).await?;
        Ok(if id.is_empty() { reply.subscription_id } else { id.to_owned() })
    }

    /// The operator may hold back its answer until it has something to send, so this can take as
    /// long as a heartbeat.
    pub async fn subscription(&self, id: String) -> Result<Subscription, Failure> {
        let request = ark::GetSubscriptionRequest { subscription_id: id, filter: None };
        let mut indexer = self.indexer().max_decoding_message_size(MAX_EVENT_BYTES);
        let reply = within_silence(indexer.get_subscription(request)).await??;
        Ok(Subscription { stream: reply.into_inner() })
    }
}

async fn within_silence<T>(wait: impl Future<Output = T>) -> Result<T, Failure> {
    let outcome = tokio::time::timeout(MAX_SILENCE, wait).await;
    outcome.map_err(|_| Failure::unreachable("its stream went silent"))
}

impl Subscription {
    pub async fn next(&mut self) -> Result<Hint, Failure> {
        loop {
            let message = within_silence(self.stream.message()).await??;
            let message =
                message.ok_or_else(|| Failure::unreachable("it ended the subscription"))?;
            if let Some(Data::Event(event)) = message.data {
                let coins = [event.new_vtxos, event.spent_vtxos, event.swept_vtxos].into_iter();
                let checkpoints = event.checkpoint_txs.into_values().map(|it| it.tx);
                return Ok(Hint {
                    coins: coins.flatten().filter_map(Listed::read).collect(),
                    txs: checkpoints.chain([event.tx]).collect(),
                });
            }
        }
    }
}
