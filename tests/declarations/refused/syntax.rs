// Each declaration has one slip, and `main` shows that nothing follows from it.

xmlbind::bind! {
    #![derive(Debug, Clone)]

    pub <a Arrow(attribute x: u8)>
    pub b => Open(attribute x: u8)>
    pub <c => Close(attribute x: u8)
    pub <d => Braces { attribute x: u8 }>
    pub <mime-type => Dash(attribute x: u8)>
    pub <e => Question(attribute x: u8)?>
    pub <f => Where<T>(attribute x: T) where T: Clone>
    pub <g => type(attribute x: u8)>
    pub choise Slip { One, Two }
    pub choice Round(One, Two)
    pub struct Rust { x: u8 }
    #![xml(trim)]
    pub <h => Late()>
    pub <i => Twice()>
    pub <j => Twice()>
    pub <k => User(required a: Arrow, multiple b: Vec<Slip>, optional c: Option<Where<u8>>)>
}

impl Close {
    fn double(&self) -> u8 {
        self.x() * 2
    }
}

fn main() {
    let user: User = xmlbind::from_str("").unwrap();
    println!("{:?} {}", user.clone(), user.a().x());
    let _ = (Open::new(1), Close::new(1), Braces::new(1), Dash::new(1), Round::One);
    let _ = (xmlbind::from_str::<Question>(""), matches!(user.b()[0], Slip::One));
}
