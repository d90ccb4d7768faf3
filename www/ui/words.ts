/** The analyser's messages and the options' values start in lower case. */
export function capitalised(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

/** With commas between thousands. `toLocaleString` would set a format up at each call. */
export const counted = new Intl.NumberFormat("en").format;

/** A hyphen that stands for a minus becomes one. */
export function withMinus(text: string): string {
  return text.replace(/(^|[^\p{L}\d-])-(?=[\d∞\s]|\p{L}\b|$)/gu, "$1−");
}
