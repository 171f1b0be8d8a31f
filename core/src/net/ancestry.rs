//! Fetching a coin's history from the indexer, however much of it that shows to strangers.

use std::{
    collections::BTreeSet,
    sync::atomic::{AtomicUsize, Ordering},
};

use ararat_protocol::{intent::Intent, psbt};
use ararat_wire::ark::{
    self, IndexerChainedTxType, get_virtual_txs_request::Auth as TxsAuth,
    get_vtxo_chain_request::Auth as ChainAuth,
};
use bitcoin::{OutPoint, Psbt, Txid};
use futures::{StreamExt, TryStreamExt, stream};

use super::{Operator, operator::answer};
use crate::{Error, Result};

/// Publishing this many, one to a block, would take four months.
const MAX_ANCESTORS: usize = 20_000;
/// Of all their PSBTs, which are held at once. Most have about 2 KB.
const MAX_HISTORY_BYTES: usize = 256 << 20;
const TXS_PER_CALL: usize = 250;
const CALLS_AT_ONCE: usize = 4;

/// The operator's list of a coin's ancestors. It only says what to ask for.
pub struct Pedigree {
    /// Sorted, and without the commitments, which come from the chain.
    pub txids: Vec<Txid>,
    /// What an indexer that is not public wants to see before it hands them over.
    token: String,
    /// The root of each batch's tree, with the commitment that it is said to spend.
    roots: Vec<(Txid, Txid)>,
}

impl Pedigree {
    /// The commitments that the transactions in `txids` spend from.
    pub fn commitments(&self) -> impl Iterator<Item = Txid> {
        let wanted = self.roots.iter().filter(|(root, _)| self.txids.binary_search(root).is_ok());
        wanted.map(|(_, commitment)| *commitment).collect::<BTreeSet<_>>().into_iter()
    }
}

fn withheld(cause: impl Into<Error>) -> Error {
    match cause.into() {
        Error::Unreachable { detail, .. } | Error::Refused { detail, .. } => {
            Error::HistoryWithheld { detail }
        }
        other => other,
    }
}

fn unusable(detail: &str) -> Error {
    Error::HistoryWithheld { detail: detail.into() }
}

fn count_bytes(total: &AtomicUsize, more: usize) -> Result<()> {
    let fits = total.fetch_add(more, Ordering::Relaxed) + more <= MAX_HISTORY_BYTES;
    let excess = || unusable(&format!("it is larger than {} MiB", MAX_HISTORY_BYTES >> 20));
    fits.then_some(()).ok_or_else(excess)
}

impl Operator {
    /// `proof` shows that the coin is ours. Only a public indexer answers in full without one.
    pub async fn pedigree(&self, coin: OutPoint, proof: Option<Intent>) -> Result<Pedigree> {
        let proof = proof.map(|intent| ark::IndexerIntent {
            proof: intent.proof.to_string(),
            message: intent.message,
        });
        let request = ark::GetVtxoChainRequest {
            outpoint: Some(ark::IndexerOutpoint { txid: coin.txid.to_string(), vout: coin.vout }),
            auth: proof.map(ChainAuth::Intent),
            ..Default::default()
        };
        let reply = answer(self.indexer().get_vtxo_chain(request)).await.map_err(withheld)?;
        let offchain =
            reply.chain.iter().filter(|tx| tx.r#type() != IndexerChainedTxType::Commitment);
        let txids = offchain.map(|tx| tx.txid.parse()).collect::<Result<Vec<Txid>, _>>();
        let mut txids = txids.map_err(|_| unusable("its list is malformed"))?;
        txids.sort_unstable();
        txids.dedup();
        if txids.len() > MAX_ANCESTORS || !reply.next_page_token.is_empty() {
            return Err(unusable(&format!("it is longer than {MAX_ANCESTORS} transactions")));
        }
        let if_root = |node: &ark::IndexerChain| {
            let parent: Txid = node.spends.first()?.get(..64)?.parse().ok()?;
            txids.binary_search(&parent).is_err().then_some((node.txid.parse().ok()?, parent))
        };
        let nodes = reply.chain.iter().filter(|tx| tx.r#type() == IndexerChainedTxType::Tree);
        Ok(Pedigree { roots: nodes.filter_map(if_root).collect(), txids, token: reply.auth_token })
    }

    /// An off-chain transaction as the indexer shows it to anyone, unchecked.
    pub async fn transaction(&self, txid: Txid) -> Result<Option<Psbt>> {
        let only = Pedigree { txids: vec![txid], token: String::new(), roots: Vec::new() };
        Ok(self.ancestors(&only).await?.pop())
    }

    pub async fn ancestors(&self, Pedigree { txids, token, .. }: &Pedigree) -> Result<Vec<Psbt>> {
        let request = |txids: &[Txid]| ark::GetVirtualTxsRequest {
            txids: txids.iter().map(Txid::to_string).collect(),
            page: None,
            auth: (!token.is_empty()).then(|| TxsAuth::Token(token.clone())),
        };
        let requests: Vec<_> = txids.chunks(TXS_PER_CALL).map(request).collect();
        let total = &AtomicUsize::new(0);
        let call = |request: ark::GetVirtualTxsRequest| async move {
            let asked = request.txids.len();
            let reply = answer(self.indexer().get_virtual_txs(request)).await.map_err(withheld)?;
            count_bytes(total, reply.txs.iter().map(String::len).sum())?;
            let psbts = reply.txs.iter().take(asked).map(|text| psbt::decode(text));
            psbts.collect::<Result<Vec<_>, _>>().map_err(|error| unusable(&error.to_string()))
        };
        stream::iter(requests).map(call).buffered(CALLS_AT_ONCE).try_concat().await
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_answers_for_one_history_share_a_limit() {
        let total = AtomicUsize::new(0);
        assert!((0..4).all(|_| count_bytes(&total, 64 << 20).is_ok()));
        assert_eq!(count_bytes(&total, 1), Err(unusable("it is larger than 256 MiB")));
    }
}
