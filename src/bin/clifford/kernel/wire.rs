//! A message as signed frames. The crates that do this bring a dependency with a copyleft licence.

use std::collections::HashSet;
use std::error::Error;

use hmac::{Hmac, KeyInit, Mac};
use jupyter_protocol::{Header, JupyterMessage, JupyterMessageContent, UnknownMessage};
use serde_json::{Map, Value, json};
use sha2::Sha256;
use zeromq::ZmqMessage;

const DELIMITER: &[u8] = b"<IDS|MSG>";

pub struct Wire {
    keyed: Hmac<Sha256>,
    session: String,
    /// The signatures so far. A message that comes twice was recorded by somebody.
    seen: HashSet<Vec<u8>>,
}

impl Wire {
    pub fn new(key: &str, session: &str) -> Self {
        let keyed = Hmac::new_from_slice(key.as_bytes()).expect("HMAC takes keys of any length");
        Self { keyed, session: session.to_owned(), seen: HashSet::new() }
    }

    fn digest(&self, parts: &[impl AsRef<[u8]>]) -> Hmac<Sha256> {
        parts.iter().fold(self.keyed.clone(), |digest, part| digest.chain_update(part))
    }

    /// Nothing is parsed before the signature has been checked.
    pub fn read(&mut self, frames: ZmqMessage) -> Result<JupyterMessage, Box<dyn Error>> {
        let frames = frames.into_vec();
        let delimiter = frames.iter().position(|frame| frame == DELIMITER);
        let (route, rest) = frames.split_at(delimiter.ok_or("it has no delimiter")?);
        let [_, signature, header, parent, metadata, given, ..] = rest else {
            return Err("it has too few frames".into());
        };
        let signature = hex::decode(signature).unwrap_or_default();
        let digest = self.digest(&[header, parent, metadata, given]);
        digest.verify_slice(&signature).map_err(|_| "its signature is wrong")?;
        if !self.seen.insert(signature) {
            return Err("it came before".into());
        }
        let header: Header = serde_json::from_slice(header)?;
        // A request may leave out these fields, and its sender would wait for ever.
        let mut content =
            json!({"silent": false, "store_history": true, "restart": false, "data": {}});
        for (field, value) in serde_json::from_slice::<Map<String, Value>>(given)? {
            content[field] = value;
        }
        let unknown = || UnknownMessage { msg_type: header.msg_type.clone(), content: json!({}) };
        let content = JupyterMessageContent::from_type_and_content(&header.msg_type, content);
        let content = content.unwrap_or_else(|_| JupyterMessageContent::UnknownMessage(unknown()));
        let zmq_identities = route.to_vec();
        Ok(JupyterMessage { header, zmq_identities, ..JupyterMessage::new(content, None) })
    }

    pub fn write(&self, message: JupyterMessage) -> ZmqMessage {
        let message = message.with_session(&self.session);
        let parent = message.parent_header.map_or(json!({}), |header| json!(header));
        let parts = [json!(message.header), parent, message.metadata, json!(message.content)];
        let parts = parts.map(|part| part.to_string());
        let mut frames = ZmqMessage::from(hex::encode(self.digest(&parts).finalize().into_bytes()));
        frames.push_front(DELIMITER.into());
        message.zmq_identities.into_iter().rev().for_each(|route| frames.push_front(route));
        parts.into_iter().for_each(|part| frames.push_back(part.into()));
        frames
    }
}
