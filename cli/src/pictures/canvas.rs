//! The shapes and the colours that all pictures share.

use itertools::Itertools;
use svg::{
    Document, Node,
    node::element::{Circle, Element, Group, Polyline, Rectangle, Style, Title},
};

pub type Point = (f64, f64);

pub const MARGIN: f64 = 24.0;
/// The room that the title and the subtitle take.
pub const HEADING: f64 = 76.0;
/// Enough for a character of ordinary text in any common font.
pub const CHARACTER: f64 = 7.6;

const STYLE: &str = "\
text { font: 12px 'DejaVu Sans', Verdana, sans-serif; fill: #1f2933; text-anchor: middle }
.start { text-anchor: start } .end { text-anchor: end }
.title { font-size: 17px; font-weight: bold } .bold { font-weight: bold }
.muted { fill: #616e7c } .small { font-size: 10.5px } .sign { font-size: 14px }
.value { fill: #0b5cad; font-weight: bold } .inner { fill: #4b86c2 } .constant { fill: #a8480a }
.paper { fill: #fff } .band { fill: #f3f5f8 } .frame { fill: #f9fafb; stroke: #9aa5b1 }
.wire { fill: none; stroke: #52606d; stroke-width: 1.2 }
.grid { fill: none; stroke: #e4e7eb } .front { fill: none; stroke: #0b5cad; stroke-width: 1.5 }
.adder { fill: #fff; stroke: #3e4c59; stroke-width: 1.2 }
.multiplier { fill: #ffdfba; stroke: #c2570c; stroke-width: 1.2 }
.halver { fill: #cdf0d8; stroke: #1f7a43; stroke-width: 1.2 }
.memory { fill: #d3e6fb; stroke: #0b5cad; stroke-width: 1.2 }
.table { fill: #e9defa; stroke: #6b3fb5; stroke-width: 1.2 }
.delay { fill: #e4e7eb; stroke: #616e7c; stroke-width: 1.2 }
.head { fill: #52606d } .rest { fill: #cbd2d9 }";

/// Shapes are painted in the order in which they are added. A class names a style above.
pub struct Canvas {
    title: String,
    shapes: Group,
    /// The far corner of all that has been added.
    extent: Point,
}

pub fn text_width(text: &str) -> f64 {
    text.chars().count() as f64 * CHARACTER
}

fn tidy(coordinate: f64) -> f64 {
    (coordinate * 10.0).round() / 10.0
}

impl Canvas {
    pub fn new(title: &str, subtitle: &str) -> Self {
        let mut canvas = Self { title: title.into(), shapes: Group::new(), extent: (0.0, 0.0) };
        canvas.text("title start", (MARGIN, 32.0), title);
        canvas.text("muted start", (MARGIN, 54.0), subtitle);
        canvas.reach((MARGIN + 1.4 * text_width(title), HEADING));
        canvas
    }

    fn reach(&mut self, (x, y): Point) {
        self.extent = (self.extent.0.max(x), self.extent.1.max(y));
    }

    pub fn bottom(&self) -> f64 {
        self.extent.1
    }

    /// `y` is the middle of the line of text.
    pub fn text(&mut self, class: &str, (x, y): Point, text: &str) {
        let has = |name| class.split(' ').any(|word| word == name);
        let share = if has("start") { 0.92 } else { 0.5 * f64::from(!has("end")) };
        self.reach((x + share * text_width(text), y + 6.0));
        let mut element = Element::new("text");
        element.assign("x", tidy(x));
        element.assign("y", tidy(y + 4.2));
        if !class.is_empty() {
            element.assign("class", class);
        }
        element.append(svg::node::Text::new(text));
        self.shapes.append(element);
    }

    pub fn line(&mut self, class: &str, points: &[Point]) {
        points.iter().for_each(|&point| self.reach(point));
        let points = points.iter().map(|&(x, y)| format!("{},{}", tidy(x), tidy(y))).join(" ");
        self.shapes.append(Polyline::new().set("class", class).set("points", points));
    }

    /// A wire with a head at its last point.
    pub fn arrow(&mut self, points: &[Point]) {
        self.line("wire", points);
        let [.., (from_x, from_y), (x, y)] = *points else { return };
        let (sin, cos) = (y - from_y).atan2(x - from_x).sin_cos();
        let barb = |side: f64| (x - 7.0 * cos - side * sin, y - 7.0 * sin + side * cos);
        self.line("head", &[barb(3.5), (x, y), barb(-3.5)]);
    }

    /// `hint` is what a browser shows under the pointer, if it is not empty.
    pub fn circle(&mut self, class: &str, (x, y): Point, radius: f64, hint: &str) {
        self.reach((x + radius, y + radius));
        let circle = Circle::new().set("class", class).set("cx", tidy(x)).set("cy", tidy(y));
        self.hinted(circle.set("r", radius), hint);
    }

    pub fn rectangle(&mut self, class: &str, (x, y): Point, (width, height): Point, hint: &str) {
        self.reach((x + width, y + height));
        let corner = Rectangle::new().set("class", class).set("x", tidy(x)).set("y", tidy(y));
        self.hinted(
            corner.set("width", tidy(width)).set("height", tidy(height)).set("rx", 4),
            hint,
        );
    }

    fn hinted(&mut self, mut shape: impl Node, hint: &str) {
        if !hint.is_empty() {
            shape.append(Title::new(hint));
        }
        self.shapes.append(shape);
    }

    /// A row under the picture: a dot of each class, and what it means.
    pub fn legend(&mut self, entries: &[(&str, &str)]) {
        let (mut x, y) = (MARGIN + 7.0, self.bottom() + 26.0);
        for (class, meaning) in entries {
            self.circle(class, (x, y), 7.0, "");
            self.text("muted start", (x + 14.0, y), meaning);
            x += 36.0 + 0.9 * text_width(meaning);
        }
    }

    pub fn finish(self) -> String {
        let (width, height) = ((self.extent.0 + MARGIN).ceil(), (self.extent.1 + MARGIN).ceil());
        let paper =
            Rectangle::new().set("class", "paper").set("width", width).set("height", height);
        let document = Document::new()
            .set("viewBox", (0, 0, width, height))
            .set("width", width)
            .set("height", height)
            .add(Title::new(self.title))
            .add(Style::new(STYLE))
            .add(paper)
            .add(self.shapes);
        format!("{document}\n")
    }
}
