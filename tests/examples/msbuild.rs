use serde_json::json;

use crate::support::examples::{assert_holds, run_on, sample_json};

#[test]
fn reads_the_projects_own_parts_in_document_order() {
    let expected = json!([
        { "import": r"$(Root)\first.props" },
        {
            "condition": " '$(Configuration)' == 'Debug' ",
            "properties": [["Optimize", "false"], ["Empty", ""], ["Rules", "strict;loose"]],
        },
        {
            "condition": null,
            "items": [["Compile", "Main.cs"], ["None", null], ["Import", "System.Linq"]],
        },
        { "condition": null, "properties": [] },
    ]);
    assert_eq!(sample_json("msbuild", "app.csproj"), expected);
}

#[test]
fn reads_the_sdk_style_with_a_byte_order_mark() {
    let xml = "\u{feff}<Project Sdk='Example.Sdk'>\r\n<ItemGroup><Using Include='A'/></ItemGroup></Project>";
    let expected = json!([{ "condition": null, "items": [["Using", "A"]] }]);
    assert_eq!(run_on("msbuild", xml).json(), expected);
}

#[test]
fn text_between_items_gets_a_warning() {
    let run = run_on("msbuild", "<Project><ItemGroup>\n  Main.cs\n</ItemGroup></Project>");
    assert_eq!((run.code, run.stdout.trim()), (Some(0), r#"[{"condition":null,"items":[]}]"#));
    assert_holds(&run.stderr, &["warning: ", "input.xml:2:3", "<ItemGroup>"]);
}
