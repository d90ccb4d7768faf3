int main() {
  unsigned char a = rand(0, 255), b = rand(3, 9);
  int either = a | b, both = a & b, shifted = a << rand(0, 2);
  signed char sum = a + b;
  switch (a & 3) {
    case 0: sum = ~sum;
    default: both = both >> 1;
  }
  assert(either <= 255 && both <= 4 && shifted <= 1020);
}
