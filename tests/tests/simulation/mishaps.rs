//! Lying in wait for a message, and then letting something go wrong.

use ararat_protocol::psbt;
use ararat_tests::{Catch, Fate};
use ararat_wire::ark::FinalizeTxRequest;
use serde_json::json;

use crate::{
    journal::variant,
    owner::Owner,
    plan::{BATCH_EVENTS, Call, Mishap, Moment},
    world::World,
};

impl Owner<'_> {
    pub fn set_trap(&self, moment: Moment) -> Catch {
        let device = self.device();
        match moment.call {
            Call::Explorer(method) => device.explorer.catch(method, moment),
            Call::Provider(method) => device.provider.catch(method, moment),
            Call::Operator(rpc) if moment.is_answer => {
                device.operator.responses(rpc).after(moment.after).catch()
            }
            Call::Operator(rpc) => device.operator.requests(rpc).after(moment.after).catch(),
        }
    }

    /// Must follow [`Self::set_trap`], so that it changes the message that was caught.
    pub fn prepare_to_garble(&self) {
        let tap = self.device().operator.requests("FinalizeTx").times(1);
        tap.rewrite(|request: &mut FinalizeTxRequest| {
            let mut checkpoint = psbt::decode(&request.final_checkpoint_txs[0]).unwrap();
            checkpoint.inputs[0].tap_script_sigs.clear();
            request.final_checkpoint_txs[0] = checkpoint.to_string();
        });
    }

    /// Gives what becomes of the message that is being held.
    pub async fn suffer(&self, moment: Moment, mishap: Mishap) -> Fate {
        let (world, device) = (self.world, self.device());
        device.note(format_args!("{mishap:?} at {moment:?}"));
        let mut fate = Fate::Passed;
        match mishap {
            Mishap::Kill { message_arrives, .. } => {
                device.kill().await;
                fate = if message_arrives { Fate::Passed } else { Fate::Lost };
            }
            Mishap::Drop if moment.call == BATCH_EVENTS && moment.after > 0 => {
                fate = Fate::Discarded;
            }
            Mishap::Drop => fate = Fate::Lost,
            Mishap::Repeat => fate = Fate::Repeated,
            Mishap::Garble => drop(world.books.borrow_mut().garbled.insert(self.index)),
            Mishap::FullDisk { pages_left } => {
                if !device.disk.fill(pages_left) {
                    return fate;
                }
            }
            Mishap::Outage(service) => {
                world.books.borrow_mut().outages.push(service);
                world.command("/outage", json!({"service": service, "down": true})).await;
            }
            Mishap::OperatorRestart => drop(world.command("/operator/restart", json!({})).await),
            Mishap::Reorg { blocks } => drop(world.chain().reorg(blocks, false).unwrap()),
            Mishap::WrongClock { seconds } => {
                device.clock_error.set(seconds);
                device.set_clock(world);
            }
            Mishap::TimeJump { seconds } => world.jump(seconds),
        }
        world.journal.count(format!("mishap: {}", variant(mishap)));
        fate
    }
}

impl World {
    /// Ends all that a round broke, but for the clocks.
    pub async fn mend(&self) {
        let outages = std::mem::take(&mut self.books.borrow_mut().outages);
        for service in outages {
            self.command("/outage", json!({"service": service, "down": false})).await;
        }
        for device in &self.devices {
            device.operator.clear();
            device.disk.make_room();
            device.switch_on(self).await;
        }
    }
}
