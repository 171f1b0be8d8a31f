use std::{collections::BTreeMap, path::PathBuf};

use tempfile::TempDir;

use super::*;
use crate::store::{DATABASE_FILE, Lifetime, backup::Contents};

const KEY: [u8; 32] = [1; 32];
const LOG_FILE: &str = "wallet.db-wal";
const FRAME_BYTES: usize = 24 + PAGE_BYTES;
const WRITES: u64 = 4;

struct Folder(TempDir);

impl Folder {
    /// As a killed process leaves it. The database ends in the last page of a long value, and the
    /// log holds [`WRITES`] writes.
    fn with_log() -> Self {
        let (live, copy) = (Self::closed(), Self(TempDir::new().unwrap()));
        let store = live.open().unwrap();
        (1..=WRITES).for_each(|seconds| store.write(|db| db.put(&Lifetime { seconds })).unwrap());
        for (name, bytes) in live.files() {
            fs::write(copy.0.path().join(name), bytes).unwrap();
        }
        copy
    }

    fn closed() -> Self {
        let folder = Self(TempDir::new().unwrap());
        let sql = "INSERT INTO ancestors (txid, outline, raw) VALUES ('', '', ?)";
        folder.open().unwrap().write(|db| db.run(sql, [vec![7_u8; 3 * PAGE_BYTES]])).unwrap();
        folder
    }

    fn database(&self) -> PathBuf {
        self.0.path().join(DATABASE_FILE)
    }

    fn open(&self) -> Result<Store> {
        Store::open(&self.database(), &KEY)
    }

    fn edit(&self, name: &str, edit: impl FnOnce(&mut Vec<u8>)) {
        let mut bytes = fs::read(self.0.path().join(name)).unwrap();
        edit(&mut bytes);
        fs::write(self.0.path().join(name), bytes).unwrap();
    }

    /// Without the log's index, which SQLite makes anew.
    fn files(&self) -> BTreeMap<&'static str, Vec<u8>> {
        let read = |name| Some((name, fs::read(self.0.path().join(name)).ok()?));
        [DATABASE_FILE, LOG_FILE].into_iter().filter_map(read).collect()
    }

    #[track_caller]
    fn is_refused_untouched(&self) {
        let before = self.files();
        assert_eq!(self.open().err(), Some(Error::DatabaseUnreadable));
        assert!(self.files() == before);
    }
}

fn flip_near_end(bytes: &mut [u8]) {
    bytes[bytes.len() - 1_000] ^= 1;
}

fn long_value(store: &Store) -> Result<Option<Vec<u8>>> {
    store.read(|db| db.one("SELECT raw FROM ancestors", [], |row| row.get(0)))
}

fn last_write(folder: &Folder) -> u64 {
    folder.open().unwrap().read(|db| db.get::<Lifetime>()).unwrap().seconds
}

#[test]
fn a_file_that_is_empty_cut_short_or_changed_at_its_start_does_not_open() {
    let edits: [fn(&mut Vec<u8>); 6] = [
        Vec::clear,
        |bytes| bytes.truncate(1),
        |bytes| bytes.truncate(bytes.len() - 1),
        |bytes| bytes.truncate(bytes.len() - PAGE_BYTES),
        |bytes| bytes[0] ^= 1,
        |bytes| bytes[100] ^= 1,
    ];
    for edit in edits {
        let folder = Folder::closed();
        folder.edit(DATABASE_FILE, edit);
        folder.is_refused_untouched();
    }
    for edit in [edits[0], edits[4]] {
        let folder = Folder::with_log();
        folder.edit(DATABASE_FILE, edit);
        folder.is_refused_untouched();
    }
}

#[test]
fn a_new_database_that_lost_its_log_is_not_taken_for_an_empty_one() {
    let (live, copy) = (Folder(TempDir::new().unwrap()), Folder(TempDir::new().unwrap()));
    let _store = live.open().unwrap();
    fs::copy(live.database(), copy.database()).unwrap();
    copy.is_refused_untouched();
}

#[test]
fn a_later_page_is_reported_when_read_and_nothing_is_written_after() {
    for folder in [Folder::closed(), Folder::with_log()] {
        folder.edit(DATABASE_FILE, |bytes| flip_near_end(bytes));
        let before = folder.files();
        let store = folder.open().expect("opening does not read every page");
        assert_eq!(long_value(&store), Err(Error::DatabaseUnreadable));
        let written = store.write(|db| db.put(&Lifetime { seconds: 9 }));
        assert_eq!(written, Err(Error::DatabaseUnreadable));
        drop(store);
        assert!(folder.files() == before);
        folder.is_refused_untouched();

        folder.edit(DATABASE_FILE, |bytes| flip_near_end(bytes));
        assert_eq!(long_value(&folder.open().unwrap()), Ok(Some(vec![7; 3 * PAGE_BYTES])));
        assert!(!folder.0.path().join(MARK).exists());
    }
}

#[test]
fn a_write_that_read_a_damaged_page_is_not_committed() {
    let folder = Folder::with_log();
    folder.edit(DATABASE_FILE, |bytes| flip_near_end(bytes));
    let (before, store) = (folder.files(), folder.open().unwrap());
    let written = store.write(|db| {
        db.put(&Lifetime { seconds: 9 })?;
        let _zeros_or_error =
            db.one("SELECT raw FROM ancestors", [], |row| row.get::<_, Vec<u8>>(0));
        Ok(())
    });
    assert_eq!(written, Err(Error::DatabaseUnreadable));
    drop(store);
    assert!(folder.files() == before);
}

#[tokio::test]
async fn whoever_waits_for_a_write_hears_of_damage() {
    let folder = Folder::closed();
    folder.edit(DATABASE_FILE, |bytes| flip_near_end(bytes));
    let store = folder.open().unwrap();
    let mut waiting = Box::pin(store.until(|db| db.find::<Lifetime>()));
    assert!(futures::poll!(&mut waiting).is_pending());
    assert_eq!(store.check_every_page(), Err(Error::DatabaseUnreadable));
    assert_eq!(futures::poll!(waiting), Err(Error::DatabaseUnreadable).into());
}

#[test]
fn no_backup_is_made_of_a_damaged_page() {
    let folder = Folder::closed();
    folder.edit(DATABASE_FILE, |bytes| flip_near_end(bytes));
    assert_eq!(Contents::read(&folder.database(), &KEY).err(), Some(Error::DatabaseUnreadable));
}

#[test]
fn a_log_that_is_damaged_before_its_last_write_is_not_cut_back() {
    let edits: [fn(&mut Vec<u8>); 6] = [
        |log| log[0] ^= 1,
        |log| log[20] ^= 1,
        |log| log[32 + 10] ^= 1,
        |log| log[32 + FRAME_BYTES + 500] ^= 1,
        |log| log[1_000..1_000 + 2 * FRAME_BYTES].fill(0),
        |log| log.fill(0x55),
    ];
    for edit in edits {
        let folder = Folder::with_log();
        folder.edit(LOG_FILE, edit);
        folder.is_refused_untouched();
    }
}

#[test]
fn what_a_kill_or_a_power_cut_leaves_is_no_damage() {
    assert_eq!(last_write(&Folder::with_log()), WRITES);
    let torn: [fn(&mut Vec<u8>); 3] = [
        |log| log.truncate(log.len() - 100),
        |log| flip_near_end(log),
        // The last frame reached the disk, and the one before it did not.
        |log| log.iter_mut().rev().skip(FRAME_BYTES).take(FRAME_BYTES).for_each(|byte| *byte = 0),
    ];
    for edit in torn {
        let folder = Folder::with_log();
        folder.edit(LOG_FILE, edit);
        assert_eq!(last_write(&folder), WRITES - 1);
    }
}

#[test]
fn a_log_that_is_being_written_and_restarted_is_no_damage() {
    let folder = Folder::closed();
    let store = folder.open().unwrap();
    store
        .lock()
        .connection
        .execute_batch("PRAGMA wal_autocheckpoint = 20; PRAGMA synchronous = OFF")
        .unwrap();
    std::thread::scope(|scope| {
        let write = |seconds| store.write(|db| db.put(&Lifetime { seconds })).unwrap();
        let writer = scope.spawn(move || (0..500).for_each(write));
        while !writer.is_finished() {
            assert_eq!(check_files(&folder.database()), Ok(true));
        }
    });
}
