//! Waiting for a write, by this process or another.

use std::{
    path::{Path, PathBuf},
    sync::{
        OnceLock,
        atomic::{AtomicI64, Ordering},
    },
    time::Duration,
};

use tokio::sync::watch;

use super::{Db, Store};
use crate::{
    Result,
    folder_watch::{self, FolderWatch, Sign},
};

/// How often a waiter looks where nothing would wake it.
const PAUSE: Duration = Duration::from_secs(1);

#[derive(Default)]
pub(super) struct Waiters {
    written: watch::Sender<()>,
    /// The database's folder, unless it is in memory.
    dir: Option<PathBuf>,
    others: OnceLock<Option<FolderWatch>>,
    foreign_writes_seen: AtomicI64,
}

impl Waiters {
    pub(super) fn at(database: &Path) -> Self {
        Self { dir: database.parent().map(Path::to_owned), ..Self::default() }
    }

    pub(super) fn wake(&self) {
        self.written.send_replace(());
        if let Some(dir) = &self.dir {
            folder_watch::knock(dir);
        }
    }
}

impl Store {
    /// Waits until `check` finds something, asking again after each write.
    pub async fn until<T>(&self, mut check: impl FnMut(&Db) -> Result<Option<T>>) -> Result<T> {
        let watch = |dir: &PathBuf| FolderWatch::new(dir, Sign::Knock, PAUSE);
        let others = self.waiters.others.get_or_init(|| self.waiters.dir.as_ref().map(watch));
        let mut written = self.waiters.written.subscribe();
        loop {
            if let Some(found) = self.read(&mut check)? {
                return Ok(found);
            }
            tokio::select! {
                _ = written.changed() => {}
                error = self.relay_foreign_writes(others.as_ref()) => error?,
            }
        }
    }

    /// As [`until`](Self::until), for what can also come true with no write, as time passes.
    pub async fn until_in_time<T>(
        &self,
        mut check: impl FnMut(&Db) -> Result<Option<T>>,
    ) -> Result<T> {
        loop {
            if let Ok(found) = tokio::time::timeout(PAUSE, self.until(&mut check)).await {
                return found;
            }
        }
    }

    /// Tells every waiter of what any of them hears. It ends only in an error.
    async fn relay_foreign_writes(&self, others: Option<&FolderWatch>) -> Result<()> {
        let Some(others) = others else { return std::future::pending().await };
        loop {
            others.wait().await;
            let count = self.read(|db| db.foreign_writes())?;
            if self.waiters.foreign_writes_seen.swap(count, Ordering::Relaxed) != count {
                self.waiters.written.send_replace(());
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use futures::poll;

    use super::*;
    use crate::store::Lifetime;

    #[tokio::test]
    async fn every_waiter_hears_of_a_write_through_another_connection() {
        let dir = tempfile::tempdir().unwrap();
        let open = || Store::open(&dir.path().join("wallet.db"), &[1; 32]).unwrap();
        let (waiting, writing) = (open(), open());
        for seconds in [1, 2] {
            let wanted = Some(Lifetime { seconds });
            let waiter = || waiting.until(|db| Ok((db.find()? == wanted).then_some(seconds)));
            let mut both = Box::pin(futures::future::try_join(waiter(), waiter()));
            assert!(poll!(&mut both).is_pending());
            writing.write(|db| db.put(&Lifetime { seconds })).unwrap();
            assert_eq!(both.await, Ok((seconds, seconds)));
        }
    }
}
