//! hard-xml's model of the orders.

use hard_xml::XmlRead;

use super::peer_parts::{Items, Payment};

#[derive(XmlRead)]
#[xml(tag = "orders")]
pub struct Orders {
    #[xml(child = "order")]
    orders: Vec<Order>,
}

#[derive(XmlRead)]
#[xml(tag = "order")]
struct Order {
    #[xml(attr = "id")]
    id: u32,
    #[xml(child = "customer", child = "client")]
    customer: Buyer,
    #[xml(flatten_text = "street")]
    street: String,
    #[xml(flatten_text = "city")]
    city: String,
    #[xml(flatten_text = "region")]
    region: Option<String>,
    #[xml(child = "card", child = "transfer")]
    payment: Payment,
    #[xml(child = "items")]
    items: Items,
    #[xml(child = "history")]
    history: History,
}

/// An enum stands in for the alias.
#[derive(XmlRead)]
enum Buyer {
    #[xml(tag = "customer")]
    Customer {
        #[xml(text)]
        text: String,
    },
    #[xml(tag = "client")]
    Client {
        #[xml(text)]
        text: String,
    },
}

#[derive(XmlRead)]
#[xml(tag = "history")]
struct History {
    #[xml(child = "date", child = "status")]
    items: Vec<ChangePart>,
}

#[derive(XmlRead)]
enum ChangePart {
    #[xml(tag = "date")]
    Date {
        #[xml(text)]
        text: String,
    },
    #[xml(tag = "status")]
    Status {
        #[xml(text)]
        text: String,
    },
}

super::listing::peer_orders!();
super::listing::choice!(Buyer { Customer text => "customer", Client text => "customer" });
super::listing::choice!(ChangePart { Date text => "date", Status text => "status" });
