import { computed, type Signal } from "@preact/signals";

/** Read and set like a signal. Its readers hear only of changes to this part. */
export type Field<Part> = Pick<Signal<Part>, "value" | "peek" | "subscribe">;

/** One part of the value in a signal. Setting it replaces the whole, with `write`'s changes. */
export function field<Whole, Part>(
  whole: Signal<Whole>,
  read: (whole: Whole) => Part,
  write: (part: Part) => Partial<Whole>,
): Field<Part> {
  const part = computed(() => read(whole.value));
  return {
    get value() {
      return part.value;
    },
    set value(changed) {
      if (changed !== part.peek()) whole.value = { ...whole.peek(), ...write(changed) };
    },
    peek: () => part.peek(),
    subscribe: (listener) => part.subscribe(listener),
  };
}
