//! The control-flow graph with its states, for Graphviz.

use crate::analysis::{Analysis, PassRun, code};
use crate::cfg::PointId;
use crate::domain::State;

/// Labels wrap at about this many characters.
const LABEL_WIDTH: usize = 48;

/// With the states after so many steps. A widening point has a double border.
pub fn render(analysis: &Analysis, steps: usize) -> String {
    let pass = analysis.pass_after(steps);
    render_with(analysis, pass, &|point| pass.parts(point, steps))
}

/// With the given state at each point, as a disjunction.
pub fn render_with(analysis: &Analysis, pass: &PassRun, parts: &dyn Fn(PointId) -> Vec<State>) -> String {
    let cfg = analysis.cfg();
    let mut out = "digraph program {\n  node [shape=box, style=rounded, fontname=Helvetica];\n".to_owned();
    out += "  edge [fontname=Courier];\n";
    if analysis.model.may_be_unsound() {
        out += &format!("  label={};\n", label("The domain breaks a law, so these states may leave out real runs."));
    }
    for (index, procedure) in cfg.procedures.iter().enumerate() {
        let frame = if cfg.procedures.len() > 1 { "cluster" } else { "procedure" };
        out += &format!("  subgraph {frame}_{index} {{\n    label={};\n", label(&procedure.name));
        for point in procedure.points.clone() {
            let text = format!("{}: {}", cfg.point_title(point), analysis.model.text(point, &parts(point)));
            let border = if pass.widens_at(point) { ", peripheries=2" } else { "" };
            out += &format!("    p{} [label={}{border}];\n", point + 1, label(&text));
        }
        out += "  }\n";
    }
    for (from, point) in cfg.points.iter().enumerate() {
        for (index, edge) in point.next.edges().iter().enumerate() {
            let code = label(&format!(" {}", code::quoting_edge(cfg, &analysis.program().source, from, index)));
            out += &format!("  p{} -> p{} [label={code}];\n", from + 1, edge.to + 1);
        }
        for call in point.next.calls() {
            let entry = cfg.procedures[call.procedure].entry;
            out += &format!("  p{} -> p{} [style=dashed, constraint=false];\n", from + 1, entry + 1);
        }
    }
    out + "}\n"
}

/// One quoted string for each line, since Graphviz limits the length of a string.
fn label(text: &str) -> String {
    let mut out = "\"".to_owned();
    let mut width = 0;
    for c in text.chars() {
        width += 1;
        match c {
            ' ' if width > LABEL_WIDTH && out.ends_with([',', ';', '∨', '∧']) => width = 0,
            '"' | '\\' => out.extend(['\\', c]),
            '&' => out += "&amp;",
            _ => out.push(if c.is_control() { ' ' } else { c }),
        }
        if width == 0 || width == 2 * LABEL_WIDTH {
            out += "\\n\" + \"";
            width = 0;
        }
    }
    out + "\""
}
