//! Domains written in the notation: on random programs, and beside the built-in domains that they imitate.

use std::rc::Rc;

use fastrand::Rng;

use super::{check, configure, run_all};
use crate::analysis::{Analysis, Verdict};
use crate::domain::catalog::Entry;
use crate::domain::defined::tests::generator::random_finite_domain;
use crate::domain::defined::{OwnDomain, TEMPLATES};
use crate::gallery;
use crate::logic::{Inclusion, Judge};
use crate::math::Type;
use crate::options::Options;
use crate::testing::{Sample, pick, seeds};

const SIGNS: &str = "domain my value Z means n = 0 value N means n <= 0 value P means n >= 0";
const CONGRUENCES: &str = "domain my
    value class(m, r) means if m = 0 then n = r else (n - r) % m = 0
    top = class(1, 0)
    alpha(a, a) = class(0, a)
    join(class(m, r), class(k, s)) = class(gcd(m, k, r - s), r)
    add(class(m, r), class(k, s)) = class(gcd(m, k), r + s)
    mul(class(m, r), class(k, s)) = class(gcd(m * k, m * s, k * r), r * s)";

fn read(text: &str) -> Rc<OwnDomain> {
    OwnDomain::read(text).unwrap().remove(0)
}

#[test]
fn lawful_definitions_hold_every_run() {
    let case = |seed: u64| {
        let mut random = Rng::with_seed(seed);
        // One definition serves several programs in a row, so that its laws are tested once.
        let choice = &mut Rng::with_seed(seed / 10);
        let text = match choice.u8(..4) {
            0 => pick(choice, &[TEMPLATES[2].1, TEMPLATES[3].1, TEMPLATES[4].1, CONGRUENCES]).to_owned(),
            _ => std::iter::repeat_with(|| random_finite_domain(choice))
                .find(|text| read(text).flaw().is_none())
                .unwrap(),
        };
        assert!(read(&text).flaw().is_none(), "{text}");
        let sample = Sample::random(&mut random);
        let options = configure(&mut random, &Entry::of_own(read(&text)), &sample).with("definition", text);
        (format!("seed {seed}"), Sample { options, ..sample }, random)
    };
    let (count, states) = (seeds(200).count(), run_all(seeds(200).map(case), check));
    assert!(count < 100 || states > 10 * count, "the runs are too short to show anything");
}

fn analysis(source: &str, options: &Options) -> Option<Analysis> {
    let mut analysis = Analysis::start(source, None, options, false).ok()?;
    analysis.finish().ok()?;
    analysis.is_complete().then_some(analysis)
}

fn with_definition(text: &str) -> Options {
    Options::new().with("definition", text).with("domain", read(text).name())
}

/// The examples on which a definition and a built-in domain differ at some point. Those with fractions are left out,
/// since a definition speaks of integers.
fn differences(built_in: &str, definition: &str) -> Vec<&'static str> {
    let mut compared = 0;
    let differs = |example: &&gallery::Example| {
        let Some(theirs) = analysis(example.source, &Options::new().with("domain", built_in)) else { return false };
        if theirs.cfg().variables.iter().any(|variable| variable.ty == Type::Real) {
            return false;
        }
        let ours = analysis(example.source, &with_definition(definition)).unwrap();
        compared += 1;
        (0..ours.cfg().points.len()).any(|point| {
            let [a, b] =
                [&ours, &theirs].map(|it| it.model.formula(point, &it.last_pass().parts(point, usize::MAX)).unwrap());
            let judge = Judge::new(ours.cfg().variables.clone());
            [judge.includes(&a, &b), judge.includes(&b, &a)].iter().any(|found| !matches!(found, Inclusion::Holds))
        })
    };
    let names = gallery::EXAMPLES.iter().filter(differs).map(|example| example.name).collect();
    assert!(compared > 30);
    names
}

#[test]
fn the_notation_gives_the_built_in_states_on_the_gallery() {
    for (built_in, definition) in [("signs", SIGNS), ("constants", TEMPLATES[3].1), ("intervals", TEMPLATES[4].1)] {
        assert_eq!(differences(built_in, definition), [""; 0], "{built_in}");
    }
    // The built-in parity sees a literal itself: that `1 = 1` is true, and that `1 / 0` fails.
    assert_eq!(differences("parity", TEMPLATES[2].1), ["thresholds", "bot"]);
}

#[test]
fn an_unsound_domain_proves_nothing_and_shows_the_run_that_escapes() {
    let options = with_definition(&format!("{}\ndiv(POS, POS) = POS", TEMPLATES[1].1));
    let unsound = analysis("a := [1, 9];\nq := a / 5;\nassert q > 0;\nassert a > 0", &options).unwrap();
    assert_eq!(unsound.abstract_verdicts(), [Verdict::Possible, Verdict::Possible]);
    let run = unsound.escaping_run().unwrap();
    assert_eq!(run.point, unsound.cfg().find_point("after@2").unwrap());
    assert!(run.values.ends_with("q = 0"), "{}", run.text);
    assert!(unsound.notices()[0].contains("POS / POS = POS, but 1 / 2 = 0"));

    let unharmed = analysis("q := 9 / 2", &options).unwrap();
    assert!(unharmed.escaping_run().is_none());
}
