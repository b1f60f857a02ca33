//! The configuration of a small relay server.

use std::time::Duration;

use bytesize::ByteSize;
use xmlbind::convert::Parse;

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
        optional timeout: humantime::Duration with Parse = Duration::from_secs(30).into(),
        /// The largest message that is relayed, such as `512 KiB`.
        optional max_message: ByteSize with Parse = ByteSize::mib(10),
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
