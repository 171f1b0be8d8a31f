//! A damaged database is reported and left as it is, and either kind of restore mends the wallet.

use std::{collections::BTreeMap, fs, path::Path};

use ararat_core::{Error, Result, Wallet, keys::Secret};
use ararat_tests::Sandbox;

use crate::support::*;

const PAGE_BYTES: usize = 4096;

type Files = BTreeMap<String, Vec<u8>>;

/// Without the index of SQLite's log, which holds no data.
fn files_in(folder: &Path) -> Files {
    let entries = fs::read_dir(folder).unwrap().map(Result::unwrap);
    let read = |entry: fs::DirEntry| {
        Some((entry.file_name().into_string().unwrap(), fs::read(entry.path()).ok()?))
    };
    entries.filter_map(read).filter(|(name, _)| !name.ends_with("-shm")).collect()
}

fn device_with(files: &Files, original: &Device) -> Device {
    let device = Device { keychain: original.keychain.clone(), ..Device::new() };
    files.iter().for_each(|(name, bytes)| fs::write(device.dir.path().join(name), bytes).unwrap());
    device
}

fn edited(files: &Files, name: &str, edit: impl FnOnce(&mut Vec<u8>)) -> Files {
    let mut files = files.clone();
    edit(files.get_mut(name).unwrap());
    files
}

async fn read_everything(device: &Device) -> Result<()> {
    Wallet::open(device.location()).await?.backup().await.map(drop)
}

#[tokio::test(flavor = "multi_thread")]
async fn every_kind_of_damage_is_reported_untouched_and_restored_from() {
    let Some(sandbox) = Sandbox::start().await else { return };
    let mut alice = User::new(&sandbox).await;
    alice.fund(&sandbox, 10_000).await;
    let (words, backup) = (alice.reveal_secret(), alice.backup().await.unwrap());
    let User { wallet, device } = alice;
    wallet.close().await;
    drop(wallet);
    let closed = files_in(device.dir.path());
    alice = User { wallet: Wallet::open(device.location()).await.unwrap(), device };
    (0..3).for_each(|_| drop(alice.ask(None)));
    let log = fs::read(alice.device.dir.path().join("wallet.db-wal")).unwrap();
    let killed: Files = closed.clone().into_iter().chain([("wallet.db-wal".into(), log)]).collect();
    assert_eq!(read_everything(&device_with(&killed, &alice.device)).await, Ok(()));

    let mut missing = killed.clone();
    missing.remove("wallet.db");
    let flip_last_page = |db: &mut Vec<u8>| *db.iter_mut().nth_back(PAGE_BYTES / 2).unwrap() ^= 1;
    let cases = [
        (edited(&killed, "wallet.db", Vec::clear), Error::DatabaseUnreadable),
        (edited(&closed, "wallet.db", |db| db.truncate(db.len() / 2)), Error::DatabaseUnreadable),
        (edited(&closed, "wallet.db", flip_last_page), Error::DatabaseUnreadable),
        (edited(&killed, "wallet.db-wal", |log| log[1_000] ^= 1), Error::DatabaseUnreadable),
        (missing, Error::DatabaseMissing),
    ];
    for (case, (files, error)) in cases.into_iter().enumerate() {
        for has_backup in [false, true] {
            let device = device_with(&files, &alice.device);
            assert_eq!(read_everything(&device).await.as_ref(), Err(&error), "{case}");
            assert_eq!(
                Wallet::open(device.location()).await.err().as_ref(),
                Some(&error),
                "{case}"
            );
            let restore = async |secret, servers| {
                Wallet::restore(device.location(), &servers, None, secret).await
            };
            let secret = || Secret::parse(&words, None).unwrap();
            let nowhere = servers("http://127.0.0.1:1", "http://127.0.0.1:1");
            assert_eq!(restore(secret(), nowhere).await.err().unwrap().code(), "unreachable");
            let strangers = restore(Secret::generate(), direct(&sandbox)).await;
            assert_eq!(strangers.err().unwrap().code(), "different_secret");
            assert!(files_in(device.dir.path()) == files, "{case}");

            let wallet = match has_backup {
                true => {
                    Wallet::restore_backup(device.location(), secret(), backup.clone(), None).await
                }
                false => restore(secret(), direct(&sandbox)).await,
            };
            let wallet = wallet.unwrap();
            wallet.refresh().await.unwrap();
            assert_eq!(wallet.balance().unwrap().total_sat, 10_000, "{case}");
            assert_eq!(read_everything(&device).await, Ok(()));

            let folders = fs::read_dir(device.dir.path()).unwrap().map(|it| it.unwrap().path());
            let mut aside = folders.filter(|it| it.to_str().unwrap().contains("damaged-"));
            let mut kept = files_in(&aside.next().unwrap());
            kept.insert("vault.json".into(), files["vault.json"].clone());
            assert!(kept == files && aside.next().is_none(), "{case}");
        }
    }
}
