//! A made-up operator and wallet, and what several targets do with their input.

use std::sync::LazyLock;

use ararat_protocol::{
    ArkAddress, Closure, Delay, Height, Network, SECP, Spend, Terms, Timestamp, VtxoScript,
    ancestry::ChainTime,
    asset::{AssetId, Holding},
    terms::Limits,
};
use bitcoin::{
    Amount, OutPoint, Psbt, ScriptBuf, Transaction, TxIn, TxOut, Txid, XOnlyPublicKey,
    absolute::LockTime, hashes::Hash, key::Keypair, transaction::Version,
};

pub const OWNER: usize = 0;
pub const SIGNER: usize = 1;
pub const FORFEIT: usize = 2;
pub const STRANGER: usize = 3;

pub const NETWORK: Network = Network::Regtest;
pub const WEEK: Delay = Delay::Intervals(1181);
pub const NOW: Timestamp = Timestamp(1_800_000_000);
pub const TIP: ChainTime = ChainTime { height: Height(900_000), median_time: NOW };

pub static KEYS: LazyLock<[Keypair; 4]> = LazyLock::new(|| {
    [1, 2, 3, 4].map(|seed| Keypair::from_seckey_slice(&SECP, &[seed; 32]).unwrap())
});

pub static TERMS: LazyLock<Terms> = LazyLock::new(|| {
    let dust = Amount::from_sat(330);
    Terms {
        network: NETWORK,
        signer: key(SIGNER),
        deprecated_signers: Vec::new(),
        forfeit_key: key(FORFEIT),
        forfeit_script: pay(FORFEIT, 0).script_pubkey,
        checkpoint_leaf: Closure::delayed(WEEK, key(FORFEIT)).script(),
        exit_delay: WEEK,
        boarding_delay: WEEK,
        cycle_seconds: 30,
        dust,
        offchain_limits: Limits { min: dust, max: None },
        onchain_limits: Limits { min: dust, max: None },
        max_tx_weight: 40_000,
        max_data_outputs: 3,
        fees: Default::default(),
        digest: String::new(),
    }
});

pub fn key(whose: usize) -> XOnlyPublicKey {
    KEYS[whose].x_only_public_key().0
}

pub fn txid(seed: u8) -> Txid {
    Txid::from_byte_array([seed; 32])
}

pub fn holding(seed: u8, amount: u64) -> Holding {
    Holding { asset: AssetId { txid: txid(seed), group: 0 }, amount }
}

pub fn pay(whom: usize, sats: u64) -> TxOut {
    TxOut {
        value: Amount::from_sat(sats),
        script_pubkey: ScriptBuf::new_p2tr(&SECP, key(whom), None),
    }
}

pub fn own_script() -> VtxoScript {
    VtxoScript::standard(key(OWNER), key(SIGNER), WEEK)
}

pub fn ark_address() -> ArkAddress {
    own_script().ark_address(NETWORK, key(SIGNER))
}

pub fn coin(at: OutPoint, sats: u64) -> Spend {
    Spend::collaborative(at, Amount::from_sat(sats), own_script()).unwrap()
}

pub fn spending(previous_output: OutPoint, output: Vec<TxOut>) -> Psbt {
    let input = vec![TxIn { previous_output, ..TxIn::default() }];
    let tx = Transaction { version: Version(3), lock_time: LockTime::ZERO, input, output };
    Psbt::from_unsigned_tx(tx).unwrap()
}

pub fn join(psbts: &[Psbt]) -> Vec<u8> {
    psbts.iter().flat_map(Psbt::serialize).collect()
}

/// PSBTs one after another, up to the first that cannot be read.
pub fn split(mut bytes: &[u8]) -> Vec<Psbt> {
    std::iter::from_fn(|| Psbt::deserialize_from_reader(&mut bytes).ok()).collect()
}

pub fn sats(outputs: &[TxOut]) -> u128 {
    outputs.iter().map(|output| u128::from(output.value.to_sat())).sum()
}

pub fn assert_printable(text: &str) {
    let reorders = |c| matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    assert!(!text.is_empty() && !text.contains(char::is_control) && !text.contains(reorders));
}
