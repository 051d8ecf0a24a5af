//! Writes a document for `Document`, and notes each fault as it plants it.

use serde_json::{Map, Value, json};

/// Every refused string holds this.
pub const SECRET: &str = "hunter2";

pub struct Planted {
    pub document: Value,
    /// The pointer and code of each fault, sorted.
    pub faults: Vec<(String, &'static str)>,
}

/// Each byte of `dice` makes one choice. Zeros give a valid document.
pub fn plant(dice: &[u8]) -> Planted {
    let mut planter = Planter { dice: dice.iter(), path: Vec::new(), faults: Vec::new() };
    let document = planter.document();
    planter.faults.sort();
    Planted { document, faults: planter.faults }
}

struct Planter<'a> {
    dice: std::slice::Iter<'a, u8>,
    path: Vec<String>,
    faults: Vec<(String, &'static str)>,
}

type Make<'a> = &'a dyn Fn(&mut Planter<'_>) -> Value;

fn secret(suffix: &str) -> Value {
    json!(format!("{SECRET}{suffix}"))
}

impl Planter<'_> {
    fn roll(&mut self, sides: usize) -> usize {
        usize::from(*self.dice.next().unwrap_or(&0)) % sides
    }

    fn rarely(&mut self) -> bool {
        self.roll(12) == 11
    }

    fn fault(&mut self, code: &'static str) {
        self.faults.push((self.path.concat(), code));
    }

    fn under<T>(&mut self, step: impl ToString, make: impl FnOnce(&mut Self) -> T) -> T {
        self.path.push(format!("/{}", step.to_string().replace('~', "~0").replace('/', "~1")));
        let made = make(self);
        self.path.pop();
        made
    }

    fn either(&mut self, good: Value, bad: &[(Value, &'static str)]) -> Value {
        if self.roll(6) != 5 {
            return good;
        }
        let (value, code) = &bad[self.roll(bad.len())];
        self.fault(code);
        value.clone()
    }

    fn object(&mut self, strict: bool, fields: &[(&str, Make<'_>)]) -> Value {
        let mut object = Map::new();
        for (name, make) in fields {
            if *name != "type" && *name != "model" && self.rarely() {
                self.under(name, |p| p.fault("missing_field"));
            } else {
                object.insert((*name).to_owned(), self.under(name, |p| make(p)));
            }
        }
        for name in ["an/other", "zz~"] {
            if self.rarely() {
                object.insert(name.to_owned(), json!([secret("")]));
                if strict {
                    self.under(name, |p| p.fault("unknown_field"));
                }
            }
        }
        object.into()
    }

    fn list(&mut self, least: usize, make: Make<'_>) -> Value {
        (0..least + self.roll(4)).map(|index| self.under(index, |p| make(p))).collect()
    }

    fn map(&mut self, make: Make<'_>) -> Value {
        let entries = (0..self.roll(4)).map(|index| match self.rarely() {
            true => {
                let key = format!("bad key {index}");
                self.under(&key, |p| p.fault("invalid_characters"));
                (key, make(&mut Planter { dice: [].iter(), path: Vec::new(), faults: Vec::new() }))
            }
            false => (format!("K{index}"), self.under(format!("K{index}"), |p| make(p))),
        });
        entries.collect::<Map<_, _>>().into()
    }

    fn identifier(&mut self) -> Value {
        let bad =
            [(secret("!"), "invalid_characters"), (json!(""), "empty"), (json!(7), "wrong_type")];
        self.either(json!("a-1"), &bad)
    }

    fn non_blank(&mut self) -> Value {
        self.either(json!("run"), &[(json!(" "), "blank"), (secret("\0"), "null_byte")])
    }

    fn number(&mut self, too_big: &'static str) -> Value {
        self.either(json!(1), &[(json!(5_000_000_000u64), too_big), (secret(""), "wrong_type")])
    }

    fn timeout(&mut self) -> Value {
        let bad = [(json!(5_000_000_000u64), "invalid_timeout"), (secret(""), "malformed")];
        self.either(json!(1), &bad)
    }

    fn address(&mut self) -> Value {
        self.either(json!("127.0.0.1"), &[(secret(""), "invalid"), (json!(true), "wrong_type")])
    }

    fn step(&mut self) -> Value {
        self.object(true, &[("command", &|p| p.non_blank()), ("timeout", &|p| p.timeout())])
    }

    fn node(&mut self) -> Value {
        let id = "67e55044-10b1-426f-9247-bb680e5fe0c8";
        let fields: [(&str, Make<'_>); 5] = [
            ("id", &|p| p.either(json!(id), &[(secret(""), "invalid")])),
            ("pool", &|p| p.identifier()),
            ("host", &|p| p.address()),
            ("port", &|p| p.number("out_of_bounds")),
            ("up", &|p| p.either(json!(true), &[(secret(""), "wrong_type")])),
        ];
        self.object(false, &fields)
    }

    fn message(&mut self) -> Value {
        let text: [(&str, Make<'_>); 3] = [
            ("type", &|_| json!("text")),
            ("text", &|p| {
                p.either(json!("hi\n"), &[(secret("\0"), "null_byte"), (json!([]), "wrong_type")])
            }),
            ("tokens", &|p| p.number("out_of_bounds")),
        ];
        let image: [(&str, Make<'_>); 4] = [
            ("type", &|_| json!("image")),
            ("digest", &|p| p.either(json!("00c0ffee"), &[(secret("!"), "invalid_hex")])),
            ("size", &|p| (0..2).map(|index| p.under(index, |p| p.number("invalid"))).collect()),
            ("parts", &|p| p.list(0, &|p| p.step())),
        ];
        if self.roll(2) == 0 { self.object(true, &text) } else { self.object(true, &image) }
    }

    fn document(&mut self) -> Value {
        let rate: [(&str, Make<'_>); 2] =
            [("per", &|p| p.timeout()), ("most", &|p| p.number("invalid"))];
        let fields: [(&str, Make<'_>); 13] = [
            ("task-id", &|p| p.identifier()),
            ("model", &|p| p.either(json!("a/b:c"), &[(secret("/../"), "path_traversal")])),
            ("address", &|p| p.address()),
            ("retries", &|p| p.number("invalid")),
            ("role", &|p| p.either(json!("admin"), &[(secret(""), "unknown_variant")])),
            ("scopes", &|p| p.either(json!(["a", "b"]), &[(secret("\""), "invalid_characters")])),
            ("environment", &|p| p.map(&|p| p.non_blank())),
            ("weights", &|p| p.map(&|p| p.number("out_of_bounds"))),
            ("tags", &|p| {
                if p.roll(2) == 0 { p.identifier() } else { p.list(0, &|p| p.identifier()) }
            }),
            ("nodes", &|p| p.list(1, &|p| p.node())),
            ("messages", &|p| p.list(0, &|p| p.message())),
            ("steps", &|p| p.list(0, &|p| if p.roll(2) == 0 { p.non_blank() } else { p.step() })),
            ("limit", &|p| json!({ "rate": p.under("rate", |p| p.rate(&rate)) })),
        ];
        self.object(true, &fields)
    }

    /// toml refuses unknown keys in a struct variant and serde_json does not, so it has none.
    fn rate(&mut self, fields: &[(&str, Make<'_>)]) -> Value {
        let mut rate = self.object(false, fields);
        if let Value::Object(rate) = &mut rate {
            rate.retain(|key, _| fields.iter().any(|(name, _)| name == key));
        }
        rate
    }
}
