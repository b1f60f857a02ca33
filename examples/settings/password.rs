//! A password that is encrypted in the file, and plain in the program.

use std::fmt;

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use chacha20poly1305::aead::{Aead, Generate, KeyInit};
use chacha20poly1305::{ChaCha20Poly1305, Nonce};
use xmlbind::Invalid;
use xmlbind::convert::{Base64, Converter, Formatter, Output, Text};
use xmlbind::description::{Builtin, SimpleType};

#[derive(PartialEq, Eq)]
pub struct Password(pub String);

impl fmt::Debug for Password {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("<hidden>")
    }
}

/// The key, which the program gives to the binder and the writer as their context.
pub struct Key(ChaCha20Poly1305);

impl Key {
    pub fn new(bytes: [u8; 32]) -> Self {
        Self(ChaCha20Poly1305::new(&bytes.into()))
    }
}

/// Spells a [`Password`] as the Base64 of a nonce and the ciphertext.
pub struct Encrypted;

impl Converter<Password> for Encrypted {
    fn parse(text: Text<'_>) -> Result<Password, Invalid> {
        let Key(cipher) = text.context()?;
        let sealed: Vec<u8> = Base64::parse(text)?;
        let plain = sealed
            .split_first_chunk()
            .and_then(|(nonce, rest)| cipher.decrypt(&Nonce::from(*nonce), rest).ok())
            .ok_or_else(|| {
                Invalid::new("it cannot be decrypted")
                    .with_help("the key is another one, or the text was changed")
            })?;
        String::from_utf8(plain).map(Password).map_err(Invalid::new)
    }

    fn schema_type() -> SimpleType {
        SimpleType::new(Builtin::Base64Binary)
    }
}

impl Formatter<Password> for Encrypted {
    fn format(Password(plain): &Password, out: &mut Output<'_>) -> Result<(), Invalid> {
        let Key(cipher) = out.context()?;
        // A nonce must never serve twice with one key.
        let nonce = Nonce::try_generate().map_err(Invalid::new)?;
        let ciphertext = cipher.encrypt(&nonce, plain.as_bytes()).map_err(Invalid::new)?;
        out.push_str(&STANDARD.encode([nonce.as_slice(), &ciphertext].concat()));
        Ok(())
    }
}
