//! Checks documents against a printed schema with libxml2, and makes documents with errors in them.

#![allow(dead_code, reason = "each test program uses only a part")]

use std::fs;
use std::process::Command;

use xmlbind::description::Xsd;

/// For each of `documents`: nothing if `schema` accepts it, and else the complaints of xmllint.
#[track_caller]
pub fn complaints(schema: &Xsd<'_>, documents: &[impl AsRef<[u8]>]) -> Vec<Option<String>> {
    let folder = tempfile::tempdir().unwrap();
    // The space must survive in the imports between the files.
    schema.write(folder.path().join("the schema.xsd")).unwrap();
    let names: Vec<String> = (0..documents.len()).map(|index| format!("d{index}.xml")).collect();
    for (name, document) in names.iter().zip(documents) {
        fs::write(folder.path().join(name), document).unwrap();
    }
    let mut xmllint = Command::new("xmllint");
    xmllint.args(["--noout", "--nonet", "--noent", "--schema", "the%20schema.xsd"]).args(&names);
    let output = xmllint.current_dir(&folder).output().expect("xmllint is installed");
    let report = String::from_utf8_lossy(&output.stderr);
    let has_compiled = !report.contains("failed to compile") && !report.contains("Schemas parser");
    assert!(has_compiled, "{report}\n{}", schema.files("s.xsd")[0].text);
    let verdict = |name: &String| {
        let lines: Vec<&str> = report.lines().filter(|line| line.starts_with(name)).collect();
        (!lines.contains(&format!("{name} validates").as_str())).then(|| lines.join("\n"))
    };
    names.iter().map(verdict).collect()
}

#[track_caller]
pub fn assert_accepts(schema: &Xsd<'_>, documents: &[impl AsRef<[u8]>]) {
    for (document, complaint) in documents.iter().zip(complaints(schema, documents)) {
        let document = String::from_utf8_lossy(document.as_ref());
        assert!(complaint.is_none(), "{}\nin {document:.2000}", complaint.unwrap());
    }
}

#[track_caller]
pub fn assert_refuses(schema: &Xsd<'_>, documents: &[impl AsRef<[u8]>]) {
    for (document, complaint) in documents.iter().zip(complaints(schema, documents)) {
        assert!(complaint.is_some(), "accepted: {}", String::from_utf8_lossy(document.as_ref()));
    }
}

/// Up to `count` different copies of `xml`, each with one seeded change of the kind that people make.
pub fn changed_copies(xml: &str, count: usize) -> Vec<String> {
    let document = roxmltree::Document::parse(xml).unwrap();
    let elements: Vec<_> = document.descendants().filter(roxmltree::Node::is_element).collect();
    let mut random = fastrand::Rng::with_seed(24);
    let mut copies = Vec::new();
    for _ in 0..count * 10 {
        let copy = change(xml, elements[random.usize(..elements.len())], &mut random);
        copies.extend(copy.filter(|copy| copy != xml && !copies.contains(copy)));
        if copies.len() == count {
            break;
        }
    }
    copies
}

fn change(
    xml: &str,
    element: roxmltree::Node<'_, '_>,
    random: &mut fastrand::Rng,
) -> Option<String> {
    let whole = element.range();
    let own = &xml[whole.clone()];
    let name = own[1..].split([' ', '\t', '\r', '\n', '/', '>']).next()?;
    let after_name = whole.start + 1 + name.len();
    let content = element.first_child().map(|first| first.range().start);
    let attribute = random.choice(element.attributes());
    let text = element.first_child().filter(|it| it.is_text() && it.next_sibling().is_none());
    let is_child = element.parent_element().is_some();
    let wrong_value = random.choice(["", "wrong", "-1", "1,5", "99999999999"])?;
    let (range, replacement) = match random.u8(..11) {
        0 => {
            let misspelt = own.replacen(name, &format!("{name}x"), 1);
            let end_tag = misspelt.strip_suffix(&format!("</{name}>"));
            (whole, end_tag.map_or(misspelt.clone(), |start| format!("{start}</{name}x>")))
        }
        1 if is_child => (whole, String::new()),
        2 if is_child => (whole, own.repeat(2)),
        3 => {
            let next = element.next_sibling_element()?.range();
            (whole.start..next.end, format!("{}{own}", &xml[next]))
        }
        4 => (content?..content?, "<stray/>".to_owned()),
        5 => (content?..content?, "stray".to_owned()),
        6 => (after_name..after_name, " stray='1'".to_owned()),
        7 => (attribute?.range(), String::new()),
        8 => (attribute?.range_qname(), format!("{}x", &xml[attribute?.range_qname()])),
        9 => (attribute?.range_value(), wrong_value.to_owned()),
        10 => (text?.range(), wrong_value.to_owned()),
        _ => return None,
    };
    let mut copy = xml.to_owned();
    copy.replace_range(range, &replacement);
    roxmltree::Document::parse(&copy).is_ok().then_some(copy)
}

/// Fills each empty value of `template` that `load` does not take with the first of `values` that it
/// does. Whatever is commented out stays so.
#[track_caller]
pub fn filled(
    template: &str,
    values: &[&str],
    load: &dyn Fn(&str) -> Result<(), xmlbind::Error>,
) -> String {
    let errors = |xml: &str| load(xml).err().map_or(0, |error| error.diagnostics().len());
    let document = roxmltree::Document::parse(template).unwrap();
    let mut gaps = Vec::new();
    for element in document.descendants().filter(roxmltree::Node::is_element) {
        let empty = element.attributes().filter(|attribute| attribute.value().is_empty());
        gaps.extend(empty.map(|attribute| attribute.range_value().start));
        if !element.has_children() {
            gaps.extend(
                template[element.range()].find("></").map(|at| element.range().start + at + 1),
            );
        }
    }
    let mut xml = template.to_owned();
    for gap in gaps.into_iter().rev() {
        let with = |value: &&str| [&xml[..gap], value, &xml[gap..]].concat();
        let best = [""].iter().chain(values).map(with).min_by_key(|candidate| errors(candidate));
        xml = best.unwrap();
    }
    if let Err(error) = load(&xml) {
        panic!("{}\n{xml}", error.render());
    }
    xml
}
