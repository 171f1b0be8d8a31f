//! Bearer notes.

use ararat_protocol::note::Note;

use crate::Seeds;

pub fn check(data: &[u8]) -> bool {
    let text = String::from_utf8_lossy(data);
    let Ok(note) = text.parse::<Note>() else { return false };
    assert_eq!(note.to_string(), text);
    assert_eq!(note.spend().unwrap().amount, note.amount());
    true
}

pub fn seeds() -> Seeds {
    let notes = [Note::new([8; 32], 500), Note::new([0; 32], 0), Note::new([255; 32], u32::MAX)];
    notes.map(|note| note.to_string().into()).into()
}
