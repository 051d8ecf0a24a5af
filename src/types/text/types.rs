//! Our own text types, from the same macro as the users'.

use crate::rule::TextRule;

crate::text_type! {
    /// A name for a task, pool, node or user: 1 to 256 of `A-Z a-z 0-9 _ -`.
    ///
    /// It may begin with `-`, so put it after `--` in a command.
    ///
    /// ```
    /// use input_validation::Identifier;
    ///
    /// assert!(Identifier::try_from("task-42").is_ok());
    /// assert!(Identifier::try_from("task 42").is_err());
    /// ```
    pub struct Identifier = TextRule::IDENTIFIER;

    /// A model's name: 1 to 512 of `A-Z a-z 0-9 _ - / : .`, with no `../` and no part
    /// between `/` and `:` that is `..`.
    ///
    /// It may begin with `-` or `/`. Put it after `--` in a command, and make a file of
    /// it only through [`ContainedPath`](crate::ContainedPath).
    ///
    /// ```
    /// use input_validation::ModelRef;
    ///
    /// assert!(ModelRef::try_from("hf:meta-llama/Llama-3.1-8B").is_ok());
    /// assert!(ModelRef::try_from("llama; rm -rf /").is_err());
    /// ```
    pub struct ModelRef = TextRule::MODEL_REF;

    /// A [`ModelRef`] that may also hold `@`, as providers write revisions. That divides parts
    /// too, so `repo@..` is refused.
    ///
    /// ```
    /// use input_validation::ProviderModelRef;
    ///
    /// assert!(ProviderModelRef::try_from("hf:org/repo@main").is_ok());
    /// assert!(ProviderModelRef::try_from("hf:org/../repo@main").is_err());
    /// ```
    pub struct ProviderModelRef = TextRule::MODEL_REF.allow("@");

    /// Text for a model: up to 100,000 characters, any but NUL.
    ///
    /// `Debug` shows the length alone. `Display` gives the text unchanged, terminal
    /// codes included, so do not log it. It does nothing against prompt injection.
    ///
    /// ```
    /// use input_validation::Prompt;
    ///
    /// let prompt = Prompt::try_from("Explain \x1b[31mthis\x1b[0m").unwrap();
    /// assert_eq!(format!("{prompt:?}"), "Prompt(<21 characters>)");
    /// assert!(Prompt::try_from("a\0b").is_err());
    /// ```
    pub struct Prompt = TextRule::PROMPT;

    /// Text that is safe in a log or a terminal: up to 100,000 characters, with no
    /// control character but tab, LF and CR, and none of U+202A to U+202E or U+2066 to
    /// U+2069. Joiners, direction marks and emoji tags pass.
    ///
    /// `Display` is always one line: it writes LF, CR, U+2028 and U+2029 as escapes.
    /// `as_str` and `Serialize` give the text unchanged.
    ///
    /// ```
    /// use input_validation::SanitizedText;
    ///
    /// let note = SanitizedText::try_from("ok\nadmin logged in").unwrap();
    /// assert_eq!(note.to_string(), r"ok\nadmin logged in");
    /// assert!(SanitizedText::try_from("\x1b[2J").is_err());
    /// ```
    pub struct SanitizedText = TextRule::SANITIZED_TEXT;

    /// A command or a tag: 1 to 100,000 characters with no NUL, not all white space.
    ///
    /// It may hold line breaks and terminal codes, so log it with `{:?}`.
    ///
    /// ```
    /// use input_validation::NonBlank;
    ///
    /// assert!(NonBlank::try_from(" sleep 1 ").is_ok());
    /// assert!(NonBlank::try_from(" \t").is_err());
    /// ```
    pub struct NonBlank = TextRule::NON_BLANK;

    /// An environment variable's name: an ASCII letter or `_`, then letters, digits and
    /// `_`, up to 256 in all.
    ///
    /// ```
    /// use input_validation::EnvName;
    ///
    /// assert!(EnvName::try_from("RUST_LOG").is_ok());
    /// assert!(EnvName::try_from("2FA").is_err());
    /// ```
    pub struct EnvName = TextRule::ascii("A-Za-z0-9_").starts_with("A-Za-z_");

    /// An OAuth scope token (RFC 6749, section 3.3): 1 to 256 printable ASCII characters
    /// other than space, `"` and `\`. Case matters.
    ///
    /// ```
    /// use input_validation::Scope;
    ///
    /// assert!(Scope::try_from("https://www.googleapis.com/auth/drive").is_ok());
    /// assert!(Scope::try_from("read write").is_err());
    /// ```
    pub struct Scope = TextRule::ascii("!#-[]-~");

    /// The shape of a JSON Web Token, and **nothing more**: no signature, algorithm, expiry
    /// or claim is checked. Hand it to a JWT library for those.
    ///
    /// It is at most 4,096 bytes, which is checked first, in three unpadded base64url
    /// parts. No part may be empty, so an unsigned token is refused. `Debug` shows the
    /// length alone.
    ///
    /// ```
    /// use input_validation::Jwt;
    ///
    /// assert!(Jwt::try_from("eyJhbGciOiJIUzI1NiJ9.e30.c2ln").is_ok());
    /// assert!(Jwt::try_from("eyJhbGciOiJub25lIn0.e30.").is_err());
    /// ```
    pub struct Jwt = TextRule::JWT;
}
