//! Creating, restoring and opening. Nothing here ever overwrites a seed.

use std::{
    fs,
    path::{Path, PathBuf},
    sync::Arc,
};

use ararat_protocol::{Network, Terms};

use super::Wallet;
use crate::{
    Error, RESTORE_GAP, Result, Servers, Service, Settings,
    backup::{blocking, restore::Backup},
    clock::Clock,
    keys::{KeyError, Keyring, Protection, Secret, vault},
    net::{DelegateClient, Links},
    ops::{Context, addresses},
    store::{DATABASE_FILE, Delegate, KeyUse, Scan, Store, Tip, log},
};

/// Where a wallet lives, and what guards its secret.
#[derive(Clone)]
pub struct Location {
    pub dir: PathBuf,
    pub protection: Protection,
}

/// What a new database starts from.
struct Beginning {
    servers: Servers,
    terms: Terms,
    tip: Tip,
    delegate: Option<Delegate>,
}

impl Wallet {
    /// Whether `dir` holds any part of a wallet, its keys or its data.
    pub fn exists(dir: &Path) -> Result<bool> {
        Ok(vault::exists(dir)? || has_database(dir)?)
    }

    /// Makes a wallet from new words, which [`reveal_secret`](Self::reveal_secret) then gives. The
    /// network is the operator's; pass one to insist on it.
    pub async fn create(
        location: Location,
        servers: &Servers,
        network: Option<Network>,
    ) -> Result<Self> {
        if Self::exists(&location.dir)? {
            let has_keys = vault::exists(&location.dir)?;
            return Err(
                if has_keys { KeyError::WalletExists } else { KeyError::SecretMissing }.into()
            );
        }
        let beginning = Beginning::fetch(servers, network).await?;
        blocking(move || {
            let secret = Secret::generate();
            vault::create(&location.dir, &secret, &location.protection)?;
            let store = open_store(&location.dir, &secret)?;
            beginning.write(&store, &secret, None)?;
            Self::assemble(location.dir, secret, store)
        })
        .await
    }

    /// Makes a wallet from a known secret; [`finish_scan`](Self::finish_scan) then finds its coins.
    ///
    /// Over a wallet whose keys are lost or whose passphrase is forgotten, the same secret unlocks
    /// it again with its history. A damaged database is moved aside. Any other secret is refused.
    pub async fn restore(
        location: Location,
        servers: &Servers,
        network: Option<Network>,
        secret: Secret,
    ) -> Result<Self> {
        let (secret, had_wallet) = (Arc::new(secret), Self::exists(&location.dir)?);
        if had_wallet {
            let (location, secret) = (location.clone(), secret.clone());
            if let Some(wallet) = blocking(move || Self::regain(location, secret)).await? {
                return Ok(wallet);
            }
        }
        let beginning = Beginning::fetch(servers, network).await?;
        blocking(move || {
            if !had_wallet {
                vault::create(&location.dir, &secret, &location.protection)?;
            }
            let store = open_or_replace_store(&location.dir, &secret)?;
            beginning.write(&store, &secret, Some(Scan::new(RESTORE_GAP)))?;
            Self::assemble(location.dir, secret, store)
        })
        .await
    }

    /// Makes a wallet from its secret and a backup file, without contacting any server. The file may
    /// be old, so [`finish_scan`](Self::finish_scan) or any pass then catches up.
    ///
    /// `servers` replace those in the file, whose delegate stays unless they name one. Over this
    /// same wallet, it keeps what either of the two knows. Any other wallet is refused.
    pub async fn restore_backup(
        location: Location,
        secret: Secret,
        bytes: Vec<u8>,
        servers: Option<&Servers>,
    ) -> Result<Self> {
        let servers = servers.cloned();
        blocking(move || {
            let backup = Backup::open(&secret, &bytes, servers.as_ref())?;
            let restore = if Self::exists(&location.dir)? { restore_over } else { restore_afresh };
            let store = restore(&location, &secret, &backup)?;
            Self::assemble(location.dir, secret, store)
        })
        .await
    }

    /// Puts `secret` back in charge of what is left in the folder. `None` if no sound data is.
    fn regain(Location { dir, protection }: Location, secret: Arc<Secret>) -> Result<Option<Self>> {
        let has_vault = vault::exists(&dir)?;
        let was_locked_out = match vault::open(&dir, &protection) {
            Ok(held) if held.database_key() == secret.database_key() => false,
            Ok(_) => return Err(KeyError::DifferentSecret.into()),
            Err(_) => true,
        };
        if was_locked_out && has_vault {
            vault::reseal(&dir, &secret, &protection)?;
        }
        // Only the right secret opens the database, which is the proof when no vault is left.
        let store = match has_database(&dir)?.then(|| open_store(&dir, &secret)).transpose() {
            Err(Error::DatabaseUnreadable) if has_vault => None,
            opened => opened?,
        };
        if !has_vault {
            vault::create(&dir, &secret, &protection)?;
        }
        let Some(store) = store else { return Ok(None) };
        match store.check_every_page() {
            Err(Error::DatabaseUnreadable) => return Ok(None),
            checked => checked?,
        }
        match store.read(|db| Ok((db.find::<Terms>()?, db.find::<Scan>()?)))? {
            (None, _) => Ok(None),
            (_, None) if !was_locked_out => Err(KeyError::WalletExists.into()),
            _ => Self::assemble(dir, secret, store).map(Some),
        }
    }

    /// Opens a wallet without contacting any server.
    pub async fn open(Location { dir, protection }: Location) -> Result<Self> {
        blocking(move || {
            if !vault::exists(&dir)? && has_database(&dir)? {
                return Err(KeyError::SecretMissing.into());
            }
            let secret = vault::open(&dir, &protection)?;
            if !has_database(&dir)? {
                return Err(Error::DatabaseMissing);
            }
            let store = open_store(&dir, &secret)?;
            Self::assemble(dir, secret, store)
        })
        .await
    }

    /// Guards the secret with another passphrase, or moves it to or from a keychain.
    pub async fn change_protection(&self, protection: Protection) -> Result<()> {
        let (dir, secret) = (self.context.dir.clone(), self.context.secret.clone());
        blocking(move || Ok(vault::reseal(&dir, &secret, &protection)?)).await
    }

    pub(crate) fn assemble(
        dir: PathBuf,
        secret: impl Into<Arc<Secret>>,
        store: Store,
    ) -> Result<Self> {
        let network = store.read(|db| db.get::<Terms>())?.network;
        let context = Context::new(dir, network, store, secret.into());
        Ok(Self { context: context.into(), quotes: Arc::default() })
    }
}

impl Beginning {
    async fn fetch(servers: &Servers, wanted: Option<Network>) -> Result<Self> {
        let links = Links::new(servers.checked(wanted)?)?;
        let terms = links.operator.terms().await?;
        let network = wanted.unwrap_or(terms.network);
        if terms.network != network {
            let network = network.to_string();
            return Err(Error::ServerOnOtherNetwork { service: Service::Operator, network });
        }
        let servers = servers.checked(Some(network))?;
        let tip = links.explorer.tip(network, Clock::default().now()).await?;
        let delegate = match &servers.delegate {
            Some(url) => Some(DelegateClient::new(url, links.dialer)?.info().await?),
            None => None,
        };
        delegate.iter().try_for_each(|delegate| delegate.check_serves(&terms))?;
        Ok(Self { servers, terms, tip, delegate })
    }

    fn write(&self, store: &Store, secret: &Secret, scan: Option<Scan>) -> Result<()> {
        store.write(|db| {
            db.put(&self.servers)?;
            db.put(&self.terms)?;
            db.put(&self.tip)?;
            db.put(&Settings::for_network(self.terms.network))?;
            db.put(&KeyUse::default())?;
            self.delegate.iter().try_for_each(|delegate| db.put(delegate))?;
            scan.iter().try_for_each(|scan| db.put(scan))?;
            addresses::watch_ahead(db, &Keyring::new(secret, self.terms.network))
        })
    }
}

/// SQLite's files. The database comes last, so that its log never outlives it.
pub(crate) fn database_files() -> [String; 3] {
    ["-shm", "-wal", ""].map(|suffix| format!("{DATABASE_FILE}{suffix}"))
}

fn has_database(dir: &Path) -> Result<bool> {
    dir.join(DATABASE_FILE).try_exists().map_err(Error::storage)
}

fn open_store(dir: &Path, secret: &Secret) -> Result<Store> {
    Store::open(&dir.join(DATABASE_FILE), &secret.database_key())
}

/// For a restore, once `secret` is known to be the folder's own.
fn open_or_replace_store(dir: &Path, secret: &Secret) -> Result<Store> {
    // SQLite would delete a log that has lost its database.
    if has_database(dir)? || !log::has_pages(&dir.join(DATABASE_FILE)) {
        match open_store(dir, secret).and_then(|store| store.check_every_page().map(|()| store)) {
            Err(Error::DatabaseUnreadable) => {}
            opened => return opened,
        }
    }
    set_database_aside(dir).and_then(|()| open_store(dir, secret))
}

/// Fills a folder that holds no wallet, or leaves it as it was.
fn restore_afresh(location: &Location, secret: &Secret, backup: &Backup) -> Result<Store> {
    let Location { dir, protection } = location;
    let had_dir = dir.exists();
    vault::create(dir, secret, protection)?;
    fill(dir, secret, backup).inspect_err(|_| {
        for name in database_files() {
            let _ = fs::remove_file(dir.join(name));
        }
        vault::discard(dir);
        if !had_dir {
            let _ = fs::remove_dir(dir);
        }
    })
}

/// Adds to what is left of this same wallet. Another's is refused before anything is written.
fn restore_over(location: &Location, secret: &Secret, backup: &Backup) -> Result<Store> {
    let Location { dir, protection } = location;
    if !vault::exists(dir)? {
        // Only the right secret opens the database, which is the proof when no vault is left.
        match open_store(dir, secret)?.read(|db| backup.check_fits(db)) {
            Ok(()) | Err(Error::DatabaseUnreadable) => {}
            misfit => misfit?,
        }
        vault::create(dir, secret, protection)?;
    } else if vault::check_owner(dir, secret).map(|()| vault::open(dir, protection))?.is_err() {
        vault::reseal(dir, secret, protection)?;
    }
    fill(dir, secret, backup)
}

fn fill(dir: &Path, secret: &Secret, backup: &Backup) -> Result<Store> {
    let store = open_or_replace_store(dir, secret)?;
    store.write(|db| backup.pour_into(db)).map(|()| store)
}

/// A damaged database may hold more than a restore brings back, so it is kept.
fn set_database_aside(dir: &Path) -> Result<()> {
    let aside = tempfile::Builder::new().prefix("damaged-").tempdir_in(dir);
    let aside = aside.map_err(Error::storage)?.keep();
    let names = database_files();
    let mut present = names.iter().filter(|name| dir.join(name).exists());
    present
        .try_for_each(|name| fs::rename(dir.join(name), aside.join(name)))
        .map_err(Error::storage)
}
