//! The file's format: a clear header, then the database's contents under XChaCha20-Poly1305.

use bitcoin::{
    hashes::{Hash, sha256},
    secp256k1::rand::{Rng, rngs::OsRng},
};
use chacha20poly1305::{
    KeyInit, XChaCha20Poly1305,
    aead::{Aead, Payload},
};
use zeroize::Zeroizing;

use super::BackupError;
use crate::keys::Secret;

const MAGIC: &[u8; 14] = b"ararat-backup\n";
const VERSION: u16 = 1;
pub const HEADER_BYTES: usize = 60;
const TAG_BYTES: usize = 16;
/// A payment takes up to 2 KB with its request, or 5 KB as a swap.
const MAX_MEGABYTES: u32 = 512;
pub const MAX_BYTES: u64 = MAX_MEGABYTES as u64 * 1_000_000;

#[derive(Clone, Copy)]
pub struct Header {
    pub wallet: [u8; 16],
    /// Random, so it also tells one writing of the file from every other.
    pub nonce: [u8; 24],
}

impl Header {
    pub fn new(secret: &Secret) -> Self {
        Self { wallet: secret.backup_id(), nonce: OsRng.r#gen() }
    }

    pub fn parse(file: &[u8]) -> Result<Self, BackupError> {
        let mut rest = file.strip_prefix(MAGIC).ok_or(BackupError::NotABackup)?;
        // Every version starts with these 60 bytes, so that damage never reads as "too new".
        let version = u16::from_be_bytes(take(&mut rest)?);
        let header = Self { wallet: take(&mut rest)?, nonce: take(&mut rest)? };
        match version {
            _ if !file.starts_with(&header.to_bytes(version)) => Err(BackupError::BackupDamaged),
            VERSION => Ok(header),
            _ => Err(BackupError::BackupTooNew),
        }
    }

    fn to_bytes(self, version: u16) -> Vec<u8> {
        let fields = [&MAGIC[..], &version.to_be_bytes(), &self.wallet, &self.nonce].concat();
        [&fields, &sha256::Hash::hash(&fields)[..4]].concat()
    }
}

fn take<const N: usize>(bytes: &mut &[u8]) -> Result<[u8; N], BackupError> {
    let (taken, rest) = bytes.split_first_chunk().ok_or(BackupError::BackupDamaged)?;
    *bytes = rest;
    Ok(*taken)
}

pub fn check_size(bytes: u64) -> Result<(), BackupError> {
    let too_large = BackupError::BackupTooLarge { max_megabytes: MAX_MEGABYTES };
    (bytes <= MAX_BYTES).then_some(()).ok_or(too_large)
}

pub fn seal(secret: &Secret, header: Header, contents: &[u8]) -> Result<Vec<u8>, BackupError> {
    check_size((HEADER_BYTES + contents.len() + TAG_BYTES) as u64)?;
    let clear = header.to_bytes(VERSION);
    let sealed = cipher(secret)
        .encrypt(&header.nonce.into(), Payload { msg: contents, aad: &clear })
        .map_err(|error| BackupError::BackupUnavailable { detail: error.to_string() })?;
    Ok([clear, sealed].concat())
}

pub fn unseal(secret: &Secret, file: &[u8]) -> Result<Zeroizing<Vec<u8>>, BackupError> {
    let header = Header::parse(file)?;
    check_size(file.len() as u64)?;
    if header.wallet != secret.backup_id() {
        return Err(BackupError::BackupOfOtherWallet);
    }
    let (aad, msg) = file.split_at(HEADER_BYTES);
    let contents = cipher(secret).decrypt(&header.nonce.into(), Payload { msg, aad });
    contents.map(Zeroizing::new).map_err(|_| BackupError::BackupDamaged)
}

fn cipher(secret: &Secret) -> XChaCha20Poly1305 {
    XChaCha20Poly1305::new((&*secret.backup_key()).into())
}

#[cfg(test)]
mod tests {
    use super::{BackupError::*, *};

    #[test]
    fn every_changed_or_missing_byte_is_named_for_what_it_is() {
        let secret = Secret::generate();
        let header = Header::new(&secret);
        let file = seal(&secret, header, b"contents").unwrap();
        assert_eq!(*unseal(&secret, &file).unwrap(), b"contents");
        for at in 0..file.len() {
            let expected = Some(if at < MAGIC.len() { NotABackup } else { BackupDamaged });
            let mut changed = file.clone();
            changed[at] ^= 2;
            assert_eq!(unseal(&secret, &changed).err(), expected, "byte {at}");
            assert_eq!(unseal(&secret, &file[..at]).err(), expected, "cut at {at}");
        }
        assert_eq!(unseal(&secret, &header.to_bytes(VERSION + 1)).err(), Some(BackupTooNew));
        let with_passphrase = Secret::parse(&secret.reveal(), Some("more")).unwrap();
        assert_eq!(unseal(&with_passphrase, &file).err(), Some(BackupOfOtherWallet));
    }
}
