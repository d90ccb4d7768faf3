//! The built-in examples, in the order of a course. Each is a file under `examples/`.

#[cfg(test)]
mod tests;

pub struct Example {
    pub name: &'static str,
    pub title: &'static str,
    pub chapter: &'static str,
    /// What to watch.
    pub description: &'static str,
    /// Those of the file's first line, `// nabla: OPTIONS`.
    pub options: &'static str,
    /// The file without that line, so that the menus alone hold the options. Options therefore name no line.
    pub source: &'static str,
}

/// A file's options and the rest of it.
const fn split(file: &'static str) -> (&'static str, &'static str) {
    const MARK: &[u8] = b"// nabla: ";
    let bytes = file.as_bytes();
    let mut end = 0;
    while bytes[end] != b'\n' {
        if end < MARK.len() && bytes[end] != MARK[end] {
            return ("", file);
        }
        end += 1;
    }
    (file.split_at(end).0.split_at(MARK.len()).1.trim_ascii(), file.split_at(end + 1).1)
}

macro_rules! gallery {
    ($($chapter:literal { $($name:literal $extension:ident $title:literal $description:literal;)* })*) => {
        &[$($({
            let (options, source) = split(include_str!(concat!("../../examples/", $name, ".", stringify!($extension))));
            Example { name: $name, title: $title, chapter: $chapter, description: $description, options, source }
        },)*)*]
    };
}

pub const EXAMPLES: &[Example] = gallery! {
    "Fixpoints" {
        "count" while "Count to 100"
            "At the loop's head ∇ gives up the upper bound of x, and Δ then wins it back. Only after that is the \
            assertion proved.";
        "collecting" while "The collecting semantics (Miné)"
            "With no abstraction, each point collects the very states that reach it, round by round. Every other \
            analysis approximates these sets: note the last one, where Y is a multiple of 10 from 110 to 210.";
        "kleene" while "Kleene iteration"
            "With no widening, the interval at the head grows by one for each turn of the loop. Put 1000 in place of \
            4, and see why that will not do.";
    }
    "Expressions and tests" {
        "squares" while "A difference of squares (Rival & Yi)"
            "An assignment evaluates its tree from the leaves up, in intervals. The two products are [9, 16] and [0, \
            1], so x ends in [8, 16].";
        "absolute" while "Absolute value (Rival & Yi)"
            "Each branch filters the precondition, and ⊔ merges the two results. One gives y ∈ [0, 8] and the other y \
            ∈ [1, 3], so y ends in [0, 8].";
        "refine" while "A test refines every operand (Miné)"
            "Step to the assumption and read its tree: values go up, then the refined root comes down. X shrinks to \
            [0, 3] and Y to [2, 5], though neither is compared with a constant.";
    }
    "Widening and narrowing" {
        "widening" while "Widening, then narrowing (Miné)"
            "In the Table, round 3 is where [0, 0] ∇ [0, 1] jumps to [0, +∞). The descent then brings the head down \
            to [0, 40], and the exit to 40.";
        "widening-point" while "Where to widen (Miné)"
            "Here ∇ sits at the start of the body, after the test, so nothing cuts its result back. The body gets [0, \
            +∞), where widening at the head gives [0, 39].";
        "flowchart" while "A flowchart (POPL’77)"
            "A loop written with a jump, and solved with a worklist. At the label, x climbs to [1, +∞) by ∇ and then \
            descends to [1, 101] by Δ.";
        "one-more-turn" while "No descent (Rival & Yi)"
            "Two passes over the body suffice, but the loop ends with x ∈ [1000, +∞). Set the narrowing steps to 1: \
            one more pass, with ⊓, gives exactly 1000.";
        "thresholds" while "Thresholds (Miné)"
            "Some turns skip the test that limits X, so no narrowing can bring a lost bound back. With thresholds ∇ \
            tries 5, then rests at 50; with auto it finds 40.";
        "unstable-threshold" while "A threshold must be stable (Miné)"
            "In the first loop ∇ stops at 15, since the test keeps X below it. The second loop's test lets Y pass \
            every threshold, and the bound is lost.";
        "delay" while "Delayed widening"
            "The flag changes once and then rests, so one ⊔ before the first ∇ keeps it in [0, 1]. Set the delay to 0 \
            and the assertion is lost, which narrowing cannot mend.";
        "unrolling" while "Unrolling"
            "The first turn is kept apart from the others, so the state in which last is unknown never reaches the \
            exit. Without unrolling, the head joins the two and the assertion is an alarm.";
        "nested" while "Nested loops"
            "The inner loop is stabilised on each turn of the outer one, and it widens only what its own body \
            changes, so i keeps its bounds. Choose jacobi to see the bound of i lost for good.";
    }
    "Value domains" {
        "rule-of-signs" while "The rule of signs (POPL’77)"
            "A literal counts only as its sign. That settles the product, but nothing is known of the sum: the price \
            of abstraction.";
        "signs" while "Signs in a loop (Miné)"
            "The lattice is finite, so the iteration ends with no widening. The exit is reached in round 2 with X = \
            0, because signs cannot tell 40 from 0.";
        "countdown" while "Signs beat intervals (Miné)"
            "From X ≥ 0 and X ≠ 0 follows X > 0, so X - 1 ≥ 0 and the sign is kept. Intervals widen past 0 and lose \
            it, unless 0 is a threshold.";
        "constants" while "Constants (Miné)"
            "In the middle of the body Y is always 7, a number that the program never writes. X takes two values at \
            the head, and from then on nothing is known of it.";
        "bounded" while "Int(m, n) (Padova)"
            "Any constant is exact, but other bounds must lie in [-2, 2], so x climbs to [0, 2] and then to [0, +∞), \
            as it would by ⊔ alone. Try the bounds -20,20 for an exact result, and 1,0 for constant propagation.";
        "congruences" while "Congruences"
            "Steps of 18 and -30 keep Y in 6ℤ + 2, since 6 is their greatest common divisor. No interval could show \
            that Y is never 0.";
        "product" while "A reduced product (Miné)"
            "Reduction keeps the bounds of X odd, so the loop ends with X = 11 and the branch is dead. Turn reduction \
            off: the loop then ends with [11, 12], and the branch seems to be taken.";
    }
    "Errors" {
        "init-signs" while "Initialisation and signs (Cousot)"
            "Both variables start at ERR, not initialised, and i < n with i POS makes n POS too. Start i from 0 \
            instead and in the body both are INI, initialised with any value, for ZERO ⊔ POS has no better element.";
        "error-signs" while "Errors and signs (Cousot)"
            "This lattice has POSZ, for ≥ 0, so counting from 0 keeps its sign. The variables start at INE, which \
            holds the initialisation error alone.";
        "bot" while "BOT is not empty (Cousot)"
            "No run survives the division, so x falls to BOT and the state is ⊥. Yet x is POS at the end, for BOT here \
            still holds the arithmetic error; in error-signs it is empty, and ⊥ stays.";
        "reductive" while "Reductive iteration (Cousot)"
            "Each side of & filters the same state, so one pass learns only that y is ZERO and z is NEG. Allow more \
            local iterations, and the branch goes to ⊥.";
        "short-circuit" while "What nested tests lose (Cousot)"
            "The same condition, split as a compiler would split it: each test is iterated alone. The inner branch \
            still has y and z at BOT, but x stays ZERO there, and the outer branch is not found dead.";
        "temporaries" while "What a temporary loses (Cousot)"
            "The first test is evaluated backward through the minus, and finds that y is ZERO. The second compares \
            with a copy, as compiled code would, and learns nothing of y.";
        "overflow" while "Errors and intervals (Cousot)"
            "After the test, b is 7 or not initialised (Ωi), and the lattice says both. The loop can end only by \
            overflow, so its exit is ⊥.";
    }
    "Backward analysis" {
        "backward-assignment" while "A backward assignment (Miné)"
            "The value that X must have afterwards is pushed down the tree of the expression. Only X ≤ 9 and Z ≥ 2 at \
            the entry can lead to the postcondition.";
        "sign-function" while "Forward, then backward (Miné)"
            "The forward pass leaves Y ∈ [0, 100] at the division: an alarm. The backward pass, shown last, keeps only \
            the states that may lead to Y = 0; that needs X = 0 in the branch where it is not, so no input can fail.";
    }
    "One framework" {
        "available" while "Available expressions (POPL’77)"
            "A forward problem whose answer is a greatest fixpoint: paths meet by intersection. The body computes a + \
            b again after it changes a, so that stays available at the head, and a * b does not.";
        "live" while "Live variables"
            "The same engine runs backward, from the uses of a variable to its assignments. Nothing reads the first \
            value of t, so t is not live after that line.";
        "frequencies" while "Frequencies (POPL’77)"
            "By Kirchhoff's law the test runs n = 1 + qn times, and the iterates are the sums 1 + q + q² + … With q = \
            1/2 the limit is 2; the jump to itself has no way out, and runs ∞ times.";
        "predicates" while "Strongest postconditions (POPL’77)"
            "Each point gets Floyd's predicate: all that is true there, with nothing abstracted. Follow how three \
            assignments exchange x and y with no third variable.";
    }
    "Relational domains" {
        "zones" while "Zones"
            "Intervals bound i and j one by one, and cannot prove that j ends at n. Zones bound differences, and find \
            i = j and i ≤ n.";
        "octagons" while "Octagons"
            "Now one counter rises as the other falls, and no difference is stable: zones raise an alarm. Octagons \
            also bound sums, and keep sent + left = 100.";
        "polyhedra" while "Polyhedra (Cousot & Halbwachs)"
            "The invariant i ≥ 2j + 2 has a slope that no octagon has. In the Plot, ⊔ makes a triangle at the \
            loop's head; ∇ keeps its two stable edges and drops the third.";
        "equalities" while "Affine equalities (Karr)"
            "Each ⊔ that changes the state adds a dimension, so the iteration ends with no widening. It keeps legs = \
            2·birds + 4·cats, far beyond an octagon and far cheaper than a polyhedron.";
        "grids" while "Grids (Granger)"
            "A bishop's moves fill the plane, so neither equalities nor polyhedra can say anything. A grid finds that \
            x + y stays even: the bishop keeps its colour.";
    }
    "Beyond convex" {
        "partition" while "Disjunctions"
            "Any convex domain, even polyhedra, fills the hole between the two branches, and 0 with it. With two \
            disjuncts the cases stay apart, and the division is proved.";
        "guided" while "Guided analysis (Gopan & Reps)"
            "The loop rises and then falls, and plain widening mixes the phases and loses the bound on x. Guided \
            analysis settles the first phase before it lets the second in.";
    }
    "Procedures" {
        "summary" c "A procedure's summary"
            "The state at the end of max relates its result, `return`, to its arguments, and both calls use that \
            summary. Intervals know nothing of a, b and c, and prove nothing.";
        "mccarthy" spl "Recursion: McCarthy's 91"
            "The summary is itself a fixpoint, widened like a loop. It finds that the result is at least 91, and at \
            least n - 10.";
    }
    "Termination" {
        "measure" while "A ranking function"
            "Neither counter falls in every turn, yet the loop ends. Checks gives the measure, and the Termination \
            panel of the Plot draws it along real runs.";
        "endless" while "A loop that may never end"
            "A countdown that misses 0 goes on for ever. Checks gives a set of states that the loop never leaves, and an input \
            that leads into it.";
    }
};
