//! Rewrites a table, saved in any dialect, as plain CSV: `cargo run --example tidy [FILE]`.

use yanglee_table::{Cell, CsvWriter, parse_points, read_points};

const SAMPLE: &str = "# z phi\n(2.5+0.1j) (0.51−0.12j)\n2.6 4.0D-1\n";

fn tidy() -> Result<(), Box<dyn std::error::Error>> {
    let points = std::env::args_os().nth(1).map_or_else(|| parse_points(SAMPLE), read_points)?;
    let mut csv = CsvWriter::new(std::io::stdout(), ["z_re", "z_im", "phi_re", "phi_im"])?;
    for point in points {
        csv.row([point.z.re, point.z.im, point.phi.re, point.phi.im].map(Cell::from))?;
    }
    Ok(())
}

fn main() {
    if let Err(error) = tidy() {
        eprintln!("{error}");
        std::process::exit(2);
    }
}
