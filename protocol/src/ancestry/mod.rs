//! A coin's history: the signed transactions that lead to it from the chain.
//!
//! A [`Step`] comes only out of the checks here, or from a transaction that we signed after checks
//! of our own. Each is checked once, against its parents alone, so coins can share their steps.

mod assets;
mod spends;
mod tree;

use std::collections::{HashMap, HashSet};

use bitcoin::{Amount, OutPoint, Psbt, Script, Transaction, TxOut, Txid};
use serde::{Deserialize, Serialize};

pub use self::assets::{check_assets, check_holdings, packet_of};
use crate::{Delay, Error, Height, Terms, Timestamp, offchain, psbt::fields};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Role {
    Commitment,
    Tree,
    Checkpoint,
    Payment,
}

/// What it takes to plan around a step without reading its transaction.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Outline {
    pub role: Role,
    pub inputs: Vec<OutPoint>,
    /// How soon after an input confirms somebody else can take it, if ever.
    pub window: Option<Delay>,
    pub vbytes: u64,
    pub is_relayable: bool,
}

/// A transaction that is ready to broadcast.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Step {
    pub tx: Transaction,
    pub outline: Outline,
}

impl Step {
    fn new(tx: Transaction, role: Role, window: Option<Delay>) -> Self {
        let outline = Outline {
            role,
            inputs: tx.input.iter().map(|input| input.previous_output).collect(),
            window,
            vbytes: tx.weight().to_vbytes_ceil(),
            is_relayable: !tx.output.iter().any(crate::batch::is_empty_sibling),
        };
        Self { tx, outline }
    }
}

/// A transaction that is believed already: a stored step, or one that the chain has.
#[derive(Clone, Debug)]
pub struct Source {
    pub role: Role,
    pub outputs: Vec<TxOut>,
}

/// The chain's newest block, by which locktimes are judged.
#[derive(Clone, Copy, Debug)]
pub struct ChainTime {
    pub height: Height,
    pub median_time: Timestamp,
}

/// A parent that is not among the transactions handed over.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Foundation {
    pub txid: Txid,
    /// Only a batch's tree may rest on the chain directly.
    pub may_be_onchain: bool,
}

/// Those of an operator's transactions that lead to one coin, parents first, as yet unchecked.
pub struct Claim {
    psbts: Vec<(Txid, Psbt)>,
    foundations: Vec<Foundation>,
}

impl Claim {
    /// `psbts` come in any order. Any that `coin` does not descend from is dropped.
    pub fn new(coin: Txid, psbts: Vec<Psbt>) -> Self {
        enum Visit {
            Enter(Foundation),
            Leave(Txid, Box<Psbt>),
        }
        let mut unvisited: HashMap<_, _> =
            psbts.into_iter().map(|psbt| (psbt.unsigned_tx.compute_txid(), psbt)).collect();
        let mut claim = Self { psbts: Vec::new(), foundations: Vec::new() };
        let mut seen = HashSet::new();
        let mut stack = vec![Visit::Enter(Foundation { txid: coin, may_be_onchain: false })];
        while let Some(visit) = stack.pop() {
            match visit {
                Visit::Leave(txid, psbt) => claim.psbts.push((txid, *psbt)),
                Visit::Enter(parent) if !seen.insert(parent.txid) => {}
                Visit::Enter(parent) => match unvisited.remove(&parent.txid) {
                    None => claim.foundations.push(parent),
                    Some(psbt) => {
                        let may_be_onchain = is_tree_node(&psbt);
                        let txids = psbt.unsigned_tx.input.iter().map(|i| i.previous_output.txid);
                        let parents: Vec<_> =
                            txids.map(|txid| Foundation { txid, may_be_onchain }).collect();
                        stack.push(Visit::Leave(parent.txid, psbt.into()));
                        stack.extend(parents.into_iter().map(Visit::Enter));
                    }
                },
            }
        }
        claim
    }

    /// What [`verify`](Self::verify) needs a source for.
    pub fn foundations(&self) -> &[Foundation] {
        &self.foundations
    }

    /// Checks every link, amount, script, timelock and signature, and gives the steps parents
    /// first. Whether two steps spend the same output is for [`check_distinct`] to say.
    pub fn verify(
        self,
        mut sources: HashMap<Txid, Source>,
        terms: &Terms,
        now: ChainTime,
    ) -> Result<Vec<Step>, Error> {
        let mut steps = Vec::with_capacity(self.psbts.len());
        let mut leaves = spends::Leaves::default();
        for (txid, psbt) in self.psbts {
            let parent = |input: &bitcoin::TxIn| {
                let OutPoint { txid: parent, vout } = input.previous_output;
                let source = sources.get(&parent).ok_or(Error::AncestorMissing(parent))?;
                let fault = "spends an output that does not exist";
                let output = source.outputs.get(vout as usize);
                Ok((source.role, output.ok_or(Error::BadAncestor { txid, fault })?.clone()))
            };
            let parents: Vec<_> =
                psbt.unsigned_tx.input.iter().map(parent).collect::<Result<_, Error>>()?;
            let step = if is_tree_node(&psbt) {
                tree::check(txid, &psbt, &parents, terms)?
            } else {
                spends::check(txid, &psbt, &parents, (terms, now), &mut leaves)?
            };
            let source = Source { role: step.outline.role, outputs: step.tx.output.clone() };
            sources.insert(txid, source);
            steps.push(step);
        }
        Ok(steps)
    }
}

fn is_tree_node(psbt: &Psbt) -> bool {
    psbt.inputs.first().is_some_and(|input| fields::cosigners(input) != Ok(Vec::new()))
}

/// Checks that no output is spent twice in one history, of which only a part could then confirm.
pub fn check_distinct<'a>(outlines: impl IntoIterator<Item = &'a Outline>) -> Result<(), Error> {
    let mut spent = foldhash::HashSet::default();
    let mut inputs = outlines.into_iter().flat_map(|outline| &outline.inputs);
    inputs.all(|input| spent.insert(input)).then_some(()).ok_or(Error::SpentTwice)
}

/// Checks that `step` makes the coin that the operator lists.
pub fn check_coin(step: &Step, vout: u32, script: &Script, amount: Amount) -> Result<(), Error> {
    let is_locked_to_us = |actual: &Script| {
        let is_our_sub_dust = offchain::is_sub_dust(actual)
            && actual.as_bytes().get(2..) == script.as_bytes().get(2..);
        actual == script || (is_our_sub_dust && amount < script.minimal_non_dust())
    };
    match step.tx.output.get(vout as usize).filter(|_| step.outline.role != Role::Checkpoint) {
        Some(output) if !is_locked_to_us(&output.script_pubkey) => {
            Err(Error::CoinMisstated("pays another address"))
        }
        Some(output) if output.value != amount => Err(Error::CoinMisstated("pays another amount")),
        Some(_) => Ok(()),
        None => Err(Error::CoinMisstated("makes no such coin")),
    }
}
