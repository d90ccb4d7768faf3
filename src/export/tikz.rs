//! A drawing as a document for pdflatex. Its `tikzpicture` can be pasted into any other that loads TikZ and amssymb.

use super::latex::{code, math, prose};
use crate::limits;
use crate::present::answers::{Dash, Drawing, Shape, ShapeKind, Tone};
use crate::present::picture::drawing::Xy;
use crate::present::wording::abridged;

/// Points to a unit, and to a unit of type: TeX's fonts are wider than the page's.
const SCALE: f64 = 0.75;
const TYPE_SCALE: f64 = 0.64;
/// TeX's lengths end at 16,384 points, and PDF's pages at 14,400.
const LONGEST: f64 = 14_000.0;
const MARGIN: f64 = 8.0;

pub fn tikz(drawing: &Drawing) -> String {
    let shrink = (LONGEST / (SCALE * drawing.width.max(drawing.height))).min(1.0);
    let pen = Pen { scale: SCALE * shrink, type_scale: TYPE_SCALE * shrink };
    let page = |length: f64| number(length * pen.scale + 2.0 * MARGIN + 1.0);
    let mut out = format!(
        "\\documentclass{{article}}\n\\usepackage{{amsmath,amssymb,tikz}}\n\
         \\usepackage[paperwidth={}pt,paperheight={}pt,margin={}pt]{{geometry}}\n\
         \\pagestyle{{empty}}\n\\begin{{document}}\n\\noindent\n% {}\n\
         \\begin{{tikzpicture}}[x=1pt,y=-1pt,line join=round,line cap=round,>=stealth,inner sep=1pt]\n\
         \\useasboundingbox (0,0) rectangle {};\n",
        page(drawing.width),
        page(drawing.height),
        number(MARGIN),
        abridged(&drawing.description.replace(char::is_control, " "), 400),
        pen.place(&(drawing.width, drawing.height)),
    );
    for shape in &drawing.shapes {
        out += &pen.shape(shape);
    }
    if drawing.shapes.iter().any(|shape| shape.points.len() > limits::TIKZ_MARKS) {
        out += &format!("% For TeX's memory, only the first {} marks of a kind are drawn.\n", limits::TIKZ_MARKS);
    }
    out + "\\end{tikzpicture}\n\\end{document}\n"
}

struct Pen {
    scale: f64,
    type_scale: f64,
}

impl Pen {
    fn place(&self, (x, y): &Xy) -> String {
        format!("({},{})", number(x * self.scale), number(y * self.scale))
    }

    fn shape(&self, shape: &Shape) -> String {
        let colour = colour(shape.tone);
        let size = number(shape.size * self.scale);
        let places: Vec<String> = shape.points.iter().take(limits::TIKZ_MARKS).map(|at| self.place(at)).collect();
        let Some(first) = places.first() else { return String::new() };
        let dash = match shape.dash {
            Dash::Solid => String::new(),
            Dash::Dashed => ",dashed,line cap=butt".into(),
            Dash::Dotted => format!(",dash pattern=on 0pt off {}pt", number((shape.size + 3.0) * self.scale)),
        };
        let stroke = if shape.size > 0.0 { format!("draw={colour},line width={size}pt{dash}") } else { String::new() };
        let fill = if shape.fill > 0.0 {
            format!(",fill={colour},fill opacity={}", number(shape.fill))
        } else {
            String::new()
        };
        let marks = |style: String, mark: String| {
            let rows =
                places.chunks(6).map(|row| row.iter().map(|at| format!("{at} {mark}")).collect::<Vec<_>>().join(" "));
            format!("\\path[{}] {};\n", style.trim_start_matches(','), rows.collect::<Vec<_>>().join("\n  "))
        };
        let text = |text: String| {
            let anchor = ["mid west", "mid", "mid east"][(shape.anchor.signum() + 1) as usize];
            let ground = if shape.fill > 0.0 { ",fill=white,fill opacity=0.7,text opacity=1" } else { "" };
            let size = number(shape.size * self.type_scale);
            format!(
                "\\node[anchor={anchor},text={colour}{ground},font=\\fontsize{{{size}}}{{0}}\\selectfont] at {first} {{{text}}};\n"
            )
        };
        let path = |more: &str, path: String| {
            format!("\\path[{}] {path};\n", format!("{stroke}{more}").trim_start_matches(','))
        };
        match shape.kind {
            ShapeKind::Line => path("", places.join(" -- ")),
            ShapeKind::Polygon => path(&fill, places.join(" -- ") + " -- cycle"),
            ShapeKind::Box => {
                path(&format!("{fill},rounded corners={}pt", number(5.0 * self.scale)), places.join(" rectangle "))
            }
            ShapeKind::Arrow => {
                let curves = places[1..]
                    .chunks_exact(3)
                    .map(|to| format!("\n  .. controls {} and {} .. {}", to[0], to[1], to[2]));
                path(",->", first.clone() + &curves.collect::<String>())
            }
            ShapeKind::Discs => marks(fill, format!("circle[radius={size}pt]")),
            ShapeKind::Rings => {
                marks(format!("draw={colour},fill=white,line width=0.9pt"), format!("circle[radius={size}pt]"))
            }
            ShapeKind::Crosses => {
                let cross = format!("+(-{size},-{size}) -- +({size},{size}) +(-{size},{size}) -- +({size},-{size})");
                marks(format!("draw={colour},line width=0.7pt"), cross)
            }
            _ if shape.text.is_empty() => String::new(),
            ShapeKind::Maths => text(format!("${}$", math(&shape.text))),
            ShapeKind::Code => text(format!("\\texttt{{{}}}", code(&shape.text))),
            ShapeKind::Words => text(format!("\\textsf{{{}}}", prose(&shape.text))),
        }
    }
}

fn colour(tone: Tone) -> &'static str {
    match tone {
        Tone::Ink => "black",
        Tone::Muted => "black!65",
        Tone::Edge => "black!45",
        Tone::Rule => "black!12",
        Tone::Paper => "white",
        Tone::Accent => "blue!65!teal!85!black",
        Tone::Changed => "yellow!35",
        Tone::Join => "green!45!black",
        Tone::Widen => "red!60!orange!75!black",
        Tone::Narrow => "violet!85!blue",
    }
}

/// To two places.
fn number(value: f64) -> String {
    format!("{value:.2}").trim_end_matches('0').trim_end_matches('.').to_owned()
}
