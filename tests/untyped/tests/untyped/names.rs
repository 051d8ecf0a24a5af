//! Where a variable goes.

use std::collections::BTreeMap;

use input_validation::{Limits, Line, Port, Secret};
use serde::Deserialize;
use serde_json::{Value, json};

use crate::{Flat, Holder, Layers, faults, file, vars};

type Map<T> = BTreeMap<String, T>;

#[test]
fn a_variable_changes_the_key_that_it_matches_best() {
    for (keys, name, changed) in [
        (&["web-1-2", "web-12"][..], "WEB_12", "web-12"),
        (&["web-1-2", "web-12"], "WEB_1_2", "web-1-2"),
        (&["gpt-4.1", "gpt-41"], "GPT_4_1", "gpt-4.1"),
        (&["myService"], "MYSERVICE", "myService"),
        (&["myService", "myservice"], "MYSERVICE", "myservice"),
        (&["myService", "myservice"], "MY_SERVICE", "myService"),
        (&["a-b", "a_b"], "A_B", "a_b"),
        (&["a-b", "a_b"], "a-b", "a-b"),
        (&["1-4b"], "14B", "14b"),
        (&["-1"], "1", "1"),
    ] {
        let mut map = Map::from_iter(keys.iter().map(|&key| (key.to_owned(), 1)));
        let layers = file("json", &json!({"a": map}).to_string());
        let layers = layers.vars(&[(format!("A__{name}"), "9")]);
        map.insert(changed.to_owned(), 9);
        assert_eq!(layers.value::<Holder<Map<u8>>>().a, map, "{name}");
        assert_eq!(layers.value::<Flat<Holder<Map<u8>>>>().inner.a, map, "{name}");
        assert_eq!(layers.value::<Holder<Flat<Map<u8>>>>().a.inner, map, "{name}");
    }
}

#[test]
fn two_equal_matches_are_a_fault_that_names_both() {
    let report = file("yaml", "{a-b: 1, a.b: 2}").vars(&[("A_B", "9")]).report::<Map<u8>>();
    assert_eq!(report.violations()[0].source(), Some("APP_A_B"));
    assert!(report.to_string().contains("matches both `a-b` and `a.b`"), "{report}");
}

#[test]
fn an_override_may_quote_a_key() {
    for path in [r#"a."gpt-4.1""#, "a.'gpt-4.1'", r#""a".gpt_4_1"#] {
        let layers = file("yaml", "a: {gpt-4.1: 1}").with(|loader| loader.set(path, "9"));
        assert_eq!(layers.value::<Value>(), json!({"a": {"gpt-4.1": 9}}), "{path}");
    }
}

#[test]
fn a_field_is_not_confused_with_a_files_key_of_the_same_letters() {
    #[derive(Debug, PartialEq, Deserialize)]
    struct Names {
        username: String,
        user_name: Option<String>,
    }
    let layers = file("toml", "username = 'a'").vars(&[("USER_NAME", "b")]);
    let expected = Names { username: "a".into(), user_name: Some("b".into()) };
    assert_eq!(layers.value::<Names>(), expected);
    assert_eq!(layers.value::<Flat<Names>>().inner, expected);
}

#[test]
fn a_flattened_field_may_hold_an_acronym() {
    #[derive(Debug, Deserialize)]
    struct Tls {
        #[serde(default, rename = "requireTLS")]
        required: bool,
    }
    assert!(vars(&[("REQUIRE_TLS", "true")]).value::<Flat<Tls>>().inner.required);
}

#[test]
fn a_field_wins_over_a_flattened_map() {
    #[derive(Debug, Deserialize)]
    #[serde(rename_all = "camelCase")]
    struct Client {
        api_key: Option<String>,
        #[serde(flatten)]
        rest: Map<String>,
    }
    let Client { api_key, rest } = vars(&[("API_KEY", "k"), ("API_URL", "u")]).value();
    assert_eq!((api_key.as_deref(), json!(rest)), (Some("k"), json!({"api_url": "u"})));
}

#[test]
fn a_variable_reaches_a_field_that_a_file_gives_by_its_alias() {
    #[derive(Debug, Deserialize)]
    struct Pool {
        #[serde(alias = "maxSize")]
        max_size: u8,
    }
    let layers = file("toml", "maxSize = 1").vars(&[("MAX_SIZE", "2")]);
    assert_eq!(layers.value::<Pool>().max_size, 2);
    assert_eq!(layers.value::<Flat<Pool>>().inner.max_size, 2);
}

#[derive(Debug, Default, PartialEq, Deserialize)]
#[serde(default)]
struct Db {
    host: String,
    port: u16,
}

#[test]
fn a_variable_that_matches_nothing_brings_no_section_into_being() {
    let layers = vars(&[("A__TYPO", "1")]);
    let warning = vec!["/a/typo unknown_field".to_owned()];
    assert_eq!(layers.warned(), (Holder::<Option<Db>> { a: None }, warning.clone()));
    assert_eq!(
        layers.warned(),
        (Flat { inner: Holder::<Option<Db>> { a: None } }, warning.clone())
    );
    assert_eq!(layers.warned(), (Holder::<Option<Flat<Db>>> { a: None }, warning));
}

#[test]
fn a_tag_that_the_type_passes_over_does_not_hide_its_map() {
    let layers = file("yaml", "a: !x {host: h}").vars(&[("A__PORT", "2")]);
    let db = Db { host: "h".into(), port: 2 };
    assert_eq!(layers.warned(), (Holder { a: db }, vec!["/a ignored".to_owned()]));
}

#[test]
fn an_index_names_an_item_of_a_lower_layers_list() {
    let servers = || file("yaml", "a: [{host: x, port: 1}, {host: y}]");
    let expected = [Db { host: "x".into(), port: 1 }, Db { host: "y".into(), port: 2 }];
    for layers in
        [servers().vars(&[("A__1__PORT", "2")]), servers().with(|it| it.set("a.1.port", "2"))]
    {
        assert_eq!(layers.value::<Holder<Vec<Db>>>().a, expected);
        assert_eq!(layers.value::<Flat<Holder<Vec<Db>>>>().inner.a, expected);
    }
    let ports = file("toml", "a = [1, 2]").vars(&[("A__0", "3")]);
    assert_eq!(ports.value::<Value>(), json!({"a": [3, 2]}));

    let report = servers().vars(&[("A__2__PORT", "2")]).report::<Holder<Vec<Db>>>();
    assert_eq!(
        report.to_string(),
        "APP_A__2__PORT: a.2: is past the end of its list; expected an index from 0 to 1"
    );
    let report = servers().vars(&[("A__0__PORT", "x")]).report::<Holder<Vec<Db>>>();
    assert_eq!(faults(&report), ["/a/0/port wrong_type"]);
    assert_eq!(report.violations()[0].source(), Some("APP_A__0__PORT"));
}

#[test]
fn an_index_with_no_list_below_it_is_a_fault() {
    for layers in [vars(&[("A__0", "1")]), file("toml", "a = []").vars(&[("A__0", "1")])] {
        assert_eq!(layers.report::<Holder<Vec<u8>>>().violations()[0].source(), Some("APP_A__0"));
    }
}

#[test]
fn an_index_names_an_item_of_a_lower_variables_list() {
    for list in ["1,2", "[1, 2]"] {
        let layers = vars(&[("A", list)]).with(|loader| loader.set("a.1", "3"));
        assert_eq!(layers.value::<Holder<Vec<u8>>>().a, [1, 3]);
        assert_eq!(layers.value::<Flat<Holder<Vec<u8>>>>().inner.a, [1, 3]);
        let past = layers.with(|loader| loader.set("a.2", "3")).report::<Holder<Vec<u8>>>();
        assert_eq!(faults(&past), ["/a/2 out_of_bounds"]);
    }
    let layers = vars(&[("A", r#"[{"host": "x"}]"#)]).vars(&[("A__0__PORT", "2")]);
    assert_eq!(layers.value::<Holder<Vec<Db>>>().a, [Db { host: "x".into(), port: 2 }]);
    let layers = vars(&[("A", "[a,b]")]).vars(&[("A__0", "c")]);
    assert_eq!(faults(&layers.report::<Holder<Vec<String>>>()), ["/a malformed"]);
    let one_layer = vars(&[("A", "1,2"), ("A__0", "3")]).report::<Holder<Vec<u8>>>();
    assert_eq!(faults(&one_layer)[0], "/a duplicate_field");
}

#[test]
fn a_list_with_a_changed_item_is_replaced_like_any_other() {
    let layers = file("toml", "a = [1]").vars(&[("A__0", "2")]).file("toml", "a = {b = 3}");
    assert_eq!(layers.loader.load::<Holder<Map<u8>>>().unwrap().a, Map::from([("b".into(), 3)]));
    let layers = file("toml", "a = [[1]]").vars(&[("A", "2,3")]);
    assert_eq!(layers.value::<Flat<Holder<Vec<u8>>>>().inner.a, [2, 3]);
}

#[test]
fn each_item_of_a_tuple_has_its_own_fields() {
    let layers = file("yaml", "a: [{a: 1}, {host: h}]").vars(&[("A__1__PORT", "2")]);
    let (_, db) = layers.value::<Holder<(Holder<u8>, Db)>>().a;
    assert_eq!(db, Db { host: "h".into(), port: 2 });
}

#[derive(Debug, Deserialize)]
struct Login {
    password: Secret<Line<1, 20>>,
    key_file: Option<String>,
    key: Option<String>,
    port: Option<Port>,
}

/// Variables, each with a file that holds its content.
fn secrets(pairs: &[(&str, &[u8])]) -> Layers {
    pairs.iter().fold(Layers::default().with(|it| it.secret_files()), |layers, (name, content)| {
        let file = tempfile::NamedTempFile::new().unwrap();
        std::fs::write(&file, content).unwrap();
        let mut layers = layers.vars(&[(name, file.path().to_str().unwrap())]);
        layers.files.push(file);
        layers
    })
}

#[test]
fn a_secret_is_its_files_text_less_one_line_break() {
    for (content, expected) in [
        (&b"007"[..], "007"),
        (b" a \n", " a "),
        (b"a\r\n", "a"),
        (b"a\n\n", "a\n"),
        (b"\xef\xbb\xbfa\r\n", "a"),
        (b"\xff\xfea\0\r\0\n\0", "a"),
        (b"", ""),
    ] {
        let layers = secrets(&[("A_FILE", content)]);
        assert_eq!(layers.value::<Holder<String>>().a, expected);
        assert_eq!(layers.value::<Flat<Holder<String>>>().inner.a, expected);
    }
    let layers = secrets(&[("A__PASSWORD_FILE", b"pw\n"), ("A__PORT_FILE", b"80\n")]);
    let Login { password, port, .. } = layers.value::<Holder<Login>>().a;
    assert!(password == "pw" && port.unwrap().get() == 80);
}

#[test]
fn a_real_field_that_ends_in_file_gets_the_path() {
    let layers = secrets(&[("KEY_FILE", b"k")]).vars(&[("PASSWORD", "pw")]);
    for login in [layers.value::<Login>(), layers.value::<Flat<Login>>().inner] {
        assert_eq!((login.key_file.as_deref(), login.key), (layers.files[0].path().to_str(), None));
    }
}

#[test]
fn no_file_is_read_unless_the_loader_is_told_to() {
    let layers = vars(&[("A_FILE", "Cargo.toml")]);
    let warning = vec!["/a_file unknown_field".to_owned()];
    assert_eq!(layers.warned(), (Holder::<Option<String>> { a: None }, warning));
}

#[test]
fn a_fault_of_a_secrets_file_names_its_variable_and_shows_nothing_of_it() {
    let given = |pairs| vars(pairs).with(|loader| loader.secret_files());
    let small = Limits::new().max_bytes(200);
    for (layers, code) in [
        (given(&[("PASSWORD_FILE", "hunter2")]), "io"),
        (given(&[("PASSWORD_FILE", "")]), "io"),
        (given(&[("PASSWORD_FILE", ".")]), "io"),
        (secrets(&[("PASSWORD_FILE", b"hunter2\xff")]), "encoding"),
        (secrets(&[("PASSWORD_FILE", &b"hunter2".repeat(3))]), "too_long"),
        (
            secrets(&[("PASSWORD_FILE", &b"hunter2".repeat(99))]).with(|it| it.limits(small)),
            "too_large",
        ),
    ] {
        for report in [layers.report::<Login>(), layers.report::<Flat<Login>>()] {
            assert_eq!(faults(&report), [format!("/password {code}")]);
            assert_eq!(report.violations()[0].source(), Some("APP_PASSWORD_FILE"));
            assert!(!format!("{report} {report:?} {}", json!(report)).contains("hunter2"));
        }
    }
}

#[test]
fn a_secret_and_its_file_at_once_are_a_duplicate() {
    let layers = file("toml", "x = 1");
    let path = layers.files[0].path().to_str().unwrap();
    let both = vars(&[("A", "x"), ("A_FILE", path)]).with(|loader| loader.secret_files());
    assert_eq!(faults(&both.report::<Holder<String>>()), ["/a duplicate_field"]);
}

#[test]
fn a_dotenv_file_is_pointed_to_its_recipe() {
    let report = file("env", "A=1").report::<Value>().to_string();
    assert!(report.contains("dotenvy") && report.contains("vars"), "{report}");
}

#[test]
fn without_a_search_the_value_is_the_same_and_the_report_has_one_fault() {
    let without = |layers: Layers| layers.with(|it| it.limits(Limits::new().without_search()));
    let layers = without(vars(&[("HOST", "1"), ("PORT", "1")]));
    assert_eq!(layers.value::<Flat<Db>>().inner, Db { host: "1".into(), port: 1 });
    let report = without(vars(&[("A", "0"), ("B", "0")])).report::<Map<Port>>();
    assert_eq!(faults(&report), ["/a out_of_bounds"]);
    assert!(report.is_truncated());
}
