//! The line to an explorer or a swap provider, on which one message at a time can be caught.

use std::sync::{Arc, Mutex};

use ararat_tests::{Catch, Fate, ServerTask, serve};
use axum::{
    Router,
    body::Bytes,
    extract::State,
    http::{HeaderMap, Method, StatusCode, Uri},
};
use tokio::sync::oneshot;

use crate::plan::Moment;

pub struct HttpLine {
    pub url: String,
    relay: Arc<Relay>,
    _server: ServerTask,
}

struct Relay {
    target: String,
    http: reqwest::Client,
    trap: Mutex<Option<Trap>>,
}

struct Trap {
    method: &'static str,
    moment: Moment,
    caught: oneshot::Sender<oneshot::Sender<Fate>>,
}

impl HttpLine {
    pub async fn start(target: &str, http: reqwest::Client) -> Self {
        let relay = Arc::new(Relay { target: target.into(), http, trap: Mutex::default() });
        let (url, server) = serve(Router::new().fallback(handle).with_state(relay.clone())).await;
        Self { url, relay, _server: server }
    }

    pub fn catch(&self, method: &'static str, moment: Moment) -> Catch {
        let (caught, catch) = oneshot::channel();
        *self.relay.trap.lock().unwrap() = Some(Trap { method, moment, caught });
        catch
    }
}

impl Relay {
    async fn fate(&self, method: &Method, is_answer: bool) -> Fate {
        let sprung = self.trap.lock().unwrap().take_if(|trap| {
            let is_alike = method == trap.method && is_answer == trap.moment.is_answer;
            let is_due = is_alike && trap.moment.after == 0;
            trap.moment.after = trap.moment.after.saturating_sub(is_alike.into());
            is_due
        });
        let Some(trap) = sprung else { return Fate::Passed };
        let (tell, fate) = oneshot::channel();
        drop(trap.caught.send(tell));
        fate.await.unwrap_or(Fate::Passed)
    }
}

/// On its own task, so that a request can still arrive after its sender has died.
async fn handle(
    State(relay): State<Arc<Relay>>,
    method: Method,
    uri: Uri,
    headers: HeaderMap,
    body: Bytes,
) -> Result<(StatusCode, HeaderMap, Bytes), StatusCode> {
    let call = tokio::spawn(async move {
        let forward = async || {
            let request = relay.http.request(method.clone(), format!("{}{uri}", relay.target));
            let answer = request.headers(headers.clone()).body(body.clone()).send().await.ok()?;
            Some((answer.status(), answer.headers().clone(), answer.bytes().await.ok()?))
        };
        match relay.fate(&method, false).await {
            Fate::Lost | Fate::Discarded => return None,
            Fate::Repeated => drop(forward().await),
            Fate::Passed => {}
        }
        let answer = forward().await?;
        (relay.fate(&method, true).await == Fate::Passed).then_some(answer)
    });
    call.await.ok().flatten().ok_or(StatusCode::BAD_GATEWAY)
}
