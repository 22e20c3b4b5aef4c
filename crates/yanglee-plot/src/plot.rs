//! Curves and points.

use crate::Axis;
use crate::canvas::{Canvas, HEIGHT};

/// The palette of Okabe and Ito, which colour-blind readers can tell apart.
const COLOURS: [&str; 7] =
    ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000"];

/// One curve or one set of points. An empty label keeps it out of the legend.
#[derive(Clone, Debug)]
pub struct Series {
    label: String,
    /// x, y and the error of y.
    data: Vec<(f64, f64, f64)>,
    line: bool,
    markers: bool,
    dashed: bool,
    colour: Option<usize>,
}

impl Series {
    /// A curve through (x, y). It has a gap where a value cannot be shown, such as NaN.
    pub fn line(label: impl Into<String>, data: impl IntoIterator<Item = (f64, f64)>) -> Self {
        Self { line: true, markers: false, ..Self::points(label, data) }
    }

    /// Points (x, y).
    pub fn points(label: impl Into<String>, data: impl IntoIterator<Item = (f64, f64)>) -> Self {
        Self::error_bars(label, data.into_iter().map(|(x, y)| (x, y, 0.0)))
    }

    /// Points (x, y, error of y).
    pub fn error_bars(
        label: impl Into<String>,
        data: impl IntoIterator<Item = (f64, f64, f64)>,
    ) -> Self {
        let (label, data) = (label.into(), data.into_iter().collect());
        Self { label, data, line: false, markers: true, dashed: false, colour: None }
    }

    /// Joins the points by a line.
    #[must_use]
    pub fn joined(self) -> Self {
        Self { line: true, ..self }
    }

    /// Dashes the line.
    #[must_use]
    pub fn dashed(self) -> Self {
        Self { dashed: true, ..self }
    }

    /// Takes the colour that the series at this position in a plot has by default.
    #[must_use]
    pub fn colour(self, index: usize) -> Self {
        Self { colour: Some(index), ..self }
    }

    /// The SVG of the series, given the place of each point and the two ends of its error bar.
    fn draw(&self, position: usize, places: &[Option<Place>]) -> String {
        let colour = COLOURS[self.colour.unwrap_or(position) % COLOURS.len()];
        let radius = if self.data.len() > 100 { 1.6 } else { 3.0 };
        let (mut line, mut bars, mut markers) = (String::new(), String::new(), String::new());
        for (i, place) in places.iter().enumerate() {
            let Some(Place { x, y, bar }) = place else { continue };
            let continues = i > 0 && places[i - 1].is_some();
            let alone = !continues && places.get(i + 1).is_none_or(Option::is_none);
            if self.line {
                line += &format!("{}{x:.1} {y:.1}", if continues { 'L' } else { 'M' });
            }
            if let Some((top, bottom)) = bar {
                bars += &format!("M{x:.1} {top:.1}m-3 0h6m-3 0V{bottom:.1}m-3 0h6");
            }
            if self.markers || alone {
                markers += &format!(r#"<circle cx="{x:.1}" cy="{y:.1}" r="{radius}"/>"#);
            }
        }
        let dashes = if self.dashed { "6 4" } else { "none" };
        format!(
            "<g fill=\"{colour}\"><g fill=\"none\" stroke=\"{colour}\"><path d=\"{bars}\"/>\
             <path d=\"{line}\" stroke-width=\"1.6\" stroke-dasharray=\"{dashes}\"/></g>\
             {markers}</g>\n"
        )
    }
}

struct Place {
    x: f64,
    y: f64,
    bar: Option<(f64, f64)>,
}

/// Any number of [`Series`] on one pair of axes.
#[derive(Clone, Debug)]
pub struct Plot {
    title: String,
    x: Axis,
    y: Axis,
    series: Vec<Series>,
}

impl Plot {
    /// An empty plot.
    pub fn new(title: impl Into<String>, x: Axis, y: Axis) -> Self {
        Self { title: title.into(), x, y, series: Vec::new() }
    }

    /// Adds a series.
    #[must_use]
    pub fn with(self, series: Series) -> Self {
        self.with_all([series])
    }

    /// Adds several series.
    #[must_use]
    pub fn with_all(mut self, series: impl IntoIterator<Item = Series>) -> Self {
        self.series.extend(series);
        self
    }

    /// The plot as an SVG document, which can also stand inside HTML.
    pub fn to_svg(&self) -> String {
        let data = || self.series.iter().flat_map(|series| &series.data);
        let x = self.x.scale(data().map(|point| point.0), 0.03);
        let y = self.y.scale(data().flat_map(|&(_, y, error)| [y - error, y, y + error]), 0.05);
        let mut canvas = Canvas::new(&self.title, x, y, 28.0);
        let mut elements = String::new();
        for (position, series) in self.series.iter().enumerate() {
            let places: Vec<_> = series.data.iter().map(|&point| place(&canvas, point)).collect();
            elements += &series.draw(position, &places);
            if !series.label.is_empty() {
                let ends: &[f64] = if series.line { &[-10.0, 10.0] } else { &[0.0] };
                let sample = ends.iter().map(|&x| Some(Place { x, y: 0.0, bar: None }));
                canvas.legend(&series.draw(position, &sample.collect::<Vec<_>>()), &series.label);
            }
        }
        canvas.framed(&elements);
        canvas.finish()
    }
}

fn place(canvas: &Canvas, (x, y, error): (f64, f64, f64)) -> Option<Place> {
    // A bar whose end the axis cannot show runs out of the frame.
    let end = |y: f64, outside: f64| canvas.place(x, y).map_or(outside, |(_, y)| y);
    let bar = (error > 0.0).then(|| (end(y + error, -9.0), end(y - error, HEIGHT + 9.0)));
    canvas.place(x, y).map(|(x, y)| Place { x, y, bar })
}
