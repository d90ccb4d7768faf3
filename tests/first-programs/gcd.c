#include <stdio.h>
#include <stdlib.h>
#include <assert.h>
#define SWAP(x, y) { int tmp = x; x = y; y = tmp; }

int gcd(int a, int b) {
    a = abs(a); b = abs(b);
    while (b) { a %= b; SWAP(a, b) }
    assert(a >= 0 && "never negative");
    return a;
}

int main() {
    int x, y;
    scanf("%d%d", &x, &y);
    printf("gcd = %d, lcm = %d\n", gcd(x, y), x / gcd(x, y) * y);
}
