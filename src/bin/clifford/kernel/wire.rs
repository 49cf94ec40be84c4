//! Jupyter's messages, and their signed frames.

use std::collections::HashSet;
use std::time::SystemTime;

use hmac::{Hmac, KeyInit, Mac};
use serde_json::{Value, json};
use sha2::Sha256;
use uuid::Uuid;

pub const PROTOCOL_VERSION: &str = "5.3";
const DELIMITER: &[u8] = b"<IDS|MSG>";

/// A message from a front end, whose signature was right.
#[derive(Clone, Default)]
pub struct Request {
    /// The frames that lead a reply back to the sender.
    pub route: Vec<Vec<u8>>,
    pub header: Value,
    pub content: Value,
}

impl Request {
    pub fn kind(&self) -> &str {
        self.header["msg_type"].as_str().unwrap_or_default()
    }
}

/// A message to the front ends.
pub struct Response {
    pub route: Vec<Vec<u8>>,
    pub kind: String,
    /// The header of the request that it belongs to.
    pub parent: Value,
    pub content: Value,
}

/// Signs and checks messages with the key of the connection file.
pub struct Wire {
    keyed: Hmac<Sha256>,
    session: String,
    /// The signatures so far. A message that comes twice was recorded by somebody.
    seen: HashSet<Vec<u8>>,
}

impl Wire {
    pub fn new(key: &str) -> Self {
        let keyed = Hmac::new_from_slice(key.as_bytes()).expect("HMAC takes keys of any length");
        Self { keyed, session: Uuid::new_v4().to_string(), seen: HashSet::new() }
    }

    fn digest(&self, parts: &[impl AsRef<[u8]>]) -> Hmac<Sha256> {
        parts.iter().fold(self.keyed.clone(), |digest, part| digest.chain_update(part))
    }

    /// Nothing is parsed before the signature has been checked.
    pub fn read(&mut self, frames: &[impl AsRef<[u8]>]) -> Result<Request, &'static str> {
        let delimiter = frames.iter().position(|frame| frame.as_ref() == DELIMITER);
        let (route, rest) = frames.split_at(delimiter.ok_or("it has no delimiter")?);
        let [_, signature, header, parent, metadata, content, ..] = rest else {
            return Err("it has too few frames");
        };
        let signature = hex::decode(signature).unwrap_or_default();
        let digest = self.digest(&[header, parent, metadata, content]);
        digest.verify_slice(&signature).map_err(|_| "its signature is wrong")?;
        if !self.seen.insert(signature) {
            return Err("it came before");
        }
        let parse = |frame: &[u8]| serde_json::from_slice(frame).map_err(|_| "it is not JSON");
        Ok(Request {
            route: route.iter().map(|frame| frame.as_ref().to_vec()).collect(),
            header: parse(header.as_ref())?,
            content: parse(content.as_ref())?,
        })
    }

    pub fn write(&self, response: Response) -> Vec<Vec<u8>> {
        let header = json!({
            "msg_id": Uuid::new_v4().to_string(),
            "msg_type": response.kind,
            "session": self.session,
            "username": "kernel",
            "date": humantime::format_rfc3339_micros(SystemTime::now()).to_string(),
            "version": PROTOCOL_VERSION,
        });
        let parts = [header, response.parent, json!({}), response.content];
        let parts = parts.map(|part| part.to_string().into_bytes());
        let signature = hex::encode(self.digest(&parts).finalize().into_bytes());
        response
            .route
            .into_iter()
            .chain([DELIMITER.into(), signature.into()])
            .chain(parts)
            .collect()
    }
}
