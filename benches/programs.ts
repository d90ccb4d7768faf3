/** Families of Spl programs that grow with a number. */

export const times = (n: number, piece: (index: number) => string, between = "\n") =>
  Array.from({ length: n }, (_, index) => piece(index)).join(between);

const main = (variables: string, body: string) => `var ${variables};\nbegin\n${body}\nend\n`;
const numbered = (n: number) => times(n, (k) => `v${k}:int`, ", ");

export function loops(n: number): string {
  const loop = (k: number) =>
    `left = ${20 + (k % 50)};\ntaken = 0;\nwhile left > 0 do\n  left = left - 1;\n  taken = taken + 1;\ndone;`;
  return main("left:int, taken:int", times(n, loop));
}

/** Each counter runs up to the one around it. */
export function nest(n: number): string {
  const opening = times(n, (k) => `v${k + 1} = 0;\nwhile v${k + 1} < v${k} do`);
  return main(numbered(n + 1), `v0 = 30;\n${opening}\n${times(n, (k) => `v${n - k} = v${n - k} + 1;\ndone;`)}`);
}

/** Each variable follows the one before it, so all are related. */
export function variables(n: number): string {
  const body = times(n - 1, (k) => `  v${k + 1} = v${k} + 2;`);
  return main(numbered(n), `${times(n, (k) => `v${k} = ${2 * k};`)}\nwhile v0 < 64 do\n  v0 = v0 + 1;\n${body}\ndone;`);
}

export function branches(n: number): string {
  const branch = (k: number) => `if brandom then\n  low = low - 1;\nelse\n  high = high + ${1 + (k % 2)};\nendif;`;
  return main("low:int, high:int", `low = 0;\nhigh = 0;\n${times(n, branch)}`);
}

export function calls(n: number): string {
  const procedure = (k: number) =>
    `proc add${k}(given:int) returns (sum:int)\nbegin\n  sum = given + ${1 + (k % 7)};\nend`;
  const body = `assume first >= 0 and first <= 5;\nlast = first;\n${times(n, (k) => `last = add${k}(last);`)}`;
  return `${times(n, procedure)}\n${main("first:int, last:int", body)}`;
}
