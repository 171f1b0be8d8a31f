//! Tap leaves.

use ararat_protocol::{Closure, Delay, closure::Guard};
use bitcoin::{
    Script, ScriptBuf,
    absolute::LockTime,
    opcodes::{Class, ClassifyContext},
};

use crate::{Seeds, fixtures::*};

pub fn check(data: &[u8]) -> bool {
    let script = Script::from_bytes(data);
    let Ok(closure) = Closure::decode(script) else { return false };
    assert_eq!(closure.script().as_bytes(), data);
    assert!(!closure.keys.is_empty());
    assert_eq!(Delay::from_sequence(closure.sequence()), closure.exit_delay());
    // One such opcode lets anyone spend.
    let mut opcodes = script.instructions().filter_map(|step| step.unwrap().opcode());
    assert!(opcodes.all(|op| op.classify(ClassifyContext::TapScript) != Class::SuccessOp));
    true
}

pub fn seeds() -> Seeds {
    let condition = ScriptBuf::from_bytes(vec![0x82, 0x01, 0x20, 0x87]);
    let guards = [
        Guard::None,
        Guard::After(LockTime::from_consensus(u32::MAX)),
        Guard::Delay(Delay::Blocks(10)),
        Guard::Condition(condition.clone()),
        Guard::ConditionAndDelay(condition, WEEK),
    ];
    let both_ways = |guard: Guard| {
        let keys = vec![key(OWNER), key(SIGNER)];
        [false, true].map(|counted| Closure { guard: guard.clone(), keys: keys.clone(), counted })
    };
    guards.into_iter().flat_map(both_ways).map(|leaf| leaf.script().into_bytes()).collect()
}
