//! Work with more than one step, saved before each step is taken.

use ararat_protocol::Timestamp;
use bitcoin::{Amount, OutPoint};
use rusqlite::Row;
use serde::{Serialize, de::DeserializeOwned};

use super::{
    Db,
    columns::{Columns, Json, Number, Text},
};
use crate::{
    Error, Result,
    view::{Phase, Problem, Work, WorkKind},
};

pub type OperationId = i64;

/// How many ended operations stay, for whoever is still waiting to hear how they went.
const ENDED_TO_KEEP: i64 = 1_000;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Operation {
    pub id: OperationId,
    pub kind: WorkKind,
    pub phase: Phase,
    pub amount: Amount,
    pub entry_id: Option<i64>,
    /// How often in a row it had to be put aside.
    pub setbacks: u32,
    pub retry_at: Timestamp,
    pub problem: Option<Problem>,
    pub has_ended: bool,
}

impl From<Operation> for Work {
    fn from(Operation { kind, phase, amount, entry_id, problem, .. }: Operation) -> Self {
        Self { kind, phase, amount_sat: amount.to_sat(), entry_id, problem }
    }
}

const SELECT: &str = "SELECT id, kind, phase, amount, entry_id, setbacks, retry_at, problem,
                      state IS NULL AS has_ended FROM operations";

fn read_operation(row: &Row) -> rusqlite::Result<Operation> {
    Ok(Operation {
        id: row.get("id")?,
        kind: row.text("kind")?,
        phase: row.text("phase")?,
        amount: row.number("amount")?,
        entry_id: row.get("entry_id")?,
        setbacks: row.get("setbacks")?,
        retry_at: row.number("retry_at")?,
        problem: row.maybe_json("problem")?,
        has_ended: row.get("has_ended")?,
    })
}

impl Db<'_> {
    pub fn add_operation(
        &self,
        kind: WorkKind,
        state: &impl Serialize,
        amount: Amount,
        entry_id: Option<i64>,
    ) -> Result<OperationId> {
        let sql =
            "INSERT INTO operations (kind, phase, state, amount, entry_id) VALUES (?, ?, ?, ?, ?)";
        self.insert(sql, (Text(kind), Text(Phase::Starting), Json(state), Number(amount), entry_id))
    }

    pub fn operation(&self, id: OperationId) -> Result<Operation> {
        let operation = self.one(&format!("{SELECT} WHERE id = ?"), [id], read_operation)?;
        operation.ok_or_else(|| Error::not_found("operation"))
    }

    pub fn unfinished_operations(&self) -> Result<Vec<Operation>> {
        self.all(&format!("{SELECT} WHERE state IS NOT NULL ORDER BY id"), [], read_operation)
    }

    /// `None` once the operation has ended.
    pub fn operation_state<S: DeserializeOwned>(&self, id: OperationId) -> Result<Option<S>> {
        let sql = "SELECT state FROM operations WHERE id = ? AND state IS NOT NULL";
        self.one(sql, [id], |row| row.json("state"))
    }

    pub fn save_operation(
        &self,
        id: OperationId,
        phase: Phase,
        state: &impl Serialize,
    ) -> Result<()> {
        let sql = "UPDATE operations SET phase = ?, state = ? WHERE id = ? AND state IS NOT NULL";
        match self.run(sql, (Text(phase), Json(state), id))? {
            // Each signature follows a save, so this stops an owner that is still at work.
            0 => Err(Error::TakenByExit),
            _ => Ok(()),
        }
    }

    /// A problem counts as one more setback; none clears the count.
    pub fn put_aside(
        &self,
        id: OperationId,
        until: Timestamp,
        problem: Option<&Problem>,
    ) -> Result<()> {
        let sql = "UPDATE operations SET retry_at = ?1, problem = ?2,
                   setbacks = iif(?2 IS NULL, 0, setbacks + 1) WHERE id = ?3 AND state IS NOT NULL";
        self.run(sql, (Number(until), problem.map(Json), id)).map(drop)
    }

    /// Ends an operation and frees whatever it still holds.
    pub fn end_operation(&self, id: OperationId, failure: Option<&Problem>) -> Result<()> {
        let sql = "UPDATE operations SET state = NULL, problem = ? WHERE id = ?";
        self.run(sql, (failure.map(Json), id))?;
        self.run("UPDATE coins SET locked_by = NULL WHERE is_spent = 0 AND locked_by = ?", [id])?;
        self.run("DELETE FROM expected_coins WHERE operation_id = ?", [id])?;
        self.release_steps(id)?;
        let prune = "DELETE FROM operations WHERE state IS NULL AND id < ?";
        self.run(prune, [id - ENDED_TO_KEEP]).map(drop)
    }

    pub fn expect_coin(&self, outpoint: OutPoint, id: OperationId) -> Result<()> {
        self.run("INSERT OR IGNORE INTO expected_coins VALUES (?, ?)", (Text(outpoint), id))
            .map(drop)
    }

    pub fn is_expected(&self, outpoint: OutPoint) -> Result<bool> {
        self.exists("SELECT 1 FROM expected_coins WHERE outpoint = ?", [Text(outpoint)])
    }
}
