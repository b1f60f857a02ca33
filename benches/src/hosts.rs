//! A list of hosts with three attributes, a few short children and some comments, and its models.

use std::fmt::Write;

use anyhow::Result;
use fastrand::Rng;
use hard_xml::{XmlRead, XmlWrite};
use serde::{Deserialize, Serialize};
use xmlbind::{Document, Spanned};

/// The model of xmlbind, and of the peers that use serde.
#[derive(Debug, PartialEq, xmlbind::Bind, Serialize, Deserialize)]
#[xml(name = "hosts", write)]
#[serde(rename = "hosts")]
pub struct Hosts {
    pub host: Vec<Host>,
}

#[derive(Debug, PartialEq, xmlbind::Bind, Serialize, Deserialize)]
#[xml(name = "host", write)]
pub struct Host {
    #[xml(attribute, key)]
    #[serde(rename = "@name")]
    name: String,
    #[xml(attribute)]
    #[serde(rename = "@port")]
    port: u16,
    #[xml(attribute)]
    #[serde(rename = "@enabled")]
    enabled: bool,
    address: String,
    owner: String,
    #[serde(default)]
    tag: Vec<String>,
}

/// The same with the places of three values in each host.
#[derive(Debug, xmlbind::Bind)]
#[xml(name = "hosts")]
pub struct SpannedHosts {
    pub host: Vec<SpannedHost>,
}

#[derive(Debug, xmlbind::Bind)]
#[xml(name = "host")]
pub struct SpannedHost {
    #[xml(attribute)]
    pub name: Spanned<String>,
    #[xml(attribute)]
    pub port: Spanned<u16>,
    #[xml(attribute)]
    pub enabled: bool,
    pub address: Spanned<String>,
    pub owner: String,
    pub tag: Vec<String>,
}

/// The model of hard-xml.
#[derive(Debug, XmlRead, XmlWrite)]
#[xml(tag = "hosts")]
pub struct HardHosts {
    #[xml(child = "host")]
    pub host: Vec<HardHost>,
}

#[derive(Debug, XmlRead, XmlWrite)]
#[xml(tag = "host")]
pub struct HardHost {
    #[xml(attr = "name")]
    name: String,
    #[xml(attr = "port")]
    port: u16,
    #[xml(attr = "enabled")]
    enabled: bool,
    #[xml(flatten_text = "address")]
    address: String,
    #[xml(flatten_text = "owner")]
    owner: String,
    #[xml(flatten_text = "tag")]
    tag: Vec<String>,
}

/// A document of a little more than `size` bytes.
pub fn document(size: usize) -> Result<String> {
    let mut rng = Rng::with_seed(1);
    let word = |rng: &mut Rng| (0..rng.u8(3..9)).map(|_| rng.lowercase()).collect::<String>();
    let mut xml = "<hosts>\n".to_owned();
    while xml.len() < size {
        if rng.u8(..4) == 0 {
            writeln!(xml, "  <!-- {} {} -->", word(&mut rng), word(&mut rng))?;
        }
        let name = format!("{}{}", word(&mut rng), xml.len());
        writeln!(
            xml,
            r#"  <host name="{name}" port="{}" enabled="{}">"#,
            rng.u16(..9000),
            rng.bool()
        )?;
        writeln!(xml, "    <address>10.0.{}.{}</address>", rng.u8(..), rng.u8(..))?;
        writeln!(xml, "    <owner>{}</owner>", word(&mut rng))?;
        for _ in 0..rng.u8(..3) {
            writeln!(xml, "    <tag>{}</tag>", word(&mut rng))?;
        }
        xml += "  </host>\n";
    }
    Ok(xml + "</hosts>\n")
}

/// Changes the port of one host in place.
pub fn edit(xml: &str) -> Result<Vec<u8>> {
    let mut file = Document::parse(xml)?;
    let mut value: Hosts = file.bind()?;
    let middle = value.host.len() / 2;
    value.host[middle].port += 1;
    file.update(&value)?;
    Ok(file.to_bytes()?)
}

/// Makes the same change with hard-xml, which keeps no layout.
pub fn edit_with_hard_xml(xml: &str) -> Result<Vec<u8>> {
    let mut value = HardHosts::from_str(xml)?;
    let middle = value.host.len() / 2;
    value.host[middle].port += 1;
    Ok(value.to_string()?.into_bytes())
}
