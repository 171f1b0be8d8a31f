//! Picks messages, and says what happens to them.

use std::sync::{Arc, Mutex};

use futures::future::{BoxFuture, FutureExt, ready};
use prost::Message;
use tokio::sync::{oneshot, watch};
use tonic::Status;

use super::Proxy;
use crate::in_time;

/// The messages to pass on in its place, or the error that ends the call.
pub type Verdict = Result<Vec<Vec<u8>>, Status>;
/// Gives, once a message is being held, the way to say what becomes of it.
pub type Catch = oneshot::Receiver<oneshot::Sender<Fate>>;
type Action = Arc<dyn Fn(Vec<u8>) -> BoxFuture<'static, Verdict> + Send + Sync>;
type Filter = Box<dyn Fn(&[u8]) -> bool + Send>;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Side {
    Request,
    Response,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fate {
    Passed,
    /// With its connection.
    Lost,
    /// From a stream, which goes on.
    Discarded,
    /// The caller of a repeated request gets the second answer.
    Repeated,
}

struct Selection {
    rpc: String,
    side: Side,
    filter: Filter,
    to_skip: usize,
    to_take: usize,
}

pub struct Rule {
    selection: Selection,
    action: Action,
}

impl Rule {
    pub fn claim(&mut self, rpc: &str, side: Side, message: &[u8]) -> Option<Action> {
        let selection = &mut self.selection;
        if selection.rpc != rpc || selection.side != side || !(selection.filter)(message) {
            return None;
        }
        if let Some(left) = selection.to_skip.checked_sub(1) {
            selection.to_skip = left;
            return None;
        }
        selection.to_take = selection.to_take.checked_sub(1)?;
        Some(self.action.clone())
    }
}

pub fn lost() -> Status {
    Status::unavailable("the connection was lost")
}

/// Every message of an rpc in one direction, unless narrowed. It lasts until [`Proxy::clear`].
#[must_use = "a tap does nothing until it is given an action"]
pub struct Tap<'a> {
    proxy: &'a Proxy,
    selection: Selection,
}

impl<'a> Tap<'a> {
    pub(super) fn new(proxy: &'a Proxy, rpc: &str, side: Side) -> Self {
        let filter = Box::new(|_: &[u8]| true);
        let selection =
            Selection { rpc: rpc.into(), side, filter, to_skip: 0, to_take: usize::MAX };
        Self { proxy, selection }
    }

    pub fn matching<M: Message + Default>(
        mut self,
        test: impl Fn(&M) -> bool + Send + 'static,
    ) -> Self {
        self.selection.filter = Box::new(move |bytes| test(&decode(bytes)));
        self
    }

    /// Lets this many matching messages by first.
    pub fn after(mut self, count: usize) -> Self {
        self.selection.to_skip = count;
        self
    }

    pub fn times(mut self, count: usize) -> Self {
        self.selection.to_take = count;
        self
    }

    pub fn rewrite<M: Message + Default>(self, change: impl Fn(&mut M) + Send + Sync + 'static) {
        self.act(move |bytes| {
            let mut message = decode(&bytes);
            change(&mut message);
            ready(Ok(vec![message.encode_to_vec()]))
        });
    }

    /// Ends the call with `status` in place of the message.
    pub fn fail(self, status: Status) {
        self.act(move |_| ready(Err(status.clone())));
    }

    /// Ends the call as a lost connection would.
    pub fn lose(self) {
        self.fail(lost());
    }

    /// Leaves events out of a stream, which goes on.
    pub fn discard(self) {
        self.act(|_| ready(Ok(Vec::new())));
    }

    pub fn record<M: Message + Default + 'static>(self) -> Recording<M> {
        let messages = Arc::<Mutex<Vec<M>>>::default();
        let recording = Recording(messages.clone());
        self.act(move |bytes| {
            messages.lock().expect("a push does not panic").push(decode(&bytes));
            ready(Ok(vec![bytes]))
        });
        recording
    }

    /// Holds the messages, and a stream behind them, until the pause is released or dropped.
    /// Those that come later pass.
    pub fn pause(self) -> Pause {
        let description = format!("the pause in {} is reached", self.selection.rpc);
        let (arrived, reached) = watch::channel(false);
        let (released, decision) = watch::channel(false);
        self.act(move |bytes| {
            let mut decision = decision.clone();
            let is_over = decision.has_changed().is_err();
            arrived.send_replace(true);
            async move {
                let passes = is_over || decision.wait_for(|released| *released).await.is_ok();
                if passes { Ok(vec![bytes]) } else { Err(lost()) }
            }
        });
        Pause { description, reached, released }
    }

    /// Holds one message until its fate is told. If none is, it passes.
    pub fn catch(self) -> Catch {
        let (caught, catch) = oneshot::channel();
        let caught = Mutex::new(Some(caught));
        self.times(1).act(move |bytes| {
            let (tell, fate) = oneshot::channel();
            let caught = caught.lock().expect("taking does not panic").take();
            let _nobody_waits = caught.map(|caught| caught.send(tell));
            fate.map(|fate| match fate.unwrap_or(Fate::Passed) {
                Fate::Passed => Ok(vec![bytes]),
                Fate::Lost => Err(lost()),
                Fate::Discarded => Ok(Vec::new()),
                Fate::Repeated => Ok(vec![bytes.clone(), bytes]),
            })
        });
        catch
    }

    fn act<F: Future<Output = Verdict> + Send + 'static>(
        self,
        action: impl Fn(Vec<u8>) -> F + Send + Sync + 'static,
    ) {
        let action: Action = Arc::new(move |bytes| action(bytes).boxed());
        self.proxy.relay.shared().rules.push(Rule { selection: self.selection, action });
    }
}

fn decode<M: Message + Default>(bytes: &[u8]) -> M {
    M::decode(bytes).expect("the tap's type is that of the rpc's message")
}

/// Dropping it loses what it holds, and ends those calls as a lost connection would.
#[must_use = "a dropped pause holds nothing"]
pub struct Pause {
    description: String,
    reached: watch::Receiver<bool>,
    released: watch::Sender<bool>,
}

impl Pause {
    /// Waits until a message is being held.
    pub async fn reached(&mut self) {
        let reached = in_time(&self.description, self.reached.wait_for(|reached| *reached)).await;
        reached.expect("the tap was not cleared");
    }

    /// Passes on what is held, even if its sender has died meanwhile.
    pub fn release(self) {
        self.released.send_replace(true);
    }
}

pub struct Recording<M>(Arc<Mutex<Vec<M>>>);

impl<M: Clone> Recording<M> {
    /// Those seen so far, in order.
    pub fn messages(&self) -> Vec<M> {
        self.0.lock().expect("a push does not panic").clone()
    }
}
