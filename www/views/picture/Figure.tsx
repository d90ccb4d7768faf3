/** The room that a picture has, and a drawing with its caption in that room. */

import { useLayoutEffect, useRef, useState } from "preact/hooks";
import type { Picture } from "../../protocol";
import { Empty, Maths, predicting, selectedPoint, step, useAnswer } from "../kit";
import { shown } from "./choices";
import { captioned, useDrawingExports } from "./exports";
import { Canvas } from "./Shapes";
import "./picture.css";

/** A drawing that would have to shrink more than this scrolls. */
const LEAST_SCALE = 0.72;

export interface Room {
  /** In a drawing's units. */
  width: number;
  height: number;
  /** Pixels to a unit. It follows the size of type, so that Present enlarges pictures too. */
  unit: number;
}

export function useRoom() {
  const stage = useRef<HTMLDivElement>(null);
  const [room, setRoom] = useState<Room | null>(null);
  useLayoutEffect(() => {
    const element = stage.current;
    if (!element) return;
    const observer = new ResizeObserver(() => {
      const unit = parseFloat(getComputedStyle(element).fontSize) / 16;
      const [width, height] = [element.offsetWidth, element.offsetHeight].map((size) => Math.floor((size - 1) / unit));
      if (width && height) setRoom({ width: Math.max(1, width), height: Math.max(1, height), unit });
    });
    observer.observe(element);
    return () => observer.disconnect();
  }, []);
  return { stage, room };
}

/** Asks for the picture at the step, the selected point and the chosen variables. */
export function usePicture(call: "plot" | "lattice" | "abstractions") {
  const { stage, room } = useRoom();
  const request = room && {
    step: call === "abstractions" ? null : step.value,
    hideLater: predicting.value,
    point: selectedPoint.value,
    variables: shown().variables,
    width: room.width,
    height: room.height,
  };
  const { answer, problem } = useAnswer(call, request);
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

/** Its height is fixed, so that the picture above it stays still. */
function Caption({ picture }: { picture?: Picture }) {
  return (
    <div class="picture-caption" role="group" aria-label="Caption" tabIndex={picture && 0}>
      {picture?.caption && <Maths text={picture.caption} />} <span class="caption">{picture?.notes.join(" ")}</span>
    </div>
  );
}
