//! A wallet of one of the three clients, and the processes that open it.

use std::path::Path;

use ararat_core::keys::{Keyring, Secret};
use ararat_protocol::{Closure, Network, SECP, Terms, VtxoScript};
use ararat_tests::{Peer, binary, eventually};
use bitcoin::{
    bip32::{DerivationPath, Xpriv},
    hex::{DisplayHex, FromHex},
    secp256k1::rand,
};
use serde::Deserialize;
use serde_json::{Value, json};
use tempfile::TempDir;
use tokio::process::Command;

use crate::{
    meter::{Meter, Usage},
    payer::Owner,
    stage::Stage,
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Ararat,
    ArkClient,
    TsSdk,
}

impl Kind {
    pub const ALL: [Self; 3] = [Self::Ararat, Self::ArkClient, Self::TsSdk];

    pub fn name(self) -> &'static str {
        match self {
            Self::Ararat => "Ararat",
            Self::ArkClient => "ark-client",
            Self::TsSdk => "TS SDK",
        }
    }

    /// A process that has loaded its code and holds no wallet yet.
    pub async fn launch(self) -> Peer {
        let mut program = Command::new(match self {
            Self::Ararat => binary("ararat-peer-ararat"),
            Self::ArkClient => binary("ararat-peer-ark-client"),
            Self::TsSdk => "node".into(),
        });
        if self == Self::TsSdk {
            let driver = Path::new(env!("CARGO_MANIFEST_DIR")).join("peers/ts-sdk/stored.js");
            program.arg("--no-warnings").arg(driver);
        }
        let mut peer = Peer::driving(self.name(), &mut program);
        order(&mut peer, "ready").await;
        peer
    }
}

#[derive(Debug, PartialEq, Eq, Deserialize)]
pub struct Overview {
    pub sats: u64,
    pub rows: usize,
}

pub struct Contender {
    pub kind: Kind,
    /// Whether the TS SDK uses more than its first key.
    pub rotates: bool,
    pub passphrase: Option<&'static str>,
    /// Words, or for `ark-client` a seed in hex.
    secret: String,
    dir: TempDir,
}

impl Contender {
    pub fn new(kind: Kind) -> Self {
        let secret = match kind {
            Kind::ArkClient => rand::random::<[[u8; 32]; 2]>().concat().to_lower_hex_string(),
            _ => Secret::generate().reveal().to_string(),
        };
        Self { kind, rotates: false, passphrase: None, secret, dir: TempDir::new().unwrap() }
    }

    pub fn dir(&self) -> &Path {
        self.dir.path()
    }

    pub fn lose_data(&mut self) {
        self.dir = TempDir::new().unwrap();
    }

    /// Its first addresses, each with its key.
    pub fn owners(&self, terms: &Terms, count: u32) -> Vec<Owner> {
        let keys: Vec<_> = if self.kind == Kind::ArkClient {
            let seed = Vec::from_hex(&self.secret).unwrap();
            let master = Xpriv::new_master(Network::Regtest.bitcoin(), &seed).unwrap();
            let key = |index| {
                let path: DerivationPath = format!("83696968'/11811'/0/{index}").parse().unwrap();
                master.derive_priv(&SECP, &path).unwrap().to_keypair(&SECP)
            };
            (0..count).map(key).collect()
        } else {
            let ring = Keyring::new(&Secret::parse(&self.secret, None).unwrap(), Network::Regtest);
            (0..count).map(|index| ring.keypair(index).unwrap()).collect()
        };
        let owner = |key: bitcoin::key::Keypair| {
            let (own, signer) = (key.x_only_public_key().0, terms.signer);
            let both = if self.kind == Kind::ArkClient { [signer, own] } else { [own, signer] };
            let leaves = [Closure::multisig(both), Closure::delayed(terms.exit_delay, own)];
            Owner { key, script: VtxoScript::new(leaves.map(|it| it.script()).into()).unwrap() }
        };
        keys.into_iter().map(owner).collect()
    }

    pub async fn open_in(&self, peer: &mut Peer, stage: &Stage) {
        let opening = json!({
            "command": "open", "operator": stage.operator.url, "esplora": stage.esplora.url,
            "dir": self.dir(), "secret": self.secret, "rotates": self.rotates,
            "passphrase": self.passphrase,
        });
        peer.call::<()>(opening).await;
    }

    pub async fn open(&self, stage: &Stage) -> Peer {
        let mut peer = self.kind.launch().await;
        self.open_in(&mut peer, stage).await;
        peer
    }

    /// Gives it one coin, its only one, and opens it.
    pub async fn funded(&self, stage: &Stage, sats: u64) -> Peer {
        let terms = &stage.payer.client.terms;
        let address = self.owners(terms, 1)[0].script.ark_address(terms.network, terms.signer);
        stage.give(&address.to_string(), sats).await;
        let mut peer = self.open(stage).await;
        if self.kind == Kind::Ararat {
            order(&mut peer, "restore").await;
            order(&mut peer, "sync").await;
        }
        let what = format!("{} has its coin", self.kind.name());
        eventually(&what, async || overview(&mut peer, 0).await.sats == sats).await;
        peer
    }
}

/// Gives a command that has no fields.
pub async fn order(peer: &mut Peer, command: &str) -> Value {
    peer.call(json!({ "command": command })).await
}

/// The balance, and with `rows` the first page of history.
pub async fn overview(peer: &mut Peer, rows: usize) -> Overview {
    peer.call(json!({ "command": "overview", "rows": rows })).await
}

pub async fn measure<T>(peer: &mut Peer, work: impl AsyncFnOnce(&mut Peer) -> T) -> Usage {
    let meter = Meter::start(peer.pid());
    work(peer).await;
    meter.stop()
}
