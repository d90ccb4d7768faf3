/** The lattice of values with a variable's chain, the tables of its operators, a calculator, and the order among domains. */

import { Choice, ContextChoice, PointChoice, show, shown } from "../../picture/choices";
import { Figure, usePicture } from "../../picture/Figure";
import type { View, ViewProps } from "../kit";
import { Calculator } from "./Calculator";
import { Operators } from "./Operators";
import { Panels } from "./Panels";
import "./lattice.css";

export const lattice: View = { title: "Lattice", Component: Lattice, fills: true };

function Lattice({ outline }: ViewProps) {
  const { panel } = shown();
  const others = { calculator: Calculator, domains: Domains }[panel] ?? Values;
  const Panel = panel.startsWith("operators") ? Operators : others;
  return (
    <div class="picture lattice">
      <Panels />
      <Panel outline={outline} />
    </div>
  );
}

function Values({ outline }: ViewProps) {
  const figure = usePicture("lattice");
  const { picture } = figure;
  const [variable] = picture?.shown ?? [];
  const others = (name: string) => shown().variables.filter((other) => other !== name);
  return (
    <>
      <div class="choices">
        {picture && variable && (
          <Choice
            label="Variable"
            value={variable}
            options={picture.variables.map((name) => [name, name])}
            onChange={(name) => show({ variables: [name, ...others(name)].slice(0, 2) })}
          >
            {null}
          </Choice>
        )}
        {picture && <PointChoice outline={outline} point={picture.point} />}
        {picture && <ContextChoice picture={picture} />}
      </div>
      <Figure {...figure} />
    </>
  );
}

function Domains() {
  return <Figure {...usePicture("abstractions")} />;
}
