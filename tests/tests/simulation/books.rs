//! What the owners ordered and were sent, written down outside their wallets.

use std::collections::{HashMap, HashSet};

use ararat_core::view::Entry;
use bitcoin::OutPoint;

#[derive(Clone, Default)]
pub struct Books {
    pub payments: Vec<Payment>,
    pub incomes: Vec<Income>,
    /// What a wallet said that a swap to one of its requests would cost, by wallet and request.
    pub swap_fees: HashMap<(usize, i64), u64>,
    /// What each wallet's fee address was sent.
    pub fee_money: Vec<(usize, OutPoint)>,
    /// The wallets that had a `FinalizeTx` garbled.
    pub garbled: HashSet<usize>,
    /// The services that are down.
    pub outages: Vec<&'static str>,
    /// Coins that were due, and that a lull left as they were.
    pub passed_over: HashSet<String>,
}

/// One wish to pay, however often it was tried. Its destination is used for nothing else.
#[derive(Clone)]
pub struct Payment {
    pub label: String,
    pub payer: usize,
    pub payee: Option<usize>,
    pub destination: String,
    /// The amount and the fee of each quote that was accepted.
    pub quotes: Vec<(u64, u64)>,
}

impl Payment {
    pub fn is_shown_by(&self, row: &Entry) -> bool {
        row.label.as_ref() == Some(&self.label)
            || row.recipients.iter().any(|payee| payee.address == self.destination)
    }
}

#[derive(Clone)]
pub struct Income {
    pub wallet: usize,
    pub sats: u64,
    /// It counts only if this was settled.
    pub invoice: Option<String>,
    /// What was paid on the chain.
    pub output: Option<OutPoint>,
}
