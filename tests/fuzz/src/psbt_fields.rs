//! A PSBT with Arkade's fields, and all that is worked out from one.

use ararat_protocol::{
    VtxoScript,
    intent::{Intent, Message},
    note::Note,
    psbt::{self, fields},
};
use bitcoin::{
    OutPoint,
    base64::{Engine, prelude::BASE64_STANDARD},
    psbt::Input,
};

use crate::{Seeds, fixtures::*};

const MESSAGE: Message = Message::Delete { expire_at: 0 };

pub fn check(data: &[u8]) -> bool {
    let Ok(mut read) = psbt::decode(&BASE64_STANDARD.encode(data)) else { return false };
    read.inputs.iter().for_each(check_fields);
    let _ = Intent { proof: read.clone(), message: MESSAGE.encode() }.verify(&[key(SIGNER)]);
    let _ = (psbt::signed_weight(&read), psbt::verify_all(&read, &[]));

    // Signed anew, so that a change gets past the signatures.
    read.inputs.iter_mut().for_each(|input| input.tap_script_sigs.clear());
    if psbt::sign_all(&mut read, &*KEYS).is_ok() && psbt::verify_all(&read, &[]).is_ok() {
        let weight = psbt::extract(&read).map(|tx| tx.weight());
        assert_eq!(weight, psbt::signed_weight(&read));
    }
    true
}

/// What is read must be written back to the same meaning.
fn check_fields(input: &Input) {
    let mut copy = Input::default();
    if let Ok(Some(leaves)) = fields::tap_tree(input) {
        fields::set_tap_tree(&mut copy, &leaves);
        assert_eq!(fields::tap_tree(&copy), Ok(Some(leaves.clone())));
        if let Ok(tree) = VtxoScript::new(leaves) {
            assert!(tree.leaves().iter().all(|leaf| tree.control_block(leaf).is_some()));
        }
    }
    if let Ok(keys) = fields::cosigners(input) {
        fields::set_cosigners(&mut copy, &keys);
        assert_eq!(fields::cosigners(&copy), Ok(keys));
    }
    if let Ok(Some(expiry)) = fields::expiry(input) {
        fields::set_expiry(&mut copy, expiry);
        assert_eq!(fields::expiry(&copy), Ok(Some(expiry)));
    }
    if let Ok(Some(items)) = fields::condition(input) {
        fields::set_condition(&mut copy, &items);
        assert_eq!(fields::condition(&copy), Ok(Some(items)));
    }
}

pub fn seeds() -> Seeds {
    let inputs = [coin(OutPoint::new(txid(9), 0), 5_000), Note::new([8; 32], 500).spend().unwrap()];
    let proof = Intent::ownership(&MESSAGE, &inputs, &[KEYS[OWNER]]).unwrap().proof;
    let others = [crate::tree::seeds(), crate::ancestry::seeds()].concat();
    let all = others.iter().flat_map(|seed| split(seed)).chain([proof]);
    all.map(|psbt| psbt.serialize()).collect()
}
