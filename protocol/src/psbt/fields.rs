//! Arkade's own PSBT input fields.

use bitcoin::{
    ScriptBuf, Sequence,
    consensus::encode::{deserialize, deserialize_partial, serialize},
    psbt::{Input, raw::Key},
    script::{read_scriptint, write_scriptint},
    secp256k1::PublicKey,
    taproot::LeafVersion,
};

use crate::{Delay, Error};

const KEY_TYPE: u8 = 0xde;
const TAP_TREE: &[u8] = b"taptree";
const COSIGNER: &[u8] = b"cosigner";
const EXPIRY: &[u8] = b"expiry";
const CONDITION: &[u8] = b"condition";

/// A swap's contract has nine. Each leaf costs three bytes to state, and a merkle path to check.
const MAX_LEAVES: usize = 1_024;
/// The root of a tree has one for each intent in its batch. Each costs a multiplication to check.
const MAX_COSIGNERS: usize = 4_096;

fn key(name: &[u8]) -> Key {
    Key { type_value: KEY_TYPE, key: name.to_vec() }
}

pub fn set_tap_tree(input: &mut Input, leaves: &[ScriptBuf]) {
    // Nobody reads the depth byte: the shape always follows from the order.
    let header = [1, LeafVersion::TapScript.to_consensus()];
    let value = leaves.iter().flat_map(|leaf| [header.to_vec(), serialize(leaf)]).flatten();
    input.unknown.insert(key(TAP_TREE), value.collect());
}

pub fn tap_tree(input: &Input) -> Result<Option<Vec<ScriptBuf>>, Error> {
    let Some(mut rest) = input.unknown.get(&key(TAP_TREE)).map(Vec::as_slice) else {
        return Ok(None);
    };
    let mut leaves = Vec::new();
    while !rest.is_empty() {
        if leaves.len() == MAX_LEAVES {
            return Err(Error::OverLimit { what: "a tap tree", limit: MAX_LEAVES, unit: "leaves" });
        }
        let body = rest.get(2..).unwrap_or_default();
        let (leaf, length) =
            deserialize_partial(body).map_err(|_| Error::Malformed("a tap tree field"))?;
        leaves.push(leaf);
        rest = &body[length..];
    }
    Ok(Some(leaves))
}

pub fn set_cosigners(input: &mut Input, cosigners: &[PublicKey]) {
    for (index, cosigner) in (0u32..).zip(cosigners) {
        let name = [COSIGNER, &index.to_be_bytes()].concat();
        input.unknown.insert(key(&name), cosigner.serialize().to_vec());
    }
}

pub fn cosigners(input: &Input) -> Result<Vec<PublicKey>, Error> {
    let fields = input.unknown.iter();
    let fields =
        fields.filter(|(name, _)| name.type_value == KEY_TYPE && name.key.starts_with(COSIGNER));
    if fields.clone().count() > MAX_COSIGNERS {
        let what = "a tree transaction";
        return Err(Error::OverLimit { what, limit: MAX_COSIGNERS, unit: "cosigners" });
    }
    fields
        .map(|(_, value)| PublicKey::from_slice(value).map_err(|_| Error::Malformed("a cosigner")))
        .collect()
}

pub fn set_expiry(input: &mut Input, expiry: Delay) {
    let mut number = [0; 8];
    let length = write_scriptint(&mut number, expiry.sequence().0.into());
    input.unknown.insert(key(EXPIRY), number[..length].to_vec());
}

pub fn expiry(input: &Input) -> Result<Option<Delay>, Error> {
    let read = |value: &Vec<u8>| {
        let number = u32::try_from(read_scriptint(value).ok()?).ok()?;
        Delay::from_sequence(Sequence(number))
    };
    let field = input.unknown.get(&key(EXPIRY));
    field.map(|value| read(value).ok_or(Error::Malformed("an expiry field"))).transpose()
}

pub fn set_condition(input: &mut Input, items: &[Vec<u8>]) {
    input.unknown.insert(key(CONDITION), serialize(&items.to_vec()));
}

pub fn condition(input: &Input) -> Result<Option<Vec<Vec<u8>>>, Error> {
    let field = input.unknown.get(&key(CONDITION));
    field.map(|value| deserialize(value).map_err(|_| Error::Malformed("a condition"))).transpose()
}
