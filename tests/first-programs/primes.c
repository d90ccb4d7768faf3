#include <stdio.h>
#define TRUE 1
#define FALSE 0
typedef int BOOL;

static BOOL is_prime(unsigned n) {
    if (n < 2) return FALSE;
    for (unsigned d = 2; d * d <= n; ++d)
        if (!(n % d)) return FALSE;
    return TRUE;
}

int main(int argc, const char * argv[]) {
    unsigned limit;
    scanf("%u", &limit);
    for (unsigned n = 0; n < limit; n++) {
        if (is_prime(n) == TRUE) printf("%u ", n);
    }
    putchar('\n');
    return 0;
}
