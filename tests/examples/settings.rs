use crate::support::examples::{assert_holds, outcome, program};

#[test]
fn migrates_warns_resolves_and_saves() {
    let run = outcome(&mut program("settings"));
    assert_eq!(run.code, Some(0), "{}", run.stderr);
    assert_holds(&run.stderr, &["warning: <cache-size> is obsolete", "settings.xml:7:4"]);
    assert_holds(
        &run.stdout,
        &[
            "east -> west -> north -> east",
            r#"<settings version="2">"#,
            r#"<server id="north" host="north.example.com" port="443" fallback="east"/>"#,
        ],
    );
    assert!(!run.stdout.contains("cache-size") && !run.stdout.contains("correct horse"));
}

#[test]
fn the_saved_password_differs_from_run_to_run() {
    let [first, second] = [(); 2].map(|()| outcome(&mut program("settings")).stdout);
    let changed: Vec<_> = first.lines().zip(second.lines()).filter(|(a, b)| a != b).collect();
    assert!(matches!(changed[..], [(line, _)] if line.contains("<password>")), "{changed:?}");
}
