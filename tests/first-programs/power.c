#include <stdio.h>
typedef unsigned long long ull;
#define MOD 1000000007ULL

ull power(ull base, ull e) {
    ull result = 1;
    for (base %= MOD; e; e >>= 1, base = base * base % MOD)
        if (e & 1) result = result * base % MOD;
    return result;
}

int main(int argc, char *argv[]) {
    if (argc > 1) { printf("no arguments, please\n"); return -1; }
    ull b, e;
    char again = 'y';
    while (again == 'y' || again == 'Y') {
        scanf("%llu %llu", &b, &e);
        printf("%llu\nAgain? ", power(b, e));
        scanf(" %c", &again);
    }
}
