//! xmlbind's model of the orders.

xmlbind::bind! {
    pub <orders => Orders(multiple orders: Vec<Order>)>
    pub <order => Order(
        attribute id: u32,
        required customer: String as "customer" | "client",
        required address: Address,
        required payment: Payment,
        multiple items: Vec<Item> in "items",
        multiple history: Vec<Change> in "history",
    )>
    pub group Address(
        required street: String,
        required city: String,
        optional region: Option<String>,
    )
    pub group Change(required date: String, required status: String)

    pub choice Payment { Card(Card), Transfer(Transfer) }
    pub <card => Card(attribute holder: String, attribute expires: String)>
    pub <transfer => Transfer(required bank: String, required account: u64)>

    pub choice Item { Product(Product), Service(Service) }
    pub <product => Product(attribute quantity: u32, required title: String, required price: f64)>
    pub <service => Service(attribute hours: u32, text title: String)>
}

super::listing::parts!();
super::listing::groups! {
    Address { street, city, region }
    Change { date, status }
}
crate::plain::records! {
    Orders { orders }
    Order { id, customer, address, payment, items, history }
}
