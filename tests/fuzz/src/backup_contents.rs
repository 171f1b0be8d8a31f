//! What a backup holds once it is decrypted, restored afresh or over the wallet that it came from.
//!
//! An input is JSON, or a list of edits to a sound backup. Edits reach the JSON inside its cells,
//! where changed bytes would hardly ever get past the syntax.

use std::sync::LazyLock;

use ararat_core::{
    Error, Wallet,
    fuzzing::{restore, unseal_backup},
    keys::Secret,
    view::{HistoryQuery, NewRequest},
};
use ararat_protocol::{Expiry, Height};
use serde_json::{Value, json};

use crate::Seeds;

const FILE: &[u8] = include_bytes!("../../released/wallets/0.1.0/wallet.backup");
const FACTS: &str = include_str!("../../released/wallets/0.1.0/contents.json");

static SECRET: LazyLock<Secret> = LazyLock::new(|| {
    Secret::parse(FACTS.parse::<Value>().unwrap()["words"].as_str().unwrap(), None).unwrap()
});
static SOUND: LazyLock<Vec<u8>> = LazyLock::new(|| unseal_backup(&secret(), FILE).unwrap());
static TREE: LazyLock<Value> =
    LazyLock::new(|| with_open_work(serde_json::from_slice(&SOUND).unwrap()));

fn secret() -> Secret {
    SECRET.clone()
}

fn rows<'a>(contents: &'a mut Value, table: &str) -> &'a mut Vec<Value> {
    let mut tables = contents["tables"].as_array_mut().unwrap().iter_mut();
    tables.find(|it| it["name"] == table).unwrap()["rows"].as_array_mut().unwrap()
}

/// The released wallet is at rest, so one of its coins is put into a payment and an exit.
fn with_open_work(mut contents: Value) -> Value {
    const OPERATION: i64 = 1_000;
    let (locked_by, is_spent) = (7, 8);
    let coin = rows(&mut contents, "coins").iter_mut().find(|coin| coin[is_spent] == 0).unwrap();
    coin[locked_by] = OPERATION.into();
    let (outpoint, script, sats) = (coin[0].clone(), coin[1]["hex"].clone(), coin[2].clone());
    let entry_id = rows(&mut contents, "history")[0][0].clone();

    let payment = json!({
        "type": "send", "coins": [outpoint], "has_change": false, "checkpoint_leaf": "51",
        "outputs": [{ "value": sats, "script_pubkey": script }], "stage": { "type": "submitted" },
    });
    let row =
        json!([OPERATION, "send", "signing", payment.to_string(), sats, entry_id, 0, 0, null]);
    rows(&mut contents, "operations").push(row);
    let exit = json!({
        "coin": outpoint, "amount": sats, "destination": script, "agreed_rate": 250,
        "keeps_rate": false, "is_unasked": true, "is_disputed": false, "is_over": false,
        "stage": "waiting", "history": [{ "stage": "waiting", "at": 1 }], "transactions": 3,
        "maturity": [1, Expiry::Height(Height(9))],
    });
    rows(&mut contents, "exits").push(json!([outpoint, exit.to_string(), 0]));
    contents
}

pub fn check(data: &[u8]) -> bool {
    let Some((first, edits)) = data.split_first() else { return false };
    let contents =
        if *first == b'{' { data.into() } else { edited(edits).to_string().into_bytes() };
    let backups: &[&[u8]] = if first % 2 == 1 { &[&contents] } else { &[&SOUND, &contents] };
    match restore(secret(), backups) {
        Ok(wallet) => use_wallet(&wallet),
        Err(error) => {
            assert!(matches!(error, Error::Backup(_)), "{error:?} does not blame the backup");
            return false;
        }
    }
    true
}

/// One row that cannot be read must not cost the user a restore, so these may fail, but not panic.
fn use_wallet(wallet: &Wallet) {
    let _ = (wallet.snapshot(), wallet.coins(), wallet.diagnostics(), wallet.exit_status());
    let _ = (wallet.history(&HistoryQuery::default()), wallet.requests(None, 100));
    let _ = (wallet.swaps(100), wallet.assets(), wallet.contacts(), wallet.offers());
    let _ = (wallet.export_history(), wallet.export_labels(), wallet.delegate());
    let _ = wallet.request_payment(&NewRequest::default());
}

/// Each edit is its path, a byte for each level, and then what to do there.
fn edited(edits: &[u8]) -> Value {
    let mut contents = TREE.clone();
    for &[table, ref path @ .., change] in edits.as_chunks::<8>().0.iter().take(16) {
        let tables = contents["tables"].as_array_mut().unwrap();
        tables.sort_by_key(|table| table["rows"][0].is_null());
        let filled = tables.iter().filter(|table| !table["rows"][0].is_null()).count().max(1);
        edit(&mut tables[usize::from(table) % filled]["rows"], path, change);
    }
    contents
}

fn edit(value: &mut Value, path: &[u8], change: u8) {
    let Some((&step, rest)) = path.split_first() else { return replace(value, change) };
    let pick = |count: usize| usize::from(step) % count;
    match value {
        Value::Array(items) if !items.is_empty() => {
            let index = pick(items.len());
            match step {
                0xf0.. => drop(items.remove(index)),
                0xe0.. => items.push(items[index].clone()),
                _ => edit(&mut items[index], rest, change),
            }
        }
        Value::Object(fields) if !fields.is_empty() => {
            let name = fields.keys().nth(pick(fields.len())).unwrap().clone();
            match step {
                0xf0.. => drop(fields.remove(&name)),
                _ => edit(&mut fields[&name], rest, change),
            }
        }
        Value::String(text) if text.starts_with(['{', '[']) => {
            if let Ok(mut inner) = text.parse::<Value>() {
                edit(&mut inner, path, change);
                *text = inner.to_string();
            }
        }
        _ => replace(value, change),
    }
}

fn replace(value: &mut Value, change: u8) {
    const NUMBERS: [u64; 8] =
        [0, 1, 0xffff, 0x7fff_ffff, 0xffff_ffff, 2_100_000_000_000_000, i64::MAX as u64, u64::MAX];
    let (kind, which) = (change % 16, usize::from(change / 16));
    *value = match (&*value, kind) {
        (_, 0) => Value::Null,
        (_, 1) => [json!([]), json!({}), json!(""), json!(-1), json!(i64::MIN)][which % 5].clone(),
        (Value::Bool(is), _) => json!(!is),
        (Value::String(text), 2..8) => json!(text.chars().take(which * 2).collect::<String>()),
        (Value::String(text), _) => {
            json!(text.replacen(|c: char| c.is_ascii_hexdigit(), &format!("{which:x}"), 1))
        }
        _ => json!(NUMBERS[which % NUMBERS.len()]),
    };
}

pub fn seeds() -> Seeds {
    vec![SOUND.clone(), vec![0], vec![1]]
}

#[cfg(test)]
mod findings {
    use ararat_core::{
        BackupError,
        view::{ExitStage, Verification},
    };

    use super::*;

    /// Puts `start` in place of the start of a JSON field's value, wherever `field` is.
    fn with(field: &str, start: &str) -> Vec<u8> {
        let (text, name) = (str::from_utf8(&SOUND).unwrap(), format!(r#"\"{field}\":"#));
        let (head, rest) = text.split_once(&name).unwrap();
        let values =
            rest.split(&name).map(|it| it.trim_start_matches(|c: char| c.is_ascii_digit()));
        values.fold(head.to_owned(), |all, rest| all + &name + start + rest).into()
    }

    #[track_caller]
    fn is_damaged(backups: &[&[u8]]) {
        assert_eq!(restore(secret(), backups).err(), Some(BackupError::BackupDamaged.into()));
    }

    #[test]
    fn a_record_or_a_row_that_cannot_be_read_is_blamed_on_the_backup() {
        is_damaged(&[&with("operator", r#"1,\"other\":"#)]);
        let bad_row = str::from_utf8(&SOUND).unwrap().replace(r#""completed""#, r#""odd""#);
        is_damaged(&[&SOUND, bad_row.as_bytes()]);
    }

    #[test]
    fn a_count_of_keys_beyond_the_last_key_is_refused() {
        for field in ["next", "funded"] {
            is_damaged(&[&with(field, &u32::MAX.to_string())]);
        }
    }

    #[test]
    fn the_cost_of_an_exit_does_not_wrap_around() {
        let wallet = restore(secret(), &[&with("vbytes", &u64::MAX.to_string())]).unwrap();
        // An expired coin shows no cost, but it is worked out for each that has a history.
        let coins = wallet.coins().unwrap();
        assert!(coins.iter().any(|coin| coin.verification != Some(Verification::Failed)));
        assert!(coins.iter().filter_map(|coin| coin.exit_fee_sat).all(|fee| fee > 1 << 50));
    }

    #[test]
    fn edits_start_from_a_wallet_with_an_exit() {
        let wallet = restore(secret(), &[TREE.to_string().as_bytes()]).unwrap();
        assert_eq!(wallet.exit_status().unwrap().stage, Some(ExitStage::Waiting));
    }

    #[test]
    fn an_edit_reaches_the_json_in_a_cell() {
        let mut row = json!([7, r#"{"a":true,"b":[1,2]}"#]);
        edit(&mut row, &[1, 1, 0], 0x42);
        assert_eq!(row, json!([7, r#"{"a":true,"b":[4294967295,2]}"#]));
    }
}
