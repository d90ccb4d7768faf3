//! A state's text means its formula, also where disjunctions nest and where a user chose the notation.

use fastrand::Rng;

use super::{Grade, Graded, grade_by_meaning};
use crate::analysis::Analysis;
use crate::domain::defined::TEMPLATES;
use crate::limits;
use crate::testing::{Sample, pick, seeds};

#[test]
fn every_text_means_its_formula() {
    let definition: String = TEMPLATES.iter().map(|template| template.1).collect();
    let domains = [
        "intervals",
        "constants",
        "signs",
        "zones",
        "intervals,parity",
        "my-ranges",
        "my-constants",
        "my-zero,my-parity",
    ];
    let mut disjunctions = 0;
    for seed in seeds(60) {
        let random = &mut Rng::with_seed(seed);
        let mut sample = Sample::random(random);
        sample.options = (sample.options.with("definition", &definition).with("domain", pick(random, &domains)))
            .with("partition", random.u8(1..=3))
            .with("unroll", random.u8(..=2))
            .with("max-steps", 400);
        let mut analysis = Analysis::start(&sample.text, None, &sample.options, false).unwrap();
        analysis.finish().unwrap();
        for point in 0..analysis.cfg().points.len() {
            let parts = analysis.last_pass().parts(point, usize::MAX);
            let text = analysis.model.text(point, &parts);
            if text.len() < limits::GUESS_BYTES / 40 {
                let outcome = grade_by_meaning(&analysis.model, point, &parts, &text);
                assert!(matches!(outcome, Ok(Graded { grade: Grade::Right, .. })), "{text}: {outcome:?}\n{sample}");
                disjunctions += usize::from(text.contains('∨'));
            }
        }
    }
    assert!(disjunctions > seeds(60).count());
}

#[test]
fn a_disjunction_beside_another_fact_is_enclosed() {
    let options = crate::options::Options::parse("--partition 2 --unroll 2").unwrap();
    let source = "if ? then b := 1 else b := 5 fi; i := 0;\nwhile i < 1 do i := i + 1; if ? then b := 5 fi done";
    let mut analysis = Analysis::start(source, None, &options, false).unwrap();
    analysis.finish().unwrap();
    let exit = analysis.cfg().find_point("exit").unwrap();
    assert_eq!(analysis.model.text(exit, &analysis.last_pass().parts(exit, usize::MAX)), "i = 1, (b = 1 ∨ b = 5)");
}
