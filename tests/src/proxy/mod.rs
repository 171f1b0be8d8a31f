//! A gRPC proxy in front of either operator. It forwards everything unless a test taps a call:
//!
//! ```no_run
//! # use ararat_wire::ark::GetInfoResponse;
//! # async fn example(proxy: ararat_tests::Proxy) {
//! proxy.responses("GetInfo").rewrite(|info: &mut GetInfoResponse| info.dust = 1);
//! proxy.responses("FinalizeTx").times(1).lose();
//!
//! let mut pause = proxy.requests("SubmitTx").pause();
//! pause.reached().await; // kill the wallet here
//! pause.release();
//! # }
//! ```

mod codec;
mod tap;

use std::{
    collections::HashMap,
    sync::{Arc, LazyLock, Mutex, MutexGuard, PoisonError},
};

use axum::{Router, extract::State, http::uri::PathAndQuery};
use prost_reflect::DescriptorPool;
use tokio::sync::mpsc;
use tokio_stream::wrappers::UnboundedReceiverStream;
use tokio_util::sync::CancellationToken;
use tonic::{
    Request, Response, Status, Streaming,
    metadata::MetadataMap,
    transport::{Channel, Endpoint},
};

pub use self::tap::{Catch, Fate, Pause, Recording, Tap};
use self::{
    codec::Raw,
    tap::{Rule, Side},
};
use crate::http::{ServerTask, serve};

type Answers = UnboundedReceiverStream<Result<Vec<u8>, Status>>;

pub struct Proxy {
    url: String,
    relay: Relay,
    _server: ServerTask,
}

#[derive(Clone)]
struct Relay {
    operator: Channel,
    state: Arc<Mutex<Shared>>,
}

#[derive(Default)]
struct Shared {
    rules: Vec<Rule>,
    calls: HashMap<String, usize>,
    cut: CancellationToken,
}

impl Proxy {
    pub async fn start(operator_url: &str) -> Self {
        let endpoint = Endpoint::from_shared(operator_url.to_owned()).expect("an operator's URL");
        let relay = Relay { operator: endpoint.connect_lazy(), state: Arc::default() };
        let (url, server) = serve(Router::new().fallback(handle).with_state(relay.clone())).await;
        Self { url, relay, _server: server }
    }

    /// What a wallet takes for the operator's URL.
    pub fn url(&self) -> &str {
        &self.url
    }

    /// How many calls of an rpc have arrived, forwarded or not.
    pub fn calls(&self, rpc: &str) -> usize {
        self.relay.shared().calls.get(known(rpc)).copied().unwrap_or(0)
    }

    pub fn total_calls(&self) -> usize {
        self.relay.shared().calls.values().sum()
    }

    /// Taps an rpc's requests, before the operator sees them.
    pub fn requests(&self, rpc: &str) -> Tap<'_> {
        Tap::new(self, known(rpc), Side::Request)
    }

    /// Taps an rpc's answers, or each event of a stream, after the operator has sent them.
    pub fn responses(&self, rpc: &str) -> Tap<'_> {
        Tap::new(self, known(rpc), Side::Response)
    }

    /// Removes every tap.
    pub fn clear(&self) {
        self.relay.shared().rules.clear();
    }

    /// Ends the streams that are open now, as a lost connection would.
    pub fn cut_streams(&self) {
        std::mem::take(&mut self.relay.shared().cut).cancel();
    }
}

impl Drop for Proxy {
    fn drop(&mut self) {
        self.cut_streams();
    }
}

/// A misspelt name would make a tap that never fires.
fn known(rpc: &str) -> &str {
    static SCHEMA: LazyLock<DescriptorPool> =
        LazyLock::new(|| DescriptorPool::decode(ararat_wire::DESCRIPTORS).expect("a valid schema"));
    let exists = SCHEMA.services().any(|service| service.methods().any(|m| m.name() == rpc));
    assert!(exists, "there is no rpc named {rpc}");
    rpc
}

/// On the wire a single answer is a stream of one, so every rpc is served as a stream.
async fn handle(
    State(relay): State<Relay>,
    request: axum::extract::Request,
) -> axum::http::Response<tonic::body::Body> {
    let path = request.uri().path().to_owned();
    let service = tower::service_fn(move |request| {
        // On its own task, so that a paused call can still go on after its caller has died.
        let call = tokio::spawn(relay.clone().call(path.clone(), request));
        async { call.await.map_err(|panic| Status::internal(panic.to_string()))? }
    });
    tonic::server::Grpc::new(Raw).server_streaming(service, request).await
}

impl Relay {
    async fn call(
        self,
        path: String,
        request: Request<Vec<u8>>,
    ) -> Result<Response<Answers>, Status> {
        let rpc = path.rsplit('/').next().unwrap_or_default().to_owned();
        let cut = {
            let mut shared = self.shared();
            *shared.calls.entry(rpc.clone()).or_default() += 1;
            shared.cut.clone()
        };
        let (metadata, _, message) = request.into_parts();
        let mut copies = self.intercept(&rpc, Side::Request, message).await?;
        let message = copies.pop().ok_or_else(tap::lost)?;
        for copy in copies {
            if let Ok(answers) = self.forward(&path, metadata.clone(), copy).await {
                let _unheard = answers.into_inner().message().await;
            }
        }
        let (metadata, answers, _) = self.forward(&path, metadata, message).await?.into_parts();

        let (sender, receiver) = mpsc::unbounded_channel();
        tokio::spawn(async move {
            let outcome = tokio::select! {
                outcome = self.pass_on(&rpc, answers, &sender) => outcome,
                () = cut.cancelled() => Err(tap::lost()),
                () = sender.closed() => Ok(()),
            };
            let _caller_left = outcome.map_err(|status| sender.send(Err(status)));
        });
        Ok(Response::from_parts(metadata, receiver.into(), Default::default()))
    }

    async fn forward(
        &self,
        path: &str,
        metadata: MetadataMap,
        message: Vec<u8>,
    ) -> Result<Response<Streaming<Vec<u8>>>, Status> {
        let mut operator =
            tonic::client::Grpc::new(self.operator.clone()).max_decoding_message_size(usize::MAX);
        operator.ready().await.map_err(|error| Status::unavailable(error.to_string()))?;
        let path =
            PathAndQuery::try_from(path).map_err(|_| Status::unimplemented("no such rpc"))?;
        let request = Request::from_parts(metadata, Default::default(), message);
        operator.server_streaming(request, path, Raw).await
    }

    async fn pass_on(
        &self,
        rpc: &str,
        mut answers: Streaming<Vec<u8>>,
        caller: &mpsc::UnboundedSender<Result<Vec<u8>, Status>>,
    ) -> Result<(), Status> {
        while let Some(answer) = answers.message().await? {
            for answer in self.intercept(rpc, Side::Response, answer).await? {
                let _caller_left = caller.send(Ok(answer));
            }
        }
        Ok(())
    }

    /// Runs the rules that claim a message, oldest first.
    async fn intercept(&self, rpc: &str, side: Side, message: Vec<u8>) -> tap::Verdict {
        let actions: Vec<_> = self
            .shared()
            .rules
            .iter_mut()
            .filter_map(|rule| rule.claim(rpc, side, &message))
            .collect();
        let mut messages = vec![message];
        for action in actions {
            for message in std::mem::take(&mut messages) {
                messages.extend(action(message).await?);
            }
        }
        Ok(messages)
    }

    fn shared(&self) -> MutexGuard<'_, Shared> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
