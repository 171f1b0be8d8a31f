//! The sandbox in this process, with the wallets' devices, and what it really holds.

use std::{
    cell::RefCell,
    rc::Rc,
    time::{SystemTime, UNIX_EPOCH},
};

use ararat_protocol::ArkAddress;
use ararat_sandbox::{
    Chain, Config, Sandbox,
    client::{Client, random_key},
};
use ararat_tests::http_client;
use ararat_wire::ark::{GetVtxosRequest, IndexerVtxo};
use bitcoin::{Address, Amount, OutPoint, ScriptBuf};
use serde_json::{Value, json};

use crate::{books::Books, device::Device, journal::Journal, plan::Provider};

pub const HOUR: u64 = 3_600;
pub const DAY: u64 = 24 * HOUR;
/// How far in the past it starts, since no block may be dated in the future.
const HEAD_START: u64 = 200 * DAY;
/// For each new coin, where the operator charges.
const OUTPUT_FEE: u64 = 3;
const ABOUT_A_DAY: u32 = 169 * 512;

pub struct World {
    pub sandbox: Sandbox,
    pub devices: Vec<Device>,
    pub books: RefCell<Books>,
    pub journal: Rc<Journal>,
    pub output_fee: u64,
    onlooker: Client,
    http: reqwest::Client,
}

pub fn script_of(address: &str) -> ScriptBuf {
    address.parse::<Address<_>>().unwrap().assume_checked().script_pubkey()
}

fn system_time() -> u64 {
    SystemTime::now().duration_since(UNIX_EPOCH).unwrap().as_secs()
}

impl World {
    pub async fn start(providers: &[Provider], operator_charges: bool, has_disks: bool) -> Self {
        let config = Config {
            start_time: Some(system_time() - HEAD_START),
            exit_delay: ABOUT_A_DAY,
            checkpoint_delay: ABOUT_A_DAY,
            boarding_delay: 3 * ABOUT_A_DAY,
            ..Config::default()
        };
        let sandbox = Sandbox::start(config).await.unwrap();
        let mut world = Self {
            onlooker: Client::connect(&sandbox.urls().operator).await.unwrap(),
            sandbox,
            devices: Vec::new(),
            books: RefCell::default(),
            journal: Journal::new().into(),
            output_fee: if operator_charges { OUTPUT_FEE } else { 0 },
            http: http_client(),
        };
        if operator_charges {
            let fees =
                json!({"offchain_output": format!("{OUTPUT_FEE}.0"), "onchain_output": "150.0"});
            world.command("/operator/fees", fees).await;
        }
        for (name, provider) in ["alice", "bob", "carol"].into_iter().zip(providers) {
            let device = Device::create(&world, name, *provider, has_disks).await;
            world.devices.push(device);
        }
        world
    }

    pub fn chain(&self) -> &Chain {
        self.sandbox.chain()
    }

    pub fn now(&self) -> u64 {
        self.chain().clock().now()
    }

    /// What a wallet adds to the system's time to have the sandbox's.
    pub fn clock_offset(&self) -> i64 {
        self.now() as i64 - system_time() as i64
    }

    pub fn mine(&self, blocks: u32) {
        self.chain().mine(blocks).unwrap();
    }

    pub fn jump(&self, seconds: u64) {
        self.journal.note(format_args!("time jumps by {seconds} s"));
        // What waits in the mempool would not have waited that long.
        self.mine(1);
        self.chain().warp(seconds).unwrap();
        self.devices.iter().for_each(|device| device.set_clock(self));
    }

    pub async fn control(&self, route: &str, body: Value) -> Result<Value, Value> {
        let request = self.http.post(format!("{}{route}", self.sandbox.urls().control));
        let response = request.json(&body).send().await.unwrap();
        let is_done = response.status().is_success();
        let answer = response.json().await.unwrap();
        if is_done { Ok(answer) } else { Err(answer) }
    }

    pub async fn command(&self, route: &str, body: Value) -> Value {
        self.control(route, body).await.unwrap_or_else(|refusal| panic!("{route}: {refusal}"))
    }

    pub async fn faucet(&self, address: &str, sats: u64) -> Value {
        self.command("/faucet", json!({"address": address, "sats": sats})).await
    }

    pub fn pay_on_chain(&self, address: &str, sats: u64) -> OutPoint {
        self.chain().pay(&script_of(address), Amount::from_sat(sats)).unwrap()
    }

    pub async fn set_conduct(&self, behaviour: &str) {
        for route in ["/solver", "/boltz"] {
            self.command(route, json!({"behaviour": behaviour})).await;
        }
    }

    /// Somebody whom nobody has paid yet.
    pub fn stranger(&self) -> Client {
        let mut stranger = self.onlooker.clone();
        stranger.key = random_key();
        stranger
    }

    /// Every payment that an address or an invoice ever got, in sats.
    pub async fn arrivals(&self, destination: &str) -> Vec<u64> {
        if let Ok(address) = destination.parse::<ArkAddress>() {
            let scripts = vec![address.script_pubkey().to_hex_string()];
            let coins = self.index(GetVtxosRequest { scripts, ..Default::default() }).await;
            return coins.iter().map(|coin| coin.amount).collect();
        }
        let (count, sats) = if destination.starts_with("lnbcrt") {
            let status = self.command("/lightning/status", json!({"text": destination})).await;
            (status["payments"].as_u64().unwrap(), status["paid_sat"].as_u64().unwrap())
        } else {
            let url = format!("{}/address/{destination}", self.sandbox.urls().esplora);
            let stats: Value = self.http.get(url).send().await.unwrap().json().await.unwrap();
            let both = |field| {
                ["chain_stats", "mempool_stats"].map(|of| stats[of][field].as_u64().unwrap())
            };
            (both("funded_txo_count").iter().sum(), both("funded_txo_sum").iter().sum())
        };
        (0..count).map(|_| sats / count).collect()
    }

    pub async fn listed(&self, outpoint: &str) -> Option<IndexerVtxo> {
        let outpoints = vec![outpoint.to_owned()];
        self.index(GetVtxosRequest { outpoints, ..Default::default() }).await.pop()
    }

    async fn index(&self, request: GetVtxosRequest) -> Vec<IndexerVtxo> {
        let ask = async || self.onlooker.indexer().get_vtxos(request.clone()).await.ok();
        // An outage may have cut the connection since its last use.
        ararat_tests::eventually_some("the index answers", ask).await.into_inner().vtxos
    }
}
