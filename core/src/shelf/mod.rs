//! Several wallets in one data folder. The first lives in the folder itself, and each further one
//! in `wallets/ID`. Nothing indexes them, so no damaged index can hide one.

mod error;
#[cfg(test)]
mod tests;

use std::{
    fs::{self, File},
    io::{self, ErrorKind, Read},
    path::{Path, PathBuf},
    time::Duration,
};

use bitcoin::{hex::DisplayHex, secp256k1::rand};

pub use self::error::ShelfError;
use crate::{
    Error, Location, Result, Servers, Wallet,
    backup::blocking,
    disk,
    folder_watch::{FolderWatch, Sign},
    input::printable,
    keys::{Protection, vault},
    net::Dialer,
    view::WalletFolder,
    wallet::database_files,
};

const MAIN_ID: &str = "main";
const MAIN_NAME: &str = "Main";
const FURTHER_DIR: &str = "wallets";
const NAME_FILE: &str = "name.txt";
const PROXY_FILE: &str = "proxy.txt";
const NO_PROXY: &str = "none";
const PROXY_PAUSE: Duration = Duration::from_secs(5);
const MAX_NAME_CHARACTERS: usize = 40;
const MAX_WALLETS: usize = 32;
const MAX_TEXT_BYTES: u64 = 1024;
/// What is kept beside a wallet's database and vault, by the core and by the apps. The first
/// wallet's folder may hold anything else, so only what is named here is ever deleted from it.
const COMPANIONS: [&str; 6] =
    ["locks", "app.json", "app-lock", "device-lock", "prices.json", NAME_FILE];

/// The wallets of one data folder, and the proxy that they share. Its methods block on files.
#[derive(Clone, Debug)]
pub struct Shelf {
    root: PathBuf,
}

impl Shelf {
    pub fn new(root: impl Into<PathBuf>) -> Self {
        Self { root: root.into() }
    }

    /// The first wallet's place, whether or not there is one.
    pub fn main(&self) -> WalletFolder {
        self.folder(MAIN_ID)
    }

    pub fn dir(&self, id: &str) -> PathBuf {
        if id == MAIN_ID { self.root.clone() } else { self.root.join(FURTHER_DIR).join(id) }
    }

    /// The first wallet, then the others by name.
    pub fn list(&self) -> Result<Vec<WalletFolder>> {
        let mut folders = self.places()?;
        // One that cannot be looked at is listed, so that opening it says why.
        folders.retain(|folder| Wallet::exists(&self.dir(&folder.id)).unwrap_or(true));
        Ok(folders)
    }

    /// By its name in any letter case, or by its id.
    pub fn find(&self, name: &str) -> Result<WalletFolder> {
        let folders = self.list()?;
        let by_id = folders.iter().find(|folder| folder.id == name);
        let found = by_id.or_else(|| folders.iter().find(|folder| is_called(folder, name)));
        Ok(found.cloned().ok_or_else(|| ShelfError::WalletUnknown { name: name.into() })?)
    }

    /// A place in which to create or restore a wallet. It is listed once it holds one.
    pub fn add(&self, name: &str) -> Result<WalletFolder> {
        let name = self.free_name(name, None)?;
        if self.list()?.len() >= MAX_WALLETS {
            return Err(ShelfError::TooManyWallets { max: MAX_WALLETS as u32 }.into());
        }
        let left_empty = self.places()?.into_iter().find(|folder| is_called(folder, &name));
        let id =
            left_empty.map_or_else(|| rand::random::<[u8; 8]>().to_lower_hex_string(), |it| it.id);
        write_text(&self.dir(&id), NAME_FILE, &name)?;
        Ok(self.folder(&id))
    }

    pub fn rename(&self, name: &str, new_name: &str) -> Result<WalletFolder> {
        let WalletFolder { id, .. } = self.find(name)?;
        write_text(&self.dir(&id), NAME_FILE, &self.free_name(new_name, Some(&id))?)?;
        Ok(self.folder(&id))
    }

    /// Deletes a closed wallet's data, and blanks its key in the store that `protection` names.
    /// Without `force` it first opens the wallet, and refuses one with [`Wallet::leftovers`].
    pub async fn delete(&self, name: &str, protection: Protection, force: bool) -> Result<()> {
        let WalletFolder { id, .. } = self.find(name)?;
        let dir = self.dir(&id);
        if !force {
            let location = Location { dir: dir.clone(), protection: protection.clone() };
            let wallet = Wallet::open(location).await?;
            let leftovers = wallet.leftovers();
            wallet.close().await;
            if !leftovers?.is_empty() {
                return Err(ShelfError::WalletNotEmpty.into());
            }
        }
        blocking(move || {
            // The vault goes last, so that a deletion which is cut short can be repeated.
            let names = database_files().into_iter().chain(COMPANIONS.map(String::from));
            names.map(|name| dir.join(name)).try_for_each(|path| remove(&path))?;
            vault::destroy(&dir, &protection)?;
            if id == MAIN_ID { Ok(()) } else { remove(&dir) }
        })
        .await
    }

    /// The proxy of every wallet here. A setting that cannot be read is an error, never "none".
    pub fn proxy(&self) -> Result<Option<String>> {
        Ok(self.proxy_setting()?.flatten())
    }

    /// Each wallet takes it up through [`apply_proxy`](Self::apply_proxy).
    pub fn set_proxy(&self, proxy: Option<&str>) -> Result<()> {
        let checked = Dialer::new(proxy)?.proxy().map(|address| address.to_string());
        write_text(&self.root, PROXY_FILE, checked.as_deref().unwrap_or(NO_PROXY))
    }

    /// The proxy for a new wallet. One that is given becomes every wallet's.
    pub fn adopt_proxy(&self, given: Option<&str>) -> Result<Option<String>> {
        if given.is_some() {
            self.set_proxy(given)?;
        }
        self.proxy()
    }

    /// To be called on a wallet as soon as it is open. It keeps its own if none was ever set here.
    pub fn apply_proxy(&self, wallet: &Wallet) -> Result<()> {
        let servers = wallet.servers()?;
        match self.proxy_setting()? {
            Some(proxy) if proxy != servers.proxy => {
                wallet.set_servers(&Servers { proxy, ..servers })
            }
            _ => Ok(()),
        }
    }

    /// Runs for good beside a long-running wallet, since any process may change the setting.
    pub async fn follow_proxy(&self, wallet: &Wallet) {
        let watch = FolderWatch::new(&self.root, Sign::FileChanged, PROXY_PAUSE);
        loop {
            if let Err(error) = self.apply_proxy(wallet) {
                tracing::warn!(code = error.code(), "the proxy setting was not taken up");
            }
            watch.wait().await;
        }
    }

    fn proxy_setting(&self) -> Result<Option<Option<String>>> {
        let text = read_text(&self.root.join(PROXY_FILE)).map_err(Error::storage)?;
        Ok(text.map(|text| Some(text).filter(|text| text != NO_PROXY)))
    }

    fn folder(&self, id: &str) -> WalletFolder {
        let dir = self.dir(id);
        let name = read_text(&dir.join(NAME_FILE)).ok().flatten().as_deref().and_then(printable);
        let name = name.unwrap_or_else(|| if id == MAIN_ID { MAIN_NAME } else { id }.into());
        WalletFolder { id: id.into(), name, dir: dir.to_string_lossy().into() }
    }

    /// With those that hold no wallet yet.
    fn places(&self) -> Result<Vec<WalletFolder>> {
        let entries = match fs::read_dir(self.root.join(FURTHER_DIR)) {
            Err(error) if error.kind() == ErrorKind::NotFound => Vec::new(),
            listing => listing.and_then(Iterator::collect).map_err(Error::storage)?,
        };
        let dirs = entries.into_iter().filter(|entry: &fs::DirEntry| !entry.path().is_file());
        let ids = dirs.filter_map(|entry| entry.file_name().into_string().ok());
        let mut folders: Vec<_> =
            ids.filter(|id| id != MAIN_ID).map(|id| self.folder(&id)).collect();
        folders.sort_by_key(|folder| folder.name.to_lowercase());
        folders.insert(0, self.main());
        Ok(folders)
    }

    fn free_name(&self, name: &str, own_id: Option<&str>) -> Result<String> {
        let invalid = ShelfError::WalletNameInvalid { max_characters: MAX_NAME_CHARACTERS as u32 };
        let name = printable(name).filter(|name| name.chars().count() <= MAX_NAME_CHARACTERS);
        let name = name.ok_or(invalid)?;
        let is_rival = |folder: &WalletFolder| {
            Some(folder.id.as_str()) != own_id
                && (is_called(folder, &name) || folder.id.eq_ignore_ascii_case(&name))
        };
        // The first wallet's name is kept for it, since `find` takes that for its id.
        let takes_main =
            own_id.is_some_and(|id| id != MAIN_ID) && name.eq_ignore_ascii_case(MAIN_ID);
        if takes_main || self.list()?.iter().any(is_rival) {
            return Err(ShelfError::WalletNameTaken { name }.into());
        }
        Ok(name)
    }
}

fn is_called(folder: &WalletFolder, name: &str) -> bool {
    folder.name.to_lowercase() == name.trim().to_lowercase()
}

fn read_text(path: &Path) -> io::Result<Option<String>> {
    let mut text = String::new();
    match File::open(path).and_then(|file| file.take(MAX_TEXT_BYTES).read_to_string(&mut text)) {
        Err(error) if error.kind() == ErrorKind::NotFound => Ok(None),
        read => read.map(|_| Some(text.trim().to_owned())),
    }
}

fn write_text(dir: &Path, name: &str, text: &str) -> Result<()> {
    disk::make_private_dir(dir).map_err(Error::storage)?;
    disk::replace(&dir.join(name), format!("{text}\n").as_bytes()).map_err(Error::storage)
}

fn remove(path: &Path) -> Result<()> {
    match if path.is_dir() { fs::remove_dir_all(path) } else { fs::remove_file(path) } {
        Err(error) if error.kind() != ErrorKind::NotFound => Err(Error::storage(error)),
        _ => Ok(()),
    }
}
