//! The parts of an order that quick-xml and hard-xml model alike.

use hard_xml::XmlRead;
use serde::Deserialize;

#[derive(Deserialize, XmlRead)]
#[serde(rename_all = "lowercase")]
pub enum Payment {
    #[xml(tag = "card")]
    Card(Card),
    #[xml(tag = "transfer")]
    Transfer(Transfer),
}

#[derive(Deserialize, XmlRead)]
#[xml(tag = "items")]
pub struct Items {
    #[serde(rename = "$value", default)]
    #[xml(child = "product", child = "service")]
    items: Vec<Item>,
}

#[derive(Deserialize, XmlRead)]
#[serde(rename_all = "lowercase")]
pub enum Item {
    #[xml(tag = "product")]
    Product(Product),
    #[xml(tag = "service")]
    Service(Service),
}

#[derive(Deserialize, XmlRead)]
#[xml(tag = "card")]
pub struct Card {
    #[serde(rename = "@holder")]
    #[xml(attr = "holder")]
    holder: String,
    #[serde(rename = "@expires")]
    #[xml(attr = "expires")]
    expires: String,
}

#[derive(Deserialize, XmlRead)]
#[xml(tag = "transfer")]
pub struct Transfer {
    #[xml(flatten_text = "bank")]
    bank: String,
    #[xml(flatten_text = "account")]
    account: u64,
}

#[derive(Deserialize, XmlRead)]
#[xml(tag = "product")]
pub struct Product {
    #[serde(rename = "@quantity")]
    #[xml(attr = "quantity")]
    quantity: u32,
    #[xml(flatten_text = "title")]
    title: String,
    #[xml(flatten_text = "price")]
    price: f64,
}

#[derive(Deserialize, XmlRead)]
#[xml(tag = "service")]
pub struct Service {
    #[serde(rename = "@hours")]
    #[xml(attr = "hours")]
    hours: u32,
    #[serde(rename = "$text")]
    #[xml(text)]
    title: String,
}

super::listing::parts!();
crate::plain::wrappers!(Items.items);
