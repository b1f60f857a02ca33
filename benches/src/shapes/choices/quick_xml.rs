//! quick-xml's model of the orders. It spells out the address, as `flatten` would buffer it.

use serde::Deserialize;

use super::peer_parts::{Items, Payment};

#[derive(Deserialize)]
pub struct Orders {
    #[serde(rename = "order", default)]
    orders: Vec<Order>,
}

#[derive(Deserialize)]
struct Order {
    #[serde(rename = "@id")]
    id: u32,
    #[serde(alias = "client")]
    customer: String,
    street: String,
    city: String,
    region: Option<String>,
    #[serde(rename = "$value")]
    payment: Payment,
    items: Items,
    history: History,
}

#[derive(Deserialize)]
struct History {
    #[serde(rename = "$value", default)]
    items: Vec<ChangePart>,
}

#[derive(Deserialize)]
#[serde(rename_all = "lowercase")]
enum ChangePart {
    Date(String),
    Status(String),
}

super::listing::peer_orders!();
super::listing::choice!(ChangePart { Date 0 => "date", Status 0 => "status" });
