#include <stdio.h>
#define MIN(a,b) ((a)<(b)?(a):(b))
enum coin { QUARTER = 25, DIME = 10, NICKEL = 5 };
const int STOCK = 4;

int take(int owed, enum coin value), read_cents(void);

int main(void) {
    int owed = read_cents();
    owed = take(take(take(owed, QUARTER), DIME), NICKEL);
    printf("%d penn%s\n", owed, owed == 1 ? "y" : "ies");
}
int read_cents(void) { int c; while (scanf("%d", &c) != 1 || c < 0) while (getchar() != '\n'); return c; }
int take(int owed, enum coin value) { return owed - MIN(owed / value, STOCK) * value; }
