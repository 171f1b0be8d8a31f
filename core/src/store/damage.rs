//! Noticing that the database is damaged, and from then on writing nothing to it.
//!
//! Opening reads only a few pages, so most damage shows when its page is first needed. That leaves
//! a mark, and while the mark is there every page is checked before the wallet opens.
//!
//! Nothing here opens the database or its `-shm` file: closing them would drop SQLite's locks.

use std::{
    fs::{self, File},
    io::{self, ErrorKind},
    path::Path,
};

use rusqlite::{Connection, config::DbConfig};

use super::{Session, Store, log};
use crate::{Error, Result, disk};

pub(super) const PAGE_BYTES: usize = 4096;
const MARK: &str = "locks/damaged";

/// Refuses what SQLite would take for a new or an earlier database, and so write over. Gives
/// whether there is a database.
pub(super) fn check_files(database: &Path) -> Result<bool> {
    let bytes = match fs::metadata(database) {
        Err(error) if error.kind() == ErrorKind::NotFound => return Ok(false),
        metadata => metadata.map_err(Error::storage)?.len(),
    };
    // A page that is half copied from the log is still whole there. It may be finished by now.
    let is_cut = !bytes.is_multiple_of(PAGE_BYTES as u64)
        && !log::has_pages(database)
        && fs::metadata(database).is_ok_and(|now| now.len() == bytes);
    if bytes == 0 || is_cut || log::is_damaged(database).map_err(Error::storage)? {
        return Err(Error::DatabaseUnreadable);
    }
    Ok(true)
}

/// SQLCipher hands on a page that fails its check as zeros, which in the middle of a long value
/// nothing else notices. So this overrules whatever the connection has just read. It need not come
/// before a commit, since SQLCipher then encrypts no more pages. The pragma answers as it is
/// prepared, so it cannot be cached.
pub(super) fn check_pages_read(connection: &Connection) -> Result<()> {
    expect(connection, "PRAGMA cipher_status", "1")
}

fn check_every_page(connection: &Connection) -> Result<()> {
    let outcome = expect(connection, "PRAGMA quick_check(1)", "ok");
    check_pages_read(connection).and(outcome)
}

fn expect(connection: &Connection, pragma: &str, sound: &str) -> Result<()> {
    let verdict: String = connection.query_row(pragma, [], |row| row.get(0))?;
    (verdict == sound).then_some(()).ok_or(Error::DatabaseUnreadable)
}

pub(super) fn check_if_marked(connection: &Connection, database: &Path) -> Result<()> {
    let mark = database.with_file_name(MARK);
    if mark.exists() {
        check_every_page(connection)?;
        // A sound copy was put back, or the disk failed only once.
        let _ = fs::remove_file(mark);
    }
    Ok(())
}

/// The last connection to close would otherwise fold the log into the database.
pub(super) fn keep_log(connection: &Connection, database: &Path) {
    if log::has_pages(database) {
        let _ = connection.set_db_config(DbConfig::SQLITE_DBCONFIG_NO_CKPT_ON_CLOSE, true);
    }
}

fn leave_mark(database: &Path) -> io::Result<()> {
    let mark = database.with_file_name(MARK);
    mark.parent().map(disk::make_private_dir).transpose()?;
    File::create(mark).map(drop)
}

impl Store {
    /// Reads the whole file.
    pub fn check_every_page(&self) -> Result<()> {
        self.unless_damaged(|session| check_every_page(&session.connection))
    }

    /// For an error that another connection to the same file has met.
    pub fn heed(&self, error: &Error) {
        self.stop_at_damage(&mut self.lock(), error);
    }

    pub(super) fn unless_damaged<T>(
        &self,
        work: impl FnOnce(&mut Session) -> Result<T>,
    ) -> Result<T> {
        let mut session = self.lock();
        if session.is_damaged {
            return Err(Error::DatabaseUnreadable);
        }
        let outcome = work(&mut session);
        if self.path.is_none() {
            return outcome;
        }
        let outcome = check_pages_read(&session.connection).and(outcome);
        outcome.inspect_err(|error| self.stop_at_damage(&mut session, error))
    }

    fn stop_at_damage(&self, session: &mut Session, error: &Error) {
        let (Some(database), Error::DatabaseUnreadable) = (&self.path, error) else { return };
        if !std::mem::replace(&mut session.is_damaged, true) {
            keep_log(&session.connection, database);
            let is_marked = leave_mark(database).is_ok();
            tracing::error!(is_marked, "the database is damaged");
            // So that a daemon or a screen hears of it.
            self.waiters.wake();
        }
    }
}

#[cfg(test)]
mod tests;
