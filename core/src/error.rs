use std::fmt;

use serde::{Deserialize, Serialize};
use ts_rs::TS;

use crate::{
    asset_error::AssetError,
    backup::BackupError,
    file_error::FileError,
    input::InputError,
    keys::KeyError,
    names::NameError,
    offer_error::OfferError,
    providers::QuoteError,
    shelf::ShelfError,
    swap_error::SwapError,
    view::{Problem, sats},
};

pub type Result<T, E = Error> = std::result::Result<T, E>;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, TS)]
#[cfg_attr(feature = "uniffi", derive(uniffi::Enum))]
#[serde(rename_all = "snake_case")]
pub enum Service {
    Operator,
    Explorer,
    Delegate,
    Provider,
    Registry,
    Resolver,
}

impl fmt::Display for Service {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Operator => "operator",
            Self::Explorer => "block explorer",
            Self::Delegate => "delegate",
            Self::Provider => "swap provider",
            Self::Registry => "solver registry",
            Self::Resolver => "DNS resolver",
        })
    }
}

/// Everything that can go wrong, with the numbers that a screen needs to say so.
#[derive(Clone, Debug, PartialEq, thiserror::Error, Serialize)]
#[cfg_attr(feature = "uniffi", derive(uniffi::Error), uniffi(name = "WalletError"))]
#[serde(tag = "code", rename_all = "snake_case")]
pub enum Error {
    #[error(
        "There are no public servers for {network}. Give the operator's and the explorer's URLs."
    )]
    NoPreset { network: String },
    #[error("The {service}'s URL cannot be used: {reason}.")]
    InvalidUrl { service: Service, reason: String },
    #[error(
        "The proxy must be the IP address and port of a SOCKS5 server, such as 127.0.0.1:9050."
    )]
    InvalidProxy,
    #[error("The setting {name} must be between {min} and {max}.")]
    InvalidSetting { name: String, min: u64, max: u64 },
    #[error("The {service} is not on this wallet's network, {network}.")]
    ServerOnOtherNetwork { service: Service, network: String },
    #[error("The wallet's clock can be moved on regtest only.")]
    ClockIsFixed,

    #[error("The wallet's data could not be read or written: {detail}.")]
    Storage { detail: String },
    #[error(
        "The wallet's database is damaged or belongs to another wallet. It was left untouched. Restore from a backup file, or with the recovery words."
    )]
    DatabaseUnreadable,
    #[error("The wallet's database was written by a newer version of Ararat. Update to open it.")]
    DatabaseTooNew,
    #[error(
        "The wallet's keys are here but its database is not. Restore from a backup file, or with the recovery words."
    )]
    DatabaseMissing,
    #[error("The wallet was closed. Unfinished work goes on when it is next opened.")]
    Closed,
    #[error("The call was cancelled. Any payment or renewal that had begun goes on.")]
    Cancelled,
    #[error("Ararat met a fault of its own: {detail}. Look at the history before paying again.")]
    Internal { detail: String },
    #[error("There is no {what} with that id.")]
    NotFound { what: String },
    #[error("The text is too long: at most {max_characters} characters.")]
    TextTooLong { max_characters: u32 },

    #[error("The {service} cannot be reached: {detail}.")]
    Unreachable { service: Service, detail: String },
    #[error("The {service} sent something unreadable: {detail}.")]
    BadAnswer { service: Service, detail: String },
    #[error("The operator's terms are unsafe, so the wallet will not use them: {detail}.")]
    UnsafeTerms { detail: String },
    #[error(
        "The operator's proposal failed a safety check, so the wallet did not sign it: {detail}."
    )]
    CheckFailed { detail: String },
    #[error("The {service} refused: {detail}.")]
    Refused { service: Service, detail: String },
    #[error("The operator's fee rules cannot be worked out: {detail}.")]
    FeeRules { detail: String },
    #[error(
        "The search for this wallet's coins stopped early, and goes on at the next sync. {cause}"
    )]
    ScanIncomplete { cause: String },

    #[error("Name at least one recipient.")]
    NoRecipient,
    #[error("The destination names no amount, so give one.")]
    AmountMissing,
    #[error("Only one recipient can get the maximum.")]
    SeveralMaximums,
    #[error("The amount is too small: the least is {}.", sats(*min_sat))]
    AmountTooSmall { min_sat: u64 },
    #[error("The amount is too large: the most is {}.", sats(*max_sat))]
    AmountTooLarge { max_sat: u64 },
    #[error("A payment of bitcoin cannot go to {what}.")]
    Unsupported { what: String },
    #[error("That address belongs to another Arkade operator. Ask for a Bitcoin address.")]
    OtherOperator,
    #[error("Not enough funds: this needs {} and {} can be spent.", sats(*needed_sat), sats(*available_sat))]
    InsufficientFunds { needed_sat: u64, available_sat: u64 },
    #[error("{} are in a renewal or another payment. Try again when it ends.", sats(*busy_sat))]
    CoinsBusy { busy_sat: u64 },
    #[error("The coin {outpoint} cannot be used: {reason}.")]
    CoinUnusable { outpoint: String, reason: String },
    #[error(
        "The funds are there, but in too many coins for one payment. Send at most {}, or renew first to merge them.",
        sats(*max_sat)
    )]
    TooManyCoins { max_sat: u64 },
    #[error("The operator cannot fit that many recipients in one payment. Split the list.")]
    TooManyRecipients,
    #[error(
        "That would leave {} of change, too little to keep. Send the maximum, or at least {} less.",
        sats(*change_sat), sats(*reduce_by_sat)
    )]
    ChangeTooSmall { change_sat: u64, reduce_by_sat: u64 },
    #[error("The same on-chain payment is still in progress. Wait for it to end.")]
    DuplicatePayment,
    #[error("The quote has run out or was already used. Ask for a new one.")]
    QuoteExpired,
    #[error("The fee is now {}, above the {} agreed. Nothing was paid.", sats(*fee_sat), sats(*agreed_sat))]
    FeeRose { fee_sat: u64, agreed_sat: u64 },
    #[error("Nothing can be renewed: there is no coin that is free and worth more than its fee.")]
    NothingToRenew,
    #[error("It is worth too little to renew by itself, after fees.")]
    NotWorthRenewing,
    #[error(
        "The fee, {}, is over the limit of {} for unasked work. Renew by hand or raise the limit.",
        sats(*fee_sat), sats(*limit_sat)
    )]
    OverFeeLimit { fee_sat: u64, limit_sat: u64 },
    #[error("The operator takes no deposit of this size.")]
    DepositOutOfLimits,
    #[error("The operator changed its keys meanwhile. Nothing was paid; try again.")]
    TermsChanged,
    #[error("At today's fee rate, taking the deposit back would cost all of it.")]
    NotWorthReclaiming,
    #[error("This money can go only to a Bitcoin address.")]
    NeedsOnchainAddress,
    #[error("No deposit can be taken back yet.")]
    NothingToReclaim,

    #[error(
        "A coin was spent by another copy of this wallet, or renewed by its delegate. Nothing was paid from here."
    )]
    SpentElsewhere,
    #[error("The operator has not caught up with the last step yet. The wallet keeps checking.")]
    OperatorBehind,
    #[error("The operator's batch failed: {detail}.")]
    BatchFailed { detail: String },
    #[error("The operator did not run a batch in time.")]
    BatchTimedOut,
    #[error("The batch's outcome is not on the chain yet. The wallet keeps checking.")]
    BatchUnconfirmed,
    #[error("The operator holds an earlier request for this deposit and will not release it.")]
    DepositHeld,
    #[error(
        "The operator refused the payment's last step and now accepts nothing for its coins: {detail}."
    )]
    Stranded { detail: String },
    #[error("The deposit's transaction was replaced or dropped before it confirmed.")]
    DepositDropped,
    #[error("Only a received payment that belongs to no request can be assigned to one.")]
    NotAssignable,
    #[error("The request is already paid.")]
    RequestPaid,
    #[error("The transaction could not be built: {detail}.")]
    Unbuildable { detail: String },

    #[error("That is not an Arkade note.")]
    NotANote,
    #[error(
        "The operator does not know this note. Check that it was copied exactly, and that it is from this wallet's operator."
    )]
    NoteUnknown,
    #[error("This note was already redeemed.")]
    NoteUsed,
    #[error("The note is too small to redeem: with the operator's fee, the least is {}.", sats(*min_sat))]
    NoteTooSmall { min_sat: u64 },

    #[error("The coin's history does not hold: {detail}.")]
    FalseHistory { detail: String },
    #[error("The operator did not hand over the coin's whole history: {detail}.")]
    HistoryWithheld { detail: String },
    #[error("The coin rests on a transaction that the block explorer does not know.")]
    CommitmentUnknown,
    #[error("Another transaction on the chain took the money that the coin descends from.")]
    HistorySpent,
    #[error("The coin expired before its history could be checked.")]
    ExpiredUnchecked,

    #[error("There is no coin that can leave and is worth more than its exit.")]
    NothingToExit,
    #[error("Its coins were taken into an exit. Nothing was paid.")]
    TakenByExit,
    #[error("The exit has published too much to be cancelled.")]
    ExitUnderWay,
    #[error("The exit needs {} more of fee money. Send it to the fee address.", sats(*needed_sat))]
    FeeMoneyShort { needed_sat: u64 },
    #[error(
        "Fees are at {sat_per_vbyte} sat/vB, more than the coin is worth. The exit goes on when they fall."
    )]
    FeesTooHigh { sat_per_vbyte: u64 },
    #[error(
        "The coin is too small to pay for its own claim. It waits for another to the same address."
    )]
    TooSmallToClaim,
    #[error("The coin was spent before its exit ended.")]
    SpentDuringExit,
    #[error("There is no fee money, or too little to pay for sending it.")]
    NoFeeMoney,
    #[error("An exit still needs the fee money.")]
    FeeMoneyInUse,

    #[error("The delegate did not renew in time.")]
    DelegateMissed,
    #[error("The delegate's renewal brought back {} less than was agreed.", sats(*missing_sat))]
    DelegateShort { missing_sat: u64 },

    #[error(transparent)]
    #[serde(untagged)]
    Asset(#[from] AssetError),
    #[error(transparent)]
    #[serde(untagged)]
    Backup(#[from] BackupError),
    #[error(transparent)]
    #[serde(untagged)]
    File(#[from] FileError),
    #[error(transparent)]
    #[serde(untagged)]
    Input(#[from] InputError),
    #[error(transparent)]
    #[serde(untagged)]
    Key(#[from] KeyError),
    #[error(transparent)]
    #[serde(untagged)]
    Name(#[from] NameError),
    #[error(transparent)]
    #[serde(untagged)]
    Offer(#[from] OfferError),
    #[error(transparent)]
    #[serde(untagged)]
    Quote(#[from] QuoteError),
    #[error(transparent)]
    #[serde(untagged)]
    Shelf(#[from] ShelfError),
    #[error(transparent)]
    #[serde(untagged)]
    Swap(#[from] SwapError),
    /// The stored outcome of an operation, which may have run in another process.
    #[error("{}", .0.message)]
    #[serde(untagged)]
    Recorded(Problem),
}

impl Error {
    /// A stable name in snake case, for programs to match on.
    pub fn code(&self) -> String {
        Problem::from(self).code
    }

    pub(crate) fn storage(cause: impl fmt::Display) -> Self {
        Self::Storage { detail: cause.to_string() }
    }

    pub(crate) fn check_failed(cause: impl fmt::Display) -> Self {
        Self::CheckFailed { detail: cause.to_string() }
    }

    pub(crate) fn false_history(cause: impl fmt::Display) -> Self {
        Self::FalseHistory { detail: crate::net::scrub(&cause.to_string()) }
    }

    pub(crate) fn bad_answer(service: Service, cause: impl fmt::Display) -> Self {
        Self::BadAnswer { service, detail: cause.to_string() }
    }

    pub(crate) fn not_found(what: &str) -> Self {
        Self::NotFound { what: what.into() }
    }
}

impl From<&Error> for Problem {
    fn from(error: &Error) -> Self {
        if let Error::Recorded(problem) = error {
            return problem.clone();
        }
        let fields = match serde_json::to_value(error) {
            Ok(serde_json::Value::Object(fields)) => fields,
            _ => serde_json::Map::new(),
        };
        let text = |value: serde_json::Value| value.as_str().map_or(value.to_string(), Into::into);
        let mut details: std::collections::BTreeMap<_, _> =
            fields.into_iter().map(|(name, value)| (name, text(value))).collect();
        Self {
            code: details.remove("code").unwrap_or_default(),
            message: error.to_string(),
            details,
        }
    }
}

impl From<rusqlite::Error> for Error {
    fn from(error: rusqlite::Error) -> Self {
        use rusqlite::ErrorCode::{DatabaseCorrupt, NotADatabase};
        match error.sqlite_error_code() {
            Some(DatabaseCorrupt | NotADatabase) => Self::DatabaseUnreadable,
            _ => Self::storage(error),
        }
    }
}

impl From<ararat_protocol::Error> for Error {
    fn from(error: ararat_protocol::Error) -> Self {
        Self::Unbuildable { detail: error.to_string() }
    }
}

impl From<ararat_protocol::fees::FeeError> for Error {
    fn from(error: ararat_protocol::fees::FeeError) -> Self {
        Self::FeeRules { detail: error.to_string() }
    }
}
