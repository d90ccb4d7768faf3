//! A pair that goes with the two outcomes of a condition.

#[derive(Clone, Copy)]
pub struct Sides<T> {
    pub when_true: T,
    pub when_false: T,
}

impl Sides<bool> {
    pub const BOTH: Sides<bool> = Sides { when_true: true, when_false: true };

    pub fn only(truth: bool) -> Sides<bool> {
        Sides::new(truth, !truth)
    }
}

impl<T> Sides<T> {
    pub fn new(when_true: T, when_false: T) -> Sides<T> {
        Sides { when_true, when_false }
    }

    /// Those of the negated condition.
    pub fn swapped(self) -> Sides<T> {
        Sides::new(self.when_false, self.when_true)
    }

    pub fn when(self, truth: bool) -> T {
        if truth { self.when_true } else { self.when_false }
    }
}
