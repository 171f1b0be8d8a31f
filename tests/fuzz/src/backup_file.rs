//! A backup file's header and seal.

use std::sync::LazyLock;

use ararat_core::{
    fuzzing::{seal_backup, unseal_backup},
    keys::Secret,
};

use crate::Seeds;

const CONTENTS: &[u8] = b"contents";

static SECRET: LazyLock<Secret> = LazyLock::new(|| Secret::parse(&"01".repeat(32), None).unwrap());

pub fn check(data: &[u8]) -> bool {
    let sealed = seal_backup(&SECRET, data).unwrap();
    assert_eq!(unseal_backup(&SECRET, &sealed).as_deref(), Ok(data));
    unseal_backup(&SECRET, data).inspect(|contents| assert_eq!(contents, CONTENTS)).is_ok()
}

pub fn seeds() -> Seeds {
    vec![seal_backup(&SECRET, CONTENTS).unwrap()]
}
