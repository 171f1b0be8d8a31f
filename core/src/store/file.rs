//! Opening the file, under its key and at today's version.

use std::{path::Path, sync::Once, time::Duration};

use bitcoin::hex::DisplayHex;
use rusqlite::{Connection, OpenFlags, config::DbConfig};
use rusqlite_migration::{M, Migrations};
use zeroize::Zeroizing;

use super::damage;
use crate::{Error, Result};

/// One step for each version of the format. A released step never changes.
pub(super) const MIGRATIONS: &[M<'static>] = &[M::up(include_str!("schema_1.sql"))];
pub const VERSION: u32 = MIGRATIONS.len() as u32;

/// How long to wait for another process's write.
const BUSY_TIMEOUT: Duration = Duration::from_secs(30);

pub(super) fn open(path: &Path, key: &[u8; 32]) -> Result<Connection> {
    let existed = damage::check_files(path)?;
    let mut connection = connect(path, key, OpenFlags::default())?;
    let outcome =
        damage::check_if_marked(&connection, path).and_then(|()| prepare(&mut connection, existed));
    let outcome = damage::check_pages_read(&connection).and(outcome);
    outcome.inspect_err(|_| damage::keep_log(&connection, path)).map(|()| connection)
}

fn prepare(connection: &mut Connection, existed: bool) -> Result<()> {
    let version: u32 = connection.pragma_query_value(None, "user_version", |row| row.get(0))?;
    if existed && version == 0 {
        return Err(Error::DatabaseUnreadable);
    }
    if version > VERSION {
        return Err(Error::DatabaseTooNew);
    }
    // Or a statement is compiled again each time that its values change.
    connection.set_db_config(DbConfig::SQLITE_DBCONFIG_ENABLE_QPSG, true)?;
    connection.execute_batch(
        "PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL; PRAGMA foreign_keys = ON;",
    )?;
    if version < VERSION {
        Migrations::from_slice(MIGRATIONS).to_latest(connection).map_err(Error::storage)?;
    }
    Ok(())
}

/// SQLite lets other threads go on before SQLCipher has set itself up, and their keys are then
/// refused. So the first connection of a process is made alone.
pub(super) fn start_sqlcipher() {
    static STARTED: Once = Once::new();
    STARTED.call_once(|| drop(Connection::open_in_memory()));
}

pub(super) fn connect(path: &Path, key: &[u8; 32], flags: OpenFlags) -> Result<Connection> {
    start_sqlcipher();
    let connection = Connection::open_with_flags(path, flags)?;
    connection.busy_timeout(BUSY_TIMEOUT)?;
    let hex = Zeroizing::new(key.to_lower_hex_string());
    connection.execute_batch(&Zeroizing::new(format!("PRAGMA key = \"x'{}'\"", *hex)))?;
    // We report a wrong key or a damaged page ourselves.
    connection.execute_batch("PRAGMA cipher_log_level = NONE")?;
    Ok(connection)
}
