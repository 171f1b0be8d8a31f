//! Each target on its seeds and on a few changes to them, without the fuzzer.

use std::{fs, path::Path};

use bitcoin::secp256k1::rand::{Rng, SeedableRng, rngs::StdRng};

use crate::Seeds;

fn exercise(check: fn(&[u8]) -> bool, seeds: Seeds) {
    let (mut rng, mut refused) = (StdRng::seed_from_u64(1), 0);
    for (index, seed) in seeds.iter().enumerate() {
        assert!(check(seed), "seed {index} is refused");
        let (mut changed, at) = (seed.clone(), rng.gen_range(0..seed.len()));
        changed[at] ^= 1 << rng.gen_range(0..8);
        refused += [&changed, &seed[..at]].into_iter().filter(|input| !check(input)).count();
    }
    assert!(refused > 0, "no change was refused");
}

macro_rules! targets {
    ($($name:ident)*) => {
        const TARGETS: &[&str] = &[$(stringify!($name)),*];

        $(#[test]
        fn $name() {
            exercise(crate::$name::check, crate::$name::seeds());
        })*
    };
}

targets! {
    address amount ancestry asset_packet backup_contents backup_file bolt12 destination fee_program
    labels note payment_list psbt_fields tapscript tree
}

#[test]
fn the_fuzz_workspace_has_a_target_for_each() {
    let fuzz = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../fuzz");
    let read = |path: &str| fs::read_to_string(fuzz.join(path)).unwrap();
    assert_eq!(fs::read_dir(fuzz.join("fuzz_targets")).unwrap().count(), TARGETS.len());
    for name in TARGETS {
        let path = format!("fuzz_targets/{name}.rs");
        assert_eq!(read(&path), format!("#![no_main]\nararat_fuzz::target!({name});\n"));
        assert!(read("Cargo.toml").contains(&format!("name = \"{name}\", path = \"{path}\"")));
    }
}
