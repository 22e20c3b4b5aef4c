//! Axes: their range, ticks and labels.

/// Larger values are not drawn, so that no difference of two overflows.
const LARGEST: f64 = 1e300;

/// An axis. Its range follows the data unless [`Axis::range`] sets it.
#[derive(Clone, Debug)]
pub struct Axis {
    label: String,
    logarithmic: bool,
    range: Option<[f64; 2]>,
}

impl Axis {
    /// A linear axis.
    pub fn linear(label: impl Into<String>) -> Self {
        Self { label: label.into(), logarithmic: false, range: None }
    }

    /// A logarithmic axis. It shows positive values only.
    pub fn log(label: impl Into<String>) -> Self {
        Self { logarithmic: true, ..Self::linear(label) }
    }

    /// Fixes the range. What lies outside it is cut off.
    #[must_use]
    pub fn range(self, from: f64, to: f64) -> Self {
        Self { range: Some([from, to]), ..self }
    }

    /// The coordinate in which the axis is uniform, if it can show the value.
    pub(crate) fn coordinate(&self, value: f64) -> Option<f64> {
        let coordinate = if self.logarithmic { value.log10() } else { value };
        (coordinate.abs() <= LARGEST).then_some(coordinate)
    }

    /// The value that lies `share` of the way from `from` to `to` along the axis.
    pub(crate) fn between(&self, from: f64, to: f64, share: f64) -> f64 {
        if self.logarithmic { from * (to / from).powf(share) } else { from + (to - from) * share }
    }

    /// Fits the axis to `values`, leaving `margin` of their range free at each end.
    pub(crate) fn scale(&self, values: impl Iterator<Item = f64>, margin: f64) -> Scale<'_> {
        let (values, margin) = match self.range {
            Some(range) => (range.to_vec(), 0.0),
            None => (values.collect(), margin),
        };
        let coordinates = || values.iter().filter_map(|&value| self.coordinate(value));
        let low = coordinates().reduce(f64::min).unwrap_or(0.0);
        let high = coordinates().reduce(f64::max).unwrap_or(1.0);
        let size = low.abs().max(high.abs());
        let margin = if high - low > (size * 1e-14).max(1.0 / LARGEST) {
            margin * (high - low)
        } else if self.logarithmic || size < 1.0 / LARGEST {
            0.5
        } else {
            0.05 * size
        };
        Scale { axis: self, low: low - margin, high: high + margin }
    }
}

/// An axis with a range, which is never empty.
pub(crate) struct Scale<'a> {
    axis: &'a Axis,
    low: f64,
    high: f64,
}

/// The text along an axis.
pub(crate) struct Ticks {
    pub title: String,
    /// Each tick's share of the way along the axis, and its label.
    pub marks: Vec<(f64, String)>,
}

impl Scale<'_> {
    /// The share of the way along the axis at which `value` lies.
    pub fn share(&self, value: f64) -> Option<f64> {
        self.axis.coordinate(value).map(|coordinate| self.share_of(coordinate))
    }

    fn share_of(&self, coordinate: f64) -> f64 {
        // Viewers mishandle coordinates far outside the picture.
        ((coordinate - self.low) / (self.high - self.low)).clamp(-1e3, 1e3)
    }

    pub fn ticks(&self) -> Ticks {
        let (offset, values) = match self.axis.logarithmic {
            false => linear_ticks(self.low, self.high),
            true if self.high - self.low > 1.0 => (None, log_ticks(self.low, self.high)),
            true => linear_ticks(10f64.powf(self.low), 10f64.powf(self.high)),
        };
        let label = &self.axis.label;
        let title = match offset {
            Some(offset) => format!("{label} (add {offset})"),
            None => label.clone(),
        };
        let marks = values.into_iter().filter_map(|(value, text)| Some((self.share(value)?, text)));
        let inside = |(share, _): &(f64, String)| (-1e-6..=1.0 + 1e-6).contains(share);
        Ticks { title, marks: marks.filter(inside).collect() }
    }
}

/// `units` × 10^`exponent` as a float that prints without rounding noise.
fn decimal(units: i64, exponent: i32) -> f64 {
    format!("{units}e{exponent}").parse().unwrap_or(f64::NAN)
}

fn label(value: f64) -> String {
    let plain = value == 0.0 || (1e-3..1e5).contains(&value.abs());
    if plain { format!("{value}") } else { format!("{value:e}") }.replace('-', "−")
}

/// Round ticks. Where their labels would be long, a common offset is taken out of them.
fn linear_ticks(low: f64, high: f64) -> (Option<String>, Vec<(f64, String)>) {
    let rough = (high - low) / 7.0;
    if !rough.is_normal() {
        return (None, Vec::new());
    }
    let exponent = rough.log10().floor() as i32;
    let unit = decimal(1, exponent);
    let step = [1, 2, 5].into_iter().find(|&step| step as f64 * unit >= rough).unwrap_or(10);
    let first = (low / unit / step as f64).floor() as i64 * step;
    let offset = if first.abs() >= 100_000 { first.div_euclid(10) * 10 } else { 0 };
    let ticks = (0..10).map(|i| first + i * step);
    let ticks = ticks.map(|n| (decimal(n, exponent), label(decimal(n - offset, exponent))));
    ((offset != 0).then(|| label(decimal(offset, exponent))), ticks.collect())
}

/// Ticks at powers of ten between 10^`low` and 10^`high`, and at 2 and 5 if those are few.
fn log_ticks(low: f64, high: f64) -> Vec<(f64, String)> {
    let stride = ((high - low) / 8.0).ceil() as i32;
    let units: &[i64] = if high - low < 2.5 { &[1, 2, 5] } else { &[1] };
    let exponents = (low.floor() as i32..=high.ceil() as i32).filter(|n| n % stride == 0);
    let values = exponents.flat_map(|n| units.iter().map(move |&units| decimal(units, n)));
    values.map(|value| (value, label(value))).collect()
}
