//! The manual's command examples, run in a scratch folder that has the sample captures.

use std::fs;
use std::path::Path;

use ringwire::conformance::check::Rule;

#[test]
fn the_manuals_examples_print_what_it_says() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap();
    let scratch = tempfile::tempdir().unwrap();
    let captures = scratch.path().join("examples/captures");
    fs::create_dir_all(&captures).unwrap();
    for file in fs::read_dir(root.join("examples/captures"))
        .unwrap()
        .map(Result::unwrap)
    {
        fs::copy(file.path(), captures.join(file.file_name())).unwrap();
    }
    std::env::set_current_dir(scratch.path()).unwrap();
    let command = Path::new(env!("CARGO_BIN_EXE_ringwire"));
    trycmd::TestCases::new()
        .register_bin("ringwire", command)
        .case(root.join("README.md"))
        .case(root.join("docs/*.md"))
        .run();
}

#[test]
fn the_manual_lists_every_rule() {
    let page =
        fs::read_to_string(concat!(env!("CARGO_MANIFEST_DIR"), "/../docs/rules.md")).unwrap();
    for rule in Rule::ALL {
        let row = format!(
            "| `{rule}` | {} | {}",
            rule.summary(),
            rule.assumption().unwrap_or("|")
        );
        assert!(page.contains(&row), "{row}");
    }
}
