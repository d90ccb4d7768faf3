/** A graph on a stage that pans and zooms. */

import type { ComponentChildren } from "preact";
import { Canvas } from "../../picture/Canvas";
import { useRoom } from "../../picture/room";
import type { Drawing } from "../../protocol";
import { Empty, IconButton } from "../kit";
import { useCamera } from "./camera";
import type { Layout } from "./plan";

interface StageProps {
  /** The controls beside those of the zoom. */
  choices: ComponentChildren;
  layout?: Layout;
  drawing?: Drawing;
  /** The node to keep in view. */
  focus?: number;
  fault?: string;
  /** What can be clicked, over the drawing. */
  children: ComponentChildren;
}

export function Stage({ choices, layout, drawing, focus, fault, children }: StageProps) {
  const { stage, room } = useRoom();
  const { scale, band, actions, handlers } = useCamera(stage, room, layout, focus);
  return (
    <>
      <div class="choices">
        {choices}
        <span class="zoom">
          <IconButton icon="minus" label="Zoom out" shortcut="−" onClick={actions.further} />
          <IconButton icon="plus" label="Zoom in" shortcut="+" onClick={actions.closer} />
          <IconButton icon="fit" label="Fit the graph" shortcut="0" onClick={actions.fit} />
        </span>
      </div>
      <div
        class="stage"
        ref={stage}
        role="group"
        aria-label="Graph. The arrow keys pan, plus and minus zoom, and 0 fits."
        tabIndex={0}
        {...handlers}
      >
        {fault && <Empty text={fault} />}
        {drawing && (
          <Canvas drawing={drawing} scale={scale} band={band}>
            {children}
          </Canvas>
        )}
      </div>
    </>
  );
}
