//! A flow problem as the textbooks lay it out: kill and gen, and the sets at the entry and the exit of each block.
//!
//! A block is a statement or a test, and its label is the point just before it.

use itertools::Itertools;

use crate::analysis::{Equations, Origin, Problem, Sets, code, set_text};
use crate::cfg::PointId;
use crate::domain::State;
use crate::options::Pass;
use crate::present::answers::{Block, Blocks, BlocksRequest, Representation, Use};
use crate::present::paging::window;
use crate::present::subject::Subject;
use crate::present::wording::abridged;
use crate::solver::{System, TermId, Unknown};
use crate::source::{Diagnostic, Outcome};

const LONGEST_CODE: usize = 160;
/// Of the definitions in one chain.
const MOST_LINKS: usize = 100;

/// The edges that leave a point with one kill and one gen. The two of a test usually share them.
struct Edges {
    from: PointId,
    /// Which of the point's edges is the first of them.
    index: usize,
    terms: Vec<TermId>,
}

impl Subject {
    pub fn blocks(&self, request: &BlocksRequest) -> Outcome<Blocks> {
        let Problem::Sets(sets) = &self.analysis.model.problem else {
            return Err(Diagnostic::general("only a data-flow problem has kill and gen"));
        };
        let instant = self.instant(request.step);
        let values =
            (0..self.cfg().points.len()).map(|point| instant.pass.value(Unknown(point), instant.number).clone());
        let values = values.collect_vec();
        let applied = instant.step.map_or(Vec::new(), |step| instant.pass.terms_counted(instant.number, step));

        let all = self.edges_with_code(sets);
        let is_applied = |edges: &Edges| edges.terms.iter().any(|term| applied.contains(term));
        let near = |point: PointId| all.partition_point(|edges| edges.from < point).min(all.len().saturating_sub(1));
        let focus = request.point.map(near).or_else(|| all.iter().position(is_applied)).or(instant.point().map(near));
        let shown = window(all.len(), request.count, request.first, focus.unwrap_or(0));
        let hides = request.hide_later == Some(true);
        let blocks = all[shown.clone()].iter().map(|edges| self.block(sets, edges, &values, is_applied(edges), hides));
        let has_shared_globals = self.cfg().procedures.len() > 1 && !self.cfg().globals.is_empty();
        let note = has_shared_globals.then_some(
            "Each procedure is taken alone: a call may read every global, and nothing flows in from the caller.",
        );
        Ok(Blocks { equations: equations(sets), note, total: all.len(), first: shown.start, blocks: blocks.collect() })
    }

    /// In the order of the points. An edge that only leads somewhere is no block.
    fn edges_with_code(&self, sets: &Sets) -> Vec<Edges> {
        let edge_of = |term: TermId| match sets.origin(term) {
            Origin::Edge(from, index) => Some((from, index, term)),
            _ => None,
        };
        let mut all: Vec<Edges> = Vec::new();
        for (from, index, term) in (0..sets.shape().terms.len()).map(TermId).filter_map(edge_of).sorted() {
            match all.last_mut() {
                Some(last) if last.from == from && sets.have_one_effect(last.terms[0], term) => last.terms.push(term),
                _ if sets.has_effect(term) || !sets.code(term).is_empty() => {
                    all.push(Edges { from, index, terms: vec![term] })
                }
                _ => {}
            }
        }
        all
    }

    fn block(
        &self,
        sets: &Sets,
        Edges { from, index, terms }: &Edges,
        values: &[State],
        active: bool,
        hides: bool,
    ) -> Block {
        let titles = |set: &State| sets.members(*from, set).into_iter().map(|item| item.title.as_str()).collect_vec();
        let text = |set: &State| self.within_budget(&|| set_text(&titles(set)));
        let links = |set: &State| titles(set).into_iter().take(MOST_LINKS).map(str::to_owned).collect_vec();
        let joined = |sets_of_terms: Vec<State>| {
            sets_of_terms.into_iter().reduce(|all, one| sets.lattice().join(&all, &one)).expect("a block has an edge")
        };
        let input = joined(terms.iter().map(|&term| values[sets.shape().terms[term].reads[0]].clone()).collect());
        let output = joined(terms.iter().map(|&term| sets.evaluate(term, values)).collect());
        let output_text = if hides { String::new() } else { text(&output) };
        let (entry, exit) =
            if sets.direction == Pass::Forward { (text(&input), output_text) } else { (output_text, text(&input)) };

        let (kill, generated) = sets.kill_and_gen(terms[0]);
        let uses = sets.uses(terms[0], &input).into_iter();
        // `y := x++` runs as `x := x + 1; y := x - 1`. Only that shows why its own definition reaches its use.
        let reads_its_own =
            sets.uses(terms[0], &sets.lattice().bottom()).into_iter().any(|(_, set)| !titles(&set).is_empty());
        let source = &self.analysis.program().source;
        let code = if reads_its_own {
            code::edge_as_it_runs(self.cfg(), source, *from, *index)
        } else {
            code::quoting_edge(self.cfg(), source, *from, *index)
        };
        Block {
            point: *from,
            line: self.analysis.program().line_of_code(*from),
            code: abridged(&code, LONGEST_CODE),
            kill: text(&kill),
            generated: text(&generated),
            entry,
            exit,
            active,
            definitions: if matches!(self.representation(), Some(Representation::Definitions)) {
                links(&generated)
            } else {
                Vec::new()
            },
            uses: uses
                .map(|(var, set)| Use { variable: self.name(var).to_owned(), definitions: links(&set) })
                .collect(),
        }
    }
}

fn equations(sets: &Sets) -> Vec<String> {
    let (input, output, neighbours) = match sets.direction {
        Pass::Forward => ("entry", "exit", "exits that lead to it"),
        Pass::Backward => ("exit", "entry", "entries that it leads to"),
    };
    let combined = if sets.is_about_every_path() { "intersection" } else { "union" };
    vec![format!("{output} = ({input} ∖ kill) ∪ gen"), format!("An {input} is the {combined} of the {neighbours}.")]
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use fastrand::Rng;

    use crate::present::answers::{Block, BlocksRequest};
    use crate::present::picture::tests::{analysed, subject};
    use crate::present::subject::Subject;
    use crate::testing::{Sample, seeds};

    const POWER: &str = "y := x;\nz := 1;\nwhile y > 1 do\n  z := z * y;\n  y := y - 1\ndone;\ny := 0";

    fn blocks(subject: &Subject, step: Option<usize>) -> Vec<Block> {
        subject.blocks(&BlocksRequest { step, count: 500, ..Default::default() }).unwrap().blocks
    }

    #[test]
    fn a_test_is_one_block_and_a_use_has_the_definitions_that_reach_it() {
        let blocks = blocks(&subject(POWER, "--domain reaching-definitions"), None);
        assert_eq!(blocks.iter().map(|block| block.line).collect::<Vec<_>>(), [1, 2, 3, 4, 5, 7]);
        let product = &blocks[3];
        assert_eq!([&product.kill, &product.generated], ["{z@2, z@4}", "{z@4}"]);
        let chains: Vec<_> =
            product.uses.iter().map(|it| format!("{}: {}", it.variable, it.definitions.join(" "))).collect();
        assert_eq!(chains, ["y: y@1 y@5", "z: z@2 z@4"]);
    }

    #[test]
    fn a_use_sees_a_definition_made_earlier_in_its_statement() {
        let subject =
            subject("int main() {\n int a = 0;\n a = 1;\n int b = (a = 2) + a;\n}", "--domain reaching-definitions");
        let uses = blocks(&subject, None).into_iter().flat_map(|block| block.uses).collect::<Vec<_>>();
        assert!(!uses.is_empty() && uses.iter().all(|it| it.definitions == ["a@4"]), "{uses:?}");
    }

    #[test]
    fn a_block_that_reads_its_own_definition_is_written_as_it_runs() {
        let blocks = blocks(&subject("int t[2]; x := 1; y := t[0] + x++", "--domain reaching-definitions"), None);
        assert!(blocks[2].code.contains("x := x + 1; y := "), "{}", blocks[2].code);
    }

    #[test]
    fn a_global_is_defined_on_the_line_of_its_declaration() {
        let subject = subject("int g = 5;\nint main() {\n return g;\n}", "--domain reaching-definitions");
        assert_eq!(blocks(&subject, None)[0].uses[0].definitions, ["g@1"]);
    }

    #[test]
    fn every_block_obeys_its_equation() {
        let members = |set: &str| -> BTreeSet<String> {
            set.trim_matches(['{', '}', '∅']).split(", ").filter(|it| !it.is_empty()).map(str::to_owned).collect()
        };
        let mut checked = 0;
        for seed in seeds(24) {
            let mut program = Sample::random(&mut Rng::with_seed(seed));
            let names = ["reaching-definitions", "available-expressions", "live-variables", "very-busy-expressions"];
            program.options = program.options.with("domain", names[seed as usize % 4]);
            let Some(subject) = analysed(&program) else { continue };
            for block in [Some(subject.analysis.steps() / 2), None].into_iter().flat_map(|step| blocks(&subject, step))
            {
                let (input, output) =
                    if seed % 4 < 2 { (&block.entry, &block.exit) } else { (&block.exit, &block.entry) };
                let expected = &(&members(input) - &members(&block.kill)) | &members(&block.generated);
                assert_eq!(members(output), expected, "{block:?} of {program}");
                checked += 1;
            }
        }
        assert!(checked > 100, "only {checked} blocks were checked");
    }
}
