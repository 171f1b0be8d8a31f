//! The bodies of the fuzz targets in `fuzz/`, kept here so that ordinary builds lint and test them.
//!
//! Each module is one target. Its `check` panics if a parser breaks a promise, and says whether the
//! input was accepted. Its `seeds` are sound inputs, made by our own code.

mod fixtures;
#[cfg(test)]
mod tests;

pub mod address;
pub mod amount;
pub mod ancestry;
pub mod asset_packet;
pub mod backup_contents;
pub mod backup_file;
pub mod bolt12;
pub mod destination;
pub mod fee_program;
pub mod labels;
pub mod note;
pub mod payment_list;
pub mod psbt_fields;
pub mod tapscript;
pub mod tree;

pub type Seeds = Vec<Vec<u8>>;
