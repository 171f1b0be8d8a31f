//! A self-custodial Arkade wallet. Start at [`Wallet`].
//!
//! Imports run one way: `shelf` → `wallet` → `background` → `backup`, `ops` → `store`,
//! `providers`, `names`, `net`, `keys`. The records that front ends show are in [`view`].

pub mod disk;
#[cfg(feature = "uniffi")]
pub mod foreign;
#[cfg(feature = "fuzzing")]
pub mod fuzzing;
pub mod input;
pub mod keys;
pub mod view;

mod asset_error;
mod background;
mod backup;
mod clock;
mod config;
mod error;
mod file_error;
mod files;
mod folder_watch;
mod names;
mod net;
mod offer_error;
mod ops;
mod providers;
mod shelf;
mod store;
mod swap_error;
#[cfg(test)]
mod vectors;
mod wallet;

pub use ararat_protocol::Network;
pub use asset_error::AssetError;
pub use backup::BackupError;
pub use bitcoin::Amount;
pub use config::{Servers, Settings};
pub use error::{Error, Result, Service};
pub use file_error::FileError;
pub use files::{MAX_LABELS_BYTES, MAX_LIST_BYTES};
pub use names::NameError;
pub use offer_error::OfferError;
pub use providers::QuoteError;
pub use shelf::{Shelf, ShelfError};
pub use swap_error::SwapError;
pub use wallet::{Location, RESTORE_GAP, Wallet};

#[cfg(feature = "uniffi")]
uniffi::setup_scaffolding!();
