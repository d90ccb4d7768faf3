import { signal } from "@preact/signals";

/** The point whose next state Predict asks for. */
export const askedPoint = signal<number | null>(null);
