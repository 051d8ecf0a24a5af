//! Each page is in rustdoc, and each link between pages works both there and among the files.
//!
//! Write such a link as `[words][page.md#part]`. Define it at the end of its page as the file's
//! path, and in `src/manual/links.md` as the module's.

use std::fs;
use std::path::{Path, PathBuf};

fn root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..")
}

fn pages() -> Vec<PathBuf> {
    let pages = fs::read_dir(root().join("docs")).unwrap().map(|entry| entry.unwrap().path());
    pages.chain([root().join("CHANGELOG.md")]).collect()
}

/// Each label that `text` defines, with its target.
fn definitions(text: &str) -> Vec<(&str, &str)> {
    text.lines().filter_map(|line| line.strip_prefix('[')?.split_once("]: ")).collect()
}

fn has_heading(page: &Path, anchor: &str) -> bool {
    let text = fs::read_to_string(page).unwrap();
    text.lines().filter_map(|line| line.strip_prefix("##")).any(|heading| {
        let words = heading.trim_start_matches('#').trim().to_lowercase().replace(' ', "-");
        words.replace(|char: char| !char.is_alphanumeric() && !"-_".contains(char), "") == anchor
    })
}

#[test]
fn each_page_is_a_module() {
    let modules = fs::read_to_string(root().join("src/manual/pages.rs")).unwrap();
    for page in pages() {
        assert!(modules.contains(page.file_name().unwrap().to_str().unwrap()), "{page:?}");
    }
}

#[test]
fn each_link_leads_to_a_file_and_to_a_module() {
    let in_rustdoc = fs::read_to_string(root().join("src/manual/links.md")).unwrap();
    for page in pages() {
        let text = fs::read_to_string(&page).unwrap();
        for after in text.split("](").skip(1).filter(|after| !after.starts_with("https://")) {
            let target = after.split(')').next().unwrap();
            let is_own = target.strip_prefix('#').is_some_and(|anchor| has_heading(&page, anchor));
            assert!(is_own, "{page:?} has the inline link {target}");
        }
        let labels = text.split("][").skip(1).filter_map(|after| after.split(']').next());
        for label in labels.filter(|label| label.contains(".md")) {
            let is_defined = definitions(&text).iter().any(|(other, _)| *other == label);
            assert!(is_defined, "{page:?} does not define the link {label}");
        }
        for (label, target) in definitions(&text) {
            let (file, anchor) = target.split_once('#').unwrap_or((target, ""));
            let file = page.with_file_name(file);
            assert!(file.exists() && (anchor.is_empty() || has_heading(&file, anchor)), "{target}");
            assert!(definitions(&in_rustdoc).iter().any(|(other, _)| *other == label), "{label}");
        }
    }
}
