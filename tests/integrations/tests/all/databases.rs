//! The same checks on embedded SQLite and on PostgreSQL.

use input_validation::*;
use sqlx::{AssertSqlSafe, Connection as _, PgConnection, SqliteConnection};

use crate::{Pool, Rate, TopP, Workers};

/// Makes a table `t` with one column, `c`.
macro_rules! column {
    ($db:ident, $column:expr) => {
        let create = format!("DROP TABLE IF EXISTS t; CREATE TEMP TABLE t (c {})", $column);
        sqlx::raw_sql(AssertSqlSafe(create)).execute(&mut $db).await.unwrap();
        // Prepared statements remember the old column's type.
        $db.clear_cached_statements().await.unwrap();
    };
}

macro_rules! read {
    ($db:ident, $type:ty) => {
        sqlx::query_scalar::<_, $type>("SELECT c FROM t").fetch_one(&mut $db).await
    };
}

macro_rules! write {
    ($db:ident, $value:expr) => {{
        sqlx::query("DELETE FROM t").execute(&mut $db).await.unwrap();
        let insert = sqlx::query("INSERT INTO t VALUES ($1)").persistent(false);
        insert.bind($value).execute(&mut $db).await
    }};
}

/// For each row: the value is stored in the pinned form and reads back, and the bad stored
/// value is a decode error with the code. Users keep these forms, so none may change.
macro_rules! pinned {
    ($db:ident, $column:expr, $plain:ty: $($type:ty, $input:literal => $stored:expr, $bad:expr => $code:literal;)+) => {{
        column!($db, $column);
        $(
            let value: $type = $input.parse().unwrap();
            write!($db, &value).unwrap();
            assert_eq!(read!($db, $plain).unwrap(), $stored);
            assert_eq!(read!($db, $type).unwrap(), value);
            write!($db, <$plain>::from($bad)).unwrap();
            assert_eq!(code(read!($db, $type).unwrap_err()), $code);
        )+
    }};
}

#[track_caller]
fn code(error: sqlx::Error) -> &'static str {
    assert!(!format!("{error} {error:?}").contains("hunter2"));
    let sqlx::Error::ColumnDecode { source, .. } = error else { panic!("{error}") };
    source.downcast_ref::<ValidationError>().unwrap_or_else(|| panic!("{source}")).code()
}

macro_rules! every_type {
    ($db:ident) => {
        for text in ["TEXT", "VARCHAR(64)"] {
            pinned! { $db, text, String:
                Identifier, "007" => "007", "hunter2!" => "invalid_characters";
                ModelRef, "hf:a/b" => "hf:a/b", "../hunter2" => "path_traversal";
                ProviderModelRef, "a@1" => "a@1", "hunter2;" => "shell_metacharacter";
                SanitizedText, "a\né" => "a\né", "hunter2\x1b" => "ansi_escape";
                NonBlank, " a " => " a ", " " => "blank";
                EnvName, "TZ" => "TZ", "2hunter2" => "invalid_characters";
                Scope, "a:B" => "a:B", "" => "empty";
                ScopeSet, "b a" => "a b", "hunter2  a" => "malformed";
                Jwt, "aa.bb.cc" => "aa.bb.cc", "hunter2" => "malformed";
                HexDigest<4>, "C0FE" => "c0fe", "hunter2" => "wrong_length";
                HttpUrl, "HTTP://A.example" => "http://a.example/", "hunter2" => "malformed";
                RelativePath, "./a//b" => "./a//b", "/hunter2" => "path_outside_root";
                Text<1, 9>, " a\n" => " a\n", "\n" => "blank";
                Line<1, 9>, " é" => " é", "hunter2\n" => "control_character";
                Email, "A@B.c" => "A@B.c", "hunter2" => "malformed";
                Hostname, "Db-1.x" => "Db-1.x", "hunter2." => "malformed";
                FileName, "A b.c" => "A b.c", "../hunter2" => "path_traversal";
                Pool, "east" => "east", "hunter2" => "too_long";
            }
        }
        pinned! { $db, "TEXT", String: Prompt, "é\x1b" => "é\x1b", "a".repeat(100_001) => "too_long"; }
        pinned! { $db, "BYTEA", Vec<u8>: Base64<2>, "-_8" => [0xfb, 0xff], *b"hunter2" => "too_long"; }
        pinned! { $db, "INTEGER", i32: Odd, "7" => 7, 8 => "malformed"; }
        pinned! { $db, "SMALLINT", i16: Bounded<u8, 1, 255>, "255" => 255, 257i16 => "out_of_bounds"; }
        pinned! { $db, "INTEGER", i32:
            Port, "65535" => 65535, 65537 => "out_of_bounds";
            Workers, "65535" => 65535, 65537 => "out_of_bounds";
            Bounded<i8, -9, 9>, "-9" => -9, -10 => "out_of_bounds";
        }
        pinned! { $db, "BIGINT", i64:
            Huge, "9223372036854775807" => i64::MAX, -1 => "out_of_bounds";
        }
        pinned! { $db, "REAL", f32: Bounded<f32, 0, 2>, "0.7" => 0.7, 2.5f32 => "out_of_bounds"; }
        pinned! { $db, "REAL", f32: Rate, "0.7" => 0.7, 1f32 => "out_of_bounds"; }
        pinned! { $db, "SMALLINT", i16: Workers, "7" => 7, 0i16 => "out_of_bounds"; }
        pinned! { $db, "BIGINT", i64: Workers, "7" => 7, (1i64 << 32) + 7 => "out_of_bounds"; }
        pinned! { $db, "DOUBLE PRECISION", f64:
            Bounded<f64, 0, 2>, "0.7" => 0.7, f64::INFINITY => "out_of_bounds";
            TopP, "0.9" => 0.9, 0.0 => "out_of_bounds";
            Timeout, "1.14" => 1.14, 1e300 => "invalid_timeout";
        }

        column!($db, "BIGINT");
        assert!(write!($db, Huge::try_from(u64::MAX).unwrap()).is_err());
        write!($db, None::<Port>).unwrap();
        assert_eq!(read!($db, Option<Port>).unwrap(), None);
        assert!(read!($db, Huge).is_err());
        write!($db, 7i64).unwrap();
        assert!(read!($db, Identifier).is_err());

        column!($db, "TEXT");
        write!($db, None::<Prompt>).unwrap();
        assert!(read!($db, Prompt).is_err());
        write!($db, "7").unwrap();
        assert!(read!($db, Port).is_err());
        assert!(read!($db, Secret<Line<1, 9>>).unwrap() == "7");
        let too_short = read!($db, Secret<Line<2, 9>>).unwrap_err();
        assert!(too_short.to_string().ends_with("is too short: the least is 2"), "{too_short}");
    };
}

checked_type! { struct Odd(i32) { check: |n| n % 2 == 1, expected: "an odd number" } }

type Huge = Bounded<u64, 0, { u64::MAX as i128 }>;

#[tokio::test]
async fn sqlite_stores_every_type_and_a_bad_value_does_not_decode() {
    let mut db = SqliteConnection::connect("sqlite::memory:").await.unwrap();
    every_type!(db);

    // SQLite has one kind of float, so this must not round into the bounds.
    column!(db, "REAL");
    write!(db, 2f64.next_up()).unwrap();
    assert_eq!(code(read!(db, Bounded<f64, 0, 2>).unwrap_err()), "out_of_bounds");
    column!(db, "TEXT");
    write!(db, "a\0b").unwrap();
    assert_eq!(code(read!(db, Identifier).unwrap_err()), "null_byte");
}

async fn postgres() -> PgConnection {
    let url = std::env::var("TEST_POSTGRES_URL").expect("run this through .ci/postgres");
    PgConnection::connect(&url).await.unwrap()
}

#[tokio::test]
#[ignore = "needs a server: run .ci/postgres"]
async fn postgres_stores_every_type_and_a_bad_value_does_not_decode() {
    let mut db = postgres().await;
    every_type!(db);
}

#[tokio::test]
#[ignore = "needs a server: run .ci/postgres"]
async fn postgres_stores_arrays() {
    let mut db = postgres().await;
    let pools = vec![literal!(Pool, "east"), literal!(Pool, "west")];
    for array in ["TEXT[]", "VARCHAR(9)[]"] {
        column!(db, array);
        write!(db, &pools).unwrap();
        assert_eq!(read!(db, Vec<String>).unwrap(), ["east", "west"]);
        assert_eq!(read!(db, Vec<Pool>).unwrap(), pools);
        write!(db, ["east", "hunter2"]).unwrap();
        assert_eq!(code(read!(db, Vec<Pool>).unwrap_err()), "too_long");
    }
    let ports = [80, 443].map(|port| Port::try_from(port).unwrap());
    for array in ["SMALLINT[]", "INTEGER[]", "BIGINT[]"] {
        column!(db, array);
        write!(db, ports).unwrap();
        assert_eq!(read!(db, Vec<Port>).unwrap(), ports);
        let found = sqlx::query("SELECT 1 FROM t WHERE c[1] = ANY($1)").bind(ports);
        assert_eq!(found.fetch_all(&mut db).await.unwrap().len(), 1);
        write!(db, [80, 0]).unwrap();
        assert_eq!(code(read!(db, Vec<Port>).unwrap_err()), "out_of_bounds");
    }
}

/// A composite type whose one field is a `$field`.
macro_rules! composite {
    ($name:ident, $sql:literal, $field:ty) => {
        #[derive(sqlx::Type)]
        #[sqlx(type_name = $sql)]
        struct $name {
            number: $field,
        }
    };
}

/// Whether the server takes each value for `$1`, in a statement that is prepared once.
macro_rules! takes {
    ($db:ident, $sql:literal, $($value:expr),+) => {{
        $db.clear_cached_statements().await.unwrap();
        true $(&& sqlx::query($sql).bind($value).execute(&mut $db).await.is_ok())+
    }};
}

async fn postgres_with_exact_types() -> PgConnection {
    let mut db = postgres().await;
    let create =
        "CREATE TEMP TABLE narrow (number INTEGER); CREATE TEMP TABLE wide (number BIGINT);
        CREATE TEMP TABLE t (narrow narrow, wide wide, narrows INTEGER[], wides BIGINT[]);
        CREATE FUNCTION pg_temp.f(INTEGER) RETURNS INTEGER AS 'SELECT $1' LANGUAGE sql";
    sqlx::raw_sql(create).execute(&mut db).await.unwrap();
    db
}

#[tokio::test]
#[ignore = "needs a server: run .ci/postgres"]
async fn postgres_gets_a_number_type_in_the_narrowest_integer_that_holds_it() {
    composite!(Narrow, "narrow", Workers);
    let (mut db, number) = (postgres_with_exact_types().await, literal!(Workers, 8));
    assert!(takes!(db, "SELECT pg_temp.f($1)", number));
    assert!(takes!(db, "SELECT 1 FROM t WHERE narrows @> $1", [number]));
    assert!(takes!(db, "INSERT INTO t (narrow) VALUES ($1)", Narrow { number }));
    assert!(takes!(db, "INSERT INTO t (wides) VALUES ($1)", [number]));
    assert!(takes!(db, "SELECT $1", 8i32, number));

    number_type! { struct Byte(u8) {} struct Word(u32) {} }
    let types = sqlx::query_scalar::<_, String>("SELECT concat(pg_typeof($1), ' ', pg_typeof($2))");
    let types = types.bind(literal!(Byte, 255)).bind(literal!(Word, u32::MAX));
    assert_eq!(types.fetch_one(&mut db).await.unwrap(), "smallint bigint");
}

#[tokio::test]
#[ignore = "needs a server: run .ci/postgres"]
async fn postgres_gets_a_bounded_as_bigint_and_a_cast_narrows_it() {
    composite!(Wide, "wide", Port);
    composite!(TooNarrow, "wide", i32);
    let (mut db, number) = (postgres_with_exact_types().await, literal!(Port, 443));
    // What a narrower `Port` would break.
    assert!(takes!(db, "INSERT INTO t (wide) VALUES ($1)", Wide { number }));
    assert!(!takes!(db, "INSERT INTO t (wide) VALUES ($1)", TooNarrow { number: 443 }));
    assert!(takes!(db, "SELECT 1 FROM t WHERE wides @> $1", [number]));
    assert!(!takes!(db, "SELECT 1 FROM t WHERE wides @> $1", [443i32]));

    assert!(takes!(db, "SELECT pg_temp.f($1::integer)", number));
    assert!(takes!(db, "SELECT 1 FROM t WHERE narrows @> $1::integer[]", [number]));
    assert!(takes!(db, "INSERT INTO t (narrow) VALUES (ROW($1)::narrow)", number));
    assert!(takes!(db, "SELECT $1", 443i32, i32::from(number.get())));
}
