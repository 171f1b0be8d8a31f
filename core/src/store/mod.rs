//! The encrypted SQLite file. Several processes may have it open at once.

mod addresses;
mod ancestors;
mod assets;
pub mod backup;
mod coins;
mod columns;
mod contacts;
mod damage;
mod delegation;
mod edition;
mod events;
mod exits;
mod file;
mod history;
mod labels;
pub mod log;
mod merge;
mod notes;
mod offers;
mod operations;
mod records;
mod requests;
mod scan;
mod swaps;
mod waiting;

use std::{
    path::{Path, PathBuf},
    sync::{Mutex, MutexGuard, PoisonError},
};

pub use addresses::*;
pub use ancestors::{Ancestor, Ancestors, Bump, Sighting};
pub use assets::{AssetFacts, AssetMove, MAX_NAME_CHARACTERS, MAX_TICKER_CHARACTERS};
pub use coins::{
    CancelledSend, Coin, Confirmation, Doubt, Lineage, Origin, Proof, Rest, Upkeep, sum_holdings,
};
pub use delegation::*;
pub use exits::{Claim, Exit, FeeCoin, FeeFunds};
pub use file::VERSION;
pub use history::{LedgerRow, NewEntry};
pub use labels::Labelled;
pub use offers::{Answering, StoredOffer};
pub use operations::{Operation, OperationId};
pub use records::{CheckedExplorer, FeeEstimate, Health, KeyUse, Lifetime, Tip};
pub use requests::StoredRequest;
use rusqlite::{Connection, OptionalExtension, Params, Row, TransactionBehavior};
pub use scan::*;
pub use swaps::*;

use self::{ancestors::Remembered, waiting::Waiters};
use crate::Result;

pub const DATABASE_FILE: &str = "wallet.db";

pub struct Store {
    session: Mutex<Session>,
    waiters: Waiters,
    /// `None` for a database in memory.
    path: Option<PathBuf>,
}

struct Session {
    connection: Connection,
    remembered: Remembered,
    /// Setting that up takes longer than most reads, so it waits for the first write.
    must_count_editions: bool,
    is_damaged: bool,
}

/// The database, inside one transaction.
pub struct Db<'a>(&'a Connection, Option<&'a Remembered>);

impl Store {
    pub fn open(path: &Path, key: &[u8; 32]) -> Result<Self> {
        let session = Session { must_count_editions: true, ..Session::on(file::open(path, key)?) };
        Ok(Self { session: session.into(), waiters: Waiters::at(path), path: Some(path.into()) })
    }

    fn on(connection: Connection) -> Self {
        Self { session: Session::on(connection).into(), waiters: Waiters::default(), path: None }
    }

    pub fn read<T>(&self, read: impl FnOnce(&Db) -> Result<T>) -> Result<T> {
        self.unless_damaged(|Session { connection, remembered, .. }| {
            let transaction = connection.transaction()?;
            read(&Db(&transaction, Some(remembered)))
        })
    }

    /// Runs `write` as one transaction, which no other writer in any process overlaps.
    pub fn write<T>(&self, write: impl FnOnce(&Db) -> Result<T>) -> Result<T> {
        self.unless_damaged(|session| self.write_in(session, write))
    }

    fn write_in<T>(
        &self,
        session: &mut Session,
        write: impl FnOnce(&Db) -> Result<T>,
    ) -> Result<T> {
        let Session { connection, remembered, must_count_editions, .. } = session;
        if *must_count_editions {
            let transaction = connection.transaction()?;
            Db(&transaction, None).count_editions()?;
            transaction.commit()?;
            *must_count_editions = false;
        }
        // Put back only at the end, so that nothing is remembered of a write that is undone.
        let draft = std::mem::take(remembered);
        let transaction = connection.transaction_with_behavior(TransactionBehavior::Immediate)?;
        let changes_before = transaction.total_changes();
        let db = Db(&transaction, Some(&draft));
        let value = write(&db)?;
        if transaction.total_changes() != changes_before {
            db.run("UPDATE revision SET number = number + 1", [])?;
            transaction.commit()?;
            self.waiters.wake();
        }
        *remembered = draft;
        Ok(value)
    }

    fn lock(&self) -> MutexGuard<'_, Session> {
        // A panic rolls its transaction back, so the connection stays sound.
        self.session.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Session {
    fn on(connection: Connection) -> Self {
        connection.set_prepared_statement_cache_capacity(128);
        Self {
            connection,
            remembered: Remembered::default(),
            must_count_editions: false,
            is_damaged: false,
        }
    }
}

impl Db<'_> {
    /// A number that changes when another connection has written.
    fn foreign_writes(&self) -> Result<i64> {
        Ok(self.one("PRAGMA data_version", [], |row| row.get(0))?.unwrap_or_default())
    }

    pub fn revision(&self) -> Result<u64> {
        let number = self.one("SELECT number FROM revision", [], |row| row.get::<_, i64>(0))?;
        Ok(number.unwrap_or_default().unsigned_abs())
    }

    fn run(&self, sql: &str, params: impl Params) -> Result<usize> {
        Ok(self.0.prepare_cached(sql)?.execute(params)?)
    }

    fn insert(&self, sql: &str, params: impl Params) -> Result<i64> {
        Ok(self.0.prepare_cached(sql)?.insert(params)?)
    }

    fn one<T>(
        &self,
        sql: &str,
        params: impl Params,
        read: impl FnOnce(&Row) -> rusqlite::Result<T>,
    ) -> Result<Option<T>> {
        Ok(self.0.prepare_cached(sql)?.query_row(params, read).optional()?)
    }

    fn all<T>(
        &self,
        sql: &str,
        params: impl Params,
        read: impl FnMut(&Row) -> rusqlite::Result<T>,
    ) -> Result<Vec<T>> {
        Ok(self.0.prepare_cached(sql)?.query_map(params, read)?.collect::<Result<_, _>>()?)
    }

    fn exists(&self, sql: &str, params: impl Params) -> Result<bool> {
        Ok(self.0.prepare_cached(sql)?.exists(params)?)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Error;

    #[test]
    fn a_file_from_a_newer_version_or_under_another_key_is_refused() {
        let dir = tempfile::tempdir().unwrap();
        let path = dir.path().join("wallet.db");
        let store = Store::open(&path, &[1; 32]).unwrap();
        assert_eq!(Store::open(&path, &[2; 32]).err(), Some(Error::DatabaseUnreadable));
        store.lock().connection.pragma_update(None, "user_version", VERSION + 1).unwrap();
        assert_eq!(Store::open(&path, &[1; 32]).err(), Some(Error::DatabaseTooNew));
    }

    #[test]
    fn a_write_that_fails_leaves_no_trace() {
        let dir = tempfile::tempdir().unwrap();
        let store = Store::open(&dir.path().join("wallet.db"), &[1; 32]).unwrap();
        let failed =
            store.write(|db| db.put(&Lifetime { seconds: 1 }).and(Err::<(), _>(Error::Closed)));
        assert_eq!(failed, Err(Error::Closed));
        assert_eq!(store.read(|db| Ok((db.find::<Lifetime>()?, db.revision()?))), Ok((None, 1)));
    }
}
