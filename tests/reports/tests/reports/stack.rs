//! Whatever fits a thread's stack when it is valid fits when it is refused.

use input_validation::{Identifier, Port, Report, json, toml};
use serde::Deserialize;

macro_rules! wide {
    ($(#[$attribute:meta])* $name:ident, $next:ty) => {
        #[derive(Deserialize)]
        $(#[$attribute])*
        struct $name {
            a: Option<String>, b: Option<String>, c: Option<String>, d: Option<String>,
            e: Option<String>, f: Option<String>, g: Option<String>, h: Option<String>,
            i: Option<Identifier>, j: Option<Vec<String>>, port: Option<Port>, next: Option<Box<$next>>,
        }
    };
}

wide!(Plain, Plain);
wide!(Payload, Tagged);

#[derive(Deserialize)]
#[serde(tag = "type")]
enum Tagged {
    Only(Payload),
}

thread_local!(static LOWEST: std::cell::Cell<usize> = const { std::cell::Cell::new(usize::MAX) });

/// Notes how far down the stack it is read.
#[derive(Deserialize)]
#[serde(from = "u8")]
struct Gauge;

impl From<u8> for Gauge {
    fn from(mark: u8) -> Self {
        LOWEST.set(LOWEST.get().min(std::ptr::from_ref(&mark).addr()));
        Self
    }
}

fn in_a_thread(read: fn(&str) -> Option<Report>, text: String) -> Option<Report> {
    let thread = std::thread::Builder::new().stack_size(2 << 20);
    thread.spawn(move || read(&text)).unwrap().join().unwrap()
}

#[test]
fn a_wide_struct_at_the_depth_limit_fits_two_mib_with_a_bad_leaf() {
    type Case = (fn(&str) -> Option<Report>, &'static str, usize, fn(&str, usize, u8) -> String);
    let nest = |open: &str, depth, port| {
        format!(r#"{}{{"type":"Only","port":{port}}}{}"#, open.repeat(depth), "}".repeat(depth))
    };
    let cases: [Case; 3] = [
        (|text| json::from_str::<Plain>(text).err(), r#"{"next":"#, 126, nest),
        (|text| json::from_str::<Tagged>(text).err(), r#"{"type":"Only","next":"#, 100, nest),
        (
            |text| toml::from_str::<Plain>(text).err(),
            "next.",
            126,
            |key, depth, port| format!("{}port = {port}", key.repeat(depth)),
        ),
    ];
    for (read, level, depth, write) in cases {
        assert_eq!(in_a_thread(read, write(level, depth, 1)), None);
        let report = in_a_thread(read, write(level, depth, 0)).unwrap();
        assert_eq!(crate::summary(&report), ["/next".repeat(depth) + "/port out_of_bounds"]);
    }
}

#[test]
fn up_to_the_depth_limit_a_refusal_takes_no_more_stack_than_a_valid_read() {
    #[derive(Deserialize)]
    struct Nest {
        next: Option<Box<Nest>>,
        list: Option<Vec<Nest>>,
        gauge: Option<Gauge>,
        port: Option<Port>,
    }
    type Read = fn(&str) -> bool;
    let formats: [(Read, [&str; 4]); 3] = [
        (
            |text| json::from_str::<Nest>(text).is_ok(),
            ["", r#"{"next":"#, r#"{"gauge":1,"port":N}"#, "}"],
        ),
        (
            |text| json::from_str::<Nest>(text).is_ok(),
            ["", r#"{"list":["#, r#"{"gauge":1,"port":N}"#, "]}"],
        ),
        (
            |text| toml::from_str::<Nest>(text).is_ok(),
            ["next = ", "{next = ", "{gauge = 1, port = N}", "}"],
        ),
    ];
    for (read, [start, open, leaf, close]) in formats {
        let lowest = |port: &str| {
            LOWEST.set(usize::MAX);
            let text =
                [start, &open.repeat(60), &leaf.replace('N', port), &close.repeat(60)].concat();
            assert_eq!(read(&text), port == "1");
            LOWEST.get()
        };
        // The search's own frames, which do not depend on the depth.
        let (valid, refused) = (lowest("1"), lowest("0"));
        assert!(refused + 8192 >= valid, "{open}: {} bytes more", valid - refused);
    }
}
