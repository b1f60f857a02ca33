//! The samples of `docs/generating.md` are the files of a new crate, which is built and run here.

#![cfg(feature = "program")]

use std::fs;
use std::path::Path;
use std::process::Command;

const SCHEMA: &str = r#"<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema">
  <xs:element name="order">
    <xs:complexType>
      <xs:sequence><xs:element name="item" type="xs:string" maxOccurs="unbounded"/></xs:sequence>
      <xs:attribute name="number" type="xs:int" use="required"/>
    </xs:complexType>
  </xs:element>
</xs:schema>"#;

const DOCUMENT: &str = "<order number='007'><item>tea</item></order>";

const LOCATIONS: &str = "schema_location:None,no_namespace_schema_location:None,";

fn write(path: &Path, text: &str) {
    fs::create_dir_all(path.parent().unwrap()).unwrap();
    fs::write(path, text).unwrap();
}

/// What it prints, without white space.
#[track_caller]
fn run(program: &str, arguments: &str, folder: &Path) -> String {
    let mut command = Command::new(program);
    let done = command.args(arguments.split(' ')).current_dir(folder).output().unwrap();
    assert!(done.status.success(), "{}", String::from_utf8_lossy(&done.stderr));
    String::from_utf8(done.stdout).unwrap().split_whitespace().collect()
}

#[test]
fn a_new_crate_loads_a_document_by_the_program_and_by_a_build_script() {
    let generator = Path::new(env!("CARGO_MANIFEST_DIR"));
    let library = generator.parent().unwrap();
    let page = fs::read_to_string(library.join("docs/generating.md")).unwrap();
    let samples = page.split("```rust").skip(1).map(|it| it.split("```").next().unwrap());
    let [main, script, module] = samples.collect::<Vec<_>>()[..] else {
        panic!("this test knows three samples")
    };

    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("manual");
    let manifest = format!(
        "[package]\nname = 'shop'\nedition = '2024'\n[workspace]\n[profile.dev]\ndebug = false\n\
         [dependencies]\nxmlbind = {{ path = {library:?}, features = ['pattern'] }}\n\
         [build-dependencies]\nxmlbind-generator = {{ path = {generator:?}, default-features = false }}\n"
    );
    write(&folder.join("Cargo.toml"), &manifest);
    fs::copy(library.join("Cargo.lock"), folder.join("Cargo.lock")).unwrap();
    write(&folder.join("order.xml"), DOCUMENT);
    write(&folder.join("build.rs"), script);
    write(&folder.join("src/main.rs"), main);
    write(&folder.join("src/bin/scripted.rs"), &main.replace("mod order;", module));
    write(&folder.join("double.xsd"), &SCHEMA.replace("xs:int", "xs:double"));
    // An earlier run has left a link here.
    let _ = fs::remove_file(folder.join("order.xsd"));
    write(&folder.join("order.xsd"), SCHEMA);
    run(env!("CARGO_BIN_EXE_xmlbind"), "generate order.xsd --output src/order.rs", &folder);

    let printed = |name: &str| {
        run(env!("CARGO"), &format!("run --offline --target-dir target --bin {name}"), &folder)
    };
    for name in ["shop", "scripted"] {
        write(&folder.join("copy.xml"), "");
        assert_eq!(printed(name), format!(r#"Order{{number:7,item:["tea",],{LOCATIONS}}}"#));
        assert!(fs::read_to_string(folder.join("copy.xml")).unwrap().contains("<item>tea</item>"));
    }

    write(&folder.join("order.xsd"), &SCHEMA.replace("xs:int", "xs:string"));
    assert!(printed("scripted").starts_with(r#"Order{number:"007","#));

    #[cfg(unix)]
    {
        let point = |link: &str, target: &str| {
            let _ = fs::remove_file(folder.join(link));
            std::os::unix::fs::symlink(target, folder.join(link)).unwrap();
        };
        point("order.xsd", "int.xsd");
        // As if the link had been there from the start.
        write(&folder.join("int.xsd"), SCHEMA);
        assert!(printed("scripted").starts_with("Order{number:7,"));
        // This file is older than the last run of the script.
        point("order.xsd", "double.xsd");
        assert!(printed("scripted").starts_with("Order{number:7.0,"));
    }
}
