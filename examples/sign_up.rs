//! Shows the report for a bad sign-up form. With `-`, it reads one from standard input.
//!
//! ```sh
//! cargo run --example sign_up
//! echo '{"email": "zoe@example.com", "name": "Zoë", "password": "correct horse battery"}' | cargo run --example sign_up -- -
//! ```

#![expect(dead_code, reason = "a real service would use the fields")]

use std::process::ExitCode;

use input_validation::{Email, Line, Secret, Text, json};

#[derive(Debug, serde::Deserialize)]
#[serde(deny_unknown_fields)]
struct SignUp {
    email: Email,
    name: Line<1, 100>,
    about: Option<Text<0, 2000>>,
    password: Secret<Line<12, 128>>,
}

const BAD: &str = r#"{
  "email": "zoe@example.com\r\nBcc: all@example.com",
  "name": "   ",
  "password": "hunter2",
  "abuot": "I like trains."
}"#;

fn main() -> std::io::Result<ExitCode> {
    let body = match std::env::args().nth(1).as_deref() {
        Some("-") => std::io::read_to_string(std::io::stdin())?,
        _ => BAD.to_owned(),
    };
    match json::from_str::<SignUp>(&body) {
        // This is safe to log: it shows nothing of the password.
        Ok(form) => println!("{form:#?}"),
        Err(report) => {
            eprintln!("{report}");
            return Ok(ExitCode::FAILURE);
        }
    }
    Ok(ExitCode::SUCCESS)
}
