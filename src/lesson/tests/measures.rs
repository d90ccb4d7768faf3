//! `measure` questions.

use serde_json::json;

use super::{asking, assert_marks};

#[test]
fn a_measure_is_marked_by_its_turns() {
    let program =
        "a := [0, 9]; b := [0, 9];\nwhile a > 0 do\n  if b > 0 then b := b - 1 else a := a - 1; b := 7 fi\ndone";
    let cases = [
        (json!("(a, b)"), "right", "at least 0"),
        (json!("decreases 8 * a + b"), "right", ""),
        (json!("b, a"), "wrong", "and the next with it at"),
        (json!("a - 9, b"), "wrong", "below 0"),
        (json!("a + c"), "unreadable", "`c`"),
    ];
    assert_marks(&asking("", program, "measure 2"), &cases);
}

#[test]
fn a_falling_real_is_left_to_the_teacher() {
    let halving = "var r : real; r := 1;\nwhile r > 0 do r := r / 2 done";
    assert_marks(&asking("", halving, "measure 2"), &[(json!("r"), "undecided", "fall for ever")]);
}
