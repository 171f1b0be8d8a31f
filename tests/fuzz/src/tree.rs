//! A commitment and the transactions below it, as a branch of coins and as one of connectors. Each
//! is linked anew to the one before, so that a change gets past the txids.

use std::collections::HashMap;

use ararat_protocol::{
    ancestry::{Claim, Role, Source},
    batch::{Branch, CONNECTOR_OUTPUT, Connector, Node, forfeit, musig::Cosigners, sweep_leaf},
    psbt::fields,
    tx,
};
use bitcoin::{
    Amount, OutPoint, Psbt, TapSighashType, Transaction, TxOut, secp256k1::schnorr, taproot,
};

use crate::{Seeds, fixtures::*};

pub fn check(data: &[u8]) -> bool {
    let mut psbts = split(data);
    for index in 1..psbts.len() {
        let parent = psbts[index - 1].unsigned_tx.compute_txid();
        psbts[index].unsigned_tx.input.iter_mut().for_each(|it| it.previous_output.txid = parent);
    }
    let [commitment, nodes @ ..] = &psbts[..] else { return false };
    check_coins(&commitment.unsigned_tx, nodes) | check_connectors(&commitment.unsigned_tx, nodes)
}

fn asked() -> Vec<TxOut> {
    vec![pay(OWNER, 4_000), tx::anchor()]
}

fn check_coins(commitment: &Transaction, nodes: &[Psbt]) -> bool {
    assert!(as_history(commitment, nodes.to_vec()).is_none_or(|txs| txs.len() == nodes.len()));
    let own_key = KEYS[OWNER].public_key();
    let branch = Branch::leading_to(&asked(), own_key, commitment, nodes, WEEK, key(FORFEIT));
    let Ok(mut branch) = branch else { return false };
    assert_descend(commitment, nodes);
    assert_eq!(branch.nodes().last().unwrap().tx.output, asked());
    assert!(branch.nodes().iter().all(|node| node.cosigners.keys().contains(&own_key)));

    // What we cosign must later pass as our coin's history.
    let mut signed = nodes.to_vec();
    for (node, psbt) in branch.nodes().to_vec().iter().zip(&mut signed) {
        let Some(signature) = cosign(node) else { return true };
        branch.add_signature(node.txid, signature).unwrap();
        let sighash_type = TapSighashType::Default;
        psbt.inputs[0].tap_key_sig = Some(taproot::Signature { signature, sighash_type });
    }
    assert_eq!(as_history(commitment, signed), Some(branch.signed().unwrap()));
    true
}

fn as_history(commitment: &Transaction, nodes: Vec<Psbt>) -> Option<Vec<Transaction>> {
    let source = Source { role: Role::Commitment, outputs: commitment.output.clone() };
    let claim = Claim::new(nodes.last()?.unsigned_tx.compute_txid(), nodes);
    let steps = claim.verify(HashMap::from([(commitment.compute_txid(), source)]), &TERMS, TIP);
    Some(steps.ok()?.into_iter().map(|step| step.tx).collect())
}

fn cosign(Node { cosigners, message, .. }: &Node) -> Option<schnorr::Signature> {
    let pairs = cosigners.keys().iter().map(|key| KEYS.iter().find(|it| it.public_key() == *key));
    let pairs: Vec<_> = pairs.collect::<Option<_>>().filter(|all: &Vec<_>| all.len() > 1)?;
    let secrets: Vec<_> = pairs.iter().map(|it| cosigners.nonce(it, message).unwrap()).collect();
    let nonces: Vec<_> = secrets.iter().map(|secret| secret.public_nonce()).collect();
    let sign = |(pair, secret)| cosigners.sign(pair, secret, &nonces, message).unwrap();
    Some(cosigners.combine(pairs.into_iter().zip(secrets).map(sign), &nonces, message).unwrap())
}

fn check_connectors(commitment: &Transaction, nodes: &[Psbt]) -> bool {
    let coin = OutPoint::new(txid(9), 0);
    let connector = |node: &Psbt| Connector { tx: node.unsigned_tx.clone(), coin: None };
    let mut connectors: Vec<_> = nodes.iter().map(connector).collect();
    let Some(leaf) = connectors.last_mut() else { return false };
    leaf.coin = Some(coin);
    let Ok(Some((_, output))) = forfeit::connector_for(coin, &connectors, commitment) else {
        return false;
    };
    assert_descend(commitment, nodes);
    let root = &commitment.output[CONNECTOR_OUTPUT as usize];
    assert_eq!(output.script_pubkey, root.script_pubkey);
    true
}

/// Each can be broadcast at once, and pays out what it spends.
fn assert_descend<'a>(mut parent: &'a Transaction, nodes: &'a [Psbt]) {
    for tx in nodes.iter().map(|node| &node.unsigned_tx) {
        assert!(tx.input.len() == 1 && !tx.is_lock_time_enabled() && tx.version.0 == 3);
        let spent = &parent.output[tx.input[0].previous_output.vout as usize];
        assert_eq!(sats(&tx.output), spent.value.to_sat().into());
        assert_eq!(tx.output.last(), Some(&tx::anchor()));
        parent = tx;
    }
}

pub fn seeds() -> Seeds {
    let keys = |count| KEYS[..count].iter().map(|pair| pair.public_key()).collect::<Vec<_>>();
    let locked = |count, sats| {
        let sweep = sweep_leaf(WEEK, key(FORFEIT)).tapscript_leaf_hash().into();
        let script_pubkey = Cosigners::new(keys(count), sweep).unwrap().script_pubkey();
        TxOut { value: Amount::from_sat(sats), script_pubkey }
    };
    let below = |parent: &Psbt, vout, outputs| {
        spending(OutPoint::new(parent.unsigned_tx.compute_txid(), vout), outputs)
    };
    let node = |parent: &Psbt, count, outputs| {
        let mut node = below(parent, 0, outputs);
        fields::set_cosigners(&mut node.inputs[0], &keys(count));
        fields::set_expiry(&mut node.inputs[0], WEEK);
        node
    };
    let commitment = spending(OutPoint::new(txid(1), 0), vec![locked(3, 9_000), pay(SIGNER, 660)]);
    let root = node(&commitment, 3, vec![locked(2, 4_000), pay(STRANGER, 5_000), tx::anchor()]);
    let leaf = node(&root, 2, asked());
    let fork = below(&commitment, 1, vec![pay(SIGNER, 330), pay(SIGNER, 330), tx::anchor()]);
    let connector = below(&fork, 1, vec![pay(SIGNER, 330), tx::anchor()]);
    vec![join(&[commitment.clone(), root, leaf]), join(&[commitment, fork, connector])]
}
