//! What the wallet does with money. Each operation is planned, saved, and then advanced by one
//! executor in steps that are safe to repeat.

pub mod addresses;
pub mod ancestry;
pub mod assets;
pub mod credit;
pub mod ending;
pub mod executor;
pub mod exit;
pub mod ledger;
pub mod offers;
pub mod plan;
pub mod survey;
pub mod swap;

mod batch;
mod context;
mod inputs;
mod outlook;
mod ownership;
mod proofs;
mod reclaim;
mod send;

pub use context::Context;
pub use inputs::{Inputs, Way};
pub use outlook::Outlook;
pub use ownership::Ownership;

/// No operation and no check of a coin waits longer for its next try.
pub const LONGEST_PAUSE_SECONDS: u64 = 3_600;
