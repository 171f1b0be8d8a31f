//! One owner for each operation, by a file lock that the system releases however its holder dies.

use std::{
    fs::{self, File},
    io::{self, ErrorKind},
    path::{Path, PathBuf},
};

use crate::{Error, Result, store::OperationId};

pub struct Ownership {
    path: PathBuf,
    #[cfg_attr(not(unix), expect(dead_code, reason = "closing it releases the lock"))]
    file: File,
}

/// All exits share one owner, since they share ancestors and fee money. No operation has this id.
pub const EXITS: OperationId = -1;

impl Ownership {
    /// `None` while someone else, in this process or another, owns the operation.
    pub fn take(dir: &Path, id: OperationId) -> Result<Option<Self>> {
        let folder = dir.join("locks");
        fs::create_dir_all(&folder).map_err(Error::storage)?;
        let path = folder.join(id.to_string());
        let file = File::options()
            .create(true)
            .append(true)
            .read(true)
            .open(&path)
            .map_err(Error::storage)?;
        match try_lock(&file) {
            Ok(()) => Ok(Some(Self { path, file })),
            Err(error) if error.kind() == ErrorKind::WouldBlock => Ok(None),
            Err(error) => Err(Error::storage(error)),
        }
    }

    /// For an operation that has ended: whoever locks a new file of this name finds nothing to do.
    pub fn retire(self) {
        let _ = fs::remove_file(&self.path);
    }
}

/// Closing is not enough: a child process shares the file from its fork until its exec.
#[cfg(unix)]
impl Drop for Ownership {
    fn drop(&mut self) {
        let _ = rustix::fs::flock(&self.file, rustix::fs::FlockOperation::Unlock);
    }
}

/// The standard library has no file locks on Android.
#[cfg(unix)]
fn try_lock(file: &File) -> io::Result<()> {
    Ok(rustix::fs::flock(file, rustix::fs::FlockOperation::NonBlockingLockExclusive)?)
}

#[cfg(not(unix))]
fn try_lock(file: &File) -> io::Result<()> {
    Ok(file.try_lock()?)
}

#[cfg(test)]
mod tests {
    use super::Ownership;

    #[test]
    fn m1_an_operation_has_one_owner_until_that_lets_go() {
        let dir = tempfile::tempdir().unwrap();
        let take = |id| Ownership::take(dir.path(), id).unwrap();
        let owner = take(1);
        assert!(owner.is_some() && take(1).is_none() && take(2).is_some());
        let _inherited = owner.as_ref().map(|it| it.file.try_clone().unwrap());
        drop(owner);
        assert!(take(1).is_some());
    }
}
