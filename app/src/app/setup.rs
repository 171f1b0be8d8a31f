//! Opening, creating and restoring. Only the wallet's own files say whether there is one.

use ararat_core::{
    Error, Location, Network, Servers, Wallet,
    keys::{KeyError, Protection, Secret, vault},
};
use zeroize::Zeroizing;

use super::{
    App,
    backup::Backup,
    blocking,
    servers::{filled, without_blanks},
};
use crate::{
    LockMethod, NetworkOption, Proof, Result, Setup, Shell, Stage,
    error::{Fault, Outcome},
    text::say,
};

const SANDBOX: &str = "sandbox";
const CUSTOM: &str = "custom";
const PRESETS: [(Network, &str); 2] = [
    (Network::Bitcoin, "network-bitcoin-detail"),
    (Network::Mutinynet, "network-mutinynet-detail"),
];

#[cfg_attr(feature = "uniffi", ararat_export::export)]
impl App {
    /// Opens the wallet if that needs nothing from the user. Call it again to try again.
    pub async fn open(&self) -> Shell {
        let _keys = self.keys.lock().await;
        if !self.wallet.initialized() {
            let opened = Wallet::open(self.location(None)).await.map_err(Fault::from);
            if let Err(fault) = opened.and_then(|wallet| self.adopt(wallet, false)) {
                self.stay_shut(fault);
            }
        }
        self.shell()
    }

    /// The first is the default.
    pub fn networks(&self) -> Vec<NetworkOption> {
        let wording = self.wording();
        let option = |id: &str, detail, servers: Option<Servers>, delegate| NetworkOption {
            id: id.into(),
            title: say!(wording, "network-name", network = id),
            detail: wording.label(detail),
            servers: servers.map(|servers| Servers { delegate: None, ..servers }),
            delegate,
        };
        let sandbox = self.shared.config.suggested_servers.clone();
        let sandbox = sandbox
            .map(|at| option(SANDBOX, "network-sandbox-detail", Some(at.clone()), at.delegate));
        let presets = PRESETS.map(|(network, detail)| {
            let delegate = Servers::preset_delegate(network);
            option(network.name(), detail, Servers::preset(network).ok(), delegate)
        });
        let custom = option(CUSTOM, "network-custom-detail", None, None);
        sandbox.into_iter().chain(presets).chain([custom]).collect()
    }

    /// Makes a wallet from new words. It never replaces one, nor the remains of one.
    pub async fn create(&self, setup: Setup) -> Result<Shell> {
        self.worded(async {
            let _keys = self.keys.lock().await;
            let (servers, network) = self.servers_for(&setup)?;
            let wallet = Wallet::create(self.location(setup.passphrase), &servers, network).await?;
            self.begin(wallet, false).await?;
            self.update(|state| state.backup = Backup::of_new_wallet());
            Ok(self.shell())
        })
        .await
    }

    /// Opens the wallet of these words; background work then searches for its coins.
    ///
    /// Over a wallet whose key is lost or whose passphrase is forgotten, only its own words are
    /// taken, and its history and servers are kept.
    pub async fn restore(
        &self,
        setup: Setup,
        words: String,
        recovery_passphrase: Option<String>,
    ) -> Result<Shell> {
        let (words, extra) = (Zeroizing::new(words), Zeroizing::new(recovery_passphrase));
        self.worded(async {
            let _keys = self.keys.lock().await;
            let secret = Secret::parse(&words, extra.as_deref())?;
            let stage = self.state().stage;
            match stage {
                Stage::Open => return Err(KeyError::WalletExists.into()),
                Stage::Locked => self.replace_forgotten_lock(secret, setup.passphrase).await?,
                _ => self.begin(self.restore_wallet(setup, secret).await?, true).await?,
            }
            Ok(self.shell())
        })
        .await
    }

    /// Opens the wallet in a backup file without contacting any server; background work then catches
    /// up. The file names its servers, unless `setup` gives custom ones.
    pub async fn restore_backup(
        &self,
        setup: Setup,
        words: String,
        recovery_passphrase: Option<String>,
        file: Vec<u8>,
    ) -> Result<Shell> {
        let (words, extra) = (Zeroizing::new(words), Zeroizing::new(recovery_passphrase));
        self.worded(async {
            let _keys = self.keys.lock().await;
            let secret = Secret::parse(&words, extra.as_deref())?;
            if self.wallet.initialized() {
                return Err(KeyError::WalletExists.into());
            }
            self.proxy_for(&setup)?;
            let custom = (setup.network == CUSTOM).then(|| self.servers_for(&setup)).transpose()?;
            let servers = custom.as_ref().map(|(servers, _)| servers);
            let location = self.location(setup.passphrase);
            self.begin(Wallet::restore_backup(location, secret, file, servers).await?, true)
                .await?;
            Ok(self.shell())
        })
        .await
    }
}

impl App {
    pub(super) fn location(&self, passphrase: Option<String>) -> Location {
        let protection = match passphrase {
            Some(passphrase) => Protection::Passphrase(passphrase.into()),
            None => Protection::Store(self.shared.store.clone()),
        };
        Location { dir: self.disk.dir().into(), protection }
    }

    /// Takes an opened wallet into use, locked unless the user has shown who they are.
    pub(super) fn adopt(&self, wallet: Wallet, is_user_known: bool) -> Outcome<()> {
        self.shared.shelf.apply_proxy(&wallet)?;
        let (lock, newest) = (self.guard().method()?, wallet.last_event_id()?);
        // What happened before any app had this database is not news.
        if self.disk.memory().notified.is_none_or(|notified| notified > newest) {
            self.disk.remember(|memory| memory.notified = Some(newest))?;
        }
        self.update(|state| {
            // `keys` is held, so this is the first wallet.
            let _ = self.wallet.set(wallet);
            state.lock = lock;
            state.unlock();
            if !is_user_known {
                state.lock();
            }
        });
        Ok(())
    }

    pub(super) fn stay_shut(&self, fault: Fault) {
        let stage = match fault.0.code.as_str() {
            "no_wallet" => Stage::FirstRun,
            "passphrase_required" => Stage::NeedsPassphrase,
            "keychain_unavailable" => Stage::KeychainUnavailable,
            "secret_missing" | "database_missing" | "database_unreadable" => Stage::KeysMissing,
            _ => Stage::Unreadable,
        };
        let lock = self.guard().method().unwrap_or(LockMethod::Off);
        self.update(|state| (state.stage, state.lock, state.obstacle) = (stage, lock, Some(fault)));
    }

    async fn begin(&self, wallet: Wallet, is_backed_up: bool) -> Outcome<()> {
        let guard = self.guard();
        blocking(move || guard.remove_app_lock()).await?;
        self.disk.remember(|memory| memory.is_backed_up = is_backed_up)?;
        self.adopt(wallet, true)
    }

    async fn restore_wallet(&self, setup: Setup, secret: Secret) -> Outcome<Wallet> {
        self.proxy_for(&setup)?;
        let (servers, network) = match self.servers_for(&setup) {
            // The database that is there names its own.
            Err(_) if Wallet::exists(self.disk.dir())? => (Servers::new("", ""), None),
            chosen => chosen?,
        };
        let location = self.location(setup.passphrase);
        match Wallet::restore(location.clone(), &servers, network, secret).await {
            // These are the words of the wallet that is there, and nothing of it was lost.
            Err(Error::Key(KeyError::WalletExists)) => Ok(Wallet::open(location).await?),
            restored => Ok(restored?),
        }
    }

    async fn replace_forgotten_lock(&self, secret: Secret, new: Option<String>) -> Outcome<()> {
        let guard = self.guard();
        let is_sealed = guard.seals_secret()?;
        let Location { dir, protection } = self.location(new.clone().filter(|_| is_sealed));
        let lock = blocking(move || {
            // This refuses the words of any other wallet.
            vault::reseal(&dir, &secret, &protection)?;
            guard.remove_app_lock()?;
            if let Some(passphrase) = new.filter(|_| !is_sealed) {
                guard.set_app_lock(None, Proof::Passphrase { passphrase })?;
            }
            guard.method()
        })
        .await?;
        self.disk.remember(|memory| memory.is_backed_up = true)?;
        self.update(|state| {
            state.lock = lock;
            state.unlock();
        });
        Ok(())
    }

    /// The chosen servers, and the network that they must be on.
    fn servers_for(&self, setup: &Setup) -> Outcome<(Servers, Option<Network>)> {
        let preset = PRESETS.into_iter().find(|(network, _)| network.name() == setup.network);
        let (servers, network) = match (setup.network.as_str(), preset) {
            (_, Some((network, _))) => (Some(Servers::preset(network)?), Some(network)),
            (SANDBOX, _) => (self.shared.config.suggested_servers.clone(), Some(Network::Regtest)),
            (CUSTOM, _) => (setup.servers.clone(), None),
            _ => (None, None),
        };
        let servers = without_blanks(servers.ok_or_else(|| Fault::new("no_servers"))?);
        let boltz = setup.boltz.clone().and_then(filled).or(servers.boltz);
        let proxy = self.proxy_for(setup)?.or(servers.proxy);
        Ok((Servers { delegate: setup.delegate.clone(), boltz, proxy, ..servers }, network))
    }

    fn proxy_for(&self, setup: &Setup) -> Outcome<Option<String>> {
        Ok(self.shared.shelf.adopt_proxy(setup.proxy.clone().and_then(filled).as_deref())?)
    }
}
