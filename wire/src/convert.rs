//! Between wire messages and the protocol's own types.

use ararat_protocol::{
    Delay, Error, Network, Terms, Timestamp,
    batch::{Authorization, Event, EventKind},
    fees::FeePrograms,
    intent::Intent,
    terms::{DeprecatedSigner, Limits},
};
use bitcoin::{Address, Amount, Psbt, ScriptBuf, XOnlyPublicKey, secp256k1::PublicKey};

use crate::ark::{self, get_event_stream_response::Event as Wire};

/// What `arkd` enforces where an older version does not announce it.
const DEFAULT_MAX_TX_WEIGHT: u64 = 40_000;
const DEFAULT_MAX_DATA_OUTPUTS: usize = 3;
/// A longer cycle would only stretch our deadlines.
const MAX_CYCLE_SECONDS: i64 = 3_600;
/// A restore searches again for each.
const MAX_DEPRECATED_SIGNERS: usize = 100;

impl TryFrom<ark::GetInfoResponse> for Terms {
    type Error = Error;

    /// Reads the terms and refuses unsafe ones.
    fn try_from(info: ark::GetInfoResponse) -> Result<Self, Error> {
        if info.deprecated_signers.len() > MAX_DEPRECATED_SIGNERS {
            let (what, limit) = ("the list of earlier signers", MAX_DEPRECATED_SIGNERS);
            return Err(Error::OverLimit { what, limit, unit: "keys" });
        }
        let network: Network = info.network.parse().map_err(|_| Error::Malformed("the network"))?;
        let forfeit_address = info.forfeit_address.parse::<Address<_>>().ok();
        let forfeit_address =
            forfeit_address.and_then(|a| a.require_network(network.bitcoin()).ok());
        let dust = amount(info.dust).filter(|dust| *dust > Amount::ZERO);
        let dust = dust.ok_or(Error::Malformed("the dust limit"))?;
        let limits = |min, max| Limits {
            min: amount(min).unwrap_or(dust).max(Amount::ONE_SAT),
            max: amount(max),
        };
        let deprecated = info.deprecated_signers.iter().map(|old| {
            let cutoff = u64::try_from(old.cutoff_date).ok().filter(|at| *at > 0).map(Timestamp);
            Ok(DeprecatedSigner { key: x_only(&old.pubkey)?, cutoff })
        });
        let fees = info.fees.and_then(|fees| fees.intent_fee).unwrap_or_default();

        let terms = Self {
            network,
            signer: x_only(&info.signer_pubkey)?,
            deprecated_signers: deprecated.collect::<Result<_, Error>>()?,
            forfeit_key: x_only(&info.forfeit_pubkey)?,
            forfeit_script: forfeit_address
                .ok_or(Error::Malformed("the forfeit address"))?
                .script_pubkey(),
            checkpoint_leaf: ScriptBuf::from_hex(&info.checkpoint_tapscript)
                .map_err(|_| Error::CheckpointScript)?,
            exit_delay: Delay::from_operator(info.unilateral_exit_delay)?,
            boarding_delay: Delay::from_operator(info.boarding_exit_delay)?,
            cycle_seconds: info.session_duration.clamp(1, MAX_CYCLE_SECONDS).unsigned_abs(),
            dust,
            offchain_limits: limits(info.vtxo_min_amount, info.vtxo_max_amount),
            onchain_limits: limits(info.utxo_min_amount, info.utxo_max_amount),
            max_tx_weight: positive(info.max_tx_weight).unwrap_or(DEFAULT_MAX_TX_WEIGHT),
            max_data_outputs: positive(info.max_op_return_outputs)
                .unwrap_or(DEFAULT_MAX_DATA_OUTPUTS),
            fees: FeePrograms {
                offchain_input: fees.offchain_input,
                offchain_output: fees.offchain_output,
                onchain_input: fees.onchain_input,
                onchain_output: fees.onchain_output,
            },
            digest: info.digest,
        };
        terms.check().map(|()| terms)
    }
}

fn positive<T: TryFrom<i64>>(value: i64) -> Option<T> {
    T::try_from(value).ok().filter(|_| value > 0)
}

/// A negative amount stands for "not set".
fn amount(sats: i64) -> Option<Amount> {
    u64::try_from(sats).ok().map(|sats| Amount::from_sat(sats).min(Amount::MAX_MONEY))
}

fn x_only(hex: &str) -> Result<XOnlyPublicKey, Error> {
    let compressed = hex.parse::<PublicKey>().map(XOnlyPublicKey::from);
    compressed.or_else(|_| hex.parse()).map_err(|_| Error::Malformed("an operator key"))
}

impl From<Intent> for ark::Intent {
    fn from(intent: Intent) -> Self {
        Self { proof: intent.proof.to_string(), message: intent.message }
    }
}

impl From<Authorization> for ark::SubmitSignedForfeitTxsRequest {
    fn from(signed: Authorization) -> Self {
        Self {
            signed_forfeit_txs: signed.forfeits.iter().map(Psbt::to_string).collect(),
            signed_commitment_tx: signed.commitment.map(|tx| tx.to_string()).unwrap_or_default(),
        }
    }
}

impl ark::GetEventStreamResponse {
    /// `None` for heartbeats and whatever else a participant has no use for.
    pub fn into_batch_event(self) -> Option<Event> {
        let (batch_id, kind) = match self.event? {
            Wire::BatchStarted(e) => (
                e.id,
                EventKind::Started { intent_hashes: e.intent_id_hashes, expiry: e.batch_expiry },
            ),
            Wire::TreeTx(e) if e.batch_index == 0 => (e.id, EventKind::TreeTx { psbt: e.tx }),
            Wire::TreeTx(e) => {
                let is_leaf = e.children.is_empty();
                (e.id, EventKind::ConnectorTx { psbt: e.tx, topics: e.topic, is_leaf })
            }
            Wire::TreeSigningStarted(e) => {
                (e.id, EventKind::SigningStarted { commitment: e.unsigned_commitment_tx })
            }
            Wire::TreeNonces(e) => (e.id, EventKind::Nonces { txid: e.txid, nonces: e.nonces }),
            Wire::TreeSignature(e) => {
                (e.id, EventKind::Signature { txid: e.txid, signature: e.signature })
            }
            Wire::BatchFinalization(e) => {
                (e.id, EventKind::Finalization { commitment: e.commitment_tx })
            }
            Wire::BatchFinalized(e) => {
                (e.id, EventKind::Finalized { commitment_txid: e.commitment_txid })
            }
            Wire::BatchFailed(e) => (e.id, EventKind::Failed { reason: e.reason }),
            Wire::TreeNoncesAggregated(_) | Wire::Heartbeat(_) | Wire::StreamStarted(_) => {
                return None;
            }
        };
        Some(Event { batch_id, kind })
    }
}
