//! Makes a failing program small enough to read: lines and options are dropped for as long as it still fails.

use crate::testing::Sample;

/// A sample that `fails`, and from which no option, run of lines or pair of lines can be dropped.
/// It stays a valid program.
pub fn shrink(mut sample: Sample, fails: impl Fn(&Sample) -> bool) -> Sample {
    while let Some(smaller) = reductions(&sample).find(|smaller| smaller.lower().is_ok() && fails(smaller)) {
        sample = smaller;
    }
    sample
}

/// The largest cuts come first. A pair of lines may be a header and its closer, whose body then stays.
fn reductions(sample: &Sample) -> impl Iterator<Item = Sample> + use<> {
    let count = sample.text.lines().count();
    let runs = (1..count).rev().flat_map(move |length| (0..=count - length).map(move |at| (at..at + length).collect()));
    let pairs = (0..count).flat_map(move |first| (first + 2..count).map(move |last| vec![first, last]));
    let original = sample.clone();
    let shorter = runs.chain(pairs).map(move |dropped: Vec<usize>| without_lines(&original, &dropped));
    let without = |name| Sample { text: sample.text.clone(), options: sample.options.clone().without(name) };
    let plainer: Vec<Sample> = sample.options.iter().map(|(name, _)| without(name)).collect();
    shorter.chain(plainer)
}

fn without_lines(sample: &Sample, dropped: &[usize]) -> Sample {
    let kept = sample.text.lines().enumerate().filter(|(index, _)| !dropped.contains(index));
    Sample { text: kept.map(|(_, line)| format!("{line}\n")).collect(), options: sample.options.clone() }
}

#[test]
fn only_what_causes_a_failure_is_left() {
    let text = "a := 1;\nwhile a < 9 do\nb := a;\nif b > 2 then\nc := 7 / b;\nendif;\na := a + 1;\ndone;\nprint a;\n";
    let sample = Sample::new(text, "--domain signs --delay 2 --language while");
    let small = shrink(sample, |sample| sample.text.contains('/') && sample.options.get("delay").is_some());
    assert_eq!(small.to_string(), "// nabla: --delay 2\nc := 7 / b;\n");
}
