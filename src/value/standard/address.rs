//! IP addresses, with and without a port. No name is ever looked up.

use std::net::{IpAddr, Ipv4Addr, Ipv6Addr, SocketAddr, SocketAddrV4, SocketAddrV6};

use crate::description::{Builtin, SimpleType};
use crate::diagnostic::Invalid;
use crate::value::advice::{Advice, malformed, write_instead};
use crate::value::lexical::number::is_digits;
use crate::value::traits::write_as_displayed;
use crate::value::{Output, ToText, Value};

/// The characters of every kind of address.
const ADDRESS: &str = r"[0-9A-Fa-f.:%\[\]]+";

macro_rules! read_addresses {
    ($($address:ty, $advice:ident, $expected:literal;)*) => {$(
        impl Value for $address {
            #[inline]
            fn schema_type() -> SimpleType {
                SimpleType::new(Builtin::Token).named(stringify!($address)).with_pattern(ADDRESS)
            }

            fn parse(text: &str) -> Result<Self, Invalid> {
                text.parse().map_err(|_| refuse(text, $expected, $advice))
            }
        }
    )*};
}

read_addresses! {
    IpAddr, without_port, "an IP address such as `192.0.2.1` or `2001:db8::1`";
    Ipv4Addr, without_port, "an IPv4 address such as `192.0.2.1`";
    Ipv6Addr, without_port, "an IPv6 address such as `2001:db8::1`";
    SocketAddr, with_port, "an IP address and port such as `192.0.2.1:80` or `[2001:db8::1]:80`";
    SocketAddrV4, with_port, "an IPv4 address and port such as `192.0.2.1:80`";
    SocketAddrV6, with_port, "an IPv6 address and port such as `[2001:db8::1]:80`";
}

write_as_displayed!(IpAddr, Ipv4Addr, Ipv6Addr, SocketAddrV4);

impl ToText for SocketAddrV6 {
    fn format(&self, out: &mut Output<'_>) -> Result<(), Invalid> {
        if self.flowinfo() != 0 {
            return Err(Invalid::new("the flow information of an IPv6 address has no spelling"));
        }
        write!(out, "{self}")
    }
}

impl ToText for SocketAddr {
    fn format(&self, out: &mut Output<'_>) -> Result<(), Invalid> {
        match self {
            Self::V4(address) => address.format(out),
            Self::V6(address) => address.format(out),
        }
    }
}

#[cold]
fn refuse(text: &str, expected: &str, advice: fn(&str) -> Option<Advice>) -> Invalid {
    malformed(text, format_args!("expected {expected}"), "not such an address", advice(text))
}

fn without_port(text: &str) -> Option<Advice> {
    let unbracketed = text.strip_prefix('[').and_then(|rest| rest.strip_suffix(']'));
    if let Ok(address) = text.parse::<SocketAddr>() {
        Some(write_instead(&address.ip().to_string()).after("leave out the port: "))
    } else if let Some(address) = unbracketed.filter(|inner| inner.parse::<Ipv6Addr>().is_ok()) {
        Some(write_instead(address).after("leave out the brackets: "))
    } else {
        about_host(text, text)
    }
}

fn with_port(text: &str) -> Option<Advice> {
    if let Ok(address) = text.trim_matches(['[', ']']).parse::<IpAddr>() {
        let brackets = if address.is_ipv6() { "put the address in brackets and " } else { "" };
        let example = SocketAddr::new(address, 80).to_string();
        return Some(Advice::to_write(
            &example,
            format!("{brackets}add the port, as in `{example}`"),
        ));
    }
    let (host, port) = text.rsplit_once(':').unwrap_or((text, ""));
    if is_digits(port) && port.parse::<u16>().is_err() {
        Some("a port is a whole number from 0 to 65535".into())
    } else {
        about_host(text, host)
    }
}

/// `host` is the beginning of `text`.
fn about_host(text: &str, host: &str) -> Option<Advice> {
    let is_name = host.starts_with(|c: char| c.is_ascii_alphabetic())
        && host.chars().all(|c| c.is_ascii_alphanumeric() || matches!(c, '.' | '-'));
    if host.eq_ignore_ascii_case("localhost") {
        let help = "names are not looked up: for `localhost`, write `127.0.0.1` or `::1`";
        Some(Advice::to_write(text.replacen(host, "127.0.0.1", 1), help))
    } else if is_name {
        Some("names are not looked up: write the address in numbers".into())
    } else if host.split('.').count() == 4 && host.split('.').all(is_digits) {
        let is_valid = host.parse::<Ipv4Addr>().is_ok();
        (!is_valid).then(|| "each of the four numbers is from 0 to 255, with no leading 0".into())
    } else {
        None
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::value::testing::{help, read, rewritten, write};

    #[test]
    fn reads_and_writes_addresses() {
        assert_eq!(read(" 192.0.2.1 "), Some(Ipv4Addr::new(192, 0, 2, 1)));
        assert_eq!(rewritten::<IpAddr>("2001:DB8:0::1"), "2001:db8::1");
        assert_eq!(rewritten::<SocketAddr>("[fe80::1%3]:80"), "[fe80::1%3]:80");
        assert_eq!(
            write(&SocketAddrV6::new(Ipv6Addr::LOCALHOST, 80, 7, 0)).unwrap_err(),
            "the flow information of an IPv6 address has no spelling"
        );
    }

    #[test]
    fn help_gives_the_fix() {
        assert_eq!(help::<IpAddr>("192.0.2.1:80"), "leave out the port: write `192.0.2.1`");
        assert_eq!(help::<IpAddr>("[::1]"), "leave out the brackets: write `::1`");
        assert_eq!(
            help::<IpAddr>("192.0.2.300"),
            "each of the four numbers is from 0 to 255, with no leading 0"
        );
        assert_eq!(help::<SocketAddr>("192.0.2.1"), "add the port, as in `192.0.2.1:80`");
        assert_eq!(
            help::<SocketAddr>("192.0.2.1:70000"),
            "a port is a whole number from 0 to 65535"
        );
        assert_eq!(
            help::<SocketAddr>("example.com:80"),
            "names are not looked up: write the address in numbers"
        );
    }
}
