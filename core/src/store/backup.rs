//! Copying the database into a backup, and back. Tables are found in the schema, so a new one is
//! covered as it is.

use std::{collections::BTreeMap, path::Path};

use bitcoin::{
    OutPoint, TxOut, Txid,
    hex::{DisplayHex, FromHex},
};
use rusqlite::{
    Connection, OpenFlags, ToSql, params_from_iter,
    types::{FromSql, FromSqlResult, ToSqlOutput, ValueRef},
};
use rusqlite_migration::{M, Migrations};
use serde::{Deserialize, Serialize};

use super::{
    Answering, Db, OperationId, Store, damage, edition,
    file::{MIGRATIONS, connect, start_sqlcipher},
    records::Record,
};
use crate::{BackupError, Error, Result, view::BackupStatus};

/// What belongs to one device, and neither goes into a backup nor comes out of one.
pub(super) const LOCAL_TABLES: [&str; 2] = ["revision", "events"];
pub(super) const LOCAL_RECORDS: [&str; 4] =
    [Answering::NAME, BackupStatus::NAME, KeptFile::NAME, edition::RECORD];

/// The file that this device keeps current in the user's folder.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct KeptFile {
    pub name: String,
    /// Of the last file written, and of one that may have been. No other file is ever replaced.
    pub nonces: Vec<[u8; 24]>,
    /// What the last file holds, and its size.
    pub edition: Option<u64>,
    pub bytes: u64,
}

impl Record for KeptFile {
    const NAME: &'static str = "backup_file";
}

/// Present from a restore until the wallet has caught up with what happened since the backup.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct Restored {
    /// Whether the operator has said which of the backup's coins were spent since.
    pub are_coins_checked: bool,
    /// Operations that had signed everything. They stay until the operator answers, since without
    /// it they alone know the way out of the coins that they made.
    pub signed: Vec<OperationId>,
    pub loose_ends: Vec<LooseEnd>,
}

impl Record for Restored {
    const NAME: &'static str = "restored";
}

/// A payment that was under way, with one of its coins.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct LooseEnd {
    pub entry_id: i64,
    pub coin: OutPoint,
    pub mark: Mark,
}

/// How the transaction that made a payment is recognised.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Mark {
    Payment(Txid),
    Batch(Vec<TxOut>),
    Reclaim(Txid),
}

/// The whole database at one moment.
#[derive(Debug, PartialEq, Serialize, Deserialize)]
pub struct Contents {
    pub database_version: u32,
    tables: Vec<Table>,
    /// The last id that each table gave out, which may be that of a row since deleted.
    last_ids: BTreeMap<String, i64>,
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
struct Table {
    name: String,
    columns: Vec<String>,
    rows: Vec<Vec<Cell>>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(untagged)]
pub(super) enum Cell {
    Null,
    Integer(i64),
    Real(f64),
    Text(String),
    Blob { hex: String },
}

impl Contents {
    /// With the edition that they are of. It reads through a connection of its own, which holds up
    /// no reader or writer. Blocks.
    pub fn read(database: &Path, key: &[u8; 32]) -> Result<(Self, u64)> {
        let mut connection = connect(database, key, OpenFlags::SQLITE_OPEN_READ_ONLY)?;
        let mut read = || {
            let transaction = connection.transaction()?;
            let db = Db(&transaction, None);
            Ok((db.contents()?, db.edition()?))
        };
        let outcome = read();
        damage::check_pages_read(&connection).and(outcome)
    }

    /// As a database in memory, brought up to today's version.
    pub fn into_store(self) -> Result<Store> {
        self.migrate(MIGRATIONS)
    }

    fn migrate(self, steps: &[M<'static>]) -> Result<Store> {
        let version = self.database_version as usize;
        if version > steps.len() {
            return Err(BackupError::BackupTooNew.into());
        }
        start_sqlcipher();
        let (mut connection, migrations) =
            (Connection::open_in_memory()?, Migrations::from_slice(steps));
        migrations.to_version(&mut connection, version).map_err(Error::storage)?;
        let transaction = connection.transaction()?;
        let filled = Db(&transaction, None).replace_contents(&self);
        filled.and_then(|()| Ok(transaction.commit()?)).map_err(|_| BackupError::BackupDamaged)?;
        migrations.to_latest(&mut connection).map_err(Error::storage)?;
        Ok(Store::on(connection))
    }
}

impl Db<'_> {
    /// Whether the coins are as a backup had them, and so may have been spent since.
    pub fn has_unchecked_coins(&self) -> Result<bool> {
        Ok(self.find::<Restored>()?.is_some_and(|restored| !restored.are_coins_checked))
    }

    pub fn contents(&self) -> Result<Contents> {
        let table = |name: String| {
            let (columns, sql) = (self.columns(&name)?, format!("SELECT * FROM {}", shared(&name)));
            let rows =
                self.all(&sql, [], |row| (0..columns.len()).map(|i| row.get(i)).collect())?;
            Ok(Table { name, columns, rows })
        };
        let last_ids =
            self.all("SELECT name, seq FROM sqlite_sequence", [], |row| row.try_into())?;
        Ok(Contents {
            database_version: self.0.pragma_query_value(None, "user_version", |row| row.get(0))?,
            tables: self.shared_tables()?.into_iter().map(table).collect::<Result<_>>()?,
            last_ids: last_ids.into_iter().collect(),
        })
    }

    /// `contents` must be of this database's version. Events go too, as they name the old rows.
    pub fn replace_contents(&self, contents: &Contents) -> Result<()> {
        self.0.execute_batch("PRAGMA defer_foreign_keys = ON; DELETE FROM events")?;
        let known = self.shared_tables()?;
        for name in &known {
            self.run(&format!("DELETE FROM {}", shared(name)), [])?;
        }
        for Table { name, columns, rows } in &contents.tables {
            // Names go into SQL, so only our own schema's will do.
            let own = if known.contains(name) { self.columns(name)? } else { Vec::new() };
            if own.is_empty() || columns.iter().any(|column| !own.contains(column)) {
                return Err(BackupError::BackupDamaged.into());
            }
            let sql = format!("INSERT {}", into(name, columns));
            rows.iter().try_for_each(|row| self.run(&sql, params_from_iter(row)).map(drop))?;
        }
        let sql = "UPDATE sqlite_sequence SET seq = max(seq, ?2) WHERE name = ?1";
        contents.last_ids.iter().try_for_each(|last| self.run(sql, last).map(drop))
    }

    pub(super) fn shared_tables(&self) -> Result<Vec<String>> {
        let sql =
            "SELECT name FROM sqlite_schema WHERE type = 'table' AND name NOT GLOB 'sqlite_*'";
        let mut names: Vec<String> = self.all(sql, [], |row| row.get(0))?;
        names.retain(|name| !LOCAL_TABLES.contains(&name.as_str()));
        Ok(names)
    }

    pub(super) fn columns(&self, table: &str) -> Result<Vec<String>> {
        self.all("SELECT name FROM pragma_table_info(?)", [table], |row| row.get(0))
    }
}

/// The rows of a table that a backup holds, as SQL to follow `FROM`.
pub(super) fn shared(table: &str) -> String {
    match table {
        "records" => format!("records WHERE name NOT IN ('{}')", LOCAL_RECORDS.join("', '")),
        _ => format!("\"{table}\""),
    }
}

/// SQL to follow `INSERT`, with a parameter for each column.
pub(super) fn into(table: &str, columns: &[String]) -> String {
    let (names, marks) = (columns.join("\", \""), vec!["?"; columns.len()].join(", "));
    format!("INTO \"{table}\" (\"{names}\") VALUES ({marks})")
}

impl FromSql for Cell {
    fn column_result(value: ValueRef<'_>) -> FromSqlResult<Self> {
        Ok(match value {
            ValueRef::Null => Self::Null,
            ValueRef::Integer(number) => Self::Integer(number),
            ValueRef::Real(number) => Self::Real(number),
            ValueRef::Text(_) => Self::Text(value.as_str()?.into()),
            ValueRef::Blob(bytes) => Self::Blob { hex: bytes.to_lower_hex_string() },
        })
    }
}

impl ToSql for Cell {
    fn to_sql(&self) -> rusqlite::Result<ToSqlOutput<'_>> {
        match self {
            Self::Null => rusqlite::types::Null.to_sql(),
            Self::Integer(number) => number.to_sql(),
            Self::Real(number) => number.to_sql(),
            Self::Text(text) => text.to_sql(),
            Self::Blob { hex } => Vec::from_hex(hex)
                .map(Into::into)
                .map_err(|error| rusqlite::Error::ToSqlConversionFailure(error.into())),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::store::Lifetime;

    fn contents(store: &Store) -> Contents {
        let json = serde_json::to_vec(&store.read(|db| db.contents()).unwrap()).unwrap();
        serde_json::from_slice(&json).unwrap()
    }

    #[test]
    fn an_older_backup_is_migrated_and_a_later_table_is_covered() {
        let dir = tempfile::tempdir().unwrap();
        let today = Store::open(&dir.path().join("wallet.db"), &[1; 32]).unwrap();
        today.write(|db| db.put(&Lifetime { seconds: 7 })).unwrap();
        today.write(|db| db.put(&BackupStatus::default())).unwrap();

        let step = "CREATE TABLE friends (name TEXT, key BLOB, share REAL, age INTEGER, note TEXT);
                    INSERT INTO friends SELECT name, x'00ff', 1.0, -1, NULL FROM records";
        let steps = [MIGRATIONS, &[M::up(step)]].concat();
        let later = contents(&today).migrate(&steps).unwrap();
        let again = contents(&contents(&later).migrate(&steps).unwrap());
        let friends = again.tables.iter().find(|table| table.name == "friends").unwrap();
        let (name, key) = (Cell::Text("lifetime".into()), Cell::Blob { hex: "00ff".into() });
        assert_eq!(friends.rows, [[name, key, Cell::Real(1.0), Cell::Integer(-1), Cell::Null]]);
        assert_eq!(again.into_store().err(), Some(BackupError::BackupTooNew.into()));

        let mut strange = contents(&today);
        strange.tables[0].columns[0] = "name\") --".into();
        assert_eq!(strange.into_store().err(), Some(BackupError::BackupDamaged.into()));
    }
}
