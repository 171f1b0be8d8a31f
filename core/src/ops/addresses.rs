//! Which key is handed out next, such that the words alone always find it again.

use ararat_protocol::{ArkAddress, Closure, Network, Terms, VtxoScript};
use bitcoin::XOnlyPublicKey;

pub use crate::store::Form;
use crate::{
    Error, Result,
    keys::{Derivation, Keyring},
    store::{Address, Contract, Db, KeyUse},
};

/// A restore stops after this many unused keys in a row.
pub const RESTORE_GAP: u32 = 500;
/// Requests stay this close to the last key with money, which leaves room for change beyond them.
const REQUEST_GAP: u32 = RESTORE_GAP - 20;
/// Keys watched before they are handed out, for another copy of the wallet may be using them.
const LOOK_AHEAD: u32 = 20;

impl Form {
    pub fn of_today(db: &Db, is_deposit: bool) -> Result<Self> {
        let terms: Terms = db.get()?;
        let delay = if is_deposit { terms.boarding_delay } else { terms.exit_delay };
        let delegate = db.delegate()?.filter(|_| !is_deposit).map(|delegate| delegate.key.into());
        Ok(Self { is_deposit, signer: terms.signer, delay, delegate })
    }
}

pub fn derive(keys: &Keyring, key_index: u32, form: Form) -> Result<Address> {
    for_owner(keys.keypair(key_index)?.x_only_public_key().0, key_index, form)
}

/// As [`derive`], for a caller that already has the key at `key_index`.
pub fn for_owner(owner: XOnlyPublicKey, key_index: u32, form: Form) -> Result<Address> {
    let Form { is_deposit, signer, delay, delegate } = form;
    let derivation = Derivation::of(key_index).map(|(derivation, _)| derivation);
    let shared = Closure::multisig(match derivation {
        Some(Derivation::ArkClient) => [signer, owner],
        _ => [owner, signer],
    });
    let exit = Some(Closure::delayed(delay, owner));
    let renewal = delegate.map(|delegate| Closure::multisig([owner, delegate, signer]));
    let closures = match derivation {
        // NArk listed the delegate's leaf first. The order within a pair does not change the tree.
        Some(Derivation::EarlyNark) => [Some(shared), renewal, exit],
        _ => [Some(shared), exit, renewal],
    };
    let script = VtxoScript::new(closures.iter().flatten().map(Closure::script).collect())?;
    let contract =
        Contract { signer, delay, delegate, leaves: script.leaves().to_vec(), lock: None };
    Ok(Address { script: script.script_pubkey(), key_index, is_deposit, contract })
}

/// The address of a key under today's terms, which is watched from now on.
pub fn current(db: &Db, keys: &Keyring, key_index: u32, is_deposit: bool) -> Result<Address> {
    watch(db, keys, key_index, Form::of_today(db, is_deposit)?)
}

pub fn watch(db: &Db, keys: &Keyring, key_index: u32, form: Form) -> Result<Address> {
    if let Some(address) = stored(db, key_index, form)? {
        return Ok(address);
    }
    let address = derive(keys, key_index, form)?;
    db.add_address(&address)?;
    Ok(address)
}

fn stored(db: &Db, key_index: u32, form: Form) -> Result<Option<Address>> {
    Ok(db.addresses_of_key(key_index)?.into_iter().find(|address| address.form() == form))
}

pub fn watch_ahead(db: &Db, keys: &Keyring) -> Result<()> {
    let KeyUse { next, .. } = db.get()?;
    let ahead = if keys.is_single_key() { 0..1 } else { next..next + LOOK_AHEAD };
    let (form, mut first_new) = (Form::of_today(db, false)?, ahead.end);
    while first_new > ahead.start && stored(db, first_new - 1, form)?.is_none() {
        first_new -= 1;
    }
    (first_new..ahead.end).try_for_each(|index| db.add_address(&derive(keys, index, form)?))
}

/// A fresh key. Only when too many in a row have gone unpaid is an earlier one shared.
pub fn key_for_request(db: &Db, keys: &Keyring) -> Result<u32> {
    let KeyUse { next, funded, .. } = db.get()?;
    if next >= funded + REQUEST_GAP {
        return Ok(db.least_shared_key(funded)?.unwrap_or(funded));
    }
    take_next(db, keys)
}

/// Where change and renewed coins go. It stays the same until a coin lands on it, so that
/// attempts that fail use up no keys.
pub fn for_change(db: &Db, keys: &Keyring) -> Result<Address> {
    let index = match db.get::<KeyUse>()?.spare {
        Some(spare) => spare,
        None => take_next(db, keys)?,
    };
    db.put(&KeyUse { spare: Some(index), ..db.get()? })?;
    current(db, keys, index, false)
}

fn take_next(db: &Db, keys: &Keyring) -> Result<u32> {
    if keys.is_single_key() {
        return Ok(0);
    }
    let used: KeyUse = db.get()?;
    db.put(&KeyUse { next: used.next + 1, ..used })?;
    watch_ahead(db, keys)?;
    Ok(used.next)
}

/// Notes that a key has held money in a way that a restore will see. Other wallets' keys are not
/// handed out, so they are not counted.
pub fn mark_funded(db: &Db, key_index: u32) -> Result<()> {
    if !matches!(Derivation::of(key_index), Some((Derivation::Own, _))) {
        return Ok(());
    }
    let KeyUse { next, funded, spare } = db.get()?;
    let spare = spare.filter(|spare| *spare != key_index);
    db.put(&KeyUse { next: next.max(key_index + 1), funded: funded.max(key_index + 1), spare })
}

pub fn ark_form(address: &Address, network: Network) -> Result<ArkAddress> {
    let script = VtxoScript::new(address.contract.leaves.clone())?;
    Ok(script.ark_address(network, address.contract.signer))
}

pub fn onchain_form(address: &Address, network: Network) -> Result<bitcoin::Address> {
    bitcoin::Address::from_script(&address.script, network.bitcoin()).map_err(Error::storage)
}
