//! Reads tables of (z, Φ) as people save them, in full double-double precision, and writes CSV.
//!
//! A table has a header that names the columns `z_re`, `z_im`, `phi_re` and `phi_im` (or complex
//! `z` and `phi`) and optionally `error` and `behind_cut`, in any order and letter case. Other
//! columns are ignored. What is ambiguous is refused with its line and cause.
//!
//! ```
//! let table = "Run 7\n\nPHI; Z; Error\n(0,5−0,25j); 2,5; 1,0D-10\n";
//! let points = yanglee_table::parse_points(table)?;
//! assert_eq!(points[0].phi.to_string(), "0.5-0.25i");
//! assert_eq!(points[0].error, Some(1e-10));
//! # Ok::<(), yanglee_table::Error>(())
//! ```

mod cells;
mod error;
mod header;
mod number;
mod points;
mod text;
mod writer;

pub use cells::MAX_COLUMNS;
pub use error::Error;
pub use header::DataPoint;
pub use points::{MAX_POINTS, MAX_TABLE_BYTES, parse_points, read_points};
pub use text::{decode_text, read_text};
pub use writer::{Cell, CsvWriter, csv_text};
