/** The Examples and Course menus. */

import { withLessons } from "../lesson/load";
import { chooseCourse, openExample } from "../state/actions";
import { configuration } from "../state/analysis";
import { catalog, example } from "../state/scene";
import { Item, Menu } from "../ui/Menu";

export function ExamplesMenu() {
  const { examples } = catalog.value;
  const chapters = [...new Set(examples.map(({ chapter }) => chapter))];
  return (
    <Menu label="Examples" drops name="Examples" width={54}>
      {(close) => (
        <>
          <div class="menu-columns">
            {chapters.map((chapter, index) => (
              <section>
                <h2>
                  {index + 1}. {chapter}
                </h2>
                {examples
                  .filter((entry) => entry.chapter === chapter)
                  .map((entry) => (
                    <Item
                      title={<span title={entry.description}>{entry.title}</span>}
                      current={entry === example.value}
                      onClick={() => {
                        close();
                        openExample(entry);
                      }}
                    />
                  ))}
              </section>
            ))}
          </div>
          <div class="menu-foot lessons-entry">
            <button
              type="button"
              onClick={() => {
                close();
                void withLessons(({ libraryOpen }) => (libraryOpen.value = true));
              }}
            >
              Lessons…
            </button>
            <span class="caption">These chapters with prose and questions, or a lesson of your own.</span>
          </div>
        </>
      )}
    </Menu>
  );
}

export function CourseMenu() {
  const standard = { name: null, title: "No course", summary: "Nabla’s defaults", options: {} };
  const courses = [standard, ...catalog.value.courses];
  const current = courses.find(({ name }) => name === configuration.value?.course) ?? standard;
  const chosen = (
    <>
      <span class="spoken">Course: </span>
      {current.title.split(",")[0]}
    </>
  );
  return (
    <Menu label={current === standard ? "Course" : chosen} drops name="Courses" width={26}>
      {(close) =>
        courses.map((course) => (
          <Item
            title={course.title}
            detail={course.summary}
            current={course === current}
            onClick={() => {
              close();
              chooseCourse(course.options);
            }}
          />
        ))
      }
    </Menu>
  );
}
