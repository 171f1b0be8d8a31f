//! One encrypted file with all that the words cannot bring back.

pub mod catch_up;
pub mod funding;
pub mod restore;

mod disk;
mod error;
pub(crate) mod file;
mod folder;
mod loose_ends;

use std::path::Path;

use zeroize::Zeroizing;

pub use self::error::BackupError;
pub(crate) use self::{
    disk::read,
    folder::{keep_current, set_folder, status},
};
use self::{
    disk::{Draft, Occupant},
    file::Header,
};
use crate::{
    Error, Result,
    ops::Context,
    store::{DATABASE_FILE, Store, backup::Contents},
};

/// The file's bytes, as of now. Blocks.
pub(crate) fn to_bytes(context: &Context) -> Result<Vec<u8>> {
    Ok(make(context, Header::new(&context.secret))?.0)
}

/// Replaces only a backup of this wallet, or the empty file that a save dialog leaves. Blocks.
pub(crate) fn save(context: &Context, path: &Path) -> Result<()> {
    let path = path
        .canonicalize()
        .or_else(|_| std::path::absolute(path))
        .map_err(|_| BackupError::BackupUnavailable { detail: "no file was named".into() })?;
    match disk::occupant(&path)? {
        Occupant::Nothing | Occupant::Other { is_empty_file: true } => {}
        Occupant::Backup { header, .. } if header.wallet == context.secret.backup_id() => {}
        _ if path.is_dir() => return Err(disk::unusable(&path, "it is a folder").into()),
        _ => return Err(disk::unusable(&path, "it exists and is not this wallet's backup").into()),
    }
    Ok(Draft::new(path.parent().unwrap_or(&path))?.finish(&to_bytes(context)?, &path)?)
}

/// A file, and the edition that it holds.
fn make(context: &Context, header: Header) -> Result<(Vec<u8>, u64)> {
    let read = Contents::read(&context.dir.join(DATABASE_FILE), &context.secret.database_key());
    let (contents, edition) = read.inspect_err(|error| context.store.heed(error))?;
    let json = Zeroizing::new(serde_json::to_vec(&contents).map_err(Error::storage)?);
    Ok((file::seal(&context.secret, header, &json)?, edition))
}

/// The database in a file's decrypted contents, held in memory.
pub(crate) fn load(contents: &[u8]) -> Result<Store> {
    let contents = serde_json::from_slice::<Contents>(contents);
    contents.map_err(|_| BackupError::BackupDamaged)?.into_store()
}

/// Files, key stretching and keychains block, so they stay off the runtime's own threads.
pub(crate) async fn blocking<T: Send + 'static>(
    work: impl FnOnce() -> Result<T> + Send + 'static,
) -> Result<T> {
    tokio::task::spawn_blocking(work).await.map_err(Error::storage)?
}
