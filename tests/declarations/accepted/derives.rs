//! The code of a derive is a guest too.

/// Has no prelude, and has the names of the library and of the prelude as its own.
#[no_implicit_prelude]
mod bare {
    #[derive(::xmlbind::Bind)]
    #[xml(name = "result", write, check = |_| ::core::result::Result::<(), u8>::Ok(()))]
    pub(super) struct Result {
        #[xml(attribute, default)]
        pub(super) machine: u8,
        pub(super) value: Option,
        #[xml(skip)]
        pub(super) out: u8,
    }

    #[derive(::xmlbind::Bind)]
    #[xml(write)]
    pub(super) enum Option {
        Some {
            #[xml(text)]
            value: Default,
        },
        None,
    }

    #[derive(::xmlbind::Value)]
    pub(super) enum Default {
        Ok,
        Err(Element),
    }

    #[derive(::xmlbind::Value)]
    pub(super) struct Element(pub(super) u8);
}

#[test]
fn a_derive_needs_no_name_from_its_module() {
    let result: bare::Result = xmlbind::from_str("<result><Some>3</Some></result>").unwrap();
    assert_eq!((result.machine, result.out), (0, 0));
    assert!(matches!(
        result.value,
        bare::Option::Some { value: bare::Default::Err(bare::Element(3)) }
    ));
}

#[test]
fn the_derives_stand_beside_the_traits_of_their_names() {
    use xmlbind::*;

    struct ByHand(usize);
    impl Value for ByHand {
        fn parse(text: &str) -> Result<Self, Invalid> {
            Ok(Self(text.len()))
        }
    }
    #[derive(Value)]
    struct Derived(ByHand);
    #[derive(Bind)]
    struct Root(#[xml(text)] Derived);
    fn load<T: for<'de> Bind<'de>>() -> T {
        from_str("<a>abc</a>").unwrap()
    }
    assert_eq!(load::<Root>().0.0.0, 3);
}

#[test]
fn a_derive_adds_no_method() {
    #[derive(xmlbind::Bind)]
    struct Pair {
        key: u8,
        value: Word,
    }
    #[derive(xmlbind::Value)]
    enum Word {
        A,
    }
    impl Pair {
        fn new() -> Self {
            Self { key: 1, value: Word::A }
        }
        fn key(&self) -> u8 {
            self.key
        }
        fn into_parts(self) -> Word {
            self.value
        }
    }
    impl Word {
        fn as_xml_str(&self) -> String {
            match self {
                Self::A => "own".into(),
            }
        }
    }
    assert_eq!((Pair::new().key(), Pair::new().into_parts().as_xml_str()), (1, "own".into()));
}

#[test]
fn a_possible_entry_that_implements_drop_needs_no_allow() {
    #[derive(Debug, PartialEq, ::xmlbind::Bind)]
    #[xml(name = "key", write)]
    struct Key(
        #[xml(skip)] u8,
        #[xml(attribute, name = "id")] u8,
        #[xml(skip)] u8,
        #[xml(text)] String,
    );
    #[derive(Debug, PartialEq, ::xmlbind::Bind)]
    #[xml(name = "ring", write)]
    struct Ring {
        r#type: String,
        key: Key,
    }
    impl Drop for Key {
        fn drop(&mut self) {
            self.3.clear();
        }
    }
    impl Drop for Ring {
        fn drop(&mut self) {
            self.r#type.clear();
        }
    }
    let ring: Ring = super::both_ways("<ring><type>a</type><key id='1'>b</key></ring>");
    assert_eq!((ring.r#type.as_str(), &ring.key), ("a", &Key(0, 1, 0, "b".to_owned())));
}
