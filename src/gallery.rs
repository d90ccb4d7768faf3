//! The built-in examples, in the order of a course. Each is a file under `examples/`.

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
            let (options, source) = split(include_str!(concat!("../examples/", $name, ".", stringify!($extension))));
            Example { name: $name, title: $title, chapter: $chapter, description: $description, options, source }
        },)*)*]
    };
}

pub const EXAMPLES: &[Example] = gallery! {
    "Fixpoints" {
        "count" while "Count to 100"
            "At the loop's head ∇ gives up the upper bound of x, and Δ then wins it back. \
            Only after that is the assertion proved.";
        "kleene" while "Kleene iteration"
            "With no widening, the interval at the head grows by one for each turn of the loop. \
            Put 1000 in place of 4, and see why that will not do.";
    }
};
