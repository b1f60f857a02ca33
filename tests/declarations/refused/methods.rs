struct Own;

xmlbind::bind! {
    #[xml(builder)]
    <a => Clash(attribute builder: u8, attribute port: u8, attribute with_port: u8)>
    #[xml(builder)]
    <a => Own::new()>
    #[xml(builder)]
    enum Word { Yes }
    #[xml(display)]
    <a => Shown(#[xml(builder)] attribute n: u8)>
    #[xml(builder, display)]
    <a => Mistaken(attribute n: u8)>
}

fn main() {
    let _ = Mistaken::builder().n(1).build().with_n(2);
}
