//! The transactions that lead to our coins, each stored once, and what the chain shows of them.

use std::{cell::RefCell, sync::Arc};

use ararat_protocol::{
    Height,
    ancestry::{Outline, Step},
};
use bitcoin::{FeeRate, Txid, consensus};
use foldhash::HashMap;
use serde::{Deserialize, Serialize};

use super::{
    Confirmation, Db, OperationId,
    columns::{Columns, Json, Text},
};
use crate::{Error, Result};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Ancestor {
    pub txid: Txid,
    pub outline: Outline,
    pub sighting: Option<Sighting>,
    pub bump: Option<Bump>,
    pub held_by: Option<OperationId>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(tag = "type", rename_all = "snake_case")]
pub enum Sighting {
    InMempool {
        since: Height,
    },
    Confirmed(Confirmation),
    /// Another transaction spent one of its inputs.
    Beaten(Confirmation),
}

/// Our latest offer of a fee for a transaction.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Bump {
    pub rate: FeeRate,
    pub since: Height,
}

pub type Ancestors = Arc<HashMap<Txid, Ancestor>>;

/// The table in memory, with the count of foreign writes at which it was read. Every payment walks
/// it, and would otherwise pay again for reading all that came before.
#[derive(Default)]
pub(super) struct Remembered(RefCell<Option<(i64, Ancestors)>>);

impl Db<'_> {
    pub fn ancestors(&self) -> Result<Ancestors> {
        let Some(Remembered(kept)) = self.1 else { return self.read_ancestors() };
        let foreign_writes = self.foreign_writes()?;
        let ancestors = match kept.take() {
            Some((as_of, ancestors)) if as_of == foreign_writes => {
                debug_assert!(self.read_ancestors().map_or(true, |stored| stored == ancestors));
                ancestors
            }
            _ => self.read_ancestors()?,
        };
        kept.replace(Some((foreign_writes, ancestors.clone())));
        Ok(ancestors)
    }

    /// Each write to the table is repeated through this.
    fn remember(&self, change: impl FnOnce(&mut HashMap<Txid, Ancestor>)) {
        if let Some(Remembered(kept)) = self.1
            && let Some((_, ancestors)) = &mut *kept.borrow_mut()
        {
            change(Arc::make_mut(ancestors));
        }
    }

    fn remember_edit(&self, txid: Txid, edit: impl FnOnce(&mut Ancestor)) {
        self.remember(|all| {
            all.entry(txid).and_modify(edit);
        });
    }

    fn read_ancestors(&self) -> Result<Ancestors> {
        let rows =
            self.all("SELECT txid, outline, sighting, bump, held_by FROM ancestors", [], |row| {
                Ok(Ancestor {
                    txid: row.text("txid")?,
                    outline: row.json("outline")?,
                    sighting: row.maybe_json("sighting")?,
                    bump: row.maybe_json("bump")?,
                    held_by: row.get("held_by")?,
                })
            })?;
        Ok(Arc::new(rows.into_iter().map(|step| (step.txid, step)).collect()))
    }

    pub fn has_ancestor(&self, txid: Txid) -> Result<bool> {
        self.exists("SELECT 1 FROM ancestors WHERE txid = ?", [Text(txid)])
    }

    pub fn is_any_ancestor_sighted(&self) -> Result<bool> {
        Ok(self.ancestors()?.values().any(|step| step.sighting.is_some()))
    }

    pub fn step(&self, txid: Txid) -> Result<Option<Step>> {
        let sql = "SELECT outline, raw FROM ancestors WHERE txid = ?";
        let read = |row: &rusqlite::Row| Ok((row.json("outline")?, row.get::<_, Vec<u8>>("raw")?));
        let Some((outline, raw)) = self.one(sql, [Text(txid)], read)? else { return Ok(None) };
        Ok(Some(Step { tx: consensus::deserialize(&raw).map_err(Error::storage)?, outline }))
    }

    /// Steps that an operation made are kept until it ends, even if no coin needs them yet.
    pub fn add_steps(&self, steps: &[Step], held_by: Option<OperationId>) -> Result<()> {
        let sql = "INSERT INTO ancestors (txid, outline, raw, held_by) VALUES (?1, ?2, ?3, ?4)
                   ON CONFLICT DO UPDATE SET held_by = coalesce(held_by, ?4)";
        steps.iter().try_for_each(|Step { tx, outline }| {
            let txid = tx.compute_txid();
            self.run(sql, (Text(txid), Json(outline), consensus::serialize(tx), held_by))?;
            self.remember(|all| {
                let outline = outline.clone();
                let new = Ancestor { txid, outline, sighting: None, bump: None, held_by };
                let step = all.entry(txid).or_insert(new);
                step.held_by = step.held_by.or(held_by);
            });
            Ok(())
        })
    }

    pub(super) fn release_steps(&self, id: OperationId) -> Result<()> {
        let is_held = |step: &&Ancestor| step.held_by == Some(id);
        let held: Vec<_> = self.ancestors()?.values().filter(is_held).map(|s| s.txid).collect();
        held.into_iter().try_for_each(|txid| {
            self.run("UPDATE ancestors SET held_by = NULL WHERE txid = ?", [Text(txid)])?;
            self.remember_edit(txid, |step| step.held_by = None);
            Ok(())
        })
    }

    /// A confirmation ends our offer, which would otherwise look stalled after a reorganisation.
    pub fn set_sighting(&self, txid: Txid, sighting: Option<Sighting>) -> Result<()> {
        let sql = "UPDATE ancestors SET sighting = ?1, bump = iif(?3, NULL, bump)
                   WHERE txid = ?2 AND sighting IS NOT ?1";
        let is_confirmed = matches!(sighting, Some(Sighting::Confirmed(_)));
        if self.run(sql, (sighting.map(Json), Text(txid), is_confirmed))? > 0 {
            self.remember_edit(txid, |step| {
                (step.sighting, step.bump) = (sighting, step.bump.filter(|_| !is_confirmed));
            });
        }
        Ok(())
    }

    pub fn set_bump(&self, txid: Txid, bump: Bump) -> Result<()> {
        self.run("UPDATE ancestors SET bump = ? WHERE txid = ?", (Json(bump), Text(txid)))?;
        self.remember_edit(txid, |step| step.bump = Some(bump));
        Ok(())
    }

    pub fn forget_ancestor(&self, txid: Txid) -> Result<()> {
        self.run("DELETE FROM ancestors WHERE txid = ?", [Text(txid)])?;
        self.remember(|all| drop(all.remove(&txid)));
        Ok(())
    }

    /// Those that the chain or its mempool has.
    pub fn commitments(&self) -> Result<Vec<(Txid, Option<Confirmation>)>> {
        self.all("SELECT * FROM commitments", [], |row| {
            Ok((row.text("txid")?, row.maybe_json("confirmation")?))
        })
    }

    /// For one that was just broadcast, unless more is known of it.
    pub fn add_commitment(&self, txid: Txid) -> Result<()> {
        self.run("INSERT OR IGNORE INTO commitments (txid) VALUES (?)", [Text(txid)]).map(drop)
    }

    pub fn save_commitment(&self, txid: Txid, confirmation: Option<Confirmation>) -> Result<()> {
        let sql = "INSERT INTO commitments VALUES (?1, ?2)
                   ON CONFLICT DO UPDATE SET confirmation = ?2 WHERE confirmation IS NOT ?2";
        self.run(sql, (Text(txid), confirmation.map(Json))).map(drop)
    }

    pub fn forget_commitment(&self, txid: Txid) -> Result<()> {
        self.run("DELETE FROM commitments WHERE txid = ?", [Text(txid)]).map(drop)
    }
}

#[cfg(test)]
mod tests {
    use bitcoin::{Transaction, absolute::LockTime, transaction::Version};

    use super::*;
    use crate::store::Store;

    #[test]
    fn what_is_remembered_follows_other_connections_and_forgets_a_failed_write() {
        let dir = tempfile::tempdir().unwrap();
        let open = || Store::open(&dir.path().join("wallet.db"), &[1; 32]).unwrap();
        let (ours, theirs) = (open(), open());
        let count = |db: &Db| Ok(db.ancestors()?.len());
        let add = |db: &Db, version| {
            let (input, output, lock_time) = (Vec::new(), Vec::new(), LockTime::ZERO);
            let tx = Transaction { version: Version(version), lock_time, input, output };
            db.add_steps(&Step::of_branch(&[tx], ararat_protocol::Delay::Blocks(1)), None)
        };
        assert_eq!(ours.read(count), Ok(0));
        assert_eq!(ours.write(|db| add(db, 1).and_then(|()| count(db))), Ok(1));
        assert!(ours.write(|db| add(db, 2).and(Err::<(), _>(Error::Closed))).is_err());
        assert_eq!(ours.read(count), Ok(1));
        theirs.write(|db| add(db, 3)).unwrap();
        assert_eq!(ours.read(count), Ok(2));
    }
}
