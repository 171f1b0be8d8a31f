//! Sleeping until another process does something in a folder. Linux and Android tell of that;
//! elsewhere, or past the system's limit on watches, the sleeper looks again after a pause.

use std::{path::Path, time::Duration};

use self::system::Listener;
pub use self::system::knock;

/// Even with a listener. A process can die between a change and its knock, and older ones never knock.
const LONGEST_SLEEP: Duration = Duration::from_secs(30);

#[derive(Clone, Copy)]
pub enum Sign {
    /// Somebody called [`knock`].
    Knock,
    /// A file was written, replaced or removed.
    FileChanged,
}

pub struct FolderWatch {
    listener: Option<Listener>,
    pause: Duration,
}

impl FolderWatch {
    /// Nothing from now on is missed. It needs a Tokio runtime.
    pub fn new(dir: &Path, sign: Sign, pause: Duration) -> Self {
        Self { listener: Listener::new(dir, sign).ok(), pause }
    }

    /// Returns when it is worth looking. Of several callers at once, only one may be woken.
    pub async fn wait(&self) {
        if let Some(listener) = &self.listener
            && let Ok(Ok(())) | Err(_) = tokio::time::timeout(LONGEST_SLEEP, listener.next()).await
        {
            return;
        }
        tokio::time::sleep(self.pause).await;
    }
}

#[cfg(any(target_os = "linux", target_os = "android"))]
mod system {
    use std::{io, path::Path};

    use rustix::fs::{
        AtFlags, CWD, Timespec, Timestamps, UTIME_NOW,
        inotify::{self, CreateFlags, WatchFlags},
    };
    use tokio::net::unix::pipe;

    use super::Sign;

    /// The queue of events is no pipe, but it is read like one.
    pub struct Listener(pipe::Receiver);

    impl Listener {
        pub fn new(dir: &Path, sign: Sign) -> io::Result<Self> {
            let events = match sign {
                Sign::Knock => WatchFlags::ATTRIB,
                Sign::FileChanged => {
                    WatchFlags::CLOSE_WRITE | WatchFlags::MOVED_TO | WatchFlags::DELETE
                }
            };
            let queue = inotify::init(CreateFlags::CLOEXEC | CreateFlags::NONBLOCK)?;
            inotify::add_watch(&queue, dir, events)?;
            pipe::Receiver::from_owned_fd_unchecked(queue).map(Self)
        }

        pub async fn next(&self) -> io::Result<()> {
            loop {
                self.0.readable().await?;
                match self.0.try_read(&mut [0; 4096]) {
                    Err(error) if error.kind() == io::ErrorKind::WouldBlock => {}
                    read => return read.map(drop),
                }
            }
        }
    }

    /// Wakes whoever watches `dir`, by setting its times.
    pub fn knock(dir: &Path) {
        let now = Timespec { tv_sec: 0, tv_nsec: UTIME_NOW };
        let times = Timestamps { last_access: now, last_modification: now };
        let _ = rustix::fs::utimensat(CWD, dir, &times, AtFlags::empty());
    }
}

#[cfg(not(any(target_os = "linux", target_os = "android")))]
mod system {
    use std::{io, path::Path};

    pub enum Listener {}

    impl Listener {
        pub fn new(_: &Path, _: super::Sign) -> io::Result<Self> {
            Err(io::ErrorKind::Unsupported.into())
        }

        pub async fn next(&self) -> io::Result<()> {
            match *self {}
        }
    }

    pub fn knock(_: &Path) {}
}

#[cfg(all(test, target_os = "linux"))]
mod tests {
    use super::*;

    #[tokio::test]
    async fn a_listener_hears_its_own_sign_and_no_other() {
        let dir = tempfile::tempdir().unwrap();
        let [knocks, files] =
            [Sign::Knock, Sign::FileChanged].map(|sign| Listener::new(dir.path(), sign).unwrap());
        knock(dir.path());
        knocks.next().await.unwrap();
        assert!(futures::FutureExt::now_or_never(files.next()).is_none());
        std::fs::write(dir.path().join("proxy.txt"), "none").unwrap();
        files.next().await.unwrap();
        assert!(futures::FutureExt::now_or_never(knocks.next()).is_none());
    }
}
