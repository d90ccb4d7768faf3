#include <stdio.h>
#include <limits.h>

int main()
{
    printf("short: %lu bytes, %d to %d\n", sizeof(short int), SHRT_MIN, SHRT_MAX);
    printf("long long: %lu bytes, up to %lld\n", sizeof(long long), LLONG_MAX);
    unsigned short wrap = USHRT_MAX;
    wrap++;
    signed char small = 127;
    small += 1;
    printf("%hu %hhd\n", wrap, small);
    return 0;
}
