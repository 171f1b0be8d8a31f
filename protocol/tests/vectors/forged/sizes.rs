//! PSBTs that are cheap to state and dear to check.

use ararat_protocol::{
    Error,
    psbt::{self, fields},
};
use bitcoin::{Psbt, ScriptBuf, psbt::Input};

use super::operator::Plan;
use crate::fixtures::*;

fn refusal<T>(outcome: Result<T, Error>) -> String {
    outcome.err().expect("a refusal").to_string()
}

#[test]
fn a_tap_tree_has_a_limit_of_leaves() {
    let read = |count| {
        let mut input = Input::default();
        fields::set_tap_tree(&mut input, &vec![ScriptBuf::new(); count]);
        fields::tap_tree(&input).map(|leaves| leaves.unwrap().len())
    };
    assert_eq!(read(1_024), Ok(1_024));
    assert_eq!(refusal(read(1_025)), "a tap tree has more than 1024 leaves");
}

#[test]
fn a_tree_transaction_has_a_limit_of_cosigners() {
    let read = |count| {
        let mut input = Input::default();
        fields::set_cosigners(&mut input, &vec![pair(OWNER).public_key(); count]);
        fields::cosigners(&input).map(|keys| keys.len())
    };
    assert_eq!(read(4_096), Ok(4_096));
    assert_eq!(refusal(read(4_097)), "a tree transaction has more than 4096 cosigners");
}

#[test]
fn a_psbt_has_a_limit_of_size() {
    let padded = |bytes| -> Psbt {
        let mut proof = Plan::renewal().request.intent().unwrap().proof;
        fields::set_condition(&mut proof.inputs[0], &[vec![0; bytes]]);
        proof
    };
    assert!(psbt::decode(&padded(3_100_000).to_string()).is_ok());
    let too_large = psbt::decode(&padded(3_150_000).to_string());
    assert_eq!(refusal(too_large), "a PSBT has more than 4194304 characters");
}
