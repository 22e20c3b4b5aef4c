use std::fmt::{Debug, Display};
use std::io::Write;
use std::path::{Path, PathBuf};
use yanglee_dd::{Cdd, Dd};
use yanglee_table::{
    Cell, CsvWriter, DataPoint, Error, MAX_COLUMNS, MAX_POINTS, MAX_TABLE_BYTES, decode_text,
    parse_points, read_points, read_text,
};

reads! { DataPoint { z: Cdd, phi: Cdd, error: Option<f64> } }
variants! { Error { Io { 0: std::io::Error }, TooLarge { limit: u64 }, NotText { 0: &'static str },
NoData { 0: String }, Line { line: usize, cause: String }, InFile { path: PathBuf,
error: Box<Error> } } _ }

constants! {
    MAX_COLUMNS: usize;
    MAX_POINTS: usize;
    MAX_TABLE_BYTES: u64;
}

functions! {
    [W: Write] CsvWriter::new(out: W, header: impl IntoIterator<Item = impl AsRef<str>>)
        -> std::io::Result<CsvWriter<W>>;
    [W: Write] CsvWriter::row(it: &mut CsvWriter<W>, cells: impl IntoIterator<Item = Cell>)
        -> std::io::Result<()>;
    [W: Write] CsvWriter::finish(it: CsvWriter<W>) -> std::io::Result<W>;
    Error::is_bad_input(it: &Error) -> bool;
    decode_text(bytes: &[u8]) -> Result<String, Error>;
    parse_points(text: &str) -> Result<Vec<DataPoint>, Error>;
    read_points(path: impl AsRef<Path>) -> Result<Vec<DataPoint>, Error>;
    read_text(path: impl AsRef<Path>, max_bytes: u64) -> Result<String, Error>;
}

traits! {
    Cell: Clone, Debug, Default, Eq, From<&'static str>, From<Dd>, From<Option<f64>>, From<String>,
        From<f64>, From<usize>, Send, Sync;
    CsvWriter<Vec<u8>>: Debug, Send, Sync;
    DataPoint: Copy, Debug, PartialEq, Send, Sync;
    Error: Debug, Display, Send, Sync, std::error::Error;
}
