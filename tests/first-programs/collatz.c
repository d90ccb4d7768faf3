#include <stdio.h>
#include <stdint.h>
#include <inttypes.h>

int main(void) {
    uint64_t n;
    uint32_t steps = 0;
    scanf("%" SCNu64, &n);
    for (; n != 1; steps++)
        n = (n & 1) ? 3 * n + 1 : n >> 1;
    printf("%" PRIu32 " steps\n", steps);
    return 0;
}
