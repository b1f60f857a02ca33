//! One function for each change of the format. A file passes through those that it has missed.

use xmlbind::{Element, Invalid};

/// Version 1 says `<server>` for `<machine>`, and keeps them all within `<servers>`.
pub fn gather_servers(mut settings: Element) -> Result<Element, Invalid> {
    let mut servers = settings.new_child("servers");
    for mut machine in settings.remove_children("machine") {
        machine.rename("server");
        servers.push_child(machine);
    }
    settings.push_child(servers);
    Ok(settings)
}

/// Version 2 splits `address="host:port"` into two attributes.
pub fn split_addresses(mut settings: Element) -> Result<Element, Invalid> {
    for server in settings.child_mut("servers")?.children_mut() {
        let address = server.attribute("address")?.clone();
        let (host, port) = address.value().rsplit_once(':').ok_or_else(|| {
            Invalid::at(address.value_span(), "the address has no port")
                .with_help("write it as `host:port`")
        })?;
        // The renamed attribute keeps its place, so a bad port is reported at the old address.
        server.rename_attribute("address", "port")?;
        server.set_attribute("port", port);
        server.set_attribute("host", host);
    }
    Ok(settings)
}
