//! The configuration of a small relay server.

use std::time::Duration;

use bytesize::ByteSize;
use xmlbind::Invalid;
use xmlbind::convert::{Converter, Formatter, Output, Parse, Text};
use xmlbind::description::{Builtin, SimpleType};

xmlbind::bind! {
    #![derive(Debug)]
    #![xml(describe, rename_all = "kebab-case")]

    /// The settings of the relay.
    pub <relay => Relay(
        /// The port to listen on.
        attribute port: u16,
        /// What is logged.
        required log: Log,
        /// How long to wait for a server, such as `30s` or `2min`.
        optional timeout: humantime::Duration with Units = Duration::from_secs(30).into(),
        /// The largest message that is relayed, such as `512 KiB`.
        optional max_message: ByteSize with Units = ByteSize::mib(10),
        /// The servers to relay to. A later file changes one by its name, or removes it with `xsi:nil`.
        multiple servers: Vec<Server> in "servers",
    )>

    pub <log => Log(attribute level: Level = Level::Info)>

    #[xml(rename_all = "lowercase")]
    pub enum Level {
        /// Only errors.
        Error,
        /// Each connection.
        Info,
        /// Each message.
        Debug,
    }

    pub <server => Server(
        #[xml(key)]
        attribute name: String,
        attribute host: String,
        /// Best given as a variable, such as `${RELAY_PASSWORD}`.
        optional password: Option<String>,
    )>
}

/// Reads a number with a unit as `Parse` does, and tells the schema which texts those are.
pub struct Units;

impl Converter<humantime::Duration> for Units {
    fn parse(text: Text<'_>) -> Result<humantime::Duration, Invalid> {
        Parse::parse(text)
    }

    fn schema_type() -> SimpleType {
        let unit = "nanos|millis|[nuµm]?s(ec)?|M|[mhdwy]|(sec|second|min|minute|hr|hour|day|wk|week|month|yr|year)s?";
        let pattern = format!(r"0|([0-9][0-9.\p{{Z}}]*({unit})\p{{Z}}*)+");
        SimpleType::new(Builtin::Token).named("duration").with_pattern(&pattern)
    }
}

impl Converter<ByteSize> for Units {
    fn parse(text: Text<'_>) -> Result<ByteSize, Invalid> {
        Parse::parse(text)
    }

    fn schema_type() -> SimpleType {
        let pattern = r"\+?[0-9.]+ ?([kmgtpeKMGTPE][iI]?)?[bB]?";
        SimpleType::new(Builtin::Token).named("size").with_pattern(pattern)
    }
}

/// With this, the template shows the defaults.
impl<T> Formatter<T> for Units
where
    Self: Converter<T>,
    Parse: Formatter<T>,
{
    fn format(value: &T, out: &mut Output<'_>) -> Result<(), Invalid> {
        Parse::format(value, out)
    }
}
