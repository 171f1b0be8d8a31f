use ararat_protocol::Network;

use super::{
    labels::{self, Label, Subject},
    *,
};
use crate::{
    FileError,
    store::{NewEntry, Store},
    view::{EntryKind, Status},
};

const A: &str = "bcrt1qw508d6qejxtdg4y5r3zarvary0c5xw7kygt080";

fn amounts(file: impl AsRef<[u8]>) -> Result<Vec<u64>, FileError> {
    let rows = list::read(file.as_ref(), Network::Regtest)?;
    assert!(rows.iter().all(|row| row.destination == A), "{rows:?}");
    Ok(rows.iter().map(|row| row.amount.to_sat()).collect())
}

fn utf16(text: &str, unit: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(unit).collect()
}

#[test]
fn a_list_reads_the_same_however_it_was_saved() {
    let clean = format!("address,amount_sat\n{A},1000\n{A},25000\n");
    let marked = format!("\u{feff}{}", clean.replace('\n', "\r\n"));
    let mut files = vec![utf16(&marked, u16::to_le_bytes), utf16(&clean, u16::to_be_bytes)];
    let texts = [
        marked,
        clean.replace('\n', "\r"),
        format!(
            "sep=;\nWages, May;\n\nAddress;AMOUNT SAT;Name\n{A};1.000,00;Zoë\n;;\n{A};25 000;\"a;b\"\n"
        ),
        format!("name\tAmount (BTC)\taddress\nAnn\t0,00001\t{A}\nBo\t0.00025\t{A}"),
        format!(" address , sats ,\n {A} ,\"1,000\",\naddress,sats\n{A},25000.0"),
        format!("address,amount_sat,name\n{A},1000,\"6' 2\n{A},25000,Bo\n"),
        clean,
    ];
    files.extend(texts.map(String::into_bytes));
    for file in files {
        assert_eq!(amounts(&file), Ok(vec![1_000, 25_000]), "{}", String::from_utf8_lossy(&file));
    }
}

#[test]
fn a_list_that_could_be_misread_is_refused_by_its_line() {
    for (text, line, words) in [
        (format!("address,amount_sat\n\n{A},1,000"), 3, "may be 1 or 1,000"),
        (format!("address,amount_btc,name\n{A},0,5"), 2, "may be 0 or 0,5"),
        (format!("address;amount_btc\n{A};1,000"), 2, "two ways"),
        (format!("address;amount_sat\n{A};10,5"), 2, "whole"),
        (format!("address,amount_sat\n{A},1000,x"), 2, "more cells"),
        (format!("address;amount_btc\n{A};1,5E-05"), 2, "exponent"),
        (format!("address,amount\n{A},1000"), 1, "no unit"),
        (format!("address,sats,btc\n{A},1000,1"), 1, "More than one"),
        (format!("{A},1000\naddress,amount_sat\n{A},1000"), 1, "above"),
        (format!("address,amount_sat\n{A},1000\n,5000"), 3, "no address"),
        (format!("address,amount_sat\n{A}"), 2, "no amount"),
    ] {
        let message = amounts(&text).unwrap_err().to_string();
        assert!(
            message.starts_with(&format!("Line {line}: ")) && message.contains(words),
            "{text}: {message}"
        );
    }
    assert_eq!(amounts(format!("{A},1000")), Err(FileError::ListWithoutHeader));
    assert_eq!(amounts("address,amount_sat\n,\n"), Err(FileError::ListEmpty));
    assert_eq!(amounts(b"address,amount_sat\nZo\xeb,1"), Err(FileError::FileNotText { line: 2 }));
    let many =
        |count| amounts(format!("address,amount_sat\n{}", format!("{A},1000\n").repeat(count)));
    assert_eq!(many(200).unwrap().len(), 200);
    assert_eq!(many(201), Err(FileError::ListTooLong { max: 200 }));
    assert_eq!(
        amounts(vec![b' '; MAX_LIST_BYTES + 1]),
        Err(FileError::FileTooLarge { max_megabytes: 1 })
    );
}

#[test]
fn labels_survive_their_file_and_a_bad_line_is_named() {
    let label = |subject, text: &str| Label { subject, text: text.into() };
    let ours = [
        label(Subject::Transaction("ab".into()), "\"Café\" \\"),
        label(Subject::Address(A.into()), "=1"),
    ];
    let file = labels::write(&ours);
    assert_eq!(labels::read(&utf16(&format!("\u{feff}\n{file}"), u16::to_le_bytes)).unwrap(), ours);

    let theirs = br#"{"TYPE": "TX", "Ref": "AB", "label": "x", "origin": "wpkh"}
        {"type": "output", "ref": "ab:0", "spendable": false}
        {"type": "xpub", "ref": "xpub6", "label": "y"}"#;
    let expected = [label(Subject::Transaction("ab".into()), "x"), label(Subject::Other, "y")];
    assert_eq!(labels::read(theirs).unwrap(), expected);
    let cut_short = labels::read(&file.as_bytes()[..file.len() - 3]).unwrap_err();
    assert!(matches!(cut_short, FileError::BadLine { line: 2, .. }), "{cut_short}");
}

#[test]
fn no_cell_of_the_history_can_run_whichever_way_it_is_split() {
    let dir = tempfile::tempdir().unwrap();
    let store = Store::open(&dir.path().join("wallet.db"), &[1; 32]).unwrap();
    let entry = |label: &str| {
        let (at, amount) =
            (ararat_protocol::Timestamp(1_805_016_600), bitcoin::Amount::from_sat(5_000));
        let row = NewEntry {
            label: Some(label.into()),
            ..NewEntry::new(EntryKind::Sent, Status::Completed, at, amount)
        };
        store.write(|db| db.entry(db.add_entry(row)?)).unwrap()
    };
    let labels = ["Zoë, \"rent\"", "=1+1", " \t@SUM(A1)", "-2", "＝1", "a;=1", "a;\"+1", "a\r\n=1"];
    let file = history::write(labels.map(entry)).unwrap();
    let second = file.split("\r\n").nth(1).unwrap();
    assert_eq!(
        second,
        "2027-03-14 09:30:00,1,sent,completed,5000,0,-5000,\"Zoë, \"\"rent\"\"\",,,,,"
    );
    assert!(file.starts_with("\u{feff}date_utc,") && file.lines().count() == labels.len() + 1);
    for delimiter in *b",;" {
        let mut builder = csv::ReaderBuilder::new();
        for record in
            builder.delimiter(delimiter).flexible(true).from_reader(file.as_bytes()).records()
        {
            for cell in record.unwrap().iter().filter(|cell| *cell != "-5000") {
                assert!(!cell.trim().starts_with(['=', '+', '-', '@', '＝']), "{cell}");
            }
        }
    }
}

#[test]
fn a_line_of_labels_has_a_size_of_its_own() {
    let line = |bytes| format!(r#"{{"type":"tx","ref":"a","label":"{}"}}"#, "x".repeat(bytes));
    assert_eq!(labels::read(line(1_000_000).as_bytes()).map(|labels| labels.len()), Ok(1));
    let refusal = labels::read(format!("\n{}", line(1 << 20)).as_bytes()).unwrap_err();
    assert_eq!(refusal.to_string(), "Line 2: It is longer than the 1 MB that a line can be.");
}
