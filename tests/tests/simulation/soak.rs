//! Many seeds at once, for `scripts/simulate`.

use std::{env, fs, path::PathBuf, sync::Mutex, thread};

use crate::{
    journal::Counts,
    launch::{CAN_MOUNT, launch},
};

/// Seeds and ranges, such as `7 20-29`.
fn parse(text: &str) -> Vec<u64> {
    let number = |text: &str| text.parse::<u64>().expect("a seed is a number");
    let ends = text.split_whitespace().map(|word| word.split_once('-').unwrap_or((word, word)));
    ends.flat_map(|(first, last)| number(first)..=number(last)).collect()
}

#[test]
#[ignore = "scripts/simulate runs it"]
fn soak() {
    let setting = |name: &str| env::var(format!("ARARAT_SIMULATION_{name}"));
    let (Ok(seeds), Ok(jobs), Ok(logs)) = (setting("SEEDS"), setting("JOBS"), setting("LOGS"))
    else {
        return ararat_tests::skip("no seeds were given");
    };
    let seeds = parse(&seeds);
    assert!(!seeds.is_empty(), "the range is empty");
    if !*CAN_MOUNT {
        ararat_tests::skip("full disks, which need a mount namespace");
    }
    let (waiting, results) = (Mutex::new(seeds.iter()), Mutex::new((Counts::new(), Vec::new())));
    let next = || waiting.lock().unwrap().next();
    let work = || {
        while let Some(&seed) = next() {
            let outcome = launch(seed);
            let (counts, failed) = &mut *results.lock().unwrap();
            for (kind, count) in outcome.counts {
                *counts.entry(kind).or_default() += count;
            }
            if seeds.len() == 1 {
                print!("{}", outcome.steps);
            }
            if outcome.has_passed {
                println!("seed {seed} passed");
            } else {
                let log = PathBuf::from(&logs).join(format!("seed-{seed}.log"));
                fs::write(&log, outcome.steps).unwrap();
                println!("seed {seed} FAILED: see {}", log.display());
                failed.push(seed);
            }
        }
    };
    thread::scope(|scope| (0..jobs.parse().unwrap()).for_each(|_: usize| drop(scope.spawn(work))));
    let (counts, failed) = results.into_inner().unwrap();
    counts.iter().for_each(|(kind, count)| println!("{count:>8}  {kind}"));
    assert!(failed.is_empty(), "{} of {} seeds failed: {failed:?}", failed.len(), seeds.len());
    println!("all {} seeds passed", seeds.len());
}
