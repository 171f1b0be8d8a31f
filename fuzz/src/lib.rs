//! Turns a module of `tests/fuzz` into a libFuzzer target.

use std::{env, fs, panic, path::Path};

pub use ararat_fuzz_checks as checks;

#[macro_export]
macro_rules! target {
    ($name:ident) => {
        libfuzzer_sys::fuzz_target!(init: $crate::start($crate::checks::$name::seeds), |data: &[u8]| {
            $crate::checks::$name::check(data);
        });
    };
}

/// Writes the seeds to the folder that `ARARAT_FUZZ_SEEDS` names, before the fuzzer reads it.
pub fn start(seeds: fn() -> checks::Seeds) {
    // libFuzzer's hook would abort even at a panic that the wallet catches, as in a fee program.
    // One that reaches the target still ends the run.
    drop(panic::take_hook());
    let Some(folder) = env::var_os("ARARAT_FUZZ_SEEDS") else { return };
    for (index, seed) in seeds().iter().enumerate() {
        fs::write(Path::new(&folder).join(format!("seed-{index}")), seed)
            .expect("a writable corpus");
    }
}
