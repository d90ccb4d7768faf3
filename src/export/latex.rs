//! A document for pdflatex, with only the packages that every installation has.

use super::sheets::{Column, Document, Kind, Shape, Sheet};

const PREAMBLE: &str = r"\documentclass{article}
\usepackage[margin=2cm]{geometry}
\usepackage{amsmath,amssymb,array,longtable}
\setlength{\parindent}{0pt}
\renewcommand{\arraystretch}{1.15}
\begin{document}
";

/// About how many characters fit across the page, and how many the gap between two columns takes.
const PAGE_WIDTH: usize = 98;
const COLUMN_GAP: usize = 3;
/// A round's column wraps past this many characters, so that several rounds fit side by side.
const WIDEST_ROUND: usize = 26;
/// A longer word may break anywhere.
const LONGEST_WORD: usize = 16;

const SYMBOLS: &str = r"∈\in ∉\notin ≤\leq ≥\geq ≠\neq ≡\equiv ≢\not\equiv ∞\infty ⊥\bot ⊤\top ∅\emptyset ∇\nabla Δ\Delta
⊔\sqcup ⊓\sqcap ⊑\sqsubseteq ⊒\sqsupseteq ∪\cup ∩\cap ⊆\subseteq ⊇\supseteq ∧\wedge ∨\vee ¬\neg ∃\exists ∀\forall
×\times ÷\div ·\cdot ±\pm −- √\surd ←\leftarrow →\rightarrow ⇒\Rightarrow ↦\mapsto …\ldots ⟨\langle ⟩\rangle ♯\sharp
ℤ\mathbb{Z} ℚ\mathbb{Q} ℕ\mathbb{N} ℝ\mathbb{R} ′{}' ²{}^2 ³{}^3 α\alpha β\beta γ\gamma δ\delta ε\varepsilon
θ\theta κ\kappa λ\lambda μ\mu π\pi ρ\rho σ\sigma τ\tau φ\varphi ψ\psi ω\omega Σ\Sigma Ω\Omega
₀{}_0 ₁{}_1 ₂{}_2 ₃{}_3 ₄{}_4 ₅{}_5 ₆{}_6 ₇{}_7 ₈{}_8 ₉{}_9";

pub fn render(document: &Document) -> String {
    let mut out = PREAMBLE.to_owned();
    for note in &document.notes {
        out += &format!("{}\\par\n", prose(note));
    }
    for sheet in &document.sheets {
        out += &format!("\n\\subsection*{{{}}}\n", prose(sheet.title));
        for block in blocks(sheet) {
            out += &table(sheet, &block);
        }
    }
    out + "\\end{document}\n"
}

/// The columns of each table, with their widths. Rounds that do not fit go to a further table.
fn blocks(sheet: &Sheet) -> Vec<Vec<(usize, usize)>> {
    // Typewriter letters, signs such as ∞ and bold headings are wider than the average.
    let widths = sheet.widths().into_iter().zip(&sheet.columns).map(|(width, column)| match column.kind {
        Kind::Code => width + width / 12 + 2,
        Kind::State => width + 3,
        Kind::Text => width + 1,
    });
    let widths = widths.enumerate();
    if sheet.shape != Shape::Rounds {
        return vec![fitted(widths.collect())];
    }
    let mut widths = widths.map(|(index, width)| (index, width.min(WIDEST_ROUND)));
    let first: Vec<_> = widths.next().into_iter().collect();
    let mut blocks = vec![first.clone()];
    for column in widths {
        match blocks.last_mut() {
            Some(block) if total(block) + column.1 + COLUMN_GAP <= PAGE_WIDTH => block.push(column),
            _ => blocks.push([&first[..], &[column]].concat()),
        }
    }
    blocks
}

fn total(columns: &[(usize, usize)]) -> usize {
    columns.iter().map(|(_, width)| width + COLUMN_GAP).sum()
}

/// Narrows the widest columns until all fit.
fn fitted(columns: Vec<(usize, usize)>) -> Vec<(usize, usize)> {
    let capped = |cap: usize| columns.iter().map(|&(index, width)| (index, width.min(cap))).collect::<Vec<_>>();
    (1..PAGE_WIDTH).rev().map(capped).find(|columns| total(columns) <= PAGE_WIDTH).unwrap_or_default()
}

fn table(sheet: &Sheet, block: &[(usize, usize)]) -> String {
    let shape = |(_, width): &(usize, usize)| {
        format!(r">{{\raggedright\arraybackslash}}p{{0.{:03}\linewidth}}", width * 1000 / (PAGE_WIDTH + 1))
    };
    let row = |cell: &dyn Fn(usize, &Column) -> String| {
        let cells: Vec<String> = block.iter().map(|&(index, _)| cell(index, &sheet.columns[index])).collect();
        cells.join(" & ") + " \\\\\n"
    };
    let mut out = format!("\\begin{{longtable}}[l]{{@{{}}{}@{{}}}}\n", block.iter().map(shape).collect::<String>());
    out += &row(&|_, column| format!("\\textbf{{{}}}", prose(&column.heading)));
    out += "\\hline\n\\endhead\n";
    for cells in &sheet.rows {
        out += &row(&|index, column| match column.kind {
            _ if cells[index].is_empty() => String::new(),
            Kind::Text => prose(&cells[index]),
            Kind::Code => format!("\\texttt{{{}}}", code(&cells[index])),
            Kind::State => format!("${}$", math(&cells[index])),
        });
    }
    out + "\\end{longtable}\n"
}

fn symbol(c: char) -> Option<&'static str> {
    SYMBOLS.split_ascii_whitespace().find_map(|entry| entry.strip_prefix(c))
}

/// A character that is not printable ASCII, in text mode. One that the standard fonts lack shows as its number.
fn foreign(c: char) -> String {
    match (c, symbol(c)) {
        (_, Some(command)) => format!("${command}$"),
        ('À'..='ÿ', _) if !"ÐÞðþ".contains(c) => c.to_string(),
        ('‘' | '’' | '“' | '”' | '–' | '—', _) => format!("\\textrm{{{c}}}"),
        _ if c.is_whitespace() => "\\ ".into(),
        _ => format!("{{\\scriptsize[U+{:04X}]}}", u32::from(c)),
    }
}

/// Escapes each character, and lets long words and TeX's own input lines break.
fn escaped(text: &str, escape: impl Fn(char) -> String) -> String {
    let mut out = String::new();
    for (index, word) in text.split(' ').enumerate() {
        if index > 0 {
            out += &escape(' ');
            out += if index % 64 == 0 { "%\n" } else { "" };
        }
        for (at, c) in word.chars().enumerate() {
            if at > 0 && at % LONGEST_WORD == 0 {
                out += "\\allowbreak%\n{}";
            }
            out += &escape(c);
        }
    }
    out
}

/// In the typewriter font, which has all of ASCII.
pub fn code(text: &str) -> String {
    let indent = text.len() - text.trim_start_matches(' ').len();
    let escape = |c| match c {
        ' ' => "\\ ".into(),
        '\'' => "\\symbol{13}".into(),
        '`' => "\\symbol{18}".into(),
        '\\' | '{' | '}' | '$' | '&' | '#' | '^' | '_' | '%' | '~' => format!("\\symbol{{{}}}", u32::from(c)),
        _ if c.is_ascii_graphic() => c.to_string(),
        _ => foreign(c),
    };
    // Indentation stops growing where it would leave no room for the code.
    "~".repeat(indent.min(24)) + &escaped(&text[indent..], escape)
}

pub fn prose(text: &str) -> String {
    escaped(text, |c| match c {
        '$' | '&' | '#' | '_' | '%' => format!("\\{c}"),
        '-' | '[' | '*' => format!("{{{c}}}"),
        '<' | '>' | '|' => format!("${c}$"),
        '\\' | '{' | '}' | '^' | '~' | '"' | '`' => format!("\\texttt{{{}}}", code(&c.to_string())),
        ' '..='~' => c.to_string(),
        _ => foreign(c),
    })
}

pub fn math(text: &str) -> String {
    let in_word = |c: char| c.is_ascii_alphanumeric() || c == '_';
    let mut out = String::new();
    let mut rest = text;
    // A line may break after a comma, but not within an interval.
    let mut brackets = 0_usize;
    // TeX reads its input by lines of limited length.
    let mut line_start = 0;
    while let Some(c) = rest.chars().next() {
        let length = match c {
            '0'..='9' => rest.find(|c: char| !c.is_ascii_digit()).unwrap_or(rest.len()),
            _ if in_word(c) => rest.find(|c| !in_word(c)).unwrap_or(rest.len()),
            _ => c.len_utf8(),
        };
        let (token, after) = rest.split_at(length);
        let plain = || escaped(token, |c| if c == '_' { "\\_".into() } else { c.to_string() });
        out += &match c {
            _ if token == "mod" || token.len() > 1 && token.bytes().all(|byte| byte.is_ascii_uppercase()) => {
                format!("\\mathrm{{{}}}", plain())
            }
            '0'..='9' => plain(),
            _ if in_word(c) && (length > 1 || c == '_') => format!("\\mathit{{{}}}", plain()),
            // TeX spaces operators itself, but would run two words together.
            ' ' if text[..text.len() - rest.len()].ends_with(|c| in_word(c) || ")]}".contains(c))
                && after.starts_with(|c| in_word(c) || "([∇Δ⊓".contains(c)) =>
            {
                "\\ ".into()
            }
            ',' if brackets == 0 => ",\\penalty0\\ ".into(),
            '{' | '}' | '$' | '&' | '#' | '%' => format!("\\{c}"),
            '\'' => "{}'".into(),
            '\\' | '^' | '~' | '"' | '`' => format!("\\text{{{}}}", prose(token)),
            ' '..='~' => token.to_owned(),
            _ => symbol(c).map_or_else(|| format!("\\text{{{}}}", foreign(c)), |command| format!("{command} ")),
        };
        match c {
            '[' | '(' if brackets > 0 || c == '[' || after.starts_with(['-', '−']) => brackets += 1,
            ']' | ')' => brackets = brackets.saturating_sub(1),
            _ => {}
        }
        if out.len() - line_start > 1_000 {
            out += "%\n";
            line_start = out.len();
        }
        rest = after;
    }
    out
}
