//! ArkService: terms, off-chain sends and batches.

use std::{
    sync::{Mutex, PoisonError},
    time::Duration,
};

use ararat_protocol::{
    Terms,
    batch::{self, EventKind},
    intent::Intent,
    psbt,
};
use ararat_wire::ark::{self, ark_service_client::ArkServiceClient};
use bitcoin::{Psbt, Txid};
use tonic::{
    Request, Response, Status, Streaming,
    metadata::{AsciiMetadataValue, MetadataValue},
    transport::{Channel, ClientTlsConfig, Endpoint},
};

use super::{Dialer, Failure, failure::root_cause};
use crate::{Error, Result, Service};

/// The version of `arkd` that this wallet was written against.
const BUILD_VERSION: &str = "0.9.15";
const SDK_VERSION: &str = concat!("ararat/", env!("CARGO_PKG_VERSION"));
const CONNECT_TIMEOUT: Duration = Duration::from_secs(10);
const CALL_TIMEOUT: Duration = Duration::from_secs(30);
/// Listings are asked for unpaged, since pages overlap and miss coins.
pub(super) const MAX_MESSAGE_BYTES: usize = 64 << 20;
/// Terms are stored, and read back at nearly every step.
const MAX_TERMS_BYTES: usize = 64 << 10;
const MAX_EVENT_BYTES: usize = 8 << 20;
/// Tree transactions are kept until their batch ends. Only those that lead to our coins are sent.
const MAX_TREE_BYTES: usize = 32 << 20;

pub struct Operator {
    pub(super) channel: Channel,
    digest: Mutex<Option<AsciiMetadataValue>>,
}

/// The operator's half of an off-chain send, as yet unchecked.
pub struct Countersigned {
    pub ark_tx: Psbt,
    pub checkpoints: Vec<Psbt>,
}

pub struct BatchEvents {
    stream: Streaming<ark::GetEventStreamResponse>,
    tree_bytes: usize,
}

pub(super) async fn answer<T>(
    call: impl Future<Output = Result<Response<T>, Status>>,
) -> Result<T, Failure> {
    match tokio::time::timeout(CALL_TIMEOUT, call).await {
        Ok(answer) => Ok(answer?.into_inner()),
        Err(_) => Err(Failure::unreachable("it did not answer in time")),
    }
}

impl Operator {
    pub fn new(url: &str, dialer: Dialer) -> Result<Self> {
        let invalid = |error: tonic::transport::Error| Error::InvalidUrl {
            service: Service::Operator,
            reason: root_cause(&error),
        };
        let mut endpoint = Endpoint::from_shared(url.to_owned())
            .map_err(invalid)?
            .connect_timeout(CONNECT_TIMEOUT)
            .tcp_keepalive(Some(Duration::from_secs(60)));
        if url.starts_with("https:") {
            let tls = ClientTlsConfig::new().with_webpki_roots();
            endpoint = endpoint.tls_config(tls).map_err(invalid)?;
        }
        Ok(Self { channel: dialer.grpc(&endpoint)?, digest: Mutex::default() })
    }

    /// From now on the operator refuses our calls once these terms are out of date.
    pub fn work_under(&self, terms: &Terms) {
        let digest = terms.digest.parse().ok().filter(|_| !terms.digest.is_empty());
        *self.digest.lock().unwrap_or_else(PoisonError::into_inner) = digest;
    }

    fn client(&self) -> ArkServiceClient<Channel> {
        ArkServiceClient::new(self.channel.clone()).max_decoding_message_size(MAX_MESSAGE_BYTES)
    }

    fn request<T>(&self, message: T) -> Request<T> {
        let mut request = Request::new(message);
        let headers = request.metadata_mut();
        headers.insert("x-build-version", MetadataValue::from_static(BUILD_VERSION));
        headers.insert("x-sdk-version", MetadataValue::from_static(SDK_VERSION));
        if let Some(digest) = &*self.digest.lock().unwrap_or_else(PoisonError::into_inner) {
            headers.insert("x-digest", digest.clone());
        }
        request
    }

    pub async fn terms(&self) -> Result<Terms> {
        let mut client = self.client().max_decoding_message_size(MAX_TERMS_BYTES);
        let info = answer(client.get_info(self.request(ark::GetInfoRequest {}))).await?;
        Terms::try_from(info).map_err(|error| match error {
            ararat_protocol::Error::Malformed(_) | ararat_protocol::Error::OverLimit { .. } => {
                Error::bad_answer(Service::Operator, error)
            }
            _ => Error::UnsafeTerms { detail: error.to_string() },
        })
    }

    pub async fn submit(
        &self,
        ark_tx: &Psbt,
        checkpoints: &[Psbt],
    ) -> Result<Countersigned, Failure> {
        let request = ark::SubmitTxRequest {
            signed_ark_tx: ark_tx.to_string(),
            checkpoint_txs: checkpoints.iter().map(Psbt::to_string).collect(),
        };
        let reply = answer(self.client().submit_tx(self.request(request))).await?;
        countersigned(&reply.final_ark_tx, &reply.signed_checkpoint_txs)
    }

    /// The answer that `submit` gave for `txid`, if the operator is waiting for it to be finalized.
    pub async fn pending(
        &self,
        txid: Txid,
        proof: Intent,
    ) -> Result<Option<Countersigned>, Failure> {
        let identifier = ark::get_pending_tx_request::Identifier::Intent(proof.into());
        let request = ark::GetPendingTxRequest { identifier: Some(identifier) };
        let reply = answer(self.client().get_pending_tx(self.request(request))).await?;
        let ours = reply.pending_txs.iter().find(|tx| tx.ark_txid == txid.to_string());
        ours.map(|tx| countersigned(&tx.final_ark_tx, &tx.signed_checkpoint_txs)).transpose()
    }

    pub async fn finalize(&self, txid: Txid, checkpoints: &[Psbt]) -> Result<(), Failure> {
        let request = ark::FinalizeTxRequest {
            ark_txid: txid.to_string(),
            final_checkpoint_txs: checkpoints.iter().map(Psbt::to_string).collect(),
        };
        answer(self.client().finalize_tx(self.request(request))).await.map(drop)
    }

    /// Returns once the operator is sending on the stream: nothing from before that is replayed.
    pub async fn batch_events(&self, topics: Vec<String>) -> Result<BatchEvents, Failure> {
        let request = self.request(ark::GetEventStreamRequest { topics });
        let mut client = self.client().max_decoding_message_size(MAX_EVENT_BYTES);
        let mut stream = answer(client.get_event_stream(request)).await?;
        answer(async { stream.message().await.map(Response::new) }).await?;
        Ok(BatchEvents { stream, tree_bytes: 0 })
    }

    pub async fn register(&self, intent: Intent) -> Result<String, Failure> {
        let request = ark::RegisterIntentRequest { intent: Some(intent.into()) };
        Ok(answer(self.client().register_intent(self.request(request))).await?.intent_id)
    }

    /// Removes every queued intent that shares a coin with the proof.
    pub async fn withdraw(&self, proof: Intent) -> Result<(), Failure> {
        let request = ark::DeleteIntentRequest { intent: Some(proof.into()) };
        answer(self.client().delete_intent(self.request(request))).await.map(drop)
    }

    pub async fn confirm(&self, request: ark::ConfirmRegistrationRequest) -> Result<(), Failure> {
        answer(self.client().confirm_registration(self.request(request))).await.map(drop)
    }

    pub async fn submit_nonces(
        &self,
        request: ark::SubmitTreeNoncesRequest,
    ) -> Result<(), Failure> {
        answer(self.client().submit_tree_nonces(self.request(request))).await.map(drop)
    }

    pub async fn submit_signatures(
        &self,
        request: ark::SubmitTreeSignaturesRequest,
    ) -> Result<(), Failure> {
        answer(self.client().submit_tree_signatures(self.request(request))).await.map(drop)
    }

    pub async fn authorize(&self, signed: batch::Authorization) -> Result<(), Failure> {
        let request = self.request(ark::SubmitSignedForfeitTxsRequest::from(signed));
        answer(self.client().submit_signed_forfeit_txs(request)).await.map(drop)
    }
}

fn countersigned(ark_tx: &str, checkpoints: &[String]) -> Result<Countersigned, Failure> {
    let decode = |text: &str| {
        psbt::decode(text)
            .map_err(|error| Failure::Unknown(Error::bad_answer(Service::Operator, error)))
    };
    let checkpoints = checkpoints.iter().map(|text| decode(text)).collect::<Result<_, _>>()?;
    Ok(Countersigned { ark_tx: decode(ark_tx)?, checkpoints })
}

impl BatchEvents {
    pub async fn next(&mut self) -> Result<batch::Event, Failure> {
        loop {
            let message = self.stream.message().await?;
            let message =
                message.ok_or_else(|| Failure::unreachable("it closed the batch stream"))?;
            let Some(event) = message.into_batch_event() else { continue };
            self.tree_bytes =
                with_tree_bytes(self.tree_bytes, &event.kind).map_err(Failure::Unknown)?;
            return Ok(event);
        }
    }
}

fn with_tree_bytes(so_far: usize, event: &EventKind) -> Result<usize> {
    let (EventKind::TreeTx { psbt } | EventKind::ConnectorTx { psbt, .. }) = event else {
        return Ok(so_far);
    };
    Some(so_far + psbt.len()).filter(|total| *total <= MAX_TREE_BYTES).ok_or_else(|| {
        let excess = format!("its trees are larger than {} MiB", MAX_TREE_BYTES >> 20);
        Error::bad_answer(Service::Operator, excess)
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn both_trees_count_towards_one_limit() {
        let psbt = "A".repeat(MAX_TREE_BYTES / 2);
        let node = EventKind::TreeTx { psbt: psbt.clone() };
        let connector = EventKind::ConnectorTx { psbt, topics: Vec::new(), is_leaf: true };
        let full = [&node, &connector].into_iter().try_fold(0, with_tree_bytes).unwrap();
        assert_eq!(with_tree_bytes(full, &EventKind::Failed { reason: "late".into() }), Ok(full));
        assert!(with_tree_bytes(full, &node).unwrap_err().to_string().contains("than 32 MiB"));
    }
}
