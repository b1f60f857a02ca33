struct Fallible;
struct Infallible;
struct Silent;
struct Reason;
struct Argument;
struct Count;
struct Absent;
struct Broken;

impl Fallible {
    fn new() -> Result<Self, String> {
        Ok(Self)
    }
}

impl Infallible {
    fn new() -> Self {
        Self
    }
}

impl Silent {
    fn new() -> Result<Self, Reason> {
        Ok(Self)
    }
}

impl Argument {
    fn new(_: u16) -> Self {
        Self
    }
}

impl Count {
    fn new(_: u8, _: u8) -> Self {
        Self
    }
}

xmlbind::bind! {
    <a => Fallible::new()>
    <a => Infallible::new()?>
    <a => Silent::new()?>
    <a => Argument::new(attribute a: u8)>
    <a => Count::new(attribute a: u8)>
    <a => Absent::from_nothing()>
    <a => Broken::new(atribute a: u8)>
    <a => User(required broken: Broken)>
}

fn main() {
    let _ = (xmlbind::from_str::<Broken>(""), xmlbind::from_str::<User>(""));
}
