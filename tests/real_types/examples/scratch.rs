#[derive(serde::Deserialize)] #[allow(dead_code)] struct P { a: Vec<input_validation::Port> }
#[derive(serde::Deserialize)] #[serde(tag="t")] #[allow(dead_code)] enum T { A { a: Vec<input_validation::Port> } }
fn main() {
    let a: Vec<String> = std::env::args().collect(); let items = "1,".repeat(500_000) + &a[2];
    let rss = || std::fs::read_to_string("/proc/self/status").unwrap().lines().find(|l| l.starts_with("VmHWM")).unwrap().split_whitespace().nth(1).unwrap().parse::<usize>().unwrap();
    let (j, t) = (format!(r#"{{"t":"A","a":[{items}]}}"#), format!("a=[{items}]")); let before = rss();
    let r = match &*a[1] { "j" => input_validation::json::from_str::<P>(&j).err(), "tag" => input_validation::json::from_str::<T>(&j).err(), "y" => input_validation::yaml::from_str::<P>(&j).err(), _ => input_validation::toml::from_str::<P>(&t).err() };
    println!("{a:?} {}x {r:?}", (rss() - before) / 977);
}
