//! Labels as BIP 329: one JSON object on each line. A reference is kept as text, since an Arkade
//! address is one too.

use serde_json::{Map, Value, json};

use super::text;
use crate::{FileError, input::printable};

pub const MAX_LABELS_BYTES: usize = 32 << 20;
/// Parsed JSON can take many times its size.
const MAX_LINE_BYTES: usize = 1 << 20;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Label {
    pub subject: Subject,
    pub text: String,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Subject {
    Transaction(String),
    Address(String),
    /// A key, an input, an output, or a type that is newer than this code.
    Other,
}

pub fn write(labels: &[Label]) -> String {
    let line = |Label { subject, text }: &Label| {
        let (kind, reference) = match subject {
            Subject::Transaction(txid) => ("tx", txid),
            Subject::Address(address) => ("addr", address),
            Subject::Other => return None,
        };
        Some(format!("{}\n", json!({"type": kind, "ref": reference, "label": text})))
    };
    labels.iter().filter_map(line).collect()
}

/// Records without a label are left out.
pub fn read(bytes: &[u8]) -> Result<Vec<Label>, FileError> {
    let text = text::decode(bytes, MAX_LABELS_BYTES)?;
    let lines = (1..).zip(text.lines()).filter(|(_, line)| !line.trim().is_empty());
    let label =
        |(number, line)| record(line).map_err(|cause| FileError::at(number, cause)).transpose();
    lines.filter_map(label).collect()
}

fn record(line: &str) -> Result<Option<Label>, &'static str> {
    if line.len() > MAX_LINE_BYTES {
        return Err("It is longer than the 1 MB that a line can be.");
    }
    let fields: Map<String, Value> = serde_json::from_str(line.trim())
        .map_err(|_| "It is not one whole JSON object, as each line of a BIP 329 file is.")?;
    let field = |wanted: &str| {
        let found = fields.iter().find(|(name, _)| name.trim().eq_ignore_ascii_case(wanted));
        found.map(|(_, value)| value).filter(|value| !value.is_null())
    };
    let kind = field("type").and_then(Value::as_str).ok_or("It has no type.")?;
    let reference = field("ref").and_then(Value::as_str).ok_or("It has no ref.")?;
    let text = field("label").map(|label| label.as_str().ok_or("Its label is not text in quotes."));
    // Every txid and address of this wallet's reads the same in either case.
    let reference = reference.trim().to_lowercase();
    let subject = match &kind.trim().to_lowercase()[..] {
        "tx" => Subject::Transaction(reference),
        "addr" => Subject::Address(reference),
        _ => Subject::Other,
    };
    Ok(text.transpose()?.and_then(printable).map(|text| Label { subject, text }))
}
