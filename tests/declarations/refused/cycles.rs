xmlbind::bind! {
    #![derive(Debug, Clone, PartialEq)]

    <hen => Hen(required egg: Egg)>
    <egg => Egg(required hen: Hen)>
    <dir => Dir(multiple(1..) dirs: Vec<Dir>)>
    choice Either { Left(Box<Left>) }
    <left => Left(required either: Either)>
    group Run(required a: u8, optional more: Option<Box<Run>>)
    <link => Link(optional next: Option<Link>)>
    <farm => Farm(required hen: Hen)>
}

fn main() {
    let farm: Farm = xmlbind::from_str("").unwrap();
    println!("{:?}", farm.hen().egg().hen());
}
