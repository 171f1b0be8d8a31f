use bitcoin::{Amount, OutPoint, Txid};

use crate::{Delay, asset::AssetError};

/// Why data was refused. Messages hold no address and no secret, so they can be logged.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum Error {
    #[error("{0} is malformed")]
    Malformed(&'static str),
    #[error("the {what} of {delay} is under this network's floor of {floor_seconds} seconds")]
    DelayTooShort { what: &'static str, delay: Delay, floor_seconds: u64 },
    #[error("the {what} counts blocks, which only regtest allows")]
    DelayInBlocks { what: &'static str },
    #[error("the checkpoint script is not a delay for the forfeit key alone")]
    CheckpointScript,

    #[error("a transaction needs at least one input")]
    NoInputs,
    #[error("the script has no leaf that this spend can use")]
    NoUsableLeaf,
    #[error("locktimes in heights and in times cannot share a transaction")]
    MixedLocktimes,
    #[error("inputs of {} sats do not match outputs of {} sats", inputs.to_sat(), outputs.to_sat())]
    Unbalanced { inputs: Amount, outputs: Amount },
    #[error("amounts add up to more bitcoin than exists")]
    AmountOverflow,
    #[error("the transaction weighs {weight}, over the operator's limit of {limit}")]
    TooHeavy { weight: u64, limit: u64 },
    #[error("output {index} is outside the operator's limits")]
    OutputOutOfLimits { index: usize },
    #[error("the operator allows at most {limit} data or sub-dust outputs in a transaction")]
    TooManyDataOutputs { limit: usize },
    #[error("deposits and on-chain payments cannot share an intent")]
    BoardingWithOnchainOutput,
    #[error("assets can only go to an off-chain output")]
    AssetsLeftBehind,
    #[error(transparent)]
    Asset(#[from] AssetError),

    #[error("input {index} does not name exactly one leaf of the output it spends")]
    LeafMismatch { index: usize },
    #[error("none of our keys can sign input {index}")]
    NoKey { index: usize },
    #[error("a signature is missing on input {index} of {txid}")]
    MissingSignature { txid: Txid, index: usize },
    #[error("a signature on input {index} of {txid} is invalid")]
    InvalidSignature { txid: Txid, index: usize },
    #[error("the proof is not bound to its message")]
    ProofMessageMismatch,
    #[error("the preimage is not the contract's")]
    WrongPreimage,
    #[error("the fee would leave only dust")]
    FeeLeavesDust,

    #[error("the operator answered with transaction {got} in place of {expected}")]
    TransactionSwapped { expected: Txid, got: Txid },
    #[error("the operator's checkpoints are not the ones that were submitted")]
    CheckpointsSwapped,

    #[error("the operator sent {0} out of turn")]
    OutOfTurn(&'static str),
    #[error("the operator sent more than {limit} tree transactions")]
    TreeTooLarge { limit: usize },
    #[error("the tree is not a single branch from the batch output down to our coins")]
    BrokenBranch,
    #[error("tree transaction {txid} {fault}")]
    BadNode { txid: Txid, fault: &'static str },
    #[error("the tree does not pay the outputs that were asked for")]
    OutputsMissing,
    #[error("the commitment transaction {0}")]
    BadCommitment(&'static str),
    #[error("the nonces for {0} are not one for each cosigner")]
    NoncesMismatch(Txid),
    #[error("the connector for {0} does not descend from this batch's commitment")]
    BadConnector(OutPoint),
    #[error("MuSig2 failed: {0}")]
    Musig(String),

    #[error("transaction {0} is missing")]
    AncestorMissing(Txid),
    #[error("transaction {txid} {fault}")]
    BadAncestor { txid: Txid, fault: &'static str },
    #[error("two of its transactions spend the same output")]
    SpentTwice,
    #[error("its own transaction {0}")]
    CoinMisstated(&'static str),

    #[error("{what} has more than {limit} {unit}")]
    OverLimit { what: &'static str, limit: usize, unit: &'static str },
}
