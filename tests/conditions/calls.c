int count;
int next(int by) { count += by; return count; }
int sum(int n) { if (n <= 0) return 0; return sum(n - 1) + 2; }
int main() {
  unsigned u = 0;
  int x = rand(0, 5);
  u = u - 1;
  if (next(1) > 0 && next(x) > 3) x = x > 4 ? next(2) : sum(x);
  for (int x = 0; x < 3; x++) next(1);
  assert(count >= 1);
}
