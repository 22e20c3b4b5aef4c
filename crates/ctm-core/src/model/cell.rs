//! A unit cell: the sites that a periodic model or state tells apart.

use crate::Error;
use std::fmt;
use std::str::FromStr;

/// The most sites in a cell.
pub(crate) const MAX_SITES: usize = 36;
/// The four directions east, north, west and south, as (x, y).
pub(crate) const DIRECTIONS: [[i64; 2]; 4] = [[1, 0], [0, 1], [-1, 0], [0, -1]];

/// A block of sites (x, y) that repeats along (`width`, 0) and (`shift`, `height`).
///
/// It is written `2x2`, or with a shift `3x1+2`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Cell {
    width: u8,
    height: u8,
    shift: u8,
}

impl Cell {
    /// One site.
    pub const UNIFORM: Self = Self { width: 1, height: 1, shift: 0 };
    /// Two sites, by the parity of x + y.
    pub const CHECKERBOARD: Self = Self { width: 2, height: 1, shift: 1 };

    /// A cell of 1 to 36 sites.
    pub fn new(width: usize, height: usize, shift: usize) -> Result<Self, Error> {
        if !(1..=MAX_SITES).contains(&width.saturating_mul(height)) {
            let complaint = format!("a cell has 1 to {MAX_SITES} sites, not {width}x{height}");
            return Err(Error::InvalidOptions(complaint));
        }
        Ok(Self { width: width as u8, height: height as u8, shift: (shift % width) as u8 })
    }

    /// The period along x.
    pub fn width(self) -> usize {
        self.width.into()
    }

    /// The number of rows.
    pub fn height(self) -> usize {
        self.height.into()
    }

    /// How far the next copy above is moved along x.
    pub fn shift(self) -> usize {
        self.shift.into()
    }

    /// The number of sites.
    pub fn sites(self) -> usize {
        self.width() * self.height()
    }

    /// Which site of the cell (x, y) is a copy of. Inside the cell that is x + `width`·y.
    pub fn index(self, x: i64, y: i64) -> usize {
        let [width, height, shift] = [self.width, self.height, self.shift].map(i64::from);
        let x = x.rem_euclid(width) - y.div_euclid(height).rem_euclid(width) * shift;
        (x.rem_euclid(width) + width * y.rem_euclid(height)) as usize
    }

    pub(crate) fn position(self, site: usize) -> [usize; 2] {
        [site % self.width(), site / self.width()]
    }

    /// The site that lies `offset` from `site`.
    pub(crate) fn moved(self, site: usize, [dx, dy]: [i64; 2]) -> usize {
        let [x, y] = self.position(site);
        self.index(x as i64 + dx, y as i64 + dy)
    }

    /// Which site of `other` lies on our `site`.
    pub(crate) fn site_in(self, site: usize, other: Self) -> usize {
        let [x, y] = self.position(site);
        other.index(x as i64, y as i64)
    }

    /// The sites from the first one along a direction, until they repeat.
    pub(crate) fn line(self, direction: usize) -> Vec<usize> {
        let next = |&site: &usize| Some(self.moved(site, DIRECTIONS[direction])).filter(|&s| s > 0);
        std::iter::successors(Some(0), next).collect()
    }

    /// Every cell of this many sites.
    pub(crate) fn all(sites: usize) -> impl Iterator<Item = Self> {
        let widths = (1..=sites).rev().filter(move |&width| sites.is_multiple_of(width));
        widths.flat_map(move |width| {
            (0..width).rev().filter_map(move |shift| Self::new(width, sites / width, shift).ok())
        })
    }

    fn periods(self) -> [[i64; 2]; 2] {
        [[self.width.into(), 0], [self.shift.into(), self.height.into()]]
    }

    /// Whatever repeats with `other` repeats with this cell too.
    pub(crate) fn holds(self, other: Self) -> bool {
        self.periods().into_iter().all(|[x, y]| other.index(x, y) == 0)
    }

    /// The smallest cell that holds both.
    pub(crate) fn common(self, other: Self) -> Result<Self, Error> {
        let mut cells = (1..=MAX_SITES).flat_map(Self::all);
        cells.find(|cell| cell.holds(self) && cell.holds(other)).ok_or_else(|| {
            Error::InvalidOptions(format!(
                "the cells {self} and {other} repeat together only after more than {MAX_SITES} sites"
            ))
        })
    }

    /// The smallest cell that tells apart all the sites of this one that are not the `same`.
    pub(crate) fn reduced(self, same: impl Fn(usize, usize) -> bool) -> Self {
        let repeats = |period| (0..self.sites()).all(|site| same(site, self.moved(site, period)));
        let mut cells = (1..self.sites()).flat_map(Self::all).filter(|&cell| self.holds(cell));
        cells.find(|cell| cell.periods().into_iter().all(repeats)).unwrap_or(self)
    }
}

impl fmt::Display for Cell {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}x{}", self.width, self.height)?;
        if self.shift > 0 { write!(f, "+{}", self.shift) } else { Ok(()) }
    }
}

impl FromStr for Cell {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let (size, shift) = text.split_once('+').unwrap_or((text, "0"));
        let (width, height) = size.split_once('x').unwrap_or_default();
        match [width, height, shift].map(|number| number.trim().parse()) {
            [Ok(width), Ok(height), Ok(shift)] => Self::new(width, height, shift),
            _ => Err(Error::InvalidOptions(format!(
                "a cell is written as 2x2, or with a shift as 3x1+2, not {text:?}"
            ))),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_cell_is_recovered_from_the_pattern_that_it_draws() {
        for cell in (1..=6).flat_map(Cell::all) {
            let large = cell.common(Cell::new(2, 2, 0).unwrap()).unwrap();
            let same = |a, b| large.site_in(a, cell) == large.site_in(b, cell);
            assert_eq!(large.reduced(same), cell);
            assert_eq!(cell.to_string().parse(), Ok(cell));
        }
    }
}
