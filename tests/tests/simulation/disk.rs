//! A wallet's folder, on a small file system of its own that can really fill up.

use std::{
    fs::{self, File},
    io::{ErrorKind, Write},
    path::{Path, PathBuf},
    process::Command,
};

use tempfile::TempDir;

const PAGE_BYTES: u64 = 4_096;

pub struct Disk {
    dir: TempDir,
    is_mounted: bool,
}

impl Disk {
    /// Mount only in a private mount namespace, which takes the file system with it.
    pub fn new(is_mounted: bool) -> Self {
        let dir = TempDir::new().unwrap();
        if is_mounted {
            let mut mount = Command::new("mount");
            mount.args(["-t", "tmpfs", "-o", "size=6m", "wallet"]).arg(dir.path());
            assert!(mount.status().unwrap().success(), "a tmpfs can be mounted");
        }
        Self { dir, is_mounted }
    }

    pub fn path(&self) -> &Path {
        self.dir.path()
    }

    /// Whether it could be filled.
    pub fn fill(&self, pages_left: u64) -> bool {
        if !self.is_mounted {
            return false;
        }
        let mut ballast = File::create(self.ballast()).unwrap();
        let refusal = loop {
            if let Err(error) = ballast.write_all(&[0; 1 << 16]) {
                break error;
            }
        };
        assert_eq!(refusal.kind(), ErrorKind::StorageFull);
        let length = ballast.metadata().unwrap().len();
        ballast.set_len(length.saturating_sub(pages_left * PAGE_BYTES)).unwrap();
        true
    }

    pub fn make_room(&self) {
        let _was_not_full = fs::remove_file(self.ballast());
    }

    fn ballast(&self) -> PathBuf {
        self.path().join("ballast")
    }
}
