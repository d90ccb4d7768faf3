/** A picture that the analyser draws, with its caption. */

import type { Picture } from "../protocol";
import { useAnswer } from "../state/query";
import { predicting, selectedPoint, step } from "../state/scene";
import { Empty } from "../ui/Empty";
import { Maths } from "../ui/Maths";
import { Canvas } from "./Canvas";
import { chosenContext, shown } from "./choices";
import { captioned, useDrawingExports } from "./exports";
import { useRoom } from "./room";
import "./picture.css";

/** A drawing that would have to shrink more than this scrolls. */
const LEAST_SCALE = 0.72;

/** For a picture at the step, the selected point and the chosen variables. It is null until the stage has its size. */
export function usePictureRequest() {
  const { stage, room } = useRoom();
  const request = room && {
    step: step.value,
    hideLater: predicting.value,
    point: selectedPoint.value,
    context: chosenContext(),
    variables: shown().variables,
    width: room.width,
    height: room.height,
  };
  return { stage, room, request };
}

export function usePicture(call: "plot" | "turns" | "lattice" | "abstractions") {
  const { stage, room, request } = usePictureRequest();
  const { answer, problem } = useAnswer(
    call,
    request && call === "abstractions" ? { ...request, step: null } : request,
  );
  return { name: call, stage, room, picture: answer, problem };
}

export function Figure({ name, stage, room, picture, problem }: ReturnType<typeof usePicture>) {
  const drawing = picture?.drawing;
  useDrawingExports(name, drawing && (() => captioned(drawing, picture.caption, picture.notes)));
  const fit = room && drawing ? Math.min(1, room.width / drawing.width, room.height / drawing.height) : 1;
  const scale = Math.max(fit, LEAST_SCALE) * (room?.unit ?? 1);
  return (
    <>
      <div class="stage" ref={stage} role="group" aria-label="Picture" tabIndex={fit < LEAST_SCALE ? 0 : undefined}>
        {drawing ? (
          <Canvas drawing={drawing} scale={scale} />
        ) : (
          <Empty text={problem?.message ?? picture?.notes.join(" ") ?? ""} />
        )}
      </div>
      <Caption picture={drawing ? picture : undefined} />
    </>
  );
}

/** It keeps room for two lines, so that the picture above it seldom moves. */
function Caption({ picture }: { picture?: Picture }) {
  return (
    <div class="picture-caption" role="group" aria-label="Caption" tabIndex={picture && 0}>
      {picture?.caption && <Maths text={picture.caption} />} <span class="caption">{picture?.notes.join(" ")}</span>
    </div>
  );
}
