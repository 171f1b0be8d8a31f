//! Each seed runs in a process of its own, with a private mount namespace for its disks.

use std::{
    env,
    process::{Command, Stdio},
    sync::{
        LazyLock,
        atomic::{AtomicBool, Ordering},
    },
    time::Duration,
};

use tempfile::TempDir;

use crate::{journal::Counts, plan::Plan, run};

const SEED: &str = "ARARAT_SIMULATION_SEED";
const HAS_NAMESPACE: &str = "ARARAT_SIMULATION_HAS_NAMESPACE";
const COUNTS: &str = "counts: ";
/// Only a run that hangs reaches it.
const LIMIT: Duration = Duration::from_secs(1_200);

pub static CAN_MOUNT: LazyLock<bool> = LazyLock::new(|| {
    let mut probe = unshared();
    probe.args(["mount", "-t", "tmpfs", "probe"]).arg(env::temp_dir());
    probe.stderr(Stdio::null()).status().is_ok_and(|status| status.success())
});

pub struct Outcome {
    pub has_passed: bool,
    pub steps: String,
    pub counts: Counts,
}

fn unshared() -> Command {
    let mut command = Command::new("unshare");
    command.args(["--map-root-user", "--mount"]);
    command
}

pub fn launch(seed: u64) -> Outcome {
    let (this, scratch) = (env::current_exe().unwrap(), TempDir::with_prefix("ararat-").unwrap());
    let mut command = if *CAN_MOUNT { unshared() } else { Command::new(&this) };
    if *CAN_MOUNT {
        command.arg(this).env(HAS_NAMESPACE, "1");
    }
    command.args(["--exact", "launch::launched", "--ignored", "--nocapture"]);
    let output =
        command.env(SEED, seed.to_string()).env("TMPDIR", scratch.path()).output().unwrap();
    let steps = String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into_owned();
    let counts =
        steps.lines().find_map(|line| serde_json::from_str(line.strip_prefix(COUNTS)?).ok());
    let has_passed = output.status.success() && counts.is_some();
    Outcome { has_passed, steps, counts: counts.unwrap_or_default() }
}

#[tokio::test]
#[ignore = "the other tests start it"]
async fn launched() {
    static HAS_PANICKED: AtomicBool = AtomicBool::new(false);
    let Ok(seed) = env::var(SEED) else { return ararat_tests::skip("no seed was given") };
    // A runtime swallows the panic of a task.
    let report = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |panic| {
        HAS_PANICKED.store(true, Ordering::Relaxed);
        report(panic);
    }));
    let plan = Plan::of(seed.parse().unwrap());
    let run = tokio::time::timeout(LIMIT, run::play(&plan, env::var(HAS_NAMESPACE).is_ok()));
    let (verdict, counts) = run.await.expect("the run ends");
    println!("{COUNTS}{}", serde_json::json!(counts));
    if let Err((invariant, breach)) = verdict {
        panic!("{invariant:?} is broken: {breach}");
    }
    assert!(!HAS_PANICKED.load(Ordering::Relaxed), "a task panicked");
}
