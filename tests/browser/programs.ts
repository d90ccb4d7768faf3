/** Programs unlike those of the gallery. */

/** 25 lines of C: calls, five variables in `main`, two loops, and an input that is never assigned. */
export const DEPOT = `int clamp(int value, int most) {
  if (value > most) return most;
  return value;
}

int main() {
  int orders;
  int capacity = 16;
  int count = 0, ticks = 0;
  int shipped = 0;
  while (ticks < orders) {
    ticks = ticks + 1;
    if (count < capacity) {
      count = count + 1;
    }
  }
  assert(count <= capacity);
  while (count > 0) {
    int batch = clamp(count, 4);
    count = count - batch;
    shipped = shipped + batch;
  }
  assert(shipped <= 16);
  return 100 / (count + 1);
}`;

/** Several statements on a line, with long names and large numbers. */
export const CROWDED = `remaining_capacity := 1000000; x := 0; y := 0; total_weight := [0, 250000];
while x < 10 do x := x + 1; y := y + 2; remaining_capacity := remaining_capacity - total_weight done;
assert y >= 0`;

export const TWO_ON_A_LINE = "x := 0; y := 0;\nwhile x < 10 do\n  x := x + 1\ndone";
