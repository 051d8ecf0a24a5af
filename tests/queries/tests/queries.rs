//! Our types in sqlx's checked macros, against the table of `schema.sql`.

use input_validation::{Identifier, Port, ValidationError, literal, number_type};
use sqlx::{Connection as _, PgConnection, query, query_as, query_scalar};

number_type! {
    struct Workers(u16) { at_least: 1 }
    struct TopP(f64) { above: 0.0, at_most: 1.0 }
}

#[derive(Debug, PartialEq)]
struct Task {
    id: Identifier,
    port: Port,
    workers: Workers,
    top_p: Option<TopP>,
    tags: Vec<Identifier>,
}

/// What it writes is rolled back when it closes.
async fn connect() -> PgConnection {
    let mut db = PgConnection::connect(&std::env::var("DATABASE_URL").unwrap()).await.unwrap();
    sqlx::raw_sql("BEGIN").execute(&mut db).await.unwrap();
    db
}

#[tokio::test]
async fn a_row_goes_in_with_as_and_comes_back_with_an_override() {
    let mut db = connect().await;
    for (id, top_p) in [("a", Some(literal!(TopP, 0.9))), ("b", None)] {
        let task = Task {
            id: id.parse().unwrap(),
            port: literal!(Port, 65535),
            workers: literal!(Workers, 8),
            top_p,
            tags: vec![literal!(Identifier, "east")],
        };
        let insert = query!(
            "INSERT INTO tasks VALUES ($1, $2, $3, $4, $5)",
            &task.id as _,
            task.port as _,
            task.workers as _,
            task.top_p as _,
            &task.tags as _,
        );
        insert.execute(&mut db).await.unwrap();

        let select = query_as!(
            Task,
            r#"SELECT id AS "id: _", port AS "port: _", workers AS "workers: _",
                top_p AS "top_p: _", tags AS "tags: _" FROM tasks WHERE id = $1"#,
            &task.id as _,
        );
        assert_eq!(select.fetch_one(&mut db).await.unwrap(), task);

        let select = query!(
            r#"SELECT port AS "port: Port", top_p AS "top_p: TopP" FROM tasks WHERE id = $1"#,
            task.id.as_str(),
        );
        let row = select.fetch_one(&mut db).await.unwrap();
        assert_eq!((row.port, row.top_p), (task.port, task.top_p));
    }
}

#[tokio::test]
async fn a_bad_stored_value_is_a_decode_error() {
    let mut db = connect().await;
    query!("INSERT INTO tasks VALUES ('c d', 65536, 1, NULL, '{}')")
        .execute(&mut db)
        .await
        .unwrap();
    let id = query_scalar!(r#"SELECT id AS "id: Identifier" FROM tasks"#).fetch_one(&mut db).await;
    let port = query_scalar!(r#"SELECT port AS "port: Port" FROM tasks"#).fetch_one(&mut db).await;
    for (error, code) in [(id.err(), "invalid_characters"), (port.err(), "out_of_bounds")] {
        let Some(sqlx::Error::ColumnDecode { source, .. }) = error else { panic!("{error:?}") };
        assert_eq!(source.downcast_ref().map(ValidationError::code), Some(code));
    }
}
