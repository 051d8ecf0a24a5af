//! Finds what a source file names within its own crate. It reads tokens and not items, so that
//! it sees inside macros.

use proc_macro2::{Delimiter, TokenStream, TokenTree};

#[derive(Default)]
pub struct Found {
    /// The line of each `crate`, `self` or `super` path, and where it leads from the crate root.
    pub paths: Vec<(usize, Vec<String>)>,
    /// The macros under `#[macro_export]`.
    pub exported: Vec<String>,
    /// The path of each module that the file declares.
    pub modules: Vec<Vec<String>>,
}

/// Scans `source`, which is the body of `module`.
pub fn scan(module: &[String], source: &str) -> Found {
    let mut found = Found::default();
    walk(source.parse().unwrap(), module, false, &mut found);
    found
}

fn walk(stream: TokenStream, module: &[String], in_exported: bool, found: &mut Found) {
    let tokens = Vec::from_iter(stream);
    let words = Vec::from_iter(tokens.iter().map(word));
    let words = Vec::from_iter(words.iter().map(String::as_str));
    let mut exporting = false;

    for (at, token) in tokens.iter().enumerate() {
        let line = token.span().start().line;
        let (before, from_here) = words.split_at(at);
        if let TokenTree::Group(group) = token {
            match before {
                [.., "#"] if group.stream().to_string() == "macro_export" => exporting = true,
                [.., "macro_rules", "!", name] if exporting => {
                    exporting = false;
                    found.exported.push((*name).to_owned());
                    walk(group.stream(), module, true, found);
                }
                [.., "mod", name] => walk(group.stream(), &child(module, name), in_exported, found),
                // A `use` group is read with the path that it ends.
                [.., ":", ":"] if group.delimiter() == Delimiter::Brace => {}
                _ => walk(group.stream(), module, in_exported, found),
            }
            continue;
        }
        match (before, from_here) {
            (_, ["mod", name, ..]) => found.modules.push(child(module, name)),
            // An exported macro expands in other crates, which can only come through the root.
            ([.., "$"], ["crate", ..]) if in_exported => {}
            ([.., "self" | "super", ":", ":"], _) => {}
            (_, ["extern", "crate", "self", ..]) => found.paths.push((line, Vec::new())),
            (_, ["crate" | "super", "as", ..] | ["crate" | "self" | "super", ":", ":", ..]) => {
                let paths = follow(module.to_vec(), &tokens[at..]);
                found.paths.extend(paths.into_iter().map(|path| (line, path)));
            }
            _ => {}
        }
    }
}

/// Where the path or `use` tree at the start of `tokens` leads from `path`.
fn follow(mut path: Vec<String>, tokens: &[TokenTree]) -> Vec<Vec<String>> {
    match tokens.first() {
        Some(TokenTree::Group(group)) => {
            let inside = Vec::from_iter(group.stream());
            let branches = inside.split(|token| word(token) == ",").filter(|it| !it.is_empty());
            return branches.flat_map(|branch| follow(path.clone(), branch)).collect();
        }
        Some(TokenTree::Ident(name)) if name == "crate" => path.clear(),
        Some(TokenTree::Ident(name)) if name == "super" => drop(path.pop()),
        Some(TokenTree::Ident(name)) if name != "self" => path.push(name.to_string()),
        _ => {}
    }
    match tokens {
        [_, a, b, rest @ ..] if word(a) == ":" && word(b) == ":" => follow(path, rest),
        _ => vec![path],
    }
}

/// The text of a name or a punctuation mark. Other tokens have none.
fn word(token: &TokenTree) -> String {
    match token {
        TokenTree::Ident(_) | TokenTree::Punct(_) => token.to_string(),
        TokenTree::Group(_) | TokenTree::Literal(_) => String::new(),
    }
}

fn child(module: &[String], name: &str) -> Vec<String> {
    [module, &[name.to_owned()]].concat()
}
