//! The types as clap arguments, through `FromStr`.

use clap::Parser;
use clap::error::ErrorKind;
use input_validation::*;

use crate::{Package, Pool};

#[derive(Debug, Parser)]
struct Arguments {
    #[arg(long, default_value_t = literal!(Pool, "main"))]
    pool: Pool,
    #[arg(long)]
    model: Vec<ModelRef>,
    #[arg(long, default_value = "8080")]
    port: Port,
    #[arg(long)]
    heat: Option<Bounded<f32, 0, 2>>,
    #[arg(long)]
    timeout: Option<Timeout>,
    #[arg(long)]
    digest: Option<HexDigest<4>>,
    #[arg(long)]
    scopes: Option<ScopeSet>,
    #[arg(long)]
    hook: Option<HttpUrl>,
    #[arg(long)]
    root: Option<Root>,
    #[arg(long)]
    input: Option<ContainedPath<Package>>,
    #[arg(long)]
    output: Option<RelativePath>,
}

#[test]
fn each_type_takes_a_good_argument_and_explains_a_bad_one() {
    for (flag, good, shown, bad, reason) in [
        ("--pool", "east", r#"Pool("east")"#, "far-east", "is too long"),
        ("--model", "a:8b", r#"[ModelRef("a:8b")]"#, "a;b", "shell character"),
        ("--port", "443", "port: 443", "70000", "expected 1 to 65535"),
        ("--heat", "0.7", "Some(0.7)", "NaN", "expected 0 to 2"),
        ("--timeout", "1.5", "1.5s", "1y", "a unit of fixed length"),
        ("--digest", "C0FE", "c0fe", "C0F", "expected 4 hex digits"),
        ("--scopes", "b a", r#"Scope("a"), Scope("b")"#, "a  b", "one space"),
        ("--hook", "https://a.example/x", "a.example", "ftp://a.example", "http://"),
        ("--root", ".", "root: Some", "Cargo.toml", "not a folder"),
        ("--input", "src/lib.rs", "src/lib.rs", "../types", "climb out"),
        ("--output", "new/a", "new/a", "/new/a", "outside its root"),
    ] {
        let parsed = format!("{:?}", Arguments::try_parse_from(["serve", flag, good]).unwrap());
        assert!(parsed.contains(shown), "{parsed}");
        let error = Arguments::try_parse_from(["serve", flag, bad]).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::ValueValidation);
        assert!(error.to_string().contains(reason), "{error}");
    }
}

#[test]
fn defaults_are_typed_too() {
    let arguments = Arguments::try_parse_from(["serve"]).unwrap();
    assert_eq!((arguments.pool.as_str(), arguments.port.get()), ("main", 8080));
}
