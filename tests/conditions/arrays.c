unsigned char seen[3] = {4, 1};

void fill(int cells[], int count, int value) {
  for (int at = 0; at < count; at++) cells[at] = value;
}

int main() {
  int low[2], high[5];
  fill(low, 2, 1);
  fill(high, 5, seen[1]);
  int best = high[0];
  for (int at = 1; at < 5; at++)
    if (high[at] > best) best = high[at];
  seen[2] = low[1];
}
