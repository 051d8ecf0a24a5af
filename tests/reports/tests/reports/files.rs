//! Files as people save them.

use std::collections::BTreeMap;

use input_validation::{Limits, Report, SanitizedText, config};

type Settings = BTreeMap<String, SanitizedText>;

/// The outcome, with the folder taken out of a report's lines.
fn read(name: &str, bytes: &[u8]) -> Result<Settings, String> {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join(name), bytes).unwrap();
    let hide =
        |report: Report| report.to_string().replace(&format!("{}/", folder.path().display()), "");
    config::from_path(folder.path().join(name)).map_err(hide)
}

fn savings(text: &str) -> Vec<Vec<u8>> {
    let marked = format!("\u{feff}{}", text.replace('\n', "\r\n"));
    let utf16 = |unit: fn(u16) -> [u8; 2]| marked.encode_utf16().flat_map(unit).collect();
    vec![
        marked.clone().into(),
        text.trim_end().into(),
        utf16(u16::to_le_bytes),
        utf16(u16::to_be_bytes),
    ]
}

#[test]
fn each_way_of_saving_reads_like_the_clean_file() {
    for (name, text) in [
        ("a.json", "{\n\"a\": \"é😀\"\n}\n"),
        ("a.JSON", "{\"é\": 1,\n\"b\": 2}\n"),
        ("a.TOML", "a = 'é😀'\nb = '''\nx'''\n"),
        ("a.toml", "'é' = 1\nb = 2\n"),
    ] {
        let clean = read(name, text.as_bytes());
        assert_eq!(clean.is_ok(), text.contains('😀'), "{clean:?}");
        for bytes in savings(text) {
            assert_eq!(read(name, &bytes), clean);
        }
    }
}

#[test]
fn a_file_that_cannot_be_read_gets_its_cause() {
    let utf8 = "save it as UTF-8";
    let unknown = "has an unknown extension; expected .json, .toml, .yaml or .yml";
    let cases: [(&str, &[u8], String); 13] = [
        (
            "a.toml",
            b"\n# caf\xe9",
            format!("a.toml:2:6: is not UTF-8 (perhaps Latin-1 or Windows-1252); {utf8}"),
        ),
        (
            "a.json",
            b"{\0}\0",
            format!("a.json:1:1: looks like UTF-16 with no byte-order mark; {utf8}"),
        ),
        (
            "a.json",
            b"\0{\0}",
            format!("a.json:1:1: looks like UTF-16 with no byte-order mark; {utf8}"),
        ),
        ("a.json", b"\xff\xfe\0\0{\0\0\0", format!("a.json:1:1: is UTF-32; {utf8}")),
        ("a.json", b"\0\0\xfe\xff\0\0\0{", format!("a.json:1:1: is UTF-32; {utf8}")),
        ("a.json", b"\xfe\xff\0{\xdc\0", format!("a.json:1:2: is broken UTF-16; {utf8}")),
        ("a.json", b"\xff\xfe{\0}", format!("a.json:1:2: is broken UTF-16; {utf8}")),
        ("a.json", b"\xff\xfe{\0\0\xd8", format!("a.json:1:2: is broken UTF-16; {utf8}")),
        ("a.json", b"", "a.json:1:1: the file is empty; fill it in".into()),
        ("a.json", b"\xef\xbb\xbf\n", "a.json:1:1: the file is empty; fill it in".into()),
        ("a.ini", b"{}", format!("a.ini: {unknown}")),
        ("json", b"{}", format!("json: {unknown}")),
        ("a\n.json", b"1", r"a\n.json:1:1: expected an object, found a number".into()),
    ];
    for (name, bytes, expected) in cases {
        assert_eq!(read(name, bytes), Err(expected));
    }
    assert_eq!(read("empty.toml", b""), Ok(Settings::new()));
}

#[test]
fn only_a_regular_file_is_read() {
    for (path, expected) in [
        ("absent.toml", "absent.toml: no such file; check the path"),
        (".", ".: is a folder; name a file"),
        #[cfg(unix)]
        ("/dev/null", "/dev/null: is not a regular file; name one"),
    ] {
        let report = config::from_path::<Settings>(path).unwrap_err();
        assert_eq!((report.violations()[0].code(), report.to_string().as_str()), ("io", expected));
        assert!(!serde_json::json!(report).to_string().contains("absent"));
    }
}

#[test]
fn a_file_past_the_limit_is_not_read() {
    let file = tempfile::Builder::new().suffix(".json").tempfile().unwrap();
    std::fs::write(&file, "{}").unwrap();
    let read = |limits| {
        config::from_path_with::<Settings>(&file, limits)
            .map_err(|report| report.violations()[0].code())
    };
    assert_eq!(read(Limits::new().max_bytes(2)), Ok(Settings::new()));
    assert_eq!(read(Limits::new().max_bytes(1)), Err("too_large"));
    // Sparse, so it takes no disk.
    file.as_file().set_len(100 * (16 << 20)).unwrap();
    assert_eq!(read(Limits::new()), Err("too_large"));
}
