#include <stdio.h>
#define DEBUG 0
unsigned moves;

void hanoi(int n, char from, char to, char via)
{
#if DEBUG
    printf("%s:%d n=%d\n", __FILE__, __LINE__, n);
#endif
    if (n == 0) return;
    hanoi(n - 1, from, via, to);
    printf("%c -> %c\n", from, to);
    ++moves;
    hanoi(n - 1, via, to, from);
}

int main() { hanoi(4, 'A', 'C', 'B'); printf("%u moves\n", moves); }
