//! A believed transaction, then checkpoints and payments that descend from it. They are linked and
//! signed anew, so that a change gets past the txids and signatures.

use std::collections::HashMap;

use ararat_protocol::{
    Closure, Spend, VtxoScript,
    ancestry::{Claim, Role, Source, check_assets, packet_of},
    asset::{Action, Control},
    closure::Guard,
    extension::Extension,
    offchain::Transfer,
    psbt, tx,
};
use bitcoin::{
    Amount, OutPoint, Psbt, TxOut,
    absolute::LockTime,
    hashes::{Hash, sha256},
    opcodes::all::{OP_EQUAL, OP_SHA256},
    script::Builder,
};

use crate::{Seeds, fixtures::*};

pub fn check(data: &[u8]) -> bool {
    let mut psbts = split(data);
    for index in 1..psbts.len() {
        let parent = psbts[index - 1].unsigned_tx.clone();
        let child = &mut psbts[index];
        for (txin, input) in child.unsigned_tx.input.iter_mut().zip(&mut child.inputs) {
            txin.previous_output.txid = parent.compute_txid();
            input.witness_utxo = parent.output.get(txin.previous_output.vout as usize).cloned();
        }
        let _ = psbt::sign_all(child, &*KEYS);
    }
    let [first, rest @ .., last] = &psbts[..] else { return false };
    let (first, coin) = (&first.unsigned_tx, last.unsigned_tx.compute_txid());
    let source = Source { role: Role::Tree, outputs: first.output.clone() };
    let claim = Claim::new(coin, rest.iter().chain([last]).cloned().collect());
    let sources = HashMap::from([(first.compute_txid(), source)]);
    let Ok(steps) = claim.verify(sources, &TERMS, TIP) else { return false };

    let mut parent = first;
    for tx in steps.iter().map(|step| &step.tx) {
        let spent =
            tx.input.iter().map(|it| parent.output[it.previous_output.vout as usize].clone());
        assert_eq!(sats(&tx.output), sats(&spent.collect::<Vec<_>>()));
        assert!(tx.version.0 == 3 && tx.output.contains(&tx::anchor()));
        assert!(tx.input.iter().all(|it| !it.witness.is_empty()));
        assert!(tx.input.iter().all(|it| !it.sequence.is_relative_lock_time()));
        parent = tx;
    }
    let held = packet_of(parent).map(|packet| packet.holdings(coin)).unwrap_or_default();
    let held: Vec<_> = held.into_values().flatten().collect();
    let steps = steps.into_iter().map(|step| (step.tx.compute_txid(), step)).collect();
    check_assets(coin, &held, &steps).is_ok()
}

/// Two payments in a row. The first spends through `guard` and issues an asset, and the second
/// passes that on.
fn history(guard: Guard, condition: Vec<Vec<u8>>) -> Vec<Psbt> {
    let leaves = [
        Closure::new(guard, [key(OWNER), key(SIGNER)]).script(),
        Closure::delayed(WEEK, key(OWNER)).script(),
    ];
    let (script, value) = (VtxoScript::new(leaves.into()).unwrap(), Amount::from_sat(5_000));
    let locked = TxOut { value, script_pubkey: script.script_pubkey() };
    let first = spending(OutPoint::new(txid(1), 0), vec![locked]);
    let at = OutPoint::new(first.unsigned_tx.compute_txid(), 0);
    let mut spend = Spend::collaborative(at, value, script).unwrap();
    spend.condition = condition;

    let transfer = |spend, packet| {
        let outputs = vec![ark_address().txout(value, TERMS.dust), Extension::to_txout(&packet)];
        Transfer::build(&[spend], outputs, &TERMS.checkpoint_leaf).unwrap()
    };
    let issue = Action::Issue { amount: 50, metadata: Default::default(), control: Control::New };
    let issued = issue.packet(&[], 0).unwrap();
    let one = transfer(spend, issued.clone().into());
    let held = issued.holdings(one.txid()).remove(&0).unwrap();
    let reissue = Action::Reissue { more: held[0], control: held[1].asset };
    let packet = reissue.packet(&[(0, &held)], 0).unwrap();
    let two = transfer(coin(OutPoint::new(one.txid(), 0), value.to_sat()), packet.into());
    [vec![first], one.checkpoints, vec![one.ark_tx], two.checkpoints, vec![two.ark_tx]].concat()
}

pub fn seeds() -> Seeds {
    let hash = sha256::Hash::hash(&[7; 32]).to_byte_array();
    let lock = Builder::new().push_opcode(OP_SHA256).push_slice(hash).push_opcode(OP_EQUAL);
    vec![
        join(&history(Guard::None, Vec::new())),
        join(&history(Guard::After(LockTime::from_consensus(800_000)), Vec::new())[..3]),
        join(&history(Guard::Condition(lock.into_script()), vec![vec![7; 32]])[..3]),
    ]
}
