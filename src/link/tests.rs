use std::time::{Duration, Instant};

use fastrand::Rng;

use super::*;
use crate::options::{REGISTRY, Settings, Values};

const COUNT: &str = "x := 1;\nwhile x <= 100 do x := x + 1 done; // ∇ & \"100%\"\nassert x = 101\n";

fn link(text: &str, options: &str) -> Link {
    to_analysis(text, None, &Options::parse(options).unwrap()).unwrap()
}

fn decoded(address: &str) -> Link {
    Link::decode(address).unwrap().unwrap()
}

fn message(address: &str) -> String {
    Link::decode(address).unwrap_err().message
}

fn full_link() -> Link {
    Link {
        step: Some(14),
        view: Some("table".into()),
        mode: Some("present".into()),
        compare: Some(Options::parse("--domain signs --pre 'x > 0 && y != 1'").unwrap()),
        point: Some(3),
        show: Some("x,y'".into()),
        ..link(COUNT, "--domain intervals,parity --delay 2 --guided --pre 'x + 1 ≥ 0'")
    }
}

#[test]
fn a_link_reads_back_from_any_copy() {
    let fragment = full_link().encode();
    assert!(fragment.starts_with("#v=1&") && fragment.is_ascii() && !fragment.contains([' ', '"', '\'', '<', '(']));
    for address in [
        fragment.clone(),
        fragment[1..].to_owned(),
        format!("  <https://example.org/course/nabla.html?x=1{fragment}>\n"),
        format!("file:///C:/nabla.html{}", fragment.replace('&', "&amp;")),
        format!("{}\r\n {}", &fragment[..fragment.len() - 30], &fragment[fragment.len() - 30..]),
    ] {
        assert_eq!(decoded(&address), full_link(), "{address}");
    }
}

#[test]
fn links_of_version_one_keep_their_meaning() {
    let link = decoded("#v=1&z=q1CwslUwtOZKLC5OLSpRqFAA8gA&domain=signs&language=while&step=2&view=table&mode=embed");
    assert_eq!(link.program, Program::Text("x := 1;\nassert x = 1".into()));
    assert_eq!(link.options.to_string(), "--domain signs --language while");
    assert_eq!((link.step, link.view.as_deref(), link.mode.as_deref()), (Some(2), Some("table"), Some("embed")));
}

#[test]
fn a_link_may_be_written_by_hand() {
    let link = decoded("#code=x%20:=%20x+1;%0Ay=x%2&guided");
    assert_eq!(link.program, Program::Text("x := x+1;\ny=x%2".into()));
    assert_eq!(link.options.to_string(), "--guided");
    assert_eq!(decoded("#example=count").program, Program::Example("count".into()));
    for other in ["", "#", "#top", "https://example.org/", "x := 1"] {
        assert_eq!(Link::decode(other), Ok(None));
    }
}

#[test]
fn only_options_that_change_something_are_written() {
    let written = |text, options| link(text, options).options.to_string();
    assert_eq!(written(COUNT, "--delay 0 --domain intervals --language auto"), "--language while");
    assert_eq!(written(COUNT, "--preset mine --iteration jacobi"), "--language while --preset mine");
    assert_eq!(written(COUNT, "--preset mine --iteration wto"), "--iteration wto --language while --preset mine");
    let commented = "// nabla: --delay 2 --preset mine --language c\nint x = 1;";
    assert_eq!(written(commented, "--delay 2 --points compact"), "--language c");
    assert_eq!(written(commented, "--delay 0 --points all"), "--delay 0 --language c --points all");
}

#[test]
fn every_cut_in_a_written_link_is_named() {
    let examples = crate::gallery::EXAMPLES.iter().map(|example| link(example.source, example.options));
    for link in examples.chain([full_link(), link("", "")]) {
        let address = format!("https://example.org/{}", link.encode());
        assert_eq!(decoded(&address), link);
        for end in address.find("#v").unwrap() + 2..address.len() {
            assert!(message(&address[..end]).contains("cut short"), "{}", &address[..end]);
        }
    }
}

#[test]
fn a_link_never_ends_in_punctuation() {
    let mut padded = 0;
    for seed in 0..300 {
        let text = crate::testing::Sample::random(&mut Rng::with_seed(seed)).text;
        let packed = packing::pack(&text);
        assert!(packed.ends_with(char::is_alphanumeric), "{packed}");
        assert_eq!(packing::unpack(&packed), Ok(text));
        assert_eq!(packing::unpack(&packed[..packed.len() - 1]), Err(packing::Fault::Truncated));
        padded += usize::from(packed.starts_with("AAAA"));
    }
    assert!(padded > 0, "no case needed the empty block");
}

#[test]
fn a_cut_in_a_word_is_named_wherever_the_program_stands() {
    for end in ["dom", "domain=", "domain=signs,oct", "iteration=jac", "guided=tr", "view=ta", "mode=embed,", "step="] {
        assert!(message(&format!("#v=1&code=skip&{end}")).contains("cut short"), "{end}");
    }
}

#[test]
fn faults_are_told_apart() {
    assert!(message("#v=2&new=field").contains("later version"));
    assert!(message("#v=99999999999999999999&code=x").contains("later version"));
    assert!(message("#v=one&code=x").contains("damaged"));
    assert!(message("#v=1&z=!!!!").contains("damaged"));
    assert!(message("#v=1&code=x&example=count").contains("more than one"));
    assert!(message("#v=1&code=x&dleay=2").contains("did you mean `delay`"));
    assert!(message("#v=1&code=x&step=-1").contains("whole number"));
    assert!(message("#v=1&code=x&view=tabel").contains("did you mean `table`"));
}

#[test]
fn inflation_stops_at_the_source_limit() {
    let blank = |length| format!("#v=1&z={}", packing::pack(&" ".repeat(length)));
    assert!(Link::decode(&blank(crate::limits::SOURCE_BYTES)).is_ok());
    for length in [crate::limits::SOURCE_BYTES + 1, 2 * crate::limits::SOURCE_BYTES] {
        assert!(message(&blank(length)).contains("limit of 2000000 bytes"));
    }
}

/// Runs the case on seeds from 0: a few thousand, and then more for `NABLA_FUZZ_SECONDS`.
fn fuzz(case: impl Fn(&mut Rng)) {
    let seconds = std::env::var("NABLA_FUZZ_SECONDS").map_or(0, |seconds| seconds.parse().unwrap());
    let deadline = Instant::now() + Duration::from_secs(seconds);
    let seeds = (0..).take_while(|&seed| seed < 5_000 || Instant::now() < deadline);
    println!("{} cases", seeds.map(|seed| case(&mut Rng::with_seed(seed))).count());
}

fn mutated(text: &str, rng: &mut Rng) -> String {
    let pieces =
        ["&", "=", "%", "%F0", "#", ",", "'", "\"", "\\", " ", "--", "-", "∞", "1e999", "/0", "\0", "z", "9999999999"];
    let mut chars: Vec<char> = text.chars().collect();
    for _ in 0..rng.usize(..4) {
        let at = rng.usize(..=chars.len());
        let end = (at + rng.usize(..6)).min(chars.len());
        match rng.u8(..4) {
            0 => chars.truncate(at),
            1 => drop(chars.splice(at..end, [rng.alphanumeric()])),
            2 => drop(chars.splice(at..at, chars[rng.usize(..=at)..end].to_vec())),
            _ => drop(chars.splice(at..end, pieces[rng.usize(..pieces.len())].chars())),
        }
    }
    chars.into_iter().collect()
}

#[test]
fn fuzz_links() {
    let seeds = [full_link().encode(), "#code=x%20:=%201&bounds=-1,inf&probability=3%3D1/2".into()];
    fuzz(|rng| {
        let address = mutated(&seeds[rng.usize(..seeds.len())], rng);
        match Link::decode(&address) {
            Ok(Some(link)) => assert_eq!(decoded(&link.encode()), link, "{address}"),
            Ok(None) => {}
            Err(error) => assert!(error.message.contains("link"), "{address}"),
        }
    });
}

fn random_options(rng: &mut Rng) -> Options {
    let texts = ["intervals", "signs,parity", "-3,5", "all", "2,head@2", "auto", "5,15", "fb", "x > 0", "2=1/3"];
    let option = |_| {
        let spec = &REGISTRY[rng.usize(..REGISTRY.len())];
        let value = match spec.values {
            _ if rng.u8(..4) == 0 && !spec.default.is_empty() => spec.default.to_owned(),
            Values::OneOf(values) => values[rng.usize(..values.len())].to_owned(),
            Values::Count(least, _) => (least + rng.usize(..4)).to_string(),
            Values::Flag => rng.bool().to_string(),
            Values::Text(_) => texts[rng.usize(..texts.len())].to_owned(),
        };
        (spec.name, value)
    };
    (0..4).map(option).filter(|(_, value)| value != crate::options::STRONGEST).collect()
}

/// Whatever the options and the first line say, a link means the same or both are refused.
#[test]
fn fuzz_options() {
    fuzz(|rng| {
        let Ok(options) = Options::parse(&mutated(&random_options(rng).to_string(), rng)) else { return };
        assert_eq!(Options::parse(&options.to_string()).as_ref(), Ok(&options));
        let text = format!("// nabla: {}\n{COUNT}", mutated(&random_options(rng).to_string(), rng));
        let meaning = |options: &Options| {
            let settings = Settings::new(&options.over(&Options::of_program(&Source::new(&text))?))?;
            Outcome::Ok(format!("{:?}", Settings { language: None, ..settings }))
        };
        let through_link = to_analysis(&text, None, &options).and_then(|link| meaning(&link.options));
        assert_eq!(through_link, meaning(&options), "{options} over {text}");
    });
}

#[test]
fn the_end_of_a_sentence_is_no_part_of_a_link() {
    for ending in [".", ").", "!\""] {
        assert_eq!(decoded(&(full_link().encode() + ending)), full_link());
    }
}

#[test]
fn a_link_carries_a_definition_whole_even_if_it_cannot_be_read() {
    let stored =
        "#v=1&definition=domain%20mine%0Avalue%20POS%20means%20n%20%3E%200%0A&domain=mine,parity&view=domain&code=skip";
    let link = Link::decode(stored).unwrap().unwrap();
    assert_eq!(link.options.get("definition"), Some("domain mine\nvalue POS means n > 0\n"));
    assert_eq!(link.options.get("domain"), Some("mine,parity"));

    let unfinished = Options::new().with("domain", "mine").with("definition", "domain mine // & #\nvalue POS mea");
    let link = Link::new(Program::Text("skip".into()), unfinished.clone());
    assert_eq!(Link::decode(&link.encode()).unwrap().unwrap().options, unfinished);
}
