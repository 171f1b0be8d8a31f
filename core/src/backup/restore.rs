//! Turning a backup of unknown age into a wallet that is safe to use before it has caught up.

use ararat_protocol::{Network, Terms, Timestamp};

use super::{BackupError, file, loose_ends};
use crate::{
    RESTORE_GAP, Result, Servers, Settings,
    keys::{Derivation, Keyring, Secret},
    ops::{Outlook, addresses, ancestry::Graph},
    store::{Db, Health, KeyUse, Operation, Scan, Store, backup::Restored},
};

/// How many keys the old device may have handed out since, with no payment to show it.
const KEYS_TO_SKIP: u32 = 200;
/// However often a wallet is restored, fresh keys are left within reach of the words.
const FURTHEST_SKIP: u32 = RESTORE_GAP - 100;

/// A backup file, opened in memory.
pub struct Backup {
    store: Store,
    network: Network,
    keys: Keyring,
    servers: Option<Servers>,
}

impl Backup {
    pub fn open(secret: &Secret, bytes: &[u8], servers: Option<&Servers>) -> Result<Self> {
        Self::of_contents(secret, &file::unseal(secret, bytes)?, servers)
    }

    pub fn of_contents(
        secret: &Secret,
        contents: &[u8],
        servers: Option<&Servers>,
    ) -> Result<Self> {
        let store = super::load(contents)?;
        let terms = store.read(|db| db.get::<Terms>()).map_err(|_| BackupError::BackupDamaged)?;
        let (network, keys) = (terms.network, Keyring::new(secret, terms.network));
        let servers = servers.map(|servers| servers.checked(Some(network))).transpose()?;
        let made_safe = store.write(|db| {
            // No screen opens without these.
            Outlook::load(db, Timestamp::default())?;
            db.get::<Servers>()?;
            check_key_use(db.get()?)?;
            loose_ends::sort_out_operations(db, &keys)?;
            forget_unbegun_exits(db)?;
            let last_sync_at = db.find::<Health>()?.and_then(|health| health.last_sync_at);
            db.put(&Health { last_sync_at, ..Health::default() })?;
            skip_keys(db, &keys, |used| used.next)
        });
        made_safe.map_err(|_| BackupError::BackupDamaged)?;
        Ok(Self { store, network, keys, servers })
    }

    /// The same words make another wallet on another network.
    pub fn check_fits(&self, db: &Db) -> Result<()> {
        match db.find::<Terms>()? {
            Some(terms) if terms.network != self.network => {
                Err(BackupError::BackupOfOtherNetwork { network: self.network.to_string() }.into())
            }
            _ => Ok(()),
        }
    }

    /// `local` is empty, or holds the same wallet.
    pub fn pour_into(&self, local: &Db) -> Result<()> {
        self.check_fits(local)?;
        self.pour(local).map_err(|error| match self.rehearse() {
            Ok(()) => error,
            Err(_) => BackupError::BackupDamaged.into(),
        })
    }

    /// Merges the backup with a copy of itself, in memory, to tell its faults from the folder's.
    fn rehearse(&self) -> Result<()> {
        let copy = self.store.read(|backup| backup.contents())?.into_store()?;
        copy.write(|copy| self.store.read(|backup| self.merge(copy, backup)))?;
        copy.write(|copy| self.pour(copy))
    }

    fn pour(&self, local: &Db) -> Result<()> {
        let mut servers = local.find::<Servers>()?;
        if servers.is_none() {
            local.replace_contents(&self.store.read(|backup| backup.contents())?)?;
        } else if local.has_own_work()? {
            self.store.read(|backup| self.merge(local, backup))?;
        } else {
            // What the words alone brought back is the poorer record, so the backup's leads.
            self.store.write(|backup| self.merge(backup, local))?;
            local.replace_contents(&self.store.read(|backup| backup.contents())?)?;
        }

        if let Some(servers) = self.servers.clone().or(servers.take()) {
            let delegate = servers.delegate.or(local.get::<Servers>()?.delegate);
            local.put(&Servers { delegate, ..servers })?;
        }
        let restored = local.find::<Restored>()?.unwrap_or_default();
        local.put(&Restored { are_coins_checked: false, ..restored })?;
        local.put(&Scan::new(RESTORE_GAP))?;
        addresses::watch_ahead(local, &self.keys)
    }

    fn merge(&self, base: &Db, other: &Db) -> Result<()> {
        for operation in base.unfinished_operations()? {
            if is_overtaken(base, other, &operation)? {
                loose_ends::abandon(base, &self.keys, &operation)?;
            }
        }
        if base.get::<Settings>()? == Settings::for_network(self.network) {
            base.put(&other.get::<Settings>()?)?;
        }
        let (ours, theirs) = (base.get::<KeyUse>()?, other.get::<KeyUse>()?);
        let (next, funded) = (ours.next.max(theirs.next), ours.funded.max(theirs.funded));
        base.put(&KeyUse { next, funded, spare: None })?;
        base.absorb(other)
    }
}

fn check_key_use(KeyUse { next, funded, spare }: KeyUse) -> Result<(), BackupError> {
    let highest = next.max(funded).max(spare.unwrap_or_default());
    (highest < Derivation::Own.key_count()).then_some(()).ok_or(BackupError::BackupDamaged)
}

/// The user may have cancelled these since, and publishing cannot be undone. If the old device went
/// on with one instead, the watchtower sees that.
fn forget_unbegun_exits(db: &Db) -> Result<()> {
    let (graph, mut exits) = (Graph::load(db)?, db.watched_exits()?);
    exits.retain(|exit| {
        let has_begun = graph.path([exit.coin.txid]).iter().any(|step| step.is_published());
        !has_begun && !exit.is_unasked && !exit.stage.has_ended()
    });
    exits.iter().try_for_each(|exit| db.forget_exit(exit.coin))
}

/// Whether `other` has seen what became of the operation's coins.
fn is_overtaken(base: &Db, other: &Db, operation: &Operation) -> Result<bool> {
    for coin in base.live_coins()?.iter().filter(|coin| coin.locked_by == Some(operation.id)) {
        if other.coin(coin.outpoint)?.is_some_and(|coin| coin.is_spent) {
            return Ok(true);
        }
    }
    for outpoint in base.coins_expected_by(operation.id)? {
        if other.coin(outpoint)?.is_some() {
            return Ok(true);
        }
    }
    Ok(false)
}

/// Leaves alone the keys that the old device may have handed out after the one that `last` names.
pub fn skip_keys(db: &Db, keys: &Keyring, last: fn(&KeyUse) -> u32) -> Result<()> {
    if keys.is_single_key() {
        return Ok(());
    }
    let used: KeyUse = db.get()?;
    let past = last(&used).saturating_add(KEYS_TO_SKIP);
    let next = used.next.max(past.min(used.funded.saturating_add(FURTHEST_SKIP)));
    db.put(&KeyUse { next, spare: None, ..used })?;
    addresses::watch_ahead(db, keys)
}
