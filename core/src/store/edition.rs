//! A number that rises with each change worth a new backup. The revision will not do: every pass
//! raises it with a tip or a poll's turn.

use super::{
    CheckedExplorer, Db, FeeEstimate, FeeFunds, Health, Scan, Tip,
    backup::LOCAL_RECORDS,
    columns::Columns,
    records::{Record, Surveyed},
};
use crate::Result;

pub(super) const RECORD: &str = "edition";

/// What the next pass would learn again. Everything else counts, in whichever table.
const PASSING_RECORDS: [&str; 7] = [
    Tip::NAME,
    Surveyed::NAME,
    CheckedExplorer::NAME,
    Health::NAME,
    FeeEstimate::NAME,
    FeeFunds::NAME,
    Scan::NAME,
];
const PASSING_COLUMNS: [(&str, &str); 4] = [
    ("addresses", "poll_turn"),
    ("operations", "setbacks"),
    ("operations", "retry_at"),
    ("operations", "problem"),
];

impl Db<'_> {
    pub fn edition(&self) -> Result<u64> {
        let sql = "SELECT value FROM records WHERE name = ?";
        Ok(self.one(sql, [RECORD], |row| row.json("value"))?.unwrap_or_default())
    }

    /// Makes this connection's writes raise the edition, by triggers that last as long as it does.
    pub(super) fn count_editions(&self) -> Result<()> {
        let ignored = [&PASSING_RECORDS[..], &LOCAL_RECORDS].concat().join("', '");
        for table in self.shared_tables()? {
            let mut columns = self.columns(&table)?;
            columns.retain(|column| !PASSING_COLUMNS.contains(&(&table, column)));
            let row = |age: &str| format!("({age}.\"{}\")", columns.join(&format!("\", {age}.\"")));
            let differs = format!("{} IS NOT {}", row("old"), row("new"));
            for (event, age, test) in
                [("INSERT", "new", "1"), ("UPDATE", "new", &differs), ("DELETE", "old", "1")]
            {
                let counts = match table.as_str() {
                    "records" => format!("{age}.name NOT IN ('{ignored}')"),
                    _ => "1".into(),
                };
                self.0.execute_batch(&format!(
                    "CREATE TEMP TRIGGER \"{event} {table}\" AFTER {event} ON main.\"{table}\"
                     WHEN {test} AND {counts} BEGIN
                         INSERT INTO records VALUES ('{RECORD}', 1)
                         ON CONFLICT DO UPDATE SET value = value + 1;
                     END"
                ))?;
            }
        }
        Ok(())
    }
}
