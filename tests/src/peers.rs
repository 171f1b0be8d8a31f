//! The official Arkade clients, each a process with one wallet. Their drivers are in `tests/peers`.

use std::{path::Path, process::Stdio};

use bitcoin::Txid;
use serde::{Deserialize, de::DeserializeOwned};
use serde_json::{Value, json};
use tokio::{
    io::{AsyncBufReadExt, AsyncWriteExt, BufReader, Lines},
    process::{Child, ChildStdin, ChildStdout, Command},
};
use tokio_util::task::AbortOnDropHandle;

use crate::{Sandbox, binary, eventually, eventually_some, in_time};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PeerKind {
    /// `@arkade-os/sdk`, over REST and server-sent events.
    TsSdk,
    /// `ark-client`, over gRPC.
    ArkClient,
}

/// An unspent coin as a peer sees it.
#[derive(Clone, Debug, PartialEq, Eq, Deserialize)]
pub struct PeerCoin {
    pub sats: u64,
    pub txid: Txid,
    /// Its batch's commitment transaction; absent while it is preconfirmed.
    pub settled_in: Option<Txid>,
}

#[derive(Deserialize)]
#[serde(rename_all = "snake_case")]
enum Answer<T> {
    Ok(T),
    Error(String),
}

pub struct Peer {
    name: String,
    commands: ChildStdin,
    answers: Lines<BufReader<ChildStdout>>,
    _log: AbortOnDropHandle<()>,
    process: Child,
}

impl Peer {
    /// With a new key and no coins.
    pub fn start(kind: PeerKind, sandbox: &Sandbox) -> Self {
        Self::with_arguments(kind, &[sandbox.operator_url(), sandbox.esplora_url()])
    }

    /// The driver's own arguments: the operator's URL, Esplora's, and maybe a secret. That is a
    /// key in hex, a seed in hex for `ark-client`, or words and maybe `hd` for the TS SDK.
    pub fn with_arguments(kind: PeerKind, arguments: &[&str]) -> Self {
        Self::driving(&format!("{kind:?}"), driver(kind).args(arguments))
    }

    /// Any program that speaks the drivers' JSON lines.
    pub fn driving(name: &str, program: &mut Command) -> Self {
        let mut process = program
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .kill_on_drop(true)
            .spawn()
            .expect("the peer can be run");
        let commands = process.stdin.take().expect("standard input is piped");
        let answers = BufReader::new(process.stdout.take().expect("it is piped")).lines();
        let mut log = BufReader::new(process.stderr.take().expect("it is piped")).lines();
        // Printed from here, it is shown only if the test fails.
        let (name, speaker) = (name.to_owned(), name.to_owned());
        let log = tokio::spawn(async move {
            while let Ok(Some(line)) = log.next_line().await {
                eprintln!("{speaker}: {line}");
            }
        });
        Self { name, commands, answers, _log: AbortOnDropHandle::new(log), process }
    }

    /// Ends its input, and waits until it has shut down.
    pub async fn close(mut self) {
        drop(self.commands);
        in_time("the peer ends", self.process.wait()).await.expect("the peer is our child");
    }

    pub fn pid(&self) -> u32 {
        self.process.id().expect("the peer is running")
    }

    /// Any command of the driver, which must succeed.
    pub async fn call<T: DeserializeOwned>(&mut self, command: Value) -> T {
        let what = format!("{} answers {command}", self.name);
        let sent = self.commands.write_all(format!("{command}\n").as_bytes()).await;
        let line = sent.and(in_time(&what, self.answers.next_line()).await).ok().flatten();
        let line = line.unwrap_or_else(|| panic!("the process ended before {what}"));
        match serde_json::from_str(&line) {
            Ok(Answer::Ok(value)) => value,
            Ok(Answer::Error(reason)) => panic!("{what} with an error: {reason}"),
            Err(error) => panic!("{what} with {line}: {error}"),
        }
    }

    pub async fn address(&mut self) -> String {
        self.call(json!({ "command": "address" })).await
    }

    pub async fn boarding_address(&mut self) -> String {
        self.call(json!({ "command": "boarding_address" })).await
    }

    /// Deposits on-chain and joins a batch. Gives the commitment transaction.
    pub async fn board(&mut self, sandbox: &Sandbox, sats: u64) -> Txid {
        sandbox.faucet(self.boarding_address().await, sats).await;
        sandbox.mine(1).await;
        self.call(json!({ "command": "board" })).await
    }

    /// Renews every coin. Gives the commitment transaction.
    pub async fn settle(&mut self) -> Txid {
        self.call(json!({ "command": "settle" })).await
    }

    /// Gives the Ark transaction.
    pub async fn send(&mut self, address: &str, sats: u64) -> Txid {
        self.call(json!({ "command": "send", "address": address, "sats": sats })).await
    }

    /// Waits until the peer's only coin is one that `is_wanted`; the operator's index lags.
    pub async fn only_coin(&mut self, is_wanted: impl Fn(&PeerCoin) -> bool) -> PeerCoin {
        eventually_some(&format!("{} has the expected coin", self.name), async || {
            <[_; 1]>::try_from(self.coins().await).ok().map(|[coin]| coin).filter(&is_wanted)
        })
        .await
    }

    pub async fn wait_for_total(&mut self, sats: u64) {
        eventually(&format!("{} holds {sats} sats", self.name), async || {
            self.coins().await.iter().map(|coin| coin.sats).sum::<u64>() == sats
        })
        .await;
    }

    async fn coins(&mut self) -> Vec<PeerCoin> {
        self.call(json!({ "command": "coins" })).await
    }
}

fn driver(kind: PeerKind) -> Command {
    match kind {
        PeerKind::ArkClient => Command::new(binary("ararat-peer-ark-client")),
        PeerKind::TsSdk => {
            let project = Path::new(env!("CARGO_MANIFEST_DIR")).join("peers/ts-sdk");
            let is_installed = project.join("node_modules").is_dir();
            assert!(is_installed, "the TS SDK is not installed: run `scripts/test interop`");
            let mut node = Command::new("node");
            node.arg(project.join("driver.js"));
            node
        }
    }
}
