//! The parsers of files, without the disk and the encryption around them. Only for fuzz targets.

use std::path::PathBuf;

pub use crate::files::{labels, list};
use crate::{
    BackupError, Result, Wallet,
    backup::{self, file, restore::Backup},
    keys::Secret,
    store,
};

pub fn seal_backup(secret: &Secret, contents: &[u8]) -> Result<Vec<u8>, BackupError> {
    file::seal(secret, file::Header::new(secret), contents)
}

pub fn unseal_backup(secret: &Secret, file: &[u8]) -> Result<Vec<u8>, BackupError> {
    file::unseal(secret, file).map(|contents| contents.to_vec())
}

/// A wallet in memory, from the contents of each backup in turn.
pub fn restore(secret: Secret, backups: &[&[u8]]) -> Result<Wallet> {
    let nothing =
        serde_json::json!({ "database_version": store::VERSION, "tables": [], "last_ids": {} });
    let store = backup::load(nothing.to_string().as_bytes())?;
    for contents in backups {
        let backup = Backup::of_contents(&secret, contents, None)?;
        store.write(|db| backup.pour_into(db))?;
    }
    Wallet::assemble(PathBuf::new(), secret, store)
}
