//! A sandbox, which wallets reach through links and the payer reaches directly.

use std::sync::{Arc, atomic::Ordering::Relaxed};

use ararat_tests::Sandbox;

use crate::{
    link::{Conditions, Link},
    payer::Payer,
};

pub const ROUND_TRIP_MILLIS: u64 = 100;
pub const DELAYS: [u64; 2] = [0, ROUND_TRIP_MILLIS];

pub struct Stage {
    pub sandbox: Sandbox,
    pub payer: Payer,
    pub operator: Link,
    pub esplora: Link,
    conditions: Arc<Conditions>,
}

impl Stage {
    pub async fn start(cycle_seconds: u32) -> Self {
        let sandbox = Sandbox::builder().cycle(cycle_seconds).start().await.unwrap();
        let conditions = Arc::<Conditions>::default();
        Self {
            payer: Payer::new(&sandbox).await,
            operator: Link::to(sandbox.operator_url(), conditions.clone()).await,
            esplora: Link::to(sandbox.esplora_url(), conditions.clone()).await,
            sandbox,
            conditions,
        }
    }

    pub fn delay(&self, round_trip_millis: u64) {
        self.conditions.round_trip_millis.store(round_trip_millis, Relaxed);
    }

    /// Since the last call.
    pub fn take_bytes(&self) -> u64 {
        self.conditions.bytes.swap(0, Relaxed)
    }

    /// A coin from a batch of its own, which has confirmed.
    pub async fn give(&self, address: &str, sats: u64) {
        self.sandbox.faucet(address, sats).await;
        self.sandbox.mine(6).await;
    }
}
