//! Links to lessons as the page holds them, and a scene as a block of a lesson.

use super::sharing::{LessonLink, Link};
use crate::link::{self, LessonSource};
use crate::options::Options;
use crate::present::answers::options_of;
use crate::source::{Outcome, Source};
use crate::syntax;

pub fn encode(lesson: LessonLink) -> String {
    let source = match (lesson.path, lesson.built_in) {
        (Some(path), _) => LessonSource::Path(path),
        (None, Some(name)) => LessonSource::BuiltIn(name),
        (None, None) => LessonSource::Text(lesson.text),
    };
    link::LessonLink { source, page: lesson.page.saturating_add(1), present: lesson.present }.encode()
}

pub fn follow(address: &str) -> Outcome<LessonLink> {
    let link::LessonLink { source, page, present } = link::LessonLink::decode(address)?;
    let empty = LessonLink { text: String::new(), path: None, built_in: None, page: page - 1, present };
    Ok(match source {
        LessonSource::Text(text) => LessonLink { text: Source::new(&text).text().to_owned(), ..empty },
        LessonSource::BuiltIn(name) => LessonLink { built_in: Some(name), ..empty },
        LessonSource::Path(path) => LessonLink { path: Some(path), ..empty },
    })
}

/// A `nabla` block that opens on this scene, after a `domain` block if the scene has a definition.
pub fn block(scene: &Link) -> Outcome<String> {
    let mut options =
        link::to_analysis(&scene.source, scene.extension.as_deref(), &options_of(&scene.options))?.options;
    let source = Source::new(&scene.source);
    if options.get("language") == Some(syntax::detect(&source, None).name()) {
        options = options.without("language");
    }
    let definition = options.get("definition").map(|text| fenced("domain", text) + "\n");
    let place = [
        ("view", scene.view.clone()),
        ("step", scene.step.map(|step| step.to_string())),
        ("point", scene.point.map(|point| (point + 1).to_string())),
        ("compare", scene.compare.as_ref().map(|compared| options_of(compared).to_string())),
        ("show", scene.show.clone()),
    ];
    let place: Options = place.into_iter().filter_map(|(name, value)| Some((name, value?))).collect();
    let words = ["nabla".to_owned(), options.without("definition").to_string(), place.to_string()];
    let words: Vec<String> = words.into_iter().filter(|word| !word.is_empty()).collect();
    Ok(definition.unwrap_or_default() + &fenced(&words.join(" "), source.text()))
}

/// The fence is longer than any run of backquotes in the text.
fn fenced(info: &str, text: &str) -> String {
    let longest = text.split(|c| c != '`').map(str::len).max().unwrap_or_default();
    let fence = "`".repeat(longest.max(2) + 1);
    format!("{fence}{info}\n{}\n{fence}\n", text.trim_end())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::lesson::Marker;
    use crate::present::answers::option_map;

    #[test]
    fn a_scene_reads_back_from_its_block() {
        let options = |line| option_map(&Options::parse(line).unwrap());
        let scene = Link {
            source: "/*\n```\n*/ x := y".into(),
            options: options("--domain zones --pre 'y > 0'"),
            view: Some("compare".into()),
            step: Some(2),
            point: Some(1),
            compare: Some(options("--domain signs --guided")),
            ..Link::default()
        };
        let lesson = Marker::new(&block(&scene).unwrap()).lesson;
        assert_eq!(lesson.faults, []);
        let read = lesson.programs[0].clone();
        assert_eq!(read.source.trim_end(), scene.source);
        assert_eq!((read.options, read.compare), (scene.options, scene.compare));
        assert_eq!((read.view, read.step, read.point), (scene.view, scene.step, scene.point));
    }
}
