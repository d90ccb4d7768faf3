// nabla: --domain octagons
int max(int x, int y) {
  if (x > y) return x;
  return y;
}

int main() {
  int a = unknown(), b = unknown(), c = unknown();
  int m = max(max(a, b), c);
  assert(m >= a);
}
