use super::*;

fn settings(line: &str) -> Outcome<Settings> {
    Settings::new(&Options::parse(line)?)
}

#[test]
fn an_option_given_by_hand_wins_over_the_preset() {
    let chosen = settings("--preset cousot --integers 8").unwrap();
    assert_eq!(chosen.semantics.width, Some(8));
    assert_eq!((chosen.iteration, chosen.semantics.division), (Iteration::Structural, Division::Natural));
}

#[test]
fn every_preset_is_offered_and_valid() {
    for preset in PRESETS {
        settings(&format!("--preset {}", preset.name)).unwrap();
        settings(preset.options).unwrap();
    }
}

#[test]
fn mistakes_are_named_with_a_suggestion() {
    for (line, hint) in [
        ("--iteraton jacobi", "did you mean `iteration`"),
        ("--iteration jacoby", "did you mean `jacobi`"),
        ("--delay -1", "whole number"),
        ("--bounds 1", "two whole numbers"),
        ("--analysis fx", "letters"),
        ("--probability 3=2", "from 0 to 1"),
        ("--delay", "needs a value"),
    ] {
        let message = settings(line).unwrap_err().message;
        assert!(message.contains(hint), "{line}: {message}");
    }
}

#[test]
fn options_survive_being_printed() {
    let options = Options::new().with("pre", "x' > 0 and y < 1").with("guided", true).with("bounds", "-2,2");
    assert_eq!(Options::parse(&options.to_string()).unwrap(), options);
    let spaced_flag = Options::new().with("guided", "false --delay");
    assert_eq!(Options::parse(&spaced_flag.to_string()).unwrap(), spaced_flag);
}

#[test]
fn a_first_line_comment_carries_options() {
    let read = |text| Options::of_program(&Source::new(text));
    let octagons = Options::new().with("domain", "octagons");
    assert_eq!(read("\u{feff}// nabla: --domain octagons\r\nskip").unwrap(), octagons);
    assert_eq!(read("/* nabla: –domain\u{a0}octagons */").unwrap(), octagons);
    let pasted = "\u{200b}∕∕ nabla: ––division ﬂoor —bounds –1,1\u{2028}skip";
    assert_eq!(read(pasted).unwrap().to_string(), "--bounds -1,1 --division floor");
    assert_eq!(read("skip\n// nabla: --domain octagons").unwrap(), Options::new());
    assert_eq!(read("# nabla: --delay x").unwrap_err().span, Some(Span::new(0, 18)));
}
