import { RangeSet, StateEffect, StateField, type Extension, type RangeValue } from "@codemirror/state";

/** Ranges that are set from outside the editor, and move with the text until they are set again. */
export function slot<Value extends RangeValue>(provide?: (field: StateField<RangeSet<Value>>) => Extension) {
  const set = StateEffect.define<RangeSet<Value>>();
  const field = StateField.define<RangeSet<Value>>({
    create: () => RangeSet.empty as RangeSet<Value>,
    update: (ranges, { effects, changes }) =>
      effects.findLast((effect) => effect.is(set))?.value ?? ranges.map(changes),
    provide,
  });
  return { field, set };
}
