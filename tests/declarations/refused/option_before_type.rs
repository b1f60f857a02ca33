xmlbind::bind! {
    <lamp => #[xml(write)] Lamp(attribute watts: u8)>
}

fn main() {}
