//! The whole life of a settings file: it is loaded in an old version, used, and saved in the new.
//!
//! Shows migrations, an obsolete value, references, a map, a converter with a context, and writing.
//!
//! `cargo run --example settings`

#[path = "../common/mod.rs"]
mod common;
mod migrations;
mod password;

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;
use std::process::ExitCode;

use common::{Failure, print};
use migrations::{gather_servers, split_addresses};
use password::{Encrypted, Key, Password};
use xmlbind::{Binder, Diagnostic, Id, Index, Kind, Ref, Writer, bind};

bind! {
    #![derive(Debug, PartialEq)]
    #![xml(write, describe, rename_all = "kebab-case")]

    #[xml(version = "version", migrations = [gather_servers, split_addresses])]
    pub <settings => Settings(
        required account: Account,
        optional log_level: LogLevel = LogLevel::Warnings,
        #[xml(obsolete = "the cache now sizes itself: remove this")]
        optional cache_size: Option<u32>,
        multiple limits: BTreeMap<String, u32> in "limits" entry Limit,
        multiple(1..) servers: Vec<Server> in "servers",
    )>
    <account => Account(attribute user: String, required password: Password with Encrypted)>
    <limit => Limit(attribute name: String, text value: u32)>
    <server => Server(
        attribute id: Id<Server>,
        attribute host: String,
        attribute port: u16,
        attribute fallback: Option<Ref<Server>>,
    )>
    enum LogLevel { Errors, Warnings, Everything }
}

/// For show only. A real program takes its key from the system's key store.
pub const KEY: [u8; 32] = *b"an example key, and so no secret";

fn main() -> ExitCode {
    common::run(|| {
        let settings = load_old_version()?;
        follow_fallbacks(&settings)?;
        save(&settings, &tempfile::tempdir()?.path().join("settings.xml"))
    })
}

pub fn binder(key: [u8; 32]) -> Binder {
    Binder::builder().name("settings.xml").context(Key::new(key)).build()
}

fn load_old_version() -> Result<Settings, Failure> {
    let loaded = binder(KEY).load_str::<Settings>(include_str!("version-0.xml"))?;
    loaded.warnings().iter().for_each(Diagnostic::emit);
    let warnings: Vec<Kind> = loaded.warnings().iter().map(Diagnostic::kind).collect();
    assert_eq!(warnings, [Kind::Obsolete]);

    let settings = loaded.into_value();
    let first = &settings.servers()[0];
    assert_eq!((first.host(), first.port()), ("east.example.com", 8443));
    assert_eq!(settings.account().password().0, "correct horse");
    assert_eq!(settings.limits()["connections"], 64);
    Ok(settings)
}

/// The fallbacks form a cycle, which values that own each other could not.
fn follow_fallbacks(settings: &Settings) -> Result<(), Failure> {
    let servers = Index::new(settings.servers(), Server::id);
    let chain = std::iter::successors(settings.servers().first(), |server| {
        server.fallback().map(|fallback| &servers[fallback])
    });
    let ids: Vec<&str> = chain.take(4).map(|server| server.id().as_str()).collect();
    assert_eq!(ids, ["east", "west", "north", "east"]);
    print(format_args!("Fallbacks: {}\n", ids.join(" -> ")))
}

fn save(settings: &Settings, path: &Path) -> Result<(), Failure> {
    let writer = Writer::builder().indent("  ").declaration(true).context(Key::new(KEY)).build();
    writer.to_path(path, settings)?;

    let saved = fs::read_to_string(path)?;
    assert!(saved.contains(r#"<settings version="2">"#));
    assert!(!saved.contains("correct horse"));
    assert_ne!(writer.to_string(settings)?, saved, "each save takes a fresh nonce");

    let reloaded = binder(KEY).load_path::<Settings>(path)?;
    assert!(reloaded.warnings().is_empty());
    let (account, log_level, cache_size, limits, servers) = reloaded.into_value().into_parts();
    assert_eq!(cache_size, None, "an obsolete value is never written");
    let cache_size = settings.cache_size();
    assert_eq!(&Settings::new(account, log_level, cache_size, limits, servers), settings);

    let error = binder([0; 32]).load_path::<Settings>(path).expect_err("this is another key");
    assert_eq!(error.diagnostics()[0].path(), "/settings/account/password");

    print(format_args!("Saved as version 2:\n{}", saved.trim_end()))
}
