//! The SVG text, and the frame that plots and maps share.

use crate::axis::Scale;

const WIDTH: f64 = 720.0;
const LEFT: f64 = 88.0;
pub(crate) const TOP: f64 = 40.0;
/// The height of the framed area.
pub(crate) const HEIGHT: f64 = 360.0;
const AXIS_ROOM: f64 = 56.0;
const LEGEND_ROW: f64 = 20.0;

/// Escapes text for SVG or HTML, in content or in a quoted attribute.
pub fn escape(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    for character in text.chars() {
        match character {
            '&' => escaped.push_str("&amp;"),
            '<' => escaped.push_str("&lt;"),
            '>' => escaped.push_str("&gt;"),
            '"' => escaped.push_str("&quot;"),
            '\'' => escaped.push_str("&#39;"),
            '\t' | '\n' | '\r' => escaped.push(character),
            // XML has no way to write these.
            '\0'..' ' | '\u{fffe}' | '\u{ffff}' => escaped.push(char::REPLACEMENT_CHARACTER),
            _ => escaped.push(character),
        }
    }
    escaped
}

/// A picture in the making: a frame with two axes, and a legend below it.
pub(crate) struct Canvas<'a> {
    title: &'a str,
    x: Scale<'a>,
    y: Scale<'a>,
    /// The width of the framed area.
    width: f64,
    body: String,
    /// Where the next legend entry goes: its left end and its row.
    legend: Option<(f64, f64)>,
}

impl<'a> Canvas<'a> {
    /// Draws the title, grid and axes, leaving `right_margin` free beside the frame.
    pub fn new(title: &'a str, x: Scale<'a>, y: Scale<'a>, right_margin: f64) -> Self {
        let width = WIDTH - LEFT - right_margin;
        let (x_ticks, y_ticks) = (x.ticks(), y.ticks());
        let mut canvas = Self { title, x, y, width, body: String::new(), legend: None };
        let (middle, bottom) = (LEFT + width / 2.0, TOP + HEIGHT);
        canvas.text(middle, 24.0, r#"text-anchor="middle" font-weight="bold""#, title);
        for (share, label) in &x_ticks.marks {
            let x = LEFT + share * width;
            canvas.add(&format!(r##"<path d="M{x:.1} {TOP}v{HEIGHT}" stroke="#e4e4e4"/>"##));
            canvas.text(x, bottom + 18.0, r#"text-anchor="middle""#, label);
        }
        for (share, label) in &y_ticks.marks {
            let y = bottom - share * HEIGHT;
            canvas.add(&format!(r##"<path d="M{LEFT} {y:.1}h{width}" stroke="#e4e4e4"/>"##));
            canvas.text(LEFT - 6.0, y + 4.0, r#"text-anchor="end""#, label);
        }
        canvas.text(middle, bottom + 40.0, r#"text-anchor="middle""#, &x_ticks.title);
        canvas.upright_text(18.0, &y_ticks.title);
        canvas
    }

    /// The right edge of the frame.
    pub fn right(&self) -> f64 {
        LEFT + self.width
    }

    /// The place of a data point, measured from the top left corner of the frame.
    pub fn place(&self, x: f64, y: f64) -> Option<(f64, f64)> {
        Some((self.x.share(x)? * self.width, (1.0 - self.y.share(y)?) * HEIGHT))
    }

    pub fn add(&mut self, element: &str) {
        self.body.push_str(element);
        self.body.push('\n');
    }

    pub fn text(&mut self, x: f64, y: f64, attributes: &str, text: &str) {
        self.add(&format!(r#"<text x="{x:.1}" y="{y:.1}" {attributes}>{}</text>"#, escape(text)));
    }

    /// Text that reads upward, centred on the height of the frame.
    pub fn upright_text(&mut self, x: f64, text: &str) {
        let attributes = r#"text-anchor="middle" transform="rotate(-90)""#;
        self.text(-TOP - HEIGHT / 2.0, x, attributes, text);
    }

    /// Draws `elements` in the coordinates of [`Canvas::place`], cut off at the frame.
    pub fn framed(&mut self, elements: &str) {
        // An inner `svg` clips without an id, which would clash among the plots of one page.
        let area = format!(r#"x="{LEFT}" y="{TOP}" width="{}" height="{HEIGHT}""#, self.width);
        self.add(&format!("<svg {area}>\n{elements}</svg>"));
        self.add(&format!(r##"<rect {area} fill="none" stroke="#444"/>"##));
    }

    /// Adds a legend entry. `symbol` is drawn around the origin.
    pub fn legend(&mut self, symbol: &str, label: &str) {
        let length = 48.0 + 7.0 * label.chars().count() as f64;
        let (x, row) = match self.legend {
            Some((x, row)) if x + length > WIDTH => (LEFT, row + 1.0),
            place => place.unwrap_or((LEFT, 0.0)),
        };
        let y = TOP + HEIGHT + AXIS_ROOM + (row + 0.4) * LEGEND_ROW;
        self.add(&format!(r#"<g transform="translate({:.1} {y:.1})">{symbol}</g>"#, x + 12.0));
        self.text(x + 30.0, y + 4.0, "", label);
        self.legend = Some((x + length, row));
    }

    pub fn finish(self) -> String {
        let rows = self.legend.map_or(0.0, |(_, row)| row + 1.0);
        let height = TOP + HEIGHT + AXIS_ROOM + rows * LEGEND_ROW;
        format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" viewBox=\"0 0 {WIDTH} {height}\" \
             width=\"{WIDTH}\" height=\"{height}\" role=\"img\" font-family=\"sans-serif\" \
             font-size=\"13\" fill=\"#222\">\n<title>{}</title>\n\
             <rect width=\"100%\" height=\"100%\" fill=\"white\"/>\n{}</svg>\n",
            escape(self.title),
            self.body
        )
    }
}
