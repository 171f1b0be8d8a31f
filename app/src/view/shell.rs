use ararat_core::Servers;
use serde::{Deserialize, Serialize};
use ts_rs::TS;

use super::Theme;

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize, TS)]
#[cfg_attr(feature = "uniffi", derive(uniffi::Record))]
pub struct AppConfig {
    pub data_dir: String,
    /// The system's, as a BCP 47 tag.
    pub locale: String,
    /// An IANA name; empty for the system's.
    pub time_zone: String,
    /// A sandbox, to be offered first on the first run. Its delegate is used only if chosen.
    pub suggested_servers: Option<Servers>,
    /// Whether the platform can vouch for the user with [`Proof::Device`], as phones can.
    pub device_unlock: bool,
}

/// What decides which screen is shown, and how.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, TS)]
#[cfg_attr(feature = "uniffi", derive(uniffi::Record))]
pub struct Shell {
    /// Grows whenever a screen may have changed.
    pub revision: u64,
    /// When it changes, every form and record of the wallet before must be dropped.
    pub wallet_id: String,
    /// Absent while there is only one.
    pub wallet_name: Option<String>,
    pub stage: Stage,
    /// Why the wallet did not open.
    pub stage_text: Option<String>,
    pub lock: LockMethod,
    pub language: String,
    pub theme: Theme,
    pub hide_amounts: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, TS)]
#[cfg_attr(feature = "uniffi", derive(uniffi::Enum))]
#[serde(rename_all = "snake_case")]
pub enum Stage {
    /// Opening has not been tried yet.
    Starting,
    FirstRun,
    NeedsPassphrase,
    /// There is a wallet; try again later.
    KeychainUnavailable,
    /// Part of the wallet is gone, or its database is damaged. Offer to restore, and to try again.
    KeysMissing,
    /// Its key file is damaged, or it was written by a newer version.
    Unreadable,
    /// Hidden from the user, while renewal goes on.
    Locked,
    Open,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, TS)]
#[cfg_attr(feature = "uniffi", derive(uniffi::Enum))]
#[serde(rename_all = "snake_case")]
pub enum LockMethod {
    Off,
    Passphrase,
    Device,
}

/// How users show who they are.
#[derive(Clone, PartialEq, Eq, Serialize, Deserialize, TS)]
#[cfg_attr(feature = "uniffi", derive(uniffi::Enum))]
#[serde(tag = "type", rename_all = "snake_case")]
pub enum Proof {
    Nothing,
    Passphrase {
        passphrase: String,
    },
    /// The platform has just checked biometrics or the device's code.
    Device,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, TS)]
#[cfg_attr(feature = "uniffi", derive(uniffi::Record))]
pub struct NetworkOption {
    pub id: String,
    pub title: String,
    pub detail: String,
    /// Absent where the user must give them.
    pub servers: Option<Servers>,
    /// The URL of the delegate to offer.
    pub delegate: Option<String>,
}

#[derive(Clone, PartialEq, Eq, Serialize, Deserialize, TS)]
#[cfg_attr(feature = "uniffi", derive(uniffi::Record))]
pub struct Setup {
    /// The id of a [`NetworkOption`].
    pub network: String,
    /// For the option that has none of its own.
    pub servers: Option<Servers>,
    /// Absent keeps the secret in the platform's store.
    pub passphrase: Option<String>,
    /// The URL of the delegate that the user chose.
    #[serde(default)]
    #[cfg_attr(feature = "uniffi", uniffi(default))]
    pub delegate: Option<String>,
    /// The URL of a server with the Boltz API. Absent or blank keeps the option's own, if any.
    #[serde(default)]
    #[cfg_attr(feature = "uniffi", uniffi(default))]
    pub boltz: Option<String>,
    /// A SOCKS5 proxy, for every wallet from now on. Absent or blank keeps the present setting.
    #[serde(default)]
    #[cfg_attr(feature = "uniffi", uniffi(default))]
    pub proxy: Option<String>,
}

#[derive(Clone, PartialEq, Eq, Serialize, TS)]
#[cfg_attr(feature = "uniffi", derive(uniffi::Record))]
pub struct RecoveryWords {
    /// The words in order, or one `nsec`.
    pub words: Vec<String>,
    pub notes: Vec<String>,
}

#[derive(Clone, PartialEq, Eq, Serialize, TS)]
#[cfg_attr(feature = "uniffi", derive(uniffi::Record))]
pub struct QuizQuestion {
    /// Counted from 1.
    pub position: u32,
    pub prompt: String,
    pub choices: Vec<String>,
}
