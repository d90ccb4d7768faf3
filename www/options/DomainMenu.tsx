import { Fragment } from "preact";
import { withDefinitions } from "../definition/load";
import type { DomainGroup, DomainInfo } from "../protocol";
import { configuration } from "../state/analysis";
import { catalog, layout } from "../state/scene";
import { Icon } from "../ui/Icon";
import { Item, Menu } from "../ui/Menu";
import { mainSettings, type Settings } from "./settings";
import "./options.css";

/** The domains by group, the course's first. A domain's tick makes it a factor of a product. */
export function DomainMenu({ label, settings }: { label: string; settings: Settings }) {
  const setting = settings.named("domain");
  if (!setting) return null;
  const own = configuration.value?.own ?? [];
  const isReplaced = (domain: DomainInfo) => own.some(({ name }) => name === domain.name);
  const all = [...own, ...catalog.value.groups.flatMap(({ domains }) => domains)];
  const find = (name: string) => all.find((domain) => domain.name === name);
  const factors = setting.value.split(",").map((name) => name.trim());
  const combinable = factors.every((name) => find(name)?.combines);

  const course = catalog.value.courses.find(({ name }) => name === settings.course);
  const taught = course?.domains.flatMap((name) => find(name) ?? []) ?? [];
  const groups: DomainGroup[] = [
    { title: "In this course", domains: taught },
    ...catalog.value.groups.map(({ title, domains }) => ({
      title,
      domains: domains.filter((domain) => !taught.includes(domain) && !isReplaced(domain)),
    })),
  ];

  const entry = ({ name, title, summary, combines }: DomainInfo, close: () => void) => {
    const isFactor = factors.includes(name);
    const toggled = isFactor ? factors.filter((factor) => factor !== name) : [...factors, name];
    const choose = () => {
      close();
      setting.set(name);
    };
    return (
      <div class="item-row" key={name}>
        <Item title={title} detail={summary} current={isFactor} onClick={choose} />
        {combines && combinable && (
          <input
            type="checkbox"
            class="factor"
            checked={isFactor}
            disabled={toggled.length === 0}
            aria-label={`${title} as a factor of a product`}
            title={isFactor ? "Take it out of the product" : "Make a product with it"}
            onChange={() => setting.set(toggled.join(","))}
          />
        )}
      </div>
    );
  };

  const mayWrite = settings === mainSettings.value && layout.value !== "embed";
  const yours = (close: () => void) =>
    (own.length > 0 || mayWrite) && (
      <section>
        <h2>Yours</h2>
        {own.map((domain) => entry(domain, close))}
        {mayWrite && (
          <Item
            title="Your own…"
            detail="Write a domain in a few lines, and see which laws it breaks."
            onClick={() => {
              close();
              void withDefinitions(({ writeOwnDomain }) => writeOwnDomain());
            }}
          />
        )}
      </section>
    );

  const button = (
    <>
      <span class="field-label">{label} </span>
      <span class="field-value">
        <span>{factors.map((name) => find(name)?.title ?? name).join(" × ")}</span>
        <Icon name="down" />
      </span>
    </>
  );
  return (
    <Menu label={button} class="field" name="Domains" width={56}>
      {(close) => (
        <>
          {combinable && <p class="menu-lead">Choose a domain, or tick several for their product.</p>}
          <div class="menu-columns">
            {groups
              .filter(({ domains }) => domains.length > 0)
              .map(({ title, domains }) => (
                <Fragment key={title}>
                  {title === "Exact" && yours(close)}
                  <section>
                    <h2>{title}</h2>
                    {domains.map((domain) => entry(domain, close))}
                  </section>
                </Fragment>
              ))}
          </div>
        </>
      )}
    </Menu>
  );
}
