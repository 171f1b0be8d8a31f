//! What a process uses, as Linux counts it.

use std::{
    collections::HashMap,
    fs,
    path::{Path, PathBuf},
    thread,
    time::{Duration, Instant},
};

#[derive(Clone, Copy, Debug, Default)]
pub struct Usage {
    pub millis: f64,
    pub cpu_millis: f64,
    /// How often one of its threads was given a core.
    pub wakeups: f64,
    pub megabytes: f64,
    pub peak_megabytes: f64,
}

pub struct Meter {
    pid: u32,
    started: Instant,
    threads: HashMap<PathBuf, [f64; 2]>,
}

impl Meter {
    pub fn start(pid: u32) -> Self {
        Self { pid, threads: threads(pid), started: Instant::now() }
    }

    pub fn stop(self) -> Usage {
        let millis = self.started.elapsed().as_secs_f64() * 1e3;
        let (mut cpu_millis, mut wakeups) = (0.0, 0.0);
        for (thread, now) in threads(self.pid) {
            let before = self.threads.get(&thread).copied().unwrap_or_default();
            cpu_millis += now[0] - before[0];
            wakeups += now[1] - before[1];
        }
        let status = fs::read_to_string(format!("/proc/{}/status", self.pid)).unwrap();
        let [megabytes, peak_megabytes] = ["VmRSS:", "VmHWM:"].map(|name| {
            let line = status.lines().find_map(|line| line.strip_prefix(name)).unwrap();
            line.trim_end_matches("kB").trim().parse::<f64>().unwrap() * 1024.0 / 1e6
        });
        Usage { millis, cpu_millis, wakeups, megabytes, peak_megabytes }
    }
}

/// The milliseconds of CPU that `work` takes on this thread.
pub fn cpu_millis_of(work: impl FnOnce()) -> f64 {
    let used = || {
        settle();
        schedule(Path::new("/proc/thread-self")).unwrap()[0]
    };
    let before = used();
    work();
    used() - before
}

/// A thread's time is booked when it leaves its core.
fn settle() {
    thread::sleep(Duration::from_millis(2));
}

fn threads(pid: u32) -> HashMap<PathBuf, [f64; 2]> {
    settle();
    let dirs = fs::read_dir(format!("/proc/{pid}/task")).unwrap().flatten().map(|it| it.path());
    dirs.filter_map(|dir| schedule(&dir).map(|used| (dir, used))).collect()
}

/// Milliseconds on a core, and turns on one. `None` if the thread has just ended.
fn schedule(thread: &Path) -> Option<[f64; 2]> {
    let text = fs::read_to_string(thread.join("schedstat")).ok()?;
    let numbers: Vec<f64> = text.split_whitespace().flat_map(str::parse).collect();
    Some([numbers.first()? / 1e6, *numbers.get(2)?])
}
