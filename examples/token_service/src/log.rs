//! The event log.

use hmac::{Hmac, KeyInit, Mac};
use sha2::Sha256;

use crate::types::{ClientId, Key};

pub struct Log {
    mac: Hmac<Sha256>,
    sink: Box<dyn Fn(String) + Send + Sync>,
}

impl Log {
    pub fn new(key: &Key, sink: impl Fn(String) + Send + Sync + 'static) -> Self {
        let mac = Hmac::new_from_slice(key.as_bytes()).expect("HMAC takes a key of any length");
        Self { mac, sink: Box::new(sink) }
    }

    /// `event` is `'static`, so no input can reach the log through it.
    pub fn event(&self, event: &'static str) {
        (self.sink)(format!("event={event}"));
    }

    /// The hash is keyed because ids are short enough to guess from a plain one.
    pub fn client_event(&self, event: &'static str, id: &ClientId) {
        let hash = self.mac.clone().chain_update(id.as_bytes()).finalize().into_bytes();
        let hex: String = hash.iter().take(16).map(|byte| format!("{byte:02x}")).collect();
        (self.sink)(format!("event={event} client={hex}"));
    }
}
