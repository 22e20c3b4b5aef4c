//! Linear least squares in double-double.

pub(crate) mod column;
pub(crate) mod least_squares;
pub(crate) mod qr;
