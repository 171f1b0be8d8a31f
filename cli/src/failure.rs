//! Why a command failed, in the form that both people and programs get.

use std::{io, process::ExitCode};

use ararat_core::{input::InputError, keys::KeyError, view::Problem};
use serde::Serialize;
use serde_json::{Map, Value, json};

pub type Outcome<T = ()> = Result<T, Failure>;

const USAGE: &str = "usage";
const INTERRUPTED: &str = "interrupted";

#[derive(Debug)]
pub struct Failure {
    pub problem: Problem,
    /// What the command found out all the same. It stands beside `error` in the JSON.
    beside: Box<Value>,
}

impl Failure {
    pub fn new(code: &str, message: impl Into<String>) -> Self {
        Problem { code: code.into(), message: message.into(), details: Default::default() }.into()
    }

    pub fn usage(message: impl Into<String>) -> Self {
        Self::new(USAGE, message)
    }

    pub fn interrupted() -> Self {
        Self::new(
            INTERRUPTED,
            "Interrupted. Whatever had begun is saved: `ararat history` shows it and `ararat sync` finishes it.",
        )
    }

    pub fn beside(self, fields: &impl Serialize) -> Self {
        Self { beside: Box::new(json!(fields)), ..self }
    }

    pub fn is_usage(&self) -> bool {
        self.problem.code == USAGE
    }

    pub fn exit_code(&self) -> ExitCode {
        ExitCode::from(match self.problem.code.as_str() {
            USAGE => 2,
            INTERRUPTED => 130,
            _ => 1,
        })
    }

    pub fn to_json(&self) -> Value {
        let mut fields = self.beside.as_object().cloned().unwrap_or_else(Map::new);
        fields.insert("error".into(), json!(self.problem));
        fields.into()
    }

    /// The core says what to do; this says how, in the command line's terms.
    pub fn hint(&self) -> Option<&'static str> {
        Some(match self.problem.code.as_str() {
            "no_wallet" => {
                "Run `ararat init` or `ararat restore`, or name a folder with --data-dir."
            }
            "wallet_exists" | "different_secret" => "Add another beside it with --wallet NAME.",
            "wallet_unknown" => "`ararat wallets` lists them.",
            "wallet_not_empty" | "wallet_not_checked" => "To delete it anyway, add --force.",
            "passphrase_required" => "Set ARARAT_PASSPHRASE, or run this at a terminal.",
            "passphrase_not_used" => "Unset ARARAT_PASSPHRASE.",
            "keychain_unavailable" => {
                "For a new wallet, set ARARAT_PASSPHRASE or run this at a terminal."
            }
            "secret_missing" => "Run `ararat restore`.",
            "database_missing" => {
                "Run `ararat restore`, with --backup FILE if you have one. `ararat words` shows the words."
            }
            "database_unreadable" => {
                "Run `ararat restore`, with --backup FILE if you have one; the damaged files are kept.\n\
                 `ararat words` shows the words. If vault.json is gone too, restore into another --data-dir."
            }
            "no_preset" => "Use --operator and --esplora.",
            "list_paid" => "To pay it once more, add --again.",
            "amount_missing" => "Use --amount.",
            "asset_id_invalid" => "`ararat assets` lists those that the wallet holds.",
            "asset_scattered" => "`ararat settle` merges them.",
            "contact_unknown" => "`ararat contacts` lists them.",
            "no_provider" => "`ararat config add-solver` adds one.",
            "no_offer_provider" | "no_provider_to_search" | "chain_swap_unavailable" => {
                "`ararat config set boltz URL` names the server."
            }
            "too_many_offers" => "`ararat offers` lists them.",
            "providers_silent" => "`ararat swaps providers` asks them again.",
            "link_pays_you" => "Use `ararat withdraw`.",
            "invoice_being_paid" => "See `ararat swaps`.",
            "clock_is_fixed" => "Unset ARARAT_CLOCK_OFFSET.",
            "too_many_coins" => "`ararat settle` merges them.",
            "nothing_to_exit" => {
                "`ararat exit plan` says why, and `ararat exit status` shows coins that are leaving."
            }
            "exit_under_way" | "fee_money_in_use" => "See `ararat exit status`.",
            _ => return None,
        })
    }
}

impl From<Problem> for Failure {
    fn from(problem: Problem) -> Self {
        Self { problem, beside: Box::default() }
    }
}

impl From<ararat_core::Error> for Failure {
    fn from(error: ararat_core::Error) -> Self {
        Problem::from(&error).into()
    }
}

impl From<InputError> for Failure {
    fn from(error: InputError) -> Self {
        ararat_core::Error::from(error).into()
    }
}

impl From<KeyError> for Failure {
    fn from(error: KeyError) -> Self {
        ararat_core::Error::from(error).into()
    }
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        match error.kind() {
            io::ErrorKind::Interrupted => Self::new(INTERRUPTED, "Interrupted."),
            _ => Self::new("io", format!("Input or output failed: {error}.")),
        }
    }
}
