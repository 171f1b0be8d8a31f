//! SQLite's write-ahead log, read as its file format describes it.
//!
//! SQLite drops everything from the first bad frame on, without a word. That is right after a power
//! cut in the last write. Anywhere earlier it would turn the wallet back in time, past payments that
//! were made and exit data that was saved.

use std::{
    fs::{self, File},
    io::{self, ErrorKind, Read},
    path::{Path, PathBuf},
};

use super::damage::PAGE_BYTES;

const HEADER_BYTES: usize = 32;
const FRAME_HEADER_BYTES: usize = 24;
const FRAME_BYTES: usize = FRAME_HEADER_BYTES + PAGE_BYTES;
/// Its last bit is set if checksums are over big-endian words.
const MAGIC: u32 = 0x377f_0682;
/// How far past a bad frame a later write is looked for. SQLite starts the log afresh at 1,000.
const FRAMES_PAST_A_BREAK: usize = 1_024;

type Checksum = [u32; 2];

/// The log's header, and the first frame that is bad; `None` if the header is.
#[derive(PartialEq)]
struct Break([u8; HEADER_BYTES], Option<usize>);

fn path(database: &Path) -> PathBuf {
    let mut path = database.as_os_str().to_owned();
    path.push("-wal");
    path.into()
}

pub fn has_pages(database: &Path) -> bool {
    fs::metadata(path(database)).is_ok_and(|log| log.len() > HEADER_BYTES as u64)
}

pub(super) fn is_damaged(database: &Path) -> io::Result<bool> {
    let look = || match File::open(path(database)).and_then(find_break) {
        Err(e) if matches!(e.kind(), ErrorKind::NotFound | ErrorKind::UnexpectedEof) => Ok(None),
        found => found,
    };
    // Another process may be writing, but a break that it seems to make is gone at a second look.
    let first = look()?;
    Ok(first.is_some() && first == look()?)
}

/// A break that lies before the last write.
fn find_break(mut log: File) -> io::Result<Option<Break>> {
    let (mut header, mut frame) = ([0; HEADER_BYTES], [0; FRAME_BYTES]);
    log.read_exact(&mut header)?;
    let magic = word(&header, 0);
    let add = |sum, bytes: &[u8]| checksum(sum, bytes, magic & 1 == 1);
    let mut previous = [word(&header, 24), word(&header, 28)];
    if magic & !1 != MAGIC || add([0, 0], &header[..24]) != previous {
        // The header is on the disk before any frame is written.
        return log.read_exact(&mut [0]).map(|()| Some(Break(header, None)));
    }

    let (mut first_bad, mut follows_commit) = (None, false);
    for index in 0.. {
        log.read_exact(&mut frame)?;
        let (is_commit, stated) = (word(&frame, 4) != 0, [word(&frame, 16), word(&frame, 20)]);
        let has_salt = frame[8..16] == header[16..24];
        let is_sound =
            has_salt && add(add(previous, &frame[..8]), &frame[FRAME_HEADER_BYTES..]) == stated;
        match first_bad {
            None if !is_sound => first_bad = Some(index),
            // A write begins only once the one before is on the disk. A commit may be repeated.
            Some(_) if is_sound && follows_commit && !is_commit => {
                return Ok(Some(Break(header, first_bad)));
            }
            Some(bad) if index - bad > FRAMES_PAST_A_BREAK => break,
            _ => {}
        }
        (previous, follows_commit) = (stated, is_commit);
    }
    Ok(None)
}

fn word(bytes: &[u8], at: usize) -> u32 {
    u32::from_be_bytes(std::array::from_fn(|index| bytes[at + index]))
}

fn checksum([mut first, mut second]: Checksum, bytes: &[u8], is_big_endian: bool) -> Checksum {
    let read = if is_big_endian { u32::from_be_bytes } else { u32::from_le_bytes };
    for &[a, b, c, d, e, f, g, h] in bytes.as_chunks().0 {
        first = first.wrapping_add(read([a, b, c, d])).wrapping_add(second);
        second = second.wrapping_add(read([e, f, g, h])).wrapping_add(first);
    }
    [first, second]
}
