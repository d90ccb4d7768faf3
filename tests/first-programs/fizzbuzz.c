#include "stdio.h"
#ifndef N
#  define N 100
#endif
#define DIVIDES(d, n) ((n) % (d) == 0)

int main(int argc, char** argv) {
  (void) argc; (void) argv;
  for (size_t i = 1; i <= N; i++) {
    if (DIVIDES(15, i)) puts("FizzBuzz");
    else if (DIVIDES(3, i)) puts("Fizz");
    else if (DIVIDES(5, i)) puts("Buzz");
    else printf("%zu\n", i);
  }
}
