//! Prints the report for a misspelt field.

#[derive(serde::Deserialize)]
#[serde(deny_unknown_fields)]
struct Settings {
    digits: u32,
}

fn main() {
    match yanglee_ron::parse::<Settings>("(\n    digts: 12,\n)", 1) {
        Ok(settings) => println!("{} digits", settings.digits),
        Err(mistake) => println!("{mistake}"),
    }
}
