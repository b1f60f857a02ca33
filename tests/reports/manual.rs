//! Every report that the manual shows is a snapshot of real output, and its links lead somewhere.

use std::fs;
use std::path::Path;

use xmlbind::bind;

use crate::{assert_report, error};

fn texts(folder: &str, extension: &str) -> Vec<String> {
    let entries = fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join(folder)).unwrap();
    let paths = entries.map(|entry| entry.unwrap().path());
    let paths = paths.filter(|path| path.extension().is_some_and(|found| found == extension));
    paths.map(|path| fs::read_to_string(path).unwrap().replace("\r\n", "\n")).collect()
}

#[test]
fn each_report_shown_is_a_snapshot() {
    let snapshots = texts("tests/reports/snapshots", "snap");
    let pages = [texts("docs", "md"), texts(".", "md")].concat();
    let blocks = pages.iter().flat_map(|page| page.split("```text\n").skip(1));
    let blocks = blocks.map(|rest| rest.split("```").next().unwrap());
    let reports: Vec<&str> =
        blocks.filter(|it| it.starts_with("error: ") || it.starts_with("warning: ")).collect();
    assert!(reports.len() >= 15, "there is a report for each kind");
    for report in reports {
        let body = format!("---\n{report}");
        assert!(
            snapshots.iter().any(|snapshot| snapshot.ends_with(&body)),
            "not real output:\n{report}"
        );
    }
}

#[test]
fn each_link_between_pages_works_in_the_repository_and_in_rustdoc() {
    let for_rustdoc = texts("docs", "txt").concat();
    let docs = Path::new(env!("CARGO_MANIFEST_DIR")).join("docs");
    let mut count = 0;
    for page in texts("docs", "md") {
        let prose: String = page.split("```").step_by(2).collect();
        for target in prose.split("](").skip(1).filter_map(|rest| rest.split(')').next()) {
            let is_portable = target.starts_with('#') || target.starts_with("https://");
            assert!(is_portable, "rustdoc cannot follow `{target}`: write `[words][page#heading]`");
        }
        let prose: String = prose.split('`').step_by(2).collect();
        for label in prose.split("][").skip(1).filter_map(|rest| rest.split(']').next()) {
            let (name, anchor) = label.split_at(label.find('#').unwrap_or(label.len()));
            let definition = format!("[{label}]: {name}.md{anchor}\n");
            assert!(page.contains(&definition), "the page must end with {definition}");
            let definition =
                format!("[{label}]: crate::manual::{}{anchor}\n", name.replace('-', "_"));
            assert!(for_rustdoc.contains(&definition), "docs/rustdoc-links.txt lacks {definition}");
            let target = fs::read_to_string(docs.join(format!("{name}.md"))).unwrap();
            assert!(anchor.is_empty() || anchors(&target).any(|it| it == anchor), "no `{label}`");
            count += 1;
        }
    }
    assert!(count >= 20, "the links were not found");
}

fn anchors(page: &str) -> impl Iterator<Item = String> {
    page.lines().filter(|line| line.starts_with("##")).map(|heading| {
        let words = heading.replace(|c: char| !c.is_alphanumeric() && !" -_".contains(c), "");
        format!("#{}", words.trim().to_lowercase().replace(' ', "-"))
    })
}

bind! {
    #![derive(Debug, PartialEq)]

    <movie => Movie(
        attribute title: String,
        required director: Director,
        optional release: Option<Release>,
        multiple cast: Vec<String>,
    )>
    <director => Director(attribute name: String)>
    <release => Release(attribute year: u16)>

    <server => Server(attribute host: String, attribute port: u16 = 80, multiple(1..) routes: Vec<Route>)>
    <route => Route(attribute path: String, attribute method: Method = Method::Get, text target: String)>
    enum Method { Get as "get", Post as "post" }
}

#[test]
fn readme() {
    let xml = "<movie title=\"Avatar\">\n  <director name=\"James Cameron\"/>\n  <relase year=\"2009\"/>\n</movie>";
    let binder = xmlbind::Binder::builder().name("avatar.xml").build();
    assert_report!(binder.load_str::<Movie>(xml).unwrap_err());
}

#[test]
fn tutorial() {
    let xml = r#"<server host="example.com" port="80800">
  <route path="/" method="Get">index.html</route>
  <route>form.html</route>
</server>"#;
    assert_report!(error::<Server>(xml));
}
